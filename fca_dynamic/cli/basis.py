"""`fca-dynamic basis`: the implications of a table."""

from __future__ import annotations

from ..io.listings.writing import FORMATS
from ..model.negation import NOT
from ..views.basis import Basis
from ..views.basis.relevance import relevance_listing
from . import arguments, opening, output, results, saved
from .arguments import Commands, Options

RULE_FORMATS = (*FORMATS, "dimacs")


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "zoo.cxt --kind duquenne-guigues --min-support 10 --sort"
    parser = arguments.command(commands, "basis", basis, example)
    add = parser.add_argument
    add("--group", action="store_true", help="join the implications that have one premise")
    add("--sort", action="store_true", help="best supported first")
    add("--ordered", action="store_true", help="so that one pass gives any closure")
    purpose = "rank the properties by their relevance to the one --target"
    add("--relevance", action="store_true", help=purpose)
    results.add_flags(
        parser,
        RULE_FORMATS,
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
    content = opening.opened(opening.source_of(options), options)
    target = _add_negation(options) if options.relevance else None
    chosen = opening.basis_of(content, options)
    if frmat == "fcad":
        saved.save_output(chosen if isinstance(content, Basis) else content, options)
        return
    if target is not None:
        ranking = relevance_listing(chosen.relevance(target))
        results.write(
            ranking if options.top is None else ranking.first(options.top), frmat, options
        )
        return
    if options.top is not None and chosen._named().counts is None:
        output.say("warning: without a table there are no supports, so the top are the shortest")
    sort = options.sort or options.top is not None
    listing = chosen._listing(frmat, None, group=options.group, sort=sort, ordered=options.ordered)
    results.write(listing if options.top is None else listing.first(options.top), frmat, options)


def _add_negation(options: Options) -> str:
    """Make the targets the one that was given and its negation, and return the first."""
    if options.group or options.sort or options.ordered:
        raise ValueError(
            "--relevance lists properties, so it takes no --group, --sort or --ordered"
        )
    targets: list[str] = options.targets or []
    properties = {name.removeprefix(NOT) for name in targets}
    if len(properties) != 1:
        raise ValueError("--relevance needs one --target")
    (name,) = properties
    options.targets = [name, NOT + name]
    return targets[0]
