"""What the formats share that have a row on each line, and no layout to decide."""

from __future__ import annotations

from collections.abc import Sequence

from ...model.data import TableData, row_of
from ...model.marks import digit_of, doubt_about
from ...model.notation import counted
from ..source import Source, brief
from .checks import MAX_PROPERTIES, require_few_lines, require_size, size_of

_Lines = list[tuple[int, str]]


def lines_of_a_matrix(source: Source, each: int) -> _Lines:
    """Return the filled lines, where `each` object has some and a property may have one."""
    require_few_lines(source, each, beside=2 * MAX_PROPERTIES)
    return source.filled_lines()


def under_its_size(source: Source, lines: _Lines) -> tuple[int, int, _Lines]:
    """Return the numbers of rows and columns, which take one line or two, and the other lines."""
    if lines and len(sizes := lines[0][1].split()) == 2:
        return *size_of(source, sizes[0], sizes[1], lines[0][0]), lines[1:]
    if len(lines) < 2:
        raise source.error("expected the numbers of objects and of properties", 1)
    return *size_of(source, lines[0][1], lines[1][1], lines[0][0]), lines[2:]


def table_of_marks(
    source: Source, properties: Sequence[str], rows: Sequence[tuple[int, str, list[str]]]
) -> TableData:
    """Read rows that each have the number of their line, an object, and a mark in every cell."""
    require_size(source, len(rows), width := len(properties))
    if _are_initials(properties, [cells for *_, cells in rows]):
        rows = [(n, g, ["X" * bool(cell.strip()) for cell in cells]) for n, g, cells in rows]
    crosses = []
    for number, _, cells in rows:
        if len(cells) != width:
            raise source.error(f"expected {counted(width, 'cell')}, not {len(cells):,}", number)
        digits = list(map(digit_of, cells))
        if None in digits:
            a = digits.index(None)
            cause = f"{brief(cells[a].strip())} is not yes or no. Write X, or leave it blank."
            raise source.error(cause, number, properties[a])
        crosses.append(row_of([digit == "1" for digit in digits]))
    if doubt := doubt_about({cell for *_, cells in rows for cell in cells}):
        raise source.error(doubt)
    return TableData([name for _, name, _ in rows], properties, crosses)


def _are_initials(properties: Sequence[str], rows: Sequence[list[str]]) -> bool:
    """Return whether each mark is the beginning of its property's name, and some are no others."""
    marks = {
        (name, cell.strip()) for row in rows for name, cell in zip(properties, row, strict=False)
    }
    are_own = all(name.strip().startswith(mark) for name, mark in marks)
    return are_own and any(digit_of(mark) is None for _, mark in marks)
