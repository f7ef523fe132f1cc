"""The cells of a file or a frame, before it is known which of them are the table."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import zip_longest
from operator import itemgetter
from typing import Any, NamedTuple

from ...model.column import Column
from ..source import Source
from .checks import require_room, require_size
from .evidence import Row

SAMPLE = 200
"""So many rows are weighed to find the layout. The rest must only fit."""


class LazyNumbers(Sequence[int]):
    """The line of each row, which is worked out only when a message needs it."""

    def __init__(self, length: int, line_of: Callable[[int], int]) -> None:
        self._length = length
        self._line_of = line_of

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, position: Any) -> Any:
        return self._line_of(range(self._length)[position])


class Cells:
    """Columns of equal length, and the line of each row. A short row has `None` where it ends."""

    def __init__(self, columns: Sequence[Column], numbers: Sequence[int]) -> None:
        self.columns = columns
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, position: int) -> list[str]:
        """Return the cells of a row, as far as it goes."""
        cells = [column.values[column.codes[position]] for column in self.columns]
        while cells and cells[-1] is None:
            cells.pop()
        return [cell or "" for cell in cells]

    def blank_rows(self) -> list[int]:
        """Return the positions of the rows that have nothing."""
        blanks = []
        for column in sorted(self.columns, key=lambda column: len(column.values)):
            if not (codes := column.codes_where(_is_blank)):
                return []
            blanks.append((sum(column.counts[code] for code in codes), column, codes))
        (_, rarest, codes), *others = sorted(blanks, key=itemgetter(0))
        found = rarest.positions_of(codes)
        for _, column, codes in others:
            found = [position for position in found if column.codes[position] in codes]
        return found

    def without(self, positions: Iterable[int]) -> Cells:
        """Return the cells without some rows."""
        gone = sorted(set(positions))
        if not gone:
            return self
        kept_before = [position - earlier for earlier, position in enumerate(gone)]
        numbers = self.numbers

        def line_of(position: int) -> int:
            return numbers[position + bisect_right(kept_before, position)]

        columns = [column.without(gone) for column in self.columns]
        return Cells(columns, LazyNumbers(len(self) - len(gone), line_of))

    def with_rows(self, source: Source, rows: Mapping[int, Row]) -> Cells:
        """Put in rows of other lengths, at ascending positions that the `numbers` have already."""
        width = max(len(self.columns), *map(len, rows.values()))
        require_size(source, 0, width - 1)
        require_room(source, len(self), width)
        height = len(self) - len(rows)
        absent = Column([None], array("I", [height]), array("I", [0]) * height).without_unused()
        columns = []
        for place, column in enumerate([*self.columns, *[absent] * (width - len(self.columns))]):
            cells = {i: row[place] if place < len(row) else None for i, row in rows.items()}
            columns.append(column.with_inserted(cells))
        return Cells(columns, self.numbers)


class Grid(NamedTuple):
    """Rows of text, with the number of the line on which each begins."""

    rows: Sequence[list[str]]
    numbers: Sequence[int]
    options: Mapping[str, Any] = {}
    """The options of the layout that its format declares."""
    types: Mapping[int, str] = {}
    """What the column at each position is declared to hold. See `Column.declared`."""
    delimiter: str | None = None
    whole: Callable[[bool], Cells] | None = None
    """If `rows` are only the first ones, what splits the whole text."""

    def cells(self, source: Source, may_be_ragged: bool) -> Cells:
        """Return all its cells. Very many short rows are refused, unless it may be ragged."""
        if self.whole:
            return self.whole(may_be_ragged)
        require_room(source, len(self.rows), max(map(len, self.rows)))
        by_column = enumerate(zip_longest(*self.rows))
        return Cells([Column.of(cells, self.types.get(i)) for i, cells in by_column], self.numbers)


def _is_blank(text: str) -> bool:
    return not text
