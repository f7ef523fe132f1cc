"""`fca-dynamic add`: one more object in a saved file."""

from __future__ import annotations

import os
import shlex
from functools import partial

from ..context import Context
from ..views.basis import Basis
from . import arguments, output, rule_flag, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "add", add, "drinks.fcad shake sweet milk")
    parser.add_argument("names", nargs="*", metavar="NAME", help="the object, then its properties")
    parser.add_argument("--create-properties", action="store_true", help="add unknown properties")
    rule_flag.add_flag(parser, "an implication to add, such as 'a, b -> c'")
    arguments.add_showing(parser)


def add(options: Options) -> None:
    """Add an object to a saved file, and print the change.

    If the file is a basis without a table, the names are a set that becomes closed.
    Such a basis also takes implications, with --rule.
    """
    saved.edit(options.file, partial(_added, options))


def _added(options: Options, content: Context | Basis) -> list[str]:
    if options.rule:
        basis, rules = rule_flag.basis_and_rules(content, options)
        change = basis.add_implications(rules, create_properties=options.create_properties)
        return output.change_lines(change, [basis], options.show)
    if isinstance(content, Basis):
        return output.change_lines(content.add_closed_set(options.names), [content], options.show)
    if not options.names:
        raise ValueError("name an object")
    name, *properties = options.names
    if not properties and os.path.isfile(name):
        advice = shlex.join(["fca-dynamic", "append", options.file, name])
        raise ValueError(
            f"{name} is a file, and add takes an object's name. To add its rows: {advice}"
        )
    views = saved.views_of(content)
    change = content.add_object(name, properties, create_properties=options.create_properties)
    return output.change_lines(change, views, options.show)
