"""Section 5: adding a closed set A to a D-basis, from the implications alone.

Stages I to III restate the old closure system in the new, weaker order. Stages IV and V are then
the same body-building as for the canonical direct basis, and live in `addition`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family
from ...kernel.bits import Monitor, members
from ..runtime.members import exchange
from ..runtime.options import BuildOptions
from .addition import build_bodies, unrefined
from .roles import AttributeRoles
from .stages import BitStage, Stages


def add_to_d_basis(
    family: Family,
    new_set: int,
    old: AttributeRoles,
    new: AttributeRoles,
    options: BuildOptions,
    stages: Stages = None,
) -> Family:
    """Section 5: return the D-basis after `new_set` is added, in the paper's five stages.

    `family` has a sector for all that the old or the new roles keep. This costs a few passes over
    the basis for each target, and then time in proportion to the lifts and the broken premises.
    """
    replacements = [] if new is old else find_replacements(old, new)  # I
    targets = [] if new is old else targets_of(replacements, old)
    unlifted = family
    lifts = Family(new.width)
    for x in targets:
        monitor = options.guard(candidates=True)
        monitor(max(len(family) - len(unlifted), 0))  # the lifts so far count too
        choices = [replacements[x] if a == x else 1 << a for a in range(new.width)]
        settled, lifted = a_lift(family, 1 << x, choices, new, monitor)  # II
        family = refine_lifts(settled, lifted, new)  # III
        if stages is not None:
            lifts |= lifted - unlifted
    if targets:
        lifted = family - unlifted  # a later lift can refine an earlier one
        family = family.replace(lifted.refined(lifted, new.below), Family(new.width))
    if stages is not None:
        lifted_to = {
            ("{} is lifted to", x): above
            for x, above in _all_targets(unlifted, new_set, new).items()
        }
        stages += [
            BitStage(
                "I. Targets, concluded by broken binary implications",
                sets=dict(lifted_to.items()),
            ),
            BitStage("II. A-lift: premises with a target replaced", lifts),
            BitStage("III. Lifts that another implication refines", lifts - family),
        ]
    monitor = options.guard(candidates=True)
    broken, built = build_bodies(family, new_set, new.kept, new.sources, new, monitor, stages)
    family = family.replace(broken, built)
    return family if new is old else with_short_implications(family, new)


def find_replacements(old: AttributeRoles, new: AttributeRoles) -> list[int]:
    """Section 5, stage I: return for each x the minimal a, in the new order, with a → x before.

    For a target that is x itself and the paper's A_x. Where A breaks an equivalence it is the lower
    of the two, which is the paper's preparation. For any other attribute it is x alone.
    """
    assert old.order and new.order
    above = [0] * old.width
    for a in members(new.sources):
        for x in members(old.order.down[a] & old.sources):
            above[x] |= 1 << a
    return [new.order.minimal(attributes) for attributes in above]


def targets_of(replacements: Sequence[int], old: AttributeRoles) -> list[int]:
    """Section 5, stage I: return T(A), the x for which some a → x has a ∈ A and x ∉ A.

    The paper lifts them all at once, which multiplies their replacements. We lift and refine one at
    a time, from the top down, so that a premise is never refined by one that its lifts lose.
    """
    assert old.order
    height = [lower.bit_count() for lower in old.order.below]
    targets = (x for x in members(old.sources) if replacements[x] != 1 << x)
    return sorted(targets, key=height.__getitem__, reverse=True)


def _all_targets(family: Family, new_set: int, new: AttributeRoles) -> dict[int, int]:
    """Map each x of T(A) to A_x, for a trace.

    `targets_of` leaves out an x that was equivalent to an earlier attribute. It stands in no long
    premise, so there is nothing to lift.
    """
    assert new.order
    broken = family.select(new.kept & ~new_set, new.sources & new_set).sized(1, 1)
    return {x: new.order.minimal(sum(broken.premises(x))) for x in members(broken.conclusions)}


def a_lift(
    family: Family, targets: int, replacements: Sequence[int], new: AttributeRoles, monitor: Monitor
) -> tuple[Family, Family]:
    """Section 5, stage II: lift each C + x → d with a target x to (C - a↓) + a → d, for a ∈ A_x.

    It returns `family` without the long premises that have a target, and all their lifts.
    """
    touched = family.select(new.everything, new.everything, targets).sized(2, new.width)
    lifted = touched.substitute(replacements, monitor)
    if new.below:
        lifted = lifted.maximal(new.below)
    return family.replace(touched, Family(new.width)), lifted.sized(2, new.width)


def refine_lifts(settled: Family, lifted: Family, new: AttributeRoles) -> Family:
    """Section 5, stage III: return `settled` with each lift Y → d that no other X ⊆ Y↓ refines.

    No lift refines a premise of the old basis: its source would have refined that premise before.
    """
    return settled.replace(Family(new.width), unrefined(lifted, settled, new.below))


def with_short_implications(family: Family, roles: AttributeRoles) -> Family:
    """Return `family` with the binary part that `roles` call for, which is transitive."""
    return exchange(family, family.sized(0, 1), roles.short_implications(roles.kept))
