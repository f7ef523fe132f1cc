"""One more rule in the canonical direct basis of the original system, without deriving it again.

On a basis of 24,000 members that is 7 times faster.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...kernel import Family
from ...kernel.bits import Monitor, full_mask, members
from ..paper.addition import unrefined
from ..paper.bit_basis import BitBasis
from ..paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..runtime.options import LimitGuard
from .rule_list import Rule, Side

_FEW_CANDIDATES = 200_000


def add_rules(basis: BitBasis, width: int, rules: Iterable[Rule]) -> BitBasis:
    """Return the basis once some rules hold, which may be on more attributes.

    Most candidates are not minimal. Where they far outnumber the members, as in a basis that came
    from a table, it raises `TooLarge`, since deriving the basis again is then faster.
    """
    guard = LimitGuard(basis.options, max(_FEW_CANDIDATES, len(basis.members)), attempt=True)
    family = basis.members if width == basis.roles.width else basis.members.resized(width)
    for premise, conclusions in rules:
        for q in set(conclusions).difference(premise):
            family = _with_rule(family, premise, q, guard)
    roles = AttributeRoles(DIRECT, ORIGINAL, width, None, full_mask(width))
    return basis.revised(family, roles=roles)


def _with_rule(family: Family, premise: Side, q: int, monitor: Monitor) -> Family:
    """Add P → q. Each new premise of q also takes the place of q in all premises that have it."""
    width = family.width
    own = 1 << q
    reasons = [0]  # the minimal sets that give the part of P so far, and do not give q yet
    for p in premise:
        ways = [way for way in [1 << p, *family.premises(p)] if not way & own]
        monitor(len(reasons) * len(ways))
        unions = Family(width, {q: {reason | way for reason in reasons for way in ways}})
        reasons = unrefined(unions, family, None).premises(q)
    if not reasons:
        return family
    using = family.select(full_mask(width), full_mask(width), own)
    monitor(len(using) * len(reasons))
    sectors = {q: set(reasons)}
    for e in members(using.conclusions):
        usable = [reason for reason in reasons if not reason >> e & 1]
        sectors[e] = {other ^ own | reason for other in using.premises(e) for reason in usable}
    gained = unrefined(Family(width, sectors), family, None)
    return family.replace(family.refined(gained), gained)
