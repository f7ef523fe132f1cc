"""The work that the kernel has done, counted in steps and not by the clock.

The same call always takes the same number of steps, so a choice that rests on them can be repeated.
A step is meant to take about ten nanoseconds, on either kernel.
"""

from __future__ import annotations

import threading

_STEPS_PER_OPERATION = 30  # one operation on a set, in Python


class _Counter(threading.local):
    steps = 0


_counter = _Counter()


def count_work(operations: int) -> None:
    """Note some operations on sets."""
    _counter.steps += operations * _STEPS_PER_OPERATION


def take_work() -> int:
    """Return the steps that this thread has made since it last asked."""
    steps = _counter.steps
    _counter.steps = 0
    return steps
