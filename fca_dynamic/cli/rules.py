"""`fca-dynamic rules`: the association rules of a table."""

from __future__ import annotations

import sys

from ..io import rule_format_for
from ..io.rules.registry import WRITERS
from ..views.rules.rules import FIGURES, Rules
from . import arguments, opening, output
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "customers.csv --scale auto --min-confidence 0.9 --min-support 2% --target churned"
    parser = arguments.command(commands, "rules", rules, example)
    add = parser.add_argument
    add("--format", choices=WRITERS, help="default: text, or as the suffix of OUT says")
    add(
        "--sort",
        choices=FIGURES,
        nargs="?",
        const=FIGURES[0],
        default=FIGURES[0],
        help="best first by this; default: %(default)s",
    )
    add("-o", "--output", metavar="OUT", help="write there; a .fcad file keeps the rules live")
    arguments.add_all(parser)
    arguments.add_view(parser, rules=True)
    arguments.add_reading(parser)


def rules(options: Options) -> None:
    """Print the minimal rules that hold often enough, best first.

    A saved file that has rules needs no --min-confidence.
    """
    context = opening.table_of(options)
    view = opening.view_of(context, Rules, options)
    if options.output and (options.format or rule_format_for(options.output)) == "fcad":
        context.save(options.output)
    elif options.output:
        view.tofile(options.output, options.format, sort=options.sort)
    elif options.format in (None, "text"):
        output.write_lines(view._written("text", options.sort), options, len(view))
    else:
        sys.stdout.writelines(view._written(options.format, options.sort))
