"""The one mutable thing: which revision stands.

An edit computes a new revision, which may fail, and then installs it in one assignment, which
cannot. Atomicity, batches, rollback, subscriptions and reading without a lock all follow from that.
"""

from __future__ import annotations

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .change import Change
from .revision import Revision
from .serialization import Packed, pack, unpack

Subscriber = Callable[[Change], object]
Revise = Callable[[Revision], Revision]

_log = logging.getLogger("fca_dynamic")


class RevisionStore:
    """The revision that stands and, after it, a draft for each open batch."""

    def __init__(self, revision: Revision) -> None:
        self.lock = threading.RLock()
        self.subscribers: dict[object, list[Subscriber]] = {}
        self._levels: tuple[Revision, ...] = (revision,)
        self._drafter: int | None = None
        self._unheard: deque[Change] = deque()

    def __reduce__(self) -> tuple[Any, ...]:
        revision = self.current
        return _restored, (*pack(revision), list(revision.bases))

    @property
    def current(self) -> Revision:
        """What this thread sees: its own open batch, or else what stands."""
        return self._levels[-1 if self._drafter == threading.get_ident() else 0]

    def edit(self, revise: Revise) -> Change:
        """Replace the current revision by `revise` of it."""
        with self.lock:
            *outer, before = self._levels
            return self._install(outer, before, revise(before), Change())

    def amend(self, revise: Revise) -> None:
        """Attach or detach a basis. That is no edit, so a rollback does not undo it."""
        with self.lock:
            self._levels = tuple(map(revise, self._levels))

    @contextmanager
    def batch(self) -> Iterator[Change]:
        """A draft that replaces the revision under it if the block ends well."""
        with self.lock:
            depth, drafter, change = len(self._levels), self._drafter, Change()
            try:
                self._drafter = threading.get_ident()
                self._levels += self._levels[-1:]
                yield change
                *outer, before, after = self._levels
                self._install(outer, before, after, change)
            finally:
                self._levels, self._drafter = self._levels[:depth], drafter

    def _install(
        self, outer: list[Revision], before: Revision, after: Revision, change: Change
    ) -> Change:
        change._record(before, after)
        self._levels = (*outer, after)
        if self.subscribers and not outer:
            self._announce(change)
        return change

    def _announce(self, change: Change) -> None:
        self._unheard.append(change)
        if len(self._unheard) > 1:  # a subscriber's own edit waits its turn
            return
        try:
            while self._unheard:
                self._tell(self._unheard[0])
                self._unheard.popleft()
        finally:
            self._unheard.clear()

    def _tell(self, change: Change) -> None:
        for key, subscribers in list(self.subscribers.items()):
            if key in change._sides and (part := change._of(key)):
                for subscriber in subscribers.copy():
                    try:
                        subscriber(part)
                    except Exception:
                        _log.exception("subscriber %r failed; the edit stands", subscriber)


def _restored(header: dict[str, Any], blocks: list[bytes], keys: list[object]) -> RevisionStore:
    revision = unpack(Packed(header, blocks))
    return RevisionStore(
        revision._replace(bases=dict(zip(keys, revision.bases.values(), strict=True)))
    )
