"""The lines that are no records: notes under the header, text at the foot, and the header again.

Such a line is left out. One that could as well be a record is refused, with the option for it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import islice, pairwise, takewhile

from ...model.marks import MISSING, digit_of
from ...model.notation import counted
from ...scaling.cells import MEASURE, number_of
from ..source import Source, brief
from .cells import SAMPLE, Cells
from .evidence import (
    COMMENT,
    GAP_WORDS,
    REMARK,
    Row,
    are_years,
    column,
    filled,
    folded,
    is_figure,
    is_year,
    outline,
    reach,
)
from .first_file import FirstFile
from .grid_options import GridOptions

_MOST_NOTES = 3
_MOST_FOOTERS = 100
_AROUND = 6  # lines on either side of a repeated header, which may be titles, notes or footers
_UNIT = re.compile(
    rf"(?i)[(\[].*[)\]]|in \S+|[%$€£]|[a-zµμ%²³]{{1,6}}/[a-z0-9²³]{{1,6}}|{MEASURE}|(?-i:[AVKJ])"
    r"|[mµμn]?s|min|h|eur|usd|gbp|(day|hour|minute|second)s?"
)
_WORD_AND_TEXT = re.compile(r"[^\W\d]+ ?: ")  # as a source is given in any language
_LABEL = re.compile(r"(?i)units?|\[.*\]")  # in the first cell of a note
_QUESTION = re.compile(r'\?$|^(Open-Ended )?Response$|^\{".*\}$')  # as survey tools write them


class Body:
    """The cells of a grid, with the positions of the rows that have been found to be no records."""

    def __init__(self, source: Source, cells: Cells, first: FirstFile | None) -> None:
        self.source = source
        self.cells = cells
        self.first = first
        self.blank = set(cells.blank_rows())
        self.left_out: dict[int, Row] = {}

    def from_the_top(self, start: int = 0) -> Iterator[int]:
        """Yield the positions of the rows that are still in play."""
        return filter(self._is_in_play, range(start, len(self.cells)))

    def from_the_foot(self, end: int | None = None) -> Iterator[int]:
        """Yield the same, from the last one back."""
        return filter(self._is_in_play, reversed(range(len(self.cells) if end is None else end)))

    def _is_in_play(self, position: int) -> bool:
        return position not in self.blank and position not in self.left_out

    def sample(self) -> list[Row]:
        """Return the first rows that are still in play."""
        return list(map(self.cells.row, islice(self.from_the_top(), SAMPLE)))

    def leave_out(self, positions: Iterator[int], count: int, where: str | None) -> None:
        """Take the first of some rows out of play, and note that unless `where` is `None`."""
        chosen = list(islice(positions, count))
        self.left_out.update(zip(chosen, map(self.cells.row, chosen), strict=True))
        if chosen and where:
            self.source.note(f"left out {counted(len(chosen), 'line')} {where}")

    def was_skipped_before(self, position: int) -> bool:
        """Return whether a line is like one of the table's first file that was no record."""
        return bool(self.first and self.first.resembles_skipped(self.cells.row(position)))

    def is_set_apart(self, position: int) -> bool:
        """Return whether a blank line stands above a row, unlike above the row before it."""
        rows = [position, *islice(self.from_the_foot(position), 2)]
        gaps = [a - b for a, b in pairwise(map(self.cells.numbers.__getitem__, rows))]
        return bool(gaps) and gaps[0] > 1 and gaps[1:] in ([], [1])

    def doubt(self, position: int, what: str, advice: str) -> Exception:
        """Return the error for a line that has two readings."""
        text = brief(filled(self.cells.row(position))[0])
        cause = f"{text} may be {what} or a record. Pass {advice}."
        return self.source.error(cause, self.cells.numbers[position])


def leave_out_notes(body: Body, header: Row) -> None:
    """Leave out the lines under the header that describe its columns, as units and questions do."""
    if body.first and body.first.options.get("note_lines"):
        known = list(takewhile(body.was_skipped_before, islice(body.from_the_top(), _MOST_NOTES)))
        body.leave_out(iter(known), len(known), "under the header")
    rows = body.sample()
    for count in range(min(_MOST_NOTES, len(rows) - 2), 0, -1):
        verdicts = [is_a_note(row, header, rows[count:]) for row in rows[:count]]
        are_known = all(map(body.was_skipped_before, islice(body.from_the_top(), count)))
        if all(verdicts) or (are_known and False not in verdicts):
            body.leave_out(body.from_the_top(), count, "under the header")
            return
        if False not in verdicts:
            advice = f"note_lines={count} to leave it out, or note_lines=0"
            raise body.doubt(next(body.from_the_top()), "a note on the columns", advice)


