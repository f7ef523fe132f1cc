"""`fca-dynamic remove`: some objects fewer in a saved file."""

from __future__ import annotations

from functools import partial

from ..context import Context
from ..views.basis import Basis
from . import arguments, output, rule_flag, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "remove", remove, "drinks.fcad shake")
    parser.add_argument("names", nargs="*", metavar="NAME", help="the objects")
    rule_flag.add_flag(parser, "a member to take back, such as 'a, b -> c'")
    arguments.add_showing(parser)


def remove(options: Options) -> None:
    """Remove objects from a saved file, and print the change.

    If the file is a basis without a table, the names are a closed set that goes.
    An as-given or Duquenne-Guigues basis also gives up members, with --rule.
    """
    saved.edit(options.file, partial(_removed, options))


def _removed(options: Options, content: Context | Basis) -> list[str]:
    if options.rule:
        basis, rules = rule_flag.basis_and_rules(content, options)
        return output.change_lines(basis.remove_implications(rules), [basis], options.show)
    views = saved.views_of(content)
    if isinstance(content, Basis):
        change = content.remove_closed_set(options.names)
    elif options.names:
        change = content.remove_objects(options.names)
    else:
        raise ValueError("name an object")
    return output.change_lines(change, views, options.show)
