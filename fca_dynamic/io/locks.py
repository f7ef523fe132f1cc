"""Let one writer of a file in at a time, among processes, threads and asyncio tasks.

The lock is `filelock`'s, on a hidden file beside the real one. A lock on the file itself would bar
our own reads on SMB.

Ctrl-C can strike the main thread between any two lines, also halfway through taking or releasing a
lock. It never strikes another thread. So a thread of its own takes each lock, and holds it until
the `with` statement has ended, which is observed as in `live/turns.py`.
"""

from __future__ import annotations

import _thread
import errno
import os
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from ..live.turns import ObservedExit, Turn
from .access import copy_access
from .files import Path, hidden_beside

_POLL_SECONDS = 0.02


class WriteLock:
    """A `with` block during which no one else writes a file.

    A block inside another on the same file shares its lock. So does a block in another thread whose
    `owner` the outer one is `held_for`, such as a save of the context that is being edited.
    """

    def __init__(self, path: Path, owner: object = None) -> None:
        self.name = os.fsdecode(path)
        self.path = os.path.realpath(self.name)
        self.owner = owner
        self.held_for: object = None
        self.statement: Callable[[], object] = lambda: self  # `ObservedExit` replaces it
        self._has_ended: SimpleQueue[object] = SimpleQueue()
        self._replies: SimpleQueue[BaseException | None] = SimpleQueue()
        self._inner_block = threading.Lock()  # held while a block shares this one's lock
        self._is_released = False

    def __enter__(self) -> Any:
        self._turn = Turn(self.statement)
        self._process = os.getpid()
        # The callback is a function of C, so that Ctrl-C cannot interrupt it.
        self._watch = weakref.ref(self.statement(), self._has_ended.put)
        outer = self._outer_block()
        _thread.start_new_thread(self._keep, (outer,))  # unlike `Thread.start`, it is one step
        self._await_reply()
        _blocks.append(self)
        return self

    def _finish(self, error: type[BaseException] | None, *_: object) -> None:
        self._turn.closed = True
        self._has_ended.put(None)
        if self._process == os.getpid():  # a forked child has no thread to wait for
            self._await_reply()

    __exit__ = ObservedExit(_finish)

    def _outer_block(self) -> WriteLock | None:
        """Return the innermost open block whose lock this one shares, if there is one."""
        for block in reversed(_blocks.copy()):
            if not block._turn.is_open():
                with suppress(ValueError):  # another thread has removed it
                    _blocks.remove(block)
            elif block.path == self.path:
                if block._turn.is_mine() or (
                    self.owner is not None and block.held_for is self.owner
                ):
                    return block
                if block._turn.thread == self._turn.thread:
                    cause = (
                        "another asyncio task is editing it, and waiting would block that task "
                        "too. Put an asyncio.Lock around both blocks"
                    )
                    raise OSError(errno.EDEADLK, cause, self.name)
        return None

    def _await_reply(self) -> None:
        while True:
            with suppress(Empty):  # Windows notices Ctrl-C only between two waits
                error = self._replies.get(timeout=_POLL_SECONDS)
                break
        if isinstance(error, OSError):
            raise OSError(error.errno, error.strerror, self.name)
        if error:
            raise error

    # What follows runs in the lock's own thread. It replies once it has the lock, and once it has
    # released it.

    def _keep(self, outer: WriteLock | None) -> None:
        try:
            is_stream = os.path.exists(self.path) and not os.path.isfile(self.path)
            if is_stream:
                self._hold()
            elif not (outer and self._hold_within(outer)):
                self._hold_the_side_file()
        except BaseException as error:
            self._replies.put(error)
        else:
            self._replies.put(None)

    def _hold_within(self, outer: WriteLock) -> bool:
        """Share the lock of an outer block, or return `False` if that has just ended."""
        with outer._inner_block:
            if not outer._is_released:
                self._hold()
                return True
        return False

    def _hold_the_side_file(self) -> None:
        import filelock

        os.stat(os.path.dirname(self.path))  # or filelock would make a folder that is missing
        side_file = hidden_beside(self.path, "lock")
        lock = filelock.FileLock(side_file, mode=0o600)
        while not lock.is_locked:
            if not self._has_ended.empty():
                return
            with suppress(filelock.Timeout):
                lock.acquire(_POLL_SECONDS, poll_interval=_POLL_SECONDS / 4)
        try:
            with suppress(OSError):  # so that whoever may write the file can wait for its lock
                copy_access(self.path, side_file, writable=True)
            self._hold()
        finally:
            with suppress(OSError):  # filelock does not count the lock of a deleted file as taken
                os.remove(side_file)
            lock.release()

    def _hold(self) -> None:
        self._replies.put(None)
        self._has_ended.get()
        with self._inner_block:
            self._is_released = True


_blocks: list[WriteLock] = []  # those of this process that have taken their lock, oldest first

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_blocks.clear)
