"""The lines that are no records: notes under the header, text at the foot, and the header again.

Such a line is left out. One that could as well be a record is refused, with the option for it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from ...model.marks import MISSING, digit_of
from ...model.notation import counted
from ..source import Source, brief
from .cells import SAMPLE, Cells, Row
from .evidence import (
    COMMENT,
    GAP_WORDS,
    NAME_WORDS,
    REMARK,
    column,
    filled,
    folded,
    is_figure,
    outline,
    reach,
)
from .first_file import FirstFile
from .grid_options import GridOptions

_MOST_NOTES = 3
_MOST_FOOTERS = 50
_AROUND = 6  # lines on either side of a repeated header, which may be titles, notes or footers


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

    def doubt(self, position: int, what: str, advice: str) -> Exception:
        """Return the error for a line that has two readings."""
        text = brief(filled(self.cells.row(position))[0])
        cause = f"{text} may be {what} or a record. Pass {advice}."
        return self.source.error(cause, self.cells.numbers[position])


def leave_out_notes(body: Body, header: Row) -> None:
    """Leave out the lines under the header that describe its columns, as units and questions do."""
    known = list(takewhile(body.was_skipped_before, islice(body.from_the_top(), _MOST_NOTES)))
    body.leave_out(iter(known), len(known), "under the header")
    rows = body.sample()
    if rows and reach(rows[0]) == 1 and header[0].strip().lower() in NAME_WORDS:
        return
    for count in range(min(_MOST_NOTES, len(rows) - 2), 0, -1):
        weight = min(_weight_as_a_note(row, rows[count:]) for row in rows[:count])
        if weight > 3:
            body.leave_out(body.from_the_top(), count, "under the header")
            return
        if weight > 1:
            advice = f"note_lines={count} to leave it out, or note_lines=0"
            raise body.doubt(next(body.from_the_top()), "a note on the columns", advice)


def _weight_as_a_note(row: Row, below: Sequence[Row]) -> int:
    """Weigh the cells that none of their column could have. A single usual cell gives 0."""
    weight = 0
    for place, text in enumerate(map(str.strip, row)):
        values = [value for value in column(below, place) if value not in MISSING]
        if text in GAP_WORDS:
            continue
        if text in values or is_figure(text) or digit_of(text):
            return 0
        if not values:
            continue
        if all(digit_of(value) or is_figure(value) for value in set(values)):
            weight += 2
        elif len(set(values)) < len(values):
            is_wordy = " " in text and len(text) > max(map(len, values))
            weight += 2 if text.endswith("Response") else is_wordy or text.endswith(("?", "}"))
    return weight


def leave_out_footers(body: Body, options: GridOptions) -> None:
    """Leave out the lines of text under the table."""
    judge = _TextJudge(body, options)
    foot = list(takewhile(judge.is_sparse, islice(body.from_the_foot(), _MOST_FOOTERS)))
    judge.compare_with_all_but(foot)
    for count, position in zip(range(len(foot), 0, -1), reversed(foot), strict=True):
        verdict = body.was_skipped_before(position) or judge.is_text(position)
        if verdict is None:
            advice = f"footer_lines={count} to leave it out, or footer_lines=0"
            raise body.doubt(position, "a footer", advice)
        if verdict:
            body.leave_out(body.from_the_foot(), count, "under the table")
            return


class _TextJudge:
    """Tells a line of text from a record that has gaps."""

    def __init__(self, body: Body, options: GridOptions) -> None:
        self._body = body
        self._options = options
        self._width = sorted(map(len, body.sample() or [[]]))[len(body.sample()) // 2]
        self._others: list[Row] = []

    def is_sparse(self, position: int) -> bool:
        """Return whether a line could be text: a lone cell, a short line, or a remark."""
        row = self._body.cells.row(position)
        is_known = self._body.was_skipped_before(position)
        is_short = reach(row) == 1 or len(row) < self._width
        return is_known or (self._width > 1 and is_short) or bool(COMMENT.match(row[0]))

    def compare_with_all_but(self, positions: Sequence[int]) -> None:
        """Take as records the rows near the top, and those just above some lines at the foot."""
        end = min(positions, default=0)
        near = {
            *islice(self._body.from_the_top(), SAMPLE),
            *islice(self._body.from_the_foot(end), SAMPLE),
        }
        self._others = [self._body.cells.row(i) for i in near if i < end]

    def is_text(self, position: int) -> bool | None:
        """Return whether a sparse line is text, or `None` if it could be either."""
        row = self._body.cells.row(position)
        text = row[0].strip()
        firsts = column(self._others, 0)
        if text in firsts or not firsts or any(map(COMMENT.match, firsts)):
            return False
        marks = {cell.strip() for other in self._others for cell in other[1:]}
        rest = filled(row[1:])
        is_usual = all(cell in marks or digit_of(cell) or is_figure(cell) for cell in rest)
        if rest and is_usual and len(row) >= self._width:
            return False
        if COMMENT.match(text) or (REMARK.match(text) and not any(map(REMARK.match, firsts))):
            return True
        is_whole = (
            len(row) >= self._width or self._options.short_rows or self._options.pairs is True
        )
        if is_whole and (not text or any(reach(other) == 1 for other in self._others)):
            return False
        has_only_crosses = all(digit_of(mark) == "1" for mark in marks - {""})
        if is_whole and not self._options.scaled and ("" in marks or has_only_crosses):
            return False  # an object without a cross
        if all(map(is_figure, filter(None, firsts))):
            return not is_figure(text) and text not in MISSING
        if len(text.split()) > max(len(first.split()) for first in firsts) + 1:
            return True
        return None if reach(row) == 1 and not (is_whole and self._width == 2) else False


def leave_out_repeats(body: Body, header: Row) -> None:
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
