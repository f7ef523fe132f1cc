"""The paper's two operations, on a basis without a table: one closed set more, or one fewer."""

from __future__ import annotations

from ...kernel import Family
from ...kernel.bits import Monitor, members
from ..cover import grouped
from ..derivation import generators
from .addition import build_bodies
from .bit_basis import BitBasis
from .conversion import project, reinstate
from .lift import a_lift, add_to_d_basis, refine_lifts, with_short_implications
from .removal import add_premises
from .roles import AttributeRoles, D


def add_closed_set(basis: BitBasis, new_set: int) -> BitBasis:
    """Sections 2, 3 and 5: the basis once `new_set`, and so its intersections, are closed."""
    if basis.close(new_set) == new_set:
        return basis

    def close(known: int) -> int:
        return basis.close(known) if known & ~new_set else basis.close(known) & new_set

    old = basis.roles
    new = old.revised(close, new_set)
    family = reinstate(basis, new.kept)  # the preparation for broken equivalences
    if old.kind == D:
        family = add_to_d_basis(family, new_set, old, new, basis.options)
    else:
        guard = basis.options.guard()
        family = family.replace(*build_bodies(family, new_set, new.kept, new.kept, new, guard))
    return basis.revised(new, project(family, new.kept) if old.kept & ~new.kept else family)


def covers(basis: BitBasis, closed_set: int) -> list[int]:
    """Few closed sets above `closed_set` that meet where all those above it do.

    There is exactly one, its upper cover, when `closed_set` is meet-irreducible.
    """
    meet = basis.roles.everything
    above = {basis.close(closed_set | 1 << x) for x in members(meet ^ closed_set)}
    chosen: list[int] = []
    for closure in sorted(above, key=lambda closure: (closure.bit_count(), closure)):
        if meet & ~closure or not chosen:
            meet &= closure
            chosen.append(closure)
    return chosen


def remove_closed_set(basis: BitBasis, old_set: int, cover: int) -> BitBasis:
    """Section 6: the basis without the meet-irreducible `old_set`, whose upper cover is `cover`."""

    def close(known: int) -> int:
        return cover if (closure := basis.close(known)) == old_set else closure

    new = basis.roles.revised(close, old_set)
    old = basis.roles.keeping(basis.roles.kept | new.kept)
    family = reinstate(basis, new.kept)
    found = minimal_generators(basis._replace(roles=old, family=family), old_set, cover)
    family = add_premises(family, found, old_set, old.below)
    if old.kind == D and new is not basis.roles:
        family = _reorder(family, basis.roles, new, basis.options.guard(candidates=True))
    return basis.revised(new, project(family, new.kept) if old.kept & ~new.kept else family)


def minimal_generators(basis: BitBasis, old_set: int, cover: int) -> Family:
    """The paper's Sigma_1: each minimal generator of `old_set` implies the rest of `cover`.

    They are the minimal transversals of the paper's hypergraph, found from the implications within
    `old_set` and not from its closed subsets.
    """
    roles = basis.roles
    gained = members(cover & ~old_set & roles.kept)
    within = old_set & roles.sources
    rules = grouped(basis.family.select(old_set, old_set))
    found = generators(roles, rules, within, dict.fromkeys(gained[:1], within), basis.options)
    return found.redirect(dict.fromkeys(gained, gained[0]))


def _reorder(family: Family, old: AttributeRoles, new: AttributeRoles, monitor: Monitor) -> Family:
    """Restate a D-basis in a stronger order, in which classes may have merged."""
    assert new.order
    leaders = [new.order.alike(a) & new.order.representatives for a in range(new.width)]
    family = with_short_implications(family, new)
    return refine_lifts(*a_lift(family, new.changed_since(old)[0], leaders, new, monitor), new)
