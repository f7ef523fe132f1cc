"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import posixpath
import re
import warnings
import zipfile
import zlib
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import fromstring

from ...errors import FormatError, import_extra
from ...model.data import TableData
from ...model.marks import text_of
from ..markup import refuse_doctype
from ..source import ZIP_MAGIC, ZIP_METHODS, Source, brief
from .checks import require_names
from .grid_options import Grid
from .quoting import as_text

MAX_INFLATED = 1 << 28
MAX_CELLS = 20_000_000
MAX_ROWS = 1 << 20
MAX_CELL_LENGTH = 32_767
_FIRST_TEXTS = 8000  # bytes
_MAX_COLUMNS = 1 << 14  # Excel's own
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_FITS = re.compile(
    r"(?!\s)(?!.*_x[0-9A-Fa-f]{4}_)[^\0-\x1f\ud800-\udfff\ufffe\uffff]{1,32767}(?<!\s)"
)


def is_marked(source: Source) -> bool:
    """Return whether it is a zip archive."""
    return source.data.startswith(ZIP_MAGIC)


def read(source: Source, *, sheet: str | int | None = None) -> Grid:
    """Read a sheet as a grid. If several are filled, `sheet` is a name or a number from 1."""
    openpyxl = import_extra("openpyxl", "xlsx")
    try:
        _inspect(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            return _lines(source, openpyxl, sheet)
    except (FormatError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can make openpyxl raise anything
        raise source.error(f"this is not a readable workbook ({brief(error)})") from None


def mentions(source: Source, pattern: bytes) -> bool:
    """Return whether the first texts of a workbook match a pattern, without reading it all."""
    with suppress(zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        for member in archive.infolist():
            if member.compress_type in ZIP_METHODS:
                with archive.open(member) as file:
                    if re.search(pattern, file.read(_FIRST_TEXTS)):
                        return True
    return False


def as_lines(source: Source, sheet: str | int | None = None) -> Source:
    """Return a sheet as lines of text, for baskets or rules, and any other content as it is."""
    return as_text(source, read(source, sheet=sheet).rows) if is_marked(source) else source


def _inspect(source: Source) -> None:
    """Refuse an archive that would inflate too far. zipfile holds a member to its declared size."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_INFLATED:
            raise source.error(f"it inflates to more than the limit of {MAX_INFLATED:,} bytes")
        for member in archive.infolist():
            if member.compress_type not in ZIP_METHODS:
                raise source.error("it is compressed in a way that workbooks are not")
            with archive.open(member) as file:
                refuse_doctype(source, iter(lambda: file.read(4096), b""))


def _lines(source: Source, openpyxl: Any, wanted: str | int | None) -> Grid:
    def book(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)

    sheets = book(False).worksheets
    chosen = [
        s for i, s in enumerate(sheets, 1) if wanted is None or str(wanted) in (s.title, str(i))
    ]
    chosen = [s for s in chosen if s.title == wanted] or chosen
    widths = [max(map(_filled, _rows(source, s)), default=0) for s in chosen]
    # Beside a table, a sheet of one column is notes.
    least = 2 if max(widths, default=0) > 1 else 1
    filled = [s for s, width in zip(chosen, widths, strict=True) if width >= least]
    if len(filled) > 1 or not chosen:
        titles = ", ".join(brief(s.title) for s in filled or sheets)
        raise source.error(f"pass sheet= to choose among the sheets {titles}")
    if not filled:
        return Grid([], [])
    cells = [list(row) for row in _rows(source, filled[0])]
    if any(cell.data_type == "f" for row in cells for cell in row):
        formulas = cells
        cells = [list(row) for row in _rows(source, book(True)[filled[0].title])]
        for written, computed in zip(formulas, cells, strict=True):
            for formula, cell in zip(written, computed, strict=True):
                if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    cause = "this formula has no stored value. Open the workbook and save it again."
                    raise source.error(cause, formula.row, formula.column_letter)
    texts = [[text_of(cell.value) or "" for cell in row] for row in cells]
    width = max((i for row in texts for i, text in enumerate(row, 1) if text), default=0)
    length = max((number for number, row in enumerate(texts, 1) if any(row)), default=0)
    merged = _merged_ranges(source, openpyxl, filled[0].title)
    length = max([length, *(min(bottom, len(texts)) for *_, bottom in merged)])
    if length * width > MAX_CELLS:
        raise source.error(f"the sheet has more than the limit of {MAX_CELLS:,} cells")
    rows = [row[:width] + [""] * (width - len(row)) for row in texts[:length]]
    for left, top, right, bottom in merged:
        _fill(rows[top - 1 : bottom], left - 1, min(right, width))
    return Grid(rows, range(1, length + 1))


def _merged_ranges(source: Source, openpyxl: Any, title: str) -> list[tuple[int, int, int, int]]:
    """Return the left, top, right and bottom of each range. Read-only sheets do not list them."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        (book,) = _related_parts(archive, "", "/officeDocument").values()
        sheets = fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == title)
        key = next(value for name, value in sheet.items() if name.endswith("}id"))
        references = _MERGED.findall(archive.read(_related_parts(archive, book, "/worksheet")[key]))
    return [openpyxl.utils.range_boundaries(reference.decode()) for reference in references]


def _related_parts(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """Return the paths of the parts of some kind that a part of a workbook refers to, by key."""
    folder, name = posixpath.split(part)
    links = fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip(
            "/"
        )
        for link in links
        if link.attrib["Type"].endswith(kind)
    }


def _fill(rows: list[list[str]], start: int, end: int) -> None:
    """Give every cell of a merged range its value, unless it is a title on a line of its own."""
    if not rows or start >= end or (len(rows) == 1 and sum(map(bool, rows[0])) == 1):
        return
    for row in rows:
        row[start:end] = [rows[0][start]] * (end - start)


def _filled(row: Any) -> int:
    return sum(cell.value is not None for cell in row)


def _rows(source: Source, sheet: Any) -> Any:
    sheet.reset_dimensions()  # what a sheet claims about its size is often wrong
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > MAX_ROWS or cells > MAX_CELLS:
            limits = f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
            raise source.error(f"the sheet has more than the limit of {limits}")
        yield row


def dump(data: TableData) -> bytes:
    """Write one sheet, in which every name is a string, whatever it looks like."""
    openpyxl = import_extra("openpyxl", "xlsx")
    require_names(data, "xlsx", _FITS.fullmatch)
    if len(data.objects) >= MAX_ROWS or len(data.properties) >= _MAX_COLUMNS:
        raise ValueError(f"a sheet has at most {MAX_ROWS:,} rows and {_MAX_COLUMNS:,} columns")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("context")
    sheet.append([None, *(text_cell(sheet, name) for name in data.properties)])
    for name, row in zip(data.objects, data.bools(), strict=True):
        sheet.append([text_cell(sheet, name), *("X" if cross else None for cross in row)])
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def text_cell(sheet: Any, text: str) -> Any:
    """Return a cell that is a string, even if it looks like a formula or an error."""
    cell = import_extra("openpyxl.cell", "xlsx").WriteOnlyCell(sheet, str(text))
    cell.data_type = "s"
    return cell
