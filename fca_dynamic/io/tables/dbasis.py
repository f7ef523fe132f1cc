"""DBasisHDA's matrix: the numbers of rows and of columns, then rows of 0 and 1."""

from __future__ import annotations

import re

from ...model.data import TableData, numbered
from ..source import Source
from .checks import marked_rows, marks_in
from .row_lines import lines_of_a_matrix, under_its_size


def fits(source: Source) -> bool:
    """Return whether two lone numbers are followed by nothing but 0 and 1."""
    return bool(re.fullmatch(r"[0-9]+[ \t]*\n\s*[0-9]+[ \t]*(\n[01\s]*)?", source.head))


def adds_up(source: Source) -> bool:
    """Return whether the two numbers are those of the rows and columns that follow."""
    height, width, *rows = source.text.split(maxsplit=2)
    cells = sum(text.count("0") + text.count("1") for text in rows)
    return width != "0" and cells == int(height[:30]) * int(width[:30])


def read(source: Source) -> TableData:
    """Read the matrix, whose rows may wrap over lines. Rows and columns are named by number."""
    lines = lines_of_a_matrix(source, each=1)
    n, m, body = under_its_size(source, lines)
    line = lines[0][0]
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
