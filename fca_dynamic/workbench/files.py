"""The file of a document: to save it, and to find the way back to it from unsaved work.

The page never names a path. It can upload a file, save under a bare name in the folder where the
server was started, and take up the files that are offered to it.
"""

from __future__ import annotations

import base64
import csv
import errno
import hashlib
import json
import os
import re
import zlib
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any

from .. import io
from ..context import Context
from ..context.loading import from_source
from ..context.revisions import revision_of, table_of
from ..io.files import SAVED_MAGIC, replacing
from ..io.locks import WriteLock
from ..io.source import MAX_BYTES, Source, warn
from ..model.table import Table
from .document import NO_PROPERTY, Document
from .history import History, table_in, text_of_table
from .notes import accepted_in, document_of, notes_of, save_with_notes
from .opening import context_in
from .requests import field
from .rescue import RESCUED, Rescue
from .writing_back import is_same, marked_for_excel, require_same, written_back

NOTES = ".workbench.json"
_FORMATS = {".fcad": "fcad", ".cxt": "cxt", ".csv": "csv", ".tsv": "tsv", ".cex": "cex"}
_UNREAD_NOTES = ".workbench.unread"
_BARE_NAME = re.compile(r'[^./\\:*?"<>|\0-\x1f][^/\\:*?"<>|\0-\x1f]{0,150}')
_LONGEST_STEM = 130


