"""From named columns to a table. Files, frames and mappings all come here.

This is the one place that decides which column names the objects, and whether the others are
crosses, records to scale, pairs or order lines.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...model.column import Column, rows_of_columns
from ...model.data import StoredRows, TableData, numbered
from ...model.marks import digit_of, doubt_about
from ...model.names import unknown
from ...model.notation import counted
from ...scaling.request import ScaleRequest
from ...scaling.scaling import Scaling
from ..source import Source, brief
from . import order_lines
from .cells import SAMPLE, Cells
from .checks import many_valued, require_size, unique
from .evidence import NAME_WORDS, folded, is_figure, is_identifier, numbers_rows
from .first_file import FirstFile
from .grid_options import GridOptions
from .records import Records, scale_records
from .totals import without_totals

_VARIABLES = (
    "category class color colour gender grade group kind level region sex shape size status type"
)
_FEW_ROWS = 4


class NamedColumns(NamedTuple):
    """The records of a file or a frame, by column."""

    names: Sequence[str] | None
    """The name of each column, or `None` if they have none."""
    cells: Cells
    place_of_index: int | None = None
    """The column that names the objects, if the source says so."""
    has_header: bool = True
    delimiter: str | None = None
    may_be_padded: bool = False
    """Whether an empty row may be mere layout, as in a grid and unlike in a frame."""


def table_of(
    source: Source, columns: NamedColumns, options: GridOptions, first: FirstFile | None
) -> tuple[TableData, bool]:
    """Return the table, and whether a column has named its objects."""
    require_size(source, len(columns.cells), len(columns.cells.columns) - 1)
    had_totals = bool(first and first.options.get("total_row"))
    empty = columns.cells.blank_rows()
    cells = without_totals(source, columns.cells.without(empty), options, had_totals)
    names = list(columns.names or [""] * len(cells.columns))
    place = None
    if not options.pairs:
        place = _place_of_names(source, columns._replace(cells=cells), options, first)
    keeps_empty = options.empty_rows
    if empty and keeps_empty is None and place is None and not (options.scaled or options.pairs):
        keeps_empty = _are_empty_objects(source, columns, empty)
    if empty and not keeps_empty:
        source.note(f"left out {counted(len(empty), 'empty row')}")
    if options.pairs:
        records = Records(source, _by_name(source, names, cells.columns), cells.numbers)
        return order_lines.read(records, options, first.names if first else ()), False
    if empty and keeps_empty:
        cells = without_totals(source, columns.cells, options, had_totals)
    index = columns.place_of_index
    unnamed_index = index if index is not None and not names[index] else None
    places = [i for i in range(len(names)) if i not in (place, unnamed_index)]
    if columns.names is None:
        for i, name in zip(places, numbered("c", len(places)), strict=True):
            names[i] = name
    for i in places:
        if not names[i].strip():
            names[i] = f"c{i + 1}"
            source.note(f"named column {i + 1}, which has no name, {names[i]}")
    own = Cells([cells.columns[i] for i in places], cells.numbers)
    name_column = None if place is None else cells.columns[place]
    if not options.scaled:
        labels = [names[i] for i in places]
        return _crosses(source, labels, own, name_column, columns.has_header), place is not None
    by_name = _by_name(source, [names[i] for i in places], own.columns)
    order = list(by_name)
    label = None if place is None else names[place].strip()
    if place is not None:
        order.insert(place, label or "")
    objects = name_column and _objects(source, name_column, strip=True)
    in_order = () if columns.has_header else tuple(order)
    records = Records(source, by_name, cells.numbers, objects, label, in_order, columns.delimiter)
    return scale_records(records._replace(name_cells=name_column), options), place is not None


def _by_name(source: Source, names: Sequence[str], columns: Sequence[Column]) -> dict[str, Column]:
    distinct = unique(source, [name.strip() for name in names], "column", "another column")
    return dict(zip(distinct, columns, strict=True))


def _are_empty_objects(source: Source, columns: NamedColumns, empty: Sequence[int]) -> bool:
    """Return whether the empty rows among nameless rows of only crosses and blanks are objects.

    In a frame they are. In a grid, those at the end are padding, and any other is refused.
    """
    cells = columns.cells
    marks = {text for column in cells.columns for text in column.stripped_values()}
    if not all(digit_of(text) == "1" for text in marks - {""}):
        return False
    if columns.may_be_padded and empty[0] < len(cells) - len(empty):
        raise source.error(
            "this empty row may be an object without crosses. Pass empty_rows=True or False.",
            cells.numbers[empty[0]],
        )
    return not columns.may_be_padded


def _place_of_names(
    source: Source, columns: NamedColumns, options: GridOptions, first: FirstFile | None
) -> int | None:
    """Return which column names the objects, if one does."""
    names = ["".join(folded([name])) for name in columns.names or ()]
    if options.objects is not None:
        if columns.names and str(options.objects) in columns.names:
            return columns.names.index(str(options.objects))
        wanted = "".join(folded([str(options.objects)]))
        if wanted not in names:
            raise unknown("column", str(options.objects), columns.names or (), "It is objects=.")
        return names.index(wanted)
    earlier = first.options.get("objects", "") if first else ""
    if isinstance(options.scale, Scaling):
        earlier = options.scale._name_column or ""
    if options.object_names is not False and (known := folded([earlier])) and known[0] in names:
        return names.index(known[0])
    if columns.place_of_index is not None:
        return columns.place_of_index
    if options.object_names is not None or len(columns.cells.columns) < 2:
        return 0 if options.object_names else None
    if isinstance(options.scale, Scaling):
        return 0 if names and not names[0] else None
    if first and columns.names and first.knows(columns.names[:1]):
        return None
    if first and "object_names" in first.options and (first.options["object_names"] or not names):
        return 0 if first.options["object_names"] else None
    header = columns.names[0].strip() if columns.names else None
    if options.scaled:
        return 0 if _names_records(header, columns.cells, options) else None
    return 0 if _names_rows_of_crosses(source, header, columns.cells) else None


def _names_records(header: str | None, cells: Cells, options: GridOptions) -> bool:
    """Return whether the first column of raw records names them, and is no variable."""
    if header is not None and ScaleRequest.of(options.scale).speaks_of(header):
        return False
    column, *others = cells.columns
    length = len(cells)
    distinct = len(set(column.stripped_values())) if 2 * len(column.values) > length else 0
    word = None if header is None else header.lower()
    if word in NAME_WORDS and (not word or options.scale == "nominal" or 4 * distinct > 3 * length):
        return True
    if distinct < length:
        return False
    if not length or is_identifier(header or ""):
        return True
    sample = column.stripped_values()[:SAMPLE]
    if any(set(sample) <= set(other.stripped_values()[:SAMPLE]) for other in others[:2]):
        return False
    has_measurements = all(map(is_figure, sample)) and not numbers_rows(column.texts()[:SAMPLE])
    return not (has_measurements or word in _VARIABLES.split() or all(map(digit_of, sample)))


def _names_rows_of_crosses(source: Source, header: str | None, cells: Cells) -> bool:
    """Return whether the first column of a cross table names the objects, and has no crosses."""
    if header is not None and header.lower() in NAME_WORDS:
        return True
    first, *others = cells.columns
    distinct = set(first.stripped_values())
    length = len(cells)
    crosses = sum(first.counts[code] for code in first.codes_where(digit_of))
    if 2 * crosses > length > len(distinct):
        return False
    marks = {text for column in others for text in column.stripped_values()}
    if crosses == length > 0:  # there are too few rows to tell 0 and 1 from names
        return marks <= {"X", ""} and not distinct <= {"X", ""}
    if 2 * len(distinct) > length or length < _FEW_ROWS or not all(map(digit_of, marks)):
        return True  # with other cells than marks, the table is refused for those, which tell more
    cause = "this column may name the objects or be data. Pass object_names=True or False"
    raise many_valued(
        source.error(cause, column=header or 1), "For a many-valued table, pass scale='auto'."
    )


def _crosses(
    source: Source, properties: list[str], cells: Cells, names: Column | None, has_header: bool
) -> TableData:
    """Read columns in which every cell is a cross or none."""
    values = {value or "" for column in cells.columns for value in column.values}
    if not all(map(digit_of, values)):
        raise _not_a_cross(source, properties, cells, has_header)
    if doubt := doubt_about({value.strip() for value in values}):
        raise source.error(doubt)
    for name, column in zip(properties, cells.columns, strict=True):
        _require_no_gap(source, name, column, cells)
    labels = [
        (column.codes, [[a] if digit_of(value or "") == "1" else [] for value in column.values])
        for a, column in enumerate(cells.columns)
    ]
    rows = StoredRows(rows_of_columns(len(properties), len(cells), labels))
    # In a file of its own form, concepts keeps the spaces around a name.
    strip = source.unit == "line" and not values <= {"X", ""}
    if strip:
        properties = [name.strip() for name in properties]
    if names is None:
        return TableData(numbered("r", len(rows), properties), properties, rows, named=False)
    return TableData(_objects(source, names, strip), properties, rows)


def _require_no_gap(source: Source, name: str, column: Column, cells: Cells) -> None:
    """Refuse a blank in a column that spells out its no, since the blank may then be unknown."""
    texts = column.stripped_values()
    present = {text for text, count in zip(texts, column.counts, strict=True) if count}
    if "" in present and any(text.isalpha() and digit_of(text) == "0" for text in present):
        first = column.positions_of(column.codes_where(lambda text: not text))[0]
        cause = "beside a written no, a blank may mean no or that nobody knows. Fill it in"
        raise many_valued(
            source.error(cause, cells.numbers[first], name.strip()),
            "Or pass scale='auto' to keep such gaps apart.",
        )


def _not_a_cross(source: Source, names: list[str], cells: Cells, has_header: bool) -> Exception:
    """Return the error for the first cell that is not yes or no."""
    position, place, text = min(
        (column.codes.index(code), place, column.stripped_values()[code])
        for place, column in enumerate(cells.columns)
        for code in sorted(column.codes_where(lambda text: not digit_of(text)))[:1]
    )
    advice = "Pass scale='nominal' or scale='auto' to read a many-valued table"
    if source.unit != "line":
        advice += f", or objects={names[place]!r} if this column has the names"
    elif len(names) == 1:
        advice += ", pairs=True for object-attribute pairs, or frmat='baskets' for lists of items"
    elif not has_header or not any(digit_of(c) or is_figure(c) for c in cells.row(position)):
        advice += ", or frmat='baskets' if each line is a basket"
    cause = f"{brief(text)} is not yes or no"
    return many_valued(
        source.error(cause, cells.numbers[position], names[place].strip()), f"{advice}."
    )


def _objects(source: Source, column: Column, strip: bool) -> list[str]:
    """Return the cells of the column of names. A blank one is named by its position."""
    names = column.texts() if strip else [cell or "" for cell in column.cells()]
    blank = column.positions_of(column.codes_where(lambda text: not text))
    for position in blank:
        names[position] = f"r{position + 1}"
    if blank:
        source.note(f"named {counted(len(blank), 'object')} without a name by position")
    return names
