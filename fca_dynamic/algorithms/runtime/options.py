"""What a computation may spend, and the watch that holds it to that."""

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


class Effort(NamedTuple):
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

    def guard(self, *, drafts: bool = False) -> Guard:
        """A watch for one computation. `drafts` are premises that may yet be discarded."""
        # Drafts outnumber the result, so a low limit would refuse results that are within it.
        return Guard(self, max(self.max_implications, MAX_IMPLICATIONS if drafts else 0))


class Guard:
    """A kernel's watch: counts premises, and raises past the allowance or the deadline."""

    def __init__(self, effort: Effort, allowance: int) -> None:
        self.effort, self.allowance, self.deadline = effort, allowance, effort.deadline
        self.made = 0

    def __call__(self, made: int) -> None:
        self.made += made
        if self.made > self.allowance:
            self.effort.check(self.made)
        if self.deadline != math.inf and time.perf_counter() > self.deadline:
            raise OutOfTime

    def call_off(self) -> None:
        """Make every thread that reports to this watch stop."""
        self.deadline = -math.inf
