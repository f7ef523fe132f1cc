"""Unit implications and full implications with their names and supports."""

from __future__ import annotations

import heapq
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice, repeat

from ..algorithms.duquenne_guigues import pack_rules
from ..algorithms.runtime.members import Members
from ..display.excerpt import SHOWN, Excerpt
from ..kernel import Family, Rows, Sets, grouped
from ..kernel.bits import members, renumbered, set_of
from ..kernel.pairs import join_pairs, pair_width, resized_pairs, unpack_rules
from ..live.migrations import family_of_bit_sets, sets_of_bit_sets
from ..live.packed import Block
from ..model.implication import FullImplication, Implication, as_full, trusted_implication
from ..model.names import Names
from ..model.notation import WrittenRule
from .member_set import NamedMembers


def best_first(rule: WrittenRule) -> tuple[float, int, int]:
    """Return the key that sorts by confidence, then by support, and then shortest first."""
    return -(rule.confidence or 1), -(rule.support or 0), len(rule.premise)


class NamedImplications(NamedMembers[Members]):
    """Members that have a premise and conclusions, and that a table can refute."""

    noun = "implication"
    full = False
    """Whether a member has several conclusions."""

    @abstractmethod
    def written(
        self, *, group: bool = False, sort: bool = False, support: bool = False
    ) -> Iterator[WrittenRule]:
        """Yield them as plain data. `group` joins equal premises; `sort` puts the best first."""

    @abstractmethod
    def refuted_by(self, rows: Rows, confidence: Fraction) -> Members:
        """Return those that hold for less than a share of the rows with their premise."""


