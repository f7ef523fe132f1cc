"""`fca-dynamic report`: a table and its views on one page."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..algorithms.paper.roles import DIRECT, ORIGINAL, STANDARD, AttributeRoles
from ..context import Context
from ..display.page import Bench, Report, Section, TopRules, page
from ..display.plots import Bar, Impact
from ..errors import LimitError
from ..io import write_text
from ..io.listings.writing import format_of_file
from ..views.basis import Basis
from ..views.differences import equivalence_rules
from ..views.lattice import LiveLattice
from ..views.options import whole_number
from ..views.rules import Rules
from ..views.rules.top import advice_for, base_rates
from ..workbench.assets import assets, joined
from ..workbench.document import Document
from ..workbench.scene import scene_of
from . import arguments, opening, output, overwriting, replay
from .arguments import Commands, Options

_MOST_REPLAYED_ROWS = 10_000
_MOST_BENCH_IMPLICATIONS = 300
_MOST_LISTED_CONCEPTS = 2000


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "report", report, "zoo.cxt --kind d -o report.html")
    parser.add_argument("-o", "--output", metavar="OUT", help="default: standard output")
    purpose = "list the N best implications or rules of each view; default: %(default)s"
    parser.add_argument(
        "--max-rules", dest="listed", type=int, default=50_000, metavar="N", help=purpose
    )
    arguments.add_view(parser, basis=True, lattice=True, rules=True)
    arguments.add_reading(parser)


def report(options: Options) -> None:
    """Write a self-contained HTML page on a table: its lattice, implications and rules.

    It shows the views of a saved file, or those that the flags ask for.
    """
    limit = whole_number("--max-rules", options.listed)
    overwriting.require_same_format(options, "a report", "html")
    if options.output:
        format_of_file(options.output, "html")
    context = opening.table_of(options)
    chosen = opening.chosen_views(context, options)
    saved = [(type(view), opening.described(view)) for view in context.views]
    views = (
        context.views
        if chosen == saved
        else [opening.view_of(context, view_type, options) for view_type, _ in chosen]
    )
    basis = next((view for view in views if isinstance(view, Basis)), None)
    table = context._table()
    # The original system drops nothing, but the table has its equivalences all the same.
    system = STANDARD if basis is None or basis.system == ORIGINAL else basis.system
    names = table.properties
    dropped = AttributeRoles.of(DIRECT, system, len(names), table.rows.close).equivalences
    content = Report(
        title=os.path.basename(options.file),
        table=table.data(),
        equivalences=equivalence_rules({names.listed[a]: names.of(b) for a, b in dropped.items()}),
        tops=[_top(view) for view in views if isinstance(view, Rules)],
        bench=_bench(context, basis),
        sections=[_section(view, limit) for view in views if len(view)],
        impacts=[] if basis is None else _impacts(context, basis, options),
    )
    if options.output:
        write_text(options.output, [page(content)])
    else:
        sys.stdout.write(page(content))


def _section(view: Any, limit: int) -> Section:
    state = view._state()
    headline = output.headline(view).removesuffix(", live")
    if isinstance(view, LiveLattice):
        return Section("concepts", headline, state.named.excerpt(min(limit, _MOST_LISTED_CONCEPTS)))
    return Section(f"{state.named.noun}s", headline, state.named.excerpt(limit))


def _bench(context: Context, basis: Basis | None) -> Bench:
    """Return the workbench, read-only. It has the whole lattice, or else an iceberg."""
    document = Document.of(context)
    if basis is not None:
        with suppress(LimitError):
            document = document.with_settings(replace(document.settings, kind=basis.kind))
    scene = scene_of(document, None, _MOST_BENCH_IMPLICATIONS)
    return Bench(scene, joined("report.js"), assets()["bench.css"])


def _top(rules: Rules) -> TopRules:
    state = rules._state()
    bars = [Bar(str(r), r.confidence, r.base_rate, r._counts[1]) for r in rules.top()]
    return TopRules(base_rates(state), bars, advice_for(state))


def _impacts(context: Context, basis: Basis, options: Options) -> list[Impact]:
    if context.shape.objects > _MOST_REPLAYED_ROWS:
        return []
    replayed = replay.emptied(context, [(Basis, opening.described(basis))], options)
    steps = replay.steps(context, replayed, None, arguments.shows_progress(options))
    return [
        Impact(name, len(change.removed), len(change.added), len(replayed.basis))
        for _, name, change in steps
    ]
