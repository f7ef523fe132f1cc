"""Tell which format a table is in, and hand it to that format's reader or writer."""

from __future__ import annotations

import dataclasses
import inspect
import os
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from concepts.formats import Format

from ...model.data import TableData, row_of
from ...model.reading import Reading
from .. import documents, latex, parquet
from ..files import Path, replacing, write_text
from ..rules import rule_csv, rule_json, rule_text
from ..source import SAVED_MAGIC, Source, warn
from . import (
    arff,
    bars,
    baskets,
    cex,
    cxt,
    dbasis,
    delimited,
    fimi,
    json_tables,
    markdown,
    object_lists,
    orange,
    slf,
    wiki,
    xlsx,
)
from .checks import fits_a_line, unfit_name, with_unique_names
from .evidence import looks_like_a_table
from .grid_options import NOTHING_EARLIER, Earlier, GridOptions

_Test = Callable[[Source], bool]


def _never(source: Source) -> bool:
    return False


class _Format(NamedTuple):
    read: Callable[..., TableData]
    suffixes: str
    is_marked: _Test = _never  # the content can be nothing else
    fits: _Test = _never  # the content could be this
    dumps: Callable[[TableData], str] | None = None  # without it, concepts writes
    writable: bool = True


FORMATS = {  # in the order in which they are tried
    "xlsx": _Format(xlsx.read, ".xlsx .xlsm", xlsx.is_marked),
    "parquet": _Format(parquet.read, ".parquet", parquet.is_marked, writable=False),
    "arff": _Format(arff.read, ".arff", arff.is_marked, writable=False),
    "orange": _Format(orange.read, "", orange.is_marked, writable=False),
    "cxt": _Format(cxt.read, ".cxt .ctx", cxt.is_marked, cxt.fits, cxt.dumps),
    "json": _Format(
        json_tables.read, ".json", documents.is_marked, documents.fits, json_tables.dumps
    ),
    "conexp-json": _Format(json_tables.read, "", dumps=json_tables.dumps_conexp),
    "cex": _Format(cex.read, ".cex", cex.is_marked, dumps=cex.dumps),
    "slf": _Format(slf.read, ".slf", slf.is_marked, dumps=slf.dumps),
    "wikitable": _Format(wiki.read, "", wiki.is_marked),
    "galactic": _Format(
        object_lists.read_galactic, "", object_lists.galactic_is_marked, writable=False
    ),
    "markdown": _Format(markdown.read, ".md", markdown.is_marked, writable=False),
    "table": _Format(bars.read, ".txt", bars.is_marked, bars.fits),
    "dbasis": _Format(dbasis.read, "", fits=dbasis.fits, dumps=dbasis.dumps),
    "oal": _Format(object_lists.read_oal, ".oal", fits=object_lists.oal_fits, writable=False),
    "csv": _Format(delimited.read, ".csv", delimited.is_marked, delimited.fits),
    "tsv": _Format(delimited.read, ".tsv .tab", fits=delimited.fits),
    "fimi": _Format(fimi.read, ".dat .fimi", fimi.is_marked, fimi.fits, dumps=fimi.dumps),
    "baskets": _Format(baskets.read, ".basket .baskets", writable=False),
}
_BY_SUFFIX = {suffix: name for name, f in FORMATS.items() for suffix in f.suffixes.split()}
_TABLES = ("cxt", "json", "cex", "slf", "markdown", "oal")
_SAMPLE = 200  # lines
_HOLDS: dict[str, Callable[[str], object]] = {
    "cxt": fits_a_line,
    "table": bars.holds,
    "wikitable": wiki.holds,
    "csv": str.strip,
    "tsv": str.strip,
}


def is_saved(source: Source, frmat: str | None) -> bool:
    """Return whether this is a `.fcad` file, or is meant to be one and is no table either."""
    if frmat is not None:
        return frmat.lower() == "fcad"
    if source.data.startswith(SAVED_MAGIC):
        return True
    return source.suffix == ".fcad" and (b"\0" in source.data[:20] or not source.data[20:])


