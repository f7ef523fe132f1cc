"""What a computation may spend, and the monitor that holds it to that."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from ...errors import LimitError

MAX_IMPLICATIONS = 10_000_000

Progress = Callable[[int], AbstractContextManager[Callable[[int], None]]]
"""Takes a number of steps, and gives a function to call with the number done so far."""


def silent(steps: int) -> AbstractContextManager[Callable[[int], None]]:
    """The progress that shows nothing."""
    return nullcontext(lambda done: None)


class OutOfTime(Exception):
    """A computation passed its deadline, or was called off."""


class BuildOptions(NamedTuple):
    """The options that change how a basis is computed, but not what it is."""

    max_implications: int = MAX_IMPLICATIONS
    workers: int | None = None
    executor: Executor | None = None
    progress: Progress = silent
    deadline: float = math.inf

    def check(self, implications: int) -> None:
        """Raise `LimitError` if that many implications are too many."""
        if implications > self.max_implications:
            raise LimitError(
                f"the basis would have more than max_implications={self.max_implications:,} "
                "implications, so nothing was changed. Restrict it with targets, min_support or "
                "max_premise, try kind='d' or system='reduced', or raise max_implications."
            )

    def guard(self, *, candidates: bool = False) -> LimitGuard:
        """A monitor for one computation. `candidates` are premises that may yet be discarded."""
        # Drafts outnumber the result, so a low limit would refuse results that are within it.
        return LimitGuard(self, max(self.max_implications, MAX_IMPLICATIONS if candidates else 0))


class LimitGuard:
    """A kernel's monitor: counts premises, and raises past the allowance or the deadline."""

    def __init__(self, options: BuildOptions, allowance: int) -> None:
        self.options, self.allowance, self.deadline = options, allowance, options.deadline
        self.made = 0

    def __call__(self, made: int) -> None:
        self.made += made
        if self.made > self.allowance:
            self.options.check(self.made)
        if self.deadline != math.inf and time.perf_counter() > self.deadline:
            raise OutOfTime

    def cancel(self) -> None:
        """Make every thread that reports to this monitor stop."""
        self.deadline = -math.inf
