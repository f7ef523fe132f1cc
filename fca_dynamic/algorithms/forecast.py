"""Prove, before computing it, that a basis is far too large."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod

from ..kernel import ForwardChainer, Rows
from ..kernel.bits import members, set_of, union
from .paper.roles import KINDS, AttributeRoles, D
from .runtime import costs
from .runtime.options import BuildOptions
from .runtime.specification import Specification

_LONGEST_BODY = 1024  # to shrink a longer one takes as long as the search would


def require_few_disjoint_pairs(
    rows: Rows, specification: Specification, options: BuildOptions
) -> None:
    """Refuse a basis of a wide table if the pairs of attributes without a row pass its limit.

    Such a pair implies everything. If nothing is below either of its attributes, it gives a member
    of the Duquenne-Guigues basis, and in a direct basis it is a premise of every other attribute.
    The search would find that out only after storing each row as a whole bit set.
    """
    restriction = specification.restriction(len(rows))
    longest = 2 if specification.kind in KINDS else rows.width  # the constants may join a pair
    has_pairs = not restriction.min_support and restriction.premise_among(rows.width) >= longest
    if not has_pairs or rows.width <= costs.NARROW:
        return
    roles = AttributeRoles.of_rows(D, specification.system, rows)
    assert roles.order
    closures = roles.order.closures
    targets = restriction.targets_among(rows.width) & roles.sources
    candidates = members(roles.sources & rows.attributes(1))
    later = set_of(a for a in candidates if closures.below(a) == closures.constants)
    size = 0
    for a in members(later):
        later ^= 1 << a
        partners = later & ~rows.companions(1 << a, 1)
        if specification.kind in KINDS:
            others = (targets & ~(1 << a)).bit_count()
            size += partners.bit_count() * others - (partners & targets).bit_count()
        else:
            size += partners.bit_count()
        options.check(size)


def premises_at_least(
    d: int,
    goal: int,
    cover: Mapping[int, int],
    chain: ForwardChainer,
    below: Sequence[int],
    limit: int,
) -> int:
    """Bound the minimal premises without d that reach `goal` from below, or give 0 if in vain.

    Deriving compares each premise with all earlier ones, and takes hours to reach ten million.
    A sector that large is as a rule a product of independent choices, which can be shown at once.
    With 30 choices of two, that refuses the basis 4 times sooner than the limit on work does.

    Take one premise, and give each of its attributes a group of disjoint bodies that imply it. If
    the goal is out of reach without any one group, then each way to choose one from every group
    contains a minimal premise of its own. Costs a closure for each rule and group at most.
    """
    reaching = (body | union(below, body) for body, head in cover.items() if not goal & ~head)
    body = max((body for body in reaching if not body >> d & 1), key=int.bit_count, default=0)
    if body.bit_count() > _LONGEST_BODY:
        return 0
    for a in sorted(members(body), key=lambda a: -below[a].bit_count()):
        if not goal & ~chain.close(body ^ 1 << a):
            body ^= 1 << a
    size = body.bit_count()
    if not size or (len(below) // size + 1) ** size <= limit:
        return 0
    shared = (chain.close(0) | union(below, body)) & ~body
    groups = {a: 1 << a for a in members(body)}
    choices = dict.fromkeys(groups, 1)
    used = body | shared
    for other, head in cover.items():
        fresh = (other | union(below, other)) & ~shared
        implied = members(head & body)
        if fresh and implied and not fresh & (used | 1 << d):
            wider = groups | {implied[0]: groups[implied[0]] | fresh}
            if all(goal & ~chain.close((used | fresh) ^ group) for group in wider.values()):
                groups = wider
                used = used | fresh
                choices[implied[0]] += 1
    return prod(choices.values())
