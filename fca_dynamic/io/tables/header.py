"""The top of a grid: how many lines stand above the table, and whether it has a header."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from ...model.marks import digit_of
from ..source import Source
from . import baskets
from .evidence import (
    MOST_TITLES,
    PAIR_WORDS,
    Line,
    Row,
    column,
    filled,
    folded,
    is_figure,
    is_year,
    judge_line,
    reach,
)
from .first_file import FirstFile
from .grid_options import GridOptions


class Top(NamedTuple):
    """The number of filled lines above the table, whether the next is a header, and any names."""

    titles: int
    has_header: bool
    names: Sequence[str] | None = None


def count_titles(rows: Sequence[Row], numbers: Sequence[int], options: GridOptions) -> int:
    """Return how many of the first filled lines stand above a wider one that is the header."""
    if options.title_lines is not None:
        return options.title_lines
    if options.header is False or (options.names and not options.header):
        return 0
    place, found = _line_with_most(rows, _columns_named_in(options))
    if found:
        return place
    if options.header and len(filled(rows[0])) == max(map(reach, rows)):
        return 0
    titles = 0
    for i in range(1, min(MOST_TITLES, len(rows))):
        marks = [digit_of(text) for text in filled(rows[i])]
        if 2 * marks.count(None) < len(marks):
            break
        above = max(_breadth(_without_spans(row)) for row in rows[:i])
        continues_a_header = above > 2 and rows[i - 1][0] and not rows[i][0]
        if continues_a_header or _breadth(_without_spans(rows[i])) <= above:
            continue
        goes_on = above == 1 or any(_breadth(row) > above for row in rows[i + 1 :])
        if goes_on and _is_under_titles(rows, i, numbers[i] > numbers[i - 1] + 1):
            titles = i
            if len(set(filled(rows[i][1:]))) == len(rows[i]) - 1:
                break
    return titles


def _without_spans(row: Row) -> Row:
    """Blank the repeats in a line of text, which a workbook has where a heading spans columns."""
    if any(digit_of(text) or is_figure(text) for text in filled(row) if not is_year(text)):
        return row
    return [row[0], *("" if text == before else text for before, text in pairwise(row))]


def _breadth(row: Row) -> int:
    """Return the number of filled cells, with the empty corner of what could be a header."""
    cells = len(filled(row))
    return cells + (not row[0].strip() and reach(row) == cells + 1 and len(row) == reach(row))


def _is_under_titles(rows: Sequence[Row], place: int, is_after_a_blank: bool) -> bool:
    """Return whether the line at some place is a header, and those above it are unlike rows."""
    above, header, below = rows[:place], rows[place], rows[place + 1 :]
    looks = judge_line(header[: reach(header)], below)
    is_new = not any(text in column(below, i) for i, text in enumerate(header) if text)
    if looks is Line.NAMES and is_new and len(set(header)) == len(header):
        above = list(map(_without_spans, above))
    are_lone = all(len(filled(row)) == 1 for row in above)
    usual = sorted(len(filled(row)) for row in [header, *below])[len(below) // 2]
    are_narrow = max(len(filled(row)) for row in above) < usual
    if looks is Line.NAMES:
        is_over_crosses = all(digit_of(cell) for row in below[:20] for cell in row[1:])
        return are_lone or is_over_crosses or are_narrow
    is_set_apart = (are_lone and reach(header) > 2) or (are_narrow and is_after_a_blank)
    is_too_short = all(len(row) < len(header) - 1 for row in above)
    may_be_names = looks is Line.PERHAPS_NAMES
    return may_be_names and (is_set_apart or is_too_short) and not baskets.look_like_baskets(rows)


def _columns_named_in(options: GridOptions) -> set[str]:
    """Return the columns that the options speak of, which must stand in the header."""
    names = set(map(str, options.scale)) if isinstance(options.scale, Mapping) else set()
    if wanted := options.order_columns:
        names |= {*wanted.keys, wanted.item}
    return names if options.objects is None else {*names, str(options.objects)}


def _line_with_most(rows: Sequence[Row], names: Collection[str]) -> tuple[int, int]:
    """Return the place of the line near the top that has most of some names, and how many."""
    wanted = set(folded(list(map(str, names))))
    counts = [len(wanted.intersection(folded(row))) for row in rows[:MOST_TITLES]]
    return counts.index(max(counts)), max(counts)


def has_header(source: Source, rows: Sequence[Row], line: int, options: GridOptions) -> bool:
    """Return whether the first of some rows names the columns. It does unless it is like a row."""
    if options.header is not None:
        return options.header
    top, *below = rows
    if options.note_lines or (
        not options.names and _line_with_most([top], _columns_named_in(options))[1]
    ):
        return True
    if options.names and folded(top) == folded(options.names):
        return True
    if len(top) == 1 and options.title_lines is None and not options.names and lacks_corner(rows):
        cause = "this may be a title, or the name of the second column"
        raise source.error(f"{cause}. Pass title_lines=1 or title_lines=0.", line)
    others = [row for row in below if folded(row) != folded(top)]
    looks = judge_line(["", *top] if lacks_corner(rows) else top[: max(map(reach, rows))], others)
    if len(others) < len(below) and looks is not Line.NAMES:
        looks = Line.ROW if not others or looks is Line.ROW else looks
    if options.names:
        return bool(below) and looks is Line.NAMES
    if looks is Line.IN_DOUBT or (not below and top[0].strip()):
        raise source.error("this may be a header or a record. Pass header=True or False.", line)
    return looks is not Line.ROW


def pairs_have_header(source: Source, rows: Sequence[Row], line: int) -> bool:
    """Return whether the first line of a list of pairs names its two columns."""
    name, *objects = column(rows, 0)
    label, *properties = column(rows, 1)
    are_labels = label.lower() in PAIR_WORDS and (len(label) > 1 or name.lower() == "g")
    if are_labels or reach(rows[0]) > 2:  # the latter is refused for its width
        return True
    if label and name not in objects and label not in properties:
        raise source.error("this may be a header or a pair. Pass header=True or False.", line)
    return False


def lacks_corner(rows: Sequence[Row]) -> bool:
    """Return whether the header is one cell short, as R writes it above the names of rows."""
    top, *below = rows
    is_shorter = all(len(row) == len(top) + 1 for row in below)
    return is_shorter and bool(top[0].strip()) and any(row[-1].strip() for row in below)


def top_of_later_file(rows: Sequence[Row], options: GridOptions, first: FirstFile) -> Top | None:
    """Find the top by the names that the first file had, or return `None` if those do not tell."""
    start = options.title_lines or 0
    candidates = rows[start : start + 1] if options.title_lines is not None else rows[:MOST_TITLES]
    names = first.options.get("names", ())
    if options.names or not candidates:
        return None
    if options.header is not False:
        old_header = folded(first.skipped_lines.header) if first.skipped_lines else []
        for place, row in enumerate(candidates if names and old_header else (), start):
            header = folded(row)
            if header == old_header:
                return Top(place, True, names)
            if sorted(header) == sorted(old_header) and len(set(header)) == len(names):
                return Top(place, True, [names[old_header.index(text)] for text in header])
        known = _columns_named_in(options) or first.names
        place, found = _line_with_most(candidates, known)
        had_a_header = first.options.get("header") is not False and not names
        enough = 0 if had_a_header and first.has_columns else len(filled(candidates[place])) / 2
        if found > enough and not options.is_of_pairs:
            return Top(start + place, True)
    if names and first.options.get("header") and first.skipped_lines is None:
        return Top(first.options.get("title_lines", 0), True, names)  # it is taken on trust
    if not (names or options.is_of_pairs or first.options.get("header") is False):
        return Top(start, options.header is not False) if first.has_columns else None
    return _top_without_known_header(rows, options, first)


def _top_without_known_header(rows: Sequence[Row], options: GridOptions, first: FirstFile) -> Top:
    """Count the lines that are like those above the first file's records, or a lone cell."""
    titles = options.title_lines
    if titles is None:
        is_wide = max(map(reach, rows)) > 1
        room = first.options.get("title_lines", 0)

        def is_no_record(numbered: tuple[int, Row]) -> bool:
            place, row = numbered
            return first.resembles_skipped(row) or (place < room and is_wide and reach(row) == 1)

        titles = len(list(takewhile(is_no_record, enumerate(rows))))
    heads_pairs = options.is_of_pairs and column(rows[titles:], 1)[:1] in ([w] for w in PAIR_WORDS)
    return Top(titles, bool(options.header or heads_pairs), first.options.get("names"))
