"""`fca-dynamic basis`: the implications of a table."""

from __future__ import annotations

import sys

from ..io import rule_format_for
from ..io.rules.registry import WRITERS
from ..views.basis import Basis
from . import arguments, opening, output
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "zoo.cxt --kind duquenne-guigues --min-support 10 --sort"
    parser = arguments.command(commands, "basis", basis, example)
    add = parser.add_argument
    add("--format", choices=WRITERS, help="default: text, or as the suffix of OUT says")
    add("--group", action="store_true", help="join the implications that have one premise")
    add("--sort", action="store_true", help="best supported first")
    add("--ordered", action="store_true", help="so that one pass gives any closure")
    add("-o", "--output", metavar="OUT", help="write there; a .fcad file keeps the basis live")
    arguments.add_all(parser)
    arguments.add_view(parser, basis=True)
    arguments.add_reading(parser)


def basis(options: Options) -> None:
    """Print the basis of a table or of a list of implications.

    The equivalences of a reduced or standard system follow it, as 'a <-> b'.
    """
    content = opening.opened(opening.source_of(options), options)
    chosen = opening.basis_of(content, options)
    order = {"group": options.group, "sort": options.sort, "ordered": options.ordered}
    if options.output and (options.format or rule_format_for(options.output)) == "fcad":
        (chosen if isinstance(content, Basis) else content).save(options.output)
    elif options.output:
        chosen.tofile(options.output, options.format, **order)
    elif options.format in (None, "text"):
        total = None if options.group else len(chosen) + len(chosen.equivalences)
        output.write_lines(chosen._written("text", **order), options, total)
    else:
        sys.stdout.writelines(chosen._written(options.format, **order))
