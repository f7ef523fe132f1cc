"""`fca-dynamic check --surprises`: judge a file against a saved one, without adding it."""

from __future__ import annotations

from ..context.records import NewRecords, append_new
from ..io import is_saved, saved
from ..io.source import Source
from ..views.surprises import surprises_of, targets_of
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
        table = append_new(revision.table, new, None, new.repeats.positions(revision.table)).after
    added = len(table) - len(revision.table)
    if not added:
        raise source.error("it has no new records to judge")
    found = surprises_of(table, added, targets_of(revision), **alarm)
    if options.format == "json":
        records = list(found._records)
        output.write_json({"records": added, "surprises": records, "warnings": doubts})
    else:
        lines = found._lines(len(found))
        output.write_lines((f"{line}\n" for line in lines), options, len(lines))
    return bool(found or (options.strict and doubts))
