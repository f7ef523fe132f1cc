"""Leave out of a view the records that have no value for its targets.

Such a view describes the table in which the slots of those records are vacant, and follows each
edit as it is on that table. Its context keeps all records.
"""

from __future__ import annotations

from dataclasses import dataclass, fields

from ..algorithms.runtime.delta import Delta
from ..kernel import Rows
from ..kernel.bits import members, set_of
from ..live.edit import Edit
from ..model.table import Table
from ..scaling.answers import different_gaps


@dataclass(frozen=True, eq=False)
class AnsweredTable(Table):
    """A table without the rows that lack a value for some targets, and the `whole` of it."""

    whole: Table | None = None

    @classmethod
    def with_rows(cls, whole: Table, rows: Rows) -> AnsweredTable:
        """Return a table with only some of its rows, in the same slots."""
        shared = {field.name: getattr(whole, field.name) for field in fields(Table)}
        shared["rows"] = rows
        return cls(**shared, whole=whole)


def answered(table: Table, targets: int) -> AnsweredTable:
    """Return the part of a table that has a value for some targets."""
    return AnsweredTable.with_rows(table, _without(table.rows, unanswered(table, targets)))


def unanswered(table: Table, targets: int, rows: Rows | None = None) -> int:
    """Return the slots without a value for the targets, among the table's rows or some others.

    It refuses targets whose gaps cannot be told, or are in different records.
    """
    if not table.scaling:
        return 0
    rows = table.rows if rows is None else rows
    names = table.properties
    by_column = {}
    for column in table.scaling._columns_of(names.of(targets)):
        if not table.scaling._tells_gaps(column, names):
            raise ValueError(
                f"the column {column!r} has had gaps, and the table cannot tell them from a no. "
                "Read the records again."
            )
        by_column[column] = table.scaling._without_a_value(column, names, rows, unless=targets)
    first, slots = next(iter(by_column.items()), ("", 0))
    for column, others in by_column.items():
        if others != slots:
            raise different_gaps(first, column)
    return slots


def known_gaps(table: Table, a: int) -> int:
    """Return the slots that are known to lack a value in the column of an attribute."""
    names = table.properties
    if table.scaling:
        for column in table.scaling._columns_of([names.listed[a]]):
            return table.scaling._without_a_value(column, names, table.rows, unless=1 << a)
    return 0


def answered_edit(before: Table, edit: Edit, targets: int) -> Edit | None:
    """Return an edit as it is on the answered part, or `None` if that must be found anew."""
    delta = edit.delta
    whole = edit.after
    if delta is None:
        return Edit(before, AnsweredTable.with_rows(whole, before.rows))
    leaves_out = len(before) < len(edit.before)
    if delta.positions is None:
        delta = _of_answered_rows(before.rows, delta, whole, targets, leaves_out)
    elif leaves_out and delta.emptied_columns:
        rows = before.rows.without_empty(delta.emptied_columns)
        if rows.slots != whole.rows.slots:
            return None
        delta = delta._replace(before=before.rows, after=rows)
    elif leaves_out or unanswered(whole, targets):
        return None
    return Edit(before, AnsweredTable.with_rows(whole, delta.after), delta)


def _of_answered_rows(
    before: Rows, delta: Delta, whole: Table, targets: int, leaves_out: bool
) -> Delta:
    new_gaps = unanswered(whole, targets, delta.added)
    if not leaves_out and not new_gaps:
        return delta
    removed = delta.removed_slots
    if removed:
        filled = set(members(before.extent(0) & set_of(removed)))
        removed = [slot for slot in removed if slot in filled]
    if delta.only_appends:
        after = before.resized(delta.after.width).edited(dict.fromkeys(removed))
        after = _without(after.appended(delta.added), new_gaps << before.slots)
    else:
        after = _without(delta.after, unanswered(whole, targets))
    added = delta.added.take(members(delta.added.extent(0) & ~new_gaps))
    return Delta(before, after, removed, added)


def _without(rows: Rows, slots: int) -> Rows:
    return rows.edited(dict.fromkeys(members(slots))) if slots else rows
