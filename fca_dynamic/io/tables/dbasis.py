"""DBasisHDA's matrix: the numbers of rows and of columns, then rows of 0 and 1."""

from __future__ import annotations

import re

from ...model.data import TableData, numbered
from ..source import Source
from .checks import marked_rows, size_of


def fits(source: Source) -> bool:
    """Return whether two lone numbers are followed by nothing but 0 and 1."""
    return bool(re.fullmatch(r"[0-9]+[ \t]*\n\s*[0-9]+[ \t]*(\n[01\s]*)?", source.head))


def adds_up(source: Source) -> bool:
    """Return whether the two numbers are those of the rows and columns that follow."""
    lines = [line.replace(" ", "") for _, line in source.filled_lines()]
    return (
        lines[1] != "0"
        and lines[0] == str(len(lines) - 2)
        and all(str(len(line)) == lines[1] for line in lines[2:])
    )


def read(source: Source) -> TableData:
    """Read the matrix. Its rows are named `r1`, `r2` and so on, and its columns `c1`, `c2`."""
    lines = source.filled_lines()
    if len(lines) < 2:
        raise source.error("expected the numbers of rows and of columns", 1)
    (line, height), (_, width), *body = lines
    n, m = size_of(source, height, width, line)
    if len(body) != n:
        cause = f"the header promises {n:,} rows, but {len(body):,} follow"
        raise source.error(f"{cause}. If these are transactions, pass frmat='fimi'.", line)
    return TableData(numbered("r", n), numbered("c", m), marked_rows(source, body, m), named=False)


def dumps(data: TableData) -> str:
    """Write the matrix, which has no names."""
    lines = [len(data.objects), len(data.properties), *map(" ".join, data.digits())]
    return "".join(f"{line}\n" for line in lines)
