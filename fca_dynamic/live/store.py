"""Hold the committed revision and the open batches, and notify subscribers.

An edit computes a new revision, which may fail, and then installs it in one assignment, which
cannot. Atomicity, batches, rollback and reading without a lock all follow from that.

Attaching and detaching are not edits, and a rollback does not undo them. A view that is attached in
a batch is built on the batch's table, and again on the restored table if the batch fails. A view
that is detached in a batch keeps those of the batch's earlier edits that stand.
"""

from __future__ import annotations

import logging
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Concatenate, ParamSpec, Protocol

from ..errors import LimitError
from ..model.table import Table
from .change import Change
from .edit import Edit
from .migrations import UNSTATED_VERSION, migrated, migrated_origins
from .packed import Block, Packed
from .revision import Revision
from .serialization import FORMAT_VERSION, pack, unpack
from .state import ViewState
from .subscriptions import Subscription, TableSubscription
from .turns import ObservedExit, Turn, TurnQueue

Origins = dict[str, tuple[bytes, ...]]
"""By its real path, the checksums of what a file held when it was last read or written."""

_P = ParamSpec("_P")
_log = logging.getLogger("fca_dynamic")


class _View(Protocol):
    _store: RevisionStore
    _key: object


class _Arrival:
    """A view that is attached, and whose first state is not committed yet."""

    def __init__(self, view: _View, first: ViewState) -> None:
        self.view = view
        self.first = first
        self._latest = first

    def state_for(self, table: Table) -> ViewState:
        """Return its state for a table under the batch that it was attached in."""
        state = self._latest
        if state.followed_table is not table:
            state = self.first.built(table)
            self._latest = state
        return state


class Batch:
    """A `with` block that holds the turn to edit, and commits its draft if it ends well."""

    def __init__(self, store: RevisionStore) -> None:
        self.store = store
        self.change = Change()
        self.statement: Callable[[], object] = lambda: None
        self._turn: Turn | None = None

    def __enter__(self) -> Change:
        if self._turn:
            raise RuntimeError("a batch can be entered only once; call batch() again")
        # Whoever calls __enter__ by hand keeps the batch open for as long as they keep this object.
        self._turn = Turn(self.statement if self.statement() else weakref.ref(self))
        try:
            self.store._open(self._turn)
        except BaseException:
            self.store._queue.leave(self._turn)
            raise
        return self.change

    def _finish(self, error: type[BaseException] | None, *_: object) -> None:
        assert self._turn
        try:
            self.store._close(self._turn, None if error else self.change)
        finally:
            self.store._queue.leave(self._turn)

    __exit__ = ObservedExit(_finish)

    @property
    def draft(self) -> Revision:
        """The revision that it will commit."""
        assert self._turn and self._turn.draft
        return self._turn.draft

    def revise(self, revised: Callable[[Revision], Revision]) -> None:
        """Replace the draft by what a function makes of it, which may run the user's code."""
        assert self._turn
        before = self.draft
        after = revised(before)
        if self.draft is not before:
            raise RuntimeError(
                "the context was changed while the arguments of another change were being read, "
                "so neither was made. Collect them in a list first."
            )
        self._turn.draft = after


