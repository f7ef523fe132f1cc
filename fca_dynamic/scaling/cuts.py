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
    weighted: Sequence[tuple[Number, int]], bins: int = RANGE_BINS
) -> tuple[Number, ...]:
    """Return cuts for about so many bins, which are very round and so only roughly even.

    A number that most records have is set apart, and the other cuts divide the rest.

    >>> range_cuts([(n, 1) for n in range(13, 93)], 4)
    (30, 50, 70)
    >>> range_cuts([(0, 900), *((n, 1) for n in range(13, 93))], 5)
    (10, 30, 50, 70)
    """
    counts: dict[Number, int] = {}
    for number, count in weighted:
        counts[number] = counts.get(number, 0) + count
    usual = max(counts, key=counts.__getitem__)
    if len(counts) == 1 or 2 * counts[usual] <= sum(counts.values()):
        return equal_count_cuts(weighted, bins, _LOOSE)
    numbers = list(counts)
    position = numbers.index(usual)
    neighbours = pairwise(numbers[max(0, position - 1) : position + 2])
    apart = [_roundest(low, high, high) for low, high in neighbours]
    del counts[usual]
    dividing = equal_count_cuts(list(counts.items()), bins - len(apart), _LOOSE)
    # Of two cuts between the same numbers, the one that sets the usual number apart stays.
    by_numbers_below = {bisect_left(numbers, cut): cut for cut in (*dividing, *apart)}
    return tuple(sorted(cut for below, cut in by_numbers_below.items() if below))


def equal_count_cuts(
    weighted: Sequence[tuple[Number, int]], bins: int, one_in: int = _CLOSE
) -> tuple[Number, ...]:
    """Return short round cuts that part ascending (number, count) pairs into bins of like counts.

    A number that fills more than a bin gets one to itself, and the rest share the other bins.

    >>> equal_count_cuts([(n, 1) for n in range(13, 93)], 4)
    (33, 53, 73)
    """
    numbers = [number for number, _ in weighted]
    below = [0, *accumulate(count for _, count in weighted)]  # the count below each number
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
    return tuple(cuts) or (numbers[0],)


def _roundest(above: Number, at_most: Number, near: Number) -> Number:
    """Return a number in (above, at_most] with the fewest significant digits, close to `near`."""
    top = math.floor(math.log10(max(abs(above), abs(at_most)))) + 1
    for digits in range(-top, -top + 17):
        unit = 10.0**-digits
        around: Iterable[float] = (round(near + step * unit, digits) for step in (0, -1, 1))
        for cut in around:
            if above < cut <= at_most:
                return int(cut) if cut == int(cut) else cut
    return at_most
