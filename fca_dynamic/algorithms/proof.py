"""The implications behind one consequence."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..kernel import Family
from ..kernel.bits import full_mask, members

Step = tuple[int, int]
"""A premise and the set of its conclusions."""


def prove(known: int, goal: int, applicable: Callable[[int], list[Step]]) -> list[Step]:
    """Return steps that lead from the set `known` to the attribute `goal`, which must follow.

    It chains forward in rounds, and keeps the steps that the goal needs. Each round takes the steps
    that `applicable` gives for what is known. A canonical direct basis needs one round.
    """
    reasons = []
    while not known >> goal & 1:
        ready = applicable(known)
        assert ready
        for premise, conclusions in ready:
            reasons.append((premise, conclusions, conclusions & ~known))
            known |= conclusions
    steps = []
    needed = 1 << goal
    for premise, conclusions, gained in reversed(reasons):
        if needed & gained:
            steps.append((premise, conclusions))
            needed |= premise
    return steps[::-1]


def shortest_steps(known: int, family: Family) -> Iterator[Step]:
    """Yield a step to each new attribute that `known` implies directly, by its shortest premise."""
    ready = family.select(full_mask(family.width) ^ known, known)
    for d in members(ready.conclusions):
        yield min(ready.premises(d), key=int.bit_count), 1 << d
