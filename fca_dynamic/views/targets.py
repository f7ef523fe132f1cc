"""The properties that a user means by `targets`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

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
        if table.scaling and is_column and names.find(name) is None:
            columns.append(name)
            plain |= names.set_of(table.scaling._answers_in(name))
        elif (a := negated_attribute(names, name)) is not None:
            negated |= 1 << a
        else:
            plain |= 1 << names.position(name, _advice(table, name))
    return Targets(plain, negated, tuple(columns))


def _advice(table: Table, name: object) -> str:
    """Say how to get a target that is no property, such as `churned=no` or `cost>=300`."""
    if not table.scaling or not isinstance(name, str):
        return ""
    column = name.removeprefix(NOT)
    if own := table.scaling.columns.get(column):
        return f"Only one property can be negated, as in {NOT + own[0]!r}."
    return table.scaling._advice_for_missing_target(name)
