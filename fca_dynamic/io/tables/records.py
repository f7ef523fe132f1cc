"""Records as typed columns, from a file, a data frame or mappings, and their way into a table."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from ...errors import FormatError
from ...kernel import Codes, code_values, gather
from ...model.column import CATEGORIES, STRINGS, Column
from ...model.data import StoredRows, TableData, numbered
from ...model.left_out import neighbours_among
from ...model.marks import MISSING, PLAIN_GAPS
from ...model.names import unknown
from ...model.notation import counted
from ...scaling.answers import answered_positions
from ...scaling.column_scale import CATEGORY, LEFT_OUT, UNDECIDED, ColumnScale
from ...scaling.request import ScaleRequest
from ...scaling.scale_choice import MOST_CATEGORIES, choose, has_lists
from ...scaling.scales import nominal, several
from ...scaling.scaling import Scaling
from ...scaling.several import separator_of_answers
from ...scaling.spellings import category_of
from ...scaling.values import BadCell, Notation, Values
from ..source import Source, brief
from . import evidence
from .checks import require_size
from .grid_options import GridOptions


class Records(NamedTuple):
    """Cells by column, with the line of each record and, if there are any, the names."""

    source: Source
    columns: Mapping[str, Column]
    lines: Sequence[int]
    objects: Sequence[str] | None = None
    name_column: str | None = None
    order: tuple[str, ...] = ()
    """The columns of a file without a header, in their order."""
    delimiter: str | None = None
    """That of a CSV file. Where it is a semicolon, 1.200 may be 1200."""
    name_cells: Column | None = None
    """The cells of the column that names the objects."""


def scale_records(records: Records, options: GridOptions) -> TableData:
    """Scale records as a kept scaling says, or choose one."""
    source = records.source
    length = len(records.lines)
    if isinstance(options.scale, Scaling):
        records = _matched(records, options.scale, options._wanted)
    columns = _values_of(records, options)
    try:
        of_targets = _scales_of_targets(columns, options)
        # The records without a target have no say in the other scales. If that is all of them,
        # they stay until the scaling skips them, so that it can tell which columns are blank.
        answered = answered_positions(of_targets.values(), columns)
        if answered:
            of_targets = {name: s._replace(had_gaps=True) for name, s in of_targets.items()}
            columns = {
                name: Values(name, _part_of(values.column, answered), values.notation)
                for name, values in columns.items()
            }
        scaling = _scaling(records, columns, options, of_targets)
        height = len(answered) if answered else length
        scaled = scaling._apply(columns, height, partial(_require_width, records))
    except BadCell as error:
        position = records.columns[error.column].position(error.cell)
        line = records.lines[position] if length else None
        raise source.error(f"{brief(error.cell)} {error}", line, error.column) from None
    except FormatError:
        raise
    except ValueError as error:
        raise source.error(str(error)) from None
    objects = records.objects
    raw = {name: values.column for name, values in columns.items()}
    name_cells = records.name_cells
    if objects is None:
        # Records that are read for a target keep their numbers, which so lead back to them.
        keeps_numbers = ScaleRequest.of(options.scale).targets
        objects = numbered("r", length if keeps_numbers else len(scaled.rows), scaled.properties)
    kept = scaled.kept
    if kept is not None:
        raw = {name: _part_of(column, kept) for name, column in raw.items()}
    if answered:
        kept = answered if kept is None else gather(answered, kept)
    if kept is not None:
        _note_skipped(records, scaling, kept)
        name_cells = name_cells and _part_of(name_cells, kept)
        if len(objects) == length:
            objects = list(map(objects.__getitem__, kept))
    rows = StoredRows(scaled.rows)
    data = TableData(objects, scaled.properties, rows, scaled.scaling, records.objects is not None)
    if name_cells and (records.name_column or records.order):
        data = data._replace(name_cells=_categories_of(name_cells))
    if any(scale.missing == "skip" for scale in scaling._scales):
        data = data._replace(left_out=[] if kept is None else neighbours_among(kept, length))
    return data._replace(
        blank_columns=scaled.blank_columns, raw_columns=raw, whole_columns=records.columns
    )


def _categories_of(column: Column) -> list[str]:
    """Return each cell as the nominal scale names it, or blank for a gap."""
    names = ["" if text in PLAIN_GAPS else category_of(text) for text in column.stripped_values()]
    return list(map(names.__getitem__, column.codes))


def _values_of(records: Records, options: GridOptions) -> dict[str, Values]:
    @cache
    def has_mark(mark: str) -> bool:
        others = (Values(name, column) for name, column in records.columns.items())
        return any(values.amounts and values.shown_mark == mark for values in others)

    notation = Notation(options.decimal, options.day_first, records.delimiter == ";", has_mark)
    return {name: Values(name, column, notation) for name, column in records.columns.items()}


def _part_of(column: Column, positions: Codes) -> Column:
    """Return the cells at some positions. Their values stay in the order that they had."""
    codes = gather(column.codes, positions)
    used, used_counts, _ = code_values(codes)
    counts = array("I", [0]) * len(column.values)
    for code, number in zip(used, used_counts, strict=True):
        counts[code] = number
    return Column(column.values, counts, codes, column.declared).without_unused()


def _require_width(records: Records, widths: Mapping[str, int]) -> None:
    """Refuse too many properties, and name the column that gives the most."""
    require_size(records.source, len(records.lines), 0)
    try:
        require_size(records.source, len(records.lines), sum(widths.values()))
    except FormatError as error:
        name = max(widths, key=widths.__getitem__)
        raise FormatError(
            f"{error}, since the column {brief(name)} has {widths[name]:,} values. "
            f"Load the first records with scale={{{name!r}: None}} to leave it out."
        ) from None


def _note_skipped(records: Records, scaling: Scaling, kept: Codes) -> None:
    skipping = [scale.column for scale in scaling._scales if scale.missing == "skip"]
    lack = f"no value for {brief(skipping[0])}" if len(skipping) == 1 else "a gap"
    first = next((i for i, position in enumerate(kept) if i != position), len(kept))
    records.source.note(
        f"left out {counted(len(records.lines) - len(kept), 'record')} with {lack}, "
        f"from {records.source.unit} {records.lines[first]} on"
    )


def _matched(records: Records, scaling: Scaling, wanted: Mapping[str, bool] | None) -> Records:
    """Return the records under the scaling's spelling of its columns, or name one that differs."""
    source = records.source
    is_a_file = source.unit == "line"
    line = records.lines[0] - 1 if records.lines and is_a_file else None
    given = {scaling._column_named(name): name for name in reversed(list(records.columns))}
    given |= {name: name for name in records.columns if name in scaling._columns}
    columns = {}
    absent = []
    for scale in scaling._scales:
        if scale.column in given and (wanted is None or scale.column in wanted):
            columns[scale.column] = records.columns[given[scale.column]]
        elif wanted is not None and not wanted.get(scale.column):
            columns[scale.column] = Column.of([None] * len(records.lines))
        elif scale.kind != LEFT_OUT:
            absent.append(scale.column)
    matched = {name for column, name in given.items() if column is not None}
    strange = next((name for name in records.columns if name not in matched), None)
    if absent:
        others = "" if strange is None else f", and {brief(strange)} is unknown"
        advice = " Pass names= if there is no header." if not columns and is_a_file else ""
        raise source.error(f"this column is missing{others}.{advice}", line, absent[0])
    if strange is not None and wanted is None:
        cause = "this column is unknown: the first records did not have it."
        raise source.error(cause, line, strange)
    return records._replace(columns=columns)


