"""The MediaWiki tables that concepts writes."""

from __future__ import annotations

from ...model.data import TableData
from ..source import Source
from .checks import fits_a_line, require_few_lines
from .row_lines import table_of_marks


def is_marked(source: Source) -> bool:
    """Return whether the text begins as such a table does."""
    return source.head.startswith("{| class=")


def holds(name: str) -> bool:
    """Return whether a name can be read back."""
    return fits_a_line(name) and "!!" not in f"!{name}!"


def read(source: Source) -> TableData:
    """Read the line of properties, and then three lines for each object."""
    require_few_lines(source, each=3, beside=4)
    lines = source.filled_lines()
    if len(lines) % 3 != 1 or len(lines) < 4 or lines[1][1] != "!" or lines[-1][1] != "|}":
        raise source.error("expected a header, three lines for each object, and then '|}'")
    rows = []
    for i in range(3, len(lines) - 1, 3):
        (_, rule), (_, name), (number, marks) = lines[i : i + 3]
        if (rule, name[0], marks[0]) != ("|-", "!", "|"):
            raise source.error("expected '|-', an object and its cells", lines[i][0])
        rows.append((number, name[1:], marks[1:].split("||")))
    return table_of_marks(source, lines[2][1][1:].split("!!"), rows)
