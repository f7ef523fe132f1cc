"""The rows of a table, without their names."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

from ..bits import members
from ..subset_index import transpose
from .family import Family


class Rows:
    """An immutable multiset of sets of attributes."""

    def __init__(self, width: int, rows: Iterable[int]) -> None:
        self.width = width
        self._rows = sorted(rows)

    def __len__(self) -> int:
        return len(self._rows)

    def tolist(self) -> list[int]:
        """The rows, ascending."""
        return self._rows.copy()

    def edited(self, removed: Iterable[int], added: Iterable[int]) -> Rows:
        """With one copy fewer of each of `removed`, and one more of each of `added`."""
        rows: list[int] = []
        at = 0
        for row in sorted(removed):
            found = bisect_left(self._rows, row, at)
            if self._rows[found : found + 1] != [row]:
                raise ValueError("no such row")
            rows += self._rows[at:found]
            at = found + 1
        return Rows(self.width, [*rows, *self._rows[at:], *added])

    def close(self, attributes: int) -> int:
        """The intersection of the rows that contain `attributes`."""
        closure = (1 << self.width) - 1
        for row in self._rows:
            if row & attributes == attributes:
                closure &= row
                if closure == attributes:
                    break
        return closure

    def supports(self, premises: Iterable[int]) -> list[int]:
        """For each premise, how many rows contain it."""
        return [self._support(premise, 0) for premise in premises]

    def supported(self, family: Family, floor: int) -> Family:
        """The implications whose premise is in at least `floor` rows."""
        sectors = {
            d: [p for p in family.premises(d) if self._support(p, floor) >= floor]
            for d in members(family.conclusions)
        }
        return Family(self.width, sectors)

    @cached_property
    def _columns(self) -> list[int]:
        return transpose(self._rows, self.width)

    def _support(self, premise: int, floor: int) -> int:
        rows, count = (1 << len(self._rows)) - 1, len(self._rows)
        while premise and count >= floor:
            a = premise.bit_length() - 1
            premise ^= 1 << a
            rows &= self._columns[a]
            count = rows.bit_count()
        return count
