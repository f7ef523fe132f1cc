"""Section 3, and stages IV and V of section 5: what a new closed set A breaks, and the repair."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family
from ...kernel.bits import Monitor, members, union
from .roles import AttributeRoles
from .stages import BitStage, Stages


def build_bodies(
    family: Family,
    new_set: int,
    targets: int,
    usable: int,
    roles: AttributeRoles,
    monitor: Monitor,
    stages: Stages = None,
) -> tuple[Family, Family]:
    """Return the implications that `new_set` breaks, and their minimal extensions.

    Section 3, the modified body-building formula: C → d is broken if C ⊆ A and d ∉ A, and gives way
    to C + x → d for each x ∉ A + d + E_C. Here E_C has each x for which another premise of d lies
    within C + x. The paper stores E_C with every premise; we find it for the broken ones only.

    The formula is applied to the sectors of `targets` and to the premises made of `usable`
    attributes. It costs two indexed passes over those sectors, and then time in proportion to the
    broken premises and those that compete with their extensions.
    """
    inside = usable & new_set
    outside = usable & ~new_set
    lower = 0
    if roles.below:  # stage IV extends by minimal attributes only
        outside = minimal_outside(outside, new_set, roles.below)
        lower = union(roles.below, inside | outside) & inside
    broken = family.select(targets & ~new_set, inside)
    competitors = family.competing_premises(broken, outside, lower)
    extended = built = broken.extend(outside, competitors, monitor)
    if roles.below and extended:
        built = refine_extensions(extended, competitors, roles.below)
    if stages is not None:
        every = broken.extend(outside, Family(family.width), monitor)
        every = every.maximal(roles.below) if roles.below else every
        fourth, fifth = ("IV. ", "V. ") if roles.kind == "d" else ("", "")
        stages += [
            BitStage(f"{fourth}Broken by the new set", broken),
            BitStage(f"{fourth}Body-building: each extended by a property outside the set", every),
            BitStage(
                f"{fifth}Left out, since another implication is at least as strong", every - built
            ),
            BitStage(f"{fifth}Extensions that stay", built),
        ]
    return broken, built


def minimal_outside(outside: int, new_set: int, below: Sequence[int]) -> int:
    """Return the attributes of `outside` that have nothing below them but members of `new_set`."""
    return sum([1 << x for x in members(outside) if not below[x] & ~new_set])


def refine_extensions(extended: Family, competitors: Family, below: Sequence[int]) -> Family:
    """Section 5, stage V: turn C + x into (C - x↓) + x, and drop it if another refines it."""
    return unrefined(extended.maximal(below), competitors, below)


def unrefined(candidates: Family, settled: Family, below: Sequence[int] | None) -> Family:
    """Return the new `candidates` that no `settled` premise or other candidate refines."""
    candidates = candidates - settled
    candidates = candidates - candidates.refined(settled, below)
    return candidates - candidates.refined(candidates, below)
