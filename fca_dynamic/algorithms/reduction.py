"""Clarify and reduce a table, and find its arrows. Columns are the rows of its transpose."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.bits import members, transpose


def clarified(rows: Sequence[int], width: int) -> list[int]:
    """Return the positions of the rows that equal no earlier one."""
    first: dict[int, int] = {}
    for i, row in enumerate(rows):
        first.setdefault(row, i)
    return list(first.values())


def irreducible(rows: Sequence[int], width: int) -> list[int]:
    """Return the positions of those among them that are not the intersection of larger rows."""
    pointed = arrows(rows, width)
    return [i for i in clarified(rows, width) if pointed[i]]


def arrows(rows: Sequence[int], width: int) -> list[int]:
    """Return, for each row, the attributes that it lacks and every larger row has.

    Those are its down arrows. The up arrows are the same for the columns. For each distinct row,
    this costs one operation a column on a bit set of all rows.
    """
    distinct = list(dict.fromkeys(rows))
    columns = transpose(distinct, width)
    everyone = (1 << len(distinct)) - 1
    everything = (1 << width) - 1
    found = {}
    for place, row in enumerate(distinct):
        larger = everyone ^ 1 << place
        for a in members(row):
            larger &= columns[a]
            if not larger:
                break
        found[row] = sum(
            [1 << a for a in members(everything ^ row) if larger & columns[a] == larger]
        )
    return [found[row] for row in rows]
