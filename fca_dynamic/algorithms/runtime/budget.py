"""Work is counted, not timed, so that no choice between two ways depends on the machine's load."""

from __future__ import annotations

import math
import threading

from ...kernel import take_work


class Abandoned(Exception):
    """A computation passed its allowance of work, or was cancelled."""


class Budget:
    """Counts the steps of one computation on all its threads, and stops it past an allowance.

    The steps also count towards the `outer` budget of which this is a part.
    """

    def __init__(self, allowance: float = math.inf, outer: Budget | None = None) -> None:
        self.allowance = allowance
        self._outer = outer
        self._by_thread: dict[int, int] = {}
        if outer is None:
            take_work()  # what this thread did before is not part of it

    @property
    def spent(self) -> int:
        """The steps so far."""
        return sum(self._by_thread.copy().values())

    def count(self, more: int = 0) -> None:
        """Count what the kernel has done on this thread, and some `more` steps."""
        steps = more + take_work()
        thread = threading.get_ident()
        self._by_thread[thread] = self._by_thread.get(thread, 0) + steps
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
