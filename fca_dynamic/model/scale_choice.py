"""Choose the scale of a column from its first records. docs/formats.md has the table."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from datetime import datetime, time
from itertools import islice
from operator import itemgetter

from . import cells
from .column import Column
from .column_scale import (
    CALENDAR,
    CODE,
    CUT_KINDS,
    MARKS_ONLY,
    NOMINAL,
    YES_OR_NO,
    BadCell,
    ColumnScale,
)
from .cuts import equal_count_cuts
from .scales import Scale

MOST_CATEGORIES = 8
"""A column of numbers or dates with more values than this is put into bins, or onto a calendar."""

_USUAL_BINS = 4
_SAMPLE = 200  # cells that tell whether a column has dates; the others must only fit


def choose(scale: ColumnScale, column: Column, wanted: Scale | None) -> ColumnScale:
    """Complete a scale that has only the reader's options. Without `wanted`, choose its kind."""
    if wanted:
        scale = scale._replace(kind=wanted.kind, missing=wanted.missing or scale.missing)
    if column.has_categories and scale.kind == NOMINAL:
        scale = scale._replace(values=_words_for_gaps(column))
    weights: dict[str, int] = {}
    for text, count in zip(scale.texts_of(column.values), column.counts, strict=True):
        if text is not None:
            weights[text] = weights.get(text, 0) + count
    texts = list(weights)
    if wanted and wanted.kind != NOMINAL:
        return _with_cuts(scale, wanted, texts, list(weights.values()))
    if not wanted and cells.are_yes_or_no(texts):
        only_marks = all(text.lower() in cells.MARKS for text in texts)
        return scale._replace(kind=YES_OR_NO, cuts=MARKS_ONLY if only_marks else ())
    if any(text[0] == "0" and cells.has_leading_zero(text) for text in texts):
        return scale._replace(kind=CODE)
    scale = scale._replace(unit=cells.unit_of(texts)).with_decimal_mark(texts)
    if wanted or column.has_categories or len(texts) <= MOST_CATEGORIES:
        return scale
    if _have_dates(texts):
        return _on_a_calendar(scale, texts)
    try:
        numbers = scale.numbers_of(texts)
    except BadCell:
        return scale
    if len(set(numbers)) <= MOST_CATEGORIES:
        return scale
    weighted = sorted(zip(numbers, weights.values(), strict=True), key=itemgetter(0))
    return scale._replace(kind="bins", cuts=equal_count_cuts(weighted, _USUAL_BINS))


def _words_for_gaps(column: Column) -> tuple[str, ...]:
    """Return the declared categories, such as the region NA, that would be taken for gaps."""
    texts = {(cell or "").strip() for cell in column.values}
    if cells.are_yes_or_no(texts - cells.MISSING):
        return ()
    return tuple(sorted(texts & cells.MISSING - cells.PLAIN_GAPS))


def _have_dates(texts: Collection[str]) -> bool:
    sample = list(islice(texts, _SAMPLE))
    return 2 * sum(map(cells.is_date, sample)) > len(sample)


def _on_a_calendar(scale: ColumnScale, texts: Sequence[str]) -> ColumnScale:
    scale = scale.with_day_order(texts)
    dates = scale.dates_of(texts)
    parts = []
    if any(date.year != cells.NO_DAY for date in dates):
        parts.append("weekday")
    if any(date.time() != time() for date in dates):
        parts.append("daytime")
    return scale._replace(kind=CALENDAR, cuts=tuple(parts), dates=True)


def _with_cuts(
    scale: ColumnScale, wanted: Scale, texts: Sequence[str], counts: Sequence[int]
) -> ColumnScale:
    cuts = wanted.cuts
    has_dates = wanted.dates or (isinstance(cuts, int) and _have_dates(texts))
    if has_dates:
        scale = scale._replace(dates=True).with_day_order(texts)
    elif isinstance(cuts, int) or not isinstance(cuts[0], str):
        scale = scale._replace(unit=cells.unit_of(texts)).with_decimal_mark(texts)
    if not isinstance(cuts, int):
        return scale._replace(cuts=cuts)
    assert scale.kind in CUT_KINDS
    if not texts:
        cause = "is a gap, like all of its column, so there is nothing to cut"
        raise BadCell(scale.column, None, cause)
    spelled: Callable[[float], object] = _same
    if has_dates:
        numbers: Sequence[float] = [date.toordinal() for date in scale.dates_of(texts)]
        spelled = _day
    else:
        numbers = scale.numbers_of(texts)
    weighted = sorted(zip(numbers, counts, strict=True), key=itemgetter(0))
    return scale._replace(cuts=tuple(map(spelled, equal_count_cuts(weighted, cuts))))


def _same(number: float) -> float:
    return number


def _day(ordinal: float) -> str:
    return cells.spelled_date(datetime.fromordinal(int(ordinal)))
