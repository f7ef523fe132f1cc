"""How one row changes a canonical direct basis or D-basis of a table.

The paper's formulas serve for all premises whose attributes keep their role. Where an edit changes
the role of an attribute (it breaks or makes an equivalence or, for the D-basis, changes what is
below it), the table is searched again for the premises with that attribute, and for no others.
"""

from __future__ import annotations

from ..kernel import Family, Rows, extensions
from ..kernel.bits import members
from .build import Region, find, query_of, regions_of_roles, restricted, run_query, search_again
from .paper.addition import build_bodies, minimal_outside
from .paper.bit_basis import BitBasis
from .paper.removal import add_premises
from .runtime import costs
from .runtime.members import exchange
from .runtime.specification import WHOLE


def add_row(basis: BitBasis, row: int, before: Rows, after: Rows) -> BitBasis:
    """Return the basis once `row` has come, by body-building in the sectors that it breaks."""
    family = basis.members
    plan = basis
    regions = []
    lost = before.close(row) ^ row
    if not lost and not basis.restriction.min_support:  # the row was closed already
        return basis
    if lost:
        roles = basis.roles.revised_in_rows(after, row)
        plan = basis._replace(roles=roles)
        in_premises, as_conclusions = roles.changed_since(basis.roles)
        targets = lost & ~as_conclusions
        usable = roles.sources & ~in_premises
        if _too_many_candidates(basis, row, targets):
            broken = family.select(targets, usable & row)
            built = Family(roles.width)
            regions = [Region(lost, row, roles.everything ^ row)]
        elif _lacks_long_premises(plan):
            broken = family.select(targets, usable & row)
            built = _extensions_from_table(plan, row, targets, usable, before, after)
        else:
            guard = basis.options.guard(candidates=bool(roles.below) or basis.restriction != WHOLE)
            broken, built = build_bodies(family, row, targets, usable, roles, guard)
        if broken or built:
            family = family.replace(broken, restricted(built, basis.restriction, after))
    if basis.restriction.min_support:  # premises within the row gain support
        regions.append(Region(row, row))
    regions = [*regions_of_roles(plan.roles, *plan.roles.changed_since(basis.roles)), *regions]
    return plan.revised(search_again(family, plan, after, regions))


def remove_row(basis: BitBasis, row: int, after: Rows) -> BitBasis:
    """Return the basis once `row` has gone, by one search within the row for all sectors."""
    family = basis.members
    plan = basis
    gained = after.close(row) ^ row
    if not gained and not basis.restriction.min_support:  # the row stays closed
        return basis
    if gained:
        roles = basis.roles.revised_in_rows(after, row)
        plan = basis._replace(roles=roles)
        if _lacks_long_premises(plan):
            direct = _direct_premises_within(plan, row, gained, after)
            competing = family.competing_premises(direct, roles.everything ^ row)
            redundant = competing.refined(direct, roles.below)
            short_enough = direct.sized(2, basis.restriction.premise_among(roles.width))
            family = family.replace(redundant, after.witnessed(short_enough, roles.below))
        elif found := find(plan, after, Region(gained, row)):
            family = add_premises(family, found, row, roles.below)
    if basis.restriction.min_support:  # premises within the row lose support
        inside = family.select(row, row)
        family = exchange(family, inside, restricted(inside, basis.restriction, after))
    regions = regions_of_roles(plan.roles, *plan.roles.changed_since(basis.roles))
    return plan.revised(search_again(family, plan, after, regions))


def _too_many_candidates(basis: BitBasis, row: int, targets: int) -> bool:
    """Return whether body-building, which knows no bounds, would make mostly waste."""
    if not basis.restriction.min_support and basis.restriction.max_premise is None:
        return False
    outside = basis.roles.width - row.bit_count()
    return len(basis.members.select(targets, row)) * outside > costs.FEW_CANDIDATES


def _lacks_long_premises(basis: BitBasis) -> bool:
    """Return whether the formulas need premises past `max_premise`, which are not kept.

    In an order, C + x shrinks to S + x where the rest of C is below x. So a long premise C
    can give a short one when a row comes, and refine a short one when a row goes.
    """
    return basis.restriction.max_premise is not None and bool(basis.roles.below)


def _direct_premises_within(basis: BitBasis, row: int, targets: int, rows: Rows) -> Family:
    """Find the canonical direct premises within `row` that are short enough to be such a C."""
    below = basis.roles.below or ()
    query = query_of(basis, rows, Region(targets, row))
    outside = members(minimal_outside(basis.roles.sources & ~row, row, below))
    hidden = max([(below[x] & query.within).bit_count() for x in outside], default=0)
    query = query._replace(below=None, max_premise=query.max_premise + max(hidden - 1, 0))
    return run_query(query, rows, basis.options._replace(limit=basis.options.most_candidates))


def _extensions_from_table(
    basis: BitBasis, row: int, targets: int, usable: int, before: Rows, after: Rows
) -> Family:
    """Body-build on broken premises from a search, and let the table judge the extensions."""
    longest = basis.restriction.premise_among(basis.roles.width)
    broken = _direct_premises_within(basis, row, targets, before)
    guard = basis.options.guard(candidates=True)
    extended = extensions(after, broken, usable, basis.roles.below, longest, guard)
    return extended.sized(2, longest).select(targets, usable)
