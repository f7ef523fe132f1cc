"""The one place where input is read and decoded."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import json
import os
import re
import sys
import warnings
import zipfile
import zlib
from collections.abc import Callable
from typing import IO

from ..caching import cached
from ..errors import FormatError
from .files import SAVED_MAGIC, Path

MAX_BYTES = 1 << 29
MAX_LINE = 1 << 24
_HEAD = 1 << 17
_GZIP_MAGIC = b"\x1f\x8b"
ZIP_MAGIC = b"PK\3\4"
ZIP_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED  # the others inflate without a bound

_NO_DATA = re.compile(r"/$|^__MACOSX/|(^|/)\.DS_Store$")  # in an archive
_UNREAD_FORMATS = {
    rb"BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x1f\x8b|(?s:.{257})ustar[\0 ]": (
        "compressed or an archive. Unpack it first."
    ),
    rb"\xd0\xcf\x11\xe0": "a workbook of the old .xls kind, or has a password. Save it as .xlsx.",
    rb"%PDF-": "a PDF document. Export its table as CSV.",
    rb"SQLite format 3\0|ARROW1\0|\$FL2|<stata_dta>|\x80[\2-\5]": (
        "a binary file of SQLite, Arrow, SPSS, Stata or pickle. Read it into a data frame."
    ),
}
_CODE_PAGES = (
    *("cp1252 (Western)", "latin1 (Western)", "cp1250 (Central European)", "cp1251 (Cyrillic)"),
    *("cp1253 (Greek)", "cp1254 (Turkish)", "mac_roman", "gbk", "shift_jis", "euc_kr"),
)
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class Source:
    """The content of a file or a string, with the name that errors call it by."""

    def __init__(
        self, name: str, data: bytes, encoding: str | None = None, unit: str = "line"
    ) -> None:
        self.name = name
        self.real_path = name
        self.suffix = os.path.splitext(name.lower().removesuffix(".gz"))[1]
        self.data = data
        self.encoding = encoding
        self.unit = unit  # what a place in it is called
        self.notes: list[str] = []
        self.was_compressed = False
        self.decoded_as: str | None = None  # the encoding, once the text has been decoded
        self.fallback_encoding: str | None = None  # for content that turns out not to be Unicode

    @classmethod
    def of_file(cls, path: Path, encoding: str | None = None) -> Source:
        """Read a file whole. A saved basis is as large as what it holds, so it has no limit."""
        source = cls(os.fsdecode(path), b"", encoding)
        source.real_path = os.path.realpath(source.name)
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size and file.peek().startswith(SAVED_MAGIC):
                source.data = file.read(size)
                return source
            while size <= MAX_BYTES and (part := file.read(max(size, 1 << 20))):
                source.data += part  # a pipe does not tell its size
                size = len(source.data)
        if size > MAX_BYTES:
            raise source.error(f"it is larger than the limit of {MAX_BYTES:,} bytes")
        source._unpack()
        return source

    def _unpack(self) -> None:
        """Take the content out of a gzip file, or out of a zip archive of one file."""
        try:
            if self.data.startswith(_GZIP_MAGIC):
                self._inflate(lambda: gzip.GzipFile(fileobj=io.BytesIO(self.data)))
            elif self.data.startswith(ZIP_MAGIC) and self.suffix not in (".xlsx", ".xlsm"):
                self._unzip(zipfile.ZipFile(io.BytesIO(self.data)))
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
            raise self.error(f"this is not a whole gzip or zip file ({error})") from None

    def _unzip(self, archive: zipfile.ZipFile) -> None:
        files = [name for name in archive.namelist() if not _NO_DATA.search(name)]
        if "[Content_Types].xml" in files:  # a workbook
            return
        if "mimetype" in files:
            raise self.error("this is an OpenDocument file. Save it as .xlsx or CSV.")
        if len(files) != 1:
            raise self.error(f"this is a zip archive of {len(files):,} files. Unpack it first.")
        if archive.getinfo(files[0]).compress_type not in ZIP_METHODS:
            raise self.error("this zip archive is compressed in an unusual way. Unpack it first.")
        self.suffix = os.path.splitext(files[0].lower())[1]
        self._inflate(lambda: archive.open(files[0]))

    def _inflate(self, opened: Callable[[], IO[bytes] | gzip.GzipFile]) -> None:
        with opened() as file:
            size = file.seek(MAX_BYTES + 1)  # this stops at the end, and keeps nothing
        if size > MAX_BYTES:
            raise self.error(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
        with opened() as file:
            self.data = file.read(size)
        self.was_compressed = True

    @classmethod
    def of_bytes(cls, name: str, data: bytes) -> Source:
        """Take the content of a file that has come in another way."""
        source = cls(name, data)
        source._unpack()
        return source

    @classmethod
    def of_text(cls, text: str) -> Source:
        """Take a string as it is."""
        if not isinstance(text, str):
            raise TypeError(f"expected a string, not {type(text).__name__}")
        source = cls("<string>", b"")
        source.text = text.removeprefix("\ufeff")
        return source

    @cached
    def text(self) -> str:
        """The content, decoded."""
        if self._unread_format:
            raise self.error(f"this is {self._unread_format}")
        try:
            text = self._decoded(self.encoding)
        except FormatError:
            if self.encoding or not self.fallback_encoding:
                raise
            text = self._decoded(self.fallback_encoding)
        if "\0" in text:
            raise self.error(
                "there is a NUL character, so this is not text. Remove it, unpack the file if it "
                "is compressed, or pass encoding=.",
                _line_after(text[: text.index("\0")]),
            )
        return text.removeprefix("\ufeff").removesuffix("\x1a")

    def _decoded(self, encoding: str | None) -> str:
        self.decoded_as = encoding or json.detect_encoding(self.data)
        try:
            return self.data.decode(self.decoded_as)
        except LookupError:
            raise self.error(f"{encoding!r} is not a text encoding that Python knows") from None
        except UnicodeDecodeError as error:
            tried = codecs.lookup(self.decoded_as).name
            others = [page for page in _CODE_PAGES if codecs.lookup(page.split()[0]).name != tried]
            cause = (
                f"this is not {encoding or 'UTF-8'} text. "
                f"Pass encoding= with its code page, such as {', '.join(others)}."
            )
            before = error.object[: error.start].decode(self.decoded_as, "replace")
            raise self.error(cause, _line_after(before)) from None

    @cached
    def _unread_format(self) -> str | None:
        kinds = (kind for start, kind in _UNREAD_FORMATS.items() if re.match(start, self.data))
        return next(kinds, None)

    @cached
    def text_of_short_lines(self) -> str:
        """The text, for a format that would take many times its memory to split a huge line."""
        text = self.text
        start = 0
        while len(text) - start > MAX_LINE:
            window = start, start + MAX_LINE
            end = max(text.rfind("\n", *window), text.rfind("\r", *window))
            if end < 0:
                cause = f"this line is longer than the limit of {MAX_LINE:,} characters"
                raise self.error(cause, text.count("\n", 0, start) + 1)
            start = end + 1
        return text

    def forget_text(self) -> None:
        """Free the decoded text of a file, for a reader that has made its own copy."""
        for name in ("text", "text_of_short_lines") if self.data else ():
            vars(self).pop(name, None)

    @cached
    def utf8(self) -> bytes:
        """The text in UTF-8. A large and plain file is that already, and is not copied."""
        return self.data if self._is_large_and_plain else self.text.encode(errors="surrogatepass")

    @cached
    def _is_large_and_plain(self) -> bool:
        """Whether the bytes are the text in UTF-8 as they stand, which is checked in pieces."""
        data = self.data
        if len(data) < _HEAD or self.encoding not in (None, "utf-8") or self._unread_format:
            return False
        if data.startswith(codecs.BOM_UTF8) or data.endswith(b"\x1a"):
            return False
        pieces = (data[start : start + _HEAD] for start in range(0, len(data), _HEAD))
        try:
            return not any("\0" in piece for piece in codecs.iterdecode(pieces, "utf-8"))
        except UnicodeDecodeError:
            return False

    @cached
    def beginning(self) -> str:
        """Enough of the text to tell its format by."""
        if self._is_large_and_plain:
            return self.data[:_HEAD].decode(errors="ignore")  # the cut may be within a character
        return self.text[:_HEAD]

    @cached
    def lines(self) -> list[str]:
        """The text, split at any line ending, and stripped."""
        lines = self.text_of_short_lines.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        return list(map(str.strip, lines))

    @cached
    def head(self) -> str:
        """The beginning from its first filled line on, with plain line endings."""
        return self.beginning.replace("\r\n", "\n").replace("\r", "\n").lstrip()

    def filled_lines(self) -> list[tuple[int, str]]:
        """Return the lines that are not blank, with their numbers."""
        return [(number, line) for number, line in enumerate(self.lines, 1) if line]

    def error(self, cause: str, line: int | None = None, column: object = None) -> FormatError:
        """Return the error to raise, which begins with its place."""
        place = self.name + (f", {self.unit} {line}" if line else "")
        if column is not None:
            place += f", column {brief(column)}"
        return FormatError(f"{place}: {cause}")

    def note(self, what: str) -> None:
        """Note what was left out or renamed, as in "left out 2 lines above the table".

        A note is saved with the table, so it may name a column or a line, but never a cell.
        """
        if what not in self.notes:
            self.notes.append(what)


def warn(message: str) -> None:
    """Give a warning that points at the user's own line."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_code.co_filename.startswith((_PACKAGE, contextlib.__file__)):
        frame = frame.f_back
        level = level + 1
    warnings.warn(message, stacklevel=level)


def brief(value: object) -> str:
    """Return a `repr` that is short enough for a message."""
    shown = repr(value)
    return shown if len(shown) <= 60 else shown[:57] + "..."


def _line_after(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n") + 1
