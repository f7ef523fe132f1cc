"""The methods of `Context` that edit its table. They check their arguments and hand over."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import Any

from ..live import edit
from ..live.change import Change
from ..live.store import Batch
from ..model import matrices
from ..model.names import is_cross, listed
from ..views.options import whole_number
from . import records
from .base import ContextBase, plain_names
from .records import append_records


class EditMethods(ContextBase):
    """The edits, each of which returns a `Change`."""

    def batch(self) -> AbstractContextManager[Change]:
        """Open a block whose edits stand together or, on an exception, not at all.

        Until it ends, other threads see none of its edits and wait with their own, and subscribers
        hear nothing. Batches nest. Attaching and detaching are not edits, and are not rolled back.

        Returns:
            A context manager. The `Change` that it gives is filled in at the end.

        Raises:
            RuntimeError: Another asyncio task of this thread has a batch open.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> with context.batch() as change:
            ...     _ = context.remove_object("cola")
            ...     _ = context.add_object("lemonade", ["sweet", "fizzy"])
            >>> change
            <Change: no change>
        """
        return Batch(self._store)

    def add_object(
        self, name: str, properties: Iterable[str] = (), *, create_properties: bool = False
    ) -> Change:
        """Add a row, and update every attached view.

        Args:
            name: The new object.
            properties: What it has: names, or a mapping or Series from names to yes and no.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: The name is taken.
            KeyError: A property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> context.add_object("soda", {"fizzy": True, "sweet": False})
            <Change: 1 implication removed, 0 added>
        """
        row = listed(properties, "properties")
        return self._store.edit(edit.add_objects, [name], [row], create_properties)

    def add_objects(
        self, objects: Any, matrix: Any = None, *, create_properties: bool = False
    ) -> Change:
        """Add many rows, all or none, as one update of each view.

        Args:
            objects: A mapping from names to properties, or such pairs. With `matrix`, just names.
            matrix: A NumPy array or SciPy sparse matrix, with a column for each property. Given
                alone, its rows are numbered on.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: A name is taken or repeated, or the matrix has the wrong shape.
            KeyError: A property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.add_objects({"soda": ["fizzy"], "cocoa": ["hot", "sweet", "milk"]})
            >>> context.shape
            Shape(objects=5, properties=4)
        """
        if matrix is not None or (matrices.is_matrix(objects) and objects.dtype.kind != "O"):
            names = None if matrix is None else plain_names(listed(objects, "objects"))
            return self._store.edit(
                records.append_matrix, names, objects if matrix is None else matrix
            )
        new, rows = records.named_rows(objects)
        return self._store.edit(edit.add_objects, new, rows, create_properties)

    def add_records(
        self, records: Any, *, window: int | None = None, again: bool = False, **options: Any
    ) -> Change:
        """Append raw records, read and scaled as the first ones were, all or none.

        A new category becomes a new property, and one whose last record leaves the window goes.
        Records without names are numbered on.

        Args:
            records: A path, a data frame, or mappings from columns to values, with the columns in
                any order. Without a scaling: a cross table, baskets or a `Context`.
            window: Drop the oldest objects past this many, in the same edit.
            again: Whether to add a file whose records the table has had, or the records of a file
                or a frame that it has with the same name and row. By default those are refused.
            **options: Those of `load` or `fromdataframe` that say how the records are laid out.

        Returns:
            What each view gained and lost.

        Raises:
            FormatError: A column is missing or unknown, a cell does not fit its column, or a
                record would count twice.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import Context
            >>> context = Context.fromstring("coat,legs\\nfur,4\\nfur,4\\ndown,2", scale="auto")
            >>> _ = context.add_records([{"legs": 0, "coat": "scales"}], window=3)
            >>> context.objects, context.intension(["r4"])
            (('r2', 'r3', 'r4'), ('coat=scales', 'legs=0'))
        """
        size = None if window is None else whole_number("window", window, least=1)
        return self._store.edit(append_records, records, size, again, options)

    def set_object(
        self, name: str, properties: Iterable[str], *, create_properties: bool = False
    ) -> Change:
        """Replace the row of an object, which keeps its place.

        Args:
            name: The object.
            properties: What it has from now on, as for `add_object`.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The object or a property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_object("tea", ["hot", "milk"])
            >>> context.extension(["milk"])
            ('tea', 'latte')
        """
        row = listed(properties, "properties")
        return self._store.edit(edit.set_object, name, row, create_properties)

    def set_cell(self, object: str, property: str, value: Any) -> Change:
        """Give an object a property, or take it away.

        Args:
            object: The object.
            property: The property.
            value: Whether there is a cross from now on.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The object or the property is unknown.
            ValueError: The value is not yes or no.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_cell("tea", "sweet", True)
            >>> context.intension(["tea"])
            ('hot', 'sweet')
        """
        cross = is_cross(value, property)
        return self._store.edit(edit.set_cell, object, property, cross)

    def remove_object(self, name: str) -> Change:
        """Remove an object's row, and update every attached view.

        This costs a search within that row, not a rebuild. A category of a scaled column goes
        with its last record; in a batch, at its end.

        Args:
            name: The object to remove.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: There is no such object.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> print(context.remove_object("tea"))
            0 implications removed, 1 added
            + hot -> milk  (support 1)
        """
        return self.remove_objects([name])

    def remove_objects(self, names: Iterable[str]) -> Change:
        """Remove many rows, all or none, as one update of each view.

        Args:
            names: The objects to remove.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: An object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.remove_objects(["tea", "cola"])
            >>> context.objects
            ('latte',)
        """
        given = listed(names, "objects")
        return self._store.edit(edit.remove_objects, given)

    def add_property(self, name: str, objects: Iterable[str] = ()) -> Change:
        """Add a last column.

        Args:
            name: The new property.
            objects: The objects that have it: names, or a mapping or Series to yes and no.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: The name is taken.
            KeyError: An object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.add_property("brown", ["tea", "cola"])
            >>> context.intension(["tea"])
            ('hot', 'brown')
        """
        given = listed(objects, "objects")
        return self._store.edit(edit.set_column, name, given, new=True)

    def set_property(self, name: str, objects: Iterable[str]) -> Change:
        """Replace the column of a property.

        Args:
            name: The property.
            objects: The objects that have it from now on.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The property or an object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_property("sweet", ["tea"])
            >>> context.extension(["sweet"])
            ('tea',)
        """
        given = listed(objects, "objects")
        return self._store.edit(edit.set_column, name, given, new=False)

    def remove_property(self, name: str) -> Change:
        """Remove a column. If a scaling made it, later records do not bring it back.

        Args:
            name: The property.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: There is no such property.
            ValueError: It is the last one.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.remove_property("milk")
            >>> context.properties
            ('hot', 'sweet', 'fizzy')
        """
        return self._store.edit(edit.remove_column, name)

    def rename_object(self, old: str, new: str) -> Change:
        """Give an object another name, in the same place.

        Args:
            old: Its name.
            new: Its new name.

        Returns:
            An empty change.

        Raises:
            KeyError: There is no such object.
            ValueError: The new name is taken.

        Examples:
            >>> from fca_dynamic import example
            >>> example().rename_object("tea", "chai")
            <Change: no change>
        """
        return self._store.edit(edit.rename_row, old, new)

    def rename_property(self, old: str, new: str) -> Change:
        """Give a property another name. Targets and the scaling follow.

        Args:
            old: Its name.
            new: Its new name.

        Returns:
            A change in which whatever mentions the property is removed and added.

        Raises:
            KeyError: There is no such property.
            ValueError: The new name is taken.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> print(context.rename_property("hot", "warm"))
            1 implication removed, 1 added
            - milk -> hot  (support 1)
            + milk -> warm  (support 1)
        """
        return self._store.edit(edit.rename_column, old, new)
