"""Prove, before deriving it, that a sector is far too large.

Deriving compares each premise with the earlier ones, so it would take hours to reach ten million.
A sector that large is as a rule a product of independent choices, and that can be shown at once.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod

from ..kernel import ForwardChainer
from ..kernel.bits import members, union


def premises_at_least(
    d: int,
    goal: int,
    cover: Mapping[int, int],
    chain: ForwardChainer,
    below: Sequence[int],
    limit: int,
) -> int:
    """Bound the minimal premises without d that reach `goal` from below, or give 0 if in vain.

    Take one premise, and give each of its attributes a group of disjoint bodies that imply it. If
    the goal is out of reach without any one group, then each way to choose one from every group
    contains a minimal premise of its own. Costs a closure for each rule and group at most.
    """
    reaching = (body | union(below, body) for body, head in cover.items() if not goal & ~head)
    body = max((body for body in reaching if not body >> d & 1), key=int.bit_count, default=0)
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
