"""Where to cut a column of numbers into bins."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import accumulate, chain, groupby, islice, pairwise

from .cells import Number

RANGE_BINS = 10

_CLOSE = 25
"""To be a rounder number, a cut may move by one in so many of the records of a bin."""

_MOST_DATE_CUTS = 24
_MONTHS_IN_UNITS = 1, 3, 12, 60, 120, 1200, 12_000
_OUTERMOST = 0.01  # of the records, at each end


def range_cuts(
    numbers: Sequence[Number], counts: Sequence[int], bins: int = RANGE_BINS
) -> tuple[Number, ...]:
    """Return cuts for about so many bins, which are very round and so only roughly even.

    A number that most records have is set apart, and the other cuts divide the rest. So is each
    number where there are no more of them than bins.

    >>> range_cuts(range(13, 93), [1] * 80, 4)
    (30, 50, 70)
    >>> range_cuts([0, *range(13, 93)], [900, *[1] * 80], 5)
    (10, 30, 50, 70)
    """
    distinct = [number for number, _ in islice(groupby(numbers), bins + 1)]
    if 1 < len(distinct) <= bins:
        return tuple([_roundest(low, high, high) for low, high in pairwise(distinct)])
    below = list(accumulate(counts))
    usual = numbers[bisect_right(below, below[-1] / 2)]  # only the middle one can have most
    start = bisect_left(numbers, usual)
    end = bisect_right(numbers, usual)
    if end - start == len(numbers) or 2 * sum(counts[start:end]) <= below[-1]:
        return tuple(_round_cuts(numbers, counts, bins))
    neighbours = pairwise([*numbers[max(0, start - 1) : start], usual, *numbers[end : end + 1]])
    apart = [_roundest(low, high, high) for low, high in neighbours]
    others = [*numbers[:start], *numbers[end:]]
    dividing = _round_cuts(others, [*counts[:start], *counts[end:]], bins - len(apart))
    # Of two cuts between the same numbers, the one that sets the usual number apart stays.
    by_numbers_below = {bisect_left(numbers, cut): cut for cut in (*dividing, *apart)}
    return tuple(sorted(cut for place, cut in by_numbers_below.items() if place))


def _round_cuts(numbers: Sequence[Number], counts: Sequence[int], bins: int) -> list[Number]:
    """Return for each of some even cuts the roundest figure within half a bin of it.

    Those stretches meet, so no rounder figure lies unused beside a cut.
    """
    below = list(accumulate(counts))

    def number_at(place: float) -> int:
        return min(bisect_right(below, below[-1] * place / bins), len(numbers) - 1)

    cuts = {}
    for place in range(1, bins):
        low, near, high = (numbers[number_at(place + step)] for step in (-1 / 2, 0, 1 / 2))
        if low < high:
            cut = _roundest(low, high, near, halves=True)
            cuts[bisect_left(numbers, cut)] = cut
    return list(cuts.values()) or list(equal_count_cuts(numbers, counts, bins))


def date_cuts(days: Sequence[int], counts: Sequence[int]) -> list[date]:
    """Return the starts of the days, weeks, months, quarters or years among ascending ordinals.

    The unit is the shortest that gives few enough. The outermost records have no say, since one
    wrong year would make the unit too long.

    >>> [str(cut) for cut in date_cuts(range(738_900, 739_150), [1] * 250)][:2]
    ['2024-02-01', '2024-03-01']
    """
    below = list(accumulate(counts))
    first = days[bisect_right(below, below[-1] * _OUTERMOST)]
    last = days[bisect_left(below, below[-1] * (1 - _OUTERMOST))]
    starts = [date.fromordinal(day) for day in range(first + 1, last + 1)]
    mondays = [day for day in starts if day.weekday() == 0]
    months = [day for day in starts if day.day == 1]
    longer = ([d for d in months if (12 * d.year + d.month - 1) % n == 0] for n in _MONTHS_IN_UNITS)
    return next(cuts for cuts in chain([starts, mondays], longer) if len(cuts) <= _MOST_DATE_CUTS)


def _count_of(number: Number, numbers: Sequence[Number], below: Sequence[int]) -> int:
    return below[bisect_right(numbers, number)] - below[bisect_left(numbers, number)]


def equal_count_cuts(
    numbers: Sequence[Number], counts: Sequence[int], bins: int
) -> tuple[Number, ...]:
    """Return short round cuts that part ascending numbers into bins of like counts.

    A number that fills more than a bin gets one to itself, and the rest share the other bins.

    >>> equal_count_cuts(range(13, 93), [1] * 80, 4)
    (33, 53, 73)
    """
    below = [0, *accumulate(counts)]  # the count below each number
    cuts: list[Number] = []
    start = 0  # the position of the first number in the current bin
    for left in range(bins, 1, -1):
        first = bisect_right(numbers, numbers[start])
        if first == len(numbers):
            break
        size = (below[-1] - below[start]) / left
        ideal = below[start] + size
        nearest = bisect_left(below, ideal, first, len(numbers) - 1)
        if nearest > first and ideal - below[nearest - 1] < below[nearest] - ideal:
            nearest -= 1
        nearest = max(first, bisect_left(numbers, numbers[nearest]))
        slack = size / _CLOSE
        if max(_count_of(numbers[i], numbers, below) for i in (nearest - 1, nearest)) > size:
            slack = 0
        low = min(nearest, bisect_left(below, below[nearest] - slack, first))
        high = max(nearest, bisect_right(below, below[nearest] + slack, first, len(numbers)) - 1)
        cuts.append(_roundest(numbers[low - 1], numbers[high], numbers[nearest]))
        start = bisect_left(numbers, cuts[-1])
    return tuple(cuts) or (_plain(numbers[0]),)


def _roundest(above: Number, at_most: Number, near: Number, *, halves: bool = False) -> Number:
    """Return a number in (above, at_most] with the fewest significant digits, close to `near`.

    With `halves`, one that ends in 5 counts as rounder than the others of its length.
    """
    top = math.floor(math.log10(max(abs(above), abs(at_most)))) + 1
    for digits in range(-top, -top + 17):
        for multiple in (5, 1) if halves else (1,):
            for step in 0, -1, 1:
                cut = round(near / multiple + step * 10.0**-digits, digits)
                cut = round(cut * multiple, digits)
                if above < cut <= at_most:
                    return _plain(cut)
    return _plain(at_most)


def _plain(number: Number) -> Number:
    return int(number) if number == int(number) else number
