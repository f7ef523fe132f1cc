"""Section 3, and stages IV and V of section 5: what a new closed set A breaks, and the repair."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family
from ...kernel.bits import Watch, members, union
from .roles import Frame


def build_bodies(
    family: Family, new_set: int, targets: int, usable: int, frame: Frame, watch: Watch
) -> tuple[Family, Family]:
    """The implications that `new_set` breaks, and their minimal one-attribute extensions.

    This is the modified body-building formula, for the sectors of `targets` and the premises made
    of `usable` attributes. The paper stores with each premise C the attributes E_C that would give
    a weaker implication; here they are found on demand. Costs two indexed passes over the sectors,
    then time in proportion to the broken premises and their rivals.
    """
    inside, outside, lower = usable & new_set, usable & ~new_set, 0
    if frame.below:  # stage IV extends by minimal attributes only
        outside = sum([1 << x for x in members(outside) if not frame.below[x] & ~new_set])
        lower = union(frame.below, inside | outside) & inside
    broken = family.select(targets & ~new_set, inside)
    rivals = family.rivals(broken, outside, lower)  # only these can undercut an extension
    extended = broken.extend(outside, rivals, watch)
    if frame.below and extended:
        extended = refine_extensions(extended, rivals, frame.below)
    return broken, extended


def refine_extensions(extended: Family, rivals: Family, below: Sequence[int]) -> Family:
    """Stage V: a new attribute replaces those below it, and what can be refined goes."""
    return unrefined(extended.maximal(below), rivals, below)


def unrefined(drafts: Family, settled: Family, below: Sequence[int] | None) -> Family:
    """The `drafts` that are new, and that neither a `settled` premise nor another draft refines."""
    drafts = drafts - settled
    drafts = drafts - drafts.refined(settled, below)
    return drafts - drafts.refined(drafts, below)
