"""Split delimited text that may have quotation marks, and notice one that is left open."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from ..source import Source

SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)')
"""Excel's way to name the delimiter, on a first line."""

NEVER_CLOSED = "a quotation mark opens here, and is never closed"

_END = "\x01"  # a last line, which an open quotation mark swallows


def split_lines(
    source: Source, text: str, first_line: int = 1, dialect: Any = None, **options: Any
) -> Iterator[tuple[int, list[str]]]:
    """Yield the cells of each row, with the number of the line on which it begins."""
    data = io.BytesIO(text.encode(errors="surrogatepass"))  # a quarter of the size of a StringIO
    lines = chain(io.TextIOWrapper(data, "utf-8", "surrogatepass", newline=""), [_END])
    reader = csv.reader(lines, dialect or "excel", **options)
    number = first_line
    try:
        for cells in reader:
            next_number = first_line + reader.line_num
            if cells and cells[-1].endswith(_END):
                if cells == [_END]:
                    return
                raise source.error(NEVER_CLOSED, number)
            yield number, cells
            number = next_number
    except csv.Error as error:
        raise source.error(f"{error}; is a quotation mark left open?", number) from None


def as_text(source: Source, rows: Iterable[Sequence[str]]) -> Source:
    """Return some rows as text with tabs, for a reader that takes lines, under the same name."""
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows(rows)
    written = Source(source.name, b"")
    written.text = text.getvalue()
    return written
