"""The rows of a table, without their names, and what can be counted on them."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from ..bits import members, transpose
from .family import Family
from .sets import Sets


class Rows:
    """Sets of attributes in numbered slots, of which some may be vacant. It is immutable.

    A set of slots is an `int`, like a set of attributes.
    """

    def __init__(self, width: int, rows: Iterable[int]) -> None:
        self.width = width
        given = list(rows)
        self._rows: list[int | None] = [*given]
        self._filled = (1 << len(given)) - 1
        self._columns = transpose(given, width)

    @staticmethod
    def frombytes(width: int, data: bytes | memoryview) -> Rows:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        rows, row, reached, step, shift = [], 0, 0, 0, 0
        for byte in bytes(data):
            step |= (byte & 127) << shift
            if shift >= 28 or (byte < 128 and reached + step > width):
                raise ValueError("a row has an attribute beyond the width")
            if byte >= 128:
                shift += 7
                continue
            if step:
                reached += step
                row |= 1 << reached - 1
            else:
                rows.append(row)
                row = reached = 0
            step = shift = 0
        if reached or shift:
            raise ValueError("the last row is cut short")
        return Rows(width, rows)

    def tobytes(self) -> bytes:
        """Write each row as the steps from one attribute to the next, and then a zero.

        The first step starts at -1. A step is written seven bits to a byte, lowest first, and the
        top bit of a byte says that another follows.
        """
        data = bytearray()
        for row in self.tolist():
            previous = -1
            for a in members(row):
                step, previous = a - previous, a
                while step >= 128:
                    data.append(step & 127 | 128)
                    step >>= 7
                data.append(step)
            data.append(0)
        return bytes(data)

    def __len__(self) -> int:
        return self._filled.bit_count()

    @property
    def slots(self) -> int:
        """The number of slots, which is also the number of the next new one."""
        return len(self._rows)

    @property
    def crosses(self) -> int:
        """The number of attributes in all rows together."""
        return sum(column.bit_count() for column in self._columns)

    def row(self, slot: int) -> int:
        """Return the row in a slot."""
        if slot >= len(self._rows) or (row := self._rows[slot]) is None:
            raise ValueError("no such row")
        return row

    def tolist(self) -> list[int]:
        """Return the rows, in the order of their slots."""
        return [row for row in self._rows if row is not None]

    def edited(self, changes: Mapping[int, int | None]) -> Rows:
        """Put a row into each of some slots, or vacate it for `None`. New slots leave no gap."""
        result = Rows(self.width, [])
        result._rows = rows = self._rows.copy()
        result._columns, result._filled = self._columns.copy(), self._filled
        for slot, row in sorted(changes.items()):
            if slot > len(rows):
                raise ValueError("no such slot")
            if slot == len(rows):
                rows.append(None)
            for a in members((rows[slot] or 0) ^ (row or 0)):
                result._columns[a] ^= 1 << slot
            if (rows[slot] is None) != (row is None):
                result._filled ^= 1 << slot
            rows[slot] = row
        return result

    def counts(self, attributes: int) -> list[int]:
        """Return, for each of some attributes in ascending order, how many rows have it."""
        return [self._columns[a].bit_count() for a in members(attributes)]

    def extent(self, attributes: int) -> int:
        """Return the set of slots whose row contains `attributes`."""
        extent = self._filled
        while attributes and extent:
            a = attributes.bit_length() - 1
            attributes ^= 1 << a
            extent &= self._columns[a]
        return extent

    def having(self, attributes: int, unless: int | None = None) -> list[int]:
        """Return the slots whose row contains `attributes`, but not all of `unless`."""
        return members(self.extent(attributes) & ~(0 if unless is None else self.extent(unless)))

    def close(self, attributes: int) -> int:
        """Return the intersection of the rows that contain `attributes`."""
        extent = self.extent(attributes)
        if not extent:
            return (1 << self.width) - 1
        for a in members(self.row(extent.bit_length() - 1) ^ attributes):
            if extent & self._columns[a] == extent:
                attributes |= 1 << a
        return attributes

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each premise, how many rows contain it."""
        return [self._support(premise) for premise in premises]

    def supported(self, family: Family, floor: int) -> Family:
        """Return the implications whose premise is in at least `floor` rows."""
        return _filter(family, lambda premise, _: self._support(premise) >= floor)

    def frequent(self, sets: Sets, floor: int) -> Sets:
        """Return the sets, or the full implications' premises, that `floor` rows contain."""
        shift = 0 if sets.width == self.width else sets.width // 2
        return Sets(sets.width, [s for s in sets.tolist() if self._support(s >> shift) >= floor])

    def confident(self, family: Family, min_support: int, confidence: Fraction) -> Family:
        """Return the rules that hold in `min_support` rows, and in that share of the premise's."""

        def holds(premise: int, d: int) -> bool:
            both = self._support(premise | 1 << d)
            return both >= min_support and both >= confidence * self._support(premise)

        return _filter(family, holds)

    def witnessed(self, family: Family, below: Sequence[int] | None) -> Family:
        """Return the implications in which each attribute of the premise has a witness.

        That is a row without the conclusion that has the rest of the premise, and all that is
        `below` the attribute. So a true implication passes exactly if nothing refines it.
        """

        def passes(premise: int, d: int) -> bool:
            rests = (premise ^ 1 << p | (below[p] if below else 0) for p in members(premise))
            return all(self.extent(rest) & ~self._columns[d] for rest in rests)

        return _filter(family, passes)

    def best_rules(self, family: Family, most: int) -> Family:
        """Return the `most` rules of highest confidence, then of highest support, then shortest."""

        def rank(rule: tuple[int, int]) -> tuple[Fraction, int, int]:
            d, premise = rule
            both = self._support(premise | 1 << d)
            return -Fraction(both, self._support(premise)), -both, premise.bit_count()

        rules = ((d, p) for d in members(family.conclusions) for p in family.premises(d))
        sectors = defaultdict(list)
        for d, premise in heapq.nsmallest(most, rules, key=rank):
            sectors[d].append(premise)
        return Family(self.width, sectors)

    def _support(self, premise: int) -> int:
        return self.extent(premise).bit_count()


def _filter(family: Family, keep: Callable[[int, int], bool]) -> Family:
    conclusions = members(family.conclusions)
    return Family(
        family.width, {d: [p for p in family.premises(d) if keep(p, d)] for d in conclusions}
    )
