"""A basis as an immutable value, without names."""

from __future__ import annotations

from typing import NamedTuple

from ...kernel import Family, Rows
from ..runtime.options import Effort
from .roles import Frame


class Restriction(NamedTuple):
    """The part of a basis that is wanted."""

    targets: int | None = None
    min_support: int = 0
    max_premise: int | None = None

    def apply(self, family: Family, rows: Rows) -> Family:
        """The implications of `family` that meet the bounds on size and support."""
        if self.max_premise is not None:
            family = family.sized(0, min(self.max_premise, family.width))
        if self.min_support:
            family = rows.supported(family, min(self.min_support, len(rows) + 1))
        return family


WHOLE = Restriction()


class BitBasis(NamedTuple):
    """One version of a basis. Versions share most of their memory."""

    frame: Frame
    family: Family
    restriction: Restriction = WHOLE
    effort: Effort = Effort()
    build_seconds: float = 0.0  # a lower estimate of what a rebuild would take

    @property
    def targets(self) -> int:
        """The attributes that it may conclude."""
        wanted = self.restriction.targets
        return self.frame.kept if wanted is None else self.frame.kept & wanted

    def revised(self, frame: Frame, family: Family) -> BitBasis:
        """The next version, unless it is too large."""
        self.effort.check(len(family))
        return BitBasis(frame, family, self.restriction, self.effort, self.build_seconds)

    def close(self, known: int) -> int:
        """The closure over all attributes. For a whole basis that takes one pass."""
        frame = self.frame
        if self.restriction != WHOLE:
            return chain_to_end(known, self.family, frame.links)
        if not frame.order:
            return self.family.consequences(known)
        known = self.family.consequences(frame.order.down_set(known))
        return frame.links.consequences(known) if frame.equivalences else known


def chain_to_end(known: int, *families: Family) -> int:
    """The closure under implications that are not direct: passes until nothing is new."""
    while True:
        before = known
        for family in families:
            known = family.consequences(known)
        if known == before:
            return known


def exchange(family: Family, old: Family, new: Family) -> Family:
    """`family` with `new` in place of its part `old`. They may overlap."""
    return family.replace(old - new, new - old)
