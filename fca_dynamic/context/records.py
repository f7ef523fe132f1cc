"""Turn new records into an edit of a table, and check records against trusted implications."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from itertools import count, islice, repeat
from operator import or_
from typing import Any, NamedTuple

from concepts import Context as PlainContext

from ..collector import collector_paused
from ..io import frames
from ..io.records import read_later_records
from ..io.rules import rule_frames
from ..io.source import Source, brief
from ..io.tables.checks import unique
from ..io.tables.evidence import folded
from ..kernel import Rows
from ..kernel.bits import members
from ..live.edit import Edit, edit_rows, require_free
from ..model.data import StoredRows, TableData, row_of
from ..model.implication import Implication, as_full
from ..model.matrices import is_matrix, rows_of_matrix
from ..model.names import Names, listed
from ..model.negation import negated_attribute, with_named_negations
from ..model.notation import counted
from ..model.objects import Numbered
from ..model.table import Table
from ..views.basis.table_free import equivalences_of
from ..views.dependencies import Dependencies, difference
from ..views.set_view import SetView
from ..views.unanswered import known_gaps
from .repeats import Repeats

_NUMBERED = re.compile(r"(r_*|)([0-9]{1,18})")
_LATEST_LOOKED_AT = 1000  # objects, for one whose number the new ones can go on from


def data_of_context(context: PlainContext) -> TableData:
    """Return the table of any `concepts.Context`."""
    if hasattr(type(context), "_table"):
        return context._table().data()  # type: ignore[no-any-return]
    objects, properties, bools = context.definition()
    return TableData(objects, properties, list(map(row_of, bools)))


def named_rows(objects: Any) -> tuple[list[str], list[Sequence[str]]]:
    """Part a mapping from objects to their properties, or such pairs, into its two sides."""
    if isinstance(objects, Mapping):
        names = list(objects)
        rows = list(objects.values())
    else:
        pairs = list(objects)
        for pair in pairs:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"expected a (name, properties) pair, not {pair!r}")
        names = [name for name, _ in pairs]
        rows = [row for _, row in pairs]
    if not set(map(type, rows)) <= {list, tuple}:
        rows = [listed(row, "properties") for row in rows]
    return names, rows


class NewRecords(NamedTuple):
    """Records that have been read for a table, and what tells whether it has had them."""

    source: Source
    data: TableData
    repeats: Repeats

    @classmethod
    def read(cls, table: Table, records: Any, options: dict[str, Any]) -> NewRecords:
        """Read records in any form, as the table's first ones were."""
        if isinstance(records, PlainContext) and not options:
            source = Source("<context>", b"")
            data = data_of_context(records)._replace(scaling=None)
        else:
            with collector_paused():
                source, data = read_later_records(table, records, options)
        return cls(source, data, Repeats(source, data))


def append_records(
    table: Table, records: Any, window: int | None, again: bool, options: dict[str, Any]
) -> Edit:
    """Return the edit that reads some records and adds them, unless that counts one twice."""
    new = NewRecords.read(table, records, options)
    if not again:
        new.repeats.require_none(table)
    return append_new(table, new, window)


def append_new(
    table: Table, new: NewRecords, window: int | None, skipped: Sequence[int] = ()
) -> Edit:
    """Return the edit that adds all records but the `skipped`, and drops those past `window`."""
    source, data, repeats = new
    cells = data.name_cells or (data.objects if data.named else [""] * len(data.rows))
    kept: Sequence[int] = range(len(data.rows))
    left_out = data.left_out
    if skipped:
        kept = sorted(set(kept).difference(skipped))
        names = [data.objects[position] for position in kept]
        cells = [cells[position] for position in kept]
        data = data._replace(objects=names, rows=StoredRows(data.stored().take(kept)))
    properties, positions = _with_new_properties(table, source, data)
    objects = _numbered_on(table, properties, len(data.rows))
    if data.named:

        def taken_among(names: set[str]) -> set[str]:
            return {*table.objects.taken(list(names)), *(properties.positions.keys() & names)}

        objects = unique(source, data.objects, "object", "the table already", taken_among)
    rows = data.stored().renumber(positions or [-1], len(properties))
    excess = max(0, len(table) + len(rows) - window) if window else 0
    dropped = table.rows.slots_between(0, excess) if excess else []
    if excess > len(dropped):  # the records alone are more than the window holds
        objects = objects[excess - len(dropped) :]
        cells = cells[excess - len(dropped) :]
        kept = kept[excess - len(dropped) :]
        rows = rows.take(range(excess - len(dropped), len(rows)))
    if left_out and len(kept) < len(new.data.rows):
        places = {position: place for place, position in enumerate(kept)}
        neighbours = (places.get(position, places.get(position - 1)) for position in left_out)
        left_out = [place for place in neighbours if place is not None]
    edit = edit_rows(
        table.with_left_out(left_out), properties, dict.fromkeys(dropped), objects, rows
    )
    scaling = table.scaling if data.scaling is None else data.scaling
    last_added = len(rows) or edit.after.last_added
    after = replace(edit.after, scaling=scaling, last_added=last_added)
    after = repeats.remembered_by(after.with_name_cells(objects, cells), window, skipped)
    return edit._replace(before=table, after=after, has_window=bool(window))


