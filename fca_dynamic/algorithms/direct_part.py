"""The D-basis, and the bases of the smaller systems, as parts of the canonical direct basis.

Whether a canonical direct implication belongs to such a part depends on the roles of its own
attributes and, for the D-basis, on its witnesses. So after an edit only a few are judged again:
those that came, those with an attribute whose role changed, and those that an edited row can be a
witness for.
"""

from __future__ import annotations

from functools import reduce
from operator import or_

from ..kernel import Family, Rows
from ..kernel.bits import Monitor, members
from .algorithm import Result
from .paper.conversion import project
from .paper.roles import AttributeRoles, D
from .runtime import costs
from .runtime.members import common, exchange, unite
from .runtime.options import BuildOptions
from .runtime.parallel import Task, divide, on_threads
from .runtime.specification import Restriction


def part_of(direct: Family, roles: AttributeRoles, rows: Rows, options: BuildOptions) -> Family:
    """Return those of some canonical direct implications that the kind and the system keep."""
    kept = project(direct, roles.kept)
    if roles.kind != D:
        return kept
    assert roles.order
    unrefined = roles.order.closures.unrefined
    if len(kept) < costs.FEW_MEMBERS:
        return unrefined(rows, kept, options.guard())

    def judge(task: Task, monitor: Monitor) -> Family:
        return unrefined(rows, kept.select(task.attributes, roles.everything), monitor)

    tasks = divide(kept.conclusions, options, split=False, per_worker=4)
    return unite(on_threads(judge, tasks, options.guard()), Family(rows.width))


def revised_part(
    earlier: Result,
    direct: Family,
    rows: Rows,
    edited: Rows,
    restriction: Restriction,
    options: BuildOptions,
) -> Result:
    """Return a part once the `edited` rows went or came, given the new direct basis."""
    old = earlier.roles
    before = earlier.counts.minimal if earlier.counts else earlier.direct
    assert old and before is not None
    roles = old.revised_in_rows(rows, edited.attributes(1))
    before = before.resized(rows.width)
    went, came = before - direct, direct - before
    doubtful = came | _with_new_roles(
        direct, old, roles, rows, restriction.support_among(len(rows))
    )
    if roles.kind == D:
        # A witness matters only if it is the only one. Without it, some of its attributes imply
        # the conclusion, so a direct premise of that conclusion went or came with it. With
        # `max_premise`, that premise may be too long to be known, and then any target is in doubt.
        is_whole = restriction.max_premise is None
        targets = went.conclusions | came.conclusions if is_whole else roles.everything
        doubtful |= _witnessed_by(edited, direct, roles, targets)
    part = earlier.members.resized(rows.width)
    judged = part_of(doubtful, roles, rows, options)
    return Result(exchange(part, common(went | doubtful, part), judged), roles)


def _with_new_roles(
    direct: Family, old: AttributeRoles, new: AttributeRoles, rows: Rows, min_support: int
) -> Family:
    """Return the implications that have an attribute whose role has changed."""
    assert old.order and new.order
    if old.order.constants != new.order.constants:
        return direct
    frequent = rows.attributes(min_support)
    in_premises, as_conclusions = (changed & frequent for changed in new.changed_since(old))
    if not in_premises:
        return Family(rows.width)
    targets = new.everything
    if in_premises.bit_count() <= costs.FEW_ROLES:
        targets = reduce(or_, [rows.companions(1 << a, min_support) for a in members(in_premises)])
    concluding = direct.select(as_conclusions, new.everything)
    return concluding | direct.select(targets, new.everything, in_premises)


def _witnessed_by(edited: Rows, direct: Family, roles: AttributeRoles, targets: int) -> Family:
    """Return the implications for some targets in which an edited row is a witness.

    The row lacks the conclusion and one attribute p of the premise, and has all that is below p.
    """
    assert roles.order
    if not targets or len(edited) > costs.FEW_WITNESSES:
        return direct.select(targets, roles.everything)
    resting_on = roles.order.closures.resting_on
    parts = [
        direct.select(targets & ~row, within=row, seeds=resting_on(row) & ~row)
        for row in set(edited.tolist())
    ]
    return unite(parts, Family(direct.width))
