"""A table with its bases at one moment, and the edits that lead from one moment to the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..algorithms.paper.bit_basis import BitBasis
from ..algorithms.updates import edit_columns, edit_rows
from ..model.names import Names
from ..model.table import Table


class Revision(NamedTuple):
    """Immutable. Each basis is filed under a key that its `Basis` object holds."""

    names: Names
    table: Table | None
    bases: Mapping[object, BitBasis]

    @property
    def live_table(self) -> Table:
        """The table, of a revision that belongs to a context."""
        assert self.table is not None
        return self.table

    def alone(self, key: object) -> Revision:
        """One basis, without the table."""
        return Revision(self.names, None, {key: self.bases[key]})

    def require_free(self, name: str) -> None:
        """Refuse a name that cannot be given to a new object or property."""
        if not isinstance(name, str):
            raise TypeError(f"names are strings, and {name!r} is not")
        if name in self.live_table:
            raise ValueError(f"there is already an object named {name!r}")
        if name in self.names.positions:
            raise ValueError(f"there is already a property named {name!r}")

    def with_objects(
        self, objects: Mapping[str, Sequence[str]], create_properties: bool
    ) -> Revision:
        """Some objects added or set, each with the names of its properties."""
        if create_properties:
            known = self.names.positions
            new = dict.fromkeys(p for row in objects.values() for p in row if p not in known)
            if new:
                return self._with_new_properties(objects, list(new))
        advice = "Pass create_properties=True to add it."
        return self.with_rows({g: self.names.set_of(row, advice) for g, row in objects.items()})

    def _with_new_properties(
        self, objects: Mapping[str, Sequence[str]], new: Sequence[str]
    ) -> Revision:
        for name in new:
            self.require_free(name)
            if name in objects:
                raise ValueError(f"{name!r} cannot name both an object and a property")
        names, old = Names([*self.names.listed, *new]), (1 << len(self.names)) - 1
        rows = {g: names.set_of(row) for g, row in objects.items()}
        narrow = self.with_rows({g: row & old for g, row in rows.items()})
        return narrow._with_columns(names, ((1 << len(names)) - 1) ^ old, rows.get)

    def with_rows(self, edits: Mapping[str, int | None]) -> Revision:
        """Some rows set or, for `None`, removed."""
        before = self.live_table
        old_rows = before.rows if self.bases else None  # the next table's rows derive from these
        after, removed, added = before.edited(edits)
        bases = self.bases
        if old_rows is not None and (removed or added):
            bases = {
                key: edit_rows(basis, removed, added, old_rows, after.rows)
                for key, basis in bases.items()
            }
        return Revision(self.names, after, bases)

    def with_column(self, names: Names, name: str, objects: Iterable[str]) -> Revision:
        """One property, which may be the last of `names` and new, held by exactly `objects`."""
        table, bit = self.live_table, 1 << names.position(name)
        rows = {g: table.row(g) | bit for g in objects}
        return self._with_columns(names, bit, lambda g, row: rows.get(g, row & ~bit))

    def without_column(self, name: str) -> Revision:
        """One property removed."""
        lower = (1 << self.names.position(name)) - 1
        if len(self.names) == 1:
            raise ValueError(f"{name!r} is the last property, and a context needs one")
        names = Names(other for other in self.names.listed if other != name)
        return self._with_columns(names, 0, lambda _, row: row & lower | row >> 1 & ~lower)

    def _with_columns(
        self, names: Names, changed: int, rewrite: Callable[[str, int], int]
    ) -> Revision:
        items = self.live_table.ordered.items()
        table = Table.of(len(names), ((g, rewrite(g, row)) for g, row in items))
        moves = self.names.moves_to(names)
        bases = {
            key: edit_columns(basis, moves, changed, table.rows)
            for key, basis in self.bases.items()
        }
        return Revision(names, table, bases)

    def equivalences(self, key: object) -> dict[str, tuple[str, ...]]:
        """Those of one basis, by name."""
        names, dropped = self.names, self.bases[key].roles.equivalences
        return {names.listed[a]: names.of(equivalent) for a, equivalent in dropped.items()}
