"""An edit says what happened to a table: which rows went and came, or how the columns moved.

The functions here check what a user asked for, and return the edits that do it, in order.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from ..model.names import Names, normalized
from ..model.scaling import Scaling
from ..model.table import Table


class Edit(NamedTuple):
    """One step from a table to the next. It changes rows, or columns, or only names."""

    before: Table
    after: Table
    removed: Mapping[int, int] = MappingProxyType({})
    """The rows that went, by their slots in `before`."""
    added: Sequence[int] = ()
    """The rows that came."""
    positions: Sequence[int] | None = None
    """If the columns changed, where each one of `before` is now, or -1 if it went."""
    changed: int = 0
    """The columns of `after` that are new or have new content."""


def require_free(table: Table, names: Iterable[str]) -> None:
    """Refuse names that cannot be given to new objects or properties."""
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


def set_rows(
    table: Table,
    rows: Mapping[str, int | None],
    new: Sequence[str] = (),
    scaling: Scaling | None = None,
) -> list[Edit]:
    """Set or add the rows of some objects, or remove them for `None`.

    The rows may have crosses in `new` columns. Those are added in a second step, with their
    content, since an empty column would bring implications that the rows break at once.
    """
    old = (1 << len(table.properties)) - 1
    narrow = {g: row and row & old for g, row in rows.items()} if new else rows
    after, removed, added = table.with_rows(narrow)
    if scaling is not None:
        after = replace(after, scaling=scaling)
    if not new:
        return [Edit(table, after, removed, added)]
    require_free(after, new)
    wide = after.with_properties(Names([*table.properties.listed, *new], table.properties.ids))
    wide = wide.with_rows({g: row for g, row in rows.items() if row and row > old})[0]
    return [
        Edit(table, after, removed, added),
        _of_columns(after, wide, (1 << len(wide.properties)) - 1 ^ old),
    ]


def set_objects(
    table: Table, objects: Mapping[str, Sequence[str]], create_properties: bool
) -> list[Edit]:
    """Set or add some objects, each with the names of its properties."""
    names = table.properties
    new: dict[str, str] = {}
    if create_properties:
        for name in (name for row in objects.values() for name in row if names.find(name) is None):
            require_free(table, [name])
            if name in objects:
                raise ValueError(f"{name!r} cannot name both an object and a property")
            new.setdefault(normalized(name), name)
        names = Names([*names.listed, *new.values()]) if new else names
    advice = "Pass create_properties=True to add it."
    return set_rows(
        table, {g: names.set_of(row, advice) for g, row in objects.items()}, list(new.values())
    )


def set_column(table: Table, name: str, objects: Iterable[str], *, new: bool) -> list[Edit]:
    """Give a property, which may be `new`, to exactly some objects."""
    after = table
    if new:
        require_free(table, [name])
        after = table.with_properties(Names([*table.properties.listed, name], table.properties.ids))
    bit = 1 << after.properties.position(name)
    rows = {g: after.row(g) ^ bit for g in after.having(bit)}
    rows |= {after.objects.at([after.objects.slot(g)])[0]: after.row(g) | bit for g in objects}
    return [_of_columns(table, after.with_rows(rows)[0], bit)]


def remove_column(table: Table, name: str) -> list[Edit]:
    """Remove a property."""
    names = table.properties
    a = names.position(name)
    if len(names) == 1:
        raise ValueError(f"{name!r} is the last property, and a context needs one")
    lower = (1 << a) - 1
    fewer = Names(names.listed[:a] + names.listed[a + 1 :], names.ids[:a] + names.ids[a + 1 :])
    after = table.with_properties(
        fewer, [row & lower | row >> 1 & ~lower for row in table.rows.tolist()]
    )
    return [_of_columns(table, _renamed_in_scaling(after, names.listed[a], None), 0)]


def rename_column(table: Table, old: str, new: str) -> list[Edit]:
    """Give a property another name."""
    names = table.properties
    a = names.position(old)
    if names.find(new) != a:
        require_free(table, [new])
    renamed = Names((*names.listed[:a], new, *names.listed[a + 1 :]), names.ids)
    return [
        Edit(table, _renamed_in_scaling(replace(table, properties=renamed), names.listed[a], new))
    ]


def rename_row(table: Table, old: str, new: str) -> list[Edit]:
    """Give an object another name, in the same place."""
    slot = table.objects.slot(old)
    if table.objects.find(new) != slot:
        require_free(table, [new])
    return [Edit(table, replace(table, objects=table.objects.edited({slot: new})))]


def _of_columns(before: Table, after: Table, changed: int) -> Edit:
    return Edit(
        before,
        after,
        positions=before.properties.same_columns_in(after.properties),
        changed=changed,
    )


def _renamed_in_scaling(table: Table, old: str, new: str | None) -> Table:
    return replace(table, scaling=table.scaling._with_name(old, new)) if table.scaling else table
