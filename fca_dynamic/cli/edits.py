"""`fca-dynamic add` and `remove`: one edit of a saved file, under its lock."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable

from ..context.context import Context
from ..context.loading import from_source
from ..display.excerpt import SHOWN
from ..io import is_saved
from ..io.files import locked
from ..io.source import Source
from ..live.change import Change
from ..views.basis.basis import Basis
from . import arguments
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the commands to the parser."""
    adding = arguments.command(commands, "add", add, "drinks.fcad shake sweet milk")
    adding.add_argument("names", nargs="*", metavar="NAME", help="the object, then its properties")
    adding.add_argument("--create-properties", action="store_true", help="add unknown properties")
    removing = arguments.command(commands, "remove", remove, "drinks.fcad shake")
    removing.add_argument("names", nargs="*", metavar="NAME", help="the objects")
    for parser in adding, removing:
        add_showing(parser, SHOWN)


def add_showing(parser: argparse.ArgumentParser, default: int) -> None:
    """How much of a change is printed."""

    def count(text: str) -> int:
        if text != "all" and not text.isdecimal():
            raise argparse.ArgumentTypeError(f"expected a number or 'all', not {text!r}")
        return sys.maxsize if text == "all" else int(text)

    purpose = f"list the N best-supported rules that went and came, or 'all'; default: {default}"
    parser.add_argument("--show", type=count, default=default, metavar="N", help=purpose)


def add(options: Options) -> None:
    """Add an object to a saved file, and print the change.

    If the file is a basis without a table, the names are a set that becomes closed.
    """
    name, *properties = options.names or [""]
    _edit(
        options,
        lambda context: context.add_object(
            name, properties, create_properties=options.create_properties
        ),
        Basis.add_closed_set,
    )


def remove(options: Options) -> None:
    """Remove objects from a saved file, and print the change.

    If the file is a basis without a table, the names are a closed set that goes.
    """
    _edit(options, lambda context: context.remove_objects(options.names), Basis.remove_closed_set)


def _edit(
    options: Options,
    of_table: Callable[[Context], Change],
    of_basis: Callable[[Basis, list[str]], Change],
) -> None:
    with locked(options.file):
        source = Source.of_file(options.file)
        if not is_saved(source, None):
            raise source.error(
                "only a saved file can be edited. Make one: fca-dynamic basis FILE -o FILE.fcad"
            )
        content = from_source(source, None, {})
        if isinstance(content, Basis):
            bases, change = [content], of_basis(content, options.names)
        elif not options.names:
            raise ValueError("name an object")
        else:
            bases, change = list(content.bases) or [content.basis], of_table(content)
        content.save(options.file)
    for basis in bases:
        if len(bases) > 1:
            print(f"{basis._headline()}:")
        print(change[basis]._headline(), *change[basis]._lines(options.show), sep="\n")
