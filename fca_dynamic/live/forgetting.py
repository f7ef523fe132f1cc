"""Let a category go with its last record, so that no removed value stays in a table or its file.

Under a window, a basket's item goes too. The columns of a cross table stay, and so does whatever
the user has named: a declared or renamed category, and a view's target.
"""

from __future__ import annotations

import json
from collections.abc import Collection
from dataclasses import replace

from ..algorithms.runtime.delta import Delta
from ..kernel.bits import full_mask, members, positions_without, set_of
from ..model.table import Table
from ..scaling.column_scale import GAP
from .edit import Edit, set_column


def forgetting_edits(table: Table, targets: int, *, has_window: bool) -> list[Edit]:
    """Return the edits that take away the categories, or items, which no record has any more."""
    names = table.properties
    everything = full_mask(len(names))
    unused = everything & ~table.rows.attributes(1) & ~targets
    scaling = table.scaling
    if scaling:
        scaling, gone = scaling._without_categories(set(names.of(unused)))
        unused = set_of(names.positions[name] for name in gone)
    elif not (has_window and table.is_of_baskets):
        return []
    after = table if scaling is table.scaling else replace(table, scaling=scaling)
    if not unused:
        return [] if after is table else [Edit(table, after)]
    edits = []
    if unused == everything:  # a context needs a property, and that of the gaps tells nothing
        name = GAP
        if scaling:
            scaling, name = scaling._with_a_gap_category()
        if name in names.positions:
            unused ^= 1 << names.positions[name]
        else:
            edits.append(set_column(table, name, (), new=True))
            table = edits[0].after
        after = replace(table, scaling=scaling)
    return [*edits, _without_columns(table, after, unused)]


def _without_columns(before: Table, after: Table, empty: int) -> Edit:
    names = after.properties
    rows = after.rows.without_empty(empty)
    notes = after.workbench and _notes_without(after.workbench, set(names.of(empty)))
    after = replace(after, properties=names.without(members(empty)), rows=rows, workbench=notes)
    positions = positions_without(empty, len(names))
    return Edit(before, after, Delta.of_columns(before.rows, rows, positions, 0))


def _notes_without(notes: str, gone: Collection[str]) -> str:
    """Take some names out of the intents by which the workbench remembers its arrangement."""

    def cleaned(entry: dict[str, object]) -> dict[str, object]:
        intent = entry.get("intent")
        if not isinstance(intent, list):
            return entry
        return entry | {"intent": [name for name in intent if name not in gone]}

    try:
        return json.dumps(json.loads(notes, object_hook=cleaned))
    except (ValueError, TypeError, RecursionError):  # the workbench sets damaged notes aside
        return notes
