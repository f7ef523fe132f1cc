"""Find the records that have a value for the targets which they are to explain."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping
from itertools import compress, count

from ..kernel import Codes, gather
from .column_scale import ColumnScale
from .crosses import outcomes_of
from .values import Values


def answered_positions(
    targets: Iterable[ColumnScale], columns: Mapping[str, Values]
) -> Codes | None:
    """Return their positions, or `None` if that is all of them.

    It refuses targets of which one would lose the records that only another has no value for.
    """
    by_column = {scale.column: _answered(scale, columns[scale.column]) for scale in targets}
    first, positions = next(iter(by_column.items()), ("", None))
    for column, others in by_column.items():
        if others != positions:
            raise different_gaps(first, column)
    return positions


def _answered(scale: ColumnScale, values: Values) -> Codes | None:
    is_answer = array("I", [outcome is not None for outcome in outcomes_of(scale, values)[1]])
    if all(is_answer):
        return None
    positions = array("I", compress(count(), gather(is_answer, values.column.codes)))
    return positions if len(positions) < len(values.column.codes) else None


def different_gaps(first: str, second: str) -> ValueError:
    """Return the error for two columns of targets that have their gaps in different records."""
    return ValueError(
        f"the targets in {first!r} and {second!r} lack a value in different records, and each "
        "needs all the records that have one. Ask for one of them at a time."
    )
