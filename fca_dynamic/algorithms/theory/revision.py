"""The paper's two updates for any rules, with no direct basis in between."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...kernel import SparseChainer
from ..runtime.options import BuildOptions
from .projection import rules_within
from .rule_list import Rule, RuleList, Side, search_back


class Repair(NamedTuple):
    """The rules that a new closed set A breaks, and those that take their place."""

    broken: list[Rule]
    built: list[Rule]
    """They keep the closure of each set that is not within A."""
    within: list[Rule]
    """They keep, of the closure of each subset of A, the part that is in A."""


def repair(
    rules: RuleList, new_set: set[int], options: BuildOptions, check: Callable[[int], None]
) -> Repair:
    """Return what makes `new_set` closed. `check` hears the size of the result before it is made.

    Body-building alone is right only for a direct basis. Elsewhere a broken rule may have been a
    step between two attributes of the set, as in the paper's Example 3.2.
    """
    inner = [rule for rule in rules if new_set.issuperset(rule[0])]
    broken = [rule for rule in inner if not new_set.issuperset(rule[1])]
    bodies = _Bodies(rules, new_set, broken)
    size = len(rules) - len(broken)
    for count in bodies.counts():
        check(size := size + count)
    trimmed = [
        (premise, tuple(d for d in conclusions if d in new_set))
        for premise, conclusions in broken
        if new_set.intersection(conclusions).difference(premise)
    ]
    known = SparseChainer(rules.width, [r for r in inner if new_set.issuperset(r[1])] + trimmed)
    restored = [
        (premise, tuple(sorted(set(conclusions).difference(known.close(premise)))))
        for premise, conclusions in rules_within(rules, new_set, options)
        if not known.implies(premise, conclusions)
    ]
    return Repair(broken, list(bodies), trimmed + restored)


class _Bodies:
    """Section 3: a broken P → Q gives way to P + x → Q for the attributes x outside A.

    It needs only the x that imply no other such attribute. It also leaves out what an unbroken rule
    concludes from P + x already, which is the paper's E_C. With A = {a, b}, the broken a, b → c
    needs no a, b, x → c if there is a rule a, x → c.
    """

    def __init__(self, rules: RuleList, new_set: set[int], broken: list[Rule]) -> None:
        self._lost: dict[Side, dict[int, None]] = defaultdict(dict)
        for premise, conclusions in broken:
            lost = dict.fromkeys(d for d in conclusions if d not in new_set)
            self._lost[tuple(sorted(premise))] |= lost
        self._lowest, self._shortcuts = _lowest_outside(rules, new_set)
        # The rules with just one such x in the premise, each filed under one other attribute of it:
        # a, x → c is (x, (a,), (c,)) under a, and x → c is (x, (), (c,)) under `None`.
        self._near: dict[int | None, list[tuple[int, Side, Side]]] = defaultdict(list)
        for premise, conclusions in rules:
            if len(premise) == 1 or not new_set.isdisjoint(premise):
                outer = [a for a in premise if a not in new_set]
                if len(outer) == 1 and outer[0] in self._lowest:
                    rest = tuple(a for a in premise if a in new_set)
                    self._near[min(rest, default=None)].append((outer[0], rest, conclusions))

    def _exceptions(self, premise: Side) -> dict[int, Side]:
        """Return the conclusions of P + x, for each x that needs fewer than all of them."""
        lost = self._lost[premise]
        has = set(premise).issuperset
        given = defaultdict(set, {x: {x} for x in lost if x in self._lowest})
        for a in None, *premise:
            for x, rest, conclusions in self._near.get(a, ()):
                if has(rest) and not lost.keys().isdisjoint(conclusions):
                    given[x].update(conclusions)
        return {x: tuple(d for d in lost if d not in known) for x, known in given.items()}

    def counts(self) -> Iterator[int]:
        """Yield the number of the extensions of each broken premise, and of the shortcuts."""
        yield len(self._shortcuts)
        for premise in self._lost:
            yield len(self._lowest) - list(self._exceptions(premise).values()).count(())

    def __iter__(self) -> Iterator[Rule]:
        yield from self._shortcuts
        for premise, lost in self._lost.items():
            usual = tuple(lost)
            exceptions = self._exceptions(premise)
            for x in self._lowest:
                if conclusions := exceptions.get(x, usual):
                    yield tuple(sorted((*premise, x))), conclusions


def _lowest_outside(rules: RuleList, new_set: set[int]) -> tuple[dict[int, None], list[Rule]]:
    """Return few attributes outside a set, ascending, of which each other one implies some.

    In x → a → y with only a in the set, y is enough. But a → y is broken, so the second result has
    the *shortcut* x → y.
    """
    above: dict[int, list[Side]] = defaultdict(list)
    for premise, conclusions in rules:
        if len(premise) == 1:
            for d in conclusions:
                above[d].append(premise)

    def not_above_earlier(attributes: Iterable[int], found: set[int]) -> list[int]:
        """Of x, y, z with x → y and z → y, keep x and y. In the opposite order, keep z and y."""
        return [x for x in attributes if search_back([x], above, found)]

    # What one pass keeps can imply only later ones, so a second from the end leaves the lowest.
    kept = not_above_earlier((x for x in range(rules.width) if x not in new_set), set())
    lowest = not_above_earlier(kept[::-1], set())[::-1]
    connected = set(new_set)  # a search stops at these, so it finds only ways around the set
    search_back(lowest, above, connected)
    seen: set[int] = set()
    shortcuts: list[Rule] = [
        ((x,), (y,))
        for y in lowest
        for x in not_above_earlier(search_back([y], above, seen), connected)
    ]
    return dict.fromkeys(lowest), shortcuts


def gains_of_covers(rules: RuleList, closed_set: set[int]) -> list[list[int]]:
    """Return what `paper.closed_sets.covers` does, but of each cover only what it adds."""

    def beyond(side: Side) -> Side:
        return tuple(a for a in side if a not in closed_set)

    chainer = SparseChainer(rules.width, [(beyond(p), beyond(rest)) for p, rest in rules])
    outside = beyond(tuple(range(rules.width)))
    meet = set(outside)
    chosen: list[list[int]] = []
    for x in outside:
        if not chosen or not chainer.implies([x], meet):
            gain = chainer.close([x])
            meet.intersection_update(gain)
            chosen.append(gain)
        if not meet:
            return chosen
    return [sorted(meet)] if meet else []
