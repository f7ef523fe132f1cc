"""A table at one moment: its objects, properties and rows, and how its records were scaled."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext

from ..caching import cached
from ..kernel import Rows
from .data import PackedRows, TableData
from .names import Names
from .objects import VACANT, ObjectNames

if TYPE_CHECKING:
    from .scaling import Scaling


@dataclass(frozen=True, eq=False)
class Table:
    """An immutable table whose versions share what an edit does not touch.

    Each object has a slot, which stays vacant once the object is removed. Slots are in table order.
    """

    properties: Names
    objects: ObjectNames
    rows: Rows
    scaling: Scaling | None = None

    @classmethod
    def of(cls, data: TableData) -> Table:
        """Store plain data. Its objects and its properties must be distinct."""
        objects, names = ObjectNames.of(data.objects), Names(data.properties)
        rows, width = data.rows, len(names)
        stored = rows.stored(width) if isinstance(rows, PackedRows) else Rows(width, rows)
        return cls(names, objects, stored, data.scaling).checked()

    def checked(self) -> Table:
        """Return this table, unless an object is named like a property or lacks a row."""
        shared = {
            name
            for name in self.properties.listed
            if (slot := self.objects.find(name)) is not None and self.objects.at([slot]) == (name,)
        }
        if shared:
            raise ValueError(f"objects and properties overlap: {shared!r}")
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_table, (
            self.properties.listed,
            self.object_names,
            self.rows.tobytes(),
            self.scaling,
        )

    def __len__(self) -> int:
        return len(self.rows)

    @cached
    def object_names(self) -> tuple[str, ...]:
        """The objects, in table order."""
        return tuple(self.objects)

    @cached
    def plain(self) -> Any:
        """The table as a `concepts.Context`, which takes memory quadratic in the rows."""
        if not self.rows:
            raise ValueError("empty objects: concepts needs at least one object for this")
        return PlainContext(self.object_names, self.properties.listed, self.data().bools())

    def data(self) -> TableData:
        """Return the table as plain data."""
        return TableData(
            self.object_names, self.properties.listed, self.rows.tolist(), self.scaling
        )

    def row(self, name: str) -> int:
        """Return the row of an object, or raise an error that suggests a near name."""
        return self.rows.row(self.objects.slot(name))

    def common(self, objects: Iterable[str]) -> int:
        """Return the attributes that all of some objects have."""
        intent = (1 << len(self.properties)) - 1
        for name in objects:
            intent &= self.row(name)
        return intent

    def having(self, attributes: int, unless: int | None = None) -> tuple[str, ...]:
        """Return the objects whose row contains `attributes` but not all of `unless`."""
        return self.objects.at(self.rows.having(attributes, unless))

    def with_rows(self, edits: Mapping[str, int | None]) -> tuple[Table, dict[int, int], list[int]]:
        """Set or add the rows of some objects, or remove them for `None`.

        Returns the new table, the rows that went by their old slots, and the rows that came.
        """
        rows: dict[int, int | None] = {}
        names: dict[int, str] = {}
        removed, added, next_slot = {}, [], self.rows.slots
        for name, row in edits.items():
            if (slot := self.objects.find(name)) is None:
                slot, next_slot = next_slot, next_slot + 1
                names[slot] = name
            elif (old := self.rows.row(slot)) == row or slot in rows:
                continue
            else:
                removed[slot] = old
            rows[slot] = row
            if row is None:
                names[slot] = VACANT
            else:
                added.append(row)
        table = Table(
            self.properties, self.objects.edited(names), self.rows.edited(rows), self.scaling
        )
        if (vacant := next_slot - len(table.rows)) > 128 and 3 * vacant > next_slot:
            table = table.with_properties(self.properties)
        return table, removed, added

    def with_properties(self, properties: Names, rows: Sequence[int] | None = None) -> Table:
        """Return the objects in slots without gaps, with other columns and perhaps other rows."""
        width = len(properties)
        stored = Rows.frombytes(width, self.rows.tobytes()) if rows is None else Rows(width, rows)
        objects = (
            self.objects if self.rows.slots == len(self) else ObjectNames.of(tuple(self.objects))
        )
        return Table(properties, objects, stored, self.scaling)


def restore_table(
    properties: Sequence[str],
    objects: Sequence[str],
    rows: bytes | memoryview,
    scaling: Scaling | None,
) -> Table:
    """Make a table from its stored parts. Pickles name this function."""
    names = Names(properties)
    table = Table(names, ObjectNames.of(objects), Rows.frombytes(len(names), rows), scaling)
    if len(table) != len(objects):
        raise ValueError("the numbers of objects and of rows differ")
    return table.checked()
