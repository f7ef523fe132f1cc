"""Order lines: a record for each item, with the key of the basket that it belongs to."""

from __future__ import annotations

from collections.abc import Mapping

from ...model.cells import MISSING, PADDING, Cell
from ...model.column import Column
from ...model.data import TableData, coded_lists
from ...model.names import normalized, unknown
from ..source import Source
from .grid_options import OrderColumns
from .items import table_of_items
from .records import Records


def read(records: Records, wanted: OrderColumns) -> TableData:
    """Make an object for each distinct key, in order of first use. Other columns are left out."""
    source = records.source
    keys = [_column(records.columns, name).texts() for name in wanted.keys]
    for name, texts in zip(wanted.keys, keys, strict=True):
        if gaps := PADDING.intersection(texts):
            line = records.lines[min(map(texts.index, gaps))]
            raise source.error("this order line has no key", line, name)
    items = _column(records.columns, wanted.item)
    _warn_of_gaps(source, wanted.item, items)
    baskets: dict[tuple[str, ...], list[str]] = {}
    for key, item in zip(zip(*keys, strict=True), items.texts(), strict=True):
        baskets.setdefault(key, []).append(item)
    coded = coded_lists(list(baskets.values()))
    assert coded
    return table_of_items(source, coded, [", ".join(key) for key in baskets])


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
