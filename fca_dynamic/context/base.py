"""What all parts of `Context` share: its store, and how a context is made, copied and pickled."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from concepts import Context as PlainContext

from ..algorithms.runtime.progress import time_shown
from ..io import frames
from ..live.migrations import renamed_attributes
from ..live.revision import Revision
from ..live.store import Origins, RevisionStore
from ..live.view import View, new_key, view_of
from ..model import matrices
from ..model.data import TableData, row_of
from ..model.names import Names, require_distinct
from ..model.table import Table
from ..views.lattice import Lattice
from ..views.lattice.lattice import lattice_of, whole_state
from . import compatibility

if TYPE_CHECKING:
    from typing_extensions import Self

    from ..live.state import ViewState

_Method = TypeVar("_Method", bound=Callable[..., Any])


class ContextBase(PlainContext):  # type: ignore[misc]
    """A table with its views. Each job of `Context` is a subclass of this."""

    _store: RevisionStore
    _attached: dict[object, View[Any]]
    _lattice_of: tuple[Table, Any] | None

    def __init__(
        self, objects: Iterable[str], properties: Iterable[str], bools: Sequence[Sequence[object]]
    ) -> None:
        objects = plain_names(objects)
        properties = plain_names(properties)
        if frames.is_frame(bools):
            bools = frames.rows_of_frame(bools, properties)
        matrix: Any = bools if matrices.is_matrix(bools) else None
        height = len(bools) if matrix is None else matrix.shape[0]
        if not objects and height:
            raise ValueError("empty objects")
        require_distinct(objects, "objects")
        width = len(Names(properties))
        if shared := set(objects) & set(properties):
            raise ValueError(f"objects and properties overlap: {shared!r}")
        if height != len(objects) or (
            any(len(row) != width for row in bools) if matrix is None else matrix.shape[1] != width
        ):
            raise ValueError(f"bools is not {len(objects)} items of length {width}")
        dense = matrix is None or matrix.dtype.kind == "O"
        rows = list(map(row_of, bools)) if dense else matrices.rows_of_matrix(matrix, width)
        self._adopt(Revision(Table.of(TableData(objects, properties, rows)), {}))

    def _adopt(self, revision: Revision, origins: Origins | None = None) -> None:
        states: dict[object, ViewState] = {new_key(): state for state in revision.states.values()}
        self._use(RevisionStore(Revision(revision.table, states), origins))

    def _use(self, store: RevisionStore) -> None:
        self._store = store
        self._claim_store()
        self._lattice_of = None
        states = store.snapshot().states
        self._attached = {key: view_of(state, store, key) for key, state in states.items()}

    def _claim_store(self) -> None:
        self._store.is_shared = True
        self._store.context = weakref.ref(self)

    @classmethod
    def _around(cls, view: View[Any]) -> Self:
        """Return the context that a view follows. If nobody has kept it, it is made again."""
        context: Self | None = view._store.context()
        if context is None:
            context = object.__new__(cls)
            context._use(view._store)
            context._attached[view._key] = view
        return context

    @classmethod
    def _of(cls, revision: Revision, origins: Origins | None = None) -> Self:
        context = object.__new__(cls)
        if cls.__init__ is not ContextBase.__init__:  # a subclass may have attributes of its own
            context = cls([], revision.live_table.properties.listed, [])
        context._adopt(revision, origins)
        return context

    @classmethod
    def _fromdata(cls, data: TableData) -> Self:
        return cls._of(Revision(Table.of(data), {}))

    def _table(self) -> Table:
        """Return the current table. A method asks once, so that it sees a single revision."""
        return self._store.current.live_table

    def __getattr__(self, name: str) -> Any:
        """Lend the private bit sets of concepts to its `Lattice`, and to packages built on it."""
        if name in compatibility.plain_attributes():
            return getattr(self._table().plain, name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in self.__dict__.items() if name != "lattice"}
        attached = {view._key: view for view in self.views}
        return state | {"_lattice_of": None, "_attached": attached}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(renamed_attributes(state))
        if self._store.context() is None:  # `copy` has only borrowed the store
            self._claim_store()

    def copy(self, include_lattice: bool | None = False) -> Self:
        """Return an independent context, at a cost that does not depend on its size.

        Args:
            include_lattice: Accepted for later versions of concepts. It makes no difference.

        Returns:
            A context with the same table, scaling and views, and no subscribers.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.copy().remove_object("tea")
            >>> context.objects
            ('tea', 'latte', 'cola')
        """
        context = object.__new__(type(self))
        context.__setstate__(self.__getstate__())
        context._adopt(self._store.snapshot(), self._store.origins)
        return context

    __copy__ = copy


def shows_time(method: _Method) -> _Method:
    """Make a method that goes through all the cells of a table show its time on a terminal."""

    @wraps(method)
    def shown(self: ContextBase, *args: Any, **kwargs: Any) -> Any:
        rows = self._table().rows
        with time_shown(max(len(rows), rows.width) * rows.width):
            return method(self, *args, **kwargs)

    return cast("_Method", shown)


def plain_names(names: Any) -> tuple[str, ...]:
    """Return names as a tuple, with Python's own strings in place of NumPy's."""
    return tuple(names.tolist() if hasattr(names, "tolist") else names)


def with_objects(table: Table) -> Table:
    """Return a table, unless it has no object."""
    if not len(table):
        raise ValueError("empty objects: concepts needs at least one object for this")
    return table


def whole_lattice(table: Table) -> Lattice:
    """Return the lattice of a table as concepts has it, which no edit touches."""
    return lattice_of(whole_state(table))
