"""Find the table in a grid: the run of rows that have the header's width.

CSV, Markdown, workbooks, ARFF and Orange share this. A later file takes the same way as the first,
and is only helped by the names and the lines that the first one had.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from statistics import median_low
from typing import Any

from ...model.column import Column
from ...model.data import TableData
from ...model.marks import digit_of
from ...model.notation import counted
from ...model.reading import Reading
from ..source import Source, brief
from . import baskets, header, headings, margins
from .cells import SAMPLE, Cells, Grid
from .columns import NamedColumns, table_of
from .evidence import NAME_WORDS, PAIR_WORDS, Row, column, filled, is_figure, reach, skipped_lines
from .first_file import FirstFile
from .grid_options import GridOptions
from .quoting import as_text

_OF_COLUMNS = "names", "empty_rows", "short_rows", "notes", "total_row"


def read(source: Source, grid: Grid, options: GridOptions, first: FirstFile | None) -> TableData:
    """Return the table that a grid shows, with the options that would read it again."""
    numbered = ((n, row) for n, row in zip(grid.numbers, grid.rows, strict=True) if filled(row))
    sample = list(islice(numbered, SAMPLE))
    numbers = [number for number, _ in sample]
    rows = [row for _, row in sample]
    if len(rows) < SAMPLE and options.footer_lines:
        del rows[-options.footer_lines :]
    if not rows:
        raise source.error("there is no table")
    top = header.top_of_later_file(rows, options, first) if first else None
    titles = top.titles if top else header.count_titles(rows, numbers, options)
    rows, numbers = rows[titles:], numbers[titles:]
    if not rows:
        raise source.error("there is no table")
    if not top and _are_baskets(rows, options):
        return _read_baskets(source, grid, replace(options, title_lines=titles or None), first)
    if options.pairs is None and not top and _are_pairs(source, rows, numbers[0], options):
        options = replace(options, pairs=True)
    if top:
        options = replace(options, header=top.has_header, names=top.names or options.names)
    elif options.is_of_pairs and options.header is None:
        options = replace(options, header=header.pairs_have_header(source, rows, numbers[0]))
    else:
        options = replace(options, header=header.has_header(source, rows, numbers[0], options))
    body = margins.Body(
        source, grid.cells(source, bool(options.short_rows or options.is_of_pairs)), first
    )
    names = _take_off_margins(body, titles, options)
    columns = _named_columns(body, names, options)._replace(delimiter=grid.delimiter)
    data, named_by = table_of(source, columns, options, first)
    decided = {"delimiter": grid.delimiter, "title_lines": titles or None, "header": options.header}
    skipped = skipped_lines(names or (), list(body.left_out.values()), body.sample())
    reading = Reading("csv", _without_none(decided | _kept_options(options, named_by)))
    return data._replace(reading=reading, skipped_lines=skipped)


def could_be_pairs(grid: Grid, first: FirstFile) -> bool:
    """Return whether a later grid has two columns, under any titles, and no empty corner."""
    rows = list(islice(filter(filled, grid.rows), SAMPLE))
    rows = rows[first.options.get("title_lines", 0) :] or rows
    return bool(rows) and max(map(reach, rows)) <= 2 and bool(rows[0][0].strip())


def _without_none(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _kept_options(options: GridOptions, has_names: bool) -> dict[str, Any]:
    """Return the options that apply to what the cells have turned out to be."""
    kept: dict[str, Any] = {}
    names: Sequence[str] = _OF_COLUMNS
    if options.order_columns:
        kept["pairs"] = options.saved_pairs
        names = [*names, "separator"]
    elif options.pairs:
        names = ["pairs", "total_row", "separator"]
    else:
        kept["object_names"] = has_names if options.objects is None else None
        names = ["objects", "decimal", "day_first", *names]
    lines = {name: getattr(options, name) or None for name in ("note_lines", "footer_lines")}
    return lines | kept | {name: getattr(options, name) for name in names}


def _are_baskets(rows: Sequence[Row], options: GridOptions) -> bool:
    """Return whether each line is a basket. Lines of equal length could as well be records."""
    of_a_table = options.header, options.names, options.object_names, options.objects
    if any(of_a_table) or options.total_row or options.scaled or options.pairs is not None:
        return False
    heads_pairs = max(map(reach, rows)) == 2 and rows[0][-1].strip().lower() in PAIR_WORDS
    if heads_pairs or rows[0][0].strip().lower() in NAME_WORDS:
        return False
    return len(set(map(reach, rows))) > 1 and baskets.look_like_baskets(rows)


def _read_baskets(
    source: Source, grid: Grid, options: GridOptions, first: FirstFile | None
) -> TableData:
    given = {name: getattr(options, name, None) for name in baskets.OPTIONS}
    text = source if grid.whole else as_text(source, grid.rows)
    return baskets.read(text, first, **_without_none(given | {"delimiter": grid.delimiter}))


def _are_pairs(source: Source, rows: Sequence[Row], line: int, options: GridOptions) -> bool:
    """Return whether two columns that no option speaks of are objects with their properties."""
    is_for_columns = options.scaled or options.objects is not None or options.object_names
    if is_for_columns or max(map(reach, rows)) != 2 or not rows[0][0].strip():
        return False
    objects = column(rows, 0)
    label, *properties = column(rows, 1)
    is_repeated = len(set(objects)) < len(objects)
    marks = sum(1 for text in properties if digit_of(text))
    if label.lower() in PAIR_WORDS and (
        marks < len(properties) or (is_repeated and len(label) > 1)
    ):
        return True
    has_crosses_first = all(map(digit_of, objects[1:])) and 2 * marks >= len(properties)
    if not is_repeated or marks == len(properties) or has_crosses_first:
        return False
    pairs = list(zip(objects, [label, *properties], strict=True))
    bare = {name for name, text in pairs if not text}
    adds_nothing = len(set(pairs)) < len(pairs) or any(
        text and name in bare for name, text in pairs
    )
    if adds_nothing or set(objects).intersection(properties):
        raise source.error(
            "these two columns may be object-attribute pairs, baskets or records. "
            "Pass pairs=True, frmat='baskets' or scale='auto'.",
            line,
        )
    return True


def _take_off_margins(body: margins.Body, titles: int, options: GridOptions) -> Row | None:
    """Leave out all lines that are no records, and return the header among them."""
    body.leave_out(body.from_the_foot(), options.footer_lines or 0, "under the table")
    body.leave_out(body.from_the_top(), titles, "above the table")
    names = None
    if options.header:
        names = body.cells.row(next(body.from_the_top()))
        if not (body.first and body.first.knows(names)):
            headings.require_one_line(body, titles, options)
        body.leave_out(body.from_the_top(), 1, None)
    body.leave_out(body.from_the_top(), options.note_lines or 0, "under the header")
    if options.footer_lines is None:
        margins.leave_out_footers(body, options)
    body.leave_out(body.from_the_foot(), bool(options.total_row), "of totals")
    if names and options.note_lines is None:
        margins.leave_out_notes(body, names)
    if names:
        margins.leave_out_repeated_headers(body, names)
    margins.leave_out_comments(body)
    if options.scaled and options.footer_lines is None:
        headings.require_record_at_the_foot(body)
    if names and not options.notes and header.lacks_corner([names, *body.sample()]):
        return ["", *names]
    return names


def _named_columns(body: margins.Body, top: Row | None, options: GridOptions) -> NamedColumns:
    """Name the columns that belong to the table, and refuse a row that does not fit them."""
    source = body.source
    cells = body.cells.without([*body.left_out, *body.blank])
    is_used = [any(column.stripped_values()) for column in cells.columns]
    used_width = max((place + 1 for place, used in enumerate(is_used) if used), default=0)
    given = options.names or (None if top else options.order_of_columns)
    names: Sequence[str]
    if options.is_of_pairs:
        names = ["object", "property"]
        options = replace(options, short_rows=True, notes=False)
    elif given:
        names = ["", *given] if options.object_names and used_width == len(given) + 1 else given
    else:
        names = top[: reach(top)] if top else [""] * used_width
        if top and len(top) >= used_width > len(names) and all(is_used[len(names) : used_width]):
            names = top[:used_width] if _is_mostly_filled(cells, len(names)) else names
    if not names:
        raise source.error("there is no table")
    if top and not (given or options.notes or options.is_of_pairs):
        _require_whole_header(body, top, len(names), options)
    _require_width(source, cells, len(names), top or (), options)
    is_named = bool(top or given or options.is_of_pairs)
    places = [
        place
        for place, name in enumerate(names)
        if name.strip() or not (place or len(cells)) or (place < len(is_used) and is_used[place])
    ]
    if not is_named and len(places) < len(names):
        places = list(range(len(names)))  # such columns are known by their place
    if empty := _empty_rows(body):
        cells = body.cells.without({*body.left_out, *body.blank} - empty)
    absent = (Column.of([None] * len(cells)) for _ in names[len(is_used) :])
    columns = list(map([*cells.columns, *absent].__getitem__, places))
    labels = [names[place] for place in places] if is_named else None
    return NamedColumns(
        labels, Cells(columns, cells.numbers), has_header=bool(top), may_be_padded=True
    )


def _is_mostly_filled(cells: Cells, place: int) -> bool:
    column = cells.columns[place]
    blanks = sum(column.counts[code] for code in column.codes_where(lambda text: not text))
    return 2 * blanks < len(cells)


def _empty_rows(body: margins.Body) -> set[int]:
    """Return the rows within the table that have its delimiters, but no cell."""
    if not body.blank:
        return set()
    first = next(body.from_the_top(), len(body.cells))
    last = next(body.from_the_foot(), 0)
    start = max((i for i in body.left_out if i < first), default=-1)
    end = min((i for i in body.left_out if i > last), default=None)
    has_one_column = len(body.cells.columns) == 1
    return {
        i
        for i in body.blank
        if start < i < (len(body.cells) if end is None else last)
        if len(body.cells.row(i)) > 1 or (has_one_column and i < last)
    }


def _require_whole_header(body: margins.Body, top: Row, width: int, options: GridOptions) -> None:
    """Refuse a header that names too few columns for most rows, or goes on in the next line."""
    rows = body.sample()
    if not rows:
        return

    def has_more_columns(row: Row) -> bool:
        beyond = filled(row[width:])
        return bool(beyond) and (not _is_in_the_margin(row, width, top) or is_figure(beyond[-1]))

    usual = median_low(map(len, rows))
    goes_on = len(rows) > 2 and len(rows[0]) < usual == len(top) + len(rows[0]) - 1
    if 2 * sum(map(has_more_columns, rows)) > len(rows) or (goes_on and not options.short_rows):
        first = next(i for i in body.from_the_top() if len(body.cells.row(i)) >= usual)
        above = first - sum(i < first for i in body.blank) - (options.note_lines or 0)
        cause = "the records have cells without a name from here on"
        advice = "Pass notes=True to leave those out, or header=True with names= for all columns."
        if goes_on or len(top) < usual:
            cause = f"the records have {usual:,} cells from here on, and the header above them is "
            cause += "broken or too short"
            advice = f"Mend it, or pass title_lines={above} with header=False or with names=."
            advice += "" if goes_on else " Pass notes=True to leave out the cells beyond it."
        raise body.source.error(f"{cause}. {advice}", body.cells.numbers[first])


def _is_in_the_margin(row: Row, width: int, top: Row) -> bool:
    """Return whether the cells past some width stand apart, or under blanks of the header."""
    return len(row) <= len(top) or not row[width].strip()


def _require_width(
    source: Source, cells: Cells, width: int, top: Row, options: GridOptions
) -> None:
    """Refuse a row that is too short, or too long for the rest to be a note in the margin."""
    last = cells.columns[min(width, len(cells.columns)) - 1]
    if (
        len(cells)
        and not options.short_rows
        and (None in last.values or width > len(cells.columns))
    ):
        position = last.codes.index(last.values.index(None)) if None in last.values else 0
        raise source.error(
            f"found {counted(len(cells.row(position)), 'cell')}, but the table has {width:,} "
            "columns. Pass short_rows=True to fill such rows with blanks, title_lines= or "
            "footer_lines= to skip text, or frmat='baskets' for lists of items.",
            cells.numbers[position],
        )
    beyond = cells.columns[width:]
    long_rows = sorted(
        {i for column in beyond for i in column.positions_of(column.codes_where(bool))}
    )
    for position in () if options.notes else long_rows:
        row = cells.row(position)
        is_in_the_margin = _is_in_the_margin(row, width, top)
        if options.notes is False or not is_in_the_margin or all(map(digit_of, row[width:])):
            advice = "Pass notes=True to leave out such cells, or title_lines= to skip a title."
            if options.is_of_pairs:
                advice = "For order lines, name two columns, as in pairs=('order', 'item')."
            cause = f"{brief(filled(row[width:])[0])} stands beyond the table's {width:,} columns"
            raise source.error(f"{cause}. {advice}", cells.numbers[position])
    if long_rows:
        source.note(f"left out the notes to the right of {counted(len(long_rows), 'row')}")
