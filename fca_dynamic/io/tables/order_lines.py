"""Order lines and pairs: a record for each item, with the key of the basket that it is in."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ...model.column import CATEGORIES, Column
from ...model.data import TableData
from ...model.marks import MISSING, PADDING
from ...model.names import unknown
from ..source import brief
from .evidence import folded
from .grid_options import GridOptions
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


def read(records: Records, options: GridOptions, known: Collection[str]) -> TableData:
    """Make an object for each distinct key, in order of first use. Other columns are left out."""
    wanted, separator = options.order_columns, options.separator
    if not wanted:
        return _read_pairs(records, separator, known)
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
    if gaps := (MISSING - PADDING - {"NA"}).intersection(items.stripped_values()):
        source.note(f"left out the gaps in the column {brief(wanted.item)}")
        items = items.renamed("" if text in gaps else text for text in items.stripped_values())
    baskets: dict[tuple[str, ...], list[str]] = {}
    for key, item in zip(zip(*map(Column.texts, keys), strict=True), items.texts(), strict=True):
        baskets.setdefault(key, []).append(item)
    coded = coded_texts(list(baskets.values()))
    names = [", ".join(key) for key in baskets]
    return table_of_items(source, split_items(source, coded, separator, known), names)


def _read_pairs(records: Records, separator: str | None, known: Collection[str]) -> TableData:
    """Read an object and a property from each record. An object may be named by any word."""
    source = records.source
    objects, properties = records.columns.values()
    if gaps := (MISSING - {"NA", "?"}).intersection(objects.stripped_values()):
        raise source.error(
            "this pair has no object", records.lines[min(map(objects.position, gaps))]
        )
    lists = [[text] for text in properties.texts()]
    return table_of_lists(source, objects.texts(), lists, separator, known)


def _first_gap(keys: Column) -> tuple[int, str] | None:
    """Return the position and the text of the first key that says that there is none."""
    texts = {(cell or "").strip() for cell in keys.values}
    gaps = texts & (PADDING if keys.declared == CATEGORIES else _NO_KEY)
    if "NA" in gaps and all(len(text) == 2 and text.isupper() for text in texts) and len(texts) > 1:
        gaps.remove("NA")  # among codes such as those of countries
    return min(((keys.position(text), text) for text in gaps), default=None)


def _column(columns: Mapping[str, Column], name: str) -> Column:
    if name in columns:
        return columns[name]
    for header, column in columns.items():
        if folded([header]) == folded([name]):
            return column
    raise unknown("column", name, columns, "It is named in pairs=.")
