"""`fca-dynamic check --surprises`: judge a file against a saved one, without adding it."""

from __future__ import annotations

from ..context.records import NewRecords, append_new
from ..io import is_saved, saved
from ..io.source import Source
from ..model.notation import quoted_if_needed
from ..views.surprises import has_history_for, is_often_blank, surprises_of, targets_of
from . import arguments, opening, output
from .arguments import Options


def is_surprising(options: Options) -> bool:
    """Print the surprises of FILE, and return whether it fails the check."""
    if options.tolerance or arguments.given(options, "scale", "scaling", "missing"):
        raise ValueError(
            "--surprises reads FILE as the saved file was read and checks no rules, so it takes no "
            "--scale, --scaling, --missing or --tolerance"
        )
    alarm = arguments.alarm(options)
    state = Source.of_file(options.rules)
    revision = saved.load(state) if is_saved(state, None) else None
    if revision is None or revision.table is None:
        raise state.error(
            "--surprises needs a saved table. Make one: fca-dynamic rules FILE -o FILE.fcad"
        )
    source = opening.source_of(options)
    layout = arguments.given(options, "frmat", *opening.LAYOUT)
    with output.collected_warnings() as doubts:
        new = NewRecords.read(revision.table, source, layout)
        if new.repeats.is_known_file(revision.table):
            raise source.error(f"{options.rules} has had its records, so they are nothing new")
        table = append_new(revision.table, new, None, new.repeats.certain(revision.table)).after
    earlier = revision.table
    added = len(table) - len(earlier)
    blank = [c for c in new.data.blank_columns if not is_often_blank(earlier, c, max(1, added))]
    blank += new.repeats.blank_keys(earlier)
    if not added and not (blank and source.notes):
        raise source.error("it has no new records to judge")
    lines = [f"the column {quoted_if_needed(column)} has nothing but gaps" for column in blank]
    records = []
    if not blank or has_history_for(table, added):
        found = surprises_of(table, added, targets_of(revision), **alarm)
        records = list(found._records)
        lines += found._lines(len(found)) if found or not blank else []
    if options.format == "json":
        verdict = {"surprises": records, "blank_columns": blank, "warnings": doubts}
        output.write_json({"records": added} | verdict)
    else:
        output.write_lines((f"{line}\n" for line in lines), options, len(lines))
    return bool(records or blank or (options.strict and doubts))
