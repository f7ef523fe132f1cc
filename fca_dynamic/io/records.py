"""Records in any form that Python code hands over: a path, a frame, mappings or baskets."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..model.cells import text_of
from ..model.data import TableData, coded_lists
from ..model.names import Names, listed
from ..model.reading import Reading
from ..model.table import Table
from . import frames, saved
from .source import Source, brief, warn
from .tables.grid_options import Earlier, GridOptions
from .tables.items import table_of_items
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
    coded = coded._replace(values=list(map(str, coded.values)))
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
    table: Table, records: Any, options: Mapping[str, Any], wanted: Mapping[str, bool] | None = None
) -> tuple[Source, TableData]:
    """Read records in any form, as the table's first ones were read and scaled.

    If only some columns are `wanted`, each with whether it is required, the others count as gaps.
    """
    if "scale" in options or "missing" in options:
        raise TypeError(
            "records are scaled as the first ones were, so there is no scale or missing to give"
        )
    options = dict(options)
    earlier = earlier_of(table)._replace(wanted=wanted)
    if isinstance(records, str | bytes | os.PathLike):
        records = Source.of_file(records, options.pop("encoding", None))
    if isinstance(records, Source):
        return records, _read_later_file(table, records, options, earlier)
    if frames.is_frame(records):
        objects = options.pop("objects", None)
        layout = GridOptions(**options, scale=table.scaling, earlier=earlier)
        return frames.SOURCE, frames.read_table(records, objects, layout)
    if options:
        raise TypeError(f"{min(options)!r} is an option for files and data frames")
    if not table.scaling:
        return BASKETS, data_of_baskets(records)
    if isinstance(records, Mapping) or not isinstance(records, Iterable):
        raise TypeError(
            "expected a path, a data frame or a list of records. For one record, write [record]."
        )
    layout = GridOptions(table.scaling, total_row=False, earlier=earlier)
    return frames.MAPPINGS, frames.read_mappings(list(records), layout)


def earlier_of(table: Table) -> Earlier:
    """Return what a table's first records settle about later ones."""
    names = table.scaling.columns if table.scaling else table.properties.positions
    if table.reading is None:
        return Earlier(None, {}, names)
    return Earlier(table.reading.frmat, table.reading.options, names)


def _read_later_file(
    table: Table, source: Source, options: dict[str, Any], earlier: Earlier
) -> TableData:
    frmat = options.pop("frmat", None)
    if not is_saved(source, frmat):
        return read_table(source, frmat, options | {"scale": table.scaling}, earlier)
    other = saved.load(source).table
    if other is None:
        raise source.error("it holds a basis without a table, and so no records")
    return other.data()._replace(scaling=None)


def warn_of_unknown_items(known: Names, items: Iterable[str]) -> None:
    """Say which items of some baskets are ignored, since the table has never had them."""
    unknown = [item for item in items if known.find(item) is None]
    if unknown:
        more = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
        warn(f"ignored the unknown item {brief(unknown[0])}{more}")
