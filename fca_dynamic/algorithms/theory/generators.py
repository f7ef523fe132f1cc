"""The minimal sets from which some attributes follow, for any rules."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from ...errors import LimitError
from ...kernel import Family, Search
from ...kernel.bits import full_mask, members
from ..derivation import table_of
from ..keys import minimal_premises
from ..paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..runtime import costs
from ..runtime.limits import limited_work
from ..runtime.options import BuildOptions, by_cheapest
from .rule_list import Rule, RuleList, Side, leading_to, moved, packed

_GOAL = -1  # an imaginary attribute, which follows from those that are asked for
_STEPS_PER_RESULT = 15  # that the limit allows; the keys alone would take days to reach it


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
    with _as_generators(options):
        options.check(len(found))
    return sorted((tuple(sorted(needed.union(one))) for one in found), key=lambda s: (len(s), s))


@contextmanager
def _as_generators(options: BuildOptions) -> Iterator[None]:
    """Say that it is the generators that pass the limit, and no basis."""
    try:
        yield
    except LimitError:
        raise LimitError(
            f"there are more than max_implications={options.limit:,} generators, so nothing was "
            "changed."
        ) from None


def _search(rules: list[Rule], options: BuildOptions) -> list[Side]:
    """Return the minimal premises of the imaginary attribute."""
    attributes = sorted(leading_to([_GOAL], rules))
    places = {a: place for place, a in enumerate(attributes)}
    useful = [
        (moved(premise, places), moved(conclusions, places))
        for premise, conclusions in rules
        if not places.keys().isdisjoint(conclusions)
    ]
    width = len(attributes)
    pairs = packed(width, useful, options.most_candidates)
    goal = places[_GOAL]
    everything = full_mask(width)

    def by_keys(options: BuildOptions) -> Family:
        roles = AttributeRoles(DIRECT, ORIGINAL, width, None, everything)
        return minimal_premises(roles, pairs, everything, {goal: 1 << goal}, options)

    def by_table(options: BuildOptions) -> Family:
        """Search a table: 20 times faster for the basis of one with 30 rows and 40 columns."""
        search = Search(
            table_of(width, pairs, options), 1 << goal, everything, None, None, 0, width
        )
        return search.run(1 << goal, 0, 1, options.guard())

    routes = [(costs.DERIVATION_FIRST_TURN, route) for route in (by_keys, by_table)]
    task = "finding all generators"
    with limited_work(task, _STEPS_PER_RESULT, width, options) as limited, _as_generators(options):
        found = by_cheapest(routes, limited)
    return [tuple(attributes[a] for a in members(premise)) for premise in found.premises(goal)]
