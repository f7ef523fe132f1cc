"""Open, save and rescue a document.

The page never names a path. It can upload a file, save under a bare name in the folder where the
server was started, and take up the files that are offered to it.
"""

from __future__ import annotations

import errno
import hashlib
import os
import re
from contextlib import suppress
from dataclasses import replace
from itertools import count

from .. import io
from ..context import Context
from ..context.loading import from_source
from ..io import saved
from ..io.files import SAVED_MAGIC, replacing
from ..io.locks import WriteLock
from ..io.source import Source, warn
from ..live.revision import Revision
from ..model.table import Table
from .document import NO_PROPERTY, Document
from .notes import document_of, notes_of, origin_of
from .writing_back import is_same, require_same, written_back

_FORMATS = {".fcad": "fcad", ".cxt": "cxt", ".csv": "csv", ".tsv": "tsv", ".cex": "cex"}
_NOTES = ".workbench.json"
_UNREAD_NOTES = ".workbench.unread"
_RESCUED = re.compile(r"(.*)\.unsaved(-[0-9]+)?\.fcad")
_EDITED = re.compile(r"(.*)\.edited(-[0-9]+)?\.(cxt|fcad)")
_BARE_NAME = re.compile(r'[^./\\:*?"<>|\0-\x1f][^/\\:*?"<>|\0-\x1f]{0,150}')


class DocumentFile:
    """The file of a document, with what it held when it was last read or written here.

    It has no `path` while the document is new or uploaded, and no `source` until it exists.
    """

    def __init__(
        self, folder: str, name: str, path: str | None, source: Source | None, table: Table
    ) -> None:
        self.folder = folder
        self.name = name
        self.path = path
        self._source = source
        self._table = table
        self._on_disk = source.data if source and not source.was_compressed else _content_of(path)
        self._rescue: str | None = None
        self._unread_notes: bytes | None = None

    @property
    def stem(self) -> str:
        """Its name without the suffix."""
        return os.path.splitext(self.name)[0]

    # Opening

    def document_of(self, context: Context) -> tuple[Document, str]:
        """Return the document of its table, and a message if its notes cannot be read."""
        beside = _content_of(self.path and self.path + _NOTES)
        try:
            notes = beside.decode() if beside else context._table().workbench
            return document_of(context, notes) if notes else Document.of(context), ""
        except (TypeError, ValueError, RecursionError) as error:
            self._unread_notes = beside or str(context._table().workbench).encode()
            problem = (
                f"The arrangement and the answers of {self.name} cannot be read: {error}. "
                f"Save sets them aside as {self.name}{_UNREAD_NOTES}.json."
            )
            return Document.of(context), problem

    def offers(self) -> dict[str, str]:
        """Return by name the path of any edited copy and any unsaved work, this file's first."""
        found = {}
        for folder in self.folder, self._own_folder:
            with suppress(OSError):
                for name in sorted(os.listdir(folder)):
                    edited = _EDITED.fullmatch(name)
                    if is_rescued(name) or (edited and edited[1] == self.stem):
                        found[name] = os.path.join(folder, name)
        names = sorted(found, key=lambda name: not name.startswith(f"{self.stem}."))
        return {name: found[name] for name in names if found[name] not in (self._rescue, self.path)}

    @property
    def _own_folder(self) -> str:
        return os.path.dirname(self.path) if self.path else self.folder

    # Saving

    def save(self, context: Context, document: Document) -> str:
        """Save a document, beside the file if that would lose something, and say what happened."""
        if self.path is None:
            raise ValueError("This table has no file yet. Choose Save as.")
        with WriteLock(self.path):
            if _content_of(self.path) not in (None, self._on_disk):
                cause = f"{self.name} has changed on disk, so nothing was saved. Choose Save as."
                raise OSError(errno.EBUSY, cause)
            try:
                self._write(self.path, context, document)
            except ValueError as cause:
                original = self.name
                stem = os.path.join(self._own_folder, f"{self.stem}.edited")
                self._write(unused_path(stem, ".fcad"), context, document)
                return f"{original} stays as it is, since {cause}. Your work is in {self.path}."
        return f"Saved {self.name}."

    def save_as(self, name: str, context: Context, document: Document, may_replace: bool) -> str:
        """Save under another name in the server's folder, or raise `FileExistsError`."""
        path = os.path.join(self.folder, name)
        if not _BARE_NAME.fullmatch(name) or os.path.islink(path) or is_rescued(name):
            raise ValueError(f"Give a plain name without a folder. It is saved in {self.folder}.")
        if os.path.splitext(name)[1].lower() not in _FORMATS:
            raise ValueError(f"End the name with one of {', '.join(_FORMATS)}.")
        if path == self.path:
            return self.save(context, document)
        if os.path.lexists(path) and not may_replace:
            raise FileExistsError(errno.EEXIST, f"{name} exists already.")
        try:
            with WriteLock(path):
                self._write(path, context, document)
        except ValueError as cause:
            raise ValueError(f"{name} was not saved, since {cause}. Save it as .fcad.") from None
        return f"Saved {path}."

    def _write(self, path: str, context: Context, document: Document) -> None:
        """Write a document, and be that file from now on."""
        table = context._table()
        suffix = os.path.splitext(path)[1].lower()
        original = self._source if suffix == os.path.splitext(self.name)[1].lower() else None
        is_fcad = original.data.startswith(SAVED_MAGIC) if original else suffix == ".fcad"
        beside = None if os.path.exists(path) else self.path  # a copy is as private as its original
        if self._unread_notes and path == self.path:
            with replacing(unused_path(path + _UNREAD_NOTES, ".json"), beside=path) as file:
                file.write(self._unread_notes)
        self._unread_notes = None
        if is_fcad:
            _save_with_notes(context._store.snapshot(), notes_of(document), path, beside)
            self._source = Source.of_file(path)
        else:
            is_unchanged = original and is_same(table.data(), self._table.data())
            if not (is_unchanged and path == self.path and os.path.exists(path)):
                self._write_table(path, table, original, beside)
        self.path = path
        self.name = os.path.basename(path)
        self._on_disk = _content_of(path)
        if not is_fcad:
            io.write_text(path + _NOTES, [notes_of(document)], beside=path)
        self.forget_rescue()

    def _write_table(
        self, path: str, table: Table, original: Source | None, beside: str | None
    ) -> None:
        data = table.data()
        if original:
            content = written_back(original, self._table, data)
            source = Source(path, content, original.decoded_as)
            reading = self._table.reading
        else:
            frmat = _FORMATS[os.path.splitext(path)[1].lower()]
            source = Source(path, io.table_text(data, frmat, {}).encode())
            reading = require_same(source, frmat, {}, data)
        with replacing(path, beside=beside) as file:
            file.write(source.data)
        self._source = source
        self._table = replace(table, reading=reading, scaling=None)

    # Unsaved work

    def rescue(self, context: Context, document: Document) -> str:
        """Write a document without its views beside its file, and return the path."""
        folder = self._own_folder if os.access(self._own_folder, os.W_OK) else self.folder
        path = self._rescue or unused_path(os.path.join(folder, f"{self.stem}.unsaved"), ".fcad")
        notes = notes_of(document, self._checksum)
        _save_with_notes(Revision(context._table(), {}), notes, path, self.path or path)
        self._rescue = path
        return path

    @property
    def _checksum(self) -> str:
        return hashlib.sha256(self._on_disk or b"").hexdigest()

    def is_origin_of(self, name: str, rescued: Context) -> bool:
        """Return whether the unsaved work of some name began from this file as it is now."""
        has_our_content = origin_of(rescued._table().workbench) == self._checksum
        return stem_of_rescued(name) == self.stem and has_our_content

    def leave_rescue(self) -> None:
        """Leave what `rescue` has written for a later time, and write elsewhere from now on."""
        self._rescue = None

    def forget_rescue(self) -> None:
        """Delete what `rescue` has written."""
        if self._rescue:
            with suppress(FileNotFoundError):
                os.remove(self._rescue)
        self._rescue = None


