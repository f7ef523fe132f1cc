"""Choose the scale of a column from its first records. docs/formats.md has the table."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, time
from itertools import compress, pairwise, repeat
from operator import is_not

from ..kernel import gather, order_by
from ..model.column import CATEGORIES, NUMBERS, STRINGS
from ..model.marks import MARKS, MISSING, PLAIN_GAPS, are_yes_or_no, digit_of
from . import cells, durations
from .cells import Number
from .column_scale import (
    CALENDAR,
    CATEGORY,
    MARKS_ONLY,
    NUMBER,
    SEVERAL,
    UNDECIDED,
    YES_OR_NO,
    ColumnScale,
)
from .cuts import date_cuts, equal_count_cuts, range_cuts
from .scales import RANGES, Scale
from .several import printed_values, separator_of_answers
from .values import BadCell, Values

MOST_CATEGORIES = 8
"""A column of numbers or dates with more values than this is put into bins, or onto a calendar."""

_USUAL_BINS = 4


def choose(
    start: ColumnScale, values: Values, wanted: Scale | None, *, with_ranges: bool = False
) -> ColumnScale:
    """Complete a scale that has only the reader's options.

    Without `wanted`, choose its kind. Numbers then get bins. If `with_ranges` is true, the scale
    is for premises: numbers and dates get ranges, and a no is a property too.
    """
    if wanted is None:
        scale = _by_content(start, values, with_ranges)
    else:
        scale = _as_wanted(start, values, wanted)
    marks_gaps = scale.missing == "value" or scale.has_an_answer_without_a_cross
    return scale._replace(marks_gaps=marks_gaps)


def _as_wanted(start: ColumnScale, values: Values, wanted: Scale) -> ColumnScale:
    scale = start._replace(missing=wanted.missing or start.missing)
    if wanted.kind == "nominal":
        return _nominal(scale, values)
    if wanted.kind == SEVERAL:
        return scale._replace(kind=SEVERAL, cuts=(wanted.separator,) if wanted.separator else ())
    return _with_cuts(scale, values, wanted)


def has_lists(values: Values) -> bool:
    """Return whether cells are lists, as a frame has them or Python prints them."""
    lists = list(map(printed_values, values.filled))
    return any(lists) or set(lists) == {()}


def _nominal(scale: ColumnScale, values: Values) -> ColumnScale:
    """Return the nominal scale. A declared category, such as the region NA, is no gap."""
    if values.column.declared == NUMBERS:
        return scale._replace(kind=NUMBER)
    words = MISSING.intersection(values.texts) - PLAIN_GAPS if values.column.declared else ()
    return scale._replace(kind=CATEGORY, values=(*scale.values, *sorted(words)))


def _by_content(scale: ColumnScale, values: Values, with_ranges: bool) -> ColumnScale:
    """Return the scale that `scale="auto"` gives."""
    is_declared = values.column.declared in (CATEGORIES, STRINGS)
    if MISSING.issuperset(values.texts) and not is_declared:
        return scale._replace(kind=UNDECIDED)
    texts = [text for text in values.sample if text not in MISSING]
    if are_yes_or_no(texts):
        cuts = MARKS_ONLY if _is_blank_no(scale, values) else ()
        return scale._replace(kind=YES_OR_NO, cuts=cuts, with_no=with_ranges)
    if not is_declared:
        scale = scale._replace(auto=True)
        if of_figures := _of_numbers(scale, values, with_ranges) or _of_times(
            scale, values, with_ranges
        ):
            return of_figures
    return scale._replace(kind=SEVERAL) if has_lists(values) else _nominal(scale, values)


def _is_blank_no(scale: ColumnScale, values: Values) -> bool:
    """Return whether a yes/no column has only marks such as X, or blanks where others say no."""
    texts = [text for text in values.texts if text not in MISSING]
    if all(text.lower() in MARKS for text in texts):
        return True
    says_no = any(digit_of(text) == "0" for text in texts)
    return "" in values.texts and not says_no and scale.missing == "empty"


def _of_numbers(scale: ColumnScale, values: Values, with_ranges: bool) -> ColumnScale | None:
    amounts = values.amounts
    if not amounts or _are_codes(amounts) or _are_answers(values):
        return None
    scale = _with_unit(scale, values)
    if not values.nearly_all(lambda text: cells.amount_of(text, scale.unit) is not None):
        return None
    mark = values.decimal_mark(scale)
    numbers = {cells.amount_of(text, scale.unit, mark) for text in amounts}
    if with_ranges or len(numbers) > MOST_CATEGORIES:
        return _cut(scale, values, with_ranges)
    if separator_of_answers(values.filled):
        return None
    are_plain = values.column.declared != NUMBERS and "," not in "".join(amounts)
    return scale._replace(kind=NUMBER, as_written=are_plain and not scale.unit)


def _are_codes(amounts: Sequence[str]) -> bool:
    """Return whether digits are codes such as 01067. One such cell among all lengths is none."""
    padded = sum(map(cells.has_leading_zero, amounts))
    return padded > 1 or (padded == 1 and len(set(map(len, amounts))) == 1)


def _are_answers(values: Values) -> bool:
    """Return whether cells such as 1,3 are lists of answers, and refuse if only they may be."""
    lists = [text.split(",") for text in values.filled if "," in text]
    are_ascending = all(
        all(map(str.isdigit, parts)) and parts == sorted(set(parts), key=int) for parts in lists
    )
    if values.notation.decimal or not are_ascending or all(parts[1:] == ["5"] for parts in lists):
        return False
    if not all(part in values.sample for parts in lists for part in parts):
        return False
    if any(len(parts) > 2 for parts in lists):
        return True
    cause = (
        "may be a number or several answers. Pass decimal=',' for numbers, or load the table "
        f"with scale={{{values.name!r}: scales.several(',')}}."
    )
    raise BadCell(values.name, ",".join(lists[0]), cause)


def _with_unit(scale: ColumnScale, values: Values) -> ColumnScale:
    """Return it with the commonest unit of the numbers, and with the mark that they have."""
    texts = [] if cells.plain_numbers(values.filled, None) else values.filled
    units = Counter(cells.split_unit(text)[1] for text in filter(cells.is_amount, texts))
    unit = max(filter(None, units), key=units.__getitem__, default=None)
    scale = scale._replace(unit=unit)
    is_typed = values.column.declared == NUMBERS  # which says nothing of later files
    return scale if is_typed else scale._replace(decimal=values.decimal_mark(scale))


def _of_times(scale: ColumnScale, values: Values, with_ranges: bool) -> ColumnScale | None:
    # A few dates are categories, but as premises they get ranges, which later dates fit too.
    most_dates = 1 if with_ranges else MOST_CATEGORIES
    if len(values.filled) <= most_dates:
        return None
    lengths = values.nearly_all(durations.may_be_a_duration)
    if len(lengths) > MOST_CATEGORIES and durations.are_meant_as_durations(lengths):
        return _cut(scale._replace(unit=durations.unit_of(lengths)), values, with_ranges)
    if len(values.nearly_all(cells.is_date)) <= most_dates:
        return None
    scale = scale._replace(kind=CALENDAR, dates=True, day_first=values.day_order(scale))
    dates = list(filter(None, values.dates(scale)))
    parts = []
    if 2 * sum(date.year != cells.NO_DAY for date in dates) > len(dates):
        parts.append("weekday")
        if with_ranges:
            scale = scale._replace(date_cuts=_date_cuts(scale, values))
    elif len(values.filled) <= MOST_CATEGORIES:
        return None  # a few times of day come again on every day
    if not parts or any(date.time() != time() for date in dates):
        parts.append("daytime")
    return scale._replace(cuts=tuple(parts))


def _date_cuts(scale: ColumnScale, values: Values) -> tuple[str, ...]:
    """Return round dates or, where there are only a few moments, a cut between any two."""
    dates = values.dates(scale)
    moments = sorted({date for date in dates if date and date.year != cells.NO_DAY})
    if len(moments) <= MOST_CATEGORIES:
        return tuple(
            str(later.date()) if earlier.date() < later.date() else cells.spelled_date(later)
            for earlier, later in pairwise(moments)
        )
    days, counts = _ascending(values, [d.toordinal() if d else None for d in dates])
    return tuple(map(str, date_cuts(list(map(int, days)), counts)))


def _cut(scale: ColumnScale, values: Values, with_ranges: bool) -> ColumnScale:
    numbers, counts = _ascending(values, values.numbers(scale))
    if with_ranges:
        return scale._replace(kind="interordinal", cuts=range_cuts(numbers, counts))
    return scale._replace(kind="bins", cuts=equal_count_cuts(numbers, counts, _USUAL_BINS))


def _with_cuts(scale: ColumnScale, values: Values, wanted: Scale) -> ColumnScale:
    cuts = wanted.cuts
    is_open = isinstance(cuts, int)
    scale = scale._replace(kind="interordinal" if wanted.kind == RANGES else wanted.kind)
    if not isinstance(cuts, int) and isinstance(cuts[0], str) and not wanted.dates:
        return scale._replace(cuts=cuts)
    lengths = values.nearly_all(durations.may_be_a_duration if is_open else durations.is_duration)
    if wanted.dates or (is_open and not lengths and values.nearly_all(cells.is_date)):
        scale = scale._replace(dates=True, day_first=values.day_order(scale))
    elif lengths:
        scale = scale._replace(unit=durations.unit_of(lengths, None if is_open else "s"))
    else:
        scale = _with_unit(scale, values)
    if not isinstance(cuts, int):
        return scale._replace(cuts=cuts)
    figures: Sequence[Number | None]
    if scale.dates:
        figures = [date.toordinal() if date else None for date in values.dates(scale)]
    else:
        figures = values.numbers(scale)
    numbers, counts = _ascending(values, figures)
    found = (
        range_cuts(numbers, counts)
        if wanted.kind == RANGES
        else equal_count_cuts(numbers, counts, cuts)
    )
    if scale.dates:
        days = (datetime.fromordinal(int(day)) for day in found)
        return scale._replace(cuts=tuple(map(cells.spelled_date, days)))
    return scale._replace(cuts=found)


def _ascending(
    values: Values, figures: Sequence[Number | None]
) -> tuple[list[Number], Sequence[int]]:
    """Return the numbers among some figures in their order, and how many records each has."""
    numbers = [figure for figure in figures if figure is not None]
    if not numbers:
        cause = "is not a number, like all of its column, so there is nothing to cut"
        raise BadCell(values.name, "".join(values.filled[:1]), cause)
    counts = array("I", compress(values.column.counts, map(is_not, figures, repeat(None))))
    order = order_by([(array("d", numbers), False)])
    # Whole numbers that are too long for a float need the second sort. It takes no time.
    return sorted(map(numbers.__getitem__, order)), gather(counts, order)
