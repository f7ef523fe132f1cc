"""Rules as they were given, in memory that follows their length and not the width."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any

from ...caching import cached
from ...collector import collector_paused
from ...errors import LimitError
from ...kernel import Family, MemberList, Sets, SparseChainer, tuples_of
from ...kernel.bits import set_of
from ..duquenne_guigues import pack_rules
from ..runtime.options import DEFAULT_LIMIT

AS_GIVEN = "as-given"

Side = tuple[int, ...]
"""Distinct attributes, in any order."""
Rule = tuple[Side, Side]
"""A premise and its conclusions."""

_FEW_ATTRIBUTES = 32  # up to so many become a bit set sooner one by one
_BITS_PER_IMPLICATION = 20  # of premises times attributes; a search takes two bytes for each


class RuleList:
    """An immutable list of rules without repeats. Its set operations are those of `Sets`.

    Two rules are the same if they differ only in the order within their sides.
    """

    def __init__(self, width: int, by_key: dict[Rule, Rule]) -> None:
        self.width = width
        self._by_key = by_key

    @classmethod
    def of(cls, width: int, rules: Iterable[Rule]) -> RuleList:
        """Keep the first of each rule, and none that has no conclusion."""
        by_key: dict[Rule, Rule] = {}
        with collector_paused():
            for rule in rules:
                if rule[1]:
                    by_key.setdefault(_key_of(rule), rule)
        return cls(width, by_key)

    @classmethod
    def of_pairs(cls, width: int, pairs: Sets) -> RuleList:
        """Unpack full implications, shortest premise first."""
        listed = MemberList(pairs, True)
        order = listed.in_dictionary_order()
        attributes: Sequence[int] = tuple(range(width))
        premises = tuples_of(attributes, *listed.sets(order))
        conclusions = tuples_of(attributes, *listed.conclusions(order))
        rules = zip(premises, conclusions, strict=True)
        return cls(width, {rule: rule for rule in rules if rule[1]})

    @classmethod
    def of_family(cls, family: Family) -> RuleList:
        """Unpack unit implications, without a bit set for any of them."""
        attributes: Sequence[int] = tuple(range(family.width))
        listed = MemberList(family)
        order = array("I", range(len(listed)))
        premises = tuples_of(attributes, *listed.sets(order))
        conclusions = tuples_of(attributes, *listed.conclusions(order))
        by_premise: dict[Side, list[int]] = defaultdict(list)
        for premise, conclusion in zip(premises, conclusions, strict=True):
            by_premise[premise] += conclusion
        return cls.of(family.width, ((p, tuple(rest)) for p, rest in by_premise.items()))

    @cached
    def chainer(self) -> SparseChainer:
        """What closes sets under them."""
        return SparseChainer(self.width, self)

    @cached
    def listed(self) -> list[Rule]:
        """The rules by their positions."""
        return list(self)

    def __len__(self) -> int:
        return len(self._by_key)

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._by_key.values())

    def __contains__(self, rule: Any) -> bool:
        return _key_of(rule) in self._by_key

    def __or__(self, other: RuleList) -> RuleList:
        return RuleList(self.width, self._by_key | (other - self)._by_key)

    def __sub__(self, other: RuleList) -> RuleList:
        theirs = other._by_key
        return RuleList(self.width, {k: r for k, r in self._by_key.items() if k not in theirs})

    def renumber(self, positions: Sequence[int], width: int) -> RuleList:
        """Move each `a` to `positions[a]`, and drop the rules with one where that is negative."""
        move = positions.__getitem__
        moved = ((tuple(map(move, premise)), tuple(map(move, rest))) for premise, rest in self)
        return RuleList.of(width, (r for r in moved if min(r[0] + r[1]) >= 0))

    def resized(self, width: int) -> RuleList:
        """Return the rules on another number of attributes, less those that do not fit."""
        if width >= self.width:
            return RuleList(width, self._by_key)
        return RuleList.of(width, (rule for rule in self if max(rule[0] + rule[1]) < width))

    def tobytes(self) -> bytes:
        """Write 32-bit numbers: how many sides there are, their sizes, and their attributes."""
        sides = list(chain.from_iterable(self))
        return array("I", chain([len(sides)], map(len, sides), *sides)).tobytes()

    @classmethod
    def frombytes(cls, width: int, data: bytes | memoryview) -> RuleList:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        numbers = array("I", bytes(data))
        count = numbers[0] if numbers else 1
        sizes, attributes = numbers[1 : count + 1], numbers[count + 1 :]
        if count % 2 or len(sizes) != count or sum(sizes) != len(attributes):
            raise ValueError("the sides of the rules do not add up")
        if max(attributes, default=0) >= width:
            raise ValueError("a rule has an attribute beyond the width")
        shared = tuple(map(list(range(width)).__getitem__, attributes))  # one object for each
        sides = [shared[start:end] for start, end in pairwise(accumulate(sizes, initial=0))]
        rules = cls.of(width, zip(sides[::2], sides[1::2], strict=True))
        if 2 * len(rules) != count or sum(map(len, map(set, sides))) != len(attributes):
            raise ValueError("a rule is empty, or repeats something")
        return rules


def _key_of(rule: Rule) -> Rule:
    """Return a rule with ascending sides. One that has them is its own key, which saves memory."""
    premise, conclusions = rule
    if len(premise) < 2 and len(conclusions) < 2:
        return rule
    key = tuple(sorted(premise)), tuple(sorted(conclusions))
    return rule if key == rule else key


def moved(side: Iterable[int], places: Mapping[int, int]) -> Side:
    """Return the places of those of some attributes that have one."""
    return tuple([places[a] for a in side if a in places])


def bit_set(attributes: Collection[int]) -> int:
    """Return what `set_of` does, in a time that is no product of their number and the width."""
    if len(attributes) <= _FEW_ATTRIBUTES:
        return set_of(attributes)
    data = bytearray(max(attributes) // 8 + 1)
    for a in attributes:
        data[a >> 3] |= 1 << (a & 7)
    return int.from_bytes(data, "little")


def require_room(premises: int, width: int, limit: int) -> None:
    """Refuse so many pairs of bit sets that a search in them would pass about 400 MB by default."""
    if premises * width > _BITS_PER_IMPLICATION * limit:
        raise LimitError(
            f"a search among {premises:,} premises on {width:,} properties takes more memory than "
            f"max_implications={limit:,} allows, so nothing was changed."
        )


def packed(width: int, rules: Collection[Rule], limit: int = DEFAULT_LIMIT) -> Sets:
    """Return rules as pairs of bit sets, one for each premise, unless the limit has no room."""
    require_room(len({premise for premise, _ in rules}), width, limit)
    by_premise: dict[int, int] = defaultdict(int)
    last: Side = ()
    head = 0
    for premise, conclusions in rules:
        if conclusions is not last:  # the extensions of one premise share theirs
            last, head = conclusions, bit_set(conclusions)
        by_premise[bit_set(premise)] |= head
    return pack_rules(width, by_premise.items())


def leading_to(goals: Iterable[int], rules: Iterable[Rule]) -> set[int]:
    """Return some attributes, and all that stand in a chain of rules which concludes one."""
    sources: dict[int, list[Side]] = defaultdict(list)
    for premise, conclusions in rules:
        for d in conclusions:
            sources[d].append(premise)
    found: set[int] = set()
    search_back(goals, sources, found)
    return found


def search_back(
    goals: Iterable[int], sources: Mapping[int, list[Side]], found: set[int]
) -> list[int]:
    """Add to `found` the `goals`, the attributes of their `sources`, those of theirs, and so on.

    Returns those that are new, the nearest first.
    """
    new: list[int] = []
    waiting = set(goals) - found
    while waiting:
        found |= waiting
        new += waiting
        waiting = {a for d in waiting for premise in sources.get(d, ()) for a in premise} - found
    return new
