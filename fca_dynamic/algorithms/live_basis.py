"""Keep a canonical direct basis or D-basis exact while its table changes.

The paper's formulas serve for all premises whose attributes keep their role. Where an edit changes
the role of an attribute (it breaks or makes an equivalence or, for the D-basis, changes what is
below it), the table is searched again for the premises with that attribute, and for no others.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..kernel import Family, Rows
from ..kernel.bits import members, renumbered, set_of
from .build import Region, build, find, query_of, restricted, run_query, search_again
from .paper.addition import build_bodies, minimal_outside
from .paper.bit_basis import BitBasis
from .paper.order import Order
from .paper.removal import add_premises
from .paper.roles import AttributeRoles
from .runtime.bounded import WHOLE, exchange
from .runtime.maintenance import Maintained

_FEW_CANDIDATES = 50_000  # about as many as can be made and discarded in the time of a search


@dataclass(frozen=True, kw_only=True, eq=False)
class LiveBasis(BitBasis, Maintained[Family]):
    """A basis that follows a table."""

    def build(self, rows: Rows) -> LiveBasis:
        """Return the basis of `rows` with the same options, from scratch."""
        roles = AttributeRoles.of(self.roles.kind, self.roles.system, rows.width, rows.close)
        return self.revised(build(self.changed(roles=roles), rows), roles=roles)

    def within(self, members: Family, row: int) -> Family:
        """Return the implications whose premise lies within `row`."""
        return members.select(self.roles.everything, row)

    def supported(self, members: Family, rows: Rows, floor: int) -> Family:
        """Return the implications whose premise `floor` rows contain."""
        return rows.supported(members, floor)

    def add_row(self, row: int, before: Rows, after: Rows) -> LiveBasis:
        """Return the basis once `row` has come, by body-building in the sectors that it breaks."""
        family, plan, regions, lost = self.members, self, [], before.close(row) ^ row
        if not lost and not self.restriction.min_support:  # the row was closed already
            return self
        if lost:
            plan = self.changed(roles=(roles := self.roles.revised(after.close, row)))
            in_premises, as_conclusions = roles.changed_since(self.roles)
            targets, usable = lost & ~as_conclusions, roles.sources & ~in_premises
            if self._too_many_candidates(row, targets):
                broken, built = family.select(targets, usable & row), Family(roles.width)
                regions = [Region(lost, row, roles.everything ^ row)]
            elif plan._lacks_long_premises():
                broken = family.select(targets, usable & row)
                built = plan._extensions_from_table(row, targets, usable, before, after)
            else:
                guard = self.options.guard(
                    candidates=bool(roles.below) or self.restriction != WHOLE
                )
                broken, built = build_bodies(family, row, targets, usable, roles, guard)
            if broken or built:
                family = family.replace(broken, restricted(built, self.restriction, after))
        if self.restriction.min_support:  # premises within the row gain support
            regions.append(Region(row, row))
        return plan._searched(family, after, *plan.roles.changed_since(self.roles), regions)

    def remove_row(self, row: int, after: Rows) -> LiveBasis:
        """Return the basis once `row` has gone, by one search within the row for all sectors."""
        family, plan, gained = self.members, self, after.close(row) ^ row
        if not gained and not self.restriction.min_support:  # the row stays closed
            return self
        if gained:
            plan = self.changed(roles=(roles := self.roles.revised(after.close, row)))
            if plan._lacks_long_premises():
                direct = plan._direct_premises_within(row, gained, after)
                redundant = family.made_redundant(direct, roles.everything ^ row, roles.below)
                short_enough = direct.sized(2, self.restriction.premise_among(roles.width))
                family = family.replace(redundant, after.witnessed(short_enough, roles.below))
            elif found := find(plan, after, Region(gained, row)):
                family = add_premises(family, found, row, roles.below)
        if self.restriction.min_support:  # premises within the row lose support
            inside = family.select(row, row)
            family = exchange(family, inside, restricted(inside, self.restriction, after))
        return plan._searched(family, after, *plan.roles.changed_since(self.roles), [])

    def edit_columns(self, positions: Sequence[int], changed: int, rows: Rows) -> LiveBasis:
        """Keep the implications among the unchanged columns, and search for the others."""
        old = self.roles
        roles = AttributeRoles.of(old.kind, old.system, rows.width, rows.close)
        in_premises, as_conclusions = roles.changed_since(_moved(old, positions, rows.width))
        if roles.below:  # a witness must have what is below its attribute
            in_premises |= set_of(a for a, lower in enumerate(roles.below) if lower & changed)
        if old.below:
            edited = set_of(a for a, to in enumerate(positions) if to < 0 or changed >> to & 1)
            above = set_of(a for a, lower in enumerate(old.below) if lower & edited)
            in_premises |= renumbered(above, positions)
        family = self.members.renumber(positions, rows.width)
        plan = self.changed(roles=roles)
        return plan._searched(family, rows, in_premises | changed, as_conclusions | changed, [])

    def _searched(
        self,
        family: Family,
        rows: Rows,
        in_premises: int,
        as_conclusions: int,
        regions: list[Region],
    ) -> LiveBasis:
        """Search for the implications with attributes whose role has changed, and in `regions`."""
        if in_premises:
            everything = self.roles.everything
            regions = [
                Region(as_conclusions, everything),
                Region(everything ^ as_conclusions, everything, in_premises),
                *regions,
            ]
        for region in regions:
            family = search_again(family, self, rows, region)
        return self.revised(family)

    def _too_many_candidates(self, row: int, targets: int) -> bool:
        """Return whether body-building, which knows no bounds, would make mostly waste."""
        if not self.restriction.min_support and self.restriction.max_premise is None:
            return False
        outside = self.roles.width - row.bit_count()
        return len(self.members.select(targets, row)) * outside > _FEW_CANDIDATES

    def _lacks_long_premises(self) -> bool:
        """Return whether the formulas need premises past `max_premise`, which are not kept.

        In an order, C + x shrinks to S + x where the rest of C is below x. So a long premise C
        can give a short one when a row comes, and refine a short one when a row goes.
        """
        return self.restriction.max_premise is not None and bool(self.roles.below)

    def _direct_premises_within(self, row: int, targets: int, rows: Rows) -> Family:
        """Find the canonical direct premises within `row` that are short enough to be such a C."""
        below, query = self.roles.below or (), query_of(self, rows, Region(targets, row))
        outside = members(minimal_outside(self.roles.sources & ~row, row, below))
        hidden = max([(below[x] & query.within).bit_count() for x in outside], default=0)
        query = query._replace(below=None, max_premise=query.max_premise + max(hidden - 1, 0))
        return run_query(
            query, rows, self.options._replace(limit=self.options.guard(candidates=True).allowance)
        )

    def _extensions_from_table(
        self, row: int, targets: int, usable: int, before: Rows, after: Rows
    ) -> Family:
        """Body-build on broken premises from a search, and let the table judge the extensions."""
        below, width = self.roles.below or (), self.roles.width
        longest, nothing = self.restriction.premise_among(width), Family(width)
        broken, guard = (
            self._direct_premises_within(row, targets, before),
            self.options.guard(candidates=True),
        )
        outside = minimal_outside(usable & ~row, row, below)
        shortening = set_of(x for x in members(outside) if below[x] & self.roles.sources)
        extended = broken.sized(0, max(longest - 1, 0)).extend(outside, nothing, guard)
        extended |= broken.sized(longest, width).extend(shortening, nothing, guard)
        candidates = extended.maximal(below).sized(2, longest).select(targets, usable)
        return after.witnessed(candidates, below)


def _moved(roles: AttributeRoles, positions: Sequence[int], width: int) -> AttributeRoles:
    """Return the roles with each attribute at its new position."""
    order = None
    if roles.order:
        down = [1 << a for a in range(width)]
        for closure, to in zip(roles.order.down, positions, strict=True):
            if to >= 0:
                down[to] = renumbered(closure, positions)
        order = Order(renumbered(roles.order.constants, positions), down)
    moved = AttributeRoles(
        roles.kind, roles.system, width, order, renumbered(roles.kept, positions)
    )
    moved.sources = renumbered(roles.sources, positions)
    return moved
