"""Turn one record after another into a row of a table, fast enough to answer each at once."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections.abc import Hashable
from dataclasses import replace
from typing import Any, NamedTuple

from ..model.marks import digit_of, text_of
from ..model.names import listed, normalized
from ..model.table import Table
from ..scaling.column_scale import CUT_KINDS, LEFT_OUT, UNDECIDED, ColumnScale
from . import frames
from .records import warn_of_unknown_items
from .tables.grid_options import GridOptions
from .tables.records import Records, scale_records

_MOST_REMEMBERED = 10_000  # values of a column
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")


class Row(NamedTuple):
    """The attributes that a record has, and all those of the columns that it has a value for."""

    crosses: int
    settled: int


class RecordReader:
    """Reads names of properties, or raw records. A new category gives no cross."""

    def __init__(self, table: Table) -> None:
        self._table = table
        scales = table.scaling._scales if table.scaling else ()
        self._columns = {scale.column: _ColumnReader(table, scale) for scale in scales}

    def row(self, record: Any) -> Row:
        """Return the row of a record."""
        if hasattr(record, "columns"):
            raise TypeError("expected one record, and this is a frame. For many, use matches.")
        cells = self._cells(record)
        if cells is None:
            return Row(self._set_of(listed(record, "properties")), 0)
        crosses = 0
        settled = 0
        for column, value in cells.items():
            if column not in self._columns:
                cause = "this column is unknown: the first records did not have it."
                raise frames.source_of_mappings().error(cause, None, column)
            part = self._columns[column].row(value)
            crosses |= part.crosses
            settled |= part.settled
        return Row(crosses, settled)

    def _cells(self, record: Any) -> dict[str, Any] | None:
        """Return the values of a raw record by column, or `None` if it names properties."""
        scaling = self._table.scaling
        if not scaling or not hasattr(record, "keys") or not hasattr(record, "items"):
            return None
        of_names = normalized(scaling._name_column or "").casefold()
        cells = {
            column or str(key): value
            for key, value in record.items()
            if (column := scaling._column_named(str(key)))
            or normalized(str(key)).casefold() != of_names
        }
        others = cells.keys() - self._columns.keys()
        has_properties = any(self._table.properties.find(name) is not None for name in others)
        has_only_marks = len(others) == len(cells) and all(map(_is_mark, cells.values()))
        return None if has_properties or has_only_marks else cells

    def _set_of(self, names: tuple[str, ...]) -> int:
        properties = self._table.properties
        if self._table.is_of_baskets and not all(map(properties.positions.__contains__, names)):
            items = [text for text in map(text_of, names) if text]
            warn_of_unknown_items(properties, items)
            names = tuple(item for item in items if properties.find(item) is not None)
        return properties.set_of(names)


def _is_mark(value: Any) -> bool:
    """Return whether a value says yes, no or nothing."""
    text = text_of(value)
    return text is None or digit_of(text) is not None


class _ColumnReader:
    """Scales the values of one column as those of a file are, and remembers what they gave."""

    def __init__(self, table: Table, scale: ColumnScale) -> None:
        self._table = table
        self._scale = scale._replace(missing="empty")
        self._has_cuts = scale.kind in CUT_KINDS and scale.has_numbers
        self._has_plain_numbers = scale.decimal in (None, ".") and scale.unit is None
        self._known: dict[Hashable, Row] = {}

    def row(self, value: Any) -> Row:
        """Return what a value says of the properties of the column."""
        key = self._key(value)
        row = self._known.get(key)
        if row is None:
            row = self._scaled(value)
            if len(self._known) < _MOST_REMEMBERED:
                self._known[key] = row
        return row

    def _key(self, value: Any) -> Hashable:
        """Return the same for values that are scaled alike, such as the numbers of one bin."""
        if self._has_cuts:
            if (
                isinstance(value, str)
                and self._has_plain_numbers
                and _PLAIN_NUMBER.fullmatch(value)
            ):
                return bisect_right(self._scale.cuts, float(value))
            if type(value) is int or (isinstance(value, float) and math.isfinite(value)):
                return bisect_right(self._scale.cuts, value)
        return type(value).__name__, str(value)

    def _scaled(self, value: Any) -> Row:
        scale = self._scale
        if scale.kind in (LEFT_OUT, UNDECIDED):
            return Row(0, 0)
        assert self._table.scaling
        names = self._table.properties
        scaling = replace(self._table.scaling, _scales=(scale,))
        column = frames.column_of([value])
        records = Records(frames.source_of_mappings(), {scale.column: column}, [1])
        data = scale_records(records, GridOptions(scaling))
        (found,) = data.intents()
        crosses = names.set_of([name for name in found if names.find(name) is not None])
        own = scaling.columns[scale.column]
        is_settled = not data.blank_columns and own[:1] != (scale.column,)
        return Row(crosses, names.set_of(own) if is_settled else 0)
