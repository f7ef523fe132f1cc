"""Rows of totals. They are left out if they add up, and refused if they do not."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...model.column import Column
from ...model.marks import MISSING, digit_of
from ...model.notation import counted
from ...scaling.cells import number_of, split_unit
from ..source import Source, brief
from .cells import Cells
from .evidence import TOTAL, filled
from .grid_options import GridOptions

_WORD = r"((grand|sub|column)[- ]?)?(totals?|totale|summe|gesamt)\b"
_PLAINLY_A_TOTAL = re.compile(rf"(?i){_WORD}\W*")
_BEGINS_AS_A_TOTAL = re.compile(rf"(?i)({_WORD}|overall\b|all\b).{{0,30}}")
_LAST_ROWS = 3  # which may all be totals, such as a sum and a mean
_ROWS_OVER_BARE_TOTALS = 3
_FIRST_COLUMNS = 3  # of which one has the word


def without_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> Cells:
    """Return some records without their totals, which a table's first file may make `expected`."""
    if options.total_row is False or len(cells) < 2 or len(cells.columns) < 2:
        return cells
    totals: list[int] = []
    last = len(cells) - 1
    for position, label in _candidates(cells, options.scaled or bool(options.pairs)).items():
        sums, means, figures = _Figures(cells, position, totals, options.decimal).tally()
        if options.pairs and all(cells.row(position)) and label != cells.row(position)[0]:
            continue  # an item with such a name
        if _PLAINLY_A_TOTAL.fullmatch(label):  # its other figures may be rates
            adds_up = sums > 0 and 2 * (sums + means) + (position == last) > figures
        elif label:
            adds_up = figures in (sums, means)
        else:
            adds_up = sums == figures and (position >= _ROWS_OVER_BARE_TOTALS or expected)
        has_gaps = len(filled(cells.row(position))) < len(cells.columns)
        if adds_up or (options.total_row and _PLAINLY_A_TOTAL.fullmatch(label)):
            totals.append(position)
        elif _PLAINLY_A_TOTAL.fullmatch(label) or (TOTAL.fullmatch(label) and has_gaps):
            if_last = ", or total_row=True to leave it out" if position == last else ""
            raise source.error(
                f"{brief(label)} may be a row of totals, but they do not add up. Remove it, or "
                f"pass total_row=False if it is a record{if_last}.",
                cells.numbers[position],
            )
    if totals:
        source.note(f"left out {counted(len(totals), 'row')} of totals")
    return cells.without(totals)


def _candidates(cells: Cells, has_figures: bool) -> dict[int, str]:
    """Map the rows that have only figures, and perhaps words for totals, to the first such word.

    A word that heads several whole rows is a category, as the `Total` beside `Men` and `Women`.
    """
    last = len(cells) - 1
    positions = set(range(max(1, len(cells) - _LAST_ROWS), len(cells)))
    for column in cells.columns[:_FIRST_COLUMNS]:
        text = "\n".join(filter(None, column.values)).lower()
        if "total" in text or "summe" in text:
            positions.update(column.positions_of(column.codes_where(_PLAINLY_A_TOTAL.fullmatch)))
    found = {}
    for position in sorted(positions):
        row = [cell.strip() for cell in cells.row(position)]
        words = [text for text in row if text not in MISSING | {"-"} and _amount(text) is None]
        figures = [text for text in filled(row) if _amount(text) is not None]
        if not all(TOTAL.fullmatch(word) or _BEGINS_AS_A_TOTAL.fullmatch(word) for word in words):
            continue
        if not figures or (not has_figures and all(map(digit_of, figures))):
            continue
        label = "".join(words[:1])
        column = cells.columns[row.index(label) if label else 0]
        is_alone = column.counts[column.codes[position]] == 1
        if label:
            if is_alone or len(filled(row)) < len(cells.columns) or "sub" in label.lower():
                found[position] = label
        elif (
            position == last and is_alone and not row[0] and not _repeats_a_figure(cells, position)
        ):
            found[position] = ""
    return found


def _repeats_a_figure(cells: Cells, position: int) -> bool:
    """Return whether each figure of a row stands in its column again, as no sum is likely to."""
    counts = (column.counts[column.codes[position]] for column in cells.columns)
    return all(n > 1 for n, text in zip(counts, cells.row(position), strict=False) if text.strip())


def _amount(text: str, decimal: str | None = None) -> float | None:
    return number_of(split_unit(text)[0], decimal)


class _Figures(NamedTuple):
    """The figures of a row, beside all other records or those since an earlier total."""

    cells: Cells
    position: int
    earlier_totals: Sequence[int]
    decimal: str | None

    def tally(self) -> tuple[int, int, int]:
        """Return how many are sums, how many others are means, and how many there are."""
        row = map(str.strip, self.cells.row(self.position))
        verdicts = [
            self._verdict(column, text)
            for column, text in zip(self.cells.columns, row, strict=False)
            if _amount(text) is not None
        ]
        return verdicts.count("sum"), verdicts.count("mean"), len(verdicts)

    def _verdict(self, column: Column, text: str) -> str | None:
        start = self.earlier_totals[-1] + 1 if self.earlier_totals else 0
        stretches = range(start, self.position), range(self.position), range(len(self.cells))
        left_out = {*self.earlier_totals, self.position}
        values = column.stripped_values()
        decimals = len(re.sub(r"^-?\d*[.,]?", "", split_unit(text)[0]))
        verdict = None
        for stretch in stretches:
            counts = Counter(column.codes[stretch.start : stretch.stop])
            counts.subtract(column.codes[position] for position in left_out if position in stretch)
            for mark in self.decimal or ".,":
                total = _amount(text, mark) or 0
                found = math.fsum(
                    n * (_amount(values[code], mark) or digit_of(values[code]) == "1")
                    for code, n in counts.items()
                )
                if math.isclose(found, total, rel_tol=1e-3 if decimals else 1e-9):
                    return "sum"
                if counts.total() > 1 and abs(found / counts.total() - total) <= 0.5 / 10**decimals:
                    verdict = "mean"
        return verdict