class NeedsAName(ValueError):
    """A document cannot be saved under its present name, for the reason that this gives."""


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
        self.rescue: Rescue | None = None
        self.asked_for: str | None = None  # a file to open in its place, once she has said how
        self.as_private_as = path  # the file whose readers a copy gets
        self._source = source
        self._table = table
        is_as_on_disk = source and not source.was_compressed
        self._checksum = _checksum(source.data if source and is_as_on_disk else _content_of(path))
        self._notes_checksum = _checksum(_content_of(path and path + NOTES))
        self._unread_notes: bytes | None = None
        self._origin: dict[str, Any] | None = None

    @property
    def stem(self) -> str:
        """Its name without the suffix."""
        return os.path.splitext(self.name)[0]

    @property
    def own_folder(self) -> str:
        """The folder that it is in, or is to be in."""
        return os.path.dirname(self.path) if self.path else self.folder

    @property
    def is_new(self) -> bool:
        """Whether it has neither come from a file nor been given a name."""
        return self.path is None and self._source is None

    def document_of(self, context: Context) -> tuple[Document, str]:
        """Return the document of its table, and a message if some of its notes are lost."""
        revision = revision_of(context)
        beside = _content_of(self.path and self.path + NOTES)
        if not (beside or revision.live_table.workbench):
            return Document.of(revision), ""
        try:
            notes = json.loads(beside or str(revision.live_table.workbench))
            document = document_of(revision, notes)
        except (TypeError, ValueError, RecursionError):
            self._unread_notes = beside or str(revision.live_table.workbench).encode()
            problem = (
                f"The arrangement and the answers of {self.name} cannot be read: they are damaged, "
                f"or of a later release. Save sets them aside as {self.name}{_UNREAD_NOTES}.json."
            )
            return Document.of(revision), problem
        if document.accepted == accepted_in(notes):
            return document, ""
        cause = f"You accepted implications about properties that {self.name} no longer has."
        return document, f"{cause} Only what follows for the others is kept."

    # Saving

    def save(self, context: Context, document: Document) -> str:
        """Save a document, beside the file if that would lose something, and say what happened."""
        if self.path is None or RESCUED.fullmatch(self.name):  # a workbench may replace such a file
            raise NeedsAName("")
        with WriteLock(self.path):
            if self._has_changed_on_disk():
                raise NeedsAName(f"{self.name} has changed on disk. Save under another name.")
            try:
                self._write(self.path, context, document)
            except ValueError as cause:
                original = self.name
                stem = os.path.join(self.own_folder, f"{self.stem}.edited")
                self._write(_unused_path(stem, ".fcad"), context, document)
                return f"{original} stays as it is, since {cause}. Your work is in {self.path}."
        return f"Saved {self.name}."

    def _has_changed_on_disk(self) -> bool:
        notes = self.path and self.path + NOTES
        return _differs(self.path, self._checksum) or _differs(notes, self._notes_checksum)

    def proposal(self, table: Table) -> str:
        """Return a name under which `save_as` takes a table, and replaces no file."""
        stem = self.stem[:_LONGEST_STEM].removesuffix(".unsaved")
        stem = os.path.join(self.folder, stem if _BARE_NAME.fullmatch(stem) else "untitled")
        suffix = _suffix(self.name)
        try:
            if suffix not in _FORMATS or table.scaling:
                suffix = ".fcad"
            elif suffix != ".fcad":
                self._content(stem + suffix, table, is_a_copy=True)
        except ValueError:
            suffix = ".fcad"
        if RESCUED.fullmatch(stem + suffix):
            stem = RESCUED.sub(r"\1", stem + suffix)
        return os.path.basename(_unused_path(stem, suffix))

    def save_as(self, name: str, context: Context, document: Document, may_replace: bool) -> str:
        """Save under another name in the server's folder, or raise `FileExistsError`."""
        if name and not _suffix(name)[1:].isalpha():
            name = name.removesuffix(".") + _suffix(self.proposal(document.table))
        path = os.path.join(self.folder, name)
        if not _BARE_NAME.fullmatch(name) or os.path.islink(path) or RESCUED.fullmatch(name):
            raise ValueError(f"Give a plain name without a folder. It is saved in {self.folder}.")
        if path == self.path and not self._has_changed_on_disk():
            return self.save(context, document)
        if _suffix(name) not in _FORMATS:
            raise ValueError(f"End the name with one of {', '.join(_FORMATS)}.")
        if os.path.lexists(path) and not may_replace:
            raise FileExistsError(errno.EEXIST, f"{name} exists already.")
        try:
            with WriteLock(path):
                remark = self._write(path, context, document, is_a_copy=True)
        except ValueError as cause:
            raise ValueError(f"{name} was not saved, since {cause}. Save it as .fcad.") from None
        return f"Saved {path}.{remark}"

    def _write(
        self, path: str, context: Context, document: Document, *, is_a_copy: bool = False
    ) -> str:
        """Write a document, and be that file from now on. Return a remark on what is not kept."""
        table = document.table
        _ = document.drawing.layout  # so that the notes have the places of this very table
        notes = json.dumps(notes_of(document))
        original = self._original_for(path)
        is_fcad = original.data.startswith(SAVED_MAGIC) if original else _suffix(path) == ".fcad"
        beside = None if os.path.exists(path) else self.as_private_as
        if self._unread_notes and path == self.path:
            with replacing(_unused_path(path + _UNREAD_NOTES, ".json"), beside=path) as file:
                file.write(self._unread_notes)
            self._unread_notes = None
        remark = ""
        is_there = original and not is_a_copy and os.path.exists(path)
        if is_fcad:
            save_with_notes(revision_of(context), notes, path, beside)
            self._source = Source.of_file(path)
        elif not (is_there and is_same(table.data(), self._table.data())):
            source, as_read, remark = self._content(path, table, is_a_copy=is_a_copy)
            with replacing(path, beside=beside) as file:
                file.write(source.data)
            self._source, self._table = source, as_read
        self.path = self.as_private_as = path
        self.name = os.path.basename(path)
        self._checksum = _checksum(_content_of(path))
        self._origin = self._unread_notes = self.asked_for = None
        try:
            if not is_fcad:
                io.write_text(path + NOTES, [notes], beside=path)
        finally:
            self._notes_checksum = _checksum(_content_of(path + NOTES))
        self.forget_rescue()
        return remark

    def _original_for(self, path: str) -> Source | None:
        return self._source if _suffix(path) == _suffix(self.name) else None

    def _content(self, path: str, table: Table, *, is_a_copy: bool) -> tuple[Source, Table, str]:
        """Return a table as a file in the original's dialect, as it is read there, and a remark.

        A copy loses nothing of the original, and so is written plainly where that cannot be kept.
        """
        data = table.data()
        remark = ""
        if original := self._original_for(path):
            try:
                content = written_back(original, self._table, data)
            except ValueError:
                if not is_a_copy:
                    raise
                remark = (
                    " It has only the names and plain crosses, in UTF-8. Any titles, notes and "
                    f"words for a cross in {self.name} are not kept."
                )
            else:
                encoding = original.encoding
                as_read = replace(table, reading=self._table.reading, scaling=None)
                return Source(path, content, encoding), as_read, remark
        frmat = _FORMATS[_suffix(path)]
        reading = self._table.reading
        options = {}
        if reading and reading.frmat == frmat == "csv":
            delimiter = reading.options.get("delimiter", ",")
            options["dialect"] = type("Dialect", (csv.excel,), {"delimiter": delimiter})
        source = Source(path, marked_for_excel(io.table_text(data, frmat, options), frmat).encode())
        as_read = replace(table, reading=require_same(source, frmat, {}, data), scaling=None)
        return source, as_read, remark

    # Unsaved work

    def keep_safe(self, history: History) -> None:
        """Write unsaved work beside the file."""
        if self.rescue is None:
            folder = self.own_folder if os.access(self.own_folder, os.W_OK) else self.folder
            self.rescue = Rescue.unused(os.path.join(folder, self.stem.removesuffix(".unsaved")))
        self._origin = self._origin or self.origin()
        is_beside = self.path is not None and os.path.dirname(self.rescue.path) == self.own_folder
        self.rescue.write(history, self._origin | {"is_beside": is_beside}, self.path)

    def origin(self) -> dict[str, Any]:
        """Return what `restored` needs. A file that has a dialect is kept whole."""
        source, table = self._source, self._table
        frmat = table.reading and table.reading.frmat
        content = None
        if source and frmat in ("cxt", "csv", "tsv") and not table.scaling:
            is_text = not source.was_compressed and not source.data.startswith(SAVED_MAGIC)
            content = base64.b64encode(zlib.compress(source.data)).decode() if is_text else None
        return {
            "name": self.name,
            "checksum": self._checksum,
            "notes_checksum": self._notes_checksum,
            "content": content,
            "encoding": source and source.encoding,
            "table": text_of_table(table),
        }

    def leave_rescue(self) -> None:
        """Leave any unsaved work on disk for a later time."""
        if self.rescue:
            self.rescue.release()
        self.rescue = None

    def forget_rescue(self) -> None:
        """Delete the unsaved work."""
        if self.rescue:
            self.rescue.delete()
        self.rescue = None


