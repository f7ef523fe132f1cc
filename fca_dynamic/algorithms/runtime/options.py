"""The size limit, workers and progress of a computation, and the monitor that enforces them."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from ...errors import LimitError

DEFAULT_LIMIT = 10_000_000

Progress = Callable[[int], AbstractContextManager[Callable[[int], None]]]
"""Takes a number of steps, and gives a function to call with the number done so far."""

_PAST_THE_LIMIT = {
    "max_implications": "the basis would have more than max_implications={:,} implications, so "
    "nothing was changed. Restrict it with targets, min_support or max_premise, try kind='d' or "
    "system='reduced', or raise max_implications.",
    "max_concepts": "the lattice would have more than max_concepts={:,} concepts, so nothing was "
    "changed. Restrict it with min_support, or raise max_concepts.",
    "max_rules": "there would be more than max_rules={:,} rules, or many more premises to count, "
    "so nothing was changed. Restrict them with targets, min_support or max_premise, or raise "
    "max_rules.",
}


def silent(steps: int) -> AbstractContextManager[Callable[[int], None]]:
    """Show no progress."""
    return nullcontext(lambda done: None)


class Abandoned(Exception):
    """A computation passed its deadline or its budget, or was cancelled."""


class BuildOptions(NamedTuple):
    """The options that change how a result is computed, but not what it is."""

    limit: int = DEFAULT_LIMIT
    limit_name: str = "max_implications"
    workers: int | None = None
    executor: Executor | None = None
    progress: Progress = silent
    deadline: float = math.inf

    def check(self, size: int) -> None:
        """Raise `LimitError` if a result of that size is too large."""
        if size > self.limit:
            raise LimitError(_PAST_THE_LIMIT[self.limit_name].format(self.limit))

    def guard(self, *, candidates: bool = False) -> LimitGuard:
        """Return a monitor for one computation. With `candidates`, its results may be discarded."""
        # Candidates outnumber the result, so a low limit would refuse results that are within it.
        return LimitGuard(self, max(self.limit, DEFAULT_LIMIT if candidates else 0))

    def within(self, seconds: float) -> BuildOptions:
        """Return these options with a deadline that is at most `seconds` away."""
        return self._replace(deadline=min(self.deadline, time.perf_counter() + seconds))


class LimitGuard:
    """A kernel's monitor that counts results, and raises past the allowance or the deadline.

    Past the allowance it raises `LimitError` or, for a mere `attempt`, `Abandoned`.
    """

    def __init__(self, options: BuildOptions, allowance: int, *, attempt: bool = False) -> None:
        self.options, self.allowance, self.attempt = options, allowance, attempt
        self.deadline, self.made = options.deadline, 0

    def __call__(self, made: int) -> None:
        self.made += made
        if self.made > self.allowance:
            if self.attempt:
                raise Abandoned
            self.options.check(self.made)
        if self.deadline != math.inf and time.perf_counter() > self.deadline:
            raise Abandoned

    def cancel(self) -> None:
        """Make every thread that reports to this monitor stop."""
        self.deadline = -math.inf
