"""Plain text."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from .excerpt import Excerpt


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
    widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
    return [
        "".join(
            cell + " " * (width - _width(cell)) + "|"
            for cell, width in zip(line, widths, strict=True)
        )
        for line in grid
    ]


def _width(text: str) -> int:
    """Return how many columns a terminal gives a text."""
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else not unicodedata.combining(c) for c in text
    )
