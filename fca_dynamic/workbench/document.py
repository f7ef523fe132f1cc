"""The file that the workbench saves to. The command line chooses it, and never the page."""

from __future__ import annotations

import errno
import hashlib
import os
from itertools import count

from ..context import Context
from ..io.locks import locked

# Other formats can hold more than the table, such as raw records, sheets or a layout.
_WRITTEN_BACK = {".cxt": "cxt", ".csv": "csv", ".tsv": "tsv"}
_PLAIN_LAYOUT = {"delimiter", "encoding", "header", "object_names"}


class Document:
    """A path, and what it held when it was last read or written here."""

    def __init__(self, path: str, content: bytes | None) -> None:
        self.path = path
        self._checksum = None if content is None else _checksum(content)

    @classmethod
    def of(cls, path: str, content: bytes, context: Context) -> Document:
        """Return the file of a table, or a new one beside it if a save there would lose data."""
        stem, suffix = os.path.splitext(path)
        frmat = _WRITTEN_BACK.get(suffix.lower())
        reading = context.reading
        is_plain = reading is not None and reading.frmat == frmat
        if reading and is_plain and frmat != "cxt":
            is_plain = "object_names" in reading.options and reading.options.keys() <= _PLAIN_LAYOUT
        if suffix.lower() == ".fcad" or (is_plain and context.scaling is None):
            return cls(path, content)
        return cls(unused_path(f"{stem}.edited"), None)

    @property
    def name(self) -> str:
        """The name of the file, without its folder."""
        return os.path.basename(self.path)

    def save(self, context: Context) -> None:
        """Write a table atomically, unless the file has changed meanwhile."""
        with locked(self.path):
            if self._found() not in (None, self._checksum):
                raise OSError(
                    errno.EBUSY,
                    f"{self.name} has changed on disk, so nothing was saved. "
                    "Export the table to keep your work.",
                )
            if self.path.lower().endswith(".fcad"):
                context.save(self.path)
            else:
                context.tofile(self.path, _WRITTEN_BACK[os.path.splitext(self.path)[1].lower()])
            self._checksum = self._found()

    def rescue(self, context: Context) -> str:
        """Write unsaved work to a new file beside this one, and return its path."""
        path = unused_path(f"{os.path.splitext(self.path)[0]}.unsaved", ".fcad")
        context.save(path)
        return path

    def _found(self) -> bytes | None:
        try:
            with open(self.path, "rb") as file:
                return _checksum(file.read())
        except FileNotFoundError:
            return None


def unused_path(stem: str, suffix: str = ".cxt") -> str:
    """Return a path that no file has, with a number if need be."""
    paths = (f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}" for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()
