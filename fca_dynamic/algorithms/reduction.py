"""Clarify and reduce a table, and find its arrows. Columns are the rows of its transpose."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel import Rows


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

    Those are its down arrows. The up arrows are the same for the columns.
    """
    distinct = list(dict.fromkeys(rows))
    above = Rows(width, distinct).meets_above() if width else distinct
    meets = dict(zip(distinct, above, strict=True))
    return [meets[row] ^ row for row in rows]
