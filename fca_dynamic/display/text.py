"""Plain text."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from .excerpt import Excerpt


class Table(NamedTuple):
    """Rows of a label and some figures, under a header, with lines of text above and below."""

    above: Sequence[str]
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    below: Sequence[str] = ()


def table_lines(table: Table) -> list[str]:
    """Return a table with its figures aligned on the left, and the labels, which are long, last."""
    grid = [table.header, *table.rows] if table.rows else []
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lines = ["  ".join([*map(str.rjust, figures, widths[1:]), label]) for label, *figures in grid]
    return [*table.above, *lines, *table.below]


def excerpt(shown: Excerpt, prefix: str = "") -> list[str]:
    """Return a line for each member with its figures, and one for the rest."""
    lines = []
    for rule in shown.rules:
        figures = ", ".join(map(" ".join, rule.figures().items()))
        lines.append(
            "  ".join(filter(None, [f"{prefix}{rule}", figures and f"({figures})", rule.remark]))
        )
    return [*lines, f"{prefix}... and {shown.more:,} more"] if lines and shown.more else lines


def cross_table(properties: Sequence[str], lines: Sequence[Sequence[str]]) -> list[str]:
    """Return a table between vertical bars, as concepts has it. A line is a name and its marks."""
    grid = [[str(cell) for cell in line] for line in (["", *properties], *lines)]
    widths = [max(map(display_width, column)) for column in zip(*grid, strict=True)]
    return [
        "".join(
            cell + " " * (width - display_width(cell)) + "|"
            for cell, width in zip(line, widths, strict=True)
        )
        for line in grid
    ]


def display_width(text: str) -> int:
    """Return how many columns a terminal gives a text."""
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else not unicodedata.combining(c) for c in text
    )
