"""`fca-dynamic basis`: the implications of a table."""

from __future__ import annotations

from ..io.listings.writing import FORMATS
from ..views.basis import Basis
from . import arguments, opening, output, overwriting, results, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "zoo.cxt --kind duquenne-guigues --min-support 10 --sort"
    parser = arguments.command(commands, "basis", basis, example)
    add = parser.add_argument
    add("--group", action="store_true", help="join the implications that have one premise")
    add("--sort", action="store_true", help="best supported first")
    add("--ordered", action="store_true", help="so that one pass gives any closure")
    results.add_flags(
        parser,
        FORMATS,
        top="only the N best supported",
        output="write there; a .fcad file keeps the basis live",
    )
    arguments.add_view(parser, basis=True)
    arguments.add_reading(parser)


def basis(options: Options) -> None:
    """Print the basis of a table or of a list of implications.

    The equivalences of a reduced or standard system follow it, as 'a <-> b'.
    """
    frmat = results.format_of(options)
    if options.top is not None and options.ordered:
        raise ValueError("--top and --ordered ask for two different orders. Give one of them.")
    overwriting.require_same_format(options, overwriting.IMPLICATIONS, frmat)
    content = opening.opened(opening.source_of(options), options)
    chosen = opening.basis_of(content, options)
    if frmat == "fcad":
        saved.save(chosen if isinstance(content, Basis) else content, options.output)
        return
    if options.top is not None and chosen._named().counts is None:
        output.say("warning: without a table there are no supports, so the top are the shortest")
    sort = options.sort or options.top is not None
    listing = chosen._listing(frmat, None, group=options.group, sort=sort, ordered=options.ordered)
    results.write(listing if options.top is None else listing.first(options.top), frmat, options)