def _verdict(signs: int) -> bool | None:
    """Return whether a line is no record: it is none by two signs, and in doubt by one."""
    return None if signs == 1 else signs > 1


class _Cell(Enum):
    """What a cell is, beside the column under it."""

    NOTHING = auto()
    USUAL = auto()
    NAME = auto()
    WORD = auto()  # over figures
    DESCRIPTION = auto()


def is_a_note(row: Row, header: Row, below: Sequence[Row]) -> bool | None:
    """Return whether a row describes the columns under it, or `None` if it could be a record.

    A unit or a question is a sign of a note, and so is each word over figures after the first. A
    name takes one sign away. A row with a name, or with only words, stays in doubt.
    """
    if reach(row) == 1 and all(digit_of(cell) for other in below for cell in other[1:]):
        return False  # an object without a cross
    cells = [_cell(text.strip(), place, column(below, place)) for place, text in enumerate(row)]
    descriptions, words = cells.count(_Cell.DESCRIPTION), cells.count(_Cell.WORD)
    is_over_years = all(is_year(text) for other in below for text in filled(other[1:]))
    if (are_years(row) and not is_over_years) or (
        are_years(header) and words and _Cell.USUAL not in cells
    ):
        return None  # one of the two lines of a header
    if _Cell.USUAL in cells:  # A survey's second header has the answers to tick, and no first cell.
        return descriptions > 1 and not row[0]
    signs = descriptions + words - (not descriptions)
    if _Cell.NAME in cells or not descriptions:
        return _verdict(min(1, signs - (_Cell.NAME in cells)))
    return _verdict(signs)


def _cell(text: str, place: int, below: Sequence[str]) -> _Cell:
    if text in GAP_WORDS:
        return _Cell.NOTHING
    values = [value for value in below if value not in MISSING]
    if number_of(text) is not None:
        return _Cell.USUAL
    is_over_figures = bool(values) and all(digit_of(v) or is_figure(v) for v in set(values))
    is_a_question = _QUESTION.search(text) and not any(map(_QUESTION.search, values))
    is_a_label = place == 0 and _LABEL.fullmatch(text) and not any(map(_LABEL.match, values))
    if is_a_question or is_a_label or (is_over_figures and _UNIT.fullmatch(text)):
        return _Cell.DESCRIPTION
    if text in values or is_figure(text.lstrip("<>~≤≥ ")) or digit_of(text):
        return _Cell.USUAL
    if is_over_figures:
        return _Cell.WORD
    return _Cell.NAME if place == 0 and len(set(values)) == len(values) else _Cell.NOTHING


