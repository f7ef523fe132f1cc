"""Keeping a basis exact while its table changes.

The paper's formulas serve for all premises whose attributes keep their role. Where an edit changes
the role of an attribute (it breaks or makes an equivalence or, for the D-basis, changes what is
below it), the table is searched again for the premises with that attribute, and for no others.
"""

from __future__ import annotations

import time
from collections.abc import Sequence

from ..errors import LimitError
from ..kernel import Family, Rows
from ..kernel.bits import renumbered, set_of
from .build import Region, build, find, search_again
from .paper.addition import build_bodies
from .paper.bit_basis import WHOLE, BitBasis
from .paper.order import Order
from .paper.removal import add_premises
from .paper.roles import AttributeRoles
from .runtime.options import OutOfTime

_FEW_CANDIDATES = 50_000  # about as many as can be made and discarded in the time of a search


def add_row(basis: BitBasis, row: int, before: Rows, after: Rows) -> BitBasis:
    """The basis once `row` has come. A row that is closed already costs one pass over the rows."""
    family, roles, regions = basis.family, basis.roles, []
    if lost := before.close(row) ^ row:
        roles = roles.revised(after.close, row)
        in_premises, as_conclusions = roles.changed_since(basis.roles)
        targets, usable = lost & ~as_conclusions, roles.sources & ~in_premises
        if _lacks_long_premises(basis, roles) or _too_many_candidates(basis, row, targets):
            broken, built = family.select(targets, usable & row), Family(roles.width)
            regions = [Region(lost, row, roles.everything ^ row)]
        else:
            guard = basis.options.guard(candidates=bool(roles.below) or basis.restriction != WHOLE)
            broken, built = build_bodies(family, row, targets, usable, roles, guard)
        family = family.replace(broken, basis.restriction.apply(built, after))
    return _settle(basis, roles, family, after, row, regions)


def remove_row(basis: BitBasis, row: int, after: Rows) -> BitBasis:
    """The basis once `row` has gone: dualization within the row, one search for all sectors."""
    family, roles, regions = basis.family, basis.roles, []
    if gained := after.close(row) ^ row:
        roles = roles.revised(after.close, row)
        found = find(basis._replace(roles=roles), after, Region(gained, row))
        family = add_premises(family, found, row, roles.below)
        if _lacks_long_premises(basis, roles):
            regions = [Region(gained, row, roles.everything ^ row)]
    return _settle(basis, roles, family, after, row, regions)


def _lacks_long_premises(basis: BitBasis, roles: AttributeRoles) -> bool:
    """In an order, a formula can need a premise past the bound, to shorten it or refine by it."""
    return basis.restriction.max_premise is not None and bool(roles.below)


def _too_many_candidates(basis: BitBasis, row: int, targets: int) -> bool:
    """Body-building knows no bounds, so on a wide table nearly all that it makes can be waste."""
    if not basis.restriction.min_support and basis.restriction.max_premise is None:
        return False
    outside = basis.roles.width - row.bit_count()
    return len(basis.family.select(targets, row)) * outside > _FEW_CANDIDATES


def _settle(
    basis: BitBasis,
    roles: AttributeRoles,
    family: Family,
    rows: Rows,
    row: int,
    regions: list[Region],
) -> BitBasis:
    """Search `regions`, and the others that the formulas for `row` do not reach."""
    regions = _regions_of_changed_roles(roles, *roles.changed_since(basis.roles)) + regions
    if basis.restriction.min_support:  # supports change within the row
        regions.append(Region(row, row))
    if not regions and family is basis.family and roles is basis.roles:
        return basis
    return _searched(basis._replace(roles=roles), family, rows, regions)


def _regions_of_changed_roles(
    roles: AttributeRoles, in_premises: int, as_conclusions: int
) -> list[Region]:
    if not in_premises:
        return []
    everything = roles.everything
    return [
        Region(as_conclusions, everything),
        Region(everything ^ as_conclusions, everything, in_premises),
    ]


