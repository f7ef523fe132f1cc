"""The implications behind one consequence."""

from __future__ import annotations

from ..kernel import Family
from ..kernel.bits import members


def prove(known: int, goal: int, *families: Family) -> list[tuple[int, int]]:
    """(premise, conclusion) steps that lead from `known` to `goal`, which must follow.

    Chains forward in rounds, then keeps the steps that the goal needs. Costs a pass a round, and a
    canonical direct basis needs one round.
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
    steps, needed = [], 1 << goal
    for d, premise in reversed(reasons.items()):
        if needed >> d & 1:
            steps.append((premise, d))
            needed |= premise
    return steps[::-1]
