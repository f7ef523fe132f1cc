"""concepts' own `table` format: columns between vertical bars, and `#` comments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ...model.data import TableData, row_of
from ...model.marks import digit_of
from ...model.notation import counted
from ..source import Source
from .checks import fits_a_line, require_size

_RULE = re.compile(r"(?:[ |+]|-{3,}(?!-))+")


def fits(source: Source) -> bool:
    """Return whether the first lines under the header, or a lone header, have a pipe."""
    lines = [line for _, line in islice(_lines(source.head), 3)]
    return bool(lines) and all("|" in line for line in lines[1:] or lines)


def is_marked(source: Source) -> bool:
    """Return whether the text is a table whose first line starts with a pipe."""
    return fits(source) and next(_lines(source.head))[1].startswith("|")


def holds(name: str) -> bool:
    """Return whether a name can be read back."""
    return fits_a_line(name) and len(name.splitlines()) == 1 and not {"|", "#"}.intersection(name)


def read(source: Source) -> TableData:
    """Read the table. As in concepts, any mark is a cross, except for the words that mean no."""
    lines = [line for line in _lines(source.text) if not _only_parts_rows(line[1])]
    if not lines:
        raise source.error("there is no table")
    properties = [name.strip() for name in lines[0][1].strip("|").split("|")]
    if "" in properties:
        raise source.error(f"property {properties.index('') + 1} has no name", lines[0][0])
    require_size(source, len(lines) - 1, width := len(properties))
    objects = []
    grid = []
    for number, line in lines[1:]:
        name, *cells = line.split("|")
        if line.endswith("|") and (len(cells) > width or lines[0][1].endswith("|")):
            cells.pop()
        if len(cells) > width:  # concepts passes over doubled bars at either end
            cells = "|".join(cells).strip("|").split("|")
        if len(cells) != width:
            raise source.error(f"expected {counted(width, 'cell')}, not {len(cells):,}", number)
        objects.append(name.strip())
        grid.append(cells)
    marks = set().union(*grid)
    noes = {mark for mark in marks if digit_of(mark) == "0"}
    if not all(digit_of(mark) and mark.strip() for mark in marks):  # then f and n are mere marks
        noes = {mark for mark in noes if mark.strip().lower() not in ("f", "n")}
    rows = [row_of([cell not in noes for cell in cells]) for cells in grid]
    return TableData(objects, properties, rows)


def _only_parts_rows(line: str) -> bool:
    """Return whether a line is drawn between rows, unlike that of an object named `+` or `---`."""
    if not _RULE.fullmatch(line):
        return False
    _, bar, cells = line.partition("|")
    return not bar or "-" in cells or not line.strip("| ")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    lines = (line.partition("#")[0].strip() for line in text.splitlines())
    return ((number, line) for number, line in enumerate(lines, 1) if line)
