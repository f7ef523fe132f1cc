"""Read the cells of a grid whose layout is decided. CSV, Markdown and workbooks share this."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...kernel import Rows
from ...model.column import Column
from ...model.data import StoredRows, TableData, numbered
from ...model.marks import digit_of, doubt_about
from ...model.notation import counted
from ...model.reading import Reading
from ..source import Source, brief
from . import baskets, evidence, order_lines
from .checks import many_valued, require_size, unique
from .grid_options import Grid, GridOptions
from .layout import BASKETS, CROSSES, ORDER_LINES, PAIRS, VALUES, Layout, decide_layout
from .quoting import as_text
from .records import Records, scale_records

_OF_COLUMNS = "names", "empty_rows", "short_rows", "notes", "total_row"
_KEPT_OPTIONS = {
    CROSSES: _OF_COLUMNS,
    VALUES: ("decimal", "day_first", *_OF_COLUMNS),
    ORDER_LINES: (*_OF_COLUMNS, "separator"),
    PAIRS: ("total_row", "separator"),
}
"""The options that apply to each kind of cells, beside those that count lines."""


def read(source: Source, grid: Grid, options: GridOptions) -> TableData:
    """Return the table that a grid shows, with the reading that was decided."""
    layout = decide_layout(source, grid, options)
    if layout.cells == BASKETS:
        return baskets.read(
            source if grid.delimiter else as_text(source, grid.rows),
            delimiter=grid.delimiter,
            title_lines=layout.title_lines or options.title_lines,
            note_lines=options.note_lines,
            footer_lines=options.footer_lines,
            header=options.header,
            empty_rows=options.empty_rows,
            separator=options.separator,
        )
    skipped = evidence.skipped_lines(layout.header or (), layout.lines.skipped, layout.lines.sample)
    data = _read_columns(source, layout, options)
    return data._replace(reading=Reading("csv", _decided(layout, options)), skipped_lines=skipped)


def _decided(layout: Layout, options: GridOptions) -> dict[str, Any]:
    """Return the options with which the grid would be read again without a guess."""
    decided: dict[str, Any] = {
        "delimiter": layout.lines.grid.delimiter,
        "title_lines": layout.title_lines or None,
        "header": layout.header is not None,
        "note_lines": options.note_lines or None,
        "footer_lines": options.footer_lines or None,
    }
    if options.order_columns:
        keys, item = options.order_columns
        decided["pairs"] = [list(keys), item]  # as it comes back from a saved file
    elif layout.cells == PAIRS:
        decided["pairs"] = True
    else:
        decided["object_names"] = layout.name_column is not None
    decided |= {name: getattr(options, name) for name in _KEPT_OPTIONS[layout.cells]}
    return {name: value for name, value in decided.items() if value is not None}


def _read_columns(source: Source, layout: Layout, options: GridOptions) -> TableData:
    lines = layout.lines
    numbers = lines.numbers()
    require_size(source, len(numbers), len(layout.columns))
    positions = [*layout.columns, *(layout.name_column or ())[:1]]
    columns = lines.columns(positions)
    if layout.cells == CROSSES:
        return _read_crosses(source, layout, columns, numbers)
    records = _records(source, layout, columns, numbers)
    if layout.cells == PAIRS:
        for number, cells in zip(numbers, lines.rows, strict=True):
            if evidence.reach(cells) > 2:
                raise source.error("this pair has a third cell", number)
        return order_lines.read_pairs(records, options.separator)
    if options.order_columns:
        return order_lines.read(records, options.order_columns, options.separator)
    return scale_records(records, options)


def _records(
    source: Source, layout: Layout, columns: dict[int, Column], numbers: Sequence[int]
) -> Records:
    headers = [name.strip() for name in layout.columns.values()]
    names = unique(source, headers, "column", "another column")
    order = dict(zip(layout.columns, names, strict=True))
    by_name = {name: columns[position] for position, name in order.items()}
    objects = None
    name_column = None
    if layout.name_column:
        position, header = layout.name_column
        name_column = header.strip()
        order[position] = name_column
        objects = _objects(source, columns[position], numbers, strip=True)
    in_order = () if layout.header else tuple(order[position] for position in sorted(order))
    return Records(
        source, by_name, numbers, objects, name_column, in_order, layout.lines.grid.delimiter
    )


def _read_crosses(
    source: Source, layout: Layout, columns: dict[int, Column], numbers: Sequence[int]
) -> TableData:
    properties = list(layout.columns.values())
    marks = [columns[position] for position in layout.columns]
    values = {value or "" for column in marks for value in column.values}
    if not all(map(digit_of, values)):
        raise _not_a_cross(source, layout, marks, numbers)
    if doubt := doubt_about(values):
        raise source.error(doubt)
    labels = [
        (column.codes, [[a] if digit_of(value or "") == "1" else [] for value in column.values])
        for a, column in enumerate(marks)
    ]
    rows = StoredRows(Rows.fromcolumns(max(1, len(marks)), len(numbers), labels))
    strip = not values <= {"X", ""}  # in a file of its own form, concepts keeps a name's spaces
    if strip:
        properties = [name.strip() for name in properties]
    if not layout.name_column:
        return TableData(numbered("r", len(rows), properties), properties, rows, named=False)
    objects = _objects(source, columns[layout.name_column[0]], numbers, strip)
    return TableData(objects, properties, rows)


def _not_a_cross(
    source: Source, layout: Layout, marks: list[Column], numbers: Sequence[int]
) -> Exception:
    """Return the error for the first cell that is not yes or no."""
    faults = []
    for a, column in enumerate(marks):
        if not all(digit_of(value or "") for value in column.values):
            texts = column.texts()
            i = next(i for i, text in enumerate(texts) if not digit_of(text))
            faults.append((i, a, texts[i]))
    i, a, text = min(faults)
    advice = "Pass scale='nominal' or scale='auto' to read a many-valued table"
    if len(marks) == 1 or not layout.header:
        advice += ", or frmat='baskets' if each line is a basket"
    finding = source.error(
        f"{brief(text)} is not yes or no", numbers[i], [*layout.columns.values()][a].strip()
    )
    return many_valued(finding, f"{advice}.")


def _objects(source: Source, column: Column, numbers: Sequence[int], strip: bool) -> list[str]:
    """Return the cells of the name column. A blank one is named by its position, with a warning."""
    stripped = column.texts()
    names = stripped if strip else [cell or "" for cell in column.cells()]
    if not all(stripped):
        blank = [i for i, name in enumerate(stripped) if not name]
        for i in blank:
            names[i] = f"r{i + 1}"
        source.warn(
            f"named {counted(len(blank), 'object')} without a name by position, "
            f"such as r{blank[0] + 1} in line {numbers[blank[0]]}"
        )
    return names
