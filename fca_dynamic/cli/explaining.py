"""Open FILE for `rules` and `report`, which scale raw records for their targets unless told how."""

from __future__ import annotations

import copy
import warnings
from contextlib import suppress

from ..context import Context
from ..context.explaining import read_for_targets, read_unscaled
from ..errors import FormatError
from ..io.source import Source
from ..io.tables.detection import holds_columns
from ..views.options import USUAL_SIGNIFICANCE
from . import opening
from .arguments import Options, given


def table_and_options(options: Options) -> tuple[Context, Options]:
    """Return the table in FILE, and the options as they apply to it.

    For raw records, those ask for the significant rules that `rules_for` gives.
    """
    source = opening.source_of(options)
    is_settled = not options.targets or given(
        options, "scale", "scaling", "kind", "system", "pairs"
    )
    if (
        is_settled
        or opening.holds_rules(source, options)
        or not holds_columns(source, options.frmat)
    ):
        return opening.table_in(source, options), options
    reading = opening.reading_options(options)
    crosses = read_unscaled(source, options.frmat, reading, options.targets)
    if crosses is not None and not _has_gaps_in_a_target(crosses, source, options):
        return crosses, options
    for_records = copy.copy(options)
    context, for_records.targets = read_for_targets(source, options.frmat, reading, options.targets)
    if options.significance is None:
        for_records.significance = USUAL_SIGNIFICANCE
    return context, for_records


def _has_gaps_in_a_target(crosses: Context, source: Source, options: Options) -> bool:
    """Return whether a table of yes and no has taken for no what is blank in a target's column."""
    if crosses._table().is_of_baskets:
        return False
    with warnings.catch_warnings(), suppress(KeyError, FormatError):
        warnings.simplefilter("ignore")
        reading = opening.reading_options(options)
        records, _ = read_for_targets(source, options.frmat, reading, options.targets)
        return bool(records.shape.objects < crosses.shape.objects)
    return False