def _with_new_properties(table: Table, source: Source, data: TableData) -> tuple[Names, list[int]]:
    """Return the table's properties with those that only the records have, and where theirs are."""
    names = table.properties
    positions = list(map(names.positions.get, data.properties, repeat(-1)))
    has_columns = data.complete and data.scaling is None
    new: list[str] = []
    for i in [i for i, a in enumerate(positions) if a < 0]:
        a = names.find(data.properties[i])
        if a is None and has_columns:
            a = _in_another_case(names, data.properties[i])
            a = None if a in positions else a
        positions[i] = len(names) + len(new) if a is None else a
        if a is None:
            new.append(data.properties[i])
    require_free(table, new)
    if has_columns and not table.is_of_baskets:
        absent = sorted(set(range(len(names))).difference(positions))
        if absent:
            raise source.error(
                f"it lacks the property {brief(names.listed[absent[0]])}, so nothing says which of "
                "its objects have it. Add that column, blank if none has."
            )
        if new:
            source.note(f"added {counted(len(new), 'property')} that the table lacked")
    return names.extended(new), positions


def append_matrix(table: Table, names: Sequence[str] | None, matrix: Any) -> Edit:
    """Return the edit that adds the rows of an array or a sparse matrix, numbered on if need be."""
    if not is_matrix(matrix):
        raise TypeError(
            f"expected a NumPy array or a SciPy sparse matrix, not {type(matrix).__name__}"
        )
    width = len(table.properties)
    rows = Rows(width, rows_of_matrix(matrix, width))
    cells = None
    if names is None:
        names = _numbered_on(table, table.properties, len(rows))
        cells = repeat("", len(rows))
    elif len(names) != len(rows):
        raise ValueError(f"there are {counted(len(names), 'name')} for {counted(len(rows), 'row')}")
    else:
        require_free(table, names)
    edit = edit_rows(table, table.properties, {}, names, rows)
    return edit._replace(after=edit.after.with_name_cells(names, cells))


def _in_another_case(names: Names, name: str) -> int | None:
    """Return the property that a column of a later cross table is, but for its letter case."""
    wanted = folded([name])
    found = [a for a, other in enumerate(names.listed) if folded([str(other)]) == wanted]
    return found[0] if len(found) == 1 else None


def _numbered_on(table: Table, properties: Names, wanted: int) -> Sequence[str]:
    """Return names that go on from the latest numbered object, so that no name returns."""
    stem = "r"
    start = len(table) + 1
    for name in islice(reversed(table.objects), _LATEST_LOOKED_AT):
        if isinstance(name, str) and (match := _NUMBERED.fullmatch(name)):
            stem = match[1]
            start = int(match[2]) + 1
            break
    names = Numbered(stem, range(start, start + wanted))
    if not table.objects.taken(names) and not names.meets(properties.positions):
        return names
    candidates = (f"{stem}{number}" for number in count(start))
    free = (n for n in candidates if properties.find(n) is None and table.objects.find(n) is None)
    return list(islice(free, wanted))


def violations(
    table: Table, rules: Any, *, gaps_violate: bool = True
) -> dict[Any, tuple[str, ...]]:
    """Map each implication that the table violates to the objects that do.

    `gaps_violate` says whether a record without a value for a conclusion lacks it.
    """
    plain = table
    if isinstance(rules, Dependencies):
        return difference.violations(table, rules._state())
    if isinstance(rules, SetView):
        state = rules._state()
        table = with_named_negations(table, state.targets or ())
        names = table.properties
        suspects = state.named
        here = type(suspects)(names, suspects.same_names_in(names), None)
        if len(here) == len(suspects):  # the kernel finds the violated ones among many
            refuted = here.part(here.refuted_by(table.rows, Fraction(1)))
            suspects = suspects.part(refuted.same_names_in(state.names))
        rules = [*suspects, *equivalences_of(state)]
    elif frames.is_frame(rules):
        rules = [
            rule[:2]
            for rule in rule_frames.read_rules(rules, frames.source_of_frame(), exact=False)
        ]
    elif isinstance(rules, str | Implication):
        raise TypeError("expected a basis or a list of implications")
    both_forms = [(rule, as_full(rule, exact=False)) for rule in rules]
    mentioned = (name for _, full in both_forms for side in full for name in side)
    table = with_named_negations(table, mentioned)
    names = table.properties

    @cache
    def lacking(conclusion: str) -> int:
        a = negated_attribute(plain.properties, conclusion)
        gaps = known_gaps(plain, plain.properties.position(conclusion) if a is None else a)
        return ~(table.rows.extent(names.set_of([conclusion])) | gaps)

    found = {}
    for rule, full in both_forms:
        premise = names.set_of(full.premise)
        objects = table.having(premise, names.set_of(full.conclusions))
        if objects and table.scaling and not gaps_violate:
            slots = table.rows.extent(premise) & reduce(or_, map(lacking, full.conclusions))
            objects = table.objects.at(members(slots))
        if objects:
            found[rule if isinstance(rule, Implication) else full] = objects
    return found
