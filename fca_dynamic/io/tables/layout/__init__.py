"""Decide the layout of a grid, in one place and before any cell is read.

The tests run in this order, and only where no option settles the matter. Whatever is skipped or
guessed, and could have been data, is said in a warning or an error that names that option. For a
later file of a table, `later` has filled in the options from the first one.

| test | evidence | option |
| --- | --- | --- |
| `count_titles` | short lines stand above a wider line of names | `title_lines` |
| `are_baskets` | the same items turn up in various columns | `frmat`, `pairs` |
| `are_pairs` | there are two columns, and the first repeats its cells | `pairs` |
| `has_header` | the first line is unlike its columns | `header` |
| `warn_of_footers` | the last lines are a lone remark each | `footer_lines` |
| `has_totals` | the last row has a word for it, and the sums | `total_row` |
| `warn_of_notes` | the lines under the header are unlike their columns | `note_lines` |
| `name_columns` | a column has a name or cells, and every row reaches it | `short_rows`, `notes` |
| `position_of_names` | the first column has distinct cells, or is such as `id` | `object_names` |
| `with_empty_rows` | a row without marks stands between others | `empty_rows` |
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ....model.data import numbered
from ...source import Source
from ..evidence import Cells
from ..grid_options import Grid, GridOptions
from . import margins
from .columns import name_columns, with_empty_rows
from .header import count_titles, has_header, header_cells
from .lines import Lines
from .lists import are_baskets, are_pairs, pairs_have_header
from .object_names import position_of_names

CROSSES = "crosses"
VALUES = "values"
PAIRS = "pairs"
BASKETS = "baskets"
ORDER_LINES = "order lines"

_FEW_LINES = 10  # so many can be skipped at either end without reaching the middle of a long file


class Layout(NamedTuple):
    """How a grid holds its table."""

    cells: str
    """What the cells are: crosses, values to scale, pairs, order lines, or items of baskets."""
    lines: Lines
    """Those still in play hold the data."""
    title_lines: int
    header: Cells | None = None
    columns: Mapping[int, str] = {}
    """The name of the column at each position that holds data."""
    name_column: tuple[int, str] | None = None
    """The position and the header of the column that names the objects."""


def decide_layout(source: Source, grid: Grid, options: GridOptions) -> Layout:
    """Return the layout, or raise an error that names an option."""
    lines = Lines(source, grid, options)
    if grid.middle and not _goes_on_as_a_table(lines):
        lines = Lines(source, grid.whole(), options)
    lines.skip_last(options.footer_lines or 0)
    titles = count_titles(lines) if lines.kept else 0
    title_rows = lines.sample[:titles]
    lines.skip_first(titles)
    if not lines.kept:
        raise source.error("there is no table")
    if are_baskets(lines):
        return Layout(BASKETS, lines, titles)
    is_of_pairs = are_pairs(lines)
    has_names = pairs_have_header(lines) if is_of_pairs else has_header(lines)
    line = lines.line
    header = header_cells(lines) if has_names else None
    if header and lines.grid.middle and margins.middle_may_have(lines, header):
        return decide_layout(
            source, grid.whole(), replace(options, title_lines=titles, header=True)
        )
    lines.skip_first(has_names + (options.note_lines or 0))
    _leave_only_records(lines, header, title_rows)
    if is_of_pairs:
        return Layout(PAIRS, lines, titles, header, {0: "object", 1: "property"})
    return _layout_of_columns(lines, titles, header, line)


def _leave_only_records(lines: Lines, header: Cells | None, titles: Sequence[Cells]) -> None:
    """Take out totals and repeated headers, and warn of other lines that may be no records."""
    options = lines.options
    has_figures = options.scaled or options.order_columns
    if options.footer_lines is None:
        margins.warn_of_footers(lines)
    if options.total_row or (
        has_figures and options.total_row is None and margins.has_totals(lines)
    ):
        lines.skip_last(1)
    if header:
        margins.skip_joints(lines, header, titles)
    if header and options.note_lines is None:
        margins.warn_of_notes(lines)
    if has_figures and options.total_row is not False:
        margins.warn_of_subtotals(lines)


def _goes_on_as_a_table(lines: Lines) -> bool:
    """Return whether the middle may stay in columns: no row there needs a closer look."""
    options = lines.options
    middle = lines.grid.middle
    skipped = (options.title_lines or 0) + (options.note_lines or 0), options.footer_lines or 0
    at_the_foot = sum(i >= lines.grid.middle_at for i in lines.kept)
    if max(skipped) > _FEW_LINES or at_the_foot <= _FEW_LINES + 1:
        return False
    return max(map(len, lines.sample)) == len(middle) and (len(middle) > 2 or options.scaled)


def _layout_of_columns(lines: Lines, titles: int, top: Cells | None, line: int) -> Layout:
    """Name the columns, by the header `top` in some `line` if there is one."""
    options = lines.options
    columns = name_columns(lines, top, line)
    name_column = None
    if (position := position_of_names(lines, columns, line)) is not None:
        name_column = position, columns.pop(position)
    if top is None and not lines.given_names:
        columns = dict(zip(columns, numbered("c", len(columns)), strict=True))
    if options.order_columns:
        return Layout(ORDER_LINES, lines, titles, top, columns)
    for position, name in columns.items():
        if not name.strip():
            cause = "this column has cells but no name. Pass names= with a name for every column."
            raise lines.source.error(cause, line, position + 1)
    if not name_column:
        lines.kept = with_empty_rows(lines, len(columns))
    return Layout(VALUES if options.scaled else CROSSES, lines, titles, top, columns, name_column)
