"""Rows of totals. They are left out if they add up, and refused if they do not."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...model.column import Column
from ...model.marks import MISSING, digit_of
from ...model.notation import counted
from ...scaling.cells import number_of, split_unit
from ..source import Source, brief
from .cells import Cells
from .evidence import TOTAL, filled
from .grid_options import GridOptions

_PLAINLY_A_TOTAL = re.compile(r"(?i)((grand|sub|column)[- ]?)?(totals?|totale|summe|gesamt)\W*")
_ROWS_OVER_BARE_TOTALS = 3
_FIRST_COLUMNS = 3  # of which one has the word


def without_totals(source: Source, cells: Cells, options: GridOptions, expected: bool) -> Cells:
    """Return some records without their totals, which a table's first file may make `expected`."""
    if options.total_row is False or len(cells) < 2 or len(cells.columns) < 2:
        return cells
    totals: list[int] = []
    for position, label in _candidates(cells, options.scaled or bool(options.pairs)).items():
        row = cells.row(position)
        is_plain = bool(_PLAINLY_A_TOTAL.fullmatch(label))
        has_gaps = len(filled(row)) < len(cells.columns)
        is_unusual = label or position >= _ROWS_OVER_BARE_TOTALS or expected
        if options.total_row or (is_unusual and _adds_up(cells, position, totals, bool(label))):
            totals += [position] if label or not options.total_row else []
        elif is_plain or (label and has_gaps):
            last = ", or total_row=True to leave it out" if position == len(cells) - 1 else ""
            raise source.error(
                f"{brief(label)} may be a row of totals, but they do not add up. Remove it, or "
                f"pass total_row=False if it is a record{last}.",
                cells.numbers[position],
            )
    if totals:
        source.note(f"left out {counted(len(totals), 'row')} of totals")
    return cells.without(totals)


def _candidates(cells: Cells, has_figures: bool) -> dict[int, str]:
    """Map the rows that have only figures, and perhaps a word for totals, to that word.

    A word that heads several whole rows is a category, as the `Total` beside `Men` and `Women`.
    """
    last = len(cells) - 1
    positions = {last}
    for column in cells.columns[:_FIRST_COLUMNS]:
        if (
            "total" in (lowered := "\n".join(filter(None, column.values)).lower())
            or "summe" in lowered
        ):
            positions.update(column.positions_of(column.codes_where(_PLAINLY_A_TOTAL.fullmatch)))
    found = {}
    for position in sorted(positions):
        row = [cell.strip() for cell in cells.row(position)]
        words = [text for text in row if text not in MISSING | {"-"} and _amount(text) is None]
        figures = [text for text in filled(row) if _amount(text) is not None]
        label = "".join(words)
        if not figures or len(words) > 1 or (label and not TOTAL.fullmatch(label)):
            continue
        if not has_figures and all(map(digit_of, figures)):
            continue
        column = cells.columns[row.index(label) if label else 0]
        is_alone = column.counts[column.codes[position]] == 1
        if label:
            if is_alone or len(filled(row)) < len(cells.columns) or "sub" in label.lower():
                found[position] = label
        elif is_alone and not row[0]:
            found[position] = ""
    return found


def _amount(text: str) -> float | None:
    return number_of(split_unit(text)[0])


def _adds_up(cells: Cells, position: int, earlier: Sequence[int], has_label: bool) -> bool:
    """Return whether a row has the sums, or the means, of all records or of those since a total.

    With a word for totals, one column is enough. Without it, every figure must be a sum.
    """
    stretches = [range(earlier[-1] + 1 if earlier else 0, position), range(len(cells))]
    left_out = {*earlier, position}
    verdicts = []
    for column, text in zip(cells.columns, cells.row(position), strict=False):
        if total := _amount(text.strip()):
            decimals = len(re.sub(r"^\d*[.,]?", "", split_unit(text.strip())[0].lstrip("-")))
            sums = [_sum(column, stretch, left_out) for stretch in (*stretches, range(position))]
            is_a_sum = any(
                math.isclose(found, total, rel_tol=1e-3 * has_label + 1e-9) for found, _ in sums
            )
            is_a_mean = any(
                n > 1 and abs(found / n - total) <= 0.5 * 10**-decimals for found, n in sums
            )
            is_named_so = not _PLAINLY_A_TOTAL.fullmatch(filled(cells.row(position))[0])
            verdicts.append(is_a_sum or (has_label and is_named_so and is_a_mean))
    return any(verdicts) if has_label else bool(verdicts) and all(verdicts)


def _sum(column: Column, positions: range, left_out: set[int]) -> tuple[float, int]:
    """Return the sum of the figures or the crosses in some rows, and the number of those rows."""
    codes = [column.codes[position] for position in positions if position not in left_out]
    values = column.stripped_values()
    amounts = {code: _amount(values[code]) or digit_of(values[code]) == "1" for code in set(codes)}
    return math.fsum(map(amounts.__getitem__, codes)), len(codes)
