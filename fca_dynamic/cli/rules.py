"""`fca-dynamic rules`: the association rules of a table."""

from __future__ import annotations

from ..display.excerpt import SHOWN
from ..display.text import Table, table_lines
from ..io.listings.writing import FORMATS
from ..views.rules.rules import FIGURES, Rules
from ..views.rules.top import advice_for, top_of
from . import arguments, explaining, opening, output, results, saved
from .arguments import Commands, Options
from .flags import with_bare_flags

_BARE = object()  # the value of --sort where no figure follows it


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "insurance.csv --target 'charges>=30000'"
    parser = arguments.command(commands, "rules", rules, example)
    purpose = "list them best first by this; default: confidence, or for the top leverage"
    parser.add_argument("--sort", choices=FIGURES, nargs="?", const=_BARE, help=purpose)
    purpose = "a few rules that explain the target together, in place of the top"
    parser.add_argument("--summary", action="store_true", help=purpose)
    results.add_flags(
        parser,
        FORMATS,
        top="only the N top rules; significant ones are printed so, with N = 10",
        output="write there; a .fcad file keeps the rules live",
    )
    arguments.add_view(parser, rules=True)
    arguments.add_reading(parser)


def rules(options: Options) -> None:
    """Print the top rules of a table, or the minimal ones that reach --min-confidence.

    Without that flag they are the significant rules, or those of a saved file.
    Raw records are scaled to explain the --target, which may be a yes/no column, COLUMN=VALUE, or
    COLUMN with >, >=, < or <= and a number or a date, with or without 'not ' before it. Records
    without a value for it are left out. A --scale for one column changes only that column.
    """
    frmat = results.format_of(options)
    context, options = explaining.table_and_options(options)
    view = opening.view_of(context, Rules, options)
    is_significant = view.significance is not None
    figure = None if options.sort is _BARE else options.sort
    wants_all = options.all or options.sort or options.format or options.output
    count = options.top
    if count is None and is_significant and not wants_all:
        count = SHOWN
    if frmat == "fcad":
        saved.save_output(context, options)
    elif options.summary:
        results.show(view.summary(SHOWN if count is None else count), frmat, options)
        return
    elif count is None:
        sort = figure or ("leverage" if is_significant and not options.sort else "confidence")
        results.write(view._listing(frmat, None, sort), frmat, options)
    else:
        top = top_of(view._state(), count, figure or "leverage")
        if frmat == "text" and not options.output:
            _print_top(top._table, len(view), options)
            return
        results.write(top._listing(frmat, None), frmat, options)
    for advice in advice_for(view._state()):
        output.say(with_bare_flags(advice))


def _print_top(table: Table, total: int, options: Options) -> None:
    below = [with_bare_flags(line) for line in table.below]
    if total > len(table.rows) and not options.all:
        below[0] += "; --all lists them"
    print(*table_lines(table._replace(below=below)), sep="\n")
