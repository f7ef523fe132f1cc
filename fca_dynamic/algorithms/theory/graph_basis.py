"""A direct basis of rules that are mostly a graph, such as parts and their requirements.

The members with one attribute in the premise are the closures of the single attributes. Longer
premises need a search, but only among the attributes that the longer rules involve.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...caching import cached
from ...kernel import Family, MemberList, SingleClosures
from ...kernel.bits import full_mask, members, set_of
from ..derivation import from_rules
from ..paper.order import Order
from ..paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..runtime.options import BuildOptions
from .rule_list import Rule, RuleList, bit_set, leading_to, moved, packed, require_room

MOST_INVOLVED = 0.5
"""Where the longer rules involve a larger share of the attributes, it is simpler to search all."""
_SECTORS_PER_ATTRIBUTE = 8  # but not if they conclude less than an eighth of that share


class GraphBasis(NamedTuple):
    """A direct basis, with the rules that it came from and what one more rule needs."""

    members: Family
    roles: AttributeRoles
    rules: RuleList
    leaders: dict[int, int]
    """For each attribute that has the closure of an earlier one, the first of those."""
    long: Family
    """The members with two or more attributes in the premise."""


def graph_basis(
    kind: str,
    system: str,
    rules: RuleList,
    options: BuildOptions,
    earlier: GraphBasis | None = None,
    new: Sequence[Rule] = (),
) -> GraphBasis | None:
    """Return the basis, or `None` if the longer rules involve too many attributes.

    Given the basis that was `earlier` than some `new` rules, only the attributes that imply one of
    their premises are closed again.
    """
    width = rules.width
    chainer = rules.chainer
    longer = [rule for rule in rules if len(rule[0]) > 1]
    concluded = chainer.close([d for _, rest in longer for d in rest]) if longer else []
    involved = _in_premises(kind, rules, longer).union(concluded)
    if min(len(involved), _SECTORS_PER_ATTRIBUTE * len(concluded)) > MOST_INVOLVED * width:
        return None
    constants = chainer.close([])
    variable = full_mask(width) ^ bit_set(constants)
    if earlier and (system != ORIGINAL or earlier.rules.chainer.close([]) != constants):
        earlier = None
    sources = _affected(earlier, new, set(constants), width) if earlier else range(width)
    if system == ORIGINAL:  # first, since only this step can tell that the limit is passed
        short = chainer.short_implications(sources, variable, options.guard())
    leaders = dict(earlier.leaders if earlier else {})
    leaders |= leaders_among(rules, sources, options)
    involved |= {leaders[a] for a in involved if a in leaders}
    long, dropped = _search(kind, system, rules, longer, sorted(involved), concluded, options)
    kept = full_mask(width)
    if system != ORIGINAL:
        kept = variable & ~bit_set(leaders) & ~dropped
        short = chainer.short_implications(sources, kept, options.guard())
    if earlier:
        old, old_long = earlier.members, earlier.long
        if width > old.width:
            old, old_long = old.resized(width), old_long.resized(width)
        family = old.replace(old_long - long, (short - old) | (long - old_long))
    else:
        family = short | long | Family(width, {c: [0] for c in members(kept & ~variable)})
    options.check(len(family))
    return GraphBasis(family, roles_of(kind, system, rules, leaders, kept), rules, leaders, long)


def leaders_among(rules: RuleList, sources: Sequence[int], options: BuildOptions) -> dict[int, int]:
    """Map those of some attributes that have the closure of an earlier one to the first such."""
    leaders = rules.chainer.leaders(sources, options.guard())
    return {a: leader for a, leader in zip(sources, leaders, strict=True) if leader != a}


def roles_of(
    kind: str, system: str, rules: RuleList, leaders: dict[int, int], kept: int
) -> AttributeRoles:
    """Return the roles of a basis of some rules."""
    order = None if (kind, system) == (DIRECT, ORIGINAL) else _OrderOnDemand(rules, leaders)
    return AttributeRoles(kind, system, rules.width, order, kept)


def _in_premises(kind: str, rules: RuleList, longer: list[Rule]) -> set[int]:
    """Return the attributes that the longer premises of a basis can have, up to equivalence.

    Each implies one in the premise of a longer rule and, in a D-basis, is equivalent to one.
    """
    used = {a for premise, _ in longer for a in premise}
    return leading_to(used, rules) if used and kind == DIRECT else used


def _affected(
    earlier: GraphBasis, new: Sequence[Rule], constants: set[int], width: int
) -> list[int]:
    """Return the new attributes, and those that implied a chosen attribute of a new premise."""
    chosen = {max(rest) for premise, _ in new if (rest := set(premise) - constants)}
    known = earlier.members.width
    sectors = earlier.members.redirect({a: a for a in chosen if a < known})
    listed = MemberList(sectors.sized(1, 1))
    implying, _ = listed.sets(array("I", range(len(listed))))
    return sorted(chosen.union(implying, range(known, width)))


def _search(
    kind: str,
    system: str,
    rules: RuleList,
    longer: list[Rule],
    involved: list[int],
    concluded: list[int],
    options: BuildOptions,
) -> tuple[Family, int]:
    """Return the longer members, and those of the `involved` attributes that the system drops.

    A longer member concludes one of the `concluded`, which follow from what a longer rule does.
    """
    if not involved:
        return Family(rules.width), 0
    places = {a: place for place, a in enumerate(involved)}
    require_room(len(involved), len(involved), options.most_candidates)
    short = [(p, rules.chainer.close(p)) for p in [(), *((a,) for a in involved)]]
    part = [(moved(p, places), moved(q, places)) for p, q in [*short, *longer]]
    pairs = packed(len(places), part, options.most_candidates)
    basis = from_rules(kind, system, len(places), pairs, options, bit_set(moved(concluded, places)))
    dropped = set_of(involved[a] for a in members(basis.roles.everything ^ basis.roles.kept))
    return basis.members.sized(2, len(places)).renumber(involved, rules.width), dropped


class _OrderOnDemand(Order):
    """The order of some rules. Most bases never ask for its closures, which take long to store."""

    def __init__(self, rules: RuleList, leaders: dict[int, int]) -> None:
        self._rules = rules
        self.constants = bit_set(rules.chainer.close([]))
        self.representatives = full_mask(rules.width) & ~bit_set(leaders) & ~self.constants

    @cached
    def closures(self) -> SingleClosures:
        """The closures of the single attributes."""
        return SingleClosures(self.constants, _ClosureOfEach(self._rules))


class _ClosureOfEach(Sequence[int]):
    """The closure of each attribute as a bit set, of which only one is in memory at a time."""

    def __init__(self, rules: RuleList) -> None:
        self._rules = rules

    def __len__(self) -> int:
        return self._rules.width

    def __getitem__(self, a: Any) -> Any:
        return bit_set(self._rules.chainer.close([range(len(self))[a]]))
