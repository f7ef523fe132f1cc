"""Section 3, and stages IV and V of section 5: what a new closed set A breaks, and the repair."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family
from ...kernel.bits import Monitor, members, union
from .roles import AttributeRoles


def build_bodies(
    family: Family, new_set: int, targets: int, usable: int, roles: AttributeRoles, monitor: Monitor
) -> tuple[Family, Family]:
    """The implications that `new_set` breaks, and their minimal one-attribute extensions.

    This is the modified body-building formula, for the sectors of `targets` and the premises made
    of `usable` attributes. The paper stores with each premise C the attributes E_C that would give
    a weaker implication; here they are found on demand. Costs two indexed passes over the sectors,
    then time in proportion to the broken premises and their competitors.
    """
    inside, outside, lower = usable & new_set, usable & ~new_set, 0
    if roles.below:  # stage IV extends by minimal attributes only
        outside = sum([1 << x for x in members(outside) if not roles.below[x] & ~new_set])
        lower = union(roles.below, inside | outside) & inside
    broken = family.select(targets & ~new_set, inside)
    competitors = family.competing_premises(
        broken, outside, lower
    )  # only these can made_redundant an extension
    extended = broken.extend(outside, competitors, monitor)
    if roles.below and extended:
        extended = refine_extensions(extended, competitors, roles.below)
    return broken, extended


def refine_extensions(extended: Family, competitors: Family, below: Sequence[int]) -> Family:
    """Stage V: a new attribute replaces those below it, and what can be refined goes."""
    return unrefined(extended.maximal(below), competitors, below)


def unrefined(candidates: Family, settled: Family, below: Sequence[int] | None) -> Family:
    """The `candidates` that are new, and that neither a `settled` premise nor another draft refines."""
    candidates = candidates - settled
    candidates = candidates - candidates.refined(settled, below)
    return candidates - candidates.refined(candidates, below)
