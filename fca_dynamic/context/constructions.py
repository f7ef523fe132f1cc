"""The methods of `Context` that make a table from a relation, by chance, or from other tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import isnan
from numbers import Real
from random import Random
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext

from ..algorithms import reduction
from ..kernel.bits import full_mask, renumbered, transpose
from ..live.forgetting import forgetting_edits
from ..live.revision import Revision
from ..model.data import TableData, numbered, row_of
from ..model.names import normalized
from ..model.notation import counted
from ..views.options import check_share, whole_number
from . import records
from .arrows import part_of
from .base import ContextBase, shows_time, with_objects

if TYPE_CHECKING:
    from typing_extensions import Self

_PRIME = "'"


class ConstructionMethods(ContextBase):
    """The tables that a course builds."""

    @classmethod
    def fromrelation(
        cls, objects: Iterable[Any], properties: Iterable[Any], holds: Callable[[Any, Any], object]
    ) -> Self:
        """Make the table of a relation between any values, such as an order or a standard scale.

        Args:
            objects: The values of the rows, which are named by `str`.
            properties: Those of the columns. One that would have an object's name gets a prime.
            holds: Takes the values of an object and a property, and says whether there is a cross.

        Returns:
            A new context.

        Raises:
            ValueError: Two objects, or two properties, have one name; there is no property; or
                `holds` gives NaN.

        Examples:
            >>> from fca_dynamic import Context
            >>> print(Context.fromrelation([1, 2], [1, 2], lambda g, m: g <= m).tostring())
             |1'|2'|
            1|X |X |
            2|  |X |
        """
        row_values = list(objects)
        column_values = row_values if properties is objects else list(properties)
        object_names = _distinct_names(row_values, "objects")
        plain_names = _distinct_names(column_values, "properties")
        of_objects = set(map(normalized, object_names))
        taken = of_objects | set(map(normalized, plain_names))
        names = []
        for name in plain_names:
            if normalized(name) in of_objects:
                while normalized(name) in taken:
                    name += _PRIME
                taken.add(normalized(name))
            names.append(name)

        def has_cross(g: Any, m: Any) -> bool:
            answer = holds(g, m)
            if isinstance(answer, Real) and isnan(answer):
                raise ValueError(f"the relation gives NaN for {g!r} and {m!r}, and not yes or no")
            return bool(answer)

        rows = [row_of(has_cross(g, m) for m in column_values) for g in row_values]
        return cls._fromdata(TableData(object_names, names, rows))

    @classmethod
    def random(
        cls, objects: int, properties: int, density: float, *, seed: int | None = None
    ) -> Self:
        """Make a table in which each cell has a cross by chance, whatever the others have.

        Args:
            objects: How many rows, which are named `r1`, `r2` and so on.
            properties: How many columns, which are named `c1`, `c2` and so on.
            density: The chance of a cross, from 0 to 1.
            seed: The same number gives the same table.

        Returns:
            A new context.

        Raises:
            ValueError: A count or the density is out of its range.

        Examples:
            >>> from fca_dynamic import Context
            >>> Context.random(20, 5, 0.3, seed=1).shape
            Shape(objects=20, properties=5)
        """
        height = whole_number("objects", objects)
        width = whole_number("properties", properties, least=1)
        share = check_share("density", density)
        draw = Random(seed).random
        rows = [row_of(draw() < share for _ in range(width)) for _ in range(height)]
        return cls._fromdata(TableData(numbered("r", height), list(numbered("c", width)), rows))

    def apposition(self, other: PlainContext) -> Self:
        """Put another table to the right of this one.

        Args:
            other: A context with the same objects, in any order, and other properties.

        Returns:
            A new context, without views.

        Raises:
            ValueError: Only one of the two has some object, or both have some property.

        Examples:
            >>> from fca_dynamic import Context, example
            >>> colours = Context(["cola", "tea", "latte"], ["black"], [(1,), (1,), (0,)])
            >>> example().apposition(colours).intension(["tea"])
            ('hot', 'black')
        """
        mine = self._table().data()
        theirs = _data_of(other)
        places = _places("object", theirs.objects, mine.objects)
        _require_disjoint("property", mine.properties, theirs.properties)
        rows = list(mine.rows)
        for place, row in zip(places, theirs.rows, strict=True):
            rows[place] |= row << len(mine.properties)
        properties = [*mine.properties, *theirs.properties]
        return self._fromdata(TableData(mine.objects, properties, rows))

    def subposition(self, other: PlainContext) -> Self:
        """Put another table under this one.

        Args:
            other: A context with the same properties, in any order, and other objects.

        Returns:
            A new context, without views.

        Raises:
            ValueError: Only one of the two has some property, or both have some object.

        Examples:
            >>> from fca_dynamic import Context, example
            >>> more = Context(["soda"], ["fizzy", "hot", "milk", "sweet"], [(1, 0, 0, 0)])
            >>> example().subposition(more).extension(["fizzy"])
            ('cola', 'soda')
        """
        mine = self._table().data()
        theirs = _data_of(other)
        places = _places("property", theirs.properties, mine.properties)
        _require_disjoint("object", mine.objects, theirs.objects)
        rows = [*mine.rows, *(renumbered(row, places) for row in theirs.rows)]
        objects = [*mine.objects, *theirs.objects]
        return self._fromdata(TableData(objects, mine.properties, rows))

    def transposed(self) -> Self:
        """Swap the objects and the properties, which turns the lattice upside down.

        Returns:
            A new context, without views.

        Raises:
            ValueError: There is no object, so there would be no property.

        Examples:
            >>> from fca_dynamic import example
            >>> example().transposed().objects
            ('hot', 'milk', 'sweet', 'fizzy')
        """
        data = with_objects(self._table()).data()
        columns = transpose(data.rows, len(data.properties))
        return self._fromdata(TableData(data.properties, data.objects, columns))

    @shows_time
    def inverted(self) -> Self:
        """Swap the crosses and the empty cells.

        Returns:
            A new context with the same names, without views.

        Examples:
            >>> from fca_dynamic import example
            >>> example().inverted().intension(["cola"])
            ('hot', 'milk')
        """
        data = self._table().data()
        everything = full_mask(len(data.properties))
        rows = [everything & ~row for row in data.rows]
        return self._fromdata(TableData(data.objects, data.properties, rows))

    def take(
        self, objects: Iterable[str] | None = None, properties: Iterable[str] | None = None
    ) -> Self:
        """Return a part of the table, in table order.

        Args:
            objects: The objects to keep; by default, all.
            properties: The properties to keep; by default, all.

        Returns:
            A new context, without views. A part of scaled records keeps their scaling. If only
            `objects` are given, it has no category or basket's item that just the others have.

        Raises:
            KeyError: A name is unknown.
            ValueError: No property would be left.

        Examples:
            >>> from fca_dynamic import example
            >>> example().take(["cola", "tea"], ["hot"]).bools
            [(True,), (False,)]
        """
        table = self._table()
        part = table.part(objects, properties)
        left_out = table.properties.positions.keys() - part.properties.listed
        scaling = table.scaling and table.scaling._without_properties(left_out)
        part = replace(part, scaling=scaling, reading=table.reading)
        if properties is None and len(part) == len(table):
            part = replace(part, fingerprints=table.fingerprints)
        if properties is None:
            part = replace(part, record_hashes=table.record_hashes)
        if objects is not None and properties is None:
            for edit in forgetting_edits(part, 0, has_window=True):
                part = edit.after
        return self._of(Revision(part, {}))

    def clarified(self, objects: bool = True, properties: bool = True) -> Self:
        """Keep only the first of equal rows, and of equal columns.

        Args:
            objects: Whether to drop rows.
            properties: Whether to drop columns.

        Returns:
            A new context, without views.

        Examples:
            >>> from fca_dynamic import example
            >>> example().clarified().properties
            ('hot', 'milk', 'sweet')
        """
        data = part_of(self._table().data(), reduction.clarified, objects, properties)
        return self._fromdata(data)

    @shows_time
    def reduced(self, objects: bool = True, properties: bool = True) -> Self:
        """Also drop the rows and columns that are intersections of others, keeping the lattice.

        Args:
            objects: Whether to drop rows.
            properties: Whether to drop columns.

        Returns:
            A new context, without views.

        Raises:
            ValueError: No property would be left.

        Examples:
            >>> from fca_dynamic import example
            >>> example().reduced().properties
            ('hot', 'milk', 'sweet')
        """
        data = part_of(self._table().data(), reduction.irreducible, objects, properties)
        return self._fromdata(data)


def _distinct_names(values: Sequence[Any], what: str) -> list[str]:
    names = list(map(str, values))
    for name, count in Counter(map(normalized, names)).most_common(1):
        if count > 1:
            raise ValueError(f"{count} of the {what} would be named {name!r}")
    return names


def _data_of(other: PlainContext) -> TableData:
    if not isinstance(other, PlainContext):
        raise TypeError(f"expected a context, not {type(other).__name__}")
    return records.data_of_context(other)


def _key(name: Any) -> Any:
    """Return what a name is compared by. In concepts, it need not be a string."""
    return normalized(name) if isinstance(name, str) else name


def _places(noun: str, theirs: Sequence[str], mine: Sequence[str]) -> list[int]:
    """Return where each of their names stands among mine, or name one that only one side has."""
    positions = {_key(name): place for place, name in enumerate(mine)}
    keys = dict.fromkeys(map(_key, theirs))
    lacking = [("the other", name) for name in positions if name not in keys]
    lacking += [("this", name) for name in keys if name not in positions]
    if lacking:
        table, name = lacking[0]
        raise ValueError(
            f"{table} table lacks the {noun} {name!r}. Both must have the same, and this one has "
            f"{counted(len(mine), noun)}, the other {len(theirs):,}."
        )
    return [positions[key] for key in keys]


def _require_disjoint(noun: str, mine: Sequence[str], theirs: Sequence[str]) -> None:
    known = set(map(_key, mine))
    for name in theirs:
        if _key(name) in known:
            raise ValueError(f"both tables have the {noun} {name!r}. Use rename_{noun} on one.")
