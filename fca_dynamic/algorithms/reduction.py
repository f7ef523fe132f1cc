"""Clarifying and reducing a table. Columns are treated as the rows of its transpose."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.bits import members
from ..kernel.subset_index import transpose


def clarified(rows: Sequence[int], width: int) -> list[int]:
    """The positions of the rows that equal no earlier one."""
    first: dict[int, int] = {}
    for i, row in enumerate(rows):
        first.setdefault(row, i)
    return list(first.values())


def irreducible(rows: Sequence[int], width: int) -> list[int]:
    """The positions of those among them that are not the intersection of larger rows.

    Costs, for each row, one operation a column on a bit set of all rows.
    """
    positions = clarified(rows, width)
    columns = transpose([rows[i] for i in positions], width)
    everyone, everything = (1 << len(positions)) - 1, (1 << width) - 1
    kept = []
    for place, i in enumerate(positions):
        larger = everyone ^ 1 << place
        for a in members(rows[i]):
            if not (larger := larger & columns[a]):
                break
        if any(larger & columns[a] == larger for a in members(everything ^ rows[i])):
            kept.append(i)
    return kept
