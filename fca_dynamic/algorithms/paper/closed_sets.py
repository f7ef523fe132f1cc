"""The paper's two operations, on a basis without a table: one closed set more, or one fewer."""

from __future__ import annotations

from ...kernel import Family, grouped
from ...kernel.bits import Monitor, members
from ..keys import minimal_premises
from ..runtime.limits import STEPS_PER_IMPLICATION, limited_work
from .addition import build_bodies
from .bit_basis import BitBasis
from .conversion import project, reinstate
from .lift import a_lift, add_to_d_basis, refine_lifts, with_short_implications
from .order import Closure
from .removal import add_premises
from .roles import AttributeRoles, D
from .stages import BitStage, Stages


def add_closed_set(basis: BitBasis, new_set: int, stages: Stages = None) -> BitBasis:
    """Return the basis once `new_set`, and so its intersections with the others, are closed.

    Sections 2, 3 and 5. The closure of Y becomes φ(Y) ∩ A if Y ⊆ A, and otherwise stays φ(Y).
    """
    if basis.close(new_set) == new_set:
        return basis

    def close(known: int) -> int:
        return basis.close(known) if known & ~new_set else basis.close(known) & new_set

    old = basis.roles
    new = old.revised(close, new_set)
    family = reinstate(basis, new.kept)
    if stages is not None and family is not basis.members:
        returning = members(new.kept & ~old.kept)
        were = {("{} comes back; it stood for", a): old.equivalences[a] for a in returning}
        title = "Preparation for broken equivalences"
        stages.append(BitStage(title, family - basis.members, dict(were.items())))
    if old.kind == D:
        family = add_to_d_basis(family, new_set, old, new, basis.options, stages)
    else:
        guard = basis.options.guard()
        family = family.replace(
            *build_bodies(family, new_set, new.kept, new.kept, new, guard, stages)
        )
    return basis.revised(project(family, new.kept) if old.kept & ~new.kept else family, roles=new)


def covers(close: Closure, width: int, closed_set: int) -> list[int]:
    """Return a few larger closed sets whose intersection is that of all the larger ones.

    Section 6: A is meet-irreducible if the closures φ(A + x), for x ∉ A, meet in more than A. Then
    the result is a single set, the upper cover of A.
    """
    meet = (1 << width) - 1
    above = {close(closed_set | 1 << x) for x in members(meet ^ closed_set)}
    chosen: list[int] = []
    for closure in sorted(above, key=lambda closure: (closure.bit_count(), closure)):
        if meet & ~closure or not chosen:
            meet &= closure
            chosen.append(closure)
    return chosen


def near(basis: BitBasis, closed_set: int) -> BitBasis:
    """Return x → d for each implication C + x → d with C ⊆ A, which is all that `covers` needs.

    They give φ(A + x) for each minimal x. For any other x they give at least one such closure.
    """
    outside = basis.roles.everything ^ closed_set
    hidden = [closed_set if outside >> a & 1 else 0 for a in range(basis.roles.width)]
    return basis._replace(
        members=basis.members.select(outside, closed_set, outside).maximal(hidden)
    )


def remove_closed_set(basis: BitBasis, old_set: int, cover: int, stages: Stages = None) -> BitBasis:
    """Return the basis without the meet-irreducible `old_set`, whose upper cover is `cover`.

    Section 6. Every set whose closure was A now has the closure A*, the cover.
    """

    def close(known: int) -> int:
        return cover if (closure := basis.close(known)) == old_set else closure

    if stages is not None:
        sets = {("the set", None): old_set, ("its upper cover", None): cover}
        stages.append(BitStage("The set is meet-irreducible", sets=dict(sets.items())))
    new = basis.roles.revised(close, old_set)
    old = basis.roles.keeping(basis.roles.kept | new.kept)
    family = reinstate(basis, new.kept)
    found = minimal_generators(basis._replace(roles=old, members=family), old_set, cover)
    family = add_premises(family, found, old_set, old.below, stages)
    if old.kind == D and new is not basis.roles:
        unordered = family
        family = _reorder(family, basis.roles, new, basis.options.guard(candidates=True))
        if stages is not None:
            stages.append(BitStage("Refined in the new order", unordered - family))
            stages.append(BitStage("Restated in the new order", family - unordered))
    return basis.revised(project(family, new.kept) if old.kept & ~new.kept else family, roles=new)


def minimal_generators(basis: BitBasis, old_set: int, cover: int) -> Family:
    """Section 6: return Σ₁, which has Y → d for each minimal Y with φ(Y) = A and each d of A* - A.

    Those Y are the minimal transversals of the paper's hypergraph. We find them from the
    implications within A, so that its closed subsets need not be listed.
    """
    roles = basis.roles
    gained = members(cover & ~old_set & roles.kept)
    within = old_set & roles.sources
    rules = grouped(basis.members.select(old_set, old_set))
    task = "finding the generators of that set"
    with limited_work(task, STEPS_PER_IMPLICATION, roles.width, basis.options) as limited:
        found = minimal_premises(roles, rules, within, dict.fromkeys(gained[:1], within), limited)
    return found.redirect(dict.fromkeys(gained, gained[0]))


def _reorder(family: Family, old: AttributeRoles, new: AttributeRoles, monitor: Monitor) -> Family:
    """Restate a D-basis in a stronger order, in which classes may have merged."""
    assert new.order
    leaders = [new.order.alike(a) & new.order.representatives for a in range(new.width)]
    family = with_short_implications(family, new)
    return refine_lifts(*a_lift(family, new.changed_since(old)[0], leaders, new, monitor), new)
