"""`fca-dynamic report`: a table and its basis on one page."""

from __future__ import annotations

import os
import sys

from ..algorithms.paper.roles import ORIGINAL, STANDARD, AttributeRoles
from ..display.page import Report, page
from ..display.plots import Impact
from ..io import write_text
from ..live.change import equivalence_rules
from ..views.options import whole_number
from . import arguments, replay
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "report", report, "zoo.cxt --kind d -o report.html")
    parser.add_argument("-o", "--output", metavar="OUT", help="default: standard output")
    purpose = "list the N best-supported rules; default: %(default)s"
    parser.add_argument("--max-rules", type=int, default=50_000, metavar="N", help=purpose)
    arguments.add_basis(parser)
    arguments.add_reading(parser)


def report(options: Options) -> None:
    """Write a self-contained HTML page on a table, its rules and each row's impact."""
    limit = whole_number("--max-rules", options.max_rules)
    table = arguments.table_of(options)
    context = replay.emptied(table, options)
    basis = context.basis
    impacts = [
        Impact(name, len(change.removed), len(change.added), size)
        for _, name, change, size in replay.steps(
            table, context, None, arguments.shows_progress(options)
        )
    ]
    named = basis._named_family()
    names, rows = named.names, context._store.current.live_table.rows
    # The original system drops nothing, but the table has its equivalences all the same.
    system = STANDARD if basis.system == ORIGINAL else basis.system
    dropped = AttributeRoles.of(basis.kind, system, len(names), rows.close).equivalences
    content = Report(
        title=os.path.basename(options.file),
        properties=len(names),
        crosses=sum(row.bit_count() for row in rows.tolist()),
        basis=basis._headline().removesuffix(", live"),
        equivalences=equivalence_rules({names.listed[a]: names.of(b) for a, b in dropped.items()}),
        rules=named.excerpt(limit),
        impacts=impacts,
    )
    if options.output:
        write_text(options.output, [page(content)])
    else:
        sys.stdout.write(page(content))
