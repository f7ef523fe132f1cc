"""A column of raw records, held as its distinct cells and a code for each record."""

from __future__ import annotations

import concurrent.futures
from array import array
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import reduce
from itertools import accumulate, compress, count, pairwise
from typing import Any, NamedTuple, TypeVar

from ..algorithms.runtime.parallel import cores
from ..kernel import Codes, Rows, code_values, gather
from .marks import Cell

CATEGORIES = "categories"
STRINGS = "strings"
NUMBERS = "numbers"

_STRETCH = 1 << 16  # rows, which fill whole blocks of the kernel
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Column(NamedTuple):
    """`values` are the distinct cells, and `counts` says how often each of them occurs."""

    values: Sequence[Cell]
    counts: Codes
    codes: Codes
    declared: str | None = None
    """`CATEGORIES`, `STRINGS` or `NUMBERS` if its source says so, whatever the values look like."""

    @classmethod
    def of(cls, cells: Sequence[Cell], declared: str | None = None) -> Column:
        """Number some cells."""
        return cls(*code_values(cells), declared)

    def cells(self) -> list[Cell]:
        """Return the cell of each record."""
        return list(map(self.values.__getitem__, self.codes))

    def texts(self) -> list[str]:
        """Return the stripped text of each record, which is blank for a missing value."""
        return list(map(self.stripped_values().__getitem__, self.codes))

    def stripped_values(self) -> Sequence[str]:
        """Return the same for each of `values`."""
        values: Any = self.values
        return list(map(str.strip, values)) if all(values) else [(v or "").strip() for v in values]

    def position(self, cell: Cell) -> int:
        """Return the position of the first record with a cell, given as it is or stripped."""
        stripped = (cell or "").strip()
        codes = [i for i, value in enumerate(self.stripped_values()) if value == stripped]
        return min(map(self.codes.index, codes), default=0)

    def codes_where(self, fits: Callable[[str], object]) -> set[int]:
        """Return the codes of the values whose stripped text passes a test."""
        return set(compress(count(), map(fits, self.stripped_values())))

    def positions_of(self, codes: Collection[int]) -> list[int]:
        """Return the positions of the records that have one of some codes."""
        return list(compress(count(), map(codes.__contains__, self.codes))) if codes else []

    def without(self, positions: Sequence[int]) -> Column:
        """Return the column without the records at some ascending positions."""
        counts = array("I", self.counts)
        codes = array("I")
        for before, position in pairwise([-1, *positions, len(self.codes)]):
            codes.frombytes(_view(self.codes)[before + 1 : position].cast("B"))
        for position in positions:
            counts[self.codes[position]] -= 1
        return Column(self.values, counts, codes, self.declared).without_unused()

    def without_unused(self) -> Column:
        """Return the column without the values that no record has."""
        if all(self.counts):
            return self
        new_codes = array("I", accumulate(map(bool, self.counts), initial=0))
        values = list(compress(self.values, self.counts))
        counts = array("I", filter(None, self.counts))
        return Column(values, counts, gather(new_codes, self.codes), self.declared)

    def with_inserted(self, cells: Mapping[int, Cell]) -> Column:
        """Return the column with more records, each at the ascending position that it will have."""
        code_of = dict(zip(self.values, count(), strict=False))
        counts = array("I", self.counts)
        codes = array("I")
        for inserted, (position, cell) in enumerate(cells.items()):
            codes.extend(self.codes[len(codes) - inserted : position - inserted])
            codes.append(code_of.setdefault(cell, len(code_of)))
            counts.extend([0] * (len(code_of) - len(counts)))
            counts[codes[-1]] += 1
        codes.extend(self.codes[len(codes) - len(cells) :])
        return Column(list(code_of), counts, codes, self.declared)

    def renamed(self, values: Iterable[Cell]) -> Column:
        """Return the column with another cell for each value. Those that are equal become one."""
        distinct, _, new_codes = code_values(list(values))
        if len(distinct) == len(self.values):
            return self._replace(values=distinct)
        counts = array("I", [0]) * len(distinct)
        for code, times in zip(new_codes, self.counts, strict=True):
            counts[code] += times
        return Column(distinct, counts, gather(new_codes, self.codes), self.declared)


def _view(codes: Any) -> Any:
    """Return some codes so that a slice of them is no copy."""
    return memoryview(codes)


def in_threads(
    work: Callable[[_Item], _Result], items: Sequence[_Item], rows: int
) -> list[_Result]:
    """Return the result of `work` for each item. For a table of many `rows`, it uses threads."""
    if rows < _STRETCH:
        return list(map(work, items))
    with concurrent.futures.ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(work, items))


def rows_of_columns(
    width: int, length: int, columns: Sequence[tuple[Codes, Sequence[Sequence[int]]]]
) -> Rows:
    """Make rows from columns, each with a code for every row and the attributes of every code."""
    stretch = _STRETCH * (length // (_STRETCH * cores()) + 1)

    def rows_from(start: int) -> Rows:
        parts = [(_view(codes)[start : start + stretch], labels) for codes, labels in columns]
        return Rows.fromcolumns(max(1, width), min(stretch, length - start), parts)

    return reduce(Rows.appended, in_threads(rows_from, range(0, length or 1, stretch), length))
