"""A subscriber to one view, with what it has heard so far."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial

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
        self.key = key
        self._callback = callback
        self._heard: tuple[int, ViewState] | None = serial, state
        self._active = True

    def __bool__(self) -> bool:
        return self._active

    def cancel(self) -> None:
        """Pass on nothing more."""
        self._active = False
        self._heard = None

    def notify(self, serial: int, revision: Revision) -> None:
        """Pass on what a revision changed in the view, unless that has been heard or is nothing."""
        heard = self._heard
        state = revision.states.get(self.key)
        if not self._active or heard is None or heard[0] >= serial or state is None:
            return
        change = (
            Change() if state is heard[1] else Change._of({self.key: state.difference(heard[1])})
        )
        if not change:
            self._heard = serial, state
            return
        # Ctrl-C must not fall between noting the change and passing it on, or the change would be
        # lost or repeated. So the note is a call into C within the same statement; it gives None.
        note_as_heard = partial(setattr, self, "_heard", (serial, state))
        try:
            self._callback(note_as_heard() or change)
        except Exception:
            _log.exception("subscriber %r failed; the edit stands", self._callback)


class TableSubscription(Subscription):
    """A callback without arguments, which is called after any edit of the table."""

    def __init__(self, callback: Callable[[], object], revision: Revision) -> None:
        self.key = None
        self._tell = callback
        self._table = revision.table
        self._active = True

    def notify(self, serial: int, revision: Revision) -> None:
        """Call back if a revision has another table than the last one had."""
        if self._active and revision.table is not self._table:
            self._table = revision.table
            try:
                self._tell()
            except Exception:
                _log.exception("subscriber %r failed; the edit stands", self._tell)
