"""CSV and TSV: text into a grid of cells, and a table into CSV that is safe in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from ..cells import digit_of
from ..source import Source
from . import grid
from .data import TableData
from .grid import Layout, Line

FORMULA = re.compile(r"\s*[-=+@\uff0b\uff0d\uff1d\uff20]|[\t\r]")
"""The beginnings that make a spreadsheet evaluate a cell."""

_DELIMITERS = ",;\t"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)')


def is_marked(source: Source) -> bool:
    """Whether the first line names the delimiter."""
    return bool(_HINT.match(source.head))


def fits(source: Source) -> bool:
    """Whether there is a delimiter near the top."""
    return any(delimiter in source.head[:100_000] for delimiter in _DELIMITERS)


def read(
    source: Source,
    *,
    dialect: Any = None,
    delimiter: str | None = None,
    spreadsheet: bool = False,
    scale: str | None = None,
    header: bool | None = None,
    object_names: bool | None = None,
    pairs: bool | None = None,
) -> TableData:
    """`spreadsheet` takes off the apostrophes that the same option puts on when writing."""
    layout = Layout(scale, header, object_names, pairs)
    data = grid.read(source, lines_of(source, dialect, delimiter), layout)
    if not spreadsheet:
        return data
    objects, properties = ([name.removeprefix("'") for name in names] for names in data[:2])
    return TableData(objects, properties, data.rows)


def for_spreadsheet(data: TableData) -> TableData:
    """With an apostrophe before each name that would be taken for a formula, or has one already."""
    objects, properties = (
        [f"'{name}" if FORMULA.match(name) or name[:1] == "'" else name for name in map(str, names)]
        for names in data[:2]
    )
    return TableData(objects, properties, data.rows)


def lines_of(source: Source, dialect: Any = None, delimiter: str | None = None) -> list[Line]:
    """The cells, by the given dialect or delimiter, or else by the delimiter that fits best."""
    text, skipped = source.text, 0
    if hint := _HINT.match(text):  # Excel's way to name the delimiter
        text, skipped, delimiter = text[hint.end() :], 1, delimiter or hint[1]
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"the delimiter is one character, not {delimiter!r}")
    options: dict[str, Any] = {"delimiter": delimiter} if delimiter else {}
    if dialect is None:
        sample = text[:200_000]
        delimiter = delimiter or max(_DELIMITERS, key=lambda each: _fitness(sample, each))
        spaced = re.search(f'{re.escape(delimiter)} +"[^"{re.escape(delimiter)}]', sample)
        options = {"delimiter": delimiter, "skipinitialspace": bool(spaced)}
    reader = csv.reader(io.StringIO(text, newline=""), dialect or "excel", **options)
    lines, number = [], skipped + 1
    try:
        for cells in reader:
            lines.append(Line(number, cells))
            number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"{error}; is a quotation mark left open?", number) from None
    return lines


def _fitness(sample: str, delimiter: str) -> tuple[float, float, int]:
    """How well a delimiter cuts the first lines: into equally many cells, and into crosses."""
    try:
        rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 50))
    except csv.Error:
        return 0, 0, 0
    rows = [row for row in rows if row]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0, 0
    width, times = widths.most_common(1)[0]
    cells = [cell for row in rows[1:] for cell in row[1:]]
    crosses = sum(digit_of(cell) is not None for cell in cells) / max(len(cells), 1)
    return times / len(rows) + crosses, float(not rows[0][0]), width
