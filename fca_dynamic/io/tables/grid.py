"""Read the cells of a grid whose layout is decided. CSV, Markdown and workbooks share this."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...kernel import Rows
from ...model.cells import digit_of
from ...model.column import CATEGORIES, Column
from ...model.data import StoredRows, TableData, numbered
from ...model.notation import counted
from ...model.reading import Reading
from ..source import Source, brief
from . import baskets, order_lines
from .checks import from_lists, require_size, unique
from .grid_options import Grid, GridOptions
from .layout import BASKETS, ORDER_LINES, PAIRS, VALUES, Layout, decide_layout
from .records import Records, scale_records

_KEPT_OPTIONS = "decimal", "day_first", "names", "empty_rows", "short_rows", "notes", "total_row"


def read(source: Source, grid: Grid, options: GridOptions) -> TableData:
    """Return the table that a grid shows, with the reading that was decided."""
    options = _with_earlier_options(options)
    layout, grid = decide_layout(source, grid, options)
    rows = list(map(grid.rows.__getitem__, layout.body))
    numbers: Sequence[int] = list(map(grid.numbers.__getitem__, layout.body))
    decided: dict[str, Any] = {"delimiter": grid.delimiter} if grid.delimiter else {}
    if layout.title_lines:
        decided["title_lines"] = layout.title_lines
    if layout.cells == BASKETS:
        how = baskets.BasketOptions(
            options.header, empty_rows=options.empty_rows, earlier=options.earlier
        )
        data = baskets.from_lines(source, iter(rows), how)
        assert data.reading
        return data._replace(reading=Reading("baskets", {**decided, **data.reading.options}))
    decided["header"] = layout.header
    if layout.cells == PAIRS:
        data = _read_pairs(source, rows, numbers)
        decided["pairs"] = True
    else:
        if grid.rest:
            is_unbroken = numbers and grid.rest_lines.start - numbers[0] == len(numbers)
            numbers = (
                range(numbers[0], grid.rest_lines.stop)
                if is_unbroken
                else [*numbers, *grid.rest_lines]
            )
        data = _read_columns(source, grid, layout, rows, numbers, options)
        if layout.cells == ORDER_LINES:
            assert options.order_columns
            keys, item = options.order_columns
            decided["pairs"] = [list(keys), item]  # as it comes back from a saved file
        else:
            decided["object_names"] = layout.name_column is not None
    decided |= {
        name: value for name in _KEPT_OPTIONS if (value := getattr(options, name)) is not None
    }
    return data._replace(reading=Reading("csv", decided))


def _with_earlier_options(options: GridOptions) -> GridOptions:
    """Fill in what was said for the first file. Its scaling knows the rest better."""
    earlier = options.earlier.options
    names = ["empty_rows", "short_rows", "notes", "total_row"]
    if earlier.get("pairs") not in (None, True, False):
        names.append("pairs")
    if not options.scaled or earlier.get("header"):
        names.append("names")
    unsaid = {n: earlier[n] for n in names if n in earlier and getattr(options, n) is None}
    return replace(options, **unsaid)


def _read_pairs(source: Source, rows: list[list[str]], numbers: Sequence[int]) -> TableData:
    for number, cells in zip(numbers, rows, strict=True):
        if not cells[0].strip():
            raise source.error("this pair has no object", number)
        if "".join(cells[2:]).strip():
            raise source.error("this pair has a third cell", number)
    return from_lists(
        source, ((cells[0].strip(), filter(None, map(str.strip, cells[1:2]))) for cells in rows)
    )


def _read_columns(
    source: Source,
    grid: Grid,
    layout: Layout,
    rows: list[list[str]],
    numbers: Sequence[int],
    options: GridOptions,
) -> TableData:
    require_size(source, len(numbers), len(layout.columns))
    positions = [*layout.columns, *(layout.name_column or ())[:1]]
    width = max(positions, default=0) + 1
    if min(map(len, rows), default=width) < width:
        rows = [cells + [""] * (width - len(cells)) for cells in rows]
    by_position = list(zip(*rows, strict=False)) or [()] * width
    columns = {}
    for position in positions:
        cells = by_position[position]
        column = grid.rest[position].after(cells) if grid.rest else Column.of(cells)
        columns[position] = column._replace(
            declared=CATEGORIES if position in grid.categories else None
        )
    if layout.cells not in (VALUES, ORDER_LINES):
        return _read_crosses(source, layout, columns, numbers)
    records = _records(source, layout, columns, numbers)
    if options.order_columns:
        return order_lines.read(records, options.order_columns)
    return scale_records(records, options)


def _records(
    source: Source, layout: Layout, columns: dict[int, Column], numbers: Sequence[int]
) -> Records:
    headers = [name.strip() for name in layout.columns.values()]
    names = unique(source, headers, lambda name: False, "column", "another column")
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
    return Records(source, by_name, numbers, objects, name_column, in_order)


def _read_crosses(
    source: Source, layout: Layout, columns: dict[int, Column], numbers: Sequence[int]
) -> TableData:
    properties = list(layout.columns.values())
    marks = [columns[position] for position in layout.columns]
    values = {value or "" for column in marks for value in column.values}
    if not all(map(digit_of, values)):
        raise _not_a_cross(source, properties, marks, numbers)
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
    source: Source, properties: list[str], marks: list[Column], numbers: Sequence[int]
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
    if len(marks) == 1:
        advice += ", or frmat='baskets' if each line is a basket"
    return source.error(
        f"{brief(text)} is not yes or no. {advice}.", numbers[i], properties[a].strip()
    )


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