def opened(folder: str, source: Source, path: str | None) -> tuple[Context, DocumentFile]:
    """Return the table in some content, with its file."""
    context = from_source(source, None, {})
    if not isinstance(context, Context):
        raise ValueError(f"{source.name} has a basis, and no table.")
    if source.notes:  # the page shows it as a notice
        warn(f"{os.path.basename(source.name)}: {'; '.join(source.notes)}.")
    return context, DocumentFile(
        folder, os.path.basename(source.name), path, source, context._table()
    )


def uploaded(folder: str, name: str, data: bytes) -> tuple[Context, DocumentFile]:
    """Return the table in an upload, with its file.

    It has a path only if the folder holds a file of the same name and content.
    """
    if not _BARE_NAME.fullmatch(name):
        name = f"untitled{os.path.splitext(name)[1][:8]}".replace("/", "").replace("\\", "")
    path = os.path.join(folder, name)
    is_there = not os.path.islink(path) and _content_of(path) == data
    return opened(folder, Source.of_bytes(name, data), path if is_there else None)


def blank(folder: str, path: str | None = None) -> tuple[Context, DocumentFile]:
    """Return an empty table, with the file that it is to have if that is known."""
    context = Context([], [NO_PROPERTY], [])
    name = os.path.basename(path or unused_path(os.path.join(folder, "untitled")))
    return context, DocumentFile(folder, name, path, None, context._table())


def is_rescued(name: str) -> bool:
    """Return whether a file is named as unsaved work is."""
    return bool(_RESCUED.fullmatch(name))


def stem_of_rescued(name: str) -> str:
    """Return the name, without its suffix, of the file that some unsaved work was for."""
    return _RESCUED.sub(r"\1", name)


def unused_path(stem: str, suffix: str = ".cxt") -> str:
    """Return a path that no file has, with a number if need be."""
    paths = (f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}" for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))


def _save_with_notes(revision: Revision, notes: str, path: str, beside: str | None) -> None:
    table = replace(revision.live_table, workbench=notes)
    saved.save(lambda: revision._replace(table=table), path, {}, True, beside)


def _content_of(path: str | None) -> bytes | None:
    if path is None or not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return file.read()
