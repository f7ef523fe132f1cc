"""Prove that a direct basis would be too large, by drawing some of its premises.

In a tangled theory one premise stands in the sectors of most attributes. So some thousand premises
can show millions of members, long before a search of one sector after another would have them.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict

from ...kernel import Sets
from ...kernel.bits import members
from ..paper.roles import AttributeRoles
from ..runtime.options import BuildOptions
from .rule_list import RuleList, Side

_DRAWS_PER_LOOK = 500
_MOST_DRAWS = 400_000


def refuse_if_too_large(
    roles: AttributeRoles, rules: Sets, cover: Sets, options: BuildOptions
) -> None:
    """Draw premises for as long as their pace would pass the limit. Only sure members count."""
    if not cover:
        return
    # The cover concludes whole closures, so the rules themselves chain faster unless they are many.
    walk = _Walk(roles, cover, rules if len(rules) <= 2 * len(cover) else cover)
    size = 0
    for looks_left in reversed(range(_MOST_DRAWS // _DRAWS_PER_LOOK)):
        before = size
        for _ in range(_DRAWS_PER_LOOK):
            options.check(size := size + walk.step())
        if size + (size - before) * looks_left <= options.limit:
            return


class _Walk:
    """Moves at random among the premises of one attribute, the same way in every run.

    A step is that of Lucchesi and Osborn: an attribute of a known premise gives way to the premise
    of a rule that concludes it, and the result gives up all that it can spare.
    """

    def __init__(self, roles: AttributeRoles, cover: Sets, rules: Sets) -> None:
        self._chance = random.Random(0)
        self._chainer = RuleList.of_pairs(roles.width, rules).chainer
        self._kept = set(members(roles.kept))
        sources = set(members(roles.sources))
        below = roles.below or [0] * roles.width
        self._below = {a: members(below[a] & roles.sources) for a in sources}
        # The goal is hard to reach: the fewest rules conclude it, of all that the strongest does.
        closed = RuleList.of_pairs(roles.width, cover)
        concluding = Counter(d for _, conclusions in closed for d in conclusions)
        strongest = max((conclusions for _, conclusions in closed), key=len)
        self._goal = min(strongest, key=concluding.__getitem__)
        self._premises: list[Side] = []
        self._bodies: dict[int, list[Side]] = defaultdict(list)
        for premise, conclusions in closed:
            body = tuple(a for a in premise if a in sources)
            if self._goal in conclusions:
                self._premises.append(body)
            else:
                for d in conclusions:
                    self._bodies[d].append(body)
        self._seen: set[Side] = set()

    def step(self) -> int:
        """Return how many members the next premise has, or 0 if it is not new."""
        known = self._chance.choice(self._premises)
        if not (replaceable := [p for p in known if p in self._bodies]):
            return 0
        p = self._chance.choice(replaceable)
        premise = self._shrunk({*known, *self._chance.choice(self._bodies[p])} - {p})
        if len(premise) < 2 or premise in self._seen:
            return 0
        self._seen.add(premise)
        self._premises.append(premise)
        return self._count(premise)

    def _shrunk(self, premise: set[int]) -> Side:
        """Drop each attribute, or put those below it in its place, if the goal still follows."""
        implies = self._chainer.implies
        waiting = sorted(premise)
        for p in waiting:  # it grows as we go
            premise.remove(p)
            if not implies(premise, [self._goal]):
                lower = [a for a in self._below[p] if a not in premise]
                if lower and implies([*premise, *lower], [self._goal]):
                    premise.update(lower)
                    waiting += lower
                else:
                    premise.add(p)
        return tuple(sorted(premise))

    def _count(self, premise: Side) -> int:
        """Count what a premise implies, and no longer does if any part of it is lowered."""
        concluded = self._kept.intersection(self._chainer.close(premise)).difference(premise)
        for p in premise:
            lowered = [a for a in premise if a != p] + self._below[p]
            concluded.difference_update(self._chainer.close(lowered))
        return len(concluded)
