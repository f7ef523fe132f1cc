"""Where to cut a column of numbers into bins."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from .cells import Number


def equal_count_cuts(weighted: Sequence[tuple[Number, int]], bins: int) -> tuple[Number, ...]:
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
        slack = size / 25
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
