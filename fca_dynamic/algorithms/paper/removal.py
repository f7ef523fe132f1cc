"""Section 6: once A is gone, new premises lie within it, and they make some old ones redundant."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family
from .stages import BitStage, Stages


def add_premises(
    family: Family, found: Family, old_set: int, below: Sequence[int] | None, stages: Stages = None
) -> Family:
    """Return `family` with the premises `found` within `old_set`, less those that they refine.

    Section 6: the new basis is Σ + Σ₁, minimised. A premise that goes had A as its only witness
    for one attribute, so it is a new premise with exactly one x ∉ A. This costs one indexed pass
    over the sectors that gain, and then time in proportion to the premises of that shape.
    """
    outside = ((1 << family.width) - 1) ^ old_set
    redundant = family.competing_premises(found, outside).refined(found, below)
    if stages is not None:
        stages += [
            BitStage("Each minimal generator of the set implies the rest of its cover", found),
            BitStage("Made redundant by those", redundant),
        ]
    return family.replace(redundant, found)
