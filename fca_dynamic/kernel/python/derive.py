"""Minimal premises from rules: Lucchesi and Osborn's enumeration of keys, on down-sets.

If K reaches the goal and B -> H is a rule, so does (K - H) + B. The known premises are all there
are once each such set contains one of them, so the work is polynomial in the rules and the result.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..bits import Monitor, members, union, unmonitored
from ..pairs import unpack_rules
from .chaining import ForwardChainer
from .family import Family
from .sets import Sets
from .subset_index import SubsetIndex


def derive(
    width: int,
    rules: Sets,
    goals: Mapping[int, int],
    below: Sequence[int] | None = None,
    monitor: Monitor = unmonitored,
) -> Family:
    """Return, for each conclusion d, the minimal sets without d whose closure contains `goals[d]`.

    The `rules` conclude whole closures. With `below`, a premise is the maximal attributes of a
    minimal down-set.
    """
    chain = ForwardChainer(width, rules)
    lower = below or [0] * width
    sectors = {
        d: [
            p
            for p in _keys(goal, dict(unpack_rules(rules)), chain, lower, monitor)
            if not p >> d & 1
        ]
        for d, goal in goals.items()
    }
    return Family(width, sectors)


def _keys(
    goal: int,
    rules: Mapping[int, int],
    chain: ForwardChainer,
    below: Sequence[int],
    monitor: Monitor,
) -> list[int]:
    known = SubsetIndex(len(below))
    tried: set[int] = set()

    def consider(candidate: int) -> None:
        if candidate in tried:
            return
        if len(tried) > 1_000_000:
            tried.clear()
        tried.add(candidate)
        candidate |= union(below, candidate)
        if not known.within(candidate):
            known.append(_shrink(candidate, goal, chain, below))
            monitor(1)

    consider(goal)
    useful = []
    for body, head in rules.items():
        if goal & ~head:
            useful.append((body, head))
        else:
            consider(body)
    for key in known.sets:  # grows as we go
        for body, head in useful:
            if key & head & ~body:
                consider(key & ~head | body)
    return known.sets


def _shrink(down_set: int, goal: int, chain: ForwardChainer, below: Sequence[int]) -> int:
    covered = 0
    for a in sorted(members(down_set), key=lambda a: -below[a].bit_count()):
        if covered >> a & 1:
            continue
        if goal & ~chain.close(down_set ^ 1 << a):
            covered |= below[a]
        else:
            down_set ^= 1 << a
    return down_set & ~covered
