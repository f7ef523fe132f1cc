"""concepts' own `table` format: columns between vertical bars, and `#` comments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ...model.data import TableData
from ..source import Source
from .checks import fits_a_line, require_few_lines
from .row_lines import table_of_marks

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
    """Read the table, without any lines that are drawn between its rows."""
    require_few_lines(source, beside=1, remark="#")
    lines = [line for line in _lines(source.text) if not _only_parts_rows(line[1])]
    if not lines:
        raise source.error("there is no table")
    (first, header), *body = lines
    properties = [name.strip() for name in header.strip("|").split("|")]
    if "" in properties:
        raise source.error(f"property {properties.index('') + 1} has no name", first)
    rows = []
    for number, line in body:
        name, *cells = line.split("|")
        if line.endswith("|") and (len(cells) > len(properties) or header.endswith("|")):
            cells.pop()
        if len(cells) > len(properties):  # concepts passes over doubled bars at either end
            cells = "|".join(cells).strip("|").split("|")
        rows.append((number, name.strip(), cells))
    return table_of_marks(source, properties, rows)


def _only_parts_rows(line: str) -> bool:
    """Return whether a line is drawn between rows, unlike that of an object named `+` or `---`."""
    if not _RULE.fullmatch(line):
        return False
    _, bar, cells = line.partition("|")
    return not bar or "-" in cells or not line.strip("| ")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    lines = (line.partition("#")[0].strip() for line in text.splitlines())
    return ((number, line) for number, line in enumerate(lines, 1) if line)