def _marked_format(source: Source) -> str | None:
    """Return the format that the content declares, if it does."""
    return next((name for name, f in FORMATS.items() if f.is_marked(source)), None)


def holds_rules(source: Source) -> bool:
    """Return whether the content is implications, and not a table."""
    if is_saved(source, None) or _marked_format(source) not in (None, "json"):
        return False
    if source.suffix in (".csv", ".tsv"):
        return rule_csv.fits(source)
    if documents.is_marked(source):
        return rule_json.fits(source)
    return rule_csv.fits(source) or rule_text.fits(source)


def _format_of(source: Source) -> str:
    """Go by a mark in the content, else by the suffix if the content fits, else by what fits."""
    if holds_rules(source):
        raise source.error("it holds implications, not a table. Read it with Basis.fromfile.")
    if marked := _marked_format(source):
        return marked
    suffixed = _BY_SUFFIX.get(source.suffix)
    fitting = [name for name, f in FORMATS.items() if f.fits(source)]
    if suffixed in ("csv", "tsv") and fitting == ["fimi"] and " " not in source.head:
        return suffixed  # one column of numbers
    if suffixed in ("oal", "baskets"):
        return suffixed
    if "dbasis" in fitting:
        return _matrix_or_transactions(source, suffixed == "fimi")
    if suffixed == "table" and not fitting and "|" not in source.head and source.head:
        raise source.error("it has no delimiter. Pass frmat='baskets' if each line is a basket.")
    if suffixed and (suffixed in fitting or not fitting):
        return suffixed
    if not fitting:
        cause = (
            "its format cannot be told from its name or content" if source.head else "it is empty"
        )
        advice = "Pass frmat='baskets' if each line is a basket, or another of"
        raise source.error(f"{cause}. {advice} {', '.join(FORMATS)}.")
    return fitting[0]


def _matrix_or_transactions(source: Source, named_as_transactions: bool) -> str:
    """Choose between two formats of which the first lines can be alike."""
    if fimi.repeats_an_item(source):
        return "dbasis"
    if not dbasis.adds_up(source):
        return "fimi"
    chosen = "fimi" if named_as_transactions else "dbasis"
    source.warn(
        f"this may be transactions or a matrix under its size, and was read as {chosen}. "
        "Pass frmat='fimi' or frmat='dbasis'."
    )
    return chosen


def read_table(
    source: Source, frmat: str | None, options: dict[str, Any], earlier: Earlier = NOTHING_EARLIER
) -> TableData:
    """Read a table, with names that concepts accepts. A later file is read as the `earlier` one."""
    options = {name: value for name, value in options.items() if value is not None}
    source.fallback_encoding = earlier.options.get("encoding")
    if frmat is None:
        frmat = _format_as_before(source, options, earlier) or _format_for(source, options)
    frmat = frmat.lower()
    if frmat not in FORMATS:
        return _read_registered(source, frmat, options)
    read = FORMATS[frmat].read
    known = set(inspect.signature(read).parameters)
    if "options" in known:
        known.update(field.name for field in dataclasses.fields(GridOptions))
    if unknown := options.keys() - (known - {"earlier"}):
        raise TypeError(f"{source.name} is read as {frmat}, which has no option {min(unknown)!r}")
    if "earlier" in known:
        options["earlier"] = earlier
    data = with_unique_names(source, read(source, **options))
    decided = dict(data.reading.options) if data.reading else {}
    if source.encoding:
        decided["encoding"] = source.encoding
    if data.reading and data.reading.frmat == "baskets":
        frmat = "baskets"
    return data._replace(reading=Reading(frmat, decided))


def _format_as_before(source: Source, options: dict[str, Any], earlier: Earlier) -> str | None:
    """Return the format of the first file, unless this one plainly has another."""
    if earlier.frmat not in ("baskets", "fimi") or holds_rules(source):
        return None
    if not options.keys() <= inspect.signature(FORMATS[earlier.frmat].read).parameters.keys():
        return None
    if _marked_format(source) not in (None, "csv") or _BY_SUFFIX.get(source.suffix) in _TABLES:
        return None
    if earlier.frmat == "fimi":
        return "fimi" if fimi.fits(source) else None
    rows = [re.split("[,;\t]", line) for line in source.head.split("\n")[:_SAMPLE] if line.strip()]
    return None if rows and looks_like_a_table(rows) else "baskets"


