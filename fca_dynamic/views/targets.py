"""The properties that a user means by `targets`."""

from __future__ import annotations

from collections.abc import Iterable

from ..io.source import warn
from ..model.names import listed
from ..model.table import Table


def resolve_targets(table: Table, targets: Iterable[str]) -> tuple[int, tuple[str, ...]]:
    """Return the properties that some names stand for, and the scaled columns among the names."""
    names = table.properties
    scaling = table.scaling
    scaled = scaling.columns if scaling else {}
    wanted = 0
    columns = []
    for name in listed(targets, "targets"):
        is_column = isinstance(name, str) and name in scaled
        if is_column and (name in scaled[name] or names.find(name) is None):
            columns.append(name)
            wanted |= names.set_of(scaled[name])
        else:
            advice = scaling._advice_for_missing_target(name) if scaling else ""
            wanted |= 1 << names.position(name, advice)
    for column in scaling._columns_with_gaps_as_no(names.of(wanted)) if scaling else ():
        warn(
            f"the target {column!r} has gaps, which count as no. Read the records with "
            "missing='skip' to leave those out, or with missing='value' to confirm that."
        )
    return wanted, tuple(columns)
