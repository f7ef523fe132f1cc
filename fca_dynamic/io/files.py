"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import os
import secrets
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .access import copy_access

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

SAVED_MAGIC = b"\x89FCAD\r\n\x1a"
"""The bytes with which a `.fcad` file begins."""

_IN_USE = (5, 32)  # ERROR_ACCESS_DENIED and ERROR_SHARING_VIOLATION
_LONGEST_NAME = 50  # characters, of up to four bytes each
_RENAME_ATTEMPTS = 16  # about ten seconds


def is_saved_file(path: Path) -> bool:
    """Return whether a file holds a saved table or basis, whatever its name."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(len(SAVED_MAGIC)) == SAVED_MAGIC


def hidden_beside(path: str, ending: str) -> str:
    """Return the path of a hidden file that serves another, with a name that is short enough."""
    folder, name = os.path.split(path)
    if len(name) > _LONGEST_NAME:
        name = f"{name[:_LONGEST_NAME]}-{zlib.crc32(os.fsencode(name)):x}"
    return os.path.join(folder, f".{name}.{ending}")


@contextmanager
def replacing(
    path: Path, *, beside: str | None = None, is_save: bool = False
) -> Iterator[BinaryIO]:
    """Open a new file that takes the place of `path` once it is complete and on disk.

    It has the readers of the file that it replaces, or of the one that it is written `beside`.
    If that one does not exist, it is private. Only a save, which `saved.py` guards, may replace a
    saved file.
    """
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or device cannot be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(os.fsdecode(path))
    folder = os.path.dirname(target)
    # A save holds the lock, so its draft can have one name, and replace that of a killed save.
    draft = hidden_beside(target, "tmp" if is_save else f"{secrets.token_hex(4)}.tmp")
    model = next(filter(os.path.isfile, filter(None, [beside, target])), None)
    try:
        if not is_save and is_saved_file(target):
            cause = "it is a saved table or basis, which no export replaces. Write to another file"
            raise OSError(errno.EEXIST, cause)
        with suppress(FileNotFoundError):  # renaming would get round a file's being read-only
            os.close(os.open(target, os.O_WRONLY))
        with suppress(FileNotFoundError):
            os.remove(draft)
        with open(draft, "xb", opener=_open_privately if model or beside else None) as file:
            if model:
                copy_access(model, draft, writable=model != target)
            yield file
            file.flush()
            _sync(file.fileno())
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


def _open_privately(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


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


def write_text(
    path: Path, pieces: Iterable[str], encoding: str = "utf-8", *, beside: str | None = None
) -> None:
    """Stream text into a file, whole or not at all. Line endings are written as they are."""
    with replacing(path, beside=beside) as file:
        text = open(file.fileno(), "w", encoding=encoding, newline="", closefd=False)  # noqa: SIM115
        with text:
            text.writelines(pieces)
