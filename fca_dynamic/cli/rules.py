"""`fca-dynamic rules`: the association rules of a table."""

from __future__ import annotations

import sys

from ..display.excerpt import SHOWN
from ..display.text import table_lines
from ..io import rule_format_for
from ..io.rules.registry import WRITERS
from ..views.options import whole_number
from ..views.rules.listings import advice_for, top_of
from ..views.rules.rules import FIGURES, Rules
from . import arguments, opening, output
from .arguments import Commands, Options
from .flags import with_bare_flags


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "customers.csv --scale auto --target churned"
    parser = arguments.command(commands, "rules", rules, example)
    add = parser.add_argument
    add("--format", choices=WRITERS, help="default: text, or as the suffix of OUT says")
    purpose = "list them all, best first by this; default: confidence"
    add("--sort", choices=FIGURES, nargs="?", const=FIGURES[0], help=purpose)
    purpose = "print the N top rules as a table; default for significant rules: 10"
    add("--top", type=int, metavar="N", help=purpose)
    add("-o", "--output", metavar="OUT", help="write there; a .fcad file keeps the rules live")
    arguments.add_all(parser)
    arguments.add_view(parser, rules=True)
    arguments.add_reading(parser)


def rules(options: Options) -> None:
    """Print the top rules of a table, or all that reach --min-confidence.

    Without that flag they are the significant rules, or those of a saved file.
    """
    context = opening.table_of(options)
    view = opening.view_of(context, Rules, options)
    is_significant = view.significance is not None
    sort = options.sort or ("leverage" if is_significant else "confidence")
    wants_all = options.all or options.sort or options.format or not is_significant
    if options.output and (options.format or rule_format_for(options.output)) == "fcad":
        context.save(options.output)
    elif options.output:
        view.tofile(options.output, options.format, sort=sort)
    elif options.top is not None or not wants_all:
        _print_top(view, SHOWN if options.top is None else options.top)
        return
    elif options.format in (None, "text"):
        output.write_lines(view._written("text", sort), options, len(view))
    else:
        sys.stdout.writelines(view._written(options.format, sort))
    for advice in advice_for(view._state()):
        output.say(with_bare_flags(advice))


def _print_top(view: Rules, count: int) -> None:
    table = top_of(view._state(), whole_number("--top", count)).table
    below = [with_bare_flags(line) for line in table.below]
    if len(view) > len(table.rows):
        below[0] += "; --all lists them"
    print(*table_lines(table._replace(below=below)), sep="\n")
