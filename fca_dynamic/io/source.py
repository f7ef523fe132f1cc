"""The one place where input is read and decoded."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import os
import re
import sys
import warnings
import zipfile
import zlib
from typing import IO

from ..caching import cached
from ..errors import FormatError
from .files import SAVED_MAGIC, Path

MAX_BYTES = 1 << 29
MAX_LINE = 1 << 24
_HEAD = 1 << 17  # characters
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
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]{0,99}encoding=["'](?!utf)([\w.-]+)""", re.IGNORECASE)
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]")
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
        self.fallback_encoding: str | None = None  # for content that turns out not to be UTF-8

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
        parts = []
        size = 0
        try:
            file = self._packed_file()
            if file is None:
                return
            with file:
                while size <= MAX_BYTES and (part := file.read(MAX_LINE)):
                    parts.append(part)
                    size += len(part)
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
            raise self.error(f"this is not a whole gzip or zip file ({error})") from None
        if size > MAX_BYTES:
            raise self.error(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
        self.data = b"".join(parts)
        self.was_compressed = True

    def _packed_file(self) -> IO[bytes] | gzip.GzipFile | None:
        if self.data.startswith(_GZIP_MAGIC):
            return gzip.open(io.BytesIO(self.data))
        if not self.data.startswith(ZIP_MAGIC) or self.suffix in (".xlsx", ".xlsm"):
            return None
        archive = zipfile.ZipFile(io.BytesIO(self.data))
        files = [name for name in archive.namelist() if not _NO_DATA.search(name)]
        if "[Content_Types].xml" in files:  # a workbook
            return None
        if "mimetype" in files:
            raise self.error("this is an OpenDocument file. Save it as .xlsx or CSV.")
        if len(files) != 1:
            raise self.error(f"this is a zip archive of {len(files):,} files. Unpack it first.")
        if archive.getinfo(files[0]).compress_type not in ZIP_METHODS:
            raise self.error("this zip archive is compressed in an unusual way. Unpack it first.")
        self.suffix = os.path.splitext(files[0].lower())[1]
        return archive.open(files[0])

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
        for beginning, cause in _UNREAD_FORMATS.items():
            if re.match(beginning, self.data):
                raise self.error(f"this is {cause}")
        encoding = self.encoding or _marked_encoding(self.data)
        try:
            text = self._decoded(encoding) if encoding else self._unmarked()
        except LookupError:
            raise self.error(f"{encoding!r} is not a text encoding that Python knows") from None
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            tried = encoding or "UTF-8 or Windows-1252"
            raise self.error(f"this is not {tried} text. Pass encoding=.", line) from None
        if "\0" in text:
            line = len(
                text[: text.index("\0") + 1].replace("\r\n", "\n").replace("\r", "\n").split("\n")
            )
            raise self.error(
                "there is a NUL character, so this is not text. Remove it, unpack the file if it "
                "is compressed, or pass encoding=.",
                line,
            )
        return text.removeprefix("\ufeff").removesuffix("\x1a")

    def _decoded(self, encoding: str) -> str:
        text = self.data.decode(encoding)
        self.decoded_as = encoding
        return text

    def _unmarked(self) -> str:
        try:
            return self._decoded("utf-8")
        except UnicodeDecodeError:
            if self.fallback_encoding:
                return self._decoded(self.fallback_encoding)
            if _UTF8_ACCENT.search(self.data):  # damaged UTF-8, which a code page would garble
                raise
            text = self._decoded("cp1252")
        if "\0" not in text:
            word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
            self.warn(
                f"not UTF-8, so read as Windows-1252, which gives {brief(word and word[0])}. "
                "Pass encoding= to confirm or correct that."
            )
        return text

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

    @cached
    def utf8(self) -> bytes:
        """The text in UTF-8. A plain file is that already, and is neither decoded nor copied."""
        if self._is_plain_ascii:
            return self.data
        text = self.text
        has_marks = self.data.startswith(codecs.BOM_UTF8) or self.data.endswith(b"\x1a")
        is_the_same = self.decoded_as == "utf-8" and not has_marks
        return self.data if is_the_same else text.encode(errors="surrogatepass")

    @cached
    def _is_plain_ascii(self) -> bool:
        data = self.data
        if self.encoding or len(data) < _HEAD or data.endswith(b"\x1a") or data.startswith(b"%PDF"):
            return False
        return data.isascii() and b"\0" not in data

    @cached
    def beginning(self) -> str:
        """Enough of the text to tell its format by."""
        return self.data[:_HEAD].decode() if self._is_plain_ascii else self.text[:_HEAD]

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

    def warn(self, message: str) -> None:
        """Tell the user what was skipped, guessed or mended."""
        warn(f"{self.name}: {message}")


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


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even = data[0:4000:2].count(0)
    odd = data[1:4000:2].count(0)
    if abs(even - odd) > len(data[:4000]) // 8:  # every format has much ASCII in it
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None
