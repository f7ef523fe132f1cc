"""The tests for lines that are no records: notes under the header, totals and footers."""

from __future__ import annotations

from collections.abc import Sequence

from ....model.marks import digit_of
from ....model.notation import counted
from ...source import brief
from .. import evidence
from ..evidence import PERHAPS_TOTAL, TOTAL, Cells, bare, filled
from .lines import Lines

_LEAST_ROWS_OVER_BARE_TOTALS = 3
_AROUND = 6  # lines on either side of a repeated header, which may be titles, notes or footers
_SUBTOTALS = ("total", "totals", "subtotal", "grand total", "sum")


def middle_may_have(lines: Lines, header: Cells) -> bool:
    """Return whether the middle of a long file may have a header again, in whatever order.

    Such a line would put one of its names into every column, so the shortest list of values tells.
    """
    fewest = min(lines.grid.middle[1:] or lines.grid.middle, key=lambda column: len(column.values))
    return not set(_folded(header)).isdisjoint(_folded(fewest.stripped_values()))


def skip_joints(lines: Lines, header: Cells, titles: Sequence[Cells]) -> None:
    """Leave out the header, and the skipped lines around it, where files were joined end to end."""
    names = _folded(header)
    if len(names) < 2 or all(map(digit_of, names)):
        return
    rows = lines.grid.rows
    beginnings = {"", *names}
    again = [
        place
        for place, i in enumerate(lines.kept)
        if rows[i][0].strip('\ufeff "').casefold() in beginnings
        if sorted(_folded(rows[i])) == sorted(names)
    ]
    if not again:
        return
    remembered = evidence.skipped_lines((), lines.skipped, lines.sample[: again[0]][:-_AROUND])
    left_out = set(again)
    for place in again:
        if _folded(rows[lines.kept[place]]) != names:
            cause = "this is the header again, with its columns in another order"
            raise lines.source.error(f"{cause}. Load each file by itself.", lines.number(place))
        for near in range(max(0, place - _AROUND), min(place + _AROUND, len(lines.kept))):
            cells = rows[lines.kept[near]]
            is_a_title = place - len(titles) <= near < place and evidence.reach(cells) == 1
            if is_a_title or evidence.outline(cells) in remembered.outlines:
                left_out.add(near)
    lines.source.warn(
        f"left out line {lines.number(again[0])}, and any like it, which repeats the header"
    )
    lines.kept = [i for place, i in enumerate(lines.kept) if place not in left_out]


def _folded(cells: Cells) -> list[str]:
    return [text.casefold() for text in bare(cells)]


def warn_of_subtotals(lines: Lines) -> None:
    """Name a row above the last that has a word for totals, and gaps where records have cells."""
    for place, cells in enumerate(lines.rows[:-1]):
        if cells[0].strip().lower() in _SUBTOTALS and len(filled(cells)) < len(cells):
            lines.source.warn(
                f"line {lines.number(place)}, {brief(cells[0])}, may have totals, and was read "
                "as a record. Remove it if it has."
            )
            return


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
