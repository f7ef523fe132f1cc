"""Markdown's tables: a header, a line of dashes, and rows between pipes."""

from __future__ import annotations

import re

from ..source import Source, brief
from .grid_options import Grid

_DASHES = re.compile(r"\s*:?-+:?\s*")


def is_marked(source: Source) -> bool:
    """Return whether a line of dashes near the top parts a header from rows of the same shape."""
    return _header_position(source.head[:100_000].split("\n")[:40]) is not None


def read(source: Source) -> Grid:
    """Read the first table, as a grid with a header."""
    lines = source.lines
    if (start := _header_position(lines)) is None:
        raise source.error("there is no header over a line of dashes, as in |---|---|")
    end = next((i for i in range(start + 2, len(lines)) if "|" not in lines[i]), len(lines))
    outside = [line for line in (*lines[:start], *lines[end:]) if line and not line.startswith("#")]
    if outside:
        source.warn(f"skipped the text outside the first table, such as {brief(outside[0])}")
    numbers = [start + 1, *range(start + 3, end + 1)]
    rows = [_cells(lines[number - 1]) for number in numbers]
    return Grid(rows, numbers, options={"header": True, "title_lines": 0})


def _header_position(lines: list[str]) -> int | None:
    for i in range(1, len(lines)):
        if "|" in lines[i] and "|" in lines[i - 1]:
            dashes = _cells(lines[i])
            around = [line for line in lines[i - 1 : i + 2 : 2] if "|" in line]
            fitting = all(len(_cells(line)) == len(dashes) for line in around)
            # In concepts' own format, a row starts with the name of its object.
            fenced = len(around) == 2 and around[1].lstrip().startswith("|")
            return i - 1 if (fitting or fenced) and all(map(_DASHES.fullmatch, dashes)) else None
    return None


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner)]
