"""Rows of totals, which are known by their figures: those add up the records next to them.

| its label | if it adds up | if it does not |
| --- | --- | --- |
| says so, as `Total` or `North total` | left out | refused |
| may say so, as `Total Wine`, or is blank | left out | a record |
| is another name, in the first or last row | refused | a record |
"""

from __future__ import annotations

import math
import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from ...model.marks import digit_of
from ...model.notation import counted
from ...scaling import durations
from ...scaling.cells import amount_of, split_unit
from ..source import Source, brief
from .cells import SAMPLE, Cells
from .evidence import GAP_WORDS, TOTAL, WORD_FOR_TOTALS, filled
from .grid_options import GridOptions

_WITH_THE_WORD = re.compile(
    rf"(?i){WORD_FOR_TOTALS}\W*(?P<after>.{{0,40}})|(?P<before>.{{1,40}}?)\W+{WORD_FOR_TOTALS}\W*"
)
_OF_THE_WHOLE = re.compile(r"(?i)(overall|all)\b.{0,30}")
_LAST_ROWS = 3  # which may all be totals, such as a sum and a mean
_FIRST_COLUMNS = 3  # of which one has the word
_ENOUGH_TERMS = 3  # fewer add up by chance too often
_ROUNDING = 1e-3  # by which a sum with decimals may be off
_MOST_GROUPS = 50  # with totals of their own, within a larger one


def without_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> Cells:
    """Return some records without their totals, which a table's first file may make `expected`."""
    if options.total_row is False or len(cells) < 2 or len(cells.columns) < 2:
        return cells
    labelled = _labelled_totals(source, cells, options)
    rest = cells.without(labelled)
    if bare := _bare_totals(rest, options, expected):
        rest = rest.without(bare)
    elif options.scaled and not (options.total_row or len(cells) - 1 in labelled):
        rest = rest.without(_named_totals(source, rest, options, expected))
    if len(rest) < len(cells):
        source.note(f"left out {counted(len(cells) - len(rest), 'row')} of totals")
    return rest


def _labelled_totals(source: Source, cells: Cells, options: GridOptions) -> list[int]:
    """Return the rows that have a word for totals and add up. Refuse those that should, and do not.

    A word that heads several whole rows is a category unless they all add up.
    """
    groups = _rows_by_label(cells, options)
    sums = _Sums(cells, [position for rows in groups.values() for position in rows], options)
    is_one_record_enough = any(  # a figure may equal the one above it by chance
        tally.sums == tally.figures
        for tally in (sums.tally(rows[0], fewest=2) for rows in groups.values())
    )

    def adds_up(position: int, label: str, says_so: bool) -> bool:
        tally = sums.tally(position, fewest=1 if says_so or is_one_record_enough else 2)
        if not says_so:
            are_means = tally.means == tally.figures and not _WITH_THE_WORD.fullmatch(label)
            return are_means or tally.sums == tally.figures
        rates = sum(text.endswith("%") for text in filled(cells.row(position)))
        fitting = 2 * (tally.sums + tally.means) + (position == len(cells) - 1)
        return tally.sums > 0 and fitting > tally.figures - rates  # which is most of them

    totals = []
    for (place, label), positions in groups.items():
        uses = _uses(cells, positions[0], place)
        says_so = _says_total(label, cells.row(positions[0] - 1))
        has_gaps = len(filled(cells.row(positions[0]))) < len(cells.columns)
        wrong = next((i for i in positions if not adds_up(i, label, says_so)), None)
        if uses > 1 and not has_gaps and "sub" not in label.lower():
            totals += positions if wrong is None and len(positions) == uses else []
        elif wrong is None or (options.total_row and says_so):
            totals += positions
        elif says_so or (TOTAL.fullmatch(label) and has_gaps):
            raise _doubt(source, cells, wrong, label, "but they do not add up")
    return totals