def leave_out_footers(body: Body, options: GridOptions) -> None:
    """Leave out the lines of text under the table."""
    lengths = sorted(map(len, body.sample()))
    width = lengths[len(lengths) // 2] if lengths else 0

    def could_be_text(position: int) -> bool:
        row = body.cells.row(position)
        is_short = width > 1 and (reach(row) == 1 or len(row) < width)
        is_scattered = options.scaled and not row[0] and 2 * len(filled(row)) < width
        is_a_comment = bool(COMMENT.match(row[0]))
        return is_short or is_scattered or is_a_comment or body.was_skipped_before(position)

    foot = list(takewhile(could_be_text, islice(body.from_the_foot(), _MOST_FOOTERS)))
    if not foot:
        return
    end = foot[-1]
    near = {*islice(body.from_the_top(), SAMPLE), *islice(body.from_the_foot(end), SAMPLE)}
    records = [body.cells.row(position) for position in near if position < end]
    may_be_short = options.short_rows or options.is_of_pairs
    for count, position in zip(range(len(foot), 0, -1), reversed(foot), strict=True):
        is_short = len(body.cells.row(position)) < width and not may_be_short
        verdict = body.was_skipped_before(position) or _is_a_footer(
            body, position, records, is_short=is_short, of_crosses=not options.scaled
        )
        if verdict is None:
            advice = f"footer_lines={count} to leave it out, or footer_lines=0"
            raise body.doubt(position, "a footer", advice)
        if verdict:
            body.leave_out(body.from_the_foot(), count, "under the table")
            return


def _is_a_footer(
    body: Body, position: int, records: Sequence[Row], *, is_short: bool, of_crosses: bool
) -> bool | None:
    """Return whether a line under some records is text, or `None` if it could be one of them.

    The signs of a footer are that it is too short, begins as a comment, reads as prose, is unlike
    the first column, or is set apart. A line with more cells is judged by the first two alone.
    """
    row = body.cells.row(position)
    text, *rest = filled(row)
    place = [cell.strip() for cell in row].index(text)
    firsts = column(records, place)
    if (place and of_crosses) or not firsts or text in firsts or any(map(COMMENT.match, firsts)):
        return False
    cells = {cell.strip() for record in records for cell in record[1:]}
    if rest and is_short and not place:
        return bool(COMMENT.match(text) or REMARK.match(text))
    if rest:
        is_usual = all(cell in cells or digit_of(cell) or is_figure(cell) for cell in rest)
        is_a_record = is_usual and (of_crosses or len(rest) == len(row) - 1)
        return _verdict(bool(COMMENT.match(text)) and not is_a_record)
    is_wordy = len(text.split()) > max(len(first.split()) for first in firsts) + 1
    is_under_figures = all(map(is_figure, filter(None, firsts))) and not is_figure(text)
    is_prose = is_wordy or bool(REMARK.match(text)) or (is_under_figures and " " in text)
    if place:  # it may be the only answer of a record, so it is never left out unasked
        return _verdict(is_wordy or bool(COMMENT.match(text)))
    is_unlike = is_under_figures or (is_prose and len(set(firsts)) < len(firsts))
    signs = 2 * bool(COMMENT.match(text)) + is_short
    if signs < 2:  # only then, since the number of a line is slow to find
        signs += body.is_set_apart(position)
    if signs or not of_crosses:  # an object without a cross may have any name
        signs += is_prose + is_unlike
    elif not cells <= {"X", ""} and not any(":" in first for first in firsts):
        signs = bool(_WORD_AND_TEXT.match(text))  # but only X and blanks are as concepts writes
    has_only_crosses = of_crosses and all(digit_of(cell) == "1" for cell in cells - {""})
    others_have_gaps = "" in cells or has_only_crosses or len(row) <= 2
    return _verdict(signs or not others_have_gaps)


def leave_out_repeated_headers(body: Body, header: Row) -> None:
    """Leave out the header where it comes again, as in joined files, and the text around it."""
    names = folded(header)
    if len(names) < 2 or all(map(digit_of, names)):
        return
    cells = body.cells
    named = (column for column, name in zip(cells.columns, header, strict=False) if name.strip())
    telling = min(named, key=lambda column: len(column.values))
    codes = telling.codes_where(lambda text: bool(set(folded([text])).intersection(names)))
    if sum(telling.counts[code] for code in codes) < 2:
        return
    again = [
        position
        for position in telling.positions_of(codes)
        if position not in body.left_out and sorted(folded(cells.row(position))) == sorted(names)
    ]
    records = list(islice(body.from_the_top(), 1))
    known = set(map(outline, body.left_out.values())) - {outline(cells.row(i)) for i in records}
    has_titles = any(reach(row) == 1 for row in body.left_out.values())
    found = set(again)
    for position in again:
        if folded(cells.row(position)) != names:
            cause = "this is the header again, with its columns in another order"
            raise body.source.error(f"{cause}. Load each file by itself.", cells.numbers[position])

        def is_no_record(near: int, is_above: bool) -> bool:
            row = cells.row(near)
            return outline(row) in known or (is_above and has_titles and reach(row) == 1)

        above = islice(body.from_the_foot(position), _AROUND)
        below = islice(body.from_the_top(position + 1), _AROUND)
        found.update(takewhile(lambda near: is_no_record(near, True), above))
        found.update(takewhile(lambda near: is_no_record(near, False), below))
    body.leave_out(iter(sorted(found)), len(found), "where the header comes again")


def leave_out_comments(body: Body) -> None:
    """Leave out the lines among the records that are a comment and nothing else."""
    cells = body.cells
    if len(cells.columns) > 1 and None in cells.columns[-1].values:
        found = cells.columns[0].positions_of(cells.columns[0].codes_where(COMMENT.match))
        short = [i for i in found if i not in body.left_out and len(cells.row(i)) == 1]
        body.leave_out(iter(short), len(short), "of comments")
