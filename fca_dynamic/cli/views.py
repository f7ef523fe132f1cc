"""`fca-dynamic views`: list the views of a saved file, or detach some."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..context import Context
from ..views.basis import Basis
from . import arguments, output, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "views", views, "customers.fcad --detach 2", first="STATE")
    purpose = "detach the view with this number in the list; can be repeated"
    parser.add_argument("--detach", type=int, action="append", metavar="N", help=purpose)


def views(options: Options) -> None:
    """List the views of a saved file, or detach some. The table stays as it is."""
    if options.detach:
        saved.edit(options.state, partial(_remaining, options))
    else:
        print(*_remaining(options, saved.opened(options.state)), sep="\n")


def _remaining(options: Options, content: Context | Basis) -> list[str]:
    if isinstance(content, Basis):
        if options.detach:
            raise ValueError(f"{options.state} has no table, so its basis is all that it holds")
        return [_line(1, content)]
    numbered = dict(enumerate(content.views, 1))
    for number in dict.fromkeys(options.detach or ()):
        if number not in numbered:
            raise ValueError(f"there is no view {number}. List them without --detach.")
        content.detach(numbered[number])
    lines = [_line(number, view) for number, view in enumerate(content.views, 1)]
    return lines or ["no views"]


def _line(number: int, view: Any) -> str:
    return f"{number}  {output.headline(view)}; limit {view._state().options.limit:,}"
