"""Choose the scale of a column from its first records. docs/formats.md has the table."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from datetime import datetime, time
from itertools import islice
from operator import itemgetter

from ..model.column import Column
from ..model.marks import MARKS, MISSING, PLAIN_GAPS, are_yes_or_no
from . import cells, durations
from .column_scale import (
    CALENDAR,
    CODE,
    CUT_KINDS,
    MARKS_ONLY,
    NOMINAL,
    SEVERAL,
    UNDECIDED,
    YES_OR_NO,
    BadCell,
    ColumnScale,
)
from .cuts import equal_count_cuts, range_cuts
from .scales import RANGES, Scale
from .several import printed_values

MOST_CATEGORIES = 8
"""A column of numbers or dates with more values than this is put into bins, or onto a calendar."""

_USUAL_BINS = 4
_SAMPLE = 200  # cells that tell whether a column has dates; the others must only fit


def choose(
    scale: ColumnScale, column: Column, wanted: Scale | None, *, with_ranges: bool = False
) -> ColumnScale:
    """Complete a scale that has only the reader's options.

    Without `wanted`, choose its kind. Numbers then get bins, or ranges if `with_ranges` is true.
    """
    if wanted:
        kind = "interordinal" if wanted.kind == RANGES else wanted.kind
        scale = scale._replace(kind=kind, missing=wanted.missing or scale.missing)
    if column.declared and scale.kind == NOMINAL:
        scale = scale._replace(values=(*scale.values, *_words_for_gaps(column)))
    weights: dict[str, int] = {}
    for text, count in zip(scale.texts_of(column.values), column.counts, strict=True):
        if text is not None:
            weights[text] = weights.get(text, 0) + count
    texts = list(weights)
    counts = list(weights.values())
    if wanted is None:
        return _by_content(scale, texts, counts, bool(column.declared), with_ranges)
    if wanted.kind == NOMINAL:
        return _of_categories(scale, texts)
    if wanted.kind == SEVERAL:
        return scale._replace(cuts=(wanted.separator,) if wanted.separator else ())
    return _with_cuts(scale, wanted, texts, counts)


def _by_content(
    scale: ColumnScale,
    texts: Sequence[str],
    counts: Sequence[int],
    is_declared: bool,
    with_ranges: bool,
) -> ColumnScale:
    """Return the scale that `scale="auto"` gives to some distinct cells."""
    if not texts and not is_declared:
        return scale._replace(kind=UNDECIDED)
    if are_yes_or_no(texts):
        only_marks = all(text.lower() in MARKS for text in texts)
        return scale._replace(kind=YES_OR_NO, cuts=MARKS_ONLY if only_marks else ())
    if any(printed_values(text) is not None for text in texts[:_SAMPLE]):
        return scale._replace(kind=SEVERAL)
    scale = _of_categories(scale, texts)
    is_cut_anyway = with_ranges and scale.kind == NOMINAL
    if is_declared or (len(texts) <= MOST_CATEGORIES and not is_cut_anyway):
        return scale
    if scale.kind == CODE and durations.are_durations(texts):
        unit = durations.written_unit(texts) or durations.handy_unit(texts)
        scale = scale._replace(unit=unit)
    elif scale.kind == CODE:
        return _on_a_calendar(scale, texts) if _have_dates(texts) else scale
    numbers = scale.numbers_of(texts)
    weighted = sorted(zip(numbers, counts, strict=True), key=itemgetter(0))
    if with_ranges:
        return scale._replace(kind="interordinal", cuts=range_cuts(weighted))
    if scale.kind == NOMINAL and len(set(numbers)) <= MOST_CATEGORIES:
        return scale
    return scale._replace(kind="bins", cuts=equal_count_cuts(weighted, _USUAL_BINS))


def _of_categories(scale: ColumnScale, texts: Sequence[str]) -> ColumnScale:
    """Return a scale that compares its cells as numbers if all are numbers, and else as written."""
    if any(text[0] == "0" and cells.has_leading_zero(text) for text in texts):
        return scale._replace(kind=CODE)
    if scale.decimal is None and cells.plain_numbers(texts, None) is not None:
        return scale
    of_numbers = scale._replace(unit=cells.unit_of(texts)).with_decimal_mark(texts)
    try:
        of_numbers.numbers_of(texts)
    except BadCell:
        return scale._replace(kind=CODE)
    return of_numbers


def _words_for_gaps(column: Column) -> tuple[str, ...]:
    """Return the declared categories, such as the region NA, that would be taken for gaps."""
    texts = {(cell or "").strip() for cell in column.values}
    if are_yes_or_no(texts - MISSING):
        return ()
    return tuple(sorted(texts & MISSING - PLAIN_GAPS))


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
    has_numbers = not wanted.dates and (isinstance(cuts, int) or not isinstance(cuts[0], str))
    has_durations = has_numbers and durations.can_be_durations(texts)
    has_dates = wanted.dates or (isinstance(cuts, int) and not has_durations and _have_dates(texts))
    if has_dates:
        scale = scale._replace(dates=True).with_day_order(texts)
    elif has_durations:
        unit = durations.handy_unit(texts) if isinstance(cuts, int) else "s"
        scale = scale._replace(unit=durations.written_unit(texts) or unit)
    elif has_numbers:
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
    found = range_cuts(weighted) if wanted.kind == RANGES else equal_count_cuts(weighted, cuts)
    return scale._replace(cuts=tuple(map(spelled, found)))


def _same(number: float) -> float:
    return number


def _day(ordinal: float) -> str:
    return cells.spelled_date(datetime.fromordinal(int(ordinal)))
