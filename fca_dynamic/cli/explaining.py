"""Open FILE for `rules` and `report`, which scale raw records for their targets."""

from __future__ import annotations

import copy

from ..context import Context
from ..context.explaining import longest_premise, read_for_targets
from ..io import is_saved
from . import opening
from .arguments import Options, given


def table_and_options(options: Options) -> tuple[Context, Options]:
    """Return the table in FILE as `rules_for` reads it, and the options with its targets' names."""
    source = opening.source_of(options)
    is_for_rules = options.targets and not given(options, "kind", "system")
    if not is_for_rules or is_saved(source, options.frmat) or opening.holds_rules(source, options):
        return opening.table_in(source, options), options
    reading = opening.reading_options(options)
    renamed = copy.copy(options)
    context, renamed.targets = read_for_targets(source, options.frmat, reading, options.targets)
    if options.max_premise is None:
        renamed.max_premise = longest_premise(context)
    return context, renamed
