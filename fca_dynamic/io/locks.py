"""Let one writer of a file in at a time, among processes, threads and asyncio tasks.

The lock is on the file itself, so it leaves nothing behind. A save puts a new file in the place of
the old one, and so the holder locks the new file before anyone else can open it. Windows
cannot replace an open file, so there the lock is a file beside it, for as long as it is held.
"""

from __future__ import annotations

import errno
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_SUFFIX = ".fca-lock"
_SHARING_VIOLATION = 32
_POLL_SECONDS = 0.02
_MOST_REFUSALS = 100


class _Lock:
    """What a `with` block holds, with those inside it: the open descriptor of a file."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.thread = threading.get_ident()
        self.descriptors: list[int] = []
        self.blocks = 0  # that are running under it

    def release(self) -> None:
        """Close the descriptors, which ends the lock unless another process shares them."""
        while self.descriptors:
            os.close(self.descriptors.pop())


_open_locks: list[_Lock] = []  # those of this process that are held or waited for
_own_locks: ContextVar[tuple[_Lock, ...]] = ContextVar("_own_locks", default=())


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait until no one else edits a file, if it exists. The caller may hold the lock already."""
    real = os.path.realpath(os.fsdecode(path))
    lock = _own_lock(real)
    if lock is None and not os.path.isfile(real):
        yield
        return
    lock = lock or _new_lock(real)
    earlier = _own_locks.get()
    lock.blocks += 1
    try:
        if not lock.descriptors:
            _acquire(lock)
        _own_locks.set((*earlier, lock))
        yield
    finally:
        _own_locks.set(earlier)
        lock.blocks -= 1
        if not lock.blocks:  # a task that was started in a block may outlive it
            lock.release()
            _open_locks.remove(lock)
            if sys.platform == "win32":
                with suppress(OSError):  # the next holder may have it by now
                    os.remove(lock.path + _SUFFIX)


def _new_lock(path: str) -> _Lock:
    lock = _Lock(path)
    if any((other.path, other.thread) == (path, lock.thread) for other in _open_locks.copy()):
        cause = (
            "another asyncio task is editing it, and waiting would block that task too. "
            "Put an asyncio.Lock around both blocks"
        )
        raise OSError(errno.EDEADLK, cause, path)
    _open_locks.append(lock)
    return lock


@contextmanager
def lock_handed_over(target: str, draft: str) -> Iterator[None]:
    """Move the caller's lock of `target`, if it has that, to the file that the block puts there."""
    lock = _own_lock(target)
    if sys.platform != "win32" and lock is not None:
        _take(lock, draft)
        yield
        os.close(lock.descriptors.pop(0))
    else:
        yield


def _own_lock(path: str) -> _Lock | None:
    """Return the lock of the block that the caller runs in, or was started by, while it lasts."""
    return next((lock for lock in _own_locks.get() if lock.path == path and lock.descriptors), None)


if sys.platform == "win32":

    def _acquire(lock: _Lock) -> None:
        """Wait until the lock's file can be made anew. While it is open, no one can delete it."""
        path = lock.path + _SUFFIX
        refusals = 0
        while not lock.descriptors:
            try:
                with suppress(FileNotFoundError):
                    os.remove(path)  # as a holder that was killed has left it
                lock.descriptors.append(os.open(path, os.O_CREAT | os.O_EXCL))
            except (FileExistsError, PermissionError) as error:
                # Access is also denied for a moment while the file is being deleted.
                refusals = 0 if error.winerror == _SHARING_VIOLATION else refusals + 1
                if refusals == _MOST_REFUSALS:
                    raise
                time.sleep(_POLL_SECONDS)

else:
    import fcntl

    def _acquire(lock: _Lock) -> None:
        while not os.path.samestat(os.fstat(_take(lock, lock.path)), os.stat(lock.path)):
            lock.release()  # the file was replaced during the wait

    def _take(lock: _Lock, path: str) -> int:
        """Open a file, wait for its lock, and return its descriptor."""
        descriptor = os.open(path, os.O_RDWR)  # NFS locks only what is open for writing
        lock.descriptors.append(descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        return descriptor

    def _leave_locks_to_the_parent() -> None:
        """Close a forked child's descriptors, which would keep the parent's locks alive."""
        for lock in _open_locks:
            lock.release()
            lock.thread = 0

    os.register_at_fork(after_in_child=_leave_locks_to_the_parent)