class NamedFamily(NamedImplications[Family]):
    """Unit implications, listed by conclusion and then by size of premise."""

    def __iter__(self) -> Iterator[Implication]:
        for d, premises in self._sectors():
            yield from map(
                trusted_implication, map(self.names.of, premises), repeat(self.names.listed[d])
            )

    def __contains__(self, item: object) -> bool:
        if not isinstance(item, Implication):
            return False
        try:
            return self.members.has(
                sum([1 << self.names.positions[name] for name in item.premise]),
                self.names.positions[item.conclusion],
            )
        except KeyError:
            return False

    def written(
        self, *, group: bool = False, sort: bool = False, support: bool = False
    ) -> Iterator[WrittenRule]:
        """Yield them as plain data. Those without support, which are most, need no sorting."""
        if not (sort and self.counts):
            return self._written(group, support or sort)
        supported = (
            self.counts.supported(self.members, 1)
            if isinstance(self.counts, Rows)
            else self.members
        )
        best = sorted(self.part(supported)._written(group, True), key=best_first)
        return chain(best, self.part(self.members - supported)._written(group, True))

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the best-supported ones, found by bisection without unpacking the others."""
        if self.counts is not None and not isinstance(self.counts, Rows):
            return Excerpt.first(
                heapq.nsmallest(limit, self._written(False, True), best_first), len(self)
            )
        enough = self.members
        fewer = Family(len(self.names))
        low = 0
        high = len(self.counts) + 1 if self.counts and limit else 0
        while self.counts and high - low > 1:
            middle = (low + high) // 2
            supported = self.counts.supported(enough, middle)
            if len(supported) >= limit:
                low = middle
                enough = supported
            else:
                high = middle
                fewer = supported
        rules = sorted(self.part(fewer).written(support=True), key=best_first)
        ties = enough - fewer
        wanted = min(limit, len(enough))
        for size in range(len(self.names)):
            if len(rules) == wanted:
                break
            rules += islice(
                self.part(ties.sized(size, size)).written(support=True), wanted - len(rules)
            )
        return Excerpt.first(rules, len(self))

    def refuted_by(self, rows: Rows, confidence: Fraction) -> Family:
        """Return those that hold for less than a share of the rows with their premise."""
        return self.members - rows.confident(self.members, 0, confidence)

    def counted_sets(self) -> Iterable[int]:
        """Yield the premises."""
        return (
            premise
            for d in members(self.members.conclusions)
            for premise in self.members.premises(d)
        )

    @staticmethod
    def frombytes(width: int, data: Block) -> Family:
        """Read unit implications."""
        return Family.frombytes(width, data)

    @staticmethod
    def from_bit_sets(width: int, blocks: list[bytes]) -> Family:
        """Read them as release 0.2.0 wrote them."""
        return family_of_bit_sets(width, blocks)

    def _sectors(self) -> Iterator[tuple[int, list[int]]]:
        for d in members(self.members.conclusions):
            yield d, sorted(self.members.premises(d), key=int.bit_count)

    def _written(self, group: bool, support: bool) -> Iterator[WrittenRule]:
        of = self.names.of
        blocks: Iterable[tuple[list[int], Iterable[tuple[str, ...]]]]
        if group:
            full = dict(unpack_rules(grouped(self.members)))
            premises = sorted(full, key=int.bit_count)
            blocks = [(premises, (of(full[premise]) for premise in premises))]
        else:
            blocks = ((premises, repeat(of(1 << d))) for d, premises in self._sectors())
        for premises, conclusions in blocks:
            supports: Iterable[int | None] = repeat(None)
            if support and self.counts is not None:
                supports = self.counts.supports(premises)
            yield from map(WrittenRule, map(of, premises), conclusions, supports)


class NamedCover(NamedImplications[Sets]):
    """Premises with their closures, listed shortest premise first."""

    full = True

    def __iter__(self) -> Iterator[FullImplication]:
        of = self.names.of
        return (
            FullImplication(of(premise), of(closure ^ premise))
            for premise, closure in self._sorted()
        )

    def __contains__(self, item: object) -> bool:
        try:
            premise, conclusions = (self.names.set_of(side) for side in as_full(item))  # type: ignore[arg-type]
        except (KeyError, TypeError, ValueError):
            return False
        return (
            not premise & conclusions
            and join_pairs(len(self.names), [(premise, premise | conclusions)])[0] in self.members
        )

    def written(
        self, *, group: bool = False, sort: bool = False, support: bool = False
    ) -> Iterator[WrittenRule]:
        """Yield them as plain data. They are grouped already."""
        rules = self._written(self._sorted(), support or sort)
        return iter(sorted(rules, key=best_first)) if sort else rules

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the best-supported ones, without naming the others."""
        pairs = unpack_rules(self.members)
        supports = (
            self.counts.supports([premise for premise, _ in pairs])
            if self.counts
            else [0] * len(pairs)
        )
        best = heapq.nsmallest(
            limit,
            zip(supports, pairs, strict=True),
            lambda entry: (-entry[0], entry[1][0].bit_count()),
        )
        return Excerpt.first(list(self._written([pair for _, pair in best], True)), len(self))

    def refuted_by(self, rows: Rows, confidence: Fraction) -> Sets:
        """Return those of which some row has the premise but not the closure."""
        return pack_rules(
            rows.width,
            [(p, closure) for p, closure in unpack_rules(self.members) if closure & ~rows.close(p)],
        )

    def same_names_in(self, names: Names) -> Sets:
        """Return the members as sets of other `names`, less those that mention a missing one."""
        if names is self.names or names.listed == self.names.listed:
            return self.members
        if names.listed[: len(self.names)] == self.names.listed:
            return resized_pairs(self.members, len(self.names), len(names))
        positions = self.names.same_names_in(names)
        missing = set_of(a for a, to in enumerate(positions) if to < 0)
        kept = (pair for pair in unpack_rules(self.members) if not pair[1] & missing)
        return pack_rules(
            len(names), [(renumbered(p, positions), renumbered(c, positions)) for p, c in kept]
        )

    def counted_sets(self) -> Iterable[int]:
        """Yield the premises."""
        return (premise for premise, _ in unpack_rules(self.members))

    @staticmethod
    def frombytes(width: int, data: Block) -> Sets:
        """Read full implications, each of which must conclude its premise too."""
        rules = Sets.frombytes(pair_width(width), data)
        if any(closure >> width or premise & ~closure for premise, closure in unpack_rules(rules)):
            raise ValueError("a closure does not fit its premise or the properties")
        return rules

    @staticmethod
    def from_bit_sets(width: int, blocks: list[bytes]) -> Sets:
        """Read them as release 0.2.0 wrote them."""
        return sets_of_bit_sets(pair_width(width), blocks)

    def _sorted(self) -> list[tuple[int, int]]:
        return sorted(
            unpack_rules(self.members), key=lambda pair: (pair[0].bit_count(), members(pair[0]))
        )

    def _written(self, pairs: list[tuple[int, int]], support: bool) -> Iterator[WrittenRule]:
        supports: Iterable[int | None] = repeat(None)
        if support and self.counts is not None:
            supports = self.counts.supports([premise for premise, _ in pairs])
        of = self.names.of
        return (
            WrittenRule(of(p), of(closure ^ p), n)
            for (p, closure), n in zip(pairs, supports, strict=False)
        )
