"""Records in any form that Python code hands over: a path, a frame, mappings or baskets."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..model.cells import text_of
from ..model.column import Column
from ..model.column_scale import LEFT_OUT
from ..model.data import TableData, coded_lists
from ..model.names import listed
from ..model.reading import Reading
from ..model.table import Table
from . import frames, saved
from .source import Source
from .tables.grid_options import Earlier, GridOptions
from .tables.items import table_of_items
from .tables.records import Records, scale_records
from .tables.registry import is_saved, read_table

BASKETS = Source("<baskets>", b"", unit="basket")


def data_of_baskets(baskets: Any) -> TableData:
    """Return the table of some lists of items, or of a mapping from names to such lists."""
    if isinstance(baskets, str | bytes | os.PathLike) or frames.is_frame(baskets):
        raise TypeError("expected lists of items. For a file, use load(path, frmat='baskets').")
    names, lists = _named_baskets(baskets)
    if not set(map(type, lists)) <= {list, tuple}:
        lists = list(map(_items, lists))
    coded = coded_lists(lists)
    if coded is None:
        coded = coded_lists([[str(text_of(item) or "") for item in basket] for basket in lists])
        assert coded
    return table_of_items(BASKETS, coded, names)._replace(reading=Reading("baskets", {}))


def _named_baskets(baskets: Any) -> tuple[list[str] | None, list[Any]]:
    """Part the keys of a mapping, a pandas Series or a grouped column from their baskets."""
    if isinstance(baskets, Mapping):
        return list(map(str, baskets)), list(baskets.values())
    if hasattr(type(baskets), "groups"):
        groups = list(baskets)
        if any(frames.is_frame(group) for _, group in groups):
            raise TypeError("choose the column of the items, as in lines.groupby('order')['item']")
        return [frames.label_of(key) for key, _ in groups], [list(group) for _, group in groups]
    if hasattr(baskets, "dtype") and hasattr(baskets, "items"):
        return frames.labels_of(baskets.index), list(baskets)
    return None, list(baskets)


def _items(basket: Any) -> Iterable[Any]:
    if isinstance(basket, set | frozenset):
        return sorted(basket, key=str)
    return listed(basket, "items")


def read_later_records(
    table: Table, records: Any, options: Mapping[str, Any]
) -> tuple[Source, TableData]:
    """Read records in any form, as the table's first ones were read and scaled."""
    if "scale" in options or "missing" in options:
        raise TypeError(
            "records are scaled as the first ones were, so there is no scale or missing to give"
        )
    options = dict(options)
    if isinstance(records, str | bytes | os.PathLike):
        records = Source.of_file(records, options.pop("encoding", None))
    if isinstance(records, Source):
        return records, _read_later_file(table, records, options)
    if frames.is_frame(records):
        objects = options.pop("objects", None)
        layout = GridOptions(**options, scale=table.scaling, earlier=earlier_of(table))
        return frames.SOURCE, frames.read_table(records, objects, layout)
    if options:
        raise TypeError(f"{min(options)!r} is an option for files and data frames")
    if not table.scaling:
        return BASKETS, data_of_baskets(records)
    if isinstance(records, Mapping) or not isinstance(records, Iterable):
        raise TypeError(
            "expected a path, a data frame or a list of records. For one record, write [record]."
        )
    return frames.MAPPINGS, frames.read_mappings(list(records), GridOptions(table.scaling))


def earlier_of(table: Table) -> Earlier:
    """Return what a table's first records settle about later ones."""
    names = table.scaling.columns if table.scaling else table.properties.positions
    if table.reading is None:
        return Earlier(None, {}, names)
    return Earlier(table.reading.frmat, table.reading.options, names)


def _read_later_file(table: Table, source: Source, options: dict[str, Any]) -> TableData:
    frmat = options.pop("frmat", None)
    if not is_saved(source, frmat):
        return read_table(source, frmat, options | {"scale": table.scaling}, earlier_of(table))
    other = saved.load(source).table
    if other is None:
        raise source.error("it holds a basis without a table, and so no records")
    return other.data()._replace(scaling=None)


def scaled_record(table: Table, record: Any) -> tuple[int, int]:
    """Return the row of some names or of a raw record, and the properties that the record settles.

    Those are the properties of each column that it has a value for. A new category gives no cross.
    """
    names = table.properties
    scaling = table.scaling
    is_mapping = hasattr(record, "keys") and hasattr(record, "items")
    if not scaling or not is_mapping or scaling.columns.keys().isdisjoint(map(str, record.keys())):
        return names.set_of(record), 0
    given = {str(column): value for column, value in record.items()}
    given.pop(scaling._name_column or "", None)
    if any(name not in scaling.columns and names.find(name) is not None for name in given):
        return names.set_of(record), 0  # properties, some of which are named as their column is
    columns = {name: Column.of([None]) for name in scaling.columns}
    columns |= {name: frames.column_of([value], True) for name, value in given.items()}
    lenient = scaling._with_gaps_empty()
    data = scale_records(Records(frames.MAPPINGS, columns, [1]), GridOptions(lenient))
    (found,) = data.intents()
    row = names.set_of([name for name in found if names.find(name) is not None])
    settled = [
        name
        for scale in scaling._scales
        if scale.kind != LEFT_OUT and any(scale.texts_of(columns[scale.column].values))
        if scaling.columns[scale.column] != (scale.column,)
        for name in scaling.columns[scale.column]
    ]
    return row, names.set_of(settled)
