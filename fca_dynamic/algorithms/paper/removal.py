"""Section 6: once A is gone, new premises lie within it, and they made_redundant some old ones."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Family


def add_premises(
    family: Family, found: Family, old_set: int, below: Sequence[int] | None
) -> Family:
    """`family` with the premises `found` within `old_set`, less those that they made_redundant.

    A premise that goes had `old_set` as its only witness for one attribute, so exactly one of its
    attributes lies outside. Costs one indexed pass over the sectors that gain, then time in
    proportion to those competitors and the new premises.
    """
    outside = ((1 << family.width) - 1) ^ old_set
    return family.replace(family.made_redundant(found, outside, below), found)
