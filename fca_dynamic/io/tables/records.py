"""Many-valued records from a file, a data frame or mappings, and their scaling into a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import FormatError
from ...model.cells import MISSING, number_of, reads_either_way
from ...model.column_scale import CUT_KINDS, LEFT_OUT, TEXT, BadCell, Cell, ColumnScale, choose
from ...model.data import TableData, numbered
from ...model.names import normalized, unknown
from ...model.notation import counted
from ...model.scales import Scale, nominal
from ...model.scaling import Scaling
from ..source import Source, brief
from . import evidence
from .checks import require_size
from .grid_options import GridOptions

_FEW_VALUES = 8


class Records(NamedTuple):
    """Cells by column, with the line of each record and, if there are any, the names."""

    source: Source
    columns: Mapping[str, Sequence[Cell]]
    length: int
    lines: Sequence[int]
    objects: Sequence[str] | None = None
    name_column: str | None = None
    order: tuple[str, ...] = ()
    """The columns of a file without a header, in their order."""


def scale_records(
    records: Records, options: GridOptions, fixed: Mapping[str, ColumnScale] | None = None
) -> TableData:
    """Scale records as a kept scaling says, or choose one. The `fixed` scales need no choice."""
    source, scale = records.source, options.scale
    try:
        if isinstance(scale, Scaling):
            records = _matched(records, scale)
            scaling = replace(
                scale,
                _scales=tuple(_with_decimal(records, options, column) for column in scale._scales),
            )
        else:
            for name in scale if isinstance(scale, Mapping) else ():
                if str(name) not in records.columns and str(name) != records.name_column:
                    raise unknown(
                        "column", str(name), records.columns, "The scale is given for it."
                    )
            chosen = [
                (fixed or {}).get(name) or _choose(records, name, options)
                for name in records.columns
            ]
            scaling = Scaling(tuple(chosen), records.name_column, records.order)
        scaled = scaling._apply(
            records.columns,
            records.length,
            lambda width: require_size(source, records.length, width),
        )
    except BadCell as error:
        cells = records.columns[error.column]
        line = records.lines[cells.index(error.cell)] if cells else None
        raise source.error(
            f"{brief((error.cell or '').strip())} {error}", line, error.column
        ) from None
    except FormatError:
        raise
    except ValueError as error:
        raise source.error(str(error)) from None
    if scaled.skipped:
        source.warn(
            f"left out {counted(len(scaled.skipped), 'record')} with a gap, "
            f"from {source.unit} {records.lines[min(scaled.skipped)]} on, as missing='skip' asks"
        )
    if records.objects is None:
        objects = numbered("r", len(scaled.rows), scaled.properties)
    else:
        objects = [name for i, name in enumerate(records.objects) if i not in scaled.skipped]
    return TableData(
        objects, scaled.properties, scaled.rows, scaled.scaling, records.objects is not None
    )


def _matched(records: Records, scaling: Scaling) -> Records:
    """Return the records under the scaling's spelling of its columns, or name one that differs."""
    given = {normalized(name): name for name in records.columns}
    line, columns = (
        records.lines[0] - 1 if records.lines and records.source.unit == "line" else None,
        {},
    )
    absent = []
    for scale in scaling._scales:
        if (name := given.pop(normalized(scale.column), None)) is not None:
            columns[scale.column] = records.columns[name]
        elif scale.kind != LEFT_OUT:
            absent.append(scale.column)
    if absent:
        others = f", and {brief(next(iter(given.values())))} is unknown" if given else ""
        advice = " Pass names= if there is no header." if not columns and line else ""
        raise records.source.error(f"this column is missing{others}.{advice}", line, absent[0])
    if given:
        raise records.source.error(
            "this column is unknown: the first records did not have it.",
            line,
            next(iter(given.values())),
        )
    return records._replace(columns=columns)


def _choose(records: Records, name: str, options: GridOptions) -> ColumnScale:
    scale, missing, cells = options.scale, options.missing or "empty", records.columns[name]
    if scale == "nominal":
        return ColumnScale(name, TEXT, (), missing)
    if isinstance(scale, Mapping):
        scale = {str(column): chosen for column, chosen in scale.items()}.get(name, "auto")
    if scale is None:
        return ColumnScale(name, LEFT_OUT)
    wanted = scale if isinstance(scale, Scale) else nominal() if scale == "nominal" else None
    distinct = Counter(cells)
    if not wanted and len(distinct) == len(cells) > _FEW_VALUES and _identifies(name, cells):
        records.source.warn(
            f"left out the column {brief(name)}, which only identifies its row. "
            "Name it in scale= to confirm that or to keep it."
        )
        return ColumnScale(name, LEFT_OUT)
    chosen = choose(
        name, distinct, wanted, missing, _decimal(records, name, distinct, options.decimal, None)
    )
    if not wanted and chosen.kind == "nominal" and len(distinct) > _FEW_VALUES:
        texts = [
            text
            for cell in distinct
            if (text := (cell or "").strip()) not in MISSING and number_of(text) is None
        ]
        if 0 < 10 * len(texts) < len(distinct):
            records.source.warn(
                f"the column {brief(name)} has numbers, but also {brief(min(texts))}, "
                "so each value became a property. Mend that cell, or name the column in scale=."
            )
    return chosen


def _identifies(name: str, cells: Sequence[Cell]) -> bool:
    texts = [(cell or "").strip() for cell in cells]
    if evidence.is_identifier(name) or (evidence.counts_up(texts) and int(texts[0]) < 2):
        return True
    return 2 * sum(1 for text in texts[:100] if number_of(text) is None) > len(texts[:100])


def _with_decimal(records: Records, options: GridOptions, scale: ColumnScale) -> ColumnScale:
    if scale.kind not in ("nominal", *CUT_KINDS):
        return scale
    return scale._replace(
        decimal=_decimal(
            records,
            scale.column,
            set(records.columns[scale.column]),
            options.decimal,
            scale.decimal,
        )
    )


def _decimal(
    records: Records, name: str, distinct: Collection[Cell], given: str | None, earlier: str | None
) -> str | None:
    """Return the decimal mark that the user gave, that the column shows, or that it had earlier."""
    if given or not (earlier or "," in "".join(filter(None, distinct))):
        return given
    texts = sorted({(cell or "").strip() for cell in distinct} - MISSING)
    if any(number_of(text) is None for text in texts):
        return earlier
    for text in texts:
        marks = [c for c in text if c in ".,"]
        if marks and not reads_either_way(text):
            return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
    doubtful = next((cell for cell in records.columns[name] if cell and "," in cell), None)
    if doubtful and not earlier:
        raise BadCell(
            name,
            doubtful,
            "may have a decimal comma or a comma for thousands. Pass decimal=',' or decimal='.'.",
        )
    return earlier
