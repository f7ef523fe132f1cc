"""An immutable family of unit implications."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from ..bits import Monitor, members, renumbered, set_of, union, unmonitored
from .encoding import ByteReader, write_sectors
from .subset_index import SubsetIndex
from .work import count_work

if TYPE_CHECKING:
    from .rows import Rows

_NONE: frozenset[int] = frozenset()
_TESTS_PER_OPERATION = 4
_LONG = 256  # premises in a sector before an index by column pays


class Family:
    """Implications on `width` attributes, as one sector of premises for each conclusion.

    Operations work sector by sector. Where one takes `below`, that lists for each attribute the
    attributes strictly below it.
    """

    def __init__(self, width: int, sectors: Mapping[int, Iterable[int]] | None = None) -> None:
        self.width = width
        frozen = ((d, frozenset(premises)) for d, premises in (sectors or {}).items())
        self._sectors = {d: premises for d, premises in frozen if premises}
        self._slices: dict[int, SubsetIndex] = {}

    @staticmethod
    def frombytes(width: int, data: bytes | memoryview) -> Family:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        sectors = dict(ByteReader(data).sectors(width, width))
        if any(premise >> d & 1 for d, premises in sectors.items() for premise in premises):
            raise ValueError("a premise has its own conclusion")
        return Family(width, sectors)

    def tobytes(self) -> bytes:
        """Write the sectors, as `encoding.write_sectors` does."""
        return write_sectors({d: self.premises(d) for d in self._sectors})

    def __len__(self) -> int:
        return sum(map(len, self._sectors.values()))

    @property
    def conclusions(self) -> int:
        """The set of attributes whose sector is not empty."""
        return set_of(self._sectors)

    def sector_sizes(self) -> dict[int, int]:
        """Return the size of each sector that is not empty, by ascending conclusion."""
        return {d: len(self._sectors[d]) for d in sorted(self._sectors)}

    def premises(self, conclusion: int) -> list[int]:
        """Return the premises of one conclusion, ascending."""
        return sorted(self._sector(conclusion))

    def has(self, premise: int, conclusion: int) -> bool:
        """Return whether exactly this implication is a member."""
        return premise in self._sector(conclusion)

    def consequences(self, known: int) -> int:
        """Return `known` with the conclusions of the premises within it, after one pass."""
        outside = ((1 << self.width) - 1) ^ known
        return known | set_of(
            d
            for d, premises in self._sectors.items()
            if outside >> d & 1
            and (
                not all(map(outside.__and__, premises))
                if len(premises) < _LONG
                else self._sliced(d).within(known)
            )
        )

    def select(self, targets: int, within: int, seeds: int | None = None) -> Family:
        """Return the implications that conclude one of `targets` from a premise `within` a set.

        With `seeds`, the premise is instead one seed and a rest that lies `within`. The seeds are
        either all inside `within`, which selects the premises that have one, or all outside it.
        """
        wanted = [d for d in self._sectors if targets >> d & 1]
        return Family(self.width, {d: self._pick(d, within, seeds) for d in wanted})

    def broken_by(self, rows: Rows) -> Family:
        """Return the implications of which some row has the premise but not the conclusion."""
        table = rows.tolist()
        return self._map(
            lambda d, _: [p for row in table if not row >> d & 1 for p in self._pick(d, row, None)]
        )

    def competing_premises(self, of: Family, outside: int, besides: int = 0) -> Family:
        """Return the premises that could make an extension of a premise `of` others redundant.

        Such a premise has exactly one attribute of `outside`. Each of its other attributes is in
        `besides`, or in one of those premises with the same conclusion.
        """
        near = {d: reduce(or_, premises, besides) for d, premises in of._sectors.items()}
        return Family(self.width, {d: self._pick(d, within, outside) for d, within in near.items()})

    def _pick(self, conclusion: int, within: int, seeds: int | None) -> Iterable[int]:
        premises = self._sector(conclusion)
        outside = ((1 << self.width) - 1) ^ within
        count_work(1 + len(premises) // _TESTS_PER_OPERATION)
        if seeds is None:
            return [p for p in premises if not p & outside] if outside else premises
        if not seeds & outside:
            return [p for p in premises if p & seeds and not p & outside]
        return [p for p in premises if (p & outside).bit_count() == 1 and p & seeds]

    def sized(self, least: int, most: int) -> Family:
        """Return the implications whose premise has from `least` to `most` attributes."""
        return self._map(lambda _, sector: [p for p in sector if least <= p.bit_count() <= most])

    def __or__(self, other: Family) -> Family:
        both = self._sectors.keys() & other._sectors.keys()
        merged = {d: self._sectors[d] | other._sectors[d] for d in both}
        return Family(self.width, self._sectors | other._sectors | merged)

    def __sub__(self, other: Family) -> Family:
        return self._map(lambda d, mine: _without(mine, other._sector(d)))

    def replace(self, removed: Family, added: Family) -> Family:
        """Take out `removed`, which must all be members, and put in `added`, of which none may be.

        That promise lets the compiled kernel do it in time proportional to the change.
        """
        left = {d: self._sector(d) - gone for d, gone in removed._sectors.items()}
        return Family(self.width, self._sectors | left) | added

    def extend(self, outside: int, avoiding: Family, monitor: Monitor = unmonitored) -> Family:
        """Extend each premise C by each x of `outside`, unless C + x contains one of `avoiding`.

        No premise gains its own conclusion. No premise may have an attribute of `outside`, and each
        one of `avoiding` has at most one.
        """

        def extended(d: int, premises: frozenset[int]) -> Iterator[int]:
            blocking: dict[int, int] = {}  # maps the inner part of a premise to its outer ones
            for competitor in avoiding._sector(d):
                rest = competitor & ~outside
                blocking[rest] = blocking.get(rest, 0) | competitor ^ rest
            for premise in premises:
                free = outside & ~(1 << d)
                for rest, blocked in blocking.items():
                    if rest & premise == rest:
                        free &= ~blocked
                count_work(1 + len(blocking) // _TESTS_PER_OPERATION)
                monitor(free.bit_count())
                while free:
                    yield premise | free & -free
                    free &= free - 1

        return self._map(extended)

    def refined(self, by: Family, below: Sequence[int] | None = None) -> Family:
        """Return the implications that another premise of `by`, in the same sector, refines.

        A premise is refined by its proper subsets. If it has two attributes or more, it is also
        refined by any other set of its attributes and those `below` them.
        """

        def beaten(d: int, premises: frozenset[int]) -> Iterator[int]:
            sector = by._sector(d)
            if not sector:
                return
            others = by._sliced(d)
            for p in premises:
                reach = p | union(below, p) if below and p & (p - 1) else p
                if others.within(reach).bit_count() > (p in sector):
                    yield p

        return self._map(beaten)

    def maximal(self, below: Sequence[int]) -> Family:
        """Drop from each premise the attributes that are below another of its attributes."""
        return self._map(lambda _, premises: [p & ~union(below, p) for p in premises])

    def substitute(self, options: Sequence[int], monitor: Monitor = unmonitored) -> Family:
        """Replace each attribute `a` of each premise by one of `options[a]`, in every way.

        No premise receives its own conclusion.
        """

        def variants(d: int, premises: frozenset[int]) -> Iterator[int]:
            for premise in premises:
                partial = {0}
                for a in members(premise):
                    choices = members(options[a] & ~(1 << d))
                    monitor(max(len(choices) - 1, 0) * len(partial))
                    partial = {p | 1 << choice for p in partial for choice in choices}
                monitor(1)
                yield from partial

        return self._map(variants)

    def redirect(self, sources: Mapping[int, int]) -> Family:
        """Return the family in which each key has the premises that its value has here."""
        return Family(self.width, {d: self._sector(source) for d, source in sources.items()})

    def renumber(self, positions: Sequence[int], width: int) -> Family:
        """Move each `a` to `positions[a]`, and drop what mentions one where that is negative."""
        dropped = set_of(a for a, to in enumerate(positions) if to < 0)
        moved = set_of(a for a, to in enumerate(positions) if to != a)
        sectors = {
            positions[d]: [
                renumbered(p, positions) if p & moved else p for p in premises if not p & dropped
            ]
            for d, premises in self._sectors.items()
            if positions[d] >= 0
        }
        return Family(width, sectors)

    def resized(self, width: int) -> Family:
        """Return the implications on another number of attributes, less those that do not fit."""
        if width >= self.width:
            return Family(width, self._sectors)
        return self.renumber([a if a < width else -1 for a in range(self.width)], width)

    def _sector(self, conclusion: int) -> frozenset[int]:
        return self._sectors.get(conclusion, _NONE)

    def _sliced(self, conclusion: int) -> SubsetIndex:
        if conclusion not in self._slices:
            self._slices[conclusion] = SubsetIndex(self.width, self._sector(conclusion))
        return self._slices[conclusion]

    def _map(self, make: Callable[[int, frozenset[int]], Iterable[int]]) -> Family:
        return Family(self.width, {d: make(d, sector) for d, sector in self._sectors.items()})


def _without(mine: frozenset[int], others: frozenset[int]) -> frozenset[int]:
    return _NONE if mine is others else mine - others
