"""A table at one moment: its objects, properties and rows, and how its records were scaled."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext

from ..caching import cached
from ..kernel import Rows
from ..kernel.bits import full_mask
from .data import TableData
from .left_out import LeftOut
from .names import Names, listed
from .objects import VACANT, ObjectNames
from .reading import Reading, SkippedLines

if TYPE_CHECKING:
    from ..scaling.scaling import Scaling

_FEW_VACANT_SLOTS = 128
_MOST_VACANT = 1 / 3  # of the slots, before they are closed up


@dataclass(frozen=True, eq=False)
class Table:
    """An immutable table whose versions share what an edit does not touch.

    Each object has a slot, which stays vacant once the object is removed. Slots are in table order.
    """

    properties: Names
    objects: ObjectNames
    rows: Rows
    scaling: Scaling | None = None
    reading: Reading | None = None
    fingerprints: tuple[str, ...] = ()
    """The fingerprints of the latest files that its records came from, oldest first."""
    skipped_lines: SkippedLines | None = None
    """Those of its first file. A table that was saved by release 0.3.0 does not know them."""
    workbench: str | None = None
    """What the workbench has saved with it, as JSON: an arrangement, answers and settings."""
    last_added: int = 0
    """How many objects `add_records` brought, if that was the latest edit of rows."""
    record_hashes: bytes = b""
    """Those of the latest scaled records with names, oldest first. See `context/repeats.py`."""
    name_cells: Mapping[str, str] = field(default_factory=dict)
    """The value in the column that names the records, for each object whose name is not that.

    Such are `ann (2)`, which came as a second `ann`, and a record that came without a name.
    """
    left_out: LeftOut | None = None
    """Where the records were that gaps have left out, if that is known."""

    @classmethod
    def of(cls, data: TableData) -> Table:
        """Store plain data. Its objects and its properties must be distinct."""
        objects = ObjectNames.of(data.objects)
        names = Names(data.properties)
        origin = data.scaling, data.reading, (), data.skipped_lines
        left_out = None if data.left_out is None else LeftOut(0, tuple(data.left_out))
        table = cls(names, objects, data.stored(), *origin, left_out=left_out).checked()
        return table.with_name_cells(data.objects, data.name_cells)

    @property
    def name_column(self) -> str | None:
        """The column of the raw records that names the objects. An unnamed index is no column.

        In a file without a header it is `c0`, since the others are numbered from `c1` on.
        """
        if self.scaling is None:
            return None
        return self.scaling._name_column or ("c0" if "" in self.scaling._order else None)

    def with_name_cells(self, objects: Sequence[str], cells: Iterable[str] | None) -> Table:
        """Return the table that knows the values of some new objects in the `name_column`."""
        if cells is None or not self.name_column:
            return self
        other = {name: cell for name, cell in zip(objects, cells, strict=True) if name != cell}
        return replace(self, name_cells={**self.name_cells, **other}) if other else self

    def without_name_cells(self, objects: Iterable[str]) -> Table:
        """Return the table that has forgotten those of some objects, which go or are renamed."""
        gone = self.name_cells.keys() & objects
        if not gone:
            return self
        cells = dict(self.name_cells)
        for name in gone:
            del cells[name]
        return replace(self, name_cells=cells)

    def with_left_out(self, neighbours: Sequence[int] | None) -> Table:
        """Return the table that knows what was left out among the rows which it is given next.

        The `neighbours` are positions among those rows, or -1 for its own last row.
        """
        if neighbours is None:
            return self
        start = self.rows.slots
        since, slots = self.left_out or LeftOut(start)
        if -1 in neighbours:
            last = self.rows.slots_between(len(self) - 1, len(self)) if self.rows else []
            slots = tuple(
                sorted([*slots, *[slot for slot in last if slot >= since] * len(neighbours)])
            )
        else:
            slots += tuple(start + position for position in neighbours)
        return replace(self, left_out=LeftOut(since, slots))

    def name_cell(self, name: str) -> str:
        """Return the value of an object in the `name_column`, which is blank for a gap."""
        return self.name_cells.get(name, name)

    def checked(self) -> Table:
        """Return this table, unless an object is named like a property."""
        objects = self.objects
        suspects = self.properties.listed
        if all(type(name) is str for name in suspects):
            suspects = tuple(objects.taken(suspects))
        shared = {
            name
            for name in suspects
            if (slot := objects.find(name)) is not None and objects.at([slot]) == (name,)
        }
        if shared:
            raise ValueError(f"objects and properties overlap: {shared!r}")
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        names = self.properties.listed, self.objects.listed()
        origin = *self._origin(), self.left_out_by_position
        return restore_table, (*names, self.rows.tobytes(), *origin)

    @property
    def left_out_by_position(self) -> LeftOut | None:
        """What `left_out` is once the vacant slots are closed up."""
        return self.left_out and self.left_out.closed_up(self.rows)

    def _origin(self) -> tuple[Any, ...]:
        """Return all that it keeps beside its names, its rows and what depends on their slots."""
        files = self.reading, self.fingerprints, self.skipped_lines
        records = self.last_added, self.record_hashes, self.name_cells
        return self.scaling, *files, self.workbench, *records

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_of_baskets(self) -> bool:
        """Whether it was read from lists of items, of which later ones may well have new items."""
        reading = self.reading
        if reading is None:
            return False
        return reading.frmat in ("baskets", "fimi") or bool(reading.options.get("pairs"))

    @property
    def noun(self) -> str:
        """What its objects are to its owner."""
        if self.is_of_baskets:
            return "basket"
        return "record" if self.scaling else "object"

    @property
    def without_calendar(self) -> int:
        """The attributes but those for a weekday, month or year, which any new day changes."""
        of_the_calendar = self.scaling._of_the_calendar(self.properties) if self.scaling else 0
        return full_mask(len(self.properties)) & ~of_the_calendar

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
        objects = self.object_names
        cells = list(map(self.name_cell, objects)) if self.name_cells else None
        return TableData(
            objects, self.properties.listed, self.rows.tolist(), self.scaling, name_cells=cells
        )

    def row(self, name: str) -> int:
        """Return the row of an object, or raise an error that suggests a near name."""
        return self.rows.row(self.objects.require(name))

    def common(self, objects: Iterable[str]) -> int:
        """Return the attributes that all of some objects have."""
        return self.rows.common(list(map(self.objects.require, objects)))

    def having(self, attributes: int, unless: int | None = None) -> tuple[str, ...]:
        """Return the objects whose row contains `attributes` but not all of `unless`."""
        return self.objects.at(self.rows.having(attributes, unless))

    def part(self, objects: Iterable[str] | None, properties: Iterable[str] | None) -> Table:
        """Return some objects and some properties, in table order. `None` stands for all."""
        slots = self.rows.having(0)
        if objects is not None:
            slots = sorted(set(map(self.objects.require, listed(objects, "objects"))))
        names = self.properties
        if properties is not None:
            names = Names(names.of(names.set_of(properties)))
        rows = self.rows.take(slots).renumber(self.properties.same_names_in(names), len(names))
        kept = self.objects.at(slots)
        cells = {name: self.name_cells[name] for name in kept if name in self.name_cells}
        return Table(names, ObjectNames.of(kept), rows, name_cells=cells)

    def edited(
        self,
        properties: Names,
        rows_by_slot: Mapping[int, int | None],
        new_objects: Sequence[str] = (),
        new_rows: Rows | None = None,
    ) -> Table:
        """Return the table with perhaps more columns, some rows set or removed, and new ones."""
        objects = self.objects
        rows = self.rows
        vacated = {slot: VACANT for slot, row in rows_by_slot.items() if row is None}
        if len(properties) != rows.width:
            rows = rows.resized(len(properties))
        if rows_by_slot:
            rows = rows.edited(rows_by_slot)
            objects = objects.edited(vacated)
        if new_rows:
            rows = rows.appended(new_rows)
            objects = objects.appended(new_objects)
        origin: tuple[Any, ...] = *self._origin(), self.left_out
        table = Table(properties, objects, rows, *origin)
        if self.name_cells:
            table = table.without_name_cells(self.objects.at(vacated))
        if self.last_added and (rows_by_slot or new_rows):
            table = replace(table, last_added=0)
        vacant = rows.slots - len(rows)
        if vacant > _FEW_VACANT_SLOTS and vacant > _MOST_VACANT * rows.slots:
            return table.with_columns(properties, range(len(properties)))
        return table

    def with_columns(self, properties: Names, positions: Sequence[int]) -> Table:
        """Return the table without vacant slots, each column at its position or else dropped."""
        objects = self.objects
        if self.rows.slots > len(self):
            objects = ObjectNames.of(objects.listed())
        rows = self.rows.renumber(positions, len(properties))
        left_out = self.left_out_by_position
        return replace(self, properties=properties, objects=objects, rows=rows, left_out=left_out)


def restore_table(
    properties: Sequence[str],
    objects: Sequence[str],
    rows: bytes | memoryview,
    scaling: Scaling | None,
    reading: Reading | None,
    fingerprints: tuple[str, ...],
    skipped_lines: SkippedLines | None,
    workbench: str | None,
    last_added: int,
    record_hashes: bytes,
    name_cells: Mapping[str, str],
    left_out: LeftOut | None,
) -> Table:
    """Make a table from its stored parts. Pickles name this function."""
    names = Names(properties)
    stored = Rows.frombytes(len(names), rows)
    if len(stored) != len(objects):
        raise ValueError("the numbers of objects and of rows differ")
    origin = scaling, reading, fingerprints, skipped_lines, workbench, last_added, record_hashes
    return Table(names, ObjectNames.of(objects), stored, *origin, name_cells, left_out).checked()
