"""The tables among which the option `sheet` chooses, for a dialogue that offers them."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from contextlib import suppress
from html import unescape

from ..source import ZIP_METHODS, Source
from . import xlsx

_MOST_LISTED = 1 << 20  # bytes of a workbook's list of sheets
_SHEET = re.compile(r'<(?:\w+:)?sheet\s[^>]*?\bname="([^"]*)"')
_START_OF_A_TABLE = re.compile(rb"<Context[\s>]|^[ |:]*-[-:]* *\|[-|: ]*\r?$", re.MULTILINE)


def choices(source: Source) -> dict[str, str | int]:
    """Map the name of each sheet, or the number of each table in a text, to its `sheet`."""
    if not xlsx.is_marked(source):
        return {str(n): n for n, _ in enumerate(_START_OF_A_TABLE.finditer(source.data), 1)}
    with suppress(zipfile.BadZipFile, zlib.error, KeyError, RuntimeError, EOFError, ValueError):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        member = archive.getinfo("xl/workbook.xml")
        if member.compress_type in ZIP_METHODS:
            with archive.open(member) as file:
                names = map(unescape, _SHEET.findall(file.read(_MOST_LISTED).decode()))
            return {name: name for name in names}
    return {}
