"""`fca-dynamic dependencies`: the keys of some records, and what their columns determine."""

from __future__ import annotations

import copy
from collections.abc import Iterator

from ..display.excerpt import SHOWN
from ..io.listings.writing import FORMATS
from ..io.source import Source
from ..io.tables.detection import holds_columns
from ..model.notation import counted, join_names, percent
from ..views.dependencies import Dependencies
from ..views.dependencies.columns import FEW, TableColumns
from ..views.dependencies.dependencies import NO_SHORT_KEY, listing_of
from ..views.dependencies.nearly import NearDependency, headline_of
from . import arguments, opening, output, results, saved
from .arguments import Commands, Options
from .flags import with_bare_flags

_SHOWN_EXCEPTIONS = 3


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

    Then come those that nearly hold, each with the records against it, which are often typos.
    The columns are compared as text, but for those to which --scale gives another scale.
    """
    frmat = results.format_of(options)
    source = opening.source_of(options)
    context = opening.table_in(source, comparing_text(source, options))
    view = opening.view_of(context, Dependencies, options)
    if options.output or options.format:
        for doubt in view._state().columns.doubts:
            output.say(f"warning: {doubt}")
    if frmat == "fcad":
        saved.save_output(context, options)
    elif options.output or options.format:
        listing = listing_of(view._state(), None, sort=True)
        results.write(
            listing if options.top is None else listing.first(options.top), frmat, options
        )
    else:
        shown = SHOWN if options.top is None else options.top
        state = view._state()
        most = (len(view), len(state.table)) if options.all else (shown, FEW)
        headline, keys, *rest = view._lines(state, *most)
        print(headline, with_bare_flags(keys) if keys == NO_SHORT_KEY else keys, *rest, sep="\n")
        if near := list(view.nearly()):
            lines = _near_lines(near, state.columns, None if options.all else shown)
            print("", *lines, sep="\n")


def comparing_text(source: Source, options: Options) -> Options:
    """Return the options with the nominal scale for the columns that have been given no other."""
    scales = options.scale or []
    is_decided = options.scaling or "auto" in scales or "nominal" in scales
    if not is_decided and holds_columns(source, options.frmat):
        options = copy.copy(options)
        options.scale = [*scales, "nominal"]
    return options


def _near_lines(
    found: list[NearDependency], columns: TableColumns, most: int | None
) -> Iterator[str]:
    """Describe the `most` best that nearly hold with a few exceptions each, or else everything.

    One bad cell often breaks many. So the best for each column come first, and no cell comes twice.
    """
    yield f"{headline_of(found)}:"
    best = {near.conclusion: near for near in reversed(found)}
    in_order = sorted(found, key=lambda near: best[near.conclusion] is not near)[:most]
    seen: set[tuple[str, str]] = set()
    for near in in_order:
        new = [one for one in near.exceptions if (one.object, near.conclusion) not in seen]
        figures = [
            f"confidence {percent(near.confidence)}",
            counted(len(near.exceptions), "exception"),
        ]
        if above := len(near.exceptions) - len(new):
            figures.append(f"{above:,} shown above")
        yield f"{near}  ({', '.join(figures)})"
        for one in new if most is None else new[:_SHOWN_EXCEPTIONS]:
            seen.add((one.object, near.conclusion))
            yield f"    {one}, for {join_names(columns.labels(one.object, *near.premise))}"
    cells = {(one.object, near.conclusion) for near in found for one in near.exceptions}
    if len(in_order) < len(found) or len(seen) < len(cells):
        yield f"... --all shows all, with their {counted(len(cells), 'doubtful cell')}"
