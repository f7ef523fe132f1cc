"""The tests for the top of a grid: its title lines and its header."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from ....model.marks import digit_of
from ....model.names import normalized
from ....model.notation import counted
from ...source import Source, brief
from .. import evidence
from ..evidence import MOST_TITLES, Cells, Line, bare, column, filled, reach
from .lines import SAMPLE, Lines

_ADVICE = "Pass header=False if there is no header, or header=True if this is one."


def count_titles(lines: Lines) -> int:
    """Return how many lines stand above the table."""
    options = lines.options
    if options.title_lines is not None:
        return options.title_lines
    if options.header is False or (options.names and not options.header):
        return 0
    wanted = options.order_columns
    titles, found = line_with_most(lines.sample, {*wanted.keys, wanted.item} if wanted else ())
    if not found:
        numbers = [lines.grid.numbers[i] for i in lines.kept[:SAMPLE]]
        titles = evidence.count_titles(lines.sample, numbers)
    if titles:
        warn_of_titles(lines.source, lines.sample[:titles])
    return titles


def line_with_most(rows: Sequence[Cells], names: Collection[str]) -> tuple[int, int]:
    """Return the place of the line near the top that has most of some names, and how many."""
    counts = [
        len({text for text in filled(cells) if text in names or normalized(text) in names})
        for cells in rows[:MOST_TITLES]
    ]
    return counts.index(max(counts)), max(counts)


def warn_of_titles(source: Source, titles: Sequence[Cells]) -> None:
    """Say that some lines were skipped."""
    source.warn(
        f"skipped {counted(len(titles), 'line')} above the header as a title, "
        f"from {brief(filled(titles[0])[0])} on. "
        f"Pass title_lines={len(titles)} to confirm that, or title_lines=0."
    )


def has_header(lines: Lines) -> bool:
    """Return whether the first line in play names the columns."""
    options = lines.options
    if options.header is not None:
        return options.header
    if options.names:
        return _is_replaced_by_names(lines)
    return _follows_from_an_option(lines) or _looks_like_a_header(lines)


def _is_replaced_by_names(lines: Lines) -> bool:
    top, *below = lines.sample
    has_the_names = tuple(filled(top)) == lines.options.names
    if not below or not (has_the_names or evidence.judge_line(top, below) is Line.NAMES):
        return False
    lines.source.warn(
        f"line {lines.line} looks like a header, which names= replaces. Pass header=True or False."
    )
    return True


def _follows_from_an_option(lines: Lines) -> bool:
    """Return whether an option names a column of the first line, or counts lines under it."""
    options = lines.options
    scaled_columns = options.scale if isinstance(options.scale, Mapping) else {}
    names_a_column = any(text in scaled_columns for text in filled(lines.sample[0]))
    return bool(names_a_column or options.order_columns or options.note_lines)


def _looks_of_the_top(lines: Lines) -> Line:
    """Judge the first line. If that is plainly one of names, it does not matter that it recurs."""
    first, *below = lines.sample
    top = ["", *first] if lacks_corner(lines) else first[: max(map(reach, lines.sample))]
    others = [cells for cells in below if bare(cells) != bare(first)]
    if len(others) < len(below) and evidence.judge_line(top, others) is Line.NAMES:
        return Line.NAMES
    return evidence.judge_line(top, below)


def _looks_like_a_header(lines: Lines) -> bool:
    """Judge the first line by its content, and say so unless it plainly has names."""
    top, *below = lines.sample
    if not below and top[0].strip():
        cause = "there is only one line. Pass header=True or False to say if it has the names."
        raise lines.source.error(cause, lines.line)
    looks = _looks_of_the_top(lines)
    has_distinct_names = looks is Line.PERHAPS_NAMES and len(set(filled(top))) == len(filled(top))
    heads_a_cross_table = looks is Line.UNKNOWN and not lines.options.scaled
    if looks is Line.NAMES or has_distinct_names or heads_a_cross_table:
        return True
    if repeats_its_columns(lines, top, below):
        raise lines.source.error(f"this looks like a row, not like names. {_ADVICE}", lines.line)
    taken = "a row" if looks is Line.ROW else "the header"
    lines.source.warn(
        f"line {lines.line} may be a header or a row, and was read as {taken}. {_ADVICE}"
    )
    return looks is not Line.ROW


def repeats_its_columns(lines: Lines, top: Cells, below: Sequence[Cells]) -> bool:
    """Return whether nothing after the first cell of a line sets it apart from those below."""
    start = int(len(top) > 1)
    texts = [cell.strip() for cell in top[start:]]
    if all(map(digit_of, texts)):
        values = {cell.strip() for cells in below for cell in cells[start:]}
        return len(set(texts)) < len(texts) or values.issuperset(texts)
    return lines.options.scaled and all(
        text in column(below, i) for i, text in enumerate(texts, start)
    )


def lacks_corner(lines: Lines) -> bool:
    """Return whether the header is one cell short, as R writes it above the names of rows."""
    top, *below = lines.sample
    longer = all(len(cells) == len(top) + 1 for cells in below)
    return longer and bool(top[0].strip()) and any(cells[-1].strip() for cells in below)


def header_cells(lines: Lines) -> Cells:
    """Return the header, with a blank corner where it lacks one."""
    top = lines.sample[0]
    if not lacks_corner(lines) or lines.options.notes:
        return top
    if lines.options.scaled and not lines.scaling and lines.options.object_names is None:
        lines.source.warn(
            f"line {lines.line} is one cell short, "
            "and was read as a header over a first column of names. "
            "Pass object_names=True to confirm that, or title_lines=1 if it is a title."
        )
    return ["", *top]
