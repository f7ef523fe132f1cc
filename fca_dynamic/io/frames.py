"""From data frames and mappings to cells. A frame comes through Arrow, which is imported on use."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..errors import import_extra
from ..kernel import code_values
from ..model.column import CATEGORIES, NUMBERS, Column, in_threads
from ..model.data import TableData
from ..model.marks import Cell, text_of
from ..model.names import is_cross
from ..model.notation import counted
from ..model.reading import Reading
from ..scaling.cells import shortest_float32
from .arrow import PLAIN_TEXT, coded_column, python_values
from .source import Source, brief
from .tables.cells import Cells
from .tables.checks import require_options, require_size, with_unique_names
from .tables.columns import NamedColumns, table_of
from .tables.first_file import FirstFile
from .tables.grid_options import GridOptions

_NOT_OF_ARROW = "Object", "Int128", "UInt128"
_OF_LINES = "header", "title_lines", "note_lines", "footer_lines", "short_rows", "notes"


def source_of_frame() -> Source:
    """Return what stands for a frame in messages."""
    return Source("<data frame>", b"", unit="row")


def source_of_mappings() -> Source:
    """Return the same for records that are given as mappings."""
    return Source("<records>", b"", unit="record")


class Series(NamedTuple):
    """A column of a frame: an array of Arrow, or a list of values that Arrow has no type for."""

    name: Any
    array: Any
    is_plain_text: bool = False

    @property
    def values(self) -> list[Any]:
        """Its values as Python has them."""
        return self.array if isinstance(self.array, list) else python_values(self.array)


def is_frame(thing: Any) -> bool:
    """Return whether something is a data frame, eager or lazy, or a table of Arrow or DuckDB."""
    kind = type(thing)
    is_lazy = hasattr(kind, "collect")
    return hasattr(kind, "columns") and (is_lazy or hasattr(kind, "__getitem__"))


def series_of(df: Any) -> tuple[list[Series], list[Series]]:
    """Return the columns of a frame, and the levels of any index that names its rows."""
    import pyarrow

    if not is_frame(df):
        raise TypeError(f"expected a data frame, not {type(df).__name__}")
    if hasattr(type(df), "iloc"):  # its names may repeat, and a column may mix its types
        index = df.index
        levels = [] if _names_nothing(index) else map(index.get_level_values, range(index.nlevels))
        columns = [Series(name, _array_of(series)) for name, series in df.items()]
        return columns, [Series(level.name, _array_of(level)) for level in levels]
    if hasattr(type(df), "collect"):
        df = df.collect()
    if hasattr(type(df), "get_columns"):  # polars has types that Arrow would garble
        return [
            Series(s.name, s.to_list() if str(s.dtype) in _NOT_OF_ARROW else s.to_arrow())
            for s in df.get_columns()
        ], []
    return _series_of_arrow(pyarrow.table(df))


def _series_of_arrow(table: Any) -> tuple[list[Series], list[Series]]:
    """Return the same for a table of Arrow, in which pandas may have noted what Parquet loses."""
    noted = table.schema.pandas_metadata or {}
    index = noted.get("index_columns", [])
    about = {column.get("field_name"): column for column in noted.get("columns", [])}
    columns = []
    for field, array in zip(table.schema, table.columns, strict=True):
        is_declared = about.get(field.name, {}).get("pandas_type") == "categorical"
        values = array.dictionary_encode() if is_declared else array
        columns.append(Series(field.name, values, field.metadata == PLAIN_TEXT))
    levels = []
    for level in index:
        if isinstance(level, str):
            name = about.get(level, {}).get("name")
            levels += [series._replace(name=name) for series in columns if series.name == level]
            continue
        numbers = range(level["start"], level["stop"], level["step"])  # which has no column
        names_rows = level["name"] or len(index) > 1 or numbers != range(len(table))
        if len(numbers) == len(table) and names_rows:
            levels.append(Series(level["name"], list(numbers)))
    return [series for series in columns if series.name not in index], levels


def _array_of(series: Any) -> Any:
    """Return a column of pandas as Arrow has it, or as a list if that would change its values."""
    import pyarrow

    try:
        if series.dtype == object and series.infer_objects().dtype == object:
            values = series.tolist()
            return pyarrow.array(values) if set(map(type, values)) <= {str, type(None)} else values
        array = pyarrow.array(series, from_pandas=True)
    except (pyarrow.ArrowException, TypeError, OverflowError, UnicodeError):
        return series.tolist()
    if isinstance(array.type, pyarrow.DictionaryType):
        texts = pyarrow.array([text_of(value) for value in series.dtype.categories], "string")
        return pyarrow.DictionaryArray.from_arrays(array.indices, texts)
    return series.tolist() if isinstance(array.type, pyarrow.BaseExtensionType) else array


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
    return bool(getattr(index, "step", None) == 1 and index.start == 0 and index.name is None)


def _cell_of(value: Any) -> Cell:
    if isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1:
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return repr([str(item) for item in map(text_of, items) if item])
    return text_of(value)


def column_of(values: Sequence[Any]) -> Column:
    """Return values of Python as cells."""
    kinds = set(map(type, values)) - {type(None)}
    declared = NUMBERS if kinds and all(issubclass(kind, int | float) for kind in kinds) else None
    are_keys = all(issubclass(kind, Hashable) and kind is not tuple for kind in kinds)
    if len(kinds - {str}) > 1 or not are_keys:  # True and 1 would be one key
        return Column.of(list(map(_cell_of, values)), declared)
    column = Column(*code_values(values), declared)
    return column.renamed(map(_cell_of, column.values))


def _column_of_series(series: Series) -> Column:
    """Return a column of a frame as cells, at a cost in Python for each distinct value."""
    if isinstance(series.array, list):
        return column_of(series.array)
    from pyarrow import types

    kind = series.array.type
    if types.is_nested(kind) or types.is_null(kind) or hasattr(kind, "extension_name"):
        return column_of(series.values)
    column = coded_column(series.array)
    values: Any = column.values
    if types.is_float32(kind):
        values = [value and shortest_float32(value) for value in values]
    declared = CATEGORIES if types.is_dictionary(kind) and not series.is_plain_text else None
    if types.is_floating(kind) or types.is_decimal(kind):
        declared = NUMBERS
    return column._replace(declared=declared).renamed(map(text_of, values))


def rows_of_frame(df: Any, properties: Sequence[str]) -> list[list[bool]]:
    """Return the cells of a frame: by name if its columns are the properties, else by position."""
    columns = series_of(df)[0]
    by_name = {series.name: series for series in columns}
    if len(columns) == len(properties) and by_name.keys() == set(properties):
        columns = [by_name[name] for name in properties]
    crosses = [[is_cross(value, series.name) for value in series.values] for series in columns]
    return list(map(list, zip(*crosses, strict=True)))


def options_of(given: Mapping[str, Any], first: FirstFile | None) -> GridOptions:
    """Return the caller's options, over those that a table has kept of its first records."""
    kept = first.options_of_columns() | first.kept("empty_rows") if first else {}
    return GridOptions(**kept | dict(given))


