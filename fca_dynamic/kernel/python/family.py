"""An immutable family of unit implications."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_

from ..bits import Monitor, members, renumbered, set_of, union, unmonitored
from ..subset_index import SubsetIndex

_NONE: frozenset[int] = frozenset()
_LONG = 256  # premises in a sector before it is worth turning on its side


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
    def frombytes(width: int, sectors: Sequence[bytes | memoryview]) -> Family:
        """The inverse of `tobytes`, from every sector. Anything ill-formed is a `ValueError`."""
        size = (width + 7) // 8
        if len(sectors) != width:
            raise ValueError("the widths differ")
        read = {}
        for d, view in enumerate(sectors):
            data = bytes(view)
            if len(data) % size:
                raise ValueError("a sector ends within a premise")
            starts = range(0, len(data), size)
            premises = [int.from_bytes(data[i : i + size], "little") for i in starts]
            if any(map((-1 << width | 1 << d).__and__, premises)):
                raise ValueError("a premise has an attribute that it cannot have")
            if any(map(int.__ge__, premises, premises[1:])):
                raise ValueError("the premises are out of order")
            read[d] = premises
        return Family(width, read)

    def tobytes(self, conclusion: int) -> bytes:
        """A sector's premises, ascending, each a little-endian number of as few bytes as fit."""
        size = (self.width + 7) // 8
        return b"".join([p.to_bytes(size, "little") for p in self.premises(conclusion)])

    def __len__(self) -> int:
        return sum(map(len, self._sectors.values()))

    @property
    def conclusions(self) -> int:
        """The attributes whose sector is not empty."""
        return set_of(self._sectors)

    def premises(self, conclusion: int) -> list[int]:
        """A sector, ascending."""
        return sorted(self._sector(conclusion))

    def has(self, premise: int, conclusion: int) -> bool:
        """Whether this very implication is a member."""
        return premise in self._sector(conclusion)

    def consequences(self, known: int) -> int:
        """`known` and the conclusions of the premises within it: one pass."""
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
        """The implications that conclude one of `targets` and whose premise lies `within`.

        With `seeds`, the premise is instead one seed and a rest that lies `within`. The seeds are
        all inside `within` (so: the premises that touch them) or all outside it.
        """
        wanted = [d for d in self._sectors if targets >> d & 1]
        return Family(self.width, {d: self._pick(d, within, seeds) for d in wanted})

    def competing_premises(self, of: Family, outside: int, besides: int = 0) -> Family:
        """The premises with one attribute of `outside` and a rest near the premises `of` others.

        Near means: within the attributes that those premises of the same sector use, or `besides`.
        """
        near = {d: reduce(or_, premises, besides) for d, premises in of._sectors.items()}
        return Family(self.width, {d: self._pick(d, within, outside) for d, within in near.items()})

    def _pick(self, conclusion: int, within: int, seeds: int | None) -> Iterable[int]:
        premises, outside = self._sector(conclusion), ((1 << self.width) - 1) ^ within
        if seeds is None:
            return [p for p in premises if not p & outside] if outside else premises
        if not seeds & outside:
            return [p for p in premises if p & seeds and not p & outside]
        return [p for p in premises if (p & outside).bit_count() == 1 and p & seeds]

    def sized(self, least: int, most: int) -> Family:
        """The implications whose premise has from `least` to `most` attributes."""
        return self._map(lambda _, sector: [p for p in sector if least <= p.bit_count() <= most])

    def __or__(self, other: Family) -> Family:
        both = self._sectors.keys() & other._sectors.keys()
        merged = {d: self._sectors[d] | other._sectors[d] for d in both}
        return Family(self.width, self._sectors | other._sectors | merged)

    def __sub__(self, other: Family) -> Family:
        return self._map(lambda d, mine: () if mine is (its := other._sector(d)) else mine - its)

    def replace(self, removed: Family, added: Family) -> Family:
        """Without `removed`, which must all be members, and with `added`, of which none may be.

        That promise lets the compiled kernel do it in time proportional to the change.
        """
        left = {d: self._sector(d) - gone for d, gone in removed._sectors.items()}
        return Family(self.width, self._sectors | left) | added

    def extend(self, outside: int, avoiding: Family, monitor: Monitor = unmonitored) -> Family:
        """Each premise C with each x of `outside` but its conclusion, unless a competitor is in C + x.

        No premise may have an attribute of `outside`, and each competitor has at most one.
        """

        def extended(d: int, premises: frozenset[int]) -> Iterator[int]:
            blocking: dict[int, int] = {}  # for the rest of a competitor, the attributes outside
            for competitor in avoiding._sector(d):
                rest = competitor & ~outside
                blocking[rest] = blocking.get(rest, 0) | competitor ^ rest
            for premise in premises:
                free = outside & ~(1 << d)
                for rest, blocked in blocking.items():
                    if rest & premise == rest:
                        free &= ~blocked
                monitor(free.bit_count())
                while free:
                    yield premise | free & -free
                    free &= free - 1

        return self._map(extended)

    def refined(self, by: Family, below: Sequence[int] | None = None) -> Family:
        """The implications with another premise of `by` within their reach.

        A premise reaches its subsets and, if it has two attributes or more, all that is `below`.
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

    def made_redundant(
        self, by: Family, outside: int, below: Sequence[int] | None = None
    ) -> Family:
        """The competitors of `by` that it refines. The compiled kernel need not fetch the others."""
        return self.competing_premises(by, outside).refined(by, below)

    def maximal(self, below: Sequence[int]) -> Family:
        """Each premise without the attributes that are below another of its attributes."""
        return self._map(lambda _, premises: [p & ~union(below, p) for p in premises])

    def substitute(self, options: Sequence[int], monitor: Monitor = unmonitored) -> Family:
        """Every way to replace each attribute `a` of a premise by one of `options[a]`.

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
        """The family in which each key has the premises that its value has here."""
        return Family(self.width, {d: self._sector(source) for d, source in sources.items()})

    def renumber(self, positions: Sequence[int], width: int) -> Family:
        """Each `a` moved to `positions[a]`; an implication that mentions a negative one goes."""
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

    def _sector(self, conclusion: int) -> frozenset[int]:
        return self._sectors.get(conclusion, _NONE)

    def _sliced(self, conclusion: int) -> SubsetIndex:
        if conclusion not in self._slices:
            self._slices[conclusion] = SubsetIndex(self.width, self._sector(conclusion))
        return self._slices[conclusion]

    def _map(self, make: Callable[[int, frozenset[int]], Iterable[int]]) -> Family:
        return Family(self.width, {d: make(d, sector) for d, sector in self._sectors.items()})