def restored(
    folder: str, rescue: Rescue, origin: Any, table: Table
) -> tuple[Context, DocumentFile]:
    """Return the file that some unsaved work is of, with a context that has the views saved there.

    It has its path only if it lies beside that work, and it and its notes are as they were.
    """
    context = Context([], [NO_PROPERTY], [])
    if isinstance(origin, str):
        origin = _origin_with_checksum(origin, rescue.path, table)
    if origin is None:
        name = RESCUED.sub(r"\1.fcad", os.path.basename(rescue.path))
        return context, DocumentFile(folder, name, None, None, table)
    name = os.path.basename(field(origin, "name", str))
    encoding = field(origin, "encoding", str, type(None))
    path = os.path.join(os.path.dirname(rescue.path), name)
    is_beside = field(origin, "is_beside", bool)
    has_changed = is_beside and (
        _checksum(_content_of(path)) != field(origin, "checksum", str)
        or _differs(path + NOTES, field(origin, "notes_checksum", str))
    )
    if has_changed:
        warn(f"“{name}” has changed on disk since, so Save will ask for a name.")
    own_path = path if is_beside and not has_changed else None
    source = None
    if own_path and os.path.isfile(own_path):
        source = Source.of_file(own_path, encoding)
        if source.data.startswith(SAVED_MAGIC):
            context = context_in(source, {})
    elif content := field(origin, "content", str, type(None)):
        data = zlib.decompressobj().decompress(base64.b64decode(content), MAX_BYTES)
        source = Source(name, data, encoding)
    file = DocumentFile(folder, name, own_path, source, table_in(field(origin, "table", str)))
    file.document_of(context)  # this finds any notes that Save must set aside
    return context, file


def _origin_with_checksum(checksum: str, rescued: str, table: Table) -> dict[str, Any] | None:
    """Return the origin of an earlier release's work, which has only its stem and its checksum."""
    folder, name = os.path.split(rescued)
    frmat, options, _ = table.reading or (None, {}, ())
    options = {**options, "scale": table.scaling} if table.scaling else dict(options)
    encoding = options.pop("encoding", None)
    for other in sorted(os.listdir(folder)):
        path = os.path.join(folder, other)
        if os.path.splitext(other)[0] != RESCUED.sub(r"\1", name):
            continue
        with suppress(OSError, TypeError, ValueError):
            if _checksum(_content_of(path)) != checksum:
                continue
            source = Source.of_file(path, encoding)
            is_saved = source.data.startswith(SAVED_MAGIC)
            context = context_in(source, {}) if is_saved else from_source(source, frmat, options)
            assert isinstance(context, Context)
            origin = DocumentFile(folder, other, path, source, table_of(context)).origin()
            notes = path + NOTES
            if os.path.exists(notes) and os.path.getmtime(notes) > os.path.getmtime(rescued):
                origin["notes_checksum"] = ""
            return origin | {"is_beside": True}
    return None


def opened(
    folder: str, source: Source, path: str | None, answers: dict[str, Any] | None = None
) -> tuple[Context, DocumentFile]:
    """Return the table in some content, with its file. `opening.py` explains the `answers`."""
    context = context_in(source, answers or {})
    name = os.path.basename(source.name)
    if source.notes:  # the page shows it as a notice
        warn(f"“{name}”: {'; '.join(source.notes)}.")
    return context, DocumentFile(folder, name, path, source, table_of(context))


def place_of_upload(folder: str, name: str, data: bytes) -> tuple[str, str | None]:
    """Return the name of an upload, and a path if the folder has that name and content."""
    if not _BARE_NAME.fullmatch(name):
        name = f"untitled{os.path.splitext(name)[1][:8]}".replace("/", "").replace("\\", "")
    path = os.path.join(folder, name)
    return name, path if not os.path.islink(path) and _content_of(path) == data else None


def blank(folder: str, path: str | None = None) -> tuple[Context, DocumentFile]:
    """Return an empty table, with the file that it is to have if that is known."""
    context = Context([], [NO_PROPERTY], [])
    name = os.path.basename(path or "untitled.cxt")
    return context, DocumentFile(folder, name, path, None, table_of(context))


def _suffix(name: str) -> str:
    return os.path.splitext(name)[1].lower()


def _unused_path(stem: str, suffix: str) -> str:
    """Return a path that no file has, with a number if need be."""
    paths = (f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}" for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))


def _checksum(content: bytes | None) -> str:
    return hashlib.sha256(content or b"").hexdigest()


def _differs(path: str | None, checksum: str) -> bool:
    """Return whether a file has other content. One that is gone has none that could be lost."""
    content = _content_of(path)
    return content is not None and _checksum(content) != checksum


def _content_of(path: str | None) -> bytes | None:
    if path is None or not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return file.read()
