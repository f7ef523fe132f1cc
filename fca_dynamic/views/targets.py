"""The properties that a user means by `targets`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..io.source import warn
from ..model.names import listed
from ..model.negation import NOT, negated_attribute
from ..model.table import Table


class Targets(NamedTuple):
    """The attributes to conclude, those whose negations are to be, and the columns among them."""

    plain: int
    negated: int
    columns: tuple[str, ...]


def resolve_targets(table: Table, targets: Iterable[str]) -> Targets:
    """Return what some names stand for: properties, their negations, or scaled columns."""
    names = table.properties
    scaled = table.scaling.columns if table.scaling else {}
    plain = 0
    negated = 0
    columns = []
    for name in listed(targets, "targets"):
        is_column = isinstance(name, str) and name in scaled
        if is_column and (name in scaled[name] or names.find(name) is None):
            columns.append(name)
            plain |= names.set_of(scaled[name])
        elif (a := negated_attribute(names, name)) is not None:
            negated |= 1 << a
        else:
            plain |= 1 << names.position(name, _advice(table, name))
    return Targets(plain, negated, tuple(columns))


def warn_of_gaps(table: Table, targets: Targets) -> None:
    """Name each target's column in which records without a value count as no."""
    if not table.scaling:
        return
    names = table.properties.of(targets.plain | targets.negated)
    for column in table.scaling._columns_with_gaps_as_no(names):
        warn(
            f"the target {column!r} has gaps, which count as no. Read the records with "
            "missing='skip' to leave those out, or with missing='value' to confirm that."
        )


def _advice(table: Table, name: object) -> str:
    """Say how to get a target that is no property, such as `churned=no` or `cost>=300`."""
    if not table.scaling or not isinstance(name, str):
        return ""
    column = name.removeprefix(NOT)
    if own := table.scaling.columns.get(column):
        return f"Only one property can be negated, as in {NOT + own[0]!r}."
    return table.scaling._advice_for_missing_target(name)
