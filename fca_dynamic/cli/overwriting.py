"""No command writes another format over a file that it reads."""

from __future__ import annotations

import os
import warnings

from .. import io
from ..context import Context
from ..io.rules.registry import format_of_rules
from ..io.source import Source
from ..views.basis import Basis
from . import opening
from .arguments import Options

TABLE = "a table"
IMPLICATIONS = "implications"
SAVED = "fcad"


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
    if _held_in_file(options) != _described(content, frmat):
        raise ValueError(
            f"{options.output} is the input, and {_described(content, frmat)} would replace it. "
            "Write to another file."
        )


def _is_same_file(read: str | None, written: str) -> bool:
    if read is None or not os.path.isfile(read) or not os.path.exists(written):
        return False
    return os.path.samefile(read, written)


def _described(content: str, frmat: str) -> str:
    return "a saved file" if frmat == SAVED else f"{content} as {frmat}"


def _held_in_file(options: Options) -> str:
    source = opening.source_of(options)
    if source.was_compressed:
        return "a compressed file"
    if io.is_saved(source, options.frmat):
        return _described(TABLE, SAVED)
    if opening.holds_rules(source, options):
        return _described(IMPLICATIONS, options.frmat or format_of_rules(source))
    return _table_in(source, options)


def _table_in(source: Source, options: Options) -> str:
    """Raw records and lists of pairs are not the cross table that is made of them."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the command reads the file again, and warns then
        context: Context | Basis = opening.opened(source, options)
    assert isinstance(context, Context) and context.reading
    if context.scaling or context.reading.options.get("pairs"):
        return "records"
    frmat = context.reading.frmat
    if frmat in ("csv", "tsv"):
        frmat = "tsv" if context.reading.options.get("delimiter") == "\t" else "csv"
    return _described(TABLE, frmat)
