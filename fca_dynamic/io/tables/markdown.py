"""Markdown's tables: a header, a line of dashes, and rows between pipes."""

from __future__ import annotations

import re

from ...model.notation import counted
from ..source import Source
from .cells import Grid
from .checks import require_few_lines

_DASHES = re.compile(r":?-+:?")
_TOP = 40  # lines


def is_marked(source: Source) -> bool:
    """Return whether the first pipes near the top begin a table, or any do in a `.md` file."""
    lines = [line.strip() for line in source.head.split("\n")]
    starts = [i for i in range(len(lines) - 1) if "|" in lines[i] and "|" in lines[i + 1]]
    if source.suffix != ".md":
        starts = [i for i in starts[:1] if i < _TOP]
    return any(_is_a_header(lines, i) for i in starts)


def read(source: Source, *, sheet: str | int | None = None) -> Grid:
    """Read a table as a grid. `sheet` is its number from 1, and is needed if there are several."""
    require_few_lines(source, beside=2)
    lines = source.lines
    tables = _tables(lines)
    if not tables:
        raise source.error("there is no header over a line of dashes, as in |---|---|")
    chosen = [table for i, table in enumerate(tables, 1) if sheet is None or str(sheet) == str(i)]
    if len(chosen) != 1:
        cause = f"pass sheet= to choose among its tables, from 1 to {len(tables)}"
        raise source.error(cause, chosen[1][0] + 1 if chosen else None)
    if outside := sum(map(bool, lines)) - sum(map(len, tables)):
        source.note(f"left out {counted(outside, 'line')} of text around the table")
    header, dashes, *body = chosen[0]
    is_long = "--" in lines[dashes]  # a row of single dashes may be data
    rows = [header, *(i for i in body if not (is_long and lines[i] == lines[dashes]))]
    options = {"header": True, "title_lines": 0}
    return Grid([_cells(lines[i]) for i in rows], [i + 1 for i in rows], options=options)


def _tables(lines: list[str]) -> list[list[int]]:
    """Return the positions of the lines of each table. It goes on after a gap, if rows follow."""
    tables: list[list[int]] = []
    for i, line in enumerate(lines):
        goes_on = bool(tables) and tables[-1][-1] == i - 1 and "|" in line
        if not goes_on and _is_a_header(lines, i):
            tables.append([i])
        elif goes_on or (tables and line.startswith("|")):
            tables[-1].append(i)
    return tables


def _is_a_header(lines: list[str], position: int) -> bool:
    header, dashes, row = [*lines[position : position + 3], "", ""][:3]
    if "|" not in header or "|" not in dashes or not all(map(_DASHES.fullmatch, _cells(dashes))):
        return False
    widths = {len(_cells(line)) for line in (header, dashes, row) if "|" in line}
    return len(widths) == 1 or row.startswith("|")  # in concepts' own format, a name comes first


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line)
    return [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner)]
