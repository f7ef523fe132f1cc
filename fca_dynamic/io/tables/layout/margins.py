"""The tests for lines that are no records: notes under the header, totals and footers."""

from __future__ import annotations

from collections.abc import Sequence

from ....model.cells import digit_of
from ....model.notation import counted
from ...source import brief
from .. import evidence
from ..evidence import MOST_TITLES, PERHAPS_TOTAL, TOTAL, Cells, bare, filled
from .lines import Lines

_LEAST_ROWS_OVER_BARE_TOTALS = 3


def middle_repeats_a_header(lines: Lines) -> bool:
    """Return whether the middle of a long file may have the header again."""
    middle = lines.grid.middle
    top = max(lines.sample[:MOST_TITLES], key=evidence.reach)
    if lines.options.header is False or lines.options.names:
        return False
    fewest = min(middle[1:] or middle, key=lambda column: len(column.values))
    return not set(filled(top)).isdisjoint(fewest.values)


def skip_repeated_headers(lines: Lines, top: Sequence[Cells], titles: int) -> None:
    """Leave out the titles, header and notes at the `top` where files were joined end to end."""
    header = bare(top[titles])
    if len(header) < 2 or all(map(digit_of, header)):
        return
    beginnings = {"", *(text for cells in top for text in bare(cells))}
    rows = lines.grid.rows
    suspects = [i for i in lines.kept if rows[i][0].strip('\ufeff "') in beginnings]
    again = [i for i in suspects if sorted(bare(rows[i])) == sorted(header)]
    for i in again:
        if bare(rows[i]) != header:
            cause = "this is the header again, with its columns in another order"
            raise lines.source.error(f"{cause}. Load each file by itself.", lines.grid.numbers[i])
    if again:
        repeated = list(map(bare, top))
        left_out = {i for i in suspects if bare(rows[i]) in repeated}
        lines.kept = [i for i in lines.kept if i not in left_out]
        number = lines.grid.numbers[again[0]]
        lines.source.warn(f"left out line {number}, and any like it, which repeats the header")


def warn_of_notes(lines: Lines) -> None:
    """Name the lines under the header that seem to be no records."""
    count = evidence.count_notes(lines.sample)
    if count:
        lines.source.warn(
            f"line {lines.line}, with {brief(filled(lines.sample[0])[0])}, may describe the "
            f"columns, and was read as a record. Pass note_lines={count} to skip "
            f"{counted(count, 'line')} under the header, or note_lines=0."
        )


def warn_of_footers(lines: Lines) -> None:
    """Name the lines at the foot that seem to be no records."""
    count = evidence.count_footers(
        lines.both_ends, lines.options.scaled or bool(lines.options.pairs)
    )
    if count:
        text = lines.grid.rows[lines.kept[-count]][0]
        lines.source.warn(
            f"line {lines.number(-count)}, {brief(text)}, may be a footer, and was read as a "
            f"record. Pass footer_lines={count} to skip {counted(count, 'line')} at the foot, "
            "or footer_lines=0."
        )


def has_sums(lines: Lines) -> bool:
    """Return whether some cell of the last row is the sum of its column."""
    last = lines.grid.rows[lines.kept[-1]]
    figures = [position for position, cell in enumerate(last) if evidence.is_figure(cell.strip())]
    return any(evidence.ends_with_its_sum(lines.column(position).texts()) for position in figures)


def has_totals(lines: Lines) -> bool:
    """Return whether the last row is one of totals, which has both a word for it and the sums."""
    if len(lines.kept) < 2:
        return False
    *above, last = *lines.sample[:-1], lines.grid.rows[lines.kept[-1]]
    texts = [cell.strip() for cell in last]
    unusual = [text for i, text in enumerate(texts) if text not in evidence.column(above, i)]
    words = [text for text in filled(texts) if not evidence.is_figure(text)]
    label = next(filter(PERHAPS_TOTAL.fullmatch, unusual), None)
    is_bare = len(words) < 2 and "" in unusual and len(above) >= _LEAST_ROWS_OVER_BARE_TOTALS
    adds_up = bool(label or is_bare) and has_sums(lines)
    if label and adds_up and (TOTAL.fullmatch(label) or words == [label]):
        lines.source.warn(
            f"left out line {lines.number(-1)}, {brief(label)}, as a row of totals. "
            "Pass total_row=True or False."
        )
        return True
    if label or adds_up:
        warn_of_totals(lines)
    return False


def warn_of_totals(lines: Lines) -> None:
    """Say that the last row stays, though it may have totals."""
    lines.source.warn(
        f"line {lines.number(-1)} may be a row of totals, and was read as a record. "
        "Pass total_row=True or False."
    )
