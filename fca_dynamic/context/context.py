"""The table, its edits and the bases attached to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from ..algorithms import reduction
from ..algorithms.paper.bit_basis import BitBasis
from ..algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..algorithms.runtime.options import MAX_IMPLICATIONS
from ..algorithms.updates import rebuild
from ..io.tables.data import TableData
from ..kernel import Family
from ..kernel.subset_index import transpose
from ..live.change import Change
from ..live.revision import Revision
from ..live.store import RevisionStore
from ..model.names import Names, listed
from ..model.table import Table
from ..views.basis.basis import Basis
from ..views.options import check_build_options, check_restriction, require_kind_and_system
from .exchange import ExchangeableContext

if TYPE_CHECKING:
    from typing_extensions import Self

_Choose = Callable[[Sequence[int], int], list[int]]


class Context(ExchangeableContext):
    """A `concepts.Context` that can be edited, and keeps its attached bases exact.

    Every edit returns a `Change`, and after any error the table and its bases are as before.

    >>> context = Context(["tea", "cola"], ["hot", "sweet", "fizzy"], [(1, 0, 0), (0, 1, 1)])
    >>> basis = context.attach_basis(min_support=1)
    >>> basis.implies(["sweet"], "fizzy")
    True
    >>> print(context.add_object("cocoa", ["hot", "sweet"]).removed)
    sweet -> fizzy  (support 1)
    """

    def _adopt(self, revision: Revision) -> None:
        bases = {object(): basis for basis in revision.bases.values()}
        super()._adopt(revision._replace(bases=bases))
        self._attached = {key: Basis(self._store, key) for key in bases}

    def copy(self) -> Self:
        """An independent context with the same table and bases, and no subscribers."""
        context = object.__new__(type(self))
        context.__setstate__(self.__getstate__())
        context._adopt(self._store.current)
        return context

    __copy__ = copy

    # Bases

    def attach_basis(
        self,
        kind: str = DIRECT,
        *,
        system: str = ORIGINAL,
        targets: Iterable[str] | None = None,
        min_support: int = 0,
        max_premise: int | None = None,
        max_implications: int = MAX_IMPLICATIONS,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
    ) -> Basis:
        """Build a basis that follows every later edit.

        Args:
            kind: `"canonical-direct"` or `"d"`.
            system: `"original"`, `"reduced"` or `"standard"`.
            targets: Keep only the implications that conclude one of these properties.
            min_support: Keep only those whose premise at least this many objects have.
            max_premise: Keep only those with at most this many properties in the premise.
            max_implications: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: Run this first build there instead.
            progress: Show a progress bar for long work.
        """
        require_kind_and_system(kind, system)
        build_options = check_build_options(max_implications, workers, executor, progress)
        wanted = None if targets is None else listed(targets, "targets")
        basis = Basis(self._store, object())
        built: dict[Table, BitBasis] = {}

        def attach(revision: Revision) -> Revision:
            names, table = revision.names, revision.live_table
            if table not in built or wanted:
                # Under an open batch lie tables that may lack a target.
                present = None if wanted is None else [p for p in wanted if p in names.positions]
                restriction = check_restriction(names, present, min_support, max_premise)
                roles = AttributeRoles(kind, system, len(names), None, 0)
                new = rebuild(
                    BitBasis(roles, Family(len(names)), restriction, build_options), table.rows
                )
                built[table] = new._replace(options=build_options._replace(executor=None))
            self._attached[basis._key] = basis
            return revision._replace(bases={**revision.bases, basis._key: built[table]})

        with self._store.lock:
            self._store.current.names.set_of(wanted or ())
            self._store.amend(attach)
        return basis

    def detach_basis(self, basis: Basis) -> None:
        """Stop `basis` following the table. It stays as it is now, table-free."""
        store = self._store
        with store.lock:
            if not any(basis is attached for attached in self.bases):
                raise ValueError("that basis is not attached to this context")
            key = basis._key
            alone = RevisionStore(store.current.alone(key))
            alone.subscribers[key] = store.subscribers.pop(key, [])
            basis._store = alone
            store.amend(
                lambda old: old._replace(bases={k: b for k, b in old.bases.items() if k is not key})
            )
            del self._attached[key]

    @property
    def bases(self) -> tuple[Basis, ...]:
        """The attached bases, oldest first."""
        attached = self._attached.copy()
        return tuple(attached[key] for key in self._store.current.bases if key in attached)

    @property
    def basis(self) -> Basis:
        """The first attached basis. If there is none, the default one is attached."""
        if bases := self.bases:
            return bases[0]
        with self._store.lock:
            return self.bases[0] if self.bases else self.attach_basis()

    # Edits

    def batch(self) -> AbstractContextManager[Change]:
        """A block whose edits stand together or, on an exception, not at all.

        The change that it gives is filled in at the end. Until then other threads see none of the
        edits, and subscribers hear none.

        >>> context = Context([], ["hot", "sweet"], [])
        >>> basis = context.attach_basis()
        >>> with context.batch() as change:
        ...     _ = context.add_object("tea", ["hot"])
        ...     _ = context.add_object("cola", ["sweet"])
        >>> change
        <Change: 2 implications removed, 0 added>
        """
        return self._store.batch()

    def add_object(
        self, name: str, properties: Iterable[str] = (), *, create_properties: bool = False
    ) -> Change:
        """Add a row. With `create_properties`, unknown properties become new columns."""
        return self.add_objects([(name, properties)], create_properties=create_properties)

    def add_objects(
        self,
        objects: Mapping[str, Iterable[str]] | Iterable[tuple[str, Iterable[str]]],
        *,
        create_properties: bool = False,
    ) -> Change:
        """Add many rows, all or none, by the cheaper of updating and rebuilding."""
        rows: dict[str, tuple[str, ...]] = {}
        for item in objects.items() if isinstance(objects, Mapping) else objects:
            if not isinstance(item, tuple | list) or len(item) != 2:
                raise TypeError(f"expected a (name, properties) pair, not {item!r}")
            if item[0] in rows:
                raise ValueError(f"the object {item[0]!r} is given twice")
            rows[item[0]] = listed(item[1], "properties")

        def revise(revision: Revision) -> Revision:
            for name in rows:
                revision.require_free(name)
            return revision.with_objects(rows, create_properties)

        return self._store.edit(revise)

    def set_object(
        self, name: str, properties: Iterable[str], *, create_properties: bool = False
    ) -> Change:
        """Replace the row of an object, which keeps its place."""
        row = listed(properties, "properties")

        def revise(revision: Revision) -> Revision:
            revision.live_table.row(name)
            return revision.with_objects({name: row}, create_properties)

        return self._store.edit(revise)

    def remove_object(self, name: str) -> Change:
        """Remove a row, and with it the closed sets that needed it."""
        return self.remove_objects([name])

    def remove_objects(self, names: Iterable[str]) -> Change:
        """Remove many rows, all or none."""
        given = listed(names, "objects")

        def revise(revision: Revision) -> Revision:
            for name in given:
                revision.live_table.row(name)
            return revision.with_rows(dict.fromkeys(given))

        return self._store.edit(revise)

    def add_property(self, name: str, objects: Iterable[str] = ()) -> Change:
        """Add a last column, with a cross for each of `objects`."""
        given = listed(objects, "objects")

        def revise(revision: Revision) -> Revision:
            revision.require_free(name)
            return revision.with_column(Names([*revision.names.listed, name]), name, given)

        return self._store.edit(revise)

    def set_property(self, name: str, objects: Iterable[str]) -> Change:
        """Replace the column of a property."""
        given = listed(objects, "objects")
        return self._store.edit(lambda revision: revision.with_column(revision.names, name, given))

    def remove_property(self, name: str) -> Change:
        """Remove a column."""
        return self._store.edit(lambda revision: revision.without_column(name))

    def rename_object(self, old: str, new: str) -> Change:
        """Give an object another name. No basis changes."""

        def revise(revision: Revision) -> Revision:
            revision.live_table.row(old)
            if new != old:
                revision.require_free(new)
            return revision._replace(table=revision.live_table.renamed(old, new))

        return self._store.edit(revise)

    def rename_property(self, old: str, new: str) -> Change:
        """Give a property another name. The change has the implications that mention it."""

        def revise(revision: Revision) -> Revision:
            names = list(revision.names.listed)
            names[revision.names.position(old)] = new
            if new != old:
                revision.require_free(new)
            return revision._replace(names=Names(names))

        return self._store.edit(revise)

    # Clarifying and reducing

    def clarified(self, objects: bool = True, properties: bool = True) -> Self:
        """A new context with only the first of equal rows, and of equal columns."""
        return self._part(reduction.clarified, objects, properties)

    def reduced(self, objects: bool = True, properties: bool = True) -> Self:
        """A new context that also lacks the rows and columns that are intersections of others."""
        return self._part(reduction.irreducible, objects, properties)

    @property
    def reducible_objects(self) -> tuple[str, ...]:
        """The objects that `reduced` drops."""
        objects, properties, rows = self._data()
        return _others(objects, reduction.irreducible(rows, len(properties)))

    @property
    def reducible_properties(self) -> tuple[str, ...]:
        """The properties that `reduced` drops, which are those that the standard system drops."""
        _, properties, rows = self._data()
        columns = transpose(rows, len(properties))
        return _others(properties, reduction.irreducible(columns, len(rows)))

    def _part(self, choose: _Choose, objects: bool, properties: bool) -> Self:
        data = self._data()
        names, rows = data.properties, data.rows
        if properties:
            columns = transpose(rows, len(names))
            if not (chosen := choose(columns, len(rows))):
                raise ValueError(
                    "every property is reducible, and a context needs one; pass properties=False"
                )
            names = [names[a] for a in chosen]
            rows = transpose([columns[a] for a in chosen], len(rows))
        kept = choose(rows, len(names)) if objects else range(len(rows))
        part = TableData([data.objects[i] for i in kept], names, [rows[i] for i in kept])
        return self._fromdata(part)


def _others(names: Sequence[str], positions: Iterable[int]) -> tuple[str, ...]:
    chosen = set(positions)
    return tuple(name for i, name in enumerate(names) if i not in chosen)
