"""Sets stored by column, so that one operation on a bit array tests all of them."""

from __future__ import annotations

from collections.abc import Iterable

from ..bits import transpose
from .work import count_work


class SubsetIndex:
    """A growing list of sets that tells which of them lie within a given set."""

    def __init__(self, width: int, sets: Iterable[int] = ()) -> None:
        self.sets = list(sets)
        self._all = (1 << len(self.sets)) - 1
        self._having = {
            1 << a: column for a, column in enumerate(transpose(self.sets, width)) if column
        }

    def append(self, attributes: int) -> None:
        """Add a set, at the next position."""
        position = 1 << len(self.sets)
        self.sets.append(attributes)
        self._all |= position
        while attributes:
            lowest = attributes & -attributes
            self._having[lowest] = self._having.get(lowest, 0) | position
            attributes ^= lowest

    def within(self, attributes: int) -> int:
        """Return the positions of the subsets of `attributes`, as a bit set."""
        count_work(1 + len(self._having) // 4)
        outside = 0
        for attribute, column in self._having.items():
            if not attribute & attributes:
                outside |= column
        return self._all ^ outside
