"""Which format a table is in, and the writers that are concepts' own."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable
from typing import Any, NamedTuple

from concepts.formats import Format

from .. import documents
from ..files import Path, replacing, write_text
from ..rules import rule_csv, rule_json, rule_text
from ..source import SAVED_MAGIC, Source, warn
from . import bars, cex, cxt, dbasis, delimited, fimi, json_tables, slf, xlsx
from .data import TableData, fits_a_line, row_of, with_unique_names

_Test = Callable[[Source], bool]


def _never(source: Source) -> bool:
    return False


class _Format(NamedTuple):
    read: Callable[..., TableData]
    suffixes: str
    is_marked: _Test = _never  # the content can be nothing else
    fits: _Test = _never  # the content could be this
    dumps: Callable[[TableData], str] | None = None  # without it, concepts writes


FORMATS = {  # in the order in which they are tried
    "xlsx": _Format(xlsx.read, ".xlsx .xlsm", xlsx.is_marked),
    "cxt": _Format(cxt.read, ".cxt .ctx", cxt.is_marked, cxt.fits),
    "json": _Format(
        json_tables.read, ".json", documents.is_marked, documents.fits, json_tables.dumps
    ),
    "conexp-json": _Format(json_tables.read, "", dumps=json_tables.dumps_conexp),
    "cex": _Format(cex.read, ".cex", cex.is_marked, dumps=cex.dumps),
    "slf": _Format(slf.read, ".slf", slf.is_marked, dumps=slf.dumps),
    "table": _Format(bars.read, ".txt", bars.is_marked, bars.fits),
    "dbasis": _Format(dbasis.read, "", fits=dbasis.fits, dumps=dbasis.dumps),
    "csv": _Format(delimited.read, ".csv", delimited.is_marked, delimited.fits),
    "tsv": _Format(delimited.read, ".tsv .tab", fits=delimited.fits),
    "fimi": _Format(fimi.read, ".dat .fimi", fits=fimi.fits, dumps=fimi.dumps),
}
_BY_SUFFIX = {suffix: name for name, f in FORMATS.items() for suffix in f.suffixes.split()}
_HOLDS = {"cxt": fits_a_line, "table": bars.holds}


def is_saved(source: Source, frmat: str | None) -> bool:
    """Whether this is a `.fcad` file, or is meant to be one and is no table either."""
    if frmat is not None:
        return frmat.lower() == "fcad"
    if source.data.startswith(SAVED_MAGIC):
        return True
    return source.suffix == ".fcad" and (b"\0" in source.data[:20] or not source.data[20:])


def _marked_format(source: Source) -> str | None:
    """The format that the content declares, if it does."""
    return next((name for name, f in FORMATS.items() if f.is_marked(source)), None)


def holds_rules(source: Source) -> bool:
    """Whether the content is implications, and not a table."""
    if is_saved(source, None) or _marked_format(source) not in (None, "json"):
        return False
    if source.suffix in (".csv", ".tsv"):
        return rule_csv.fits(source)
    if documents.is_marked(source):
        return rule_json.fits(source)
    return rule_csv.fits(source) or rule_text.fits(source)


def _format_of(source: Source) -> str:
    """A mark in the content, else the suffix if the content fits it, else the first that fits."""
    if holds_rules(source):
        raise source.error("it holds implications, not a table. Read it with Basis.fromfile.")
    if marked := _marked_format(source):
        return marked
    suffixed = _BY_SUFFIX.get(source.suffix)
    fitting = [name for name, f in FORMATS.items() if f.fits(source)]
    if suffixed in ("csv", "tsv") and fitting == ["fimi"] and " " not in source.head:
        return suffixed  # one column of numbers
    if suffixed == "fimi" and "dbasis" in fitting:  # the matrix is the stricter reading
        return "dbasis" if source.suffix == ".dat" else "fimi"
    if suffixed and (suffixed in fitting or not fitting):
        return suffixed
    if not fitting:
        cause = (
            "its format cannot be told from its name or content" if source.head else "it is empty"
        )
        raise source.error(f"{cause}. Pass frmat= with one of {', '.join(FORMATS)}.")
    return fitting[0]


def read_table(source: Source, frmat: str | None, options: dict[str, Any]) -> TableData:
    """The table, with names that concepts accepts."""
    frmat = _format_of(source) if frmat is None else frmat.lower()
    if frmat not in FORMATS:
        return _read_registered(source, frmat, options)
    read = FORMATS[frmat].read
    options = {name: value for name, value in options.items() if value is not None}
    if unknown := options.keys() - inspect.signature(read).parameters.keys():
        raise TypeError(f"{source.name} is read as {frmat}, which has no option {min(unknown)!r}")
    return with_unique_names(source, read(source, **options))


def _read_registered(source: Source, frmat: str, options: dict[str, Any]) -> TableData:
    """A format that a script has added to concepts."""
    try:
        objects, properties, bools = Format[frmat].loads(source.text, **options)
    except (KeyError, NotImplementedError):
        known = ", ".join(FORMATS)
        raise KeyError(f"unknown format {frmat!r}: tables are read from {known}") from None
    if any(len(row) != len(properties) for row in bools):
        raise source.error(f"a row does not have the {len(properties):,} cells of the header")
    return with_unique_names(source, TableData(objects, properties, list(map(row_of, bools))))


def table_format_for(path: Path) -> str:
    """The format that a suffix asks for."""
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    if suffix == ".fcad":
        return "fcad"
    if suffix not in _BY_SUFFIX:
        raise ValueError(
            f"the suffix {suffix!r} names no format; use one of {' '.join(_BY_SUFFIX)} .fcad"
        )
    return _BY_SUFFIX[suffix]


def table_text(data: TableData, frmat: str, options: dict[str, Any]) -> str:
    """The table as text. Whatever concepts can write, it writes."""
    frmat, options = frmat.lower(), dict(options)
    if frmat in ("xlsx", "fcad"):
        raise ValueError(f"{frmat} is not text; write it to a file")
    if frmat in FORMATS and (dumps := FORMATS[frmat].dumps):
        return dumps(data, **options)
    if frmat == "tsv":
        frmat, options = "csv", {"dialect": "excel-tab", **options}
    if frmat == "csv" and options.pop("spreadsheet", False):
        data = delimited.for_spreadsheet(data)
    return str(Format[frmat].dumps(data.objects, data.properties, data.bools(), **options))


def write_table(
    path: Path, data: TableData, frmat: str, encoding: str | None, options: dict[str, Any]
) -> None:
    """The table into a file, whole or not at all."""
    frmat = frmat.lower()
    if frmat == "xlsx":
        content = xlsx.dump(data, **options)
        with replacing(path) as file:
            file.write(content)
        return
    text = table_text(data, frmat, options)
    if frmat in _HOLDS and (name := data.unfit_name(_HOLDS[frmat])) is not None:
        warn(f"{frmat} cannot hold the name {name!r}, so the file will not read back the same")
    if frmat not in ("csv", "tsv"):
        text = text.replace("\n", os.linesep)
    write_text(path, [text], encoding or "utf-8")
