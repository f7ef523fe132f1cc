"""A canonical direct basis or D-basis as an immutable value, without names."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...kernel import Family
from ..runtime.options import BuildOptions
from ..runtime.specification import WHOLE, Restriction
from .order import Closure
from .roles import AttributeRoles


class BitBasis(NamedTuple):
    """The implications of a basis, with the roles that its kind and system give the attributes."""

    members: Family
    roles: AttributeRoles
    options: BuildOptions
    restriction: Restriction = WHOLE

    def revised(self, members: Family, **fields: Any) -> BitBasis:
        """Return the next version, or raise `LimitError` if it is too large."""
        self.options.check(len(members))
        return self._replace(members=members, **fields)

    @property
    def targets(self) -> int:
        """The attributes that it may conclude."""
        wanted = self.restriction.targets
        return self.roles.kept if wanted is None else self.roles.kept & wanted

    def close(self, known: int) -> int:
        """Return the closure over all attributes. For a whole basis that takes one pass.

        Section 4: a D-basis is direct if its binary part is applied first, so the closure of Y is
        Y↓ with the conclusions of the premises within Y↓.
        """
        roles = self.roles
        if self.restriction != WHOLE:
            return _close_by_passes(known, self.members.consequences, roles.with_equivalents)
        if not roles.order:
            return self.members.consequences(known)
        known = self.members.consequences(roles.order.down_set(known))
        return roles.equivalence_implications.consequences(known) if roles.equivalences else known


def _close_by_passes(known: int, *passes: Closure) -> int:
    """Return the closure under implications that are not direct, by passes until nothing is new."""
    while True:
        before = known
        for one_pass in passes:
            known = one_pass(known)
        if known == before:
            return known
