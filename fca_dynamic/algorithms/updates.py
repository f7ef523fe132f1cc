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
from .paper.removal import admit
from .paper.roles import Frame
from .runtime.options import OutOfTime

_FEW_DRAFTS = 50_000  # about as many as can be made and discarded in the time of a search


def add_row(basis: BitBasis, row: int, before: Rows, after: Rows) -> BitBasis:
    """The basis once `row` has come. A row that is closed already costs one pass over the rows."""
    family, frame, regions = basis.family, basis.frame, []
    if lost := before.close(row) ^ row:
        frame = frame.revised(after.close, row)
        in_premises, as_conclusions = frame.unsettled(basis.frame)
        targets, usable = lost & ~as_conclusions, frame.sources & ~in_premises
        if _lacks_long_premises(basis, frame) or _drafts_too_many(basis, row, targets):
            broken, built = family.select(targets, usable & row), Family(frame.width)
            regions = [Region(lost, row, frame.everything ^ row)]
        else:
            guard = basis.effort.guard(drafts=bool(frame.below) or basis.restriction != WHOLE)
            broken, built = build_bodies(family, row, targets, usable, frame, guard)
        family = family.replace(broken, basis.restriction.apply(built, after))
    return _settle(basis, frame, family, after, row, regions)


def remove_row(basis: BitBasis, row: int, after: Rows) -> BitBasis:
    """The basis once `row` has gone: dualization within the row, one search for all sectors."""
    family, frame, regions = basis.family, basis.frame, []
    if gained := after.close(row) ^ row:
        frame = frame.revised(after.close, row)
        found = find(basis._replace(frame=frame), after, Region(gained, row))
        family = admit(family, found, row, frame.below)
        if _lacks_long_premises(basis, frame):
            regions = [Region(gained, row, frame.everything ^ row)]
    return _settle(basis, frame, family, after, row, regions)


def _lacks_long_premises(basis: BitBasis, frame: Frame) -> bool:
    """In an order, a formula can need a premise past the bound, to shorten it or refine by it."""
    return basis.restriction.max_premise is not None and bool(frame.below)


def _drafts_too_many(basis: BitBasis, row: int, targets: int) -> bool:
    """Body-building knows no bounds, so on a wide table nearly all that it makes can be waste."""
    if not basis.restriction.min_support and basis.restriction.max_premise is None:
        return False
    outside = basis.frame.width - row.bit_count()
    return len(basis.family.select(targets, row)) * outside > _FEW_DRAFTS


def _settle(
    basis: BitBasis, frame: Frame, family: Family, rows: Rows, row: int, regions: list[Region]
) -> BitBasis:
    """Search `regions`, and the others that the formulas for `row` do not reach."""
    regions = _unsettled_regions(frame, *frame.unsettled(basis.frame)) + regions
    if basis.restriction.min_support:  # supports change within the row
        regions.append(Region(row, row))
    if not regions and family is basis.family and frame is basis.frame:
        return basis
    return _searched(basis._replace(frame=frame), family, rows, regions)


def _unsettled_regions(frame: Frame, in_premises: int, as_conclusions: int) -> list[Region]:
    if not in_premises:
        return []
    everything = frame.everything
    return [
        Region(as_conclusions, everything),
        Region(everything ^ as_conclusions, everything, in_premises),
    ]


def _searched(plan: BitBasis, family: Family, rows: Rows, regions: list[Region]) -> BitBasis:
    for region in regions:
        family = search_again(family, plan, rows, region)
    return plan.revised(plan.frame, family)


def rebuild(basis: BitBasis, rows: Rows) -> BitBasis:
    """The basis of `rows` with the same options, from scratch."""
    frame = Frame.of(basis.frame.kind, basis.frame.system, rows.width, rows.close)
    return build(basis._replace(frame=frame), rows)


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
        return _race(basis, removed, added, before, after)
    except LimitError:  # a basis on the way can be larger than the one at the end
        pass
    return rebuild(basis, after)


def _race(
    basis: BitBasis, removed: Sequence[int], added: Sequence[int], rows: Rows, after: Rows
) -> BitBasis:
    """Update row by row, but try a rebuild for as long as the remaining updates would take.

    No formula predicts either cost across tables, so both are measured. A rebuild that runs out of
    time doubles the estimate, which bounds the waste by a constant factor.
    """
    steps = [*(([], [row]) for row in added), *(([row], []) for row in removed)]
    effort, spent = basis.effort, 0.0
    with effort.progress(len(steps)) as advance:
        for done, (going, coming) in enumerate(steps):
            start = time.perf_counter()
            remaining = spent / done * (len(steps) - done) if done > 1 else 0
            if remaining > basis.build_seconds:
                hurried = basis._replace(effort=effort._replace(deadline=start + remaining))
                try:
                    return rebuild(hurried, after)._replace(effort=effort)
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
    old, wanted = basis.frame, basis.restriction.targets
    frame = Frame.of(old.kind, old.system, rows.width, rows.close)
    in_premises, as_conclusions = frame.unsettled(_moved(old, positions, rows.width))
    if frame.below:  # a witness must have what is below its attribute
        in_premises |= set_of(a for a, lower in enumerate(frame.below) if lower & changed)
    if old.below:
        edited = set_of(a for a, to in enumerate(positions) if to < 0 or changed >> to & 1)
        above = set_of(a for a, lower in enumerate(old.below) if lower & edited)
        in_premises |= renumbered(above, positions)
    if wanted is not None:
        wanted = renumbered(wanted, positions)
    plan = basis._replace(frame=frame, restriction=basis.restriction._replace(targets=wanted))
    regions = _unsettled_regions(frame, in_premises | changed, as_conclusions | changed)
    return _searched(plan, basis.family.renumber(positions, rows.width), rows, regions)


def _moved(frame: Frame, positions: Sequence[int], width: int) -> Frame:
    order = None
    if frame.order:
        down = [1 << a for a in range(width)]
        for closure, to in zip(frame.order.down, positions, strict=True):
            if to >= 0:
                down[to] = renumbered(closure, positions)
        order = Order(renumbered(frame.order.constants, positions), down)
    moved = Frame(frame.kind, frame.system, width, order, renumbered(frame.kept, positions))
    moved.sources = renumbered(frame.sources, positions)
    return moved
