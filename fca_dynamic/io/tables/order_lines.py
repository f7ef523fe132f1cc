"""Order lines and pairs: a record for each item, with the key of the basket that it is in."""

from __future__ import annotations

from collections.abc import Mapping

from ...model.column import CATEGORIES, Column
from ...model.data import TableData
from ...model.marks import MISSING, PADDING, Cell
from ...model.names import normalized, unknown
from ..source import Source, brief
from .grid_options import OrderColumns
from .items import coded_texts, split_items, table_of_items, table_of_lists
from .records import Records

_NO_KEY = MISSING | {
    "-",
    "None",
    "none",
    "Null",
    "(null)",
    "<null>",
    "(blank)",
    "NaT",
    "<NA>",
    "\\N",
}


def read(records: Records, wanted: OrderColumns, separator: str | None) -> TableData:
    """Make an object for each distinct key, in order of first use. Other columns are left out."""
    source = records.source
    keys = [_column(records.columns, name) for name in wanted.keys]
    for name, column in zip(wanted.keys, keys, strict=True):
        if gap := _first_gap(column):
            position, text = gap
            cause = f"this order line has no key{f', only {text!r}' if text else ''}"
            raise source.error(
                f"{cause}. Give it one, or remove it.", records.lines[position], name
            )
    items = _column(records.columns, wanted.item)
    _warn_of_gaps(source, wanted.item, items)
    baskets: dict[tuple[str, ...], list[str]] = {}
    for key, item in zip(zip(*map(Column.texts, keys), strict=True), items.texts(), strict=True):
        baskets.setdefault(key, []).append(item)
    coded = coded_texts(list(baskets.values()))
    names = [", ".join(key) for key in baskets]
    return table_of_items(source, split_items(source, coded, separator), names)


def read_pairs(records: Records, separator: str | None) -> TableData:
    """Read an object and a property from each record. An object may be named by any word."""
    source = records.source
    objects, properties = records.columns.values()
    if gap := _first_gap(objects):
        if "" in objects.texts():
            raise source.error("this pair has no object", records.lines[objects.position("")])
        source.warn(
            f"read {brief(gap[1])}, in line {records.lines[gap[0]]}, as an object. "
            "Remove such lines if they have no key."
        )
    return table_of_lists(source, objects.texts(), [[t] for t in properties.texts()], separator)


def _first_gap(keys: Column) -> tuple[int, str] | None:
    """Return the position and the text of the first key that says that there is none."""
    texts = {(cell or "").strip() for cell in keys.values}
    gaps = texts & (PADDING if keys.declared == CATEGORIES else _NO_KEY)
    if "NA" in gaps and all(len(text) == 2 and text.isupper() for text in texts) and len(texts) > 1:
        gaps.remove("NA")  # among codes such as those of countries
    return min(((keys.position(text), text) for text in gaps), default=None)


def _column(columns: Mapping[str, Column], name: str) -> Column:
    for header, column in columns.items():
        if normalized(header) == normalized(name.strip()):
            return column
    raise unknown("column", name, columns, "It is named in pairs=.")


def _warn_of_gaps(source: Source, name: str, items: Column) -> None:
    def looks_missing(cell: Cell) -> bool:
        return (cell or "").strip() in MISSING - PADDING - {"NA"}

    if gap := next(filter(looks_missing, items.values), None):
        source.warn(f"read {gap!r}, in the column {name!r}, as an item. Blank it if it is a gap.")
