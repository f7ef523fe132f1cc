"""The negation of a property, as a target: its name, and the table with a column for it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..kernel import Rows
from .names import Names
from .table import Table

NOT = "not "


def negated_attribute(names: Names, name: object) -> int | None:
    """Return the property that a name negates. A property that really has the name comes first."""
    if not isinstance(name, str) or not name.startswith(NOT) or names.find(name) is not None:
        return None
    negated = name.removeprefix(NOT)
    found = names.find(negated)
    if found is None and negated.startswith("(") and negated.endswith(")"):
        return names.find(negated[1:-1])
    return found


def names_with_negations(names: Names, attributes: Iterable[int]) -> Names:
    """Return the properties with `not x` for some of them, or `not (x)` if that name is taken."""
    for a in attributes:
        negated = names.listed[a]
        while names.find(f"{NOT}{negated}") is not None:
            negated = f"({negated})"
        names = names.extended([f"{NOT}{negated}"])
    return names


def rows_with_negations(attributes: Sequence[int], rows: Rows) -> Rows:
    """Return the rows with one more column for the negation of each of some attributes."""
    return rows.with_negations(attributes, rows.width) if attributes else rows


def with_named_negations(table: Table, mentioned: Iterable[str]) -> Table:
    """Return a table with a column for each of some names that is a negation."""
    found = {name: negated_attribute(table.properties, name) for name in mentioned}
    negations = {name: a for name, a in found.items() if a is not None}
    rows = rows_with_negations(list(negations.values()), table.rows)
    return replace(table, properties=table.properties.extended(list(negations)), rows=rows)
