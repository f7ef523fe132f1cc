"""The minimal sets from which some attributes follow, for any rules."""

from __future__ import annotations

from collections.abc import Collection

from ...kernel.bits import full_mask, members
from ..keys import minimal_premises
from ..paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..runtime.options import BuildOptions
from .rule_list import Rule, RuleList, Side, leading_to, packed

_GOAL = -1  # an imaginary attribute, which follows from those that are asked for


def minimal_generators(rules: RuleList, goal: Collection[int], options: BuildOptions) -> list[Side]:
    """Return the minimal sets whose closure has the `goal`, each ascending, the shortest first.

    The search needs bit sets, so it gets as few attributes as can be. One that is wanted and that
    no rule concludes is in every generator. One that gives all the rest is in no other generator.
    """
    concluded = {d for premise, conclusions in rules for d in conclusions if d not in premise}
    needed = set(goal) - concluded
    given = set(rules.chainer.close(needed))

    def rest(side: Collection[int]) -> Side:
        return tuple(a for a in side if a not in given)

    wanted = rest(goal)
    if not wanted:
        return [tuple(sorted(needed))]
    remaining = [(rest(premise), rest(conclusions)) for premise, conclusions in rules]
    remaining.append((wanted, (_GOAL,)))
    enough = leading_to([_GOAL], (rule for rule in remaining if len(rule[0]) == 1))
    remaining = [
        (premise, conclusions if enough.isdisjoint(conclusions) else (_GOAL,))
        for premise, conclusions in remaining
        if enough.isdisjoint(premise)
    ]
    found = [*((a,) for a in enough - {_GOAL}), *_search(remaining, options)]
    options.check(len(found))
    return sorted((tuple(sorted(needed.union(one))) for one in found), key=lambda s: (len(s), s))


def _search(rules: list[Rule], options: BuildOptions) -> list[Side]:
    """Return the minimal premises of the imaginary attribute."""
    attributes = sorted(leading_to([_GOAL], rules))
    places = {a: place for place, a in enumerate(attributes)}
    useful = [
        (tuple(places[a] for a in premise), tuple(places[d] for d in conclusions if d in places))
        for premise, conclusions in rules
        if not places.keys().isdisjoint(conclusions)
    ]
    width = len(attributes)
    goal = places[_GOAL]
    roles = AttributeRoles(DIRECT, ORIGINAL, width, None, full_mask(width))
    found = minimal_premises(roles, packed(width, useful), roles.kept, {goal: 1 << goal}, options)
    return [tuple(attributes[a] for a in members(premise)) for premise in found.premises(goal)]
