"""What concepts expects of a context, answered from the row store.

A plain `concepts.Context` registers classes that are never freed, and takes memory quadratic in its
rows. So one is built only for those who ask for its bit sets.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import combinations, islice
from typing import Any, NamedTuple

import concepts
from concepts import Context as PlainContext
from concepts import junctors
from concepts.formats import Format

from ..display import html, text
from ..kernel import upper_neighbours
from ..model.names import unknown
from ..model.table import Table

_MOST_PRINTED_ROWS = 1000
_MOST_PRINTED_CELLS = 100_000


class _OneString(KeyError, TypeError):
    """concepts takes a string for a list of its characters, and raises `KeyError`."""


class _Shape(NamedTuple):
    """The numbers of objects and of properties, as in the development version of concepts.

    Examples:
        >>> Shape(3, 4)
        Shape(objects=3, properties=4)
    """

    objects: int
    properties: int

    def __repr__(self) -> str:
        return f"Shape(objects={self.objects:_d}, properties={self.properties:_d})"

    @property
    def rows(self) -> int:
        """The number of objects.

        Examples:
            >>> Shape(3, 4).rows
            3
        """
        return self.objects

    @property
    def columns(self) -> int:
        """The number of properties.

        Examples:
            >>> Shape(3, 4).columns
            4
        """
        return self.properties

    @property
    def size(self) -> int:
        """The number of cells.

        Examples:
            >>> Shape(3, 4).size
            12
        """
        return self.objects * self.properties


Shape: Any = getattr(concepts, "Shape", _Shape)


@cache
def plain_attributes() -> frozenset[str]:
    """Return the names of what this version of concepts keeps in a context."""
    return frozenset(vars(PlainContext(["object"], ["property"], [(True,)])))


def is_python_literal(frmat: str | None, suffix: str = "") -> bool:
    """Return whether this is the format in which later versions of concepts write `todict()`."""
    name = frmat or Format.by_suffix.get(suffix, "")
    return name.lower() == "python-literal" and ".py" in Format.by_suffix


def checked(names: Iterable[str], table: Table, what: str) -> tuple[str, ...]:
    """Return names as concepts takes them, or raise its kind of error with our message."""
    given = tuple(names)
    for name in given:
        if (table.properties if what == "property" else table.objects).find(name) is None:
            if isinstance(names, str):
                raise _OneString(f"expected a list of names, not one string; write [{names!r}]")
            properties = table.properties.listed if "property" in what else ()
            objects = islice(reversed(table.objects), 1000) if "object" in what else ()
            raise KeyError(*unknown(what, name, [*properties, *objects]).args)
    return given


def common(table: Table, objects: Iterable[str], what: str = "object") -> int:
    """Return the attributes that all of some objects have, with the errors of `checked`."""
    given = objects if isinstance(objects, str) else tuple(objects)
    try:
        return table.common(given)
    except (KeyError, TypeError):
        return table.common(checked(given, table, what))


def generated_concept(
    table: Table, items: Iterable[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the (extent, intent) pair that some objects, or some properties, generate."""
    names = table.properties
    items = items if isinstance(items, str) else tuple(items)
    if any(names.find(item) is not None for item in items):
        intent = table.rows.close(names.set_of(checked(items, table, "property")))
    else:
        intent = common(table, items, "object or property")
    return table.having(intent), names.of(intent)


def neighbors(
    table: Table, objects: Iterable[str]
) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Return the upper neighbours in the order of concepts, which is by their last new object."""
    intent = common(table, objects)
    extent = table.rows.extent(intent)
    above = upper_neighbours(table.rows, intent)
    above.sort(key=lambda upper: (table.rows.extent(upper) ^ extent).bit_length())
    return [(table.having(upper), table.properties.of(upper)) for upper in above]


def relations(table: Table, include_unary: bool) -> Any:
    """Return the logical relations between properties, from one bit operation for each case."""
    names = table.properties.listed
    everyone = table.rows.extent(0)
    columns = [table.rows.extent(1 << a) for a in range(len(names))]
    found = junctors.Relations([], [])
    if include_unary:
        bools = zip(*table.data().bools(), strict=True)
        found += [
            junctors.Relation(name, None, column) for name, column in zip(names, bools, strict=True)
        ]
    contingent = [
        (name, column)
        for name, column in zip(names, columns, strict=True)
        if column not in (0, everyone)
    ]
    for (left, x), (right, y) in combinations(contingent, 2):
        cases = {
            (True, True): x & y,
            (True, False): x & ~y,
            (False, True): y & ~x,
            (False, False): everyone ^ (x | y),
        }
        found.append(junctors.Relation(left, right, [case for case, rows in cases.items() if rows]))
    found.sort(key=lambda relation: relation.order)
    return found


def is_small(table: Table) -> bool:
    """Return whether a table is printed whole, and with a checksum, as concepts does it."""
    return (
        len(table) <= _MOST_PRINTED_ROWS
        and len(table) * len(table.properties) <= _MOST_PRINTED_CELLS
    )


def corner(table: Table) -> tuple[tuple[str, ...], list[list[str]]]:
    """Return the first properties, and for each of the first objects its name and marks."""
    properties = table.properties.listed[: html.COLUMNS]
    rows = ((name, table.row(name)) for name in islice(table.objects, html.ROWS))
    return properties, [
        [name, *("X" if row >> a & 1 else "" for a in range(len(properties)))] for name, row in rows
    ]


def printed_corner(table: Table) -> list[str]:
    """Return the corner of a large table as lines of text, and a line that says so."""
    properties, lines = corner(table)
    note = (
        f"... the first {len(lines)} objects and {len(properties)} properties; tostring() has all"
    )
    return [f"    {line}" for line in (*text.cross_table(properties, lines), note)]
