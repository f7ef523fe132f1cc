"""A basis as an immutable value, without names."""

from __future__ import annotations

from typing import NamedTuple

from ...kernel import Family, Rows
from ..runtime.options import BuildOptions
from .roles import AttributeRoles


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

    roles: AttributeRoles
    family: Family
    restriction: Restriction = WHOLE
    options: BuildOptions = BuildOptions()
    build_seconds: float = 0.0  # a lower estimate of what a rebuild would take

    @property
    def targets(self) -> int:
        """The attributes that it may conclude."""
        wanted = self.restriction.targets
        return self.roles.kept if wanted is None else self.roles.kept & wanted

    def revised(self, roles: AttributeRoles, family: Family) -> BitBasis:
        """The next version, unless it is too large."""
        self.options.check(len(family))
        return BitBasis(roles, family, self.restriction, self.options, self.build_seconds)

    def close(self, known: int) -> int:
        """The closure over all attributes. For a whole basis that takes one pass."""
        roles = self.roles
        if self.restriction != WHOLE:
            return chain_to_end(known, self.family, roles.equivalence_implications)
        if not roles.order:
            return self.family.consequences(known)
        known = self.family.consequences(roles.order.down_set(known))
        return roles.equivalence_implications.consequences(known) if roles.equivalences else known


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
