"""The implications behind one consequence."""

from __future__ import annotations

from collections.abc import Callable

from ..kernel import Family
from ..kernel.bits import members


def prove(known: int, goal: int, *families: Family) -> list[tuple[int, int]]:
    """Return (premise, conclusion) steps that lead from `known` to `goal`, which must follow.

    It chains forward in rounds, and keeps the steps that the goal needs. A round costs one pass,
    and a canonical direct basis needs one round.
    """
    reasons: dict[int, int] = {}
    while not known >> goal & 1:
        before = known
        for family in families:
            ready = family.select(((1 << family.width) - 1) ^ known, before)
            for d in members(ready.conclusions):
                reasons[d] = min(ready.premises(d), key=int.bit_count)
            known |= ready.conclusions
        assert known != before
    steps = []
    needed = 1 << goal
    for d, premise in reversed(reasons.items()):
        if needed >> d & 1:
            steps.append((premise, d))
            needed |= premise
    return steps[::-1]


def prove_by_cover(
    known: int, goal: int, applicable: Callable[[int], list[tuple[int, int]]]
) -> list[tuple[int, int]]:
    """Do the same with the (premise, closure) pairs that `applicable` gives for a set."""
    reasons = []
    while not known >> goal & 1:
        ready = sorted(
            applicable(known), key=lambda rule: (not rule[1] >> goal & 1, rule[0].bit_count())
        )
        assert ready
        for premise, closure in ready:
            reasons.append((premise, closure, closure & ~known))
            known |= closure
    steps = []
    needed = 1 << goal
    for premise, closure, gained in reversed(reasons):
        if needed & gained:
            steps.append((premise, closure))
            needed |= premise
    return steps[::-1]
