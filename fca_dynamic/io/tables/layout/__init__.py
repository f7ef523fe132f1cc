"""Decide the layout of a grid, in one place and before any cell is read.

The tests run in this order. An option that the user gave always wins, and then what the table's
first file had. Whatever else is skipped or guessed, and could have been data, is said in a warning
or an error, with the option that settles it.

| test | evidence | option |
| --- | --- | --- |
| `count_titles` | short lines stand above a wider line of names | `title_lines` |
| `are_baskets` | the same items turn up in various columns | `frmat`, `pairs` |
| `are_pairs` | there are two columns, and the first repeats its cells | `pairs` |
| `has_header` | the first line is unlike its columns, or has known names | `header` |
| `name_columns` | a column has a name or cells, and every row reaches it | `short_rows`, `notes` |
| `first_column_names` | its cells all differ, or its header is such as `id` | `object_names` |
| `with_empty_rows` | a row without marks stands between others | `empty_rows` |
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....model.data import numbered
from ...source import Source
from ..grid_options import Grid, GridOptions
from .columns import first_column_names, known_name_column, name_columns, with_empty_rows
from .header import count_titles, has_header, header_cells
from .lines import Lines
from .lists import are_baskets, are_pairs, pairs_have_header

CROSSES = "crosses"
VALUES = "values"
PAIRS = "pairs"
BASKETS = "baskets"
ORDER_LINES = "order lines"


class Layout(NamedTuple):
    """How a grid holds its table."""

    cells: str
    """What the cells are: crosses, values to scale, pairs, order lines, or items of baskets."""
    title_lines: int
    header: bool
    body: Sequence[int]
    """The positions in the grid of the rows that hold data."""
    columns: Mapping[int, str]
    """The name of the column at each position that holds data."""
    name_column: tuple[int, str] | None = None
    """The position and the header of the column that names the objects."""


def decide_layout(source: Source, grid: Grid, options: GridOptions) -> tuple[Layout, Grid]:
    """Return the layout, with its grid, or raise an error that names an option."""
    lines = Lines(source, grid, options)
    if grid.rest and not _goes_on_as_a_table(lines):
        lines = Lines(source, grid.whole(), options)
    titles = count_titles(lines) if lines.kept else 0
    start = lines.kept[titles - 1] + 1 if 0 < titles <= len(lines.kept) else 0
    del lines.kept[:titles]
    if not lines.kept:
        raise source.error("there is no table")
    if not options.order_columns:
        if are_baskets(lines):
            grid = lines.grid.whole()
            return Layout(BASKETS, titles, False, range(start, len(grid.rows)), {}), grid
        if are_pairs(lines):
            header = pairs_have_header(lines)
            return Layout(PAIRS, titles, header, lines.kept[header:], {}), lines.grid
    return _layout_of_columns(lines, titles, start), lines.grid


def _goes_on_as_a_table(lines: Lines) -> bool:
    """Return whether the further lines may stay in columns, as pairs and uneven rows may not."""
    width = len(lines.grid.rest)
    widths = {len(cells) for cells in lines.sample}
    return (width > 2 or lines.options.scaled) and max(widths, default=0) == width


def _layout_of_columns(lines: Lines, titles: int, start: int) -> Layout:
    options = lines.options
    line = lines.line
    top = None
    header = has_header(lines)
    if header:
        top = header_cells(lines)
        start = lines.kept.pop(0) + 1
    columns = name_columns(lines, top, line)
    unnamed = numbered("c", len(columns))
    if options.order_columns:
        if top is None and not lines.given_names:
            columns = dict(zip(columns, unnamed, strict=True))
        return Layout(ORDER_LINES, titles, header, lines.kept, columns)
    first = next(iter(columns))
    if first_column_names(lines, columns, line):
        name_column: tuple[int, str] | None = first, columns.pop(first)
    else:
        name_column = known_name_column(lines, columns)
    if top is None and not lines.given_names:
        columns = dict(zip(columns, unnamed, strict=False))
    for position, name in columns.items():
        if not name.strip():
            raise lines.source.error("this column has cells but no name", line, position + 1)
    body = lines.kept if name_column else with_empty_rows(lines, start, len(columns))
    return Layout(VALUES if options.scaled else CROSSES, titles, header, body, columns, name_column)
