"""`fca-dynamic closure`: what follows from some properties."""

from __future__ import annotations

from ..algorithms.theory.rule_list import AS_GIVEN
from ..model.notation import join_names
from ..views.basis import Basis
from . import arguments, opening
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "closure", closure, "drinks.fcad sweet milk")
    parser.add_argument("properties", nargs="*", metavar="PROPERTY")
    arguments.add_reading(parser)
    parser.set_defaults(kind=AS_GIVEN)  # rules need no other basis for this


def closure(options: Options) -> None:
    """Print all that follows from some properties.

    A table answers by itself, whatever bases are saved with it.
    """
    content = opening.opened(opening.source_of(options), options)
    if isinstance(content, Basis):
        print(join_names(content.closure(options.properties)))
    else:
        table = content._table()
        print(
            join_names(
                table.properties.of(table.rows.close(table.properties.set_of(options.properties)))
            )
        )