class RevisionStore:
    """The one mutable part of a context, or of a view that follows none."""

    def __init__(
        self, revision: Revision, origins: Origins | None = None, is_shared: bool = False
    ) -> None:
        self.origins = dict(origins or {})
        self.is_shared = is_shared
        """Whether it was made for a context, and not for a view that follows none."""
        self.context: Callable[[], Any] = lambda: None
        """A weak reference to that context, so that a view does not form a cycle with it."""
        # The last revision stands. Earlier ones remain until all subscribers have heard of them.
        self._history: tuple[tuple[int, Revision], ...] = ((0, revision),)
        self._queue = TurnQueue()
        self._subscriptions: list[Subscription] = []
        self._arriving: dict[object, _Arrival] = {}
        self._leaving: dict[object, _View] = {}  # detached, but not yet in a store of their own

    def __reduce__(self) -> tuple[Any, ...]:
        revision = self.snapshot()
        keys = list(revision.states)
        return restore_store, (*pack(revision), keys, FORMAT_VERSION, self.origins, self.is_shared)

    def __deepcopy__(self, memo: object) -> RevisionStore:
        return RevisionStore(self.snapshot(), self.origins, self.is_shared)

    # Reading

    @property
    def current(self) -> Revision:
        """What the caller sees: the draft of its own open batch, or else what stands."""
        if self._queue.turns:
            for turn in reversed(self._queue.holders()):
                if (draft := turn.draft) and turn.is_mine():
                    return draft
        return self._history[-1][1]

    def snapshot(self) -> Revision:
        """Return the current revision with exactly the attached views, to copy or save it."""
        arriving = self._arriving.copy()
        revision = self.current
        for key, arrival in arriving.items():
            if key not in revision.states:
                with suppress(LimitError):
                    revision = revision.with_state(key, arrival.state_for(revision.live_table))
        return revision.without(self._leaving)

    def follows(self, key: object) -> bool:
        """Return whether a view is attached."""
        return (key in self._arriving or key in self.current.states) and key not in self._leaving

    def state_of(self, key: object, revision: Revision | None = None) -> ViewState | None:
        """Return a view's state, by default the current one, or `None` if the view has left."""
        arrival = self._arriving.get(key)
        revision = revision or self.current
        state = revision.states.get(key)
        if state is None and arrival:  # it was attached in a batch that the caller does not see
            state = arrival.state_for(revision.live_table)
        return state.detached() if state is not None and key in self._leaving else state

    # Writing

    def edit(
        self, make_edit: Callable[Concatenate[Table, _P], Edit], *args: _P.args, **kwargs: _P.kwargs
    ) -> Change:
        """Make an edit of the current table, and advance every attached view by it."""

        def advanced(draft: Revision) -> Revision:
            return draft.advanced(make_edit(draft.live_table, *args, **kwargs), self._leaving)

        batch = Batch(self)
        with batch as change:
            batch.revise(advanced)
        return change

    def attach(self, view: _View, build: Callable[[Table], ViewState]) -> None:
        """Let a view follow the table, from the state that `build` gives."""
        batch = Batch(self)
        with batch:
            batch.revise(lambda draft: draft.with_state(view._key, build(draft.live_table)))
            self._arriving[view._key] = _Arrival(view, batch.draft.states[view._key])

    def detach(self, view: _View) -> None:
        """Stop a view following the table."""
        with Batch(self):
            if view._store is not self or not self.follows(view._key):
                raise ValueError("that view is not attached to this context")
            self._leaving[view._key] = view

    def subscribe(
        self, key: object, callback: Callable[[Change], object]
    ) -> Callable[[], None] | None:
        """Add a subscriber to a view, and return what removes it; or `None` as `state_of` does."""
        with Batch(self):
            if (state := self.state_of(key)) is None:
                return None
            subscription = Subscription(key, callback, self._history[-1][0], state)
            self._subscriptions = [*filter(None, self._subscriptions), subscription]
        return subscription.cancel

    def watch(self, callback: Callable[[], object]) -> Callable[[], None]:
        """Add a subscriber to the table, and return what removes it."""
        with Batch(self):
            subscription = TableSubscription(callback, self.current)
            self._subscriptions = [*filter(None, self._subscriptions), subscription]
        return subscription.cancel

    def return_to(self, earlier: Revision) -> None:
        """Go back to the table of an earlier revision, with the views that are attached now."""

        def restored(draft: Revision) -> Revision:
            states = {
                key: earlier.states.get(key) or state.built(earlier.live_table)
                for key, state in draft.states.items()
            }
            return Revision(earlier.table, states)

        batch = Batch(self)
        with batch:
            batch.revise(restored)

    # The course of a turn

    def _open(self, turn: Turn) -> None:
        self._queue.enter(turn)
        below = turn.parent and turn.parent.draft
        turn.start = self._with_arrivals(below or self._history[-1][1])
        turn.draft = turn.start

    def _close(self, turn: Turn, change: Change | None) -> None:
        """Commit the draft and fill in `change` or, without one, roll back. Then tidy up."""
        parent = turn.parent
        if turn.closed or (parent and turn not in self._queue.holders()):
            raise RuntimeError(
                "this batch outlived the batch around it, which decided about its edits"
            )
        assert turn.start
        assert turn.draft
        if change is None:
            revision = self._with_arrivals(turn.start)
        else:
            # A batch left open in this one, as by a suspended generator, stands or falls with it.
            revision = self.current if turn.child and turn.child.is_open() else turn.draft
            if not (parent and parent.draft):
                revision = revision.finished(self._leaving)
            first = {key: arrival.first for key, arrival in self._arriving.items()}
            change._record(
                {**first, **turn.start.states},
                revision.without(self._leaving).states if self._leaving else revision.states,
            )
        if parent and parent.draft:
            parent.draft = revision
            turn.child = None
            return
        history = (*self._history, (self._history[-1][0] + 1, revision))
        # This is one statement, so that Ctrl-C cannot leave a draft beside the committed revision.
        self._history, turn.draft, turn.child = history, None, None
        if self._arriving:
            self._arriving = {}
        if not parent:  # a subscriber's own edit is announced after the one that it hears of
            self._announce()
            while self._leaving:
                self._release(next(iter(self._leaving)))

    def _with_arrivals(self, revision: Revision) -> Revision:
        """Add the views that were attached in a batch that has been rolled back."""
        for key, arrival in self._arriving.copy().items():
            if key not in revision.states:
                try:
                    state = arrival.state_for(revision.live_table)
                except LimitError as error:
                    _log.warning("a view attached in a failed batch is detached: %s", error)
                    self._leaving[key] = arrival.view
                    state = arrival.first
                revision = revision.with_state(key, state)
        return revision

    def _announce(self) -> None:
        while True:
            serial, revision = self._history[0]
            for subscription in self._subscriptions:
                subscription.notify(serial, revision)
            if len(self._history) == 1:
                return
            self._history = self._history[1:]

    def _release(self, key: object) -> None:
        """Move a detached view, with its subscribers, to a store of its own."""
        view = self._leaving[key]
        serial, revision = self._history[-1]
        if view._store is self:
            state = revision.states[key].detached()
            store = RevisionStore(Revision(state.followed_table, {key: state}))
            store._history = ((serial, store._history[0][1]),)
            store._subscriptions = [s for s in self._subscriptions if s.key == key]
            view._store = store
        self._subscriptions = [s for s in self._subscriptions if s.key != key]
        self._history = ((serial, revision.without([key])),)
        del self._leaving[key]


def restore_store(
    header: dict[str, Any],
    blocks: list[Block],
    keys: list[object],
    version: int = UNSTATED_VERSION,
    origins: Origins | None = None,
    is_shared: bool = False,
) -> RevisionStore:
    """Make a store from what its pickle holds."""
    revision = unpack(migrated(Packed(header, blocks), version))
    states = dict(zip(keys, revision.states.values(), strict=True))
    return RevisionStore(
        Revision(revision.table, states), migrated_origins(origins, version), is_shared
    )
