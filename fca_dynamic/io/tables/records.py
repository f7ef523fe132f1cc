"""Records as typed columns, from a file, a data frame or mappings, and their way into a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

from ...errors import FormatError
from ...model.column import CATEGORIES, Column
from ...model.data import StoredRows, TableData, numbered
from ...model.names import normalized, unknown
from ...model.notation import counted
from ...scaling.column_scale import (
    LEFT_OUT,
    NOMINAL,
    TEXT,
    UNDECIDED,
    BadCell,
    ColumnScale,
)
from ...scaling.scale_choice import MOST_CATEGORIES, choose
from ...scaling.scales import OthersNominal, Scale, nominal
from ...scaling.scaling import Scaling
from ...scaling.target_column import ScalesForTargets, parsed, scale_of_target, unknown_column
from ..source import Source, brief
from . import column_doubts, evidence
from .checks import require_size
from .grid_options import GridOptions

_SAMPLE = 100


class Records(NamedTuple):
    """Cells by column, with the line of each record and, if there are any, the names."""

    source: Source
    columns: Mapping[str, Column]
    lines: Sequence[int]
    objects: Sequence[str] | None = None
    name_column: str | None = None
    order: tuple[str, ...] = ()
    """The columns of a file without a header, in their order."""


def scale_records(
    records: Records, options: GridOptions, fixed: Mapping[str, ColumnScale] | None = None
) -> TableData:
    """Scale records as a kept scaling says, or choose one. The `fixed` scales need no choice."""
    source = records.source
    length = len(records.lines)
    try:
        if isinstance(options.scale, Scaling):
            records = _matched(records, options.scale, options._wanted)
            scales = [_adapted(scale, records, options) for scale in options.scale._scales]
            scaling = replace(options.scale, _scales=tuple(scales))
        else:
            scaling = _chosen(records, options, fixed or {})
        scaled = scaling._apply(records.columns, length, partial(_require_width, records, scaling))
    except BadCell as error:
        position = records.columns[error.column].position(error.cell)
        line = records.lines[position] if length else None
        cause = f"{brief((error.cell or '').strip())} {error}"
        raise source.error(cause, line, error.column) from None
    except FormatError:
        raise
    except ValueError as error:
        raise source.error(str(error)) from None
    for before, after in zip(scaling._scales, scaled.scaling._scales, strict=True):
        if after.kind != LEFT_OUT:
            column_doubts.warn_of_new_values(source, before, after)
            column_doubts.warn_of_spellings(source, records.columns[after.column], before, after)
    if scaled.skipped:
        _warn_of_skipped(records, scaling, scaled.skipped)
    objects = records.objects
    if objects is None:
        # Records that are read for a target keep their numbers, which so lead back to them.
        keeps_numbers = isinstance(options.scale, ScalesForTargets)
        objects = numbered("r", length if keeps_numbers else len(scaled.rows), scaled.properties)
    if len(objects) > len(scaled.rows):
        objects = [name for i, name in enumerate(objects) if i not in scaled.skipped]
    rows = StoredRows(scaled.rows)
    blank = [
        scale.column
        for scale in scaling._scales
        if scale.kind != LEFT_OUT
        if all(
            text is None for text in scale.texts_of(records.columns[scale.column].values[:_SAMPLE])
        )
    ]
    data = TableData(objects, scaled.properties, rows, scaled.scaling, records.objects is not None)
    raw = records.columns
    if scaled.skipped:
        kept = [i not in scaled.skipped for i in range(length)]
        raw = {name: Column.of([*compress(column.cells(), kept)]) for name, column in raw.items()}
    return data._replace(blank_columns=tuple(blank), raw_columns=raw)


def _require_width(records: Records, scaling: Scaling, width: int) -> None:
    """Refuse too many properties, and name the column that gives the most."""
    try:
        require_size(records.source, len(records.lines), width)
    except FormatError as error:
        sizes = {name: len(records.columns[name].values) for name in scaling._nominal_columns()}
        name = max(sizes, key=sizes.__getitem__)
        raise FormatError(
            f"{error}, since the column {brief(name)} has {sizes[name]:,} values. "
            f"Load the first records with scale={{{name!r}: None}} to leave it out."
        ) from None


def _warn_of_skipped(records: Records, scaling: Scaling, skipped: set[int]) -> None:
    skipping = [scale.column for scale in scaling._scales if scale.missing == "skip"]
    why = "as missing='skip' asks"
    if len(skipping) == 1:
        why = f"since they have no value for {brief(skipping[0])}"
    records.source.warn(
        f"left out {counted(len(skipped), 'record')} with a gap, "
        f"from {records.source.unit} {records.lines[min(skipped)]} on, {why}"
    )


def _matched(records: Records, scaling: Scaling, wanted: Mapping[str, bool] | None) -> Records:
    """Return the records under the scaling's spelling of its columns, or name one that differs."""
    source = records.source
    given = {normalized(name): name for name in records.columns}
    is_a_file = source.unit == "line"
    line = records.lines[0] - 1 if records.lines and is_a_file else None
    columns = {}
    absent = []
    for scale in scaling._scales:
        name = given.pop(normalized(scale.column), None)
        if name is not None and (wanted is None or scale.column in wanted):
            columns[scale.column] = records.columns[name]
        elif wanted is not None and not wanted.get(scale.column):
            columns[scale.column] = Column.of([None] * len(records.lines))
        elif scale.kind != LEFT_OUT:
            absent.append(scale.column)
    strange = next(iter(given.values()), None)
    if absent:
        others = "" if strange is None else f", and {brief(strange)} is unknown"
        advice = " Pass names= if there is no header." if not columns and is_a_file else ""
        raise source.error(f"this column is missing{others}.{advice}", line, absent[0])
    if strange is not None and wanted is None:
        raise source.error(
            "this column is unknown: the first records did not have it.", line, strange
        )
    return records._replace(columns=columns)


