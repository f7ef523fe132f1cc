"""Data frames. Reading uses only what pandas and polars both offer, and imports neither."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import import_extra
from ..model.cells import digit_of, reads_either_way, text_of
from ..model.column_scale import VERBATIM, YES_OR_NO, Cell, ColumnScale
from ..model.data import TableData
from ..model.notation import WrittenRule, counted
from ..model.scaling import Scaling
from .rules import rule_csv
from .rules.confidence import require_exact
from .source import Source, brief
from .tables.checks import unique, with_unique_names
from .tables.grid_options import GridOptions
from .tables.layout import names_the_objects
from .tables.records import Records, scale_records

SOURCE = Source("<data frame>", b"", unit="row")
MAPPINGS = Source("<records>", b"", unit="record")


def is_frame(thing: Any) -> bool:
    """Return whether something is a pandas or polars data frame."""
    return hasattr(thing, "columns") and hasattr(thing, "shape")


def read_table(df: Any, objects: Any, options: GridOptions) -> TableData:
    """Read or scale a frame. The column `objects`, or else the index, has the names."""
    columns = _columns(df)
    if options.names:
        if len(options.names) != len(columns):
            raise SOURCE.error(
                f"it has {counted(len(columns), 'column')}, but {len(options.names):,} are named"
            )
        columns = list(zip(options.names, (values for _, values in columns), strict=True))
    index, labels, name_column = getattr(df, "index", range(len(df))), None, None
    if objects is not None:
        if objects not in dict(columns):
            raise KeyError(f"the data frame has no column {objects!r}")
        labels, name_column = dict(columns)[objects], str(objects)
        columns = [(name, values) for name, values in columns if name != objects]
    elif not hasattr(index, "step"):  # a mere range of numbers names nothing
        labels, name_column = index, text_of(df.index.name)
    names = None if labels is None else list(map(str, labels))
    if options.scale in (None, "nominal"):
        data = _read_unscaled(columns, names or list(map(str, index)), name_column, options)
        return with_unique_names(SOURCE, data)._replace(named=names is not None)
    return _scaled(SOURCE, columns, len(df), names, name_column, options)


def read_mappings(records: Sequence[Mapping[Any, Any]], options: GridOptions) -> TableData:
    """Scale records that each map the same columns to their values."""
    if not records:
        return TableData([], [], [], options.scale, named=False)
    for number, record in enumerate(records, 1):
        if not hasattr(record, "keys"):
            raise TypeError(f"a record maps columns to values, and {brief(record)} does not")
        if odd := set(record.keys()) ^ set(records[0].keys()):
            column = min(odd, key=str)
            known = str(column) in (*options.scale.columns, options.scale._name_column)
            having = number if column in record else 1
            raise MAPPINGS.error(
                f"this column is {'missing' if known else 'unknown'}.",
                number + 1 - having if known else having,
                column,
            )
    columns = [(name, [record[name] for record in records]) for name in records[0].keys()]  # noqa: SIM118
    return _scaled(MAPPINGS, columns, len(records), None, None, options)


def _scaled(
    source: Source,
    columns: list[tuple[Any, list[Any]]],
    length: int,
    names: list[str] | None,
    name_column: str | None,
    options: GridOptions,
) -> TableData:
    """Scale typed columns exactly as the same cells in a file would be."""
    scaling = options.scale if isinstance(options.scale, Scaling) else None
    as_text = (
        {scale.column for scale in scaling._scales if scale.kind in (VERBATIM, "text")}
        if scaling
        else set()
    )
    headers = unique(
        source,
        [str(name).strip() for name, _ in columns],
        lambda name: False,
        "column",
        "another column",
    )
    cells = {
        name: _texts(values, name not in as_text)
        for name, (_, values) in zip(headers, columns, strict=True)
    }
    if name_column is None and len(cells) > 1:
        first = headers[0]
        if scaling:
            name_column = scaling._name_column if scaling._name_column in cells else None
        elif names is None and options.object_names is not False:
            stripped = [(cell or "").strip() for cell in cells[first]]
            name_column = (
                first
                if options.object_names or names_the_objects(source, options, first, stripped, None)
                else None
            )
        if name_column is not None:
            names = [
                (cell or "").strip() or f"r{i}" for i, cell in enumerate(cells.pop(name_column), 1)
            ]
    records = Records(source, cells, length, range(1, length + 1), names, name_column)
    return with_unique_names(source, scale_records(records, options))


def _read_unscaled(
    columns: list[tuple[Any, list[Any]]],
    names: list[str],
    name_column: str | None,
    options: GridOptions,
) -> TableData:
    """Read crosses or, with `scale="nominal"`, take each column but those of 0 and 1 as text."""
    headers = unique(
        SOURCE, [str(name) for name, _ in columns], lambda name: False, "column", "another column"
    )
    cells, fixed, gaps = {}, {}, 0
    for header, (label, values) in zip(headers, columns, strict=True):
        cells[header] = texts = _texts(values, False)
        distinct = set(texts) - {None}
        crosses = all(digit_of(text or "") for text in distinct)
        if options.scale and (not crosses or any(isinstance(value, str) for value in values)):
            fixed[header] = ColumnScale(header, VERBATIM, (), options.missing or "empty")
            continue
        if not crosses:
            row = next(i for i, text in enumerate(texts) if not digit_of(text or ""))
            advice = (
                "Pass scale='nominal' or scale='auto' to read a many-valued column, "
                f"or objects={label!r} if it has the names."
            )
            raise SOURCE.error(
                f"{brief(values[row])}, in row {brief(names[row])}, is not yes or no. {advice}",
                column=label,
            )
        fixed[header] = ColumnScale(header, YES_OR_NO, (), options.missing or "empty")
        if not distinct <= {"X", "x"}:  # beside such marks, an empty cell is an ordinary no
            gaps += texts.count(None)
    if gaps and not options.scale:
        SOURCE.warn(f"read {counted(gaps, 'missing value')} as no cross")
    data = scale_records(
        Records(SOURCE, cells, len(names), range(1, len(names) + 1), names, name_column),
        options,
        fixed,
    )
    return data if options.scale else data._replace(scaling=None)


def _texts(values: list[Any], as_numbers: bool) -> list[Cell]:
    """Return typed cells as text. `as_numbers` keeps a float such as 1.234 from looking grouped."""

    def text(value: Any) -> Cell:
        result = text_of(value)
        return (
            f"{result}0"
            if as_numbers and isinstance(value, float) and reads_either_way(result or "")
            else result
        )

    try:
        if len(set(map(type, values)) - {type(None)}) < 2:  # or True and 1 would be one key
            return list(map({value: text(value) for value in set(values)}.__getitem__, values))
    except TypeError:  # a value cannot be hashed
        pass
    return list(map(text, values))


def _columns(df: Any) -> list[tuple[Any, list[Any]]]:
    """Return each column's name and values."""
    if not is_frame(df):
        raise TypeError(f"expected a pandas or polars data frame, not {type(df).__name__}")
    series = (column for _, column in df.items()) if hasattr(df, "iloc") else df.get_columns()
    return [(name, column.to_list()) for name, column in zip(df.columns, series, strict=True)]


