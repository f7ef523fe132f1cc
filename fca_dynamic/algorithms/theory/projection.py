"""The rules that follow from a theory within a set A, by way of attributes outside it.

Take A = {a, b, c, d} and the rules a → x and x, b → c. They make a *detour*: they leave A at a, and
come back at c. What follows by it is a, b → c, which needs a rule of its own once a → x is broken.

Only the *border* matters: the attributes of A that a detour uses or gives, here a, b and c.
Each closure of a part of the border is a rule, and the task is to know when there are enough. Three
searches can tell, and they take turns:

1. List the closed subsets of the border. That is fast where it is small.
2. Find, for each attribute on a detour, the least closed subsets that give it. That is resolution,
   and it is fast where the detours are few.
3. Make the table of the closed subsets of φ(A), and take the basis of the border's columns. That is
   fast where those sets are few, as for rules that came from a table.

Where all are slow the rules can be exponentially many, and the work is limited.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count
from sys import maxsize

from ...kernel import Rows, minimum_cover, pseudo_intents
from ...kernel.bits import full_mask, members
from ...kernel.pairs import unpack_rules
from ..derivation import table_of
from ..duquenne_guigues import pack_rules
from ..runtime.budget import Abandoned
from ..runtime.limits import too_much_work
from ..runtime.options import BuildOptions
from .rule_list import Rule, RuleList, Side, bit_set, leading_to, moved, packed

# A step is about one test of two small bit sets.
_STEPS_PER_IMPLICATION = 6  # that the limit allows
_STEPS_PER_CLOSURE = 80
_STEPS_PER_TURN = 2_000
_KERNEL_STEPS_PER_STEP = 8
_WIDEST_TABLE = 512
_SMALL_SET = 8  # the subsets of so few attributes are all closed sooner than detours are found


def rules_within(rules: RuleList, inside: set[int], options: BuildOptions) -> list[Rule]:
    """Return rules which, with those that lie `inside` a set, give all that follows within it."""
    if len(inside) <= _SMALL_SET:
        border = _Border(rules, inside, inside)
        searches = [border.list_closed_sets()]
    else:
        reached = set(rules.chainer.close(inside))
        usable = [rule for rule in rules if reached.issuperset(rule[0])]
        detours = _detours(usable, inside)
        ends = inside & {d for _, conclusions in detours for d in conclusions}
        starts = inside & {a for premise, _ in detours for a in premise}
        border = _Border(rules, starts | ends, ends)
        searches = [border.list_closed_sets(), border.resolve(detours)]
        if len(reached) <= _WIDEST_TABLE:
            searches.append(border.tabulate(usable, reached, options))
    if not border.ends:
        return []
    _take_turns(searches, border, options)
    width = len(border.attributes)
    found = pack_rules(width, [(part, c) for part, c in border.closures.items() if part != c])
    cover = RuleList.of_pairs(width, minimum_cover(width, found, options.guard(candidates=True)))
    return list(cover.renumber(border.attributes, rules.width))


def _detours(usable: list[Rule], inside: set[int]) -> list[Rule]:
    """Return the parts of some rules that lead out of a set and back into it."""
    returning = [
        (premise, tuple(d for d in conclusions if d in inside))
        for premise, conclusions in usable
        if not inside.issuperset(premise) and not inside.isdisjoint(conclusions)
    ]
    leaving = [(p, tuple(d for d in conclusions if d not in inside)) for p, conclusions in usable]
    needed = leading_to((a for premise, _ in returning for a in premise), leaving)
    leaving = [(p, tuple(needed.intersection(conclusions))) for p, conclusions in leaving]
    return returning + [rule for rule in leaving if rule[1]]


def _take_turns(searches: list[Iterator[None]], border: _Border, options: BuildOptions) -> None:
    """Advance the search that has done the least, until one of them ends."""
    spent = [0] * len(searches)
    while border.steps <= _STEPS_PER_IMPLICATION * options.most_candidates:
        turn = spent.index(min(spent))
        before = border.steps
        for _ in searches[turn]:
            if border.steps > before + _STEPS_PER_TURN:
                break
        else:
            return
        spent[turn] += border.steps - before
    raise too_much_work("finding what follows within that set by way of other properties", options)


class _Border:
    """Some attributes, whose subsets are bit sets here, and the closures that were asked for."""

    def __init__(self, rules: RuleList, attributes: Iterable[int], ends: Iterable[int]) -> None:
        self.attributes = sorted(attributes)
        self.closures: dict[int, int] = {}
        self.steps = 0
        self._chainer = rules.chainer
        self._places = {a: place for place, a in enumerate(self.attributes)}
        self._cost_of_a_test = 1 + len(self.attributes) // 256
        self._cost_of_an_attribute = 2 + len(rules) // (4 * rules.width)  # in a closure
        self.ends = self._part(ends)

    def _part(self, attributes: Iterable[int]) -> int:
        return bit_set([self._places[a] for a in self._places.keys() & attributes])

    def _close(self, part: int) -> int:
        self.steps += 4 * self._cost_of_a_test
        if part not in self.closures:
            closure = self._chainer.close([self.attributes[place] for place in members(part)])
            self.closures[part] = self._part(closure)
            self.steps += _STEPS_PER_CLOSURE * self._cost_of_a_test
            self.steps += self._cost_of_an_attribute * len(closure)
        return self.closures[part]

    def list_closed_sets(self) -> Iterator[None]:
        """Run Close-by-One. No detour adds anything to a set that has all their ends."""
        waiting = [(self._close(0), 0)]
        while waiting:
            closed, first = waiting.pop()
            for place in range(first, len(self.attributes)) if self.ends & ~closed else ():
                grown = self._close(closed | 1 << place)
                if grown != closed and not (grown ^ closed) % (1 << place):
                    waiting.append((grown, place + 1))
                yield

    def tabulate(
        self, usable: list[Rule], reached: set[int], options: BuildOptions
    ) -> Iterator[None]:
        """Take the pseudo-closed sets from a table. Each attempt may take twice as long.

        It makes an edit 7 times faster for the basis of a table with 30 rows and 40 columns.
        """
        allowance = _STEPS_PER_CLOSURE * len(usable) + _STEPS_PER_TURN
        self.steps += allowance
        yield
        width = len(reached)
        size = len(self.attributes)
        border = full_mask(size)  # its attributes come first
        places = self._places | dict(zip(sorted(reached - self._places.keys()), count(size)))
        inner = [(moved(p, places), moved(rest, places)) for p, rest in usable]
        pairs = packed(width, inner, options.most_candidates)
        while True:
            attempt = options.within(_KERNEL_STEPS_PER_STEP * allowance)
            with suppress(Abandoned):
                table = table_of(width, pairs, attempt).tolist()
                rows = Rows(size, sorted({row & border for row in table}))
                guard = attempt.guard(candidates=True)
                cover = pseudo_intents(rows, border, 0, size, maxsize, guard)
                assert cover is not None
                self.closures = dict(unpack_rules(cover))
                return
            self.steps += allowance
            allowance *= 2
            yield

    def resolve(self, detours: list[Rule]) -> Iterator[None]:
        """Find the *reasons* for each outer attribute: the least closed subsets that give it.

        The smallest come first, so none is ever taken back. Each new one is joined with those that
        are known for the other attributes of a premise.
        """
        reasons: dict[int, list[int]] = defaultdict(list)
        using: dict[int | None, list[Rule]] = defaultdict(list)
        for rule in detours:
            for e in [a for a in rule[0] if a not in self._places] or (None,):
                using[e].append(rule)
        waiting: list[tuple[int, int, Side]] = []

        def apply(rule: Rule, reason: int, given: int | None) -> Iterator[None]:
            premise, conclusions = rule
            unions = {self._close(reason | self._part(premise))}
            for e in premise:
                if e != given and e not in self._places:
                    earlier, unions = unions, set()
                    for union in earlier:
                        for other in reasons[e] if self.ends & ~union else ():
                            unions.add(self._close(union | other))
                            yield
            for union in unions:
                if self.ends & ~union and conclusions[0] not in self._places:
                    heappush(waiting, (union.bit_count(), union, conclusions))
            self.steps += _STEPS_PER_CLOSURE // 2
            yield

        for rule in using[None]:
            yield from apply(rule, 0, None)
        while waiting:
            _, reason, concluded = heappop(waiting)
            for e in concluded:
                self.steps += (10 + len(reasons[e])) * self._cost_of_a_test
                yield
                if all(other & ~reason for other in reasons[e]):
                    reasons[e].append(reason)
                    for rule in using[e]:
                        yield from apply(rule, reason, e)
