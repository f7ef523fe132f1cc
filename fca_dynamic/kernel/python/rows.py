"""The rows of a table, without their names, and what can be counted on them."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import and_, or_

from ..bits import full_mask, members, positions_without, renumbered, set_of, transpose
from .cells import Codes
from .columns import mixed
from .encoding import ByteReader, write_set
from .family import Family
from .sets import Sets
from .work import count_work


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
        reader = ByteReader(data)
        rows = []
        while not reader.done():
            rows.append(reader.set(width))
        return Rows(width, rows)

    @staticmethod
    def fromcodes(width: int, codes: Codes, ends: Codes, positions: Sequence[int]) -> Rows:
        """Make a row of the codes up to each end. A negative position drops its code."""
        sets = [1 << a if a >= 0 else 0 for a in positions]
        spans = pairwise([0, *ends])
        return Rows(width, [_united(sets[c] for c in codes[start:end]) for start, end in spans])

    @staticmethod
    def fromcolumns(
        width: int, length: int, columns: Iterable[tuple[Codes, Sequence[Sequence[int]]]]
    ) -> Rows:
        """Make rows from columns, each a code for every row and the attributes of every code."""
        rows = [0] * length
        for codes, labels in columns:
            sets = list(map(set_of, labels))
            rows = [row | sets[code] for row, code in zip(rows, codes, strict=True)]
        return Rows(width, rows)

    def tobytes(self) -> bytes:
        """Write the rows one after another, as `encoding.write_set` does."""
        data = bytearray()
        for row in self.tolist():
            write_set(data, row)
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

    def common(self, slots: list[int]) -> int:
        """Return the attributes that the rows in some slots all have."""
        return reduce(and_, map(self.row, slots), full_mask(self.width))

    def tolist(self) -> list[int]:
        """Return the rows, in the order of their slots."""
        return [row for row in self._rows if row is not None]

    def edited(self, changes: Mapping[int, int | None]) -> Rows:
        """Put a row into each of some slots, or vacate it for `None`. New slots leave no gap."""
        result = Rows(self.width, [])
        rows = self._rows.copy()
        result._rows = rows
        result._columns = self._columns.copy()
        result._filled = self._filled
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

    def appended(self, more: Rows) -> Rows:
        """Return the rows with those of another table after them, in new slots."""
        rows = more.tolist()
        result = self.resized(self.width)
        result._rows = [*self._rows, *rows]
        result._filled |= full_mask(len(rows)) << self.slots
        for a, column in enumerate(transpose(rows, self.width)):
            result._columns[a] |= column << self.slots
        return result

    def resized(self, width: int) -> Rows:
        """Return the same slots on another number of attributes. Those past it are dropped."""
        result = Rows(width, [])
        result._rows = self._rows
        if width < self.width:
            result._rows = [row and row & full_mask(width) for row in self._rows]
        result._filled = self._filled
        result._columns = self._columns[:width] + [0] * (width - self.width)
        return result

    def without_empty(self, dropped: int) -> Rows:
        """Return the same slots without some attributes that no row has. The others move up."""
        if self.attributes(1) & dropped:
            raise ValueError("a row has an attribute that is to go")
        positions = positions_without(dropped, self.width)
        result = Rows(self.width - dropped.bit_count(), [])
        result._rows = [row and renumbered(row, positions) for row in self._rows]
        result._filled = self._filled
        result._columns = [c for c, to in zip(self._columns, positions, strict=True) if to >= 0]
        return result

    def hashes(self, keys: Codes) -> Codes:
        """Return a hash of each row, given a key for each attribute."""
        rows = self.tolist()
        terms = list(map(mixed, keys))
        sums = {row: sum(map(terms.__getitem__, members(row))) for row in set(rows)}
        return array("I", [mixed(sums[row]) & full_mask(32) for row in rows])

    def with_negation(self, source: int, place: int) -> Rows:
        """Return the same slots, in which the attribute `place` is the negation of `source`.

        The place may be that of `source` itself, or a new last one.
        """
        mark = 1 << place
        result = self.resized(max(self.width, place + 1))
        result._columns[place] = self._filled & ~self._columns[source]
        result._rows = self._rows.copy()
        for slot, row in enumerate(self._rows):
            if row is not None:
                result._rows[slot] = row & ~mark if row >> source & 1 else row | mark
        return result

    def with_negations(self, sources: Sequence[int], place: int) -> Rows:
        """Return the same slots, with the negations of some attributes put in before `place`."""

        def widened(row: int) -> int:
            negations = set_of(i for i, a in enumerate(sources) if not row >> a & 1)
            return (row >> place << len(sources) | negations) << place | row & full_mask(place)

        result = self.resized(self.width + len(sources))
        negated = [self._filled & ~self._columns[a] for a in sources]
        result._columns = [*self._columns[:place], *negated, *self._columns[place:]]
        result._rows = [None if row is None else widened(row) for row in self._rows]
        return result

    def renumber(self, positions: Sequence[int], width: int) -> Rows:
        """Return the rows without gaps, each `a` at `positions[a]` or, if negative, dropped."""
        return Rows(width, [renumbered(row, positions) for row in self.tolist()])

    def take(self, slots: Iterable[int]) -> Rows:
        """Return the rows in some slots as a table of their own."""
        return Rows(self.width, map(self.row, slots))

    def slots_between(self, begin: int, end: int) -> list[int]:
        """Return the slots of the rows from the `begin`th up to the `end`th."""
        return members(self._filled)[begin:end]

    def attributes(self, least: int) -> int:
        """Return the set of attributes that at least so many rows have."""
        return set_of(a for a, column in enumerate(self._columns) if column.bit_count() >= least)

    def companions(self, attributes: int, least: int) -> int:
        """Return the attributes that at least so many of the rows with some others have."""
        if self._support(attributes) < least:
            return 0
        return attributes | set_of(self.counts_with(attributes, least))

    def counts_with(self, premise: int, least: int) -> dict[int, int]:
        """Count the other attributes of the rows that have a premise, if `least` or more do.

        The compiled kernel has no need to offer this.
        """
        extent = self.extent(premise)
        present = full_mask(self.width)
        if extent.bit_count() < self.width:
            present = _united(map(self.row, members(extent)))
        counts = {a: (extent & self._columns[a]).bit_count() for a in members(present & ~premise)}
        count_work(len(counts))
        return {a: count for a, count in counts.items() if count >= least}

    def counts(self, attributes: int) -> list[int]:
        """Return, for each of some attributes in ascending order, how many rows have it."""
        return [self._columns[a].bit_count() for a in members(attributes)]

    def counts_between(self, premise: int, attributes: int, cuts: Sequence[int]) -> list[list[int]]:
        """Count, for each of some attributes, the rows that have it and a premise.

        There is a count for each stretch of slots, from one of the ascending `cuts` up to the next.
        """
        extent = self.extent(premise)
        stretches = [extent & full_mask(end) & ~full_mask(start) for start, end in pairwise(cuts)]
        columns = [self._columns[a] for a in members(attributes)]
        return [[(column & stretch).bit_count() for stretch in stretches] for column in columns]

    def extent(self, attributes: int) -> int:
        """Return the set of slots whose row contains `attributes`."""
        count_work(1 + attributes.bit_count())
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
        return self._close_among(attributes, self.extent(attributes))

    def _close_among(self, attributes: int, extent: int) -> int:
        if not extent:
            return (1 << self.width) - 1
        for a in members(self.row(extent.bit_length() - 1) ^ attributes):
            if extent & self._columns[a] == extent:
                attributes |= 1 << a
        return attributes

    def meets_above(self) -> list[int]:
        """Return, for each row, the intersection of the other rows that contain it."""
        slots = members(self._filled)
        return [self._close_among(self.row(s), self.extent(self.row(s)) ^ 1 << s) for s in slots]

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

    def _support(self, premise: int) -> int:
        return self.extent(premise).bit_count()


def _united(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _filter(family: Family, keep: Callable[[int, int], bool]) -> Family:
    conclusions = members(family.conclusions)
    return Family(
        family.width, {d: [p for p in family.premises(d) if keep(p, d)] for d in conclusions}
    )
