"""The formats of tables, each with its reader, and the way to their writers."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from concepts.formats import Format

from ...model.data import TableData
from .. import documents, latex, parquet
from ..files import Path, replacing, write_text
from ..source import Source
from ..suffixes import format_to_write
from . import (
    arff,
    bars,
    baskets,
    cex,
    cxt,
    dbasis,
    delimited,
    fimi,
    formulas,
    json_tables,
    markdown,
    object_lists,
    orange,
    slf,
    wiki,
    xlsx,
)
from .cells import Grid
from .checks import require_names

_Test = Callable[[Source], bool]


def _never(source: Source) -> bool:
    return False


class _Format(NamedTuple):
    read: Callable[..., TableData | Grid]
    suffixes: str
    is_marked: _Test = _never  # the content can be nothing else
    fits: _Test = _never  # the content could be this
    dumps: Callable[[TableData], str] | None = None  # without it, concepts writes
    writable: bool = True

    @property
    def is_a_grid(self) -> bool:
        """Whether its reader gives a `Grid`."""
        return self.read in (xlsx.read, arff.read, orange.read, markdown.read, delimited.read)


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
    "baskets": _Format(baskets.read, ".basket .baskets", baskets.is_marked, writable=False),
}
BY_SUFFIX = {suffix: name for name, f in FORMATS.items() for suffix in f.suffixes.split()}
_HOLDS: dict[str, Callable[[str], object]] = {
    "table": bars.holds,
    "wikitable": wiki.holds,
    "csv": str.strip,
    "tsv": str.strip,
}


def table_format_for(path: Path, frmat: str | None = None) -> str:
    """Return the format that is given, or else the one that the suffix of a file asks for.

    A suffix that stands for no format gets CXT, as in concepts.
    """
    writable = {suffix: name for suffix, name in BY_SUFFIX.items() if FORMATS[name].writable}
    writable |= {".tex": "latex", ".fcad": "fcad"}
    refusal = "a table cannot be written as {}. Use one of " + " ".join(writable)
    return format_to_write(path, frmat, Format.by_suffix | writable, refusal) or "cxt"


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
    if frmat == "csv":
        data = formulas.with_marks(data, options.pop("spreadsheet", None))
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
    if frmat in _HOLDS:
        require_names(data, frmat, _HOLDS[frmat])
    text = table_text(data, frmat, options)
    if frmat in ("table", "wikitable") and getattr(Format[frmat], "dumps_rstrip", False):
        text += "\n"  # later versions of concepts end the file with one, and the string without
    if frmat not in ("csv", "tsv"):
        text = text.replace("\n", os.linesep)
    write_text(path, [text], encoding or "utf-8")
