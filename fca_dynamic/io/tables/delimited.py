"""CSV and TSV: text into a grid of cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from ...kernel import code_columns
from ...model.column import Column
from ...model.marks import digit_of
from ..source import MAX_LINE, Source
from .checks import require_delimiter
from .grid_options import Grid
from .quoting import SEPARATOR_HINT, split_lines

DELIMITERS = ",;\t"
_BINARY = re.compile(r'"?binary CSV"?[,;\t]*\n')
_SIMPLE_CELL = re.compile(r'"[^"]*"|[^"]*')
_HEAD = 200_000  # bytes that the layout is decided on
_LEAST_HEAD_LINES = 30
_TAIL_LINES = 30
_OF_A_BINARY_MATRIX = {"title_lines": 1, "header": False, "object_names": False}


def is_marked(source: Source) -> bool:
    """Return whether the first line names the delimiter, or is conexp-clj's mark of a matrix."""
    return bool(SEPARATOR_HINT.match(source.head) or _BINARY.match(source.head))


def fits(source: Source) -> bool:
    """Return whether there is a delimiter near the top."""
    return any(delimiter in source.head[:100_000] for delimiter in DELIMITERS)


def read(
    source: Source,
    *,
    dialect: Any = None,
    delimiter: str | None = None,
    bools_as_int: bool | None = None,
) -> Grid:
    """Split the text by the given dialect or delimiter, or else by the delimiter that fits best.

    `bools_as_int` is an option of later versions of concepts. Both spellings are read without it.
    """
    start = 0
    first_line = 1
    if hint := SEPARATOR_HINT.match(source.beginning):
        start = hint.end()
        first_line = 2
        delimiter = delimiter or hint[1]
    require_delimiter(delimiter)
    options: dict[str, Any] = {"delimiter": delimiter} if delimiter else {}
    parts = None
    if dialect is None:
        sample = source.beginning[start:]
        delimiter = delimiter or _best_delimiter(source, sample)
        spaced = re.search(f'{re.escape(delimiter)} +"[^"{re.escape(delimiter)}]', sample)
        options = {"delimiter": delimiter, "skipinitialspace": bool(spaced)}
        parts = _in_three_parts(source.utf8, delimiter)
    head, middle, tail = parts or (source.text_of_short_lines, [], "")
    lines = list(split_lines(source, head[start:], first_line, dialect, **options))
    middle_at = len(lines)
    if middle:
        first_line = lines[-1][0] + 1 + len(middle[0].codes)
        lines += split_lines(source, tail, first_line, dialect, **options)
    rows = [cells for _, cells in lines]
    layout = _OF_A_BINARY_MATRIX if _BINARY.match(source.head) else {}
    return Grid(rows, [number for number, _ in lines], middle, middle_at, delimiter, layout)


def _best_delimiter(source: Source, sample: str) -> str:
    candidates = DELIMITERS
    if "|" in sample.lstrip().partition("\n")[0] and not fits(source):
        candidates += "|"
    return max(candidates, key=lambda each: _fitness(sample, each))


def _in_three_parts(data: bytes, delimiter: str) -> tuple[str, list[Column], str] | None:
    """Return the first lines, the columns of the middle and the last lines, if it is regular."""
    start = data.find(b"\n", _HEAD) + 1
    end = len(data)
    for _ in range(_TAIL_LINES):
        end = max(0, data.rfind(b"\n", 0, end))
    if not 0 < start < end or start + len(data) - end > MAX_LINE:
        return None
    head, tail = (part.decode(errors="surrogatepass") for part in (data[:start], data[end + 1 :]))
    head_is_whole = head.count("\n") >= _LEAST_HEAD_LINES and head.count('"') % 2 == 0
    kernel_can_split = delimiter != " " and delimiter.isascii()
    if not (head_is_whole and kernel_can_split):
        return None
    width = head.rstrip("\r\n").rpartition("\n")[2].count(delimiter) + 1
    coded = code_columns(memoryview(data)[start : end + 1], delimiter, width)
    columns = []
    has_quotes = False
    for values, counts, codes in coded or ():
        if '"' in "".join(values):
            if not all(map(_SIMPLE_CELL.fullmatch, values)):
                return None
            has_quotes = True
            values = [value.strip('"') for value in values]
        columns.append(Column(values, counts, codes))
    may_have_blank_rows = has_quotes and all("" in column.values for column in columns)
    return (head, columns, tail) if columns and not may_have_blank_rows else None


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
    return times / len(rows) * (1 + crosses), float(not rows[0][0]), width
