"""DBasisHDA's matrix: the numbers of rows and of columns, then rows of 0 and 1."""

from __future__ import annotations

import re

from ..source import Source
from .data import TableData, marked_rows, numbered, size_of


def fits(source: Source) -> bool:
    """Whether two lone numbers are followed by nothing but 0 and 1."""
    return bool(re.fullmatch(r"[0-9]+[ \t]*\n\s*[0-9]+[ \t]*(\n[01\s]*)?", source.head))


def read(source: Source) -> TableData:
    """The rows are named `r1`, `r2` and so on, and the columns `c1`, `c2`."""
    lines = source.filled_lines()
    if len(lines) < 2:
        raise source.error("expected the numbers of rows and of columns", 1)
    (line, height), (_, width), *body = lines
    n, m = size_of(source, height, width, line)
    if len(body) != n:
        cause = f"the header promises {n:,} rows, but {len(body):,} follow"
        raise source.error(f"{cause}. If these are transactions, pass frmat='fimi'.", line)
    return TableData(numbered("r", n), numbered("c", m), marked_rows(source, body, m))


def dumps(data: TableData) -> str:
    """The format has no names."""
    lines = [len(data.objects), len(data.properties), *map(" ".join, data.digits())]
    return "".join(f"{line}\n" for line in lines)
