"""The size limit, workers and progress of a computation, and the monitor that enforces them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import NamedTuple, TypeVar

from ...errors import LimitError
from ...kernel.bits import Monitor, unmonitored
from . import costs
from .budget import Abandoned, Budget
from .progress import Progress, on_a_terminal

DEFAULT_LIMIT = 10_000_000

# The names of the routes, which `routes.py` explains.
BY_COUNTS = "counts"
BY_ONE_SEARCH = "one search"
BY_FORMULAS = "formulas"
REBUILD = "rebuild"

_T = TypeVar("_T")

_PAST_THE_LIMIT = {
    "max_implications": "the basis would have more than max_implications={:,} implications, so "
    "nothing was changed. Restrict it with targets, min_support or max_premise, try kind='d' or "
    "system='reduced', or raise max_implications.",
    "max_concepts": "the lattice would have more than max_concepts={:,} concepts, so nothing was "
    "changed. Call attach_lattice with a min_support, or with a higher max_concepts.",
    "max_rules": "there would be more than max_rules={:,} rules, or many more premises to count, "
    "so nothing was changed. Try a higher min_support, a lower max_premise or fewer targets, or "
    "raise max_rules.",
}


class TooLarge(Abandoned):
    """One way to a result would hold too much in memory. Another way may still do."""


class BuildOptions(NamedTuple):
    """The options that change how a result is computed, but not what it is."""

    limit: int = DEFAULT_LIMIT
    limit_name: str = "max_implications"
    workers: int | None = None
    executor: Executor | None = None
    progress: Progress = on_a_terminal
    budget: Budget | None = None
    route: str | None = None
    """The route that a test has asked for."""
    poll: Monitor = unmonitored
    """The monitor of the task that this computation is a part of, which may stop it."""

    def check(self, size: int) -> None:
        """Raise `LimitError` if a result of that size is too large."""
        if size > self.limit:
            raise LimitError(_PAST_THE_LIMIT[self.limit_name].format(self.limit))

    @property
    def most_candidates(self) -> int:
        """The limit on what may be discarded later, which can outnumber a result within its own."""
        return max(self.limit, DEFAULT_LIMIT)

    def guard(self, *, candidates: bool = False) -> LimitGuard:
        """Return a monitor for one computation. With `candidates`, its results may be discarded."""
        return LimitGuard(self, self.most_candidates if candidates else self.limit)

    def attempt_guard(self) -> LimitGuard:
        """Return a monitor that gives up counting where the premises would not fit in memory."""
        return LimitGuard(self, self.most_candidates, attempt=True)

    def charge(self, steps: int) -> None:
        """Count some work that the kernel does not, and raise `Abandoned` if it is too much."""
        if self.budget:
            self.budget.check(steps)

    def within(self, steps: float) -> BuildOptions:
        """Return these options for an attempt that is abandoned after so many steps."""
        return self._replace(budget=Budget(steps, self.budget))


class LimitGuard:
    """A kernel's monitor that counts results and work, and raises when either is too much.

    Past `most` results it raises `LimitError` or, for a mere `attempt`, `TooLarge`.
    """

    def __init__(self, options: BuildOptions, most: int, *, attempt: bool = False) -> None:
        self.options = options
        self.most = most
        self.attempt = attempt
        self._made = 0
        self._cancelled = False

    def __call__(self, made: int) -> None:
        self._made += made
        if self._made > self.most:
            if self.attempt:
                raise TooLarge
            self.options.check(self._made)
        if self._cancelled:
            raise Abandoned
        if self.options.budget:
            self.options.budget.check()
        self.options.poll(0)

    def cancel(self) -> None:
        """Make every thread that reports to this monitor stop."""
        self._cancelled = True


def by_cheapest(
    routes: Sequence[tuple[float, Callable[[BuildOptions], _T]]], options: BuildOptions
) -> _T:
    """Return the result of one of several routes, each given with an estimate of its steps.

    The cheapest runs until it has taken as long as the next is expected to, and then counts as
    dearer. Allowances grow geometrically, so a low estimate wastes only a constant factor.
    """
    most = costs.MOST_TRUST * min(estimate for estimate, _ in routes)
    estimates = [min(estimate, most) for estimate, _ in routes]
    while True:
        best, second = sorted(range(len(routes)), key=estimates.__getitem__)[:2]
        allowance = max(estimates[second], costs.ALLOWANCE_GROWTH * estimates[best])
        try:
            return routes[best][1](options.within(allowance))
        except TooLarge:
            estimates[best] = math.inf
        except Abandoned:
            if options.budget:
                options.budget.check()
            estimates[best] = allowance + 1
