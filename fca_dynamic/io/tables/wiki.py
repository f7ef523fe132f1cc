"""The MediaWiki tables that concepts writes."""

from __future__ import annotations

from ...model.data import TableData, row_of
from ...model.marks import digit_of
from ...model.notation import counted
from ..source import Source
from .checks import fits_a_line


def is_marked(source: Source) -> bool:
    """Return whether the text begins as such a table does."""
    return source.head.startswith("{| class=")


def holds(name: str) -> bool:
    """Return whether a name can be read back."""
    return fits_a_line(name) and "!!" not in f"!{name}!"


def read(source: Source) -> TableData:
    """Read the line of properties, and then three lines for each object."""
    lines = source.filled_lines()
    if len(lines) % 3 != 1 or len(lines) < 4 or lines[1][1] != "!" or lines[-1][1] != "|}":
        raise source.error("expected a header, three lines for each object, and then '|}'")
    properties = lines[2][1][1:].split("!!")
    objects = []
    rows = []
    for i in range(3, len(lines) - 1, 3):
        (number, rule), (_, name), (_, marks) = lines[i : i + 3]
        digits = [digit_of(mark) for mark in marks[1:].split("||")]
        if (
            (rule, name[0], marks[0]) != ("|-", "!", "|")
            or len(digits) != len(properties)
            or None in digits
        ):
            raise source.error(
                f"expected '|-', an object and its {counted(len(properties), 'cell')}", number
            )
        objects.append(name[1:])
        rows.append(row_of(digit == "1" for digit in digits))
    return TableData(objects, properties, rows)
