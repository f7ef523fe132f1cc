"""All of `concepts.Context`, for a table that changes.

A plain `concepts.Context` registers classes that are never freed, and takes memory quadratic in its
rows. So whatever the row store can answer it does, and only the rest is left to a snapshot.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext
from concepts import Definition

from ..io.tables.data import TableData, row_of
from ..kernel.bits import members
from ..live.revision import Revision
from ..live.store import RevisionStore
from ..model.names import Names, require_distinct, unknown
from ..model.table import Table

if TYPE_CHECKING:
    from typing_extensions import Self


class _OneString(KeyError, TypeError):
    """concepts takes a string for a list of its characters, and raises `KeyError`."""


class CompatibleContext(PlainContext):  # type: ignore[misc]
    """The part of `Context` that concepts defines, written against its public names only."""

    _store: RevisionStore
    _snapshot: tuple[Revision, PlainContext] | None

    def __init__(
        self, objects: Iterable[str], properties: Iterable[str], bools: Sequence[Sequence[object]]
    ) -> None:
        objects, properties = tuple(objects), tuple(properties)
        if not objects and len(bools):
            raise ValueError("empty objects")
        require_distinct(objects, "objects")
        names = Names(properties)
        if shared := set(objects) & set(properties):
            raise ValueError(f"objects and properties overlap: {shared!r}")
        if len(bools) != len(objects) or any(len(row) != len(names) for row in bools):
            raise ValueError(f"bools is not {len(objects)} items of length {len(names)}")
        table = Table.of(len(names), zip(objects, map(row_of, bools), strict=True))
        self._adopt(Revision(names, table, {}))

    def _adopt(self, revision: Revision) -> None:
        self._store, self._snapshot = RevisionStore(revision), None

    @classmethod
    def _of(cls, revision: Revision) -> Self:
        context = cls([], revision.names.listed, [])
        context._adopt(revision)
        return context

    def _data(self) -> TableData:
        return _data_of(self._store.current)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in self.__dict__.items() if name != "lattice"}
        return state | {"_snapshot": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)

    @property
    def objects(self) -> tuple[str, ...]:
        """The names of the objects, in table order."""
        return self._store.current.live_table.objects

    @property
    def properties(self) -> tuple[str, ...]:
        """The names of the properties, in table order."""
        return self._store.current.names.listed

    @property
    def bools(self) -> list[tuple[bool, ...]]:
        """The crosses, row by row."""
        return self._data().bools()

    def definition(self) -> Definition:
        """The table as a `Definition`."""
        data = self._data()
        return Definition(data.objects, data.properties, data.bools())

    def intension(self, objects: Iterable[str], raw: bool = False) -> Any:
        """The properties that all of `objects` have."""
        if raw:
            return self.snapshot().intension(objects, raw=True)
        revision = self._store.current
        return revision.names.of(_common(revision, _checked(objects, revision, "object")))

    def extension(self, properties: Iterable[str], raw: bool = False) -> Any:
        """The objects that have all of `properties`."""
        if raw:
            return self.snapshot().extension(properties, raw=True)
        revision = self._store.current
        intent = revision.names.set_of(_checked(properties, revision, "property"))
        return revision.live_table.having(intent)

    def __getitem__(self, items: Iterable[str], raw: bool = False) -> Any:
        """The (extent, intent) pair that some objects, or some properties, generate."""
        if raw:
            return self.snapshot().__getitem__(items, raw=True)
        revision = self._store.current
        names, table = revision.names, revision.live_table
        items = items if isinstance(items, str) else tuple(items)
        if any(item in names.positions for item in items):
            intent = table.rows.close(names.set_of(_checked(items, revision, "property")))
        else:
            intent = _common(revision, _checked(items, revision, "object or property"))
        return table.having(intent), names.of(intent)

    def snapshot(self) -> PlainContext:
        """A plain `concepts.Context` of the table as it is now, which later edits do not touch."""
        revision = self._store.current
        if (snapshot := self._built(revision)) is None:
            if not revision.table:
                raise ValueError("empty objects: concepts needs at least one object for this")
            data = _data_of(revision)
            snapshot = PlainContext(data.objects, data.properties, data.bools())
            self._snapshot = revision._replace(bases={}), snapshot
        return snapshot

    def _built(self, revision: Revision) -> PlainContext | None:
        taken = self._snapshot
        return taken[1] if taken and taken[0][:2] == revision[:2] else None

    @property
    def lattice(self) -> Any:
        """The concept lattice of the table as it is now, built on first use."""
        # concepts tells whether a lattice was built by this entry.
        lattice = self.__dict__["lattice"] = self.snapshot().lattice
        return lattice

    @lattice.setter
    def lattice(self, lattice: Any) -> None:
        self.__dict__["lattice"] = self.snapshot().lattice = lattice

    @lattice.deleter
    def lattice(self) -> None:
        self.__dict__.pop("lattice", None)
        self._snapshot = None

    def neighbors(self, objects: Iterable[str], raw: bool = False) -> Any:
        """The upper neighbours of the concept that `objects` generate."""
        return self.snapshot().neighbors(objects, raw=raw)

    def relations(self, include_unary: bool = False) -> Any:
        """The logical relations between the properties."""
        return self.snapshot().relations(include_unary)

    def todict(self, ignore_lattice: bool | None = False) -> Any:
        """The table, and the lattice unless it is ignored or, for `None`, not yet built."""
        if ignore_lattice is None:
            snapshot = self._built(self._store.current)
            ignore_lattice = snapshot is None or "lattice" not in vars(snapshot)
        objects, properties, rows = self._data()
        if ignore_lattice or not objects:
            context = [tuple(members(row)) for row in rows]
            return {"objects": objects, "properties": properties, "context": context}
        snapshot = self.snapshot()
        self.__dict__["lattice"] = snapshot.lattice
        return snapshot.todict()

    @classmethod
    def fromdict(
        cls, d: Any, ignore_lattice: bool = False, require_lattice: bool = False, raw: bool = False
    ) -> Self:
        """The inverse of `todict`."""
        context: Self = super().fromdict(d, ignore_lattice=True, require_lattice=require_lattice)
        if not ignore_lattice and d.get("lattice") is not None:
            snapshot = PlainContext.fromdict(d, raw=raw)
            context._snapshot = context._store.current, snapshot
            context.__dict__["lattice"] = snapshot.lattice
        return context


def _data_of(revision: Revision) -> TableData:
    table = revision.live_table
    return TableData(table.objects, revision.names.listed, list(table.ordered.values()))


def _checked(names: Iterable[str], revision: Revision, what: str) -> tuple[str, ...]:
    """Names as concepts takes them, with our error messages."""
    table, given = revision.live_table, tuple(names)
    for name in given:
        if name not in (revision.names.positions if what == "property" else table):
            if isinstance(names, str):
                raise _OneString(f"expected a list of names, not one string; write [{names!r}]")
            objects = table.objects if "object" in what else ()
            properties = revision.names.listed if "property" in what else ()
            raise KeyError(*unknown(what, name, objects + properties).args)
    return given


def _common(revision: Revision, objects: Iterable[str]) -> int:
    intent = (1 << len(revision.names)) - 1
    for name in objects:
        intent &= revision.live_table.row(name)
    return intent
