"""Rows of totals, which are known by their figures: those add up the records next to them.

A label such as `Total` says that a row has totals, so it is refused unless it adds up. Any other
row may add up by chance, so it takes two figures to leave it out. docs/formats.md has the table.
"""

from __future__ import annotations

import math
import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, islice, product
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
_OF_A_SUM = re.compile(r"(?i)sum\W*")
_OF_A_MEAN = re.compile(r"(?i)(average|mean)\W*")
_LAST_ROWS = 3  # which may all be totals, such as a sum and a mean
_FIRST_COLUMNS = 3  # of which one has the word
_ENOUGH_TERMS = 3  # fewer add up by chance too often
_ENOUGH_DIGITS = 3  # and so does a shorter figure
_ROUNDING = 1e-3  # by which a sum with decimals may be off
_MOST_GROUPS = 50  # with totals of their own, within a larger one


def without_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> Cells:
    """Return some records without their totals, which a table's first file may make `expected`."""
    if options.total_row is False or len(cells) < 2 or len(cells.columns) < 2:
        return cells
    labelled = _labelled_totals(source, cells, options)
    rest = cells.without(labelled)
    if bare := _bare_totals(source, rest, options, expected):
        rest = rest.without(bare)
    elif options.scaled and not (options.total_row or len(cells) - 1 in labelled):
        rest = rest.without(_named_totals(source, rest, options, expected))
    if len(rest) < len(cells):
        source.note(f"left out {counted(len(cells) - len(rest), 'row')} of totals")
    return rest


def _labelled_totals(source: Source, cells: Cells, options: GridOptions) -> list[int]:
    """Return the rows that have a word for totals and add up, and refuse those in doubt."""
    groups = _rows_by_label(cells, options)
    labels = {position: label for (_, label), rows in groups.items() for position in rows}
    certain = {i for i, label in labels.items() if _says_total(label, cells.row(i - 1))}
    sums = _Sums(cells, labels, options)

    def adds_up(position: int) -> bool:
        if position in certain:
            return _mostly_adds_up(cells, position, sums.matches(position))
        if _OF_A_MEAN.fullmatch(labels[position]):  # so is the middle of any even scale
            is_below_all = all(i in labels for i in range(position, len(cells)))
            return is_below_all and _fully_adds_up(sums.matches(position, ["mean"]))
        return _fully_adds_up(sums.matches(position, ["sum"]))

    # A name such as `Total Wine` that turns out to be a record belongs to the sums of the others.
    records = {i for i in labels if not (TOTAL.fullmatch(labels[i]) or i in certain or adds_up(i))}
    partial_sums = {
        i: _support(sums.matches(i, ["sum"])) for i in records if _WITH_THE_WORD.match(labels[i])
    }
    if sum(partial_sums.values()) > 1 and all(partial_sums.values()):  # the others may be rates
        first = min(partial_sums)
        raise _doubt(source, cells, first, labels[first], "as several figures add up")
    if records:
        sums = _Sums(cells, labels.keys() - records, options)
    totals = []
    for (place, label), positions in groups.items():
        wrong = [i for i in positions if i in records or not adds_up(i)]
        is_repeated = _uses(cells, positions[0], place) > 1
        stands_out = all(_has_a_gap_of_its_own(cells, i, len(labels)) for i in positions)
        if is_repeated and not stands_out and "sub" not in label.lower():  # perhaps a category
            is_category = wrong or len(positions) < _uses(cells, positions[0], place)
            totals += [] if is_category else positions
        elif not wrong or (options.total_row and positions[0] in certain):
            totals += positions
        elif positions[0] in certain or (TOTAL.fullmatch(label) and stands_out):
            raise _doubt(source, cells, wrong[0], label, "but they do not add up")
    support = {i: _support(sums.matches(i)) for i in totals} if set(totals) - certain else {}
    if not any(support.values()):
        return [i for i in totals if i in certain]
    confirm_each_other = len(totals) == len(labels) > 1
    for position in () if confirm_each_other else sorted(support.keys() - certain):
        if support[position] == 1:
            raise _doubt(source, cells, position, labels[position], "as it adds up the others")
    return [i for i in totals if confirm_each_other or i in certain or support[i]]


def _mostly_adds_up(cells: Cells, position: int, matches: Sequence[_Match | None]) -> bool:
    """Return whether a row has a sum, and more sums or means than other figures.

    A percentage does not count against it. In the last row, half of the figures are enough.
    """
    kinds = [match.kind for match in matches if match]
    percentages = sum(text.endswith("%") for text in filled(cells.row(position)))
    others = len(matches) - len(kinds) - percentages
    is_last = position == len(cells) - 1
    return "sum" in kinds and (len(kinds) >= others if is_last else len(kinds) > others)


def _fully_adds_up(matches: Sequence[_Match | None]) -> bool:
    """Return whether all figures of a row add up, and not only from zeros."""
    return all(matches) and any(match.terms for match in matches if match)


