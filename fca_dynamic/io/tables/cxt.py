"""Burmeister's CXT: `B`, a name, two numbers, the objects, the properties and rows of X and dot."""

from __future__ import annotations

import re

from ...model.data import TableData, numbered
from ..source import Source
from .checks import fits_a_line, marked_rows, require_names
from .row_lines import lines_of_a_matrix, under_its_size

_START = re.compile(r"[^\d\n].*\n\s*(\S.*\n\s*)??\d+( +|[ \t]*\n\s*)\d+[ \t]*(\n|$)")


def fits(source: Source) -> bool:
    """Return whether the text begins with a word and, soon after, two numbers."""
    return bool(_START.match(source.head[:2000]))


def is_marked(source: Source) -> bool:
    """Return whether the text begins with `B`, or `A` if it has no names, and two numbers."""
    return fits(source) and source.head.partition("\n")[0].strip() in ("B", "b", "A")


def read(source: Source) -> TableData:
    """Read the table. Blank lines are skipped, and the count of the rest tells if it is named."""
    lines = lines_of_a_matrix(source, each=2)
    is_anonymous = [text for _, text in lines[:2]] == ["A", str(len(lines) - 3)]  # of conexp-clj
    del lines[:1]
    if not is_anonymous and _is_name(lines):
        del lines[0]
    n, m, body = under_its_size(source, lines)
    if is_anonymous:
        rows = marked_rows(source, body, m, "Xx", ".")
        return TableData(numbered("r", n), numbered("c", m), rows, named=False)
    if len(body) != 2 * n + m:
        raise source.error(
            f"the header promises {n:,} objects and {m:,} properties, which take "
            f"{2 * n + m:,} lines, but {len(body):,} that are not blank follow",
            lines[0][0],
        )
    names = [name for _, name in body[: n + m]]
    return TableData(names[:n], names[n:], marked_rows(source, body[n + m :], m, "Xx", ".-0"))


def dumps(data: TableData) -> str:
    """Write the table as concepts does, and also one without objects."""
    require_names(data, "cxt", fits_a_line)
    size = len(data.objects), len(data.properties)
    rows = (digits.replace("0", ".").replace("1", "X") for digits in data.digits())
    return "".join(
        f"{line}\n" for line in ("B", "", *size, "", *data.objects, *data.properties, *rows)
    )


def _is_name(lines: list[tuple[int, str]]) -> bool:
    """Return whether the first line names the context, though that name can be a number."""
    first = [text for _, text in lines[:3]]
    numbers = [int(text) if re.fullmatch("[0-9]{1,29}", text) else None for text in first]
    if len(numbers) < 3 or numbers[1] is None or numbers[2] is None:
        return False
    if numbers[0] is None:
        return not re.fullmatch(r"[0-9]+\s+[0-9]+", first[0])
    without = len(lines) == 2 + 2 * numbers[0] + numbers[1]
    named = len(lines) == 3 + 2 * numbers[1] + numbers[2]
    return named and (not without or len(lines[-1][1]) == numbers[2] != numbers[1])
