"""Where to cut a column of numbers into bins."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from .cells import Number

RANGE_BINS = 10

_CLOSE = 25
_LOOSE = 3
"""To be a rounder number, a cut may move by one in so many of the records of a bin."""


def range_cuts(
    numbers: Sequence[Number], counts: Sequence[int], bins: int = RANGE_BINS
) -> tuple[Number, ...]:
    """Return cuts for about so many bins, which are very round and so only roughly even.

    A number that most records have is set apart, and the other cuts divide the rest.

    >>> range_cuts(range(13, 93), [1] * 80, 4)
    (30, 50, 70)
    >>> range_cuts([0, *range(13, 93)], [900, *[1] * 80], 5)
    (10, 30, 50, 70)
    """
    below = list(accumulate(counts))
    usual = numbers[bisect_right(below, below[-1] / 2)]  # only the middle one can have most
    start = bisect_left(numbers, usual)
    end = bisect_right(numbers, usual)
    if end - start == len(numbers) or 2 * sum(counts[start:end]) <= below[-1]:
        return equal_count_cuts(numbers, counts, bins, _LOOSE)
    neighbours = pairwise([*numbers[max(0, start - 1) : start], usual, *numbers[end : end + 1]])
    apart = [_roundest(low, high, high) for low, high in neighbours]
    others = [*numbers[:start], *numbers[end:]]
    dividing = equal_count_cuts(others, [*counts[:start], *counts[end:]], bins - len(apart), _LOOSE)
    # Of two cuts between the same numbers, the one that sets the usual number apart stays.
    by_numbers_below = {bisect_left(numbers, cut): cut for cut in (*dividing, *apart)}
    return tuple(sorted(cut for place, cut in by_numbers_below.items() if place))


def equal_count_cuts(
    numbers: Sequence[Number], counts: Sequence[int], bins: int, one_in: int = _CLOSE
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
        slack = size / one_in
        nearest = bisect_left(below, ideal, first, len(numbers) - 1)
        if nearest > first and ideal - below[nearest - 1] < below[nearest] - ideal:
            nearest -= 1
        nearest = max(first, bisect_left(numbers, numbers[nearest]))
        low = min(nearest, bisect_left(below, below[nearest] - slack, first))
        high = max(nearest, bisect_right(below, below[nearest] + slack, first, len(numbers)) - 1)
        cuts.append(_roundest(numbers[low - 1], numbers[high], numbers[nearest]))
        start = bisect_left(numbers, cuts[-1])
    return tuple(cuts) or (_plain(numbers[0]),)


def _roundest(above: Number, at_most: Number, near: Number) -> Number:
    """Return a number in (above, at_most] with the fewest significant digits, close to `near`."""
    top = math.floor(math.log10(max(abs(above), abs(at_most)))) + 1
    for digits in range(-top, -top + 17):
        unit = 10.0**-digits
        around: Iterable[float] = (round(near + step * unit, digits) for step in (0, -1, 1))
        for cut in around:
            if above < cut <= at_most:
                return _plain(cut)
    return _plain(at_most)


def _plain(number: Number) -> Number:
    return int(number) if number == int(number) else number