def _searched(plan: BitBasis, family: Family, rows: Rows, regions: list[Region]) -> BitBasis:
    for region in regions:
        family = search_again(family, plan, rows, region)
    return plan.revised(plan.roles, family)


def rebuild(basis: BitBasis, rows: Rows) -> BitBasis:
    """The basis of `rows` with the same options, from scratch."""
    roles = AttributeRoles.of(basis.roles.kind, basis.roles.system, rows.width, rows.close)
    return build(basis._replace(roles=roles), rows)


def edit_rows(
    basis: BitBasis, removed: Sequence[int], added: Sequence[int], before: Rows, after: Rows
) -> BitBasis:
    """The basis after some rows went and came, by the cheaper of updating and rebuilding."""
    if len(removed) + len(added) == 1:
        if added:
            return add_row(basis, added[0], before, after)
        return remove_row(basis, removed[0], after)
    if len(removed) + len(added) > max(2, len(after) // 2):
        return rebuild(basis, after)
    try:
        return _update_or_rebuild(basis, removed, added, before, after)
    except LimitError:  # a basis on the way can be larger than the one at the end
        pass
    return rebuild(basis, after)


def _update_or_rebuild(
    basis: BitBasis, removed: Sequence[int], added: Sequence[int], rows: Rows, after: Rows
) -> BitBasis:
    """Update row by row, but try a rebuild for as long as the remaining updates would take.

    No formula predicts either cost across tables, so both are measured. A rebuild that runs out of
    time doubles the estimate, which bounds the waste by a constant factor.
    """
    steps = [*(([], [row]) for row in added), *(([row], []) for row in removed)]
    options, spent = basis.options, 0.0
    with options.progress(len(steps)) as advance:
        for done, (going, coming) in enumerate(steps):
            start = time.perf_counter()
            remaining = spent / done * (len(steps) - done) if done > 1 else 0
            if remaining > basis.build_seconds:
                hurried = basis._replace(options=options._replace(deadline=start + remaining))
                try:
                    return rebuild(hurried, after)._replace(options=options)
                except OutOfTime:
                    basis = basis._replace(build_seconds=2 * remaining)
                    start = time.perf_counter()
            before, rows = rows, rows.edited(going, coming)
            basis = edit_rows(basis, going, coming, before, rows)
            spent += time.perf_counter() - start
            advance(done + 1)
    return basis


def edit_columns(basis: BitBasis, positions: Sequence[int], changed: int, rows: Rows) -> BitBasis:
    """The basis after each attribute `a` moved to `positions[a]`, or went if that is negative.

    `changed` are the columns of `rows` that are new or have new content. Implications among the
    other columns stand. Costs a pass over the basis and a search for the changed columns.
    """
    old, wanted = basis.roles, basis.restriction.targets
    roles = AttributeRoles.of(old.kind, old.system, rows.width, rows.close)
    in_premises, as_conclusions = roles.changed_since(_moved(old, positions, rows.width))
    if roles.below:  # a witness must have what is below its attribute
        in_premises |= set_of(a for a, lower in enumerate(roles.below) if lower & changed)
    if old.below:
        edited = set_of(a for a, to in enumerate(positions) if to < 0 or changed >> to & 1)
        above = set_of(a for a, lower in enumerate(old.below) if lower & edited)
        in_premises |= renumbered(above, positions)
    if wanted is not None:
        wanted = renumbered(wanted, positions)
    plan = basis._replace(roles=roles, restriction=basis.restriction._replace(targets=wanted))
    regions = _regions_of_changed_roles(roles, in_premises | changed, as_conclusions | changed)
    return _searched(plan, basis.family.renumber(positions, rows.width), rows, regions)


def _moved(roles: AttributeRoles, positions: Sequence[int], width: int) -> AttributeRoles:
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
