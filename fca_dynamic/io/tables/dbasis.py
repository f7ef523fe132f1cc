"""DBasisHDA's matrix: the numbers of rows and of columns, then rows of 0 and 1."""

from __future__ import annotations

import re

from ...model.data import TableData, numbered
from ..source import Source
from .checks import marked_rows, marks_in, size_of


def fits(source: Source) -> bool:
    """Return whether two lone numbers are followed by nothing but 0 and 1."""
    return bool(re.fullmatch(r"[0-9]+[ \t]*\n\s*[0-9]+[ \t]*(\n[01\s]*)?", source.head))


def adds_up(source: Source) -> bool:
    """Return whether the two numbers are those of the rows and columns that follow."""
    lines = ["".join(line.split()) for _, line in source.filled_lines()]
    return lines[1] != "0" and len("".join(lines[2:])) == int(lines[0][:30]) * int(lines[1][:30])


def read(source: Source) -> TableData:
    """Read the matrix, whose rows may wrap over lines. Rows and columns are named by number."""
    lines = source.filled_lines()
    if lines and len(sizes := lines[0][1].split()) == 2:
        lines[:1] = [(lines[0][0], size) for size in sizes]
    if len(lines) < 2:
        raise source.error("expected the numbers of rows and of columns", 1)
    (line, height), (_, width), *body = lines
    n, m = size_of(source, height, width, line)
    body = [(number, "".join(cells.split())) for number, cells in body]
    if m and sum(len(cells) for _, cells in body) == n * m:
        cells = marks_in(source, body).replace("\n", "")
        body = [(line, cells[start : start + m]) for start in range(0, n * m, m)]
    if len(body) != n:
        cause = f"the header promises {n:,} rows, but {len(body):,} follow"
        raise source.error(f"{cause}. If these are transactions, pass frmat='fimi'.", line)
    return TableData(numbered("r", n), numbered("c", m), marked_rows(source, body, m), named=False)


def dumps(data: TableData) -> str:
    """Write the matrix, which has no names."""
    lines = [len(data.objects), len(data.properties), *map(" ".join, data.digits())]
    return "".join(f"{line}\n" for line in lines)
