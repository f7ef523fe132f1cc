"""Data frames of any library that Narwhals knows, which is imported on use."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, starmap
from typing import Any, NamedTuple

from ..errors import import_extra
from ..kernel import code_values
from ..model.column import CATEGORIES, NUMBERS, Column
from ..model.data import TableData, row_of
from ..model.marks import Cell, digit_of, text_of
from ..model.names import is_cross
from ..model.notation import counted
from ..model.reading import Reading
from ..scaling.cells import shortest_float32
from ..scaling.scaling import Scaling
from .source import Source, brief
from .tables import order_lines
from .tables.checks import many_valued, unique, with_unique_names
from .tables.evidence import TOTAL, ends_with_its_sum
from .tables.grid_options import GridOptions
from .tables.layout.object_names import FirstColumn
from .tables.records import Records, scale_records

SOURCE = Source("<data frame>", b"", unit="row")
MAPPINGS = Source("<records>", b"", unit="record")
UNNAMED_INDEX = "__index_level_"  # how pandas begins the name of its column

_OF_LINES = (
    "header",
    "title_lines",
    "note_lines",
    "footer_lines",
    "empty_rows",
    "short_rows",
    "notes",
)


class Series(NamedTuple):
    """A column of a frame, with its values as Python has them."""

    name: Any
    values: list[Any]
    declared: str | None = None


def is_frame(thing: Any) -> bool:
    """Return whether something is a data frame, eager or lazy, or a table of Arrow or DuckDB."""
    kind = type(thing)
    return hasattr(kind, "columns") and not isinstance(thing, Scaling)


def series_of(df: Any) -> tuple[list[Series], Any]:
    """Return the columns of a frame, and its index if its library has such a thing."""
    import narwhals.stable.v2 as narwhals

    if not is_frame(df):
        raise TypeError(f"expected a data frame, not {type(df).__name__}")
    names = None
    if hasattr(type(df), "set_axis"):  # such a frame may repeat a name, which Narwhals refuses
        names = list(df.columns)
        df = df.set_axis(list(map(str, range(len(names)))), axis=1)
    frame = narwhals.from_native(df)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    columns = []
    for name, series in zip(names or frame.columns, frame.iter_columns(), strict=True):
        values = series.to_list()
        if series.dtype == narwhals.Float32:
            short = {
                value: shortest_float32(value) for value in set(values) if type(value) is float
            }
            values = [short.get(value, value) for value in values]
        has_categories = isinstance(series.dtype, narwhals.Categorical | narwhals.Enum)
        columns.append(Series(name, values, CATEGORIES if has_categories else None))
    return columns, narwhals.maybe_get_index(frame)


def _name_of(value: Any) -> str:
    return str(text_of(value) if isinstance(value, bytes) else value)


def label_of(key: Any) -> str:
    """Return the name that a key gives. One of several columns is joined with commas."""
    if isinstance(key, tuple):
        return ", ".join(text_of(part) or str(part) for part in key)
    return text_of(key) or str(key)


def labels_of(index: Any) -> list[str] | None:
    """Return the names in an index. An unnamed range from 0, in steps of 1, names nothing."""
    return None if _names_nothing(index) else list(map(label_of, index))


def _names_nothing(index: Any) -> bool:
    is_plain_range = getattr(index, "step", None) == 1 and index.start == 0 and index.name is None
    return index is None or is_plain_range


def _is_a_list(value: Any) -> bool:
    return isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1


def column_of(values: Sequence[Any], as_numbers: bool, declared: str | None = None) -> Column:
    """Return typed cells as text. `as_numbers` keeps a float such as 1.234 from looking grouped."""

    def text(value: Any) -> Cell:
        if _is_a_list(value):
            items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
            return repr([str(item) for item in map(text_of, items) if item])
        return text_of(value)

    kinds = set(map(type, values)) - {type(None), str}
    if as_numbers and float in set(map(type, values)) <= {float, int, type(None)}:
        declared = declared or NUMBERS
    are_keys = all(issubclass(kind, Hashable) and kind is not tuple for kind in kinds)
    if len(kinds) < 2 and are_keys:  # or True and 1 would be one key
        distinct, counts, codes = code_values(values)
        texts = list(map(text, distinct))
        if len(set(texts)) == len(texts):
            return Column(texts, counts, codes, declared)
        return Column.of(list(map(texts.__getitem__, codes)), declared)
    return Column.of(list(map(text, values)), declared)


def rows_of_frame(df: Any, properties: Sequence[str]) -> list[list[bool]]:
    """Return the cells of a frame: by name if its columns are the properties, else by position."""
    columns = series_of(df)[0]
    by_name = {series.name: series for series in columns}
    if len(columns) == len(properties) and by_name.keys() == set(properties):
        columns = [by_name[name] for name in properties]
    crosses = [[is_cross(value, series.name) for value in series.values] for series in columns]
    return list(map(list, zip(*crosses, strict=True)))


def read_table(
    df: Any,
    objects: Any,
    options: GridOptions,
    source: Source = SOURCE,
    stored_index: Sequence[str] = (),
) -> TableData:
    """Read or scale a frame. The column `objects`, or else the index, has the names.

    A frame of Arrow has no index, but may have the columns of a `stored_index`.
    """
    columns, index = series_of(df)
    names = None if _names_nothing(index) else Series(index.name, list(index))
    levels = [series for series in columns if series.name in stored_index]
    if levels and not options.order_columns and objects not in stored_index:
        columns = [series for series in columns if series.name not in stored_index]
        names = _index_of(levels)
    return _read(source, columns, names, objects, options)


def _index_of(levels: Sequence[Series]) -> Series:
    if len(levels) > 1:
        return Series(None, list(zip(*(level.values for level in levels), strict=True)))
    is_unnamed = str(levels[0].name).startswith(UNNAMED_INDEX)
    return levels[0]._replace(name=None) if is_unnamed else levels[0]


def read_columns(
    source: Source, columns: Mapping[Any, list[Any]], objects: Any, options: GridOptions
) -> TableData:
    """Do the same for the values of some named columns."""
    return _read(source, list(starmap(Series, columns.items())), None, objects, options)


def _read(
    source: Source, columns: list[Series], index: Series | None, objects: Any, options: GridOptions
) -> TableData:
    _require_no_layout(source, options)
    if not columns:
        raise source.error("the table has no properties")
    if options.total_row:
        columns = [series._replace(values=series.values[:-1]) for series in columns]
        index = index and index._replace(values=index.values[:-1])
    length = len(columns[0].values)
    if options.names:
        if len(options.names) != len(columns):
            raise source.error(
                f"it has {counted(len(columns), 'column')}, but {len(options.names):,} are named"
            )
        columns = [s._replace(name=name) for name, s in zip(options.names, columns, strict=True)]
    if wanted := options.order_columns:
        cells = {
            _name_of(series.name): column_of(series.values, False, series.declared)
            for series in columns
        }
        separator = {} if options.separator is None else {"separator": options.separator}
        records = Records(source, cells, range(1, length + 1))
        _warn_of_totals(records, options)
        data = order_lines.read(records, wanted, options.separator)
        return with_unique_names(source, data)._replace(
            reading=Reading("csv", {"pairs": tuple(wanted), **separator})
        )
    if options.pairs:
        raise TypeError("for a data frame, pairs names two columns, as in ('order', 'item')")
    if objects is not None:
        chosen = [series for series in columns if series.name == objects]
        if not chosen:
            raise KeyError(f"the data frame has no column {objects!r}")
        index = _index_of(chosen[-1:])
        columns = [series for series in columns if series.name != objects]
    names = None if index is None else list(map(_name_of, index.values))
    name_column = None if index is None else text_of(index.name)
    if options.scale not in (None, "nominal"):
        return _scaled(source, columns, length, names, name_column, options)
    positions = list(map(str, range(length))) if names is None else names
    data = _read_unscaled(source, columns, positions, name_column, options)
    return with_unique_names(source, data)._replace(named=names is not None)


def _require_no_layout(source: Source, options: GridOptions) -> None:
    """Refuse the options that are about the lines of a file."""
    for name in (*_OF_LINES, *([] if options.order_columns else ["separator"])):
        if getattr(options, name) is not None:
            raise TypeError(f"{source.name} has named columns and no layout, so no option {name!r}")


def read_mappings(
    records: Sequence[Mapping[Any, Any]], objects: Any, options: GridOptions
) -> TableData:
    """Scale records that map columns to values. Each must have every required column."""
    if not records:
        return TableData([], [], [], options.scale, named=False)
    for record in records:
        if not hasattr(record, "keys"):
            raise TypeError(f"a record maps columns to values, and {brief(record)} does not")
    keys = dict.fromkeys(chain.from_iterable(record.keys() for record in records))
    wanted = options._wanted
    required = [key for key in keys if wanted is None or wanted.get(str(key))]
    for key in required if options.scale else ():
        _require_in_all(records, key, options.scale)
    columns = {key: [record.get(key) for record in records] for key in keys}
    return read_columns(MAPPINGS, columns, objects, options)


def _require_in_all(records: Sequence[Mapping[Any, Any]], key: Any, scaling: Scaling) -> None:
    """Name a record that lacks a known column, or that has an unknown one which others lack."""
    has_key = [key in record for record in records]
    if all(has_key):
        return
    if str(key) in (*scaling.columns, scaling._name_column):
        raise MAPPINGS.error("this column is missing.", has_key.index(False) + 1, key)
    raise MAPPINGS.error("this column is unknown.", has_key.index(True) + 1, key)


def _scaled(
    source: Source,
    columns: list[Series],
    length: int,
    names: list[str] | None,
    name_column: str | None,
    options: GridOptions,
) -> TableData:
    """Scale typed columns exactly as the same cells in a file would be."""
    scaling = options.scale if isinstance(options.scale, Scaling) else None
    headers = _headers(source, [_name_of(series.name).strip() for series in columns])
    cells = {
        name: column_of(series.values, True, series.declared)
        for name, series in zip(headers, columns, strict=True)
    }
    if name_column is None and len(cells) > 1:
        first = headers[0]
        if scaling:
            name_column = scaling._name_column if scaling._name_column in cells else None
        elif names is None and options.object_names is None:
            is_of_names = FirstColumn(source, options, first, cells[first]).names_records()
            name_column = first if is_of_names else None
        elif names is None and options.object_names:
            name_column = first
        if name_column is not None:
            names = [text or f"r{i}" for i, text in enumerate(cells.pop(name_column).texts(), 1)]
    records = Records(source, cells, range(1, length + 1), names, name_column)
    _warn_of_totals(records, options)
    data = scale_records(records, options)
    return with_unique_names(source, data)


def _warn_of_totals(records: Records, options: GridOptions) -> None:
    """Name a last row that has a word for totals, and the sums. It stays, since a frame is data."""
    if options.total_row is not None or records.source is MAPPINGS:
        return
    columns = records.columns.values()
    last = [column.values[code] or "" for column in columns for code in column.codes[-1:]]
    label = next(filter(TOTAL.fullmatch, [*(records.objects or ())[-1:], *last]), None)
    if label and any(ends_with_its_sum(column.texts()) for column in columns):
        records.source.warn(
            f"the last row, {brief(label)}, may have totals, and was read as a record. "
            "Pass total_row=True or False."
        )


def _headers(source: Source, names: list[str]) -> Sequence[str]:
    return unique(source, names, "column", "another column")


def _read_unscaled(
    source: Source,
    columns: list[Series],
    names: list[str],
    name_column: str | None,
    options: GridOptions,
) -> TableData:
    """Read crosses or, with `scale="nominal"`, categories."""
    headers = _headers(source, [_name_of(series.name) for series in columns])
    cells = {}
    gaps = 0
    for header, series in zip(headers, columns, strict=True):
        column = column_of(series.values, True, series.declared)
        cells[header] = column
        distinct = set(column.values) - {None}
        crosses = all(digit_of(text or "") for text in distinct)
        if options.scale:
            continue
        if not crosses:
            row = next(i for i, text in enumerate(column.texts()) if not digit_of(text))
            cause = f"{brief(series.values[row])}, in row {brief(names[row])}, is not yes or no"
            raise many_valued(
                source.error(cause, column=series.name),
                "Pass scale='nominal' or scale='auto' to read a many-valued column, "
                f"or objects={series.name!r} if it has the names.",
            )
        if None in column.values and not distinct <= {"X", "x"}:  # beside marks, a gap is a no
            gaps += column.counts[column.values.index(None)]
    if gaps and not options.scale:
        source.warn(f"read {counted(gaps, 'missing value')} as no cross")
    records = Records(source, cells, range(1, len(names) + 1), names, name_column)
    if options.scale:
        return scale_records(records, options)
    marks = ([digit_of(text) == "1" for text in column.texts()] for column in cells.values())
    return TableData(names, headers, list(map(row_of, zip(*marks, strict=True))))


def write_table(data: TableData) -> Any:
    """Return a Boolean frame, indexed by the objects."""
    pandas = import_extra("pandas", "pandas")
    return pandas.DataFrame(
        data.bools(), index=list(data.objects), columns=list(data.properties), dtype=bool
    )
