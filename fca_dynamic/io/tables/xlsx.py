"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

from ...errors import FormatError, import_extra
from ...model.data import TableData
from ...model.marks import text_of
from ...model.notation import counted
from ..markup import refuse_doctype
from ..source import ZIP_MAGIC, ZIP_METHODS, Source, brief
from .cells import Grid
from .checks import require_names
from .quoting import as_text

MAX_INFLATED = 1 << 28
MAX_CELLS = 20_000_000
MAX_ROWS = 1 << 20
MAX_CELL_LENGTH = 32_767
_FIRST_TEXTS = 8000  # bytes
_MAX_COLUMNS = 1 << 14  # Excel's own
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_NEVER_CALCULATED = rb'fullCalcOnLoad="(1|true)"'  # then a stored 0 only holds the place
_PERCENT = re.compile(r'(?:"[^"]*"|[\\_*].|[^"\\_*%])*%')  # a % in quotes is a mere label
_PADDED = re.compile(r"0[0 -]*0")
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
            return _grid(source, openpyxl, sheet)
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


def _grid(source: Source, openpyxl: Any, wanted: str | int | None) -> Grid:
    def sheets(values: bool) -> Any:
        file = io.BytesIO(source.data)
        return openpyxl.load_workbook(file, read_only=True, data_only=values).worksheets

    with_formulas = sheets(values=False)
    sheet = _chosen(source, with_formulas, wanted)
    with sheet._get_source() as file:  # a read-only sheet has no other way to its merged ranges
        xml = file.read()
    if _FORMULA.search(xml):
        formulas, sheet = sheet, sheets(values=True)[with_formulas.index(sheet)]
        _require_values(source, formulas, sheet)
    texts = [list(map(_text, row)) for row in _rows(source, sheet)]
    merged = [openpyxl.utils.range_boundaries(cells.decode()) for cells in _MERGED.findall(xml)]
    width = max((i for row in texts for i, text in enumerate(row, 1) if text), default=0)
    length = max((number for number, row in enumerate(texts, 1) if any(row)), default=0)
    length = max([length, *(min(bottom, len(texts)) for *_, bottom in merged)])
    _require_size(source, length, length * width)
    rows = [row[:width] + [""] * (width - len(row)) for row in texts[:length]]
    for left, top, right, bottom in merged:
        _fill(rows[top - 1 : bottom], left - 1, min(right, width))
    return Grid(rows, range(1, length + 1))


def _chosen(source: Source, sheets: list[Any], wanted: str | int | None) -> Any:
    """Return the sheet that is wanted, or the only table. Beside one, a single column is notes."""

    def as_wide_as(width: int) -> list[Any]:
        return [s for s in sheets if any(_filled(row) >= width for row in _rows(source, s))]

    if wanted is None:
        chosen = as_wide_as(2) or as_wide_as(1) or sheets[:1]
    else:
        numbered = (s for i, s in enumerate(sheets, 1) if str(wanted) in (s.title, str(i)))
        chosen = [s for s in sheets if s.title == wanted] or list(numbered)
    if len(chosen) != 1:
        titles = ", ".join(brief(s.title) for s in chosen or sheets)
        raise source.error(f"pass sheet= to choose among the sheets {titles}")
    if wanted is None and (others := len(as_wide_as(1)[1:])):
        source.note(f"left out {counted(others, 'sheet')} of one column")
    return chosen[0]


def _require_values(source: Source, formulas: Any, values: Any) -> None:
    """Refuse a formula that was written by a program which does not calculate."""
    absent = (None, 0) if mentions(source, _NEVER_CALCULATED) else (None,)
    cells = (chain.from_iterable(_rows(source, sheet)) for sheet in (formulas, values))
    for formula, cell in zip(*cells, strict=True):
        if formula.data_type == "f" and cell.data_type == "n" and cell.value in absent:
            cause = "this formula has no stored value. Calculate the workbook, and save it again."
            raise source.error(cause, formula.row, formula.column_letter)


def _text(cell: Any) -> str:
    """Return a cell as an export to CSV has it, but not rounded, and with dates in ISO form."""
    value = cell.value
    if type(value) not in (int, float):
        return text_of(value) or ""
    if _PERCENT.match(cell.number_format):
        return f"{100 * value:.15g}%"
    text = str(int(value)) if value % 1 == 0 else f"{value:.15g}"  # the digits that Excel keeps
    pattern: str = cell.number_format.replace("\\", "")
    if _PADDED.fullmatch(pattern) and text.isdigit() and len(text) <= pattern.count("0"):
        return pattern.replace("0", "{}").format(*text.zfill(pattern.count("0")))
    return text


def _fill(rows: list[list[str]], start: int, end: int) -> None:
    """Give every cell of a merged range its value, unless it is a title on a line of its own."""
    if not rows or start >= end or (len(rows) == 1 and sum(map(bool, rows[0])) == 1):
        return
    for row in rows:
        row[start:end] = [rows[0][start]] * (end - start)


def _filled(row: Sequence[Any]) -> int:
    return sum(cell.value is not None for cell in row)


def _rows(source: Source, sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # what a sheet claims about its size is often wrong
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        _require_size(source, number, cells)
        yield row


def _require_size(source: Source, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        limits = f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
        raise source.error(f"the sheet has more than the limit of {limits}")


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
