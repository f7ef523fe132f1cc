"""Records in any form that Python code hands over: a path, a frame, mappings or baskets."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import FormatError
from ..model.data import CodedLists, TableData, coded_lists
from ..model.marks import text_of
from ..model.names import Names, listed
from ..model.reading import Reading
from ..model.table import Table
from . import frames, saved
from .source import Source, brief, warn
from .tables.checks import require_options
from .tables.detection import is_saved
from .tables.first_file import FirstFile
from .tables.grid_options import GRID_OPTIONS, GridOptions
from .tables.items import table_of_items
from .tables.reading import read_table


def source_of_baskets() -> Source:
    """Return what stands for lists of items in messages."""
    return Source("<baskets>", b"", unit="basket")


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
    _require_items(coded, lists)
    return table_of_items(source_of_baskets(), coded, names)._replace(
        reading=Reading("baskets", {})
    )


def _require_items(coded: CodedLists, lists: Sequence[Sequence[Any]]) -> None:
    """Refuse the rows of a matrix. Any other items are taken as they are given."""
    values = set(coded.values)
    are_marks = values <= {"True", "False"} or (
        values <= {"0", "1"} and len(coded.codes) > 2 * len(lists)
    )
    if values and are_marks and len(set(map(len, lists))) == 1:
        raise TypeError(
            "these are the rows of a matrix, and no lists of items. "
            "Use Context(objects, properties, matrix), or add_objects for more rows."
        )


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
    first = FirstFile.of(table)._replace(wanted=wanted)
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(records, str | bytes | os.PathLike):
        records = Source.of_file(records, options.pop("encoding", None))
    try:
        if isinstance(records, Source):
            return records, _read_later_file(records, options, first)
        return _read_later_objects(records, options, first)
    except FormatError as error:
        if not error._without_advice:
            raise
        advice = "The table was not read from raw records, so it takes only crosses or baskets."
        raise FormatError(f"{error._without_advice}. {advice}") from None


def _read_later_file(source: Source, options: dict[str, Any], first: FirstFile) -> TableData:
    frmat = options.pop("frmat", None)
    if not is_saved(source, frmat):
        return read_table(source, frmat, options | {"scale": first.scaling}, first)
    other = saved.load(source, options).table
    if other is None:
        raise source.error("it holds a basis without a table, and so no records")
    return other.data()._replace(scaling=None)


def _read_later_objects(
    records: Any, options: dict[str, Any], first: FirstFile
) -> tuple[Source, TableData]:
    """Read a frame, mappings or lists of items."""
    source = frames.source_of_mappings()
    require_options(source, "a frame or a list", options, GRID_OPTIONS)
    layout = frames.options_of(options | {"scale": first.scaling}, first)
    if frames.is_frame(records):
        source = frames.source_of_frame()
        return source, frames.read_frame(source, records, layout, first)
    if first.scaling and (isinstance(records, Mapping) or not isinstance(records, Iterable)):
        raise TypeError(
            "expected a path, a data frame or a list of records. For one record, write [record]."
        )
    if first.scaling or _are_order_lines(records, layout):
        # A program adds no totals, and no empty rows for the looks.
        is_a_record = options.get("empty_rows", True)
        layout = replace(layout, total_row=bool(layout.total_row), empty_rows=is_a_record)
        return source, frames.read_mappings(source, list(records), layout, first)
    require_options(source_of_baskets(), "lists of items", options)
    return source_of_baskets(), data_of_baskets(records)


def _are_order_lines(records: Any, layout: GridOptions) -> bool:
    first = records[0] if isinstance(records, list | tuple) and records else None
    wanted = layout.order_columns
    return bool(wanted and isinstance(first, Mapping) and wanted.item in first)


def warn_of_unknown_items(known: Names, items: Iterable[str]) -> None:
    """Say which items of some baskets are ignored, since the table has never had them."""
    unknown = [item for item in items if known.find(item) is None]
    if unknown:
        more = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
        warn(f"ignored the unknown item {brief(unknown[0])}{more}")