def _rows_by_label(cells: Cells, options: GridOptions) -> dict[tuple[int, str], list[int]]:
    """Map each word for totals, with its column, to the rows that have it beside figures.

    Any other word of such a row is that of the row above or below, and so names their group.
    """
    positions = set(range(max(1, len(cells) - _LAST_ROWS), len(cells)))
    for column in cells.columns[:_FIRST_COLUMNS]:
        text = "\n".join(filter(None, column.values)).lower()
        if "total" in text or "summe" in text or "gesamt" in text:
            positions.update(column.positions_of(column.codes_where(_WITH_THE_WORD.fullmatch)))
    groups = defaultdict(list)
    for position in sorted(positions):
        words = _words(cells, position)
        labels = [(place, text) for place, text in words if _may_say_total(text)]
        if not labels or not _has_figures(cells, position, options):
            continue
        if options.pairs and labels[0][0] and all(cells.row(position)):
            continue  # an item with such a name
        neighbours = position - 1, (position + 1) % len(cells)
        if any(set(words) <= {*labels, *_words(cells, i)} for i in neighbours):
            groups[labels[0]].append(position)
    return groups


def _may_say_total(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in (TOTAL, _WITH_THE_WORD, _OF_THE_WHOLE))


def _says_total(label: str, row_above: Sequence[str]) -> bool:
    """Return whether a label is the word alone, or with the name of the group above it."""
    match = _WITH_THE_WORD.fullmatch(label)
    return bool(match and (match["before"] or match["after"]) in ("", *filled(row_above)))


def _bare_totals(cells: Cells, options: GridOptions, expected: bool) -> list[int]:
    """Return the rows without a first cell, if the table ends with one and they all add up."""
    first = cells.columns[0]
    is_long_enough = len(cells) > (1 if expected else _ENOUGH_TERMS)
    if not is_long_enough or (first.values[first.codes[-1]] or "").strip():
        return []
    positions = first.positions_of(first.codes_where(lambda text: not text))
    if any(_words(cells, i) or not _has_figures(cells, i, options) for i in positions):
        return []
    figures = ((i, place) for i in positions for place, text in enumerate(cells.row(i)) if text)
    if all(_uses(cells, *cell) > 1 for cell in figures):  # sums seldom repeat a figure
        return []
    tallies = map(_Sums(cells, positions, options).tally, positions)
    return positions if all(tally.sums == tally.figures for tally in tallies) else []


def _named_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> list[int]:
    """Refuse a first or last row with a name of its own, such as a state's, that adds up the rest.

    Return the last row instead, if totals are `expected` there.
    """
    length = len(cells)
    ends = (length - 1, range(length - 2, -1, -1)), (0, range(1, length))
    for position, near in ends if length > _ENOUGH_TERMS else ():
        names = [
            text for place, text in _words(cells, position) if _uses(cells, position, place) == 1
        ]
        places = range(len(cells.columns) if names else 0)
        large = [
            place
            for place in places
            if any(_outweighs(cells, place, position, near[:SAMPLE], mark) for mark in ".,")
        ]
        sums = _Sums(cells, [position], options)
        fitting = sum(sums.verdict(position, place) == "sum" for place in large)
        if 2 * fitting > len(large):  # its smaller figures may be rates
            if position and expected:
                return [position]
            raise _doubt(source, cells, position, names[0], "as it adds up the others")
    return []


def _outweighs(cells: Cells, place: int, position: int, others: Sequence[int], mark: str) -> bool:
    """Return whether a figure is as large as several others together, which is quick to see."""
    room = abs(_amount(_text(cells, position, place), mark) or 0) * (1 + _ROUNDING)
    terms = 0
    for other in others if room else ():
        amount = _amount(_text(cells, other, place), mark) or 0
        room -= abs(amount)
        terms += bool(amount)
        if room < 0:
            return False
    return terms >= _ENOUGH_TERMS


def _doubt(source: Source, cells: Cells, position: int, label: str, why: str) -> Exception:
    if_last = ", or total_row=True to leave it out" if position == len(cells) - 1 else ""
    return source.error(
        f"{brief(label)} may be a row of totals, {why}. Remove it, or "
        f"pass total_row=False if it is a record{if_last}.",
        cells.numbers[position],
    )


def _text(cells: Cells, position: int, place: int) -> str:
    column = cells.columns[place]
    return (column.values[column.codes[position]] or "").strip()