def _format_for(source: Source, options: dict[str, Any]) -> str:
    """Return the format that the content shows, or CSV where the options are of no other."""
    is_for_a_grid = options.keys() & {"delimiter", "scale", "names"}
    if is_for_a_grid and source.suffix == ".txt" and not _marked_format(source):
        return "csv" if not holds_rules(source) else _format_of(source)
    frmat = _format_of(source)
    if is_for_a_grid and frmat in ("table", "fimi", "dbasis", "oal") and not bars.is_marked(source):
        return "csv"
    if frmat in ("csv", "tsv") and options.keys() & {"item_counts", "quantities"}:
        return "baskets"
    return frmat


def _read_registered(source: Source, frmat: str, options: dict[str, Any]) -> TableData:
    """Read a format that a script, or a later version, has added to concepts."""
    try:
        objects, properties, bools, *_ = Format[frmat].loads(source.text, **options)
    except (KeyError, NotImplementedError):
        known = ", ".join(FORMATS)
        raise KeyError(f"unknown format {frmat!r}: tables are read from {known}") from None
    if any(len(row) != len(properties) for row in bools):
        raise source.error(f"a row does not have the {len(properties):,} cells of the header")
    return with_unique_names(source, TableData(objects, properties, list(map(row_of, bools))))


def table_format_for(path: Path) -> str:
    """Return the format that the suffix of a file to write asks for."""
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    if suffix in (".fcad", ".tex"):
        return {".fcad": "fcad", ".tex": "latex"}[suffix]
    writable = [suffix for suffix, name in _BY_SUFFIX.items() if FORMATS[name].writable]
    if suffix not in writable:
        raise ValueError(
            f"the suffix {suffix!r} names no format to write; use one of "
            f"{' '.join(writable)} .tex .fcad"
        )
    return _BY_SUFFIX[suffix]


def table_text(data: TableData, frmat: str, options: dict[str, Any]) -> str:
    """Write the table as text. Whatever concepts can write, it writes."""
    frmat = frmat.lower()
    options = dict(options)
    if frmat in ("xlsx", "fcad"):
        raise ValueError(f"{frmat} is not text; write it to a file")
    if frmat in FORMATS and not FORMATS[frmat].writable:
        raise ValueError(f"{frmat} can be read, but not written")
    if frmat in FORMATS and (dumps := FORMATS[frmat].dumps):
        return dumps(data, **options)
    if frmat == "latex":
        return latex.plain_cross_table(data, **options)
    if frmat == "tsv":
        frmat = "csv"
        options = {"dialect": "excel-tab", **options}
    if frmat == "csv" and options.pop("spreadsheet", False):
        data = delimited.for_spreadsheet(data)
    return str(Format[frmat].dumps(data.objects, data.properties, data.bools(), **options))


def write_table(
    path: Path, data: TableData, frmat: str, encoding: str | None, options: dict[str, Any]
) -> None:
    """Write the table into a file, whole or not at all."""
    frmat = frmat.lower()
    if frmat == "xlsx":
        content = xlsx.dump(data, **options)
        with replacing(path) as file:
            file.write(content)
        return
    text = table_text(data, frmat, options)
    if frmat in _HOLDS and (name := unfit_name(data, _HOLDS[frmat])) is not None:
        warn(f"{frmat} cannot hold the name {name!r}, so the file will not read back the same")
    if frmat in ("table", "wikitable") and getattr(Format[frmat], "dumps_rstrip", False):
        text += "\n"  # later versions of concepts end the file with one, and the string without
    if frmat not in ("csv", "tsv"):
        text = text.replace("\n", os.linesep)
    write_text(path, [text], encoding or "utf-8")
