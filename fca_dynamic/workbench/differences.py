"""How one table differs from another."""

from __future__ import annotations

from collections.abc import Sequence

from ..model.table import Table


def changed_rows(earlier: Table, later: Table) -> dict[str, int]:
    """Return the rows that are new or other than before, for tables with the same properties."""
    rows = zip(later.object_names, later.rows.tolist(), strict=True)
    if earlier.object_names == later.object_names:
        pairs = zip(rows, earlier.rows.tolist(), strict=True)
        return {name: row for (name, row), old in pairs if row != old}
    old_rows = dict(zip(earlier.object_names, earlier.rows.tolist(), strict=True))
    return {name: row for name, row in rows if old_rows.get(name) != row}


def only_in(names: Sequence[str], others: Sequence[str]) -> list[str]:
    """Return the names that are not among some others."""
    known = set(names if names == others else others)
    return [name for name in names if name not in known]


def new_names_of_properties(earlier: Table, later: Table) -> dict[str, str]:
    """Map each property that went to the new one that has its place and its objects, if any has."""
    old, new = earlier.properties, later.properties
    return {
        a: b
        for i, (a, b) in enumerate(zip(old.listed, new.listed, strict=False))
        if a not in new.positions and b not in old.positions
        if earlier.having(1 << i) == later.having(1 << i)
    }
