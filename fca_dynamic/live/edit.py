"""An edit says what happened to a table: which rows went and came, or how the columns moved.

The functions here check what a user asked for, and return the edit that does it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from ..algorithms.runtime.delta import Delta
from ..kernel import Rows
from ..model.data import coded_lists
from ..model.names import Names, normalized
from ..model.table import Table

_FEW_NAMES = 8  # so many are checked, or made into rows, sooner one at a time than in bulk


class Edit(NamedTuple):
    """One step from a table to the next. Without a delta, it changes only names."""

    before: Table
    after: Table
    delta: Delta | None = None
    has_window: bool = False


def require_free(table: Table, names: Sequence[str]) -> None:
    """Refuse names that cannot be given to new objects or properties."""
    if len(names) > _FEW_NAMES and _are_plainly_free(table, names):
        return
    seen = set()
    for name in names:
        if not isinstance(name, str):
            raise TypeError(f"names are strings, and {name!r} is not")
        if table.objects.find(name) is not None:
            raise ValueError(f"there is already an object named {name!r}")
        if table.properties.find(name) is not None:
            raise ValueError(f"there is already a property named {name!r}")
        if (key := normalized(name)) in seen:
            raise ValueError(f"the name {name!r} is given twice")
        seen.add(key)


def _are_plainly_free(table: Table, names: Sequence[str]) -> bool:
    if set(map(type, names)) != {str} or not "".join(names).isascii():
        return False
    distinct = set(names)
    if len(distinct) < len(names) or not table.properties.positions.keys().isdisjoint(distinct):
        return False
    return not table.objects.taken(names)


def edit_rows(
    table: Table,
    properties: Names,
    rows_by_slot: Mapping[int, int | None],
    new_objects: Sequence[str] = (),
    new_rows: Rows | None = None,
) -> Edit:
    """Set or remove the rows in some slots, and add new ones. `properties` may have new columns."""
    after = table.edited(properties, rows_by_slot, new_objects, new_rows)
    added = new_rows
    replacing = [row for row in rows_by_slot.values() if row is not None]
    if added is None:
        added = Rows(len(properties), replacing)
    elif replacing:
        added = Rows(len(properties), replacing).appended(added)
    if not rows_by_slot and not added and properties is table.properties:
        return Edit(table, after)
    return Edit(table, after, Delta(table.rows, after.rows, list(rows_by_slot), added))


def add_objects(
    table: Table, objects: Sequence[str], rows: Sequence[Sequence[str]], create_properties: bool
) -> Edit:
    """Add some objects, each with the names of its properties."""
    require_free(table, objects)
    properties, stored = _rows_of(table, objects, rows, create_properties)
    return edit_rows(table, properties, {}, objects, stored)


def copy_object(table: Table, other: Table, name: str) -> Edit:
    """Add an object as another table has it."""
    edit = add_objects(table, [name], [other.properties.of(other.row(name))], False)
    return edit._replace(after=edit.after.with_name_cells([name], [other.name_cell(name)]))


def set_object(table: Table, name: str, row: Sequence[str], create_properties: bool) -> Edit:
    """Replace the row of an object."""
    slot = table.objects.require(name)
    properties, stored = _rows_of(table, [name], [row], create_properties)
    if stored.row(0) == table.rows.row(slot):
        return Edit(table, table)
    return edit_rows(table, properties, {slot: stored.row(0)})


def set_cell(table: Table, name: str, column: str, cross: bool) -> Edit:
    """Put a cross into one cell, or take it out."""
    others = table.row(name) & ~table.properties.set_of([column])
    row = [*table.properties.of(others), column] if cross else table.properties.of(others)
    return set_object(table, name, row, False)


def remove_objects(table: Table, names: Iterable[str]) -> Edit:
    """Remove some objects."""
    return edit_rows(table, table.properties, dict.fromkeys(map(table.objects.require, names)))


def _rows_of(
    table: Table, objects: Sequence[str], rows: Sequence[Sequence[str]], create_properties: bool
) -> tuple[Names, Rows]:
    """Return the properties with any that are created, and rows of names as the kernel's."""
    properties = table.properties
    advice = "Pass create_properties=True to add it."
    if create_properties:
        properties = properties.extended(_new_properties(table, objects, rows))
    width = len(properties)
    coded = coded_lists(rows) if len(rows) > _FEW_NAMES else None
    if coded is None:
        return properties, Rows(width, [properties.set_of(row, advice) for row in rows])
    positions = [properties.position(name, advice) for name in coded.values]
    return properties, Rows.fromcodes(width, coded.codes, coded.ends, positions)


def _new_properties(
    table: Table, objects: Sequence[str], rows: Sequence[Sequence[str]]
) -> list[str]:
    known = table.properties
    unknown = [
        n for n in chain.from_iterable(rows) if type(n) is not str or n not in known.positions
    ]
    new: dict[str, str] = {}
    for name in unknown:
        if known.find(name) is None:
            require_free(table, [name])
            new.setdefault(normalized(name), name)
    for name in objects if new else ():
        if normalized(name) in new:
            raise ValueError(f"{name!r} cannot name both an object and a property")
    return list(new.values())


def set_column(table: Table, name: str, objects: Iterable[str], *, new: bool) -> Edit:
    """Give a property, which may be `new`, to exactly some objects."""
    properties = table.properties
    if new:
        require_free(table, [name])
        properties = properties.extended([name])
    column = 1 << properties.position(name)
    rows = table.rows
    wanted = set(map(table.objects.require, objects))
    differing = wanted.symmetric_difference([] if new else rows.having(column))
    after = table.edited(properties, {slot: rows.row(slot) ^ column for slot in differing})
    return Edit(table, after, Delta.of_columns(rows, after.rows, range(rows.width), column))


def remove_column(table: Table, name: str) -> Edit:
    """Remove a property."""
    names = table.properties
    a = names.position(name)
    if len(names) == 1:
        raise ValueError(f"{name!r} is the last property, and a context needs one")
    fewer = names.without([a])
    positions = names.same_columns_in(fewer)
    scaling = table.scaling and table.scaling._without_properties({names.listed[a]})
    after = replace(table.with_columns(fewer, positions), scaling=scaling)
    return Edit(table, after, Delta.of_columns(table.rows, after.rows, positions, 0))


def rename_column(table: Table, old: str, new: str) -> Edit:
    """Give a property another name."""
    names = table.properties
    a = names.position(old)
    if names.find(new) != a:
        require_free(table, [new])
    renamed = Names((*names.listed[:a], new, *names.listed[a + 1 :]), names.ids)
    scaling = table.scaling and table.scaling._with_name(names.listed[a], new)
    return Edit(table, replace(table, properties=renamed, scaling=scaling))


def rename_row(table: Table, old: str, new: str) -> Edit:
    """Give an object another name, in the same place. That is its cell in a column of names too."""
    slot = table.objects.require(old)
    if table.objects.find(new) != slot:
        require_free(table, [new])
    after = replace(table, objects=table.objects.edited({slot: new}))
    return Edit(table, after.without_name_cells({*table.objects.at([slot])} - {new}))