def _adapted(scale: ColumnScale, records: Records, options: GridOptions) -> ColumnScale:
    """Return a kept scale for records that may spell their numbers or dates in another way."""
    if scale.kind == LEFT_OUT:
        return scale
    column = records.columns[scale.column]
    texts = list(filter(None, scale.texts_of(column.values)))
    if options.day_first is not None and (scale.dates or scale.kind == UNDECIDED):
        scale = scale._replace(day_first=options.day_first)
    elif scale.dates:
        scale = scale.with_day_order(texts, earlier=True)
    if options.decimal and (scale.has_numbers or scale.kind == UNDECIDED):
        scale = scale._replace(decimal=options.decimal)
    elif scale.has_numbers and not scale.dates:
        scale = scale.with_decimal_mark(texts, earlier=True)
    if scale.kind == UNDECIDED and texts:
        scale = _by_content(records.source, scale._replace(kind=NOMINAL), column)
        column_doubts.warn_of_late_choice(records.source, scale, column)
        scale = scale._replace(had_gaps=True)
    return scale


def _chosen(records: Records, options: GridOptions, fixed: Mapping[str, ColumnScale]) -> Scaling:
    for name in map(str, options.scale if isinstance(options.scale, Mapping) else ()):
        if name not in records.columns and name != records.name_column:
            raise unknown("column", name, records.columns, "The scale is given for it.")
    if isinstance(options.scale, ScalesForTargets):
        fixed = _scales_of_targets(records, options.scale, options)
    scales = [fixed.get(name) or _choose(records, name, options) for name in records.columns]
    return Scaling(tuple(scales), records.name_column, records.order)


def _scales_of_targets(
    records: Records, wanted: ScalesForTargets, options: GridOptions
) -> dict[str, ColumnScale]:
    """Return the scale of each target's column."""
    scales: dict[str, ColumnScale] = {}
    for text in wanted.targets:
        target = parsed(text, records.columns)
        if target is None:
            raise unknown_column(text, records.columns)
        given = wanted.get(target.column)
        given = nominal() if given == "nominal" else given
        scale = scale_of_target(
            target,
            _unchosen(target.column, options),
            records.columns[target.column],
            given if isinstance(given, Scale) else None,
        )
        if scales.setdefault(target.column, scale) != scale:
            raise ValueError(f"two targets are in the column {target.column!r}. Give one of them.")
    return scales


def _unchosen(name: str, options: GridOptions) -> ColumnScale:
    """Return a scale that has only the reader's options."""
    missing = options.missing or "empty"
    return ColumnScale(name, NOMINAL, (), missing, (), options.decimal, day_first=options.day_first)


def _choose(records: Records, name: str, options: GridOptions) -> ColumnScale:
    scale = options.scale
    column = records.columns[name]
    missing = options.missing or "empty"
    if scale == "nominal" or (isinstance(scale, OthersNominal) and name not in scale):
        as_text = ColumnScale(name, TEXT, (), missing)
        column_doubts.warn_of_choice(records.source, as_text, column)
        return as_text
    if isinstance(scale, Mapping):
        scale = {str(label): chosen for label, chosen in scale.items()}.get(name, "auto")
    if scale is None:
        return ColumnScale(name, LEFT_OUT)
    start = _unchosen(name, options)
    if scale != "auto":
        return choose(start, column, nominal() if scale == "nominal" else scale)
    with_ranges = isinstance(options.scale, ScalesForTargets) and name not in options.scale
    return _by_content(records.source, start, column, with_ranges)


def _by_content(
    source: Source, start: ColumnScale, column: Column, with_ranges: bool = False
) -> ColumnScale:
    if _identifies(start.column, column):
        source.warn(
            f"left out the column {brief(start.column)}, which only identifies its row. "
            f"Load the table with scale={{{start.column!r}: None}} to confirm that, "
            f"or scale={{{start.column!r}: 'nominal'}} to keep it."
        )
        return ColumnScale(start.column, LEFT_OUT)
    chosen = choose(start, column, None, with_ranges=with_ranges)
    column_doubts.warn_of_choice(source, chosen, column)
    return chosen


def _identifies(name: str, column: Column) -> bool:
    is_unique = len(column.values) == len(column.codes) > MOST_CATEGORIES
    if not is_unique or column.declared == CATEGORIES:
        return False
    if evidence.is_identifier(name):
        return True
    texts = column.texts()
    if evidence.numbers_rows(texts):
        return True
    sample = texts[:_SAMPLE]
    return bool(column.declared) or 2 * sum(map(evidence.may_be_a_name, sample)) > len(sample)
