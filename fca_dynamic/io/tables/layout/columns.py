"""The tests for the columns of a grid: which belong to the table, and which rows fill them."""

from __future__ import annotations

from bisect import bisect_left

from ....model.marks import digit_of
from ....model.notation import counted
from ...source import brief
from ..checks import warn_of_empty_lines
from ..evidence import Cells, filled, reach
from .lines import Lines


def name_columns(lines: Lines, top: Cells | None, line: int) -> dict[int, str]:
    """Return the name, which may be blank, of each column that belongs to the table."""
    rows = lines.rows
    given = lines.given_names
    lengths = set(map(len, rows))
    longest = max(lengths, default=0)
    is_used = lines.is_used
    if lines.options.names or (given and top is None):
        needed = max((i + 1 for i in range(len(given) - 1, longest) if is_used(i)), default=0)
        top = ["", *given] if lines.options.object_names and needed == len(given) + 1 else given
        require_width(lines, len(top), lengths, f"{counted(len(given), 'column')} are named")
        return dict(enumerate(top))
    if top is None:
        columns = {position: "" for position in range(longest) if is_used(position)}
        if not columns:
            raise lines.source.error("there is no table")
        require_width(lines, max(columns) + 1, lengths, f"other lines have {max(columns) + 1:,}")
        if len(columns) < min(lengths):
            lines.source.warn(
                f"left out {counted(min(lengths) - len(columns), 'empty column')}. "
                "Pass names= with a name for every column to keep them."
            )
        return columns
    require_width(lines, reach(top), lengths, f"line {line} has {reach(top):,}", len(top))
    return {
        i: name
        for i, name in enumerate(top[: reach(top)])
        if name.strip() or is_used(i) or not (i or rows)
    }


def require_width(
    lines: Lines, width: int, lengths: set[int], expected: str, padded: int = 0
) -> None:
    """Refuse rows that are too short or too long, unless the rest is a note in the margin."""
    if lengths <= {width}:
        return
    options = lines.options
    noted = []
    for i in lines.kept:
        cells = lines.grid.rows[i]
        number = lines.grid.numbers[i]
        if len(cells) < width and not options.short_rows:
            advice = (
                "Pass short_rows=True to fill such rows with blanks, "
                "title_lines= or footer_lines= to skip text, or frmat='baskets' for lists of items."
            )
            raise lines.source.error(
                f"found {counted(len(cells), 'cell')}, but {expected}. {advice}", number
            )
        if len(cells) > width and (beyond := filled(cells[width:])) and not options.notes:
            noted.append((number, beyond[0]))
            in_the_margin = len(cells) <= padded or not cells[width].strip()
            crowded = cells[width].strip() and 2 * len(noted) > len(lines.kept)
            if options.notes is False or not in_the_margin or crowded or all(map(digit_of, beyond)):
                advice = (
                    "Pass notes=True to leave out the cells without a column, "
                    "or title_lines= to skip a title."
                )
                raise lines.source.error(
                    f"found {counted(reach(cells), 'cell')}, but {expected}. {advice}", number
                )
    if noted:
        lines.source.warn(
            f"left out {counted(len(noted), 'note')} to the right of the header, "
            f"such as {brief(noted[0][1])} in line {noted[0][0]}. "
            "Pass notes=True to confirm that, or give the column a name."
        )


def with_empty_rows(lines: Lines, width: int) -> list[int]:
    """Add the rows without any mark, which may be objects where no name tells."""
    rows = lines.grid.rows
    wanted = lines.options.empty_rows
    last = lines.kept[-1] if lines.kept else lines.start
    blank = [i for i in range(lines.start, lines.end) if not any(map(str.strip, rows[i]))]
    empty = [i for i in blank if len(rows[i]) > 1 or (width == 1 and (rows[i] or i < last))]
    if not empty or wanted is False:
        return lines.kept
    if wanted is None:
        inner = bisect_left(empty, last)
        outer = len(empty) - inner
        done = {
            f"read {counted(inner, 'empty row')} as objects without crosses": inner,
            f"left out {counted(outer, 'empty row')} at the end": outer,
        }
        place = f", from line {lines.grid.numbers[empty[0]]} on"
        warn_of_empty_lines(lines.source, done, "objects", place)
        del empty[inner:]
    return sorted([*lines.kept, *empty])
