"""Work is counted, not timed, so that no choice between two ways depends on the machine's load."""

from __future__ import annotations

import math

from ...kernel import take_work


class Abandoned(Exception):
    """A computation passed its allowance of work, or was cancelled."""


class Budget:
    """Counts the steps of one computation on all its threads, and stops it past an allowance.

    The steps also count towards the `outer` budget of which this is a part.
    """

    def __init__(self, allowance: float = math.inf, outer: Budget | None = None) -> None:
        self.allowance = allowance
        self.spent = 0
        self._outer = outer
        if outer is None:
            take_work()  # what this thread did before is not part of it

    def count(self, more: int = 0) -> None:
        """Count what the kernel has done on this thread, and some `more` steps."""
        steps = more + take_work()
        self.spent += steps  # CPython switches threads only at a call or a loop, so not here
        if self._outer:
            self._outer.count(steps)

    def check(self, more: int = 0) -> None:
        """Count, and raise `Abandoned` if this or an outer budget is used up."""
        self.count(more)
        if self.left() < 0:
            raise Abandoned

    def left(self) -> float:
        """Return the steps that may still be made."""
        own = self.allowance - self.spent
        return min(own, self._outer.left()) if self._outer else own
