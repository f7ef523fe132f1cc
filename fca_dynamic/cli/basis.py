"""`fca-dynamic basis` and `closure`: questions that change nothing."""

from __future__ import annotations

import sys

from ..io import rule_format_for
from ..io.rules.registry import WRITERS
from ..model.notation import join_names
from ..views.basis.basis import Basis
from . import arguments
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the commands to the parser."""
    example = "zoo.cxt --kind d --min-support 10 --group --sort"
    parser = arguments.command(commands, "basis", basis, example)
    add = parser.add_argument
    add("--format", choices=WRITERS, help="default: text, or as the suffix of OUT says")
    add("--group", action="store_true", help="join the implications that have one premise")
    add("--sort", action="store_true", help="best supported first")
    add("-o", "--output", metavar="OUT", help="write there; a .fcad file keeps the basis live")
    arguments.add_basis(parser)
    arguments.add_reading(parser)

    parser = arguments.command(commands, "closure", closure, "drinks.fcad sweet milk")
    parser.add_argument("properties", nargs="*", metavar="PROPERTY")
    arguments.add_reading(parser)


def basis(options: Options) -> None:
    """Print the basis of a table or of a list of implications.

    The equivalences of a reduced or standard system follow it, as 'a <-> b'.
    """
    content = arguments.opened(arguments.source_of(options), options)
    chosen = arguments.basis_of(content, options)
    if not options.output:
        sys.stdout.writelines(
            chosen._written(options.format or "text", options.group, options.sort)
        )
    elif (options.format or rule_format_for(options.output)) == "fcad":
        (chosen if isinstance(content, Basis) else content).save(options.output)
    else:
        chosen.tofile(options.output, options.format, group=options.group, sort=options.sort)


def closure(options: Options) -> None:
    """Print all that follows from some properties.

    A table answers by itself, whatever bases are saved with it.
    """
    content = arguments.opened(arguments.source_of(options), options)
    if isinstance(content, Basis):
        print(join_names(content.closure(options.properties)))
    else:
        print(join_names(content.intension(content.extension(options.properties))))
