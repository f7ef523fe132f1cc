"""Whose turn it is to edit, in a way that Ctrl-C, a fork or an asyncio task cannot leave stuck.

Ctrl-C can strike between any two lines, also just after a lock is taken or just before it would be
released. So no lock is held here. A turn lasts as long as its `with` statement does, and that is
observed, not announced: the statement holds the only reference to its `__exit__` function, and
Python drops it however the statement ends. A turn whose function is gone counts as closed.
"""

from __future__ import annotations

import os
import sys
import threading
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

from .revision import Revision

_POLL_SECONDS = 0.02  # between looks at a turn that may have ended without a word


def _current_task() -> object:
    asyncio = sys.modules.get("asyncio")
    try:
        return asyncio.current_task() if asyncio else None
    except (RuntimeError, AttributeError):  # no loop is running, or asyncio is half imported
        return None


class Turn:
    """One edit or batch. While it has a `draft`, only its owner sees that."""

    __slots__ = (
        "child",
        "closed",
        "draft",
        "ended",
        "parent",
        "start",
        "statement",
        "task",
        "thread",
    )

    def __init__(self, statement: Callable[[], object]) -> None:
        self.statement = statement
        self.closed = False
        self.thread = threading.get_ident()
        self.task = _current_task()
        self.parent: Turn | None = None
        self.child: Turn | None = None
        self.start: Revision | None = None
        self.draft: Revision | None = None
        self.ended = threading.Lock()  # released when the turn ends, to wake the next one
        self.ended.acquire()

    def is_open(self) -> bool:
        """Return whether its statement is still running."""
        return not self.closed and self.statement() is not None

    def is_mine(self) -> bool:
        """Return whether the caller runs within it. An event loop started in a batch does."""
        return self.thread == threading.get_ident() and (
            self.task is None or self.task is _current_task()
        )


class TurnQueue:
    """The turn that may edit, with those nested in it, and behind it the threads that wait."""

    def __init__(self) -> None:
        self.turns: list[Turn] = []  # appending and copying are atomic, and only the first deletes
        _QUEUES.add(self)

    def holders(self) -> list[Turn]:
        """Return the open turn at the front, and then each open turn nested in it."""
        holders: list[Turn] = []
        turn = next(filter(Turn.is_open, self.turns.copy()), None)
        while turn and turn.is_open():
            holders.append(turn)
            turn = turn.child
        return holders

    def enter(self, turn: Turn) -> None:
        """Nest a turn in the caller's own, or wait until all turns before it have ended."""
        if self.turns and (holders := self.holders()) and holders[-1].thread == turn.thread:
            if not holders[-1].is_mine():
                raise RuntimeError(
                    "another asyncio task has a batch open on this context, "
                    "so nothing was changed. "
                    "Do not await inside batch(), or let the tasks share an asyncio.Lock."
                )
            # One statement, so that Ctrl-C cannot leave one link without the other.
            turn.parent, holders[-1].child = holders[-1], turn
            return
        self.turns.append(turn)
        while self.turns[0] is not turn:
            turns = self.turns.copy()
            before = turns[: turns.index(turn)]
            if waiting_for := next(filter(Turn.is_open, reversed(before)), None):
                waiting_for.ended.acquire(timeout=_POLL_SECONDS)
            else:
                del self.turns[: self.turns.index(turn)]

    def leave(self, turn: Turn) -> None:
        """End a turn, and wake the next one."""
        if not turn.closed:
            if self.turns[:1] == [turn]:
                del self.turns[0]
            # One statement, so that Ctrl-C cannot leave a closed turn with a draft.
            turn.closed, turn.start, turn.draft, turn.child = True, None, None, None
            turn.ended.release()


_QUEUES: weakref.WeakSet[TurnQueue] = weakref.WeakSet()


def _forget_other_threads() -> None:
    """In a forked child only one thread lives on, so the turns of all others are over."""
    for queue in _QUEUES:
        queue.turns[:] = [turn for turn in queue.turns if turn.thread == threading.get_ident()]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


class ObservedExit:
    """An `__exit__` whose lifetime tells whether its `with` statement is still running.

    The statement looks it up before it calls `__enter__`, and gets a new function. The instance's
    `statement` then refers weakly to that. No frame has it as a variable, so no traceback keeps it.
    """

    def __init__(self, finish: Callable[..., None]) -> None:
        self._finish = finish

    def __get__(self, instance: Any, owner: type | None = None) -> Callable[..., None]:
        if instance is None:  # as `contextlib.ExitStack` looks it up
            return self._finish
        function = partial(self._finish, instance)
        instance.statement = weakref.ref(function)
        return function
