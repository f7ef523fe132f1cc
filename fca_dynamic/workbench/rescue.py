"""Unsaved work on disk, where it outlives the server however that ends.

It is a `.fcad` file of the present table. Beside the usual notes it has its `origin`, which is the
file that it belongs to, and its `history`. A workbench holds a lock for as long as it writes one.
"""

from __future__ import annotations

import json
import os
import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..errors import FormatError
from ..io import saved
from ..io.files import hidden_beside
from ..io.source import Source
from ..live.revision import Revision
from .document import Document
from .history import History
from .notes import document_of, notes_of, save_with_notes

RESCUED = re.compile(r"(.*)\.unsaved(-[0-9]+)?\.fcad")


class Rescue:
    """A path for unsaved work, which no other workbench writes, offers or discards meanwhile."""

    def __init__(self, path: str) -> None:
        """Take a path, or raise `TimeoutError` if it is in use."""
        import filelock

        self.path = path
        os.stat(os.path.dirname(path) or ".")  # or filelock would make a folder that is missing
        self._lock = filelock.FileLock(hidden_beside(path, "used"), mode=0o600, thread_local=False)
        self._lock.acquire(blocking=False)

    @classmethod
    def unused(cls, stem: str) -> Rescue:
        """Take a path that no file has."""
        number = 0
        while True:
            number += 1
            path = f"{stem}.unsaved{f'-{number}' if number > 1 else ''}.fcad"
            with suppress(TimeoutError):
                if not os.path.lexists(path):
                    return cls(path)

    def write(self, history: History, origin: dict[str, Any], beside: str | None) -> None:
        """Store a history with the file that it is of, as private as the file `beside`."""
        notes = json.dumps(notes_of(history.present) | {"origin": origin})
        notes = f'{notes.removesuffix("}")}, "history": {history.stored()}}}'
        save_with_notes(Revision(history.present.table, {}), notes, self.path, beside or self.path)

    def read(self) -> tuple[History, Any]:
        """Return the history and the origin. Earlier releases kept one document and a checksum."""
        revision = saved.load(Source.of_file(self.path))
        notes = json.loads(revision.live_table.workbench or "")
        present: Document = document_of(revision, notes)
        steps = notes.get("history", {"earlier": [], "later": [], "saved": None})
        return History.restored(present, steps), notes["origin"]

    def release(self) -> None:
        """Leave the work on disk, for any workbench to offer."""
        with suppress(OSError):  # filelock does not count the lock of a deleted file as taken
            os.remove(self._lock.lock_file)
        self._lock.release()

    def delete(self) -> None:
        """Delete the work."""
        with suppress(FileNotFoundError):
            os.remove(self.path)
        self.release()


def is_unsaved_work(path: str) -> bool:
    """Return whether a file is unsaved work, in use or not."""
    if not RESCUED.fullmatch(os.path.basename(path)):
        return False
    try:
        status = os.stat(path)
        return _has_an_origin(path, (status.st_ino, status.st_mtime_ns, status.st_size))
    except OSError:
        return False


def is_abandoned(path: str) -> bool:
    """Return whether a file is unsaved work that no workbench is using."""
    if RESCUED.fullmatch(os.path.basename(path)):
        with suppress(OSError):
            Rescue(path).release()
            return is_unsaved_work(path)
    return False


@lru_cache(maxsize=256)
def _has_an_origin(path: str, stamp: object) -> bool:
    """Tell unsaved work from a file that only has such a name, as one that was saved to has."""
    try:
        table = saved.load(Source.of_file(path)).table
        return table is not None and "origin" in json.loads(table.workbench or "{}")
    except (FormatError, TypeError, ValueError, RecursionError):
        return False
