"""Update a canonical direct basis or D-basis for a batch of rows, or for an edit of columns.

No basis in between is computed. When rows come, every new premise lies above a broken one of its
sector. When rows go, every new premise lies within one of them, and the old premises that go lie
above a new one. Sectors do not depend on each other, so they are dealt to all cores.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeVar

from ..kernel import Family, Rows, SingleClosures, extensions
from ..kernel.bits import Monitor, renumbered, set_of
from .algorithm import Report, ignore_progress, report_of_stage
from .build import Region, query_of, regions_of_roles, run_query, search_again
from .paper.bit_basis import BitBasis
from .paper.order import Order
from .paper.roles import AttributeRoles, D
from .runtime import costs
from .runtime.members import sectors_of, unite
from .runtime.parallel import Task, cores, deal, on_threads

_T = TypeVar("_T")


def add_rows(basis: BitBasis, added: Rows, before: Rows, after: Rows, report: Report) -> BitBasis:
    """Return the basis once some rows have come.

    The final order holds in the old table too. So the old basis is first restated in that order,
    and then its broken premises are extended until the final table refutes none.
    """
    roles = basis.roles.revised_in_rows(after, added.attributes(1))
    regions = regions_of_roles(roles, *roles.changed_since(basis.roles))

    def update(part: BitBasis) -> Family:
        family = search_again(part.members, part, before, regions)
        broken = family.broken_by(added)
        return (
            family.replace(broken, _minimal_extensions(broken, part, after)) if broken else family
        )

    return _by_sector(
        basis._replace(roles=roles), update, _number_of_tasks(basis, len(added)), report
    )


def remove_rows(
    basis: BitBasis, removed: Rows, before: Rows, after: Rows, report: Report
) -> BitBasis:
    """Return the basis once some rows have gone.

    The old order holds in the final table too. So the new premises are found in that order, and
    only then is the basis restated in the final one.
    """
    share = costs.SHARE_OF_SEARCHES
    found = _premises_within(basis, removed, after, report_of_stage(report, 0, share))
    roles = basis.roles.revised_in_rows(after, removed.attributes(1))
    regions = regions_of_roles(roles, *roles.changed_since(basis.roles))

    def update(part: BitBasis) -> Family:
        family = part.members
        if new := sectors_of(found, part.targets):
            family = family.replace(_minimal_extensions(new, part, before), new)
        return search_again(family, part._replace(roles=roles), after, regions)

    updated = _by_sector(
        basis, update, _number_of_tasks(basis, len(removed)), report_of_stage(report, share, 1)
    )
    return updated._replace(roles=roles)


def edit_columns(basis: BitBasis, positions: Sequence[int], changed: int, rows: Rows) -> BitBasis:
    """Keep the implications among the unchanged columns, and search for the others."""
    old = basis.roles
    roles = AttributeRoles.of_rows(old.kind, old.system, rows)
    in_premises, as_conclusions = roles.changed_since(_moved(old, positions, rows.width))
    if roles.below:  # a witness must have what is below its attribute
        in_premises |= set_of(a for a, lower in enumerate(roles.below) if lower & changed)
    if old.below:
        edited = set_of(a for a, to in enumerate(positions) if to < 0 or changed >> to & 1)
        above = set_of(a for a, lower in enumerate(old.below) if lower & edited)
        in_premises |= renumbered(above, positions)
    regions = regions_of_roles(roles, in_premises | changed, as_conclusions | changed)
    if list(positions) == list(range(old.width)):  # no column has moved, so sectors can be shared
        family = basis.members.resized(rows.width)
    else:
        family = basis.members.renumber(positions, rows.width)
    moved = basis._replace(members=family, roles=roles)

    def update(part: BitBasis) -> Family:
        return search_again(part.members, part, rows, regions)

    return _by_sector(moved, update, _number_of_tasks(basis, changed.bit_count()), ignore_progress)


def _minimal_extensions(refuted: Family, basis: BitBasis, rows: Rows) -> Family:
    """Extend some implications that a table refutes, to the minimal ones that hold in it."""
    roles = basis.roles
    longest = basis.restriction.premise_among(roles.width)
    found = extensions(rows, refuted, roles.sources, roles.below, longest, basis.options.guard())
    # The binary part of a D-basis follows from its order alone.
    return found.sized(2, roles.width) if roles.kind == D else found


def _premises_within(basis: BitBasis, removed: Rows, after: Rows, report: Report) -> Family:
    """Search within each row that has gone, for the conclusions that it had refuted."""
    rows = sorted(set(removed.tolist()))
    nothing = Family(after.width)

    def search(task: Task, own: BitBasis) -> Family:
        regions = [Region(after.close(row) ^ row, row) for row in rows[task.share :: task.shares]]
        found = [run_query(query_of(own, after, region), after, own.options) for region in regions]
        return unite(found, nothing)

    shares = min(len(rows), _number_of_tasks(basis, len(rows)))
    tasks = [Task(0, share, shares) for share in range(shares)]
    return unite(_on_threads(basis, search, tasks, report), nothing)


def _number_of_tasks(basis: BitBasis, edited: int) -> int:
    """Return into how many tasks to cut the work for so many edited rows or columns."""
    most = costs.TASKS_OF_AN_UPDATE * (basis.options.workers or cores())
    return min(most, 1 + len(basis.members) * edited // costs.PREMISES_PER_TASK)


def _by_sector(
    basis: BitBasis, update: Callable[[BitBasis], Family], shares: int, report: Report
) -> BitBasis:
    """Cut a basis into parts that are each restricted to a few targets, and update those."""
    if shares == 1:
        family = update(basis)
        report(1)
        return basis.revised(family)
    wanted = basis.restriction.targets_among(basis.roles.width)

    def run(task: Task, own: BitBasis) -> tuple[Family, bool]:
        old = sectors_of(basis.members, task.attributes)
        restriction = basis.restriction._replace(targets=task.attributes)
        new = update(own._replace(members=old, restriction=restriction))
        return new, new is not old

    tasks = [Task(group, 0, 1) for group in deal(wanted, shares)]
    parts = _on_threads(basis, run, tasks, report)
    if not any(has_changed for _, has_changed in parts):
        return basis
    return basis.revised(unite([family for family, _ in parts], Family(basis.roles.width)))


def _on_threads(
    basis: BitBasis, run: Callable[[Task, BitBasis], _T], tasks: Sequence[Task], report: Report
) -> list[_T]:
    """Run each task on a copy of the basis whose searches report to the task's monitor."""
    if len(tasks) == 1:
        only = run(tasks[0], basis)
        report(1)
        return [only]
    finished = count(1)

    def reporting(task: Task, monitor: Monitor) -> _T:
        monitor(0)
        result = run(task, basis._replace(options=basis.options._replace(poll=monitor)))
        report(next(finished) / len(tasks))
        return result

    return on_threads(reporting, tasks, basis.options.guard())


def _moved(roles: AttributeRoles, positions: Sequence[int], width: int) -> AttributeRoles:
    """Return the roles with each attribute at its new position."""
    order = None
    if roles.order:
        down = [1 << a for a in range(width)]
        for closure, to in zip(roles.order.down, positions, strict=True):
            if to >= 0:
                down[to] = renumbered(closure, positions)
        order = Order(SingleClosures(renumbered(roles.order.constants, positions), down))
    moved = AttributeRoles(
        roles.kind, roles.system, width, order, renumbered(roles.kept, positions)
    )
    moved.sources = renumbered(roles.sources, positions)
    return moved
