"""CSV and TSV: text into a grid of cells, and names made safe for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any

from ...kernel import split_cells
from ...model.cells import digit_of
from ...model.data import TableData
from ..source import Source
from . import grid
from .grid_options import Grid, GridOptions

FORMULA = re.compile(r"\s*[-=+@\uff0b\uff0d\uff1d\uff20]|[\t\r]")
"""The beginnings that make a spreadsheet evaluate a cell."""

_DELIMITERS = ",;\t"
_BINARY = re.compile(r'"?binary CSV"?[,;\t]*\n')
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)')


def is_marked(source: Source) -> bool:
    """Return whether the first line names the delimiter, or is conexp-clj's mark of a matrix."""
    return bool(_HINT.match(source.head) or _BINARY.match(source.head))


def fits(source: Source) -> bool:
    """Return whether there is a delimiter near the top."""
    return any(delimiter in source.head[:100_000] for delimiter in _DELIMITERS)


def read(
    source: Source,
    *,
    dialect: Any = None,
    delimiter: str | None = None,
    spreadsheet: bool = False,
    bools_as_int: bool | None = None,
    **options: Any,
) -> TableData:
    """Read a grid. `spreadsheet` takes off the apostrophes that it puts on when writing.

    `bools_as_int` is an option of later versions of concepts. Both spellings are read without it.
    """
    if _BINARY.match(source.head):
        options = {"title_lines": 1, "header": False, "object_names": False, **options}
    data = grid.read(source, grid_of(source, dialect, delimiter), GridOptions(**options))
    return _renamed(data, lambda name: name.removeprefix("'")) if spreadsheet else data


def for_spreadsheet(data: TableData) -> TableData:
    """Put an apostrophe before each name that would be taken for a formula, or has one already."""
    return _renamed(
        data, lambda name: f"'{name}" if FORMULA.match(name) or name[:1] == "'" else name
    )


def _renamed(data: TableData, rename: Callable[[str], str]) -> TableData:
    objects, properties = (
        [rename(str(name)) for name in names] for names in (data.objects, data.properties)
    )
    return data._replace(objects=objects, properties=properties)


def grid_of(source: Source, dialect: Any = None, delimiter: str | None = None) -> Grid:
    """Split the text by the given dialect or delimiter, or else by the delimiter that fits best."""
    text, skipped = source.text, 0
    if hint := _HINT.match(text):  # Excel's way to name the delimiter
        text, skipped, delimiter = text[hint.end() :], 1, delimiter or hint[1]
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"the delimiter is one character, not {delimiter!r}")
    options: dict[str, Any] = {"delimiter": delimiter} if delimiter else {}
    if dialect is None:
        sample = text[:200_000]
        delimiter = delimiter or max(
            _DELIMITERS + "|" * ("|" in sample.partition("\n")[0] and not fits(source)),
            key=lambda each: _fitness(sample, each),
        )
        if '"' not in text:  # then each row is one line
            rows = split_cells(text, delimiter)
            return Grid(rows, range(skipped + 1, skipped + 1 + len(rows)))
        spaced = re.search(f'{re.escape(delimiter)} +"[^"{re.escape(delimiter)}]', sample)
        options = {"delimiter": delimiter, "skipinitialspace": bool(spaced)}
    reader = csv.reader(io.StringIO(text, newline=""), dialect or "excel", **options)
    rows, numbers = [], [skipped + 1]
    try:
        for cells in reader:
            rows.append(cells)
            numbers.append(skipped + reader.line_num + 1)
    except csv.Error as error:
        raise source.error(
            f"{error}; is a quotation mark left open?", numbers[-1] if rows else reader.line_num
        ) from None
    return Grid(rows, numbers[:-1])


def _fitness(sample: str, delimiter: str) -> tuple[float, float, int]:
    """Rate how well a delimiter cuts the first lines: into equally many cells, and into crosses."""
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
