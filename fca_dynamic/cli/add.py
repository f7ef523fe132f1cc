"""`fca-dynamic add`: one more object in a saved file."""

from __future__ import annotations

import os
import shlex

from ..display.excerpt import SHOWN
from ..views.basis import Basis
from . import arguments, output, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "add", add, "drinks.fcad shake sweet milk")
    parser.add_argument("names", nargs="*", metavar="NAME", help="the object, then its properties")
    parser.add_argument("--create-properties", action="store_true", help="add unknown properties")
    arguments.add_showing(parser, SHOWN)


def add(options: Options) -> None:
    """Add an object to a saved file, and print the change.

    If the file is a basis without a table, the names are a set that becomes closed.
    """
    with saved.editing(options.file) as content:
        if isinstance(content, Basis):
            views, change = [content], content.add_closed_set(options.names)
        elif not options.names:
            raise ValueError("name an object")
        elif len(options.names) == 1 and os.path.isfile(options.names[0]):
            advice = shlex.join(["fca-dynamic", "append", options.file, *options.names])
            raise ValueError(
                f"{options.names[0]} is a file, and add takes an object's name. "
                f"To add its rows: {advice}"
            )
        else:
            name, *properties = options.names
            views = saved.views_of(content)
            change = content.add_object(
                name, properties, create_properties=options.create_properties
            )
    output.write_change(change, views, options.show)
