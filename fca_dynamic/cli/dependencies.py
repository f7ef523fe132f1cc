"""`fca-dynamic dependencies`: the keys of some records, and what their columns determine."""

from __future__ import annotations

from ..display.excerpt import SHOWN
from ..io.listings.writing import FORMATS
from ..io.tables.detection import holds_columns
from ..views.dependencies import Dependencies
from ..views.dependencies.dependencies import listing_of
from . import arguments, opening, results, saved
from .arguments import Commands, Options
from .flags import with_bare_flags


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "dependencies", dependencies, "staff.csv -o staff.fcad")
    results.add_flags(
        parser,
        FORMATS,
        top=f"only the N best supported; default: {SHOWN} in print, and all in a file",
        output="write there; a .fcad file keeps the dependencies live",
    )
    arguments.add_view(parser, dependencies=True)
    arguments.add_reading(parser)


def dependencies(options: Options) -> None:
    """Print the keys of raw records, and the best supported dependencies between their columns.

    The columns are compared as text, but for those to which --scale gives another scale.
    """
    frmat = results.format_of(options)
    source = opening.source_of(options)
    scales = options.scale or []
    if holds_columns(source, options.frmat) and not options.scaling and "auto" not in scales:
        options.scale = [*scales, "nominal"]
    context = opening.table_in(source, options)
    view = opening.view_of(context, Dependencies, options)
    if frmat == "fcad":
        saved.save_output(context, options)
    elif options.output or options.format:
        listing = listing_of(view._state(), None, sort=True)
        results.write(
            listing if options.top is None else listing.first(options.top), frmat, options
        )
    else:
        shown = SHOWN if options.top is None else options.top
        headline, keys, *rest = view._lines(view._state(), len(view) if options.all else shown)
        print(headline, keys if view.keys else with_bare_flags(keys), *rest, sep="\n")
