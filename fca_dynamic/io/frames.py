"""Data frames. Reading uses only what pandas and polars both offer, and imports neither."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..errors import import_extra
from ..model.notation import WrittenRule, counted
from .cells import text_of
from .source import Source, brief
from .tables.data import TableData, with_unique_names
from .tables.scaling import Scaling, require_scale

SOURCE = Source("<data frame>", b"")


def read_table(df: Any, scale: str | None, objects: Any) -> TableData:
    """Boolean and 0/1 columns are one property each. `scale` is for the others."""
    require_scale(scale)
    columns = _columns(df)
    if objects is not None and objects not in columns:
        raise KeyError(f"the data frame has no column {objects!r}")
    labels = getattr(df, "index", range(len(df))) if objects is None else columns.pop(objects)
    names = [str(label) for label in labels]
    table, missing = Scaling(SOURCE, len(names)), 0
    for column, values in columns.items():
        odd = (i for i, value in enumerate(values) if value is not None and not _is_bit(value))
        if (row := next(odd, None)) is None:
            table.add_boolean(str(column), values)
            missing += values.count(None)
        elif scale:
            table.add_nominal(str(column), [None if v is None else text_of(v) for v in values])
        else:
            raise SOURCE.error(
                f"{brief(values[row])}, in row {brief(names[row])}, is not yes or no. Pass "
                f"scale='nominal' to read a many-valued column, or objects={column!r} if it has "
                "the names.",
                column=column,
            )
    if missing and not scale:
        SOURCE.warn(f"read {counted(missing, 'missing value')} as no cross")
    return with_unique_names(SOURCE, TableData(names, table.properties, table.rows))


def write_table(data: TableData) -> Any:
    """A Boolean frame, indexed by the objects."""
    pandas = import_extra("pandas", "pandas")
    index, columns = list(data.objects), list(data.properties)
    return pandas.DataFrame(data.bools(), index=index, columns=columns, dtype=bool)


def read_rules(df: Any) -> list[WrittenRule]:
    """A cell is one name or a list of names."""
    columns = _columns(df)
    if not {"premise", "conclusion"} <= columns.keys():
        raise SOURCE.error("expected the columns 'premise' and 'conclusion'")

    def names(cell: Any, column: str) -> tuple[str, ...]:
        if not isinstance(cell, Iterable):
            raise SOURCE.error(f"{brief(cell)} is not a name or a list of names", column=column)
        return (cell,) if isinstance(cell, str) else tuple(cell)

    pairs = zip(columns["premise"], columns["conclusion"], strict=True)
    return [WrittenRule(names(p, "premise"), names(c, "conclusion")) for p, c in pairs]


def write_rules(rules: Iterable[WrittenRule], support: bool) -> Any:
    """A row for each unit implication."""
    pandas = import_extra("pandas", "pandas")
    records = [
        (one.premise, conclusion, one.support)
        for rule in rules
        for one in rule.one_way()
        for conclusion in one.conclusions
    ]
    frame = pandas.DataFrame(records, columns=["premise", "conclusion", "support"])
    return frame.astype({"support": "int64"}) if support else frame.drop(columns="support")


def _columns(df: Any) -> dict[Any, list[Any]]:
    """Each column's values, with `None` for every kind of missing one."""
    if not hasattr(df, "columns") or not hasattr(df, "shape"):
        raise TypeError(f"expected a pandas or polars data frame, not {type(df).__name__}")
    if len(set(df.columns)) < len(df.columns):
        raise SOURCE.error("two columns have the same name. Rename one.")
    columns = {}
    for name in df.columns:
        series = df[name]
        values = series.to_list()
        absent = series.isna().to_list() if hasattr(series, "isna") else [v != v for v in values]
        columns[name] = [None if gone else v for v, gone in zip(values, absent, strict=True)]
    return columns


def _is_bit(value: Any) -> bool:
    return not isinstance(value, Iterable) and value in (0, 1)
