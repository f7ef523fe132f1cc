"""The views of a report without its records, which show nothing that only a few records have."""

from __future__ import annotations

import copy
from dataclasses import replace
from math import ceil
from typing import Any

from ..kernel.bits import members, set_of
from ..views.dependencies import Dependencies
from ..views.options import check_build_options, check_min_support
from .arguments import Options

FEWEST_RECORDS = 5


def with_enough_support(options: Options, records: int) -> Options:
    """Return the options with a --min-support that comes to at least `FEWEST_RECORDS`."""
    support = check_min_support(0 if options.min_support is None else options.min_support)
    raised = copy.copy(options)
    if (support if isinstance(support, int) else ceil(support * records)) < FEWEST_RECORDS:
        raised.min_support = FEWEST_RECORDS
    return raised


def common_part(view: Any, options: Options) -> Any:
    """Return the state of a view without its rare members and its rare targets."""
    state = view._state()
    if isinstance(view, Dependencies):  # they name columns, and no values
        return state
    if state.restriction.min_support < FEWEST_RECORDS:
        limit = getattr(options, state.limit_name, None) or state.options.limit
        costs = check_build_options(state.limit_name, limit, options.workers)
        state = state.respecified(min_support=FEWEST_RECORDS, options=costs)
    if state.targets is None:
        return state
    common = state.table.rows.attributes(FEWEST_RECORDS)
    # The name of a negation gives away what it negates.
    of_rare = set_of(place for a, place in state.negation_of.items() if not common >> a & 1)
    targets = state.specification.targets & common & ~of_rare
    kept = state.members.redirect({d: d for d in members(targets)})
    return replace(
        state,
        specification=state.specification._replace(targets=targets),
        result=state.result._replace(members=kept),
    )