def _uses(cells: Cells, position: int, place: int) -> int:
    """Return how often a cell stands in its column."""
    column = cells.columns[place]
    return column.counts[column.codes[position]]


def _words(cells: Cells, position: int) -> list[tuple[int, str]]:
    """Return the cells of a row that are neither figures nor gaps, each with its place."""
    row = enumerate(map(str.strip, cells.row(position)))
    return [(place, text) for place, text in row if text not in GAP_WORDS and _amount(text) is None]


def _has_figures(cells: Cells, position: int, options: GridOptions) -> bool:
    """Return whether a row has figures. In a table of crosses, 0 and 1 are none."""
    figures = [text for text in filled(cells.row(position)) if _amount(text) is not None]
    return bool(figures) and bool(
        options.scaled or options.pairs or not all(map(digit_of, figures))
    )


def _amount(text: str, decimal: str | None = None) -> float | None:
    """Return the number of a cell with any unit, or the seconds of a duration."""
    seconds = durations.length_of(text, durations.CLOCK)
    return amount_of(text, split_unit(text)[1], decimal) if seconds is None else seconds


class _Tally(NamedTuple):
    """How many figures of a row are sums, how many others are means, and how many it has."""

    sums: int
    means: int
    figures: int


class _Sums:
    """The running sums of the columns, over all rows but those that may be totals."""

    def __init__(self, cells: Cells, candidates: Sequence[int], options: GridOptions) -> None:
        self._cells = cells
        self._candidates = sorted(candidates)
        self._marks = options.decimal or ".,"
        self._known: dict[tuple[int, str], Sequence[float]] = {}

    def tally(self, position: int, fewest: int = 1) -> _Tally:
        """Judge all figures of a candidate, by the stretches that have at least some records."""
        row = enumerate(map(str.strip, self._cells.row(position)))
        verdicts = [
            self.verdict(position, i, fewest) for i, text in row if _amount(text) is not None
        ]
        return _Tally(verdicts.count("sum"), verdicts.count("mean"), len(verdicts))

    def verdict(self, position: int, place: int, fewest: int = 1) -> str | None:
        """Return whether one figure is the "sum" or the "mean" of some stretch of its column."""
        text = _text(self._cells, position, place)
        decimals = len(re.sub(r"^-?\d*[.,]?", "", split_unit(text)[0]))
        verdict = None
        for mark in self._marks:
            total = _amount(text, mark) or 0
            before = self._running(place, mark)
            for start, end, records in self._stretches(position):
                if records < fewest:
                    continue
                found = before[end] - before[start]
                if math.isclose(
                    found, total, rel_tol=_ROUNDING if decimals else 1e-9, abs_tol=1e-6
                ):
                    return "sum"
                if records > 1 and abs(found / records - total) <= 0.5 / 10**decimals:
                    verdict = "mean"
        return verdict

    def _stretches(self, position: int) -> Iterator[tuple[int, int, int]]:
        """Return the start, the end and the number of records of all that a row may add up.

        That is the whole table, or the rows back to an earlier candidate. If the table begins with
        a candidate, it may also be the rows on to the next.
        """
        candidates, length = self._candidates, len(self._cells)
        rank = bisect_left(candidates, position)
        starts = [*reversed(candidates[max(0, rank - _MOST_GROUPS) : rank]), 0]
        following = (
            [*candidates[rank + 1 : rank + 2], length][0] if candidates[0] == 0 else position
        )
        spans = [*((start, position) for start in starts), (position, following), (0, length)]
        before = partial(bisect_left, candidates)
        return ((start, end, end - start - before(end) + before(start)) for start, end in spans)

    def _running(self, place: int, mark: str) -> Sequence[float]:
        """Return for each position the sum of the records before it. A cross counts as 1."""
        if (place, mark) not in self._known:
            column = self._cells.columns[place]
            amounts = [_amount(t, mark) or digit_of(t) == "1" for t in column.stripped_values()]
            terms = array("d", map(amounts.__getitem__, column.codes))
            for position in self._candidates:
                terms[position] = 0
            self._known[place, mark] = array("d", accumulate(terms, initial=0))
        return self._known[place, mark]
