"""The tests for the top of a grid: its title lines and its header."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ....model.cells import digit_of
from ....model.names import normalized
from ....model.notation import counted
from ...source import brief
from .. import evidence
from ..evidence import Cells, Line, column, filled, reach
from .lines import SAMPLE, Lines

_MOST_TITLES = 20


def count_titles(lines: Lines) -> int:
    """Return how many lines stand above the table."""
    options = lines.options
    sample = lines.sample
    if options.title_lines is not None:
        return options.title_lines
    usual: int = lines.earlier.options.get("title_lines", 0)
    if options.header is False or (options.names and not options.header):
        return usual
    known = [known_names_in(lines, cells) for cells in sample[:_MOST_TITLES]]
    is_list = lines.earlier.frmat == "baskets" or lines.earlier.options.get("pairs") is True
    if max(known) and not is_list:
        titles = known.index(max(known))
    elif usual or lines.scaling:
        titles = usual
    else:
        titles = evidence.count_titles(sample, [lines.grid.numbers[i] for i in lines.kept[:SAMPLE]])
    if titles and titles != usual:
        lines.source.warn(
            f"skipped {counted(titles, 'line')} above the header as a title, "
            f"from {brief(filled(sample[0])[0])} on. "
            f"Pass title_lines={titles} to confirm that, or title_lines=0."
        )
    return titles


def known_names_in(lines: Lines, cells: Cells) -> int:
    """Count the cells that name a column of the first records, or one that an option names."""
    names = lines.earlier.names
    if lines.scaling:
        names = set(map(normalized, lines.scaling.columns))
    elif wanted := lines.options.order_columns:
        names = {*wanted.keys, wanted.item}
    return len({text for text in filled(cells) if text in names or normalized(text) in names})


def has_header(lines: Lines) -> bool:
    """Return whether the first line in play names the columns."""
    options = lines.options
    top, *below = lines.sample
    if options.header is not None:
        return options.header
    if lines.scaling and not options.names:
        return not lines.scaling._order or 2 * known_names_in(lines, top) > len(
            lines.scaling.columns
        )
    usual = lines.earlier.options.get("header")
    if options.order_columns and not options.names:
        return True
    if not options.names and 2 * known_names_in(lines, top) > len(filled(top)):
        return True
    if usual is False or (usual and options.names):
        return bool(usual)
    if options.names:
        is_header = bool(below) and (
            filled(top) == list(options.names) or evidence.judge_line(top, below) is Line.NAMES
        )
        if is_header:
            lines.source.warn(
                f"line {lines.line} looks like a header, which names= replaces. "
                "Pass header=True or False."
            )
        return is_header
    if not below and top[0].strip():
        raise lines.source.error(
            "there is only one line. Pass header=True or False to say if it has the names.",
            lines.line,
        )
    if isinstance(options.scale, Mapping) and set(filled(top)) & set(options.scale):
        return True
    looks = evidence.judge_line(
        ["", *top] if lacks_corner(lines) else top[: max(map(reach, lines.sample))], below
    )
    distinct = len(set(filled(top))) == len(filled(top))
    if (
        looks is Line.NAMES
        or (looks is Line.PERHAPS_NAMES and distinct)
        or (looks is Line.UNKNOWN and not options.scaled)
    ):
        return True
    advice = "Pass header=False if there is no header, or header=True if this is one."
    if repeats_its_columns(lines, top, below):
        raise lines.source.error(f"this looks like a row, not like names. {advice}", lines.line)
    taken = "a row" if looks is Line.ROW else "the header"
    lines.source.warn(
        f"line {lines.line} may be a header or a row, and was read as {taken}. {advice}"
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