def write_table(data: TableData) -> Any:
    """Return a Boolean frame, indexed by the objects."""
    pandas = import_extra("pandas", "pandas")
    return pandas.DataFrame(
        data.bools(), index=list(data.objects), columns=list(data.properties), dtype=bool
    )


def read_rules(df: Any, *, exact: bool = True) -> list[WrittenRule]:
    """Read the two sides of each row, where a cell is one name or a collection of names."""
    columns = _columns(df)
    header = [str(name) for name, _ in columns]
    left, right, confidence = (
        rule_csv.find_column(header, names)
        for names in (rule_csv.PREMISES, rule_csv.CONCLUSIONS, ("confidence", "conf"))
    )
    if left is None or right is None:
        raise SOURCE.error("expected the columns 'premise' and 'conclusion'")

    def names(at: int, row: int) -> tuple[str, ...]:
        cell = columns[at][1][row]
        if not isinstance(cell, Iterable):
            raise SOURCE.error(
                f"{brief(cell)} is not a name or a list of names", row + 1, header[at]
            )
        if isinstance(cell, str):
            printed = rule_csv.python_names(cell)
            return (cell,) if printed is None else printed
        return tuple(sorted(cell, key=str) if isinstance(cell, set | frozenset) else cell)

    rules = [WrittenRule(names(left, row), names(right, row)) for row in range(len(df))]
    if exact and confidence is not None:
        for row, (rule, value) in enumerate(zip(rules, columns[confidence][1], strict=True), 1):
            require_exact(SOURCE, rule, value, row)
    return rules


def write_rules(rules: Iterable[WrittenRule], figures: Sequence[str], full: bool) -> Any:
    """Return a frame of rules and their figures. Unless it is `full`, a row has one conclusion."""
    records = [
        (one.premise, conclusion, *(getattr(one, figure) for figure in figures))
        for rule in rules
        for one in rule.one_way()
        for conclusion in ([one.conclusions] if full else one.conclusions)
    ]
    frame = import_extra("pandas", "pandas").DataFrame(
        records, columns=["premise", "conclusion", *figures]
    )
    return frame.astype(
        {figure: "int64" if figure == "support" else "float64" for figure in figures}
    )


def write_mlxtend(rules: Iterable[tuple[Any, ...]]) -> Any:
    """Return the frame of mlxtend's `association_rules`, from rules with their four counts."""
    records = []
    for premise, conclusion, both, with_premise, with_conclusion, objects in rules:
        a, c, s = with_premise / objects, with_conclusion / objects, both / objects
        confidence, leverage = both / with_premise, s - a * c
        spread = max(s * (1 - a), a * (c - s))
        sides = frozenset(premise), frozenset([conclusion])
        further = (
            1.0,  # representativity: no value is missing
            leverage,
            (1 - c) / (1 - confidence) if confidence < 1 else math.inf,
            leverage / spread if spread else 0.0,
            s / (a + c - s),
            (confidence - c) / (1 - c) if c < 1 else 0.0,
            (confidence + s / c) / 2,
        )
        records.append((*sides, a, c, s, confidence, confidence / c, *further))
    columns = [
        "antecedents",
        "consequents",
        "antecedent support",
        "consequent support",
        "support",
        "confidence",
        "lift",
    ]
    columns += [
        "representativity",
        "leverage",
        "conviction",
        "zhangs_metric",
        "jaccard",
        "certainty",
        "kulczynski",
    ]
    return import_extra("pandas", "pandas").DataFrame(records, columns=columns)
