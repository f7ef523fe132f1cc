"""Write a file whole or not at all."""

from __future__ import annotations

import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .locks import Path as Path
from .locks import lock_handed_over

_IN_USE = (5, 32)  # ERROR_ACCESS_DENIED and ERROR_SHARING_VIOLATION
_RENAME_ATTEMPTS = 16  # about ten seconds


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a new file that takes the place of `path` once it is complete and on disk."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or device cannot be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(os.fsdecode(path))
    folder = os.path.dirname(target)
    draft = os.path.join(folder, f".{os.path.basename(target)[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with suppress(FileNotFoundError):  # renaming would get round a file's being read-only
            os.close(os.open(target, os.O_WRONLY))
        with open(draft, "xb") as file:
            with suppress(FileNotFoundError):
                _copy_owner(target, draft)
                shutil.copymode(target, draft)
            yield file
            file.flush()
            _sync(file.fileno())
        with lock_handed_over(target, draft):
            _rename(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fsdecode(path)) from None
    finally:
        with suppress(OSError):
            os.remove(draft)
    with suppress(OSError):  # Windows cannot open a folder, and some file systems cannot sync one
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


def _copy_owner(target: str, draft: str) -> None:
    """Give the draft the group, and the owner, of the file that it replaces, where that may be."""
    if sys.platform != "win32":
        status = os.stat(target)
        for owner in -1, status.st_uid:
            with suppress(OSError):
                os.chown(draft, owner, status.st_gid)


def _sync(descriptor: int) -> None:
    """Wait until a file is on the disk itself. On macOS, fsync leaves it in the drive's cache."""
    fcntl = sys.modules.get("fcntl")
    if fcntl and hasattr(fcntl, "F_FULLFSYNC"):
        with suppress(OSError):  # some file systems lack it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _rename(draft: str, target: str) -> None:
    """Rename over `target`. Windows refuses while a reader has it open, so wait for that to end."""
    for attempt in range(_RENAME_ATTEMPTS):
        try:
            os.replace(draft, target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
            if attempt == _RENAME_ATTEMPTS - 1:
                raise PermissionError(
                    error.errno, "another program has it open. Close it there"
                ) from None
            time.sleep(min(0.01 * 2**attempt, 1))


def write_text(path: Path, pieces: Iterable[str], encoding: str = "utf-8") -> None:
    """Stream text into a file, whole or not at all. Line endings are written as they are."""
    with replacing(path) as file:
        text = open(file.fileno(), "w", encoding=encoding, newline="", closefd=False)  # noqa: SIM115
        with text:
            text.writelines(pieces)
