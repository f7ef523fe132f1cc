"""No command writes another format over a file that it reads."""

from __future__ import annotations

import os
import warnings
from typing import NamedTuple

from .. import io
from ..context import Context
from ..errors import FormatError
from ..io.rules.registry import format_of_rules
from ..io.source import Source
from ..io.tables.xlsx import count_sheets
from . import opening
from .arguments import Options

TABLE = "a table"
IMPLICATIONS = "implications"
SAVED = "fcad"


class _Form(NamedTuple):
    """What a file holds, and in which format."""

    content: str
    frmat: str


def require_same_format(options: Options, content: str, frmat: str) -> None:
    """Refuse to write some `content` over an input, unless that has such content in that format."""
    if not options.output:
        return
    for flag in "scaling", "background", "answers":
        other = getattr(options, flag, None)
        if _is_same_file(other, options.output) and (flag, frmat) != ("scaling", SAVED):
            raise ValueError(f"{options.output} is read for --{flag}. Write to another file.")
    if not _is_same_file(options.file, options.output):
        return
    written = _Form(TABLE if frmat == SAVED else content, frmat)
    if _form_of_input(options) != written:
        raise ValueError(
            f"{options.output} is the input, and {content} as {frmat} would not keep all that it "
            "holds. Write to another file."
        )


def require_another_file(options: Options, content: str) -> None:
    """Refuse to write some `content` over the input, in any format."""
    if options.output and _is_same_file(options.file, options.output):
        raise ValueError(f"{options.output} is the input. Write {content} to another file.")


def _is_same_file(read: str | None, written: str) -> bool:
    if read is None or not os.path.isfile(read) or not os.path.exists(written):
        return False
    return os.path.samefile(read, written)


def _form_of_input(options: Options) -> _Form | None:
    """Return the form of the input, or `None` if it is one that no command writes."""
    source = opening.source_of(options)
    if source.was_compressed:
        return None
    if io.is_saved(source, options.frmat):
        return _Form(TABLE, SAVED)
    if opening.holds_rules(source, options):
        return _Form(IMPLICATIONS, options.frmat or format_of_rules(source))
    return _form_of_table(source, options)


def _form_of_table(source: Source, options: Options) -> _Form | None:
    """Return the form of a cross table. Records, pairs, notes and more sheets are not one."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the command reads the file again, and warns then
        try:
            context = opening.opened(source, options)
        except FormatError:  # as for records that only a target would have scaled
            return None
    assert isinstance(context, Context) and context.reading
    frmat, layout = context.reading.frmat, context.reading.options
    if context.scaling or layout.get("pairs") or layout.get("notes"):
        return None
    if frmat == "xlsx" and count_sheets(source) > 1:
        return None
    if frmat in ("csv", "tsv"):
        frmat = "tsv" if layout.get("delimiter") == "\t" else "csv"
    return _Form(TABLE, frmat)