def _support(matches: Sequence[_Match | None]) -> int:
    """Return how many figures add up several others, and so do not merely repeat one."""
    return sum(match.terms > 1 for match in matches if match)


def _has_a_gap_of_its_own(cells: Cells, position: int, candidates: int) -> bool:
    """Return whether a row leaves a column blank that all records fill."""
    blanks = (place for place in range(len(cells.columns)) if not _text(cells, position, place))
    return any(_uses(cells, position, place) <= candidates for place in blanks)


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
    if _OF_A_SUM.fullmatch(label):
        return True
    match = _WITH_THE_WORD.fullmatch(label)
    return bool(match and (match["before"] or match["after"]) in ("", *filled(row_above)))


def _bare_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> list[int]:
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
    sums = _Sums(cells, positions, options)
    rows = [sums.matches(position, ["sum"]) for position in positions]
    support = sum(map(_support, rows)) if all(map(_fully_adds_up, rows)) else 0
    if support == 1 and not expected:
        figure = filled(cells.row(positions[-1]))[0]
        raise _doubt(source, cells, positions[-1], figure, "as it adds up the others")
    return positions if support else []


def _named_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> list[int]:
    """Refuse a first or last row with a name of its own, such as a state's, that adds up the rest.

    Return the last row instead, if totals are `expected` there and it has several sums and no
    other figure.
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
        fitting = [place for place in large if sums.match(position, place, ["sum"])]
        if 2 * len(fitting) <= len(large) or _is_by_chance(cells, position, fitting):
            continue
        if position and expected and len(fitting) > 1 and all(sums.matches(position, ["sum"])):
            return [position]
        raise _doubt(source, cells, position, names[0], "as it adds up the others")
    return []


def _is_by_chance(cells: Cells, position: int, places: Sequence[int]) -> bool:
    """Return whether the sums at some places of a row are small, and no more than its other counts.

    A fraction may be a rate, and a figure that every row has may be a year, so those are no counts.
    """
    row = [text.strip() for text in cells.row(position)]
    if any(sum(map(str.isdigit, row[place])) >= _ENOUGH_DIGITS for place in places):
        return False
    counts = [
        text
        for place, text in enumerate(row)
        if text.isdigit() and place not in places and _uses(cells, position, place) < len(cells)
    ]
    return len(counts) >= len(places)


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


class _Match(NamedTuple):
    """How a figure comes from a stretch of its column."""

    kind: str
    """Either "sum" or "mean"."""
    terms: int
    """How many figures of the stretch are not zero. Two stands for any more."""


class _Sums:
    """The running sums of the columns, over all rows but those that may be totals."""

    def __init__(self, cells: Cells, candidates: Iterable[int], options: GridOptions) -> None:
        self._cells = cells
        self._candidates = sorted(candidates)
        self._marks = options.decimal or ".,"
        self._known: dict[tuple[int, str | None], Sequence[float]] = {}

    def matches(self, position: int, kinds: Sequence[str] = ("sum", "mean")) -> list[_Match | None]:
        """Judge each figure of a candidate."""
        row = enumerate(map(str.strip, self._cells.row(position)))
        return [self.match(position, i, kinds) for i, text in row if _amount(text) is not None]

    def match(self, position: int, place: int, kinds: Sequence[str]) -> _Match | None:
        """Return the first of some kinds by which a figure comes from a stretch of its column."""
        text = _text(self._cells, position, place)
        decimals = len(re.sub(r"^-?\d*[.,]?", "", split_unit(text)[0]))
        stretches = list(self._stretches(position))
        for kind, mark, (start, end, records) in product(kinds, self._marks, stretches):
            figure = _amount(text, mark) or 0
            before = self._running(place, mark)
            total = before[end] - before[start]
            if kind == "sum":
                rounding = _ROUNDING if decimals else 1e-9
                fits = records > 0 and math.isclose(total, figure, rel_tol=rounding, abs_tol=1e-6)
            else:  # A spreadsheet skips the blanks, and other programs take them for zero.
                figures_before = self._running(place, None)
                counts = records, figures_before[end] - figures_before[start]
                fits = any(n > 1 and abs(total / n - figure) <= 0.5 / 10**decimals for n in counts)
            if fits:
                terms = (i for i in range(start, end) if before[i + 1] != before[i])
                return _Match(kind, len(list(islice(terms, 2))))
        return None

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

    def _running(self, place: int, mark: str | None) -> Sequence[float]:
        """Return for each position the sum of the records before it. A cross counts as 1.

        Without a decimal mark, return how many of them have a figure.
        """
        if (place, mark) not in self._known:
            column = self._cells.columns[place]
            amounts = [
                (_amount(text, mark) or digit_of(text) == "1")
                if mark
                else _amount(text) is not None
                for text in column.stripped_values()
            ]
            terms = array("d", map(amounts.__getitem__, column.codes))
            for position in self._candidates:
                terms[position] = 0
            self._known[place, mark] = array("d", accumulate(terms, initial=0))
        return self._known[place, mark]