def read_frame(
    source: Source, df: Any, options: GridOptions, first: FirstFile | None = None
) -> TableData:
    """Read or scale a frame. Its index, unless that is a plain range, names the objects."""
    columns, levels = series_of(df)
    names_a_level = options.objects is not None and any(v.name == options.objects for v in levels)
    if options.pairs or names_a_level:
        columns, levels = [*(level for level in levels if level.name is not None), *columns], []
    if len(levels) > 1:
        keys = zip(*(level.values for level in levels), strict=True)
        levels = [Series(None, list(map(str, keys)))]
    return _read(source, columns, levels if options.objects is None else [], options, first)


def read_columns(
    source: Source,
    columns: Mapping[Any, list[Any]],
    options: GridOptions,
    first: FirstFile | None = None,
) -> TableData:
    """Do the same for the values of some named columns."""
    return _read(source, list(map(Series, columns, columns.values())), [], options, first)


def read_mappings(
    source: Source, records: Sequence[Mapping[Any, Any]], options: GridOptions, first: FirstFile
) -> TableData:
    """Scale records that map columns to values. Each must have every required column."""
    if not records:
        return TableData([], [], [], options.scale, named=False)
    for record in records:
        if not hasattr(record, "keys"):
            raise TypeError(f"a record maps columns to values, and {brief(record)} does not")
    keys = dict.fromkeys(chain.from_iterable(record.keys() for record in records))
    for key in keys if options.scale else ():
        has_key = [key in record for record in records]
        if not all(has_key) and (options._wanted is None or options._wanted.get(str(key))):
            is_known = str(key) in (*options.scale.columns, options.scale._name_column)
            cause = f"this column is {'missing' if is_known else 'unknown'}."
            raise source.error(cause, has_key.index(not is_known) + 1, key)
    columns = {key: [record.get(key) for record in records] for key in keys}
    return read_columns(source, columns, options, first)


def _read(
    source: Source,
    columns: list[Series],
    index: list[Series],
    options: GridOptions,
    first: FirstFile | None,
) -> TableData:
    unfit = [*_OF_LINES, *([] if options.pairs else ["separator"])]
    require_options(source, "named columns", {name: getattr(options, name) for name in unfit})
    if not columns:
        raise source.error("the table has no properties")
    length = len(columns[0].array)
    require_size(source, length, len(columns) - 1)
    names = list(options.names or [_name_of(series.name) for series in columns])
    if len(names) != len(columns):
        raise source.error(
            f"it has {counted(len(columns), 'column')}, but {len(names):,} are named"
        )
    if options.is_of_pairs and len(names) != 2:
        raise TypeError("for these columns, pairs names two of them, as in ('order', 'item')")
    names[:0] = [text_of(level.name) or "" for level in index]
    are_lists = all(isinstance(series.array, list) for series in columns)
    coded = in_threads(_column_of_series, [*index, *columns], 0 if are_lists else length)
    cells = Cells(coded, range(1, length + 1))
    if options.total_row and length:
        cells = cells.without([length - 1])
    data, _ = table_of(source, NamedColumns(names, cells, 0 if index else None), options, first)
    objects = None if options.objects is None else str(options.objects)
    kept = {"objects": objects, "pairs": options.saved_pairs, "separator": options.separator}
    kept["empty_rows"] = options.empty_rows
    data = with_unique_names(source, data)
    kept = {name: value for name, value in kept.items() if value is not None}
    return data._replace(reading=Reading("frame", kept, tuple(source.notes)))


def write_table(data: TableData) -> Any:
    """Return a Boolean frame, indexed by the objects."""
    pandas = import_extra("pandas", "pandas")
    import numpy

    digits = numpy.frombuffer("".join(data.digits()).encode(), "u1")
    crosses = (digits == ord("1")).reshape(len(data.objects), len(data.properties))
    return pandas.DataFrame(crosses, list(data.objects), list(data.properties), copy=False)
