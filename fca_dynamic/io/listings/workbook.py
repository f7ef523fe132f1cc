"""A listing as an Excel workbook, in which figures are numbers and names are never formulas."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, BinaryIO

from ...errors import import_extra
from ...model.notation import quoted, quoted_if_needed
from ..tables.xlsx import MAX_CELL_LENGTH, MAX_ROWS, text_cell
from .listing import Kind, Listing, records_of

_MEASURED_ROWS = 200  # the first rows, which decide the widths of the columns
_NARROWEST = 12  # characters
_WIDEST = 80
_MARGIN = 4  # for the button of the filter
_LEAST_WITHOUT_EXPONENT = 0.0001
_EXCEL_ESCAPE = re.compile(r"_(x[0-9A-Fa-f]{4}_)")


def require_room(listing: Listing) -> None:
    """Refuse a listing that has more lines than a sheet."""
    if listing.size >= MAX_ROWS:
        raise ValueError(
            f"a sheet has room for {MAX_ROWS - 1:,} {listing.title}, and there are "
            f"{listing.size:,}. Write .parquet or .csv, or restrict them."
        )


def write_workbook(listing: Listing, file: BinaryIO) -> None:
    """Write one sheet, under a header that stays in view and has filters."""
    openpyxl = import_extra("openpyxl", "xlsx")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(listing.title)
    rows = _rows(listing)
    first_rows = list(islice(rows, _MEASURED_ROWS))
    for number, cells in enumerate(zip(listing.columns, *first_rows, strict=True), 1):
        letter = openpyxl.utils.get_column_letter(number)
        sheet.column_dimensions[letter].width = _width(cells)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # as wide as one page, and of any length
    sheet.page_setup.fitToHeight = 0
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{letter}{listing.size + 1}"
    header = [text_cell(sheet, name) for name in listing.columns]
    for cell, kind in zip(header, listing.columns.values(), strict=True):
        cell.font = openpyxl.styles.Font(name="Calibri", size=11, bold=True)
        if kind in (Kind.COUNT, Kind.REAL):
            cell.alignment = openpyxl.styles.Alignment(horizontal="center")
    sheet.append(header)
    try:
        for row in chain(first_rows, rows):
            sheet.append([_cell(openpyxl, sheet, value) for value in row])
    finally:
        sheet.close()
    book.save(file)


def _cell(openpyxl: Any, sheet: Any, value: Any) -> Any:
    """Return a value so that text stays text, and a fraction shows only its first digits."""
    if isinstance(value, str):
        return text_cell(sheet, value)
    if not isinstance(value, float):
        return value
    cell = openpyxl.cell.WriteOnlyCell(sheet, value)
    cell.number_format = "0.0E+00" if 0 < abs(value) < _LEAST_WITHOUT_EXPONENT else "0.0000"
    return cell


def _rows(listing: Listing) -> Iterator[list[Any]]:
    """Yield the text or the number of each cell. An empty set has `None`."""
    for record in records_of(listing.columns, listing.chunks):
        row = []
        for (column, kind), value in zip(listing.columns.items(), record, strict=True):
            if kind in (Kind.SET, Kind.NAME):
                value = _text(column, value if kind is Kind.SET else [value]) or None
            row.append(value)
        yield row


def _text(column: str, names: Sequence[str]) -> str:
    text = ", ".join(map(_readable, names))
    if len(text) > MAX_CELL_LENGTH:
        raise ValueError(
            f"a cell has room for {MAX_CELL_LENGTH:,} characters, and one {column} has "
            f"{len(text):,}. Write .parquet or .csv."
        )
    return text


def _readable(name: str) -> str:
    """Spell a name as in text. Excel would show `_x0041_` as A, so such a name is quoted too."""
    name = str(name)
    if "_x" in name and _EXCEL_ESCAPE.search(name):
        return quoted(name).replace("_", "\\u005f")
    return quoted_if_needed(name)


def _width(cells: Sequence[Any]) -> int:
    longest = max(len(cell) for cell in cells if isinstance(cell, str))
    return min(max(longest + _MARGIN, _NARROWEST), _WIDEST)
