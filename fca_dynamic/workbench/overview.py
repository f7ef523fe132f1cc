"""Choose the concepts that the workbench draws: all of them, an iceberg, or the introducers."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from ..algorithms.lattice import LATTICE
from ..algorithms.runtime.options import BuildOptions
from ..algorithms.runtime.specification import Specification
from ..errors import LimitError
from ..model.table import Table
from ..views.lattice.drawing import MOST_SHOWN, READABLE, WIDEST, content_of, introducers
from ..views.lattice.layout import Content
from ..views.lattice.state import LatticeState
from .settings import Settings

MOST_COUNTED = 300_000  # concepts
_MOST_INTRODUCERS = 150
_CONCEPTS_FOR_A_FIRST_LIST = 20_000
_SHARES_FOR_A_FIRST_LIST = 1000, 100, 20, 5, 2, 1  # a support of one in so many objects


class Overview(NamedTuple):
    """Some concepts of a table, and the support that they all have."""

    content: Content
    support: int


def overview_of(table: Table, settings: Settings) -> Overview:
    """Return what the settings ask for, or the same at a higher support if that is too much."""
    support = min(settings.diagram_support, len(table))
    if not _fits(table, support, settings):
        support = least_support(table, settings, is_readable=not settings.introducers)
    state = _lattice_within(table, len(table) if settings.introducers else support, MOST_SHOWN)
    assert state is not None
    intents = state.members.tolist()
    if settings.introducers:
        intents = introducers(table.rows, support) or [state.top]
    return Overview(content_of(state, intents, "reduced", support), support)


def least_support(table: Table, settings: Settings, *, is_readable: bool = False) -> int:
    """Return the least support at which the concepts fit the page, or are even read at a glance."""

    def is_enough(support: int) -> bool:
        return _is_readable(table, support) if is_readable else _fits(table, support, settings)

    return bisect_left(range(len(table) + 1), True, key=is_enough)


def first_support(table: Table) -> int:
    """Return a support at which a table has its implications in a moment."""
    if _lattice_within(table, 0, MOST_COUNTED):
        return 0
    supports = (len(table) // share for share in _SHARES_FOR_A_FIRST_LIST)
    return next(n for n in supports if _lattice_within(table, n, _CONCEPTS_FOR_A_FIRST_LIST))


def _lattice_within(table: Table, support: int, most: int) -> LatticeState | None:
    """Return the concepts that have a support, unless they are more than `most`."""
    options = BuildOptions(most, "max_concepts")
    try:
        return LatticeState.first(table, Specification(LATTICE, options, min_support=support))
    except LimitError:
        return None


def _fits(table: Table, support: int, settings: Settings) -> bool:
    if settings.introducers:
        return len(introducers(table.rows, support)) <= _MOST_INTRODUCERS
    return _lattice_within(table, support, MOST_SHOWN) is not None


def _is_readable(table: Table, support: int) -> bool:
    state = _lattice_within(table, support, READABLE)
    return state is not None and len(state.below(state.top)) <= WIDEST
