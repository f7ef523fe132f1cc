"""A subscriber to one view, with what it has heard so far."""

from __future__ import annotations

import logging
from collections.abc import Callable

from .change import Change
from .revision import Revision
from .state import ViewState

_log = logging.getLogger("fca_dynamic")


class Subscription:
    """A callback, and the last state that it knows. It is true until it is cancelled.

    Each change is the difference from that state. So one that an interruption holds back is not
    lost, and a subscriber that joins in a batch hears only what it has not seen.
    """

    def __init__(
        self, key: object, callback: Callable[[Change], object], serial: int, state: ViewState
    ) -> None:
        self.key, self._callback = key, callback
        self._heard: tuple[int, ViewState] | None = serial, state
        self._active = True

    def __bool__(self) -> bool:
        return self._active

    def cancel(self) -> None:
        """Hear nothing more."""
        self._active, self._heard = False, None

    def hear(self, serial: int, revision: Revision) -> None:
        """Pass on what a revision changed in the view, unless that has been heard or is nothing."""
        heard, state = self._heard, revision.states.get(self.key)
        if not self._active or heard is None or heard[0] >= serial or state is None:
            return
        if state is heard[1] or not (change := Change._of({self.key: state.difference(heard[1])})):
            self._heard = serial, state
            return
        try:  # noted and called in one statement, so that an interruption does both or neither
            self._callback(vars(self).update(_heard=(serial, state)) or change)
        except Exception:
            _log.exception("subscriber %r failed; the edit stands", self._callback)