def _scales_of_targets(
    columns: Mapping[str, Values], options: GridOptions
) -> dict[str, ColumnScale]:
    """Return the scales of the targets that the records are read for, whose gaps leave them out."""
    given = options.scale
    if isinstance(given, Scaling):
        return {s.column: s for s in given._scales if s.is_target and s.missing == "skip"}
    return ScaleRequest.of(given).scales_of_targets(columns, partial(_unchosen, options=options))


def _scaling(
    records: Records,
    columns: Mapping[str, Values],
    options: GridOptions,
    of_targets: Mapping[str, ColumnScale],
) -> Scaling:
    """Return a scale for each column: a kept one, that of a target, a given one, or a choice."""
    given = options.scale
    if isinstance(given, Scaling):
        scales = [
            _by_content(records, scale, columns[scale.column])
            if scale.kind == UNDECIDED and not MISSING.issuperset(columns[scale.column].texts)
            else of_targets.get(scale.column, scale)
            for scale in given._scales
        ]
        return replace(given, _scales=tuple(scales))
    request = ScaleRequest.of(given)
    named = dict(request)
    for name in named:
        if name not in columns and name != records.name_column:
            raise unknown("column", name, columns, "The scale is given for it.")
    scales = []
    for name, values in columns.items():
        start = _unchosen(name, options)
        wanted = named.get(name, "auto")
        if request.others == "nominal" and name not in named:
            wanted = several() if has_lists(values) else nominal()
        if name in of_targets:
            scales.append(of_targets[name])
        elif wanted is None:
            scales.append(ColumnScale(name, LEFT_OUT))
        elif wanted == "auto":
            with_ranges = bool(request.targets) and name not in named
            scales.append(_by_content(records, start, values, with_ranges))
        else:
            scales.append(choose(start, values, wanted))
    return Scaling(tuple(scales), records.name_column, records.order)


def _unchosen(name: str, options: GridOptions) -> ColumnScale:
    """Return a scale that has only the reader's options."""
    missing = options.missing or "empty"
    return ColumnScale(
        name, UNDECIDED, (), missing, (), options.decimal, day_first=options.day_first
    )


def _by_content(
    records: Records, start: ColumnScale, values: Values, with_ranges: bool = False
) -> ColumnScale:
    """Choose the scale of a column, or leave it out if it has only a key or a name for each row."""
    column = values.column
    if not column.declared and "." in values.texts and MISSING.union(".").issuperset(values.texts):
        return start._replace(
            marks_gaps=start.missing == "value"
        )  # a dot is no only beside a cross
    is_unique = len(column.values) == len(column.codes) > MOST_CATEGORIES
    is_unique = is_unique and column.declared != CATEGORIES
    whole = records.columns[values.name]  # with the records that lack a target, and their numbers
    if not (is_unique and (column.declared == STRINGS or _is_a_key(values.name, whole))):
        scale = choose(start, values, None, with_ranges=with_ranges)
        if not is_unique or scale.kind != CATEGORY or separator_of_answers(values.texts):
            return scale
    records.source.note(f"left out the column {brief(values.name)}, which only identifies its row")
    return ColumnScale(values.name, LEFT_OUT)


def _is_a_key(name: str, column: Column) -> bool:
    if evidence.is_identifier(name):
        return True
    texts = column.stripped_values()
    first = [texts[code] for code in column.codes[:MOST_CATEGORIES]]
    return evidence.numbers_rows(first) and evidence.numbers_rows(column.texts())
