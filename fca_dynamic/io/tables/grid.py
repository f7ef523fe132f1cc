"""Read the cells of a grid whose layout is decided. CSV, Markdown and workbooks share this."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter

from ...model.cells import digit_of
from ...model.data import TableData, numbered
from ...model.notation import counted
from ..source import Source, brief
from . import baskets
from .checks import from_lists, require_size, unique
from .grid_options import Grid, GridOptions
from .layout import BASKETS, PAIRS, VALUES, Layout, decide_layout
from .records import Records, scale_records


def read(source: Source, grid: Grid, options: GridOptions) -> TableData:
    """Return the table that a grid shows."""
    layout = decide_layout(source, grid, options)
    rows = list(map(grid.rows.__getitem__, layout.body))
    numbers = list(map(grid.numbers.__getitem__, layout.body))
    if layout.cells == BASKETS:
        return baskets.from_lines(source, iter(rows), header=False, empty_rows=options.empty_rows)
    if layout.cells == PAIRS:
        return _read_pairs(source, rows, numbers)
    require_size(source, len(rows), len(layout.columns))
    width = max(layout.columns, default=0) + 1
    if min(map(len, rows), default=width) < max(
        width, layout.name_column[0] + 1 if layout.name_column else 0
    ):
        rows = [cells + [""] * (width + 1 - len(cells)) for cells in rows]
    if layout.cells == VALUES:
        return scale_records(_records(source, layout, rows, numbers), options)
    return _read_crosses(source, layout, rows, numbers)


def _read_pairs(source: Source, rows: list[list[str]], numbers: Sequence[int]) -> TableData:
    for number, cells in zip(numbers, rows, strict=True):
        if not cells[0].strip():
            raise source.error("this pair has no object", number)
        if "".join(cells[2:]).strip():
            raise source.error("this pair has a third cell", number)
    return from_lists(
        source, ((cells[0].strip(), filter(None, map(str.strip, cells[1:2]))) for cells in rows)
    )


def _records(
    source: Source, layout: Layout, rows: list[list[str]], numbers: Sequence[int]
) -> Records:
    cells = list(zip(*rows, strict=False))  # each row reaches the last column that is used
    names = unique(
        source,
        [name.strip() for name in layout.columns.values()],
        lambda name: False,
        "column",
        "another column",
    )
    columns = {
        name: cells[position] if rows else ()
        for position, name in zip(layout.columns, names, strict=True)
    }
    objects, name_column, order = None, None, dict(zip(layout.columns, names, strict=True))
    if layout.name_column:
        position, name_column = layout.name_column[0], layout.name_column[1].strip()
        objects, order[position] = _objects(source, layout, rows, numbers, strip=True), name_column
    in_order = () if layout.header else tuple(order[position] for position in sorted(order))
    return Records(source, columns, len(rows), numbers, objects, name_column, in_order)


def _read_crosses(
    source: Source, layout: Layout, rows: list[list[str]], numbers: Sequence[int]
) -> TableData:
    positions, properties = list(layout.columns), list(layout.columns.values())
    if positions and positions[-1] - positions[0] == len(positions) - 1:
        marks = list(map(itemgetter(slice(positions[0], positions[-1] + 1)), rows))
    else:
        marks = [[cells[position] for position in positions] for cells in rows]
    values = set().union(*marks)
    digits = {value: digit for value in values if (digit := digit_of(value))}
    if len(digits) < len(values):
        i, a = next(
            (i, a)
            for i, cells in enumerate(marks)
            for a, cell in enumerate(cells)
            if cell not in digits
        )
        cause = (
            f"{brief(marks[i][a])} is not yes or no. "
            "Pass scale='nominal' or scale='auto' to read a many-valued table."
        )
        raise source.error(cause, numbers[i], properties[a].strip())
    bits = [int("".join(map(digits.__getitem__, cells))[::-1] or "0", 2) for cells in marks]
    strip = not values <= {
        "X",
        "",
    }  # in a file of its own form, concepts keeps the spaces in a name
    properties = [name.strip() for name in properties] if strip else properties
    if not layout.name_column:
        return TableData(numbered("r", len(rows), properties), properties, bits, named=False)
    return TableData(_objects(source, layout, rows, numbers, strip), properties, bits)


def _objects(
    source: Source, layout: Layout, rows: list[list[str]], numbers: Sequence[int], strip: bool
) -> list[str]:
    """Return the cells of the name column. A blank one is named by its position, with a warning."""
    assert layout.name_column
    names = list(map(itemgetter(layout.name_column[0]), rows))
    stripped = list(map(str.strip, names))
    if strip:
        names = stripped.copy()
    if not all(stripped):
        blank = [i for i, name in enumerate(stripped) if not name]
        for i in blank:
            names[i] = f"r{i + 1}"
        source.warn(
            f"named {counted(len(blank), 'object')} without a name by position, "
            f"such as r{blank[0] + 1} in line {numbers[blank[0]]}"
        )
    return names
