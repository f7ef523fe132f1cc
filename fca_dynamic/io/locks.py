"""Let one writer of a file in at a time, among processes, threads and asyncio tasks.

The lock is on the file itself, so it leaves nothing behind. A save puts a new file in the place of
the old one, and so the holder locks the new file before anyone else can open it.
"""

from __future__ import annotations

import errno
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class _Lock:
    """What a `with` block holds, with those inside it: the open descriptor of a file."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.thread = threading.get_ident()
        self.descriptors: list[int] = []
        self.blocks = 0  # that are running under it

    def take(self, path: str) -> int:
        """Open a file, wait for its lock, and return its descriptor."""
        flags = os.O_RDWR  # NFS locks only what is open for writing
        if sys.platform == "win32":
            flags |= os.O_CREAT
        descriptor = os.open(path, flags)
        self.descriptors.append(descriptor)
        _wait_for(descriptor)
        return descriptor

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
    if lock is None or sys.platform == "win32":
        yield
        return
    lock.take(draft)
    yield
    os.close(lock.descriptors.pop(0))


def _own_lock(path: str) -> _Lock | None:
    """Return the lock of the block that the caller runs in, or was started by, while it lasts."""
    return next((lock for lock in _own_locks.get() if lock.path == path and lock.descriptors), None)


if sys.platform == "win32":
    import msvcrt

    def _acquire(lock: _Lock) -> None:
        lock.take(lock.path + ".lock")  # an open file cannot be replaced here

    def _wait_for(descriptor: int) -> None:
        while True:
            try:
                msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
                return
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # it gives up after ten seconds
                    raise

else:
    import fcntl

    def _acquire(lock: _Lock) -> None:
        while not os.path.samestat(os.fstat(lock.take(lock.path)), os.stat(lock.path)):
            lock.release()  # the file was replaced during the wait

    def _wait_for(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX)

    def _leave_locks_to_the_parent() -> None:
        """Close a forked child's descriptors, which would keep the parent's locks alive."""
        for lock in _open_locks:
            lock.release()
            lock.thread = 0

    os.register_at_fork(after_in_child=_leave_locks_to_the_parent)
