"""`fca-dynamic remove`: some objects fewer in a saved file."""

from __future__ import annotations

from ..display.excerpt import SHOWN
from ..views.basis import Basis
from . import arguments, output, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "remove", remove, "drinks.fcad shake")
    parser.add_argument("names", nargs="*", metavar="NAME", help="the objects")
    arguments.add_showing(parser, SHOWN)


def remove(options: Options) -> None:
    """Remove objects from a saved file, and print the change.

    If the file is a basis without a table, the names are a closed set that goes.
    """
    with saved.editing(options.file) as content:
        if not options.names and not isinstance(content, Basis):
            raise ValueError("name an object")
        views = saved.views_of(content)
        change = (
            content.remove_closed_set if isinstance(content, Basis) else content.remove_objects
        )(options.names)
    output.write_change(change, views, options.show)
