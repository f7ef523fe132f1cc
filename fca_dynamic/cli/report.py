"""`fca-dynamic report`: a table and its views on one page."""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import Any

from ..algorithms.paper.roles import DIRECT, ORIGINAL, STANDARD, AttributeRoles
from ..context import Context
from ..context.revisions import revision_of
from ..display import html
from ..display.excerpt import Excerpt
from ..display.page import Bench, Report, Section, SurpriseCharts, page
from ..display.plain import with_bounds_in_words
from ..display.plots import Impact
from ..io import write_text
from ..io.listings.writing import format_of_file
from ..model.notation import WrittenRule
from ..model.table import Table
from ..views.basis import Basis
from ..views.basis.state import BasisState
from ..views.differences import equivalence_rules
from ..views.lattice import Diagram
from ..views.lattice.state import LatticeState
from ..views.options import whole_number
from ..views.rules import Rules
from ..views.rules.findings import findings_of
from ..views.rules.state import RulesState
from ..views.surprises import has_history_for
from ..workbench.assets import assets, joined
from ..workbench.document import Document
from ..workbench.figures import Figures
from ..workbench.scene import scene_of, scene_of_figures
from ..workbench.selection import selected
from ..workbench.settings import ACCEPTED
from . import arguments, explaining, opening, replay
from .arguments import Commands, Options
from .common_only import FEWEST_RECORDS, common_part, with_enough_support

_MOST_REPLAYED_ROWS = 10_000
_MOST_BENCH_IMPLICATIONS = 300
_MOST_LISTED_CONCEPTS = 2000
_MOST_SURPRISES = 20


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    example = "customers.csv --target churned -o report.html"
    parser = arguments.command(commands, "report", report, example)
    parser.add_argument("-o", "--output", metavar="OUT", help="default: standard output")
    purpose = "list the N best implications or rules of each view; default: %(default)s"
    parser.add_argument(
        "--max-rules", dest="listed", type=int, default=50_000, metavar="N", help=purpose
    )
    purpose = "put raw records or baskets into the page too, and their rare values, for any reader"
    parser.add_argument("--with-records", action="store_true", help=purpose)
    purpose = "show the surprises in the last N records; default: those last appended"
    parser.add_argument("--recent", type=int, metavar="N", help=purpose)
    arguments.add_view(parser, basis=True, lattice=True, rules=True)
    arguments.add_reading(parser)


def report(options: Options) -> None:
    """Write a self-contained HTML page on a table, to read, mail or print.

    With --target it leads with what explains that, and on baskets with the best cross-sells. A
    table of crosses is shown with its lattice and implications, and a saved file with its views.
    The page on a table of crosses holds that table. One on raw records, on baskets or on a target
    has nothing that fewer than five records have, unless you pass --with-records.
    """
    limit = whole_number("--max-rules", options.listed)
    if options.output and options.output.lower().endswith(".pdf"):
        raise ValueError("a report is HTML. For a PDF, write report.html and print that.")
    if options.output:
        format_of_file(options.output, "html")
    context, options = explaining.table_and_options(options)
    table = context._table()
    is_raw = bool(table.scaling or table.is_of_baskets)
    # A table of yes and no that is asked about a target holds records too, such as patients.
    has_target = options.targets or any(getattr(view, "targets", None) for view in context.views)
    with_records = options.with_records or not (is_raw or has_target)
    fewest = 0 if with_records else FEWEST_RECORDS
    views = _views(context, options, Rules if is_raw or options.targets else Basis, with_records)
    states = [v._state() if with_records else common_part(v, options) for v in views]
    rules = [state for state in states if isinstance(state, RulesState)]
    sections = [_section(state, limit, fewest) for state in states]
    basis = next((view for view in views if isinstance(view, Basis)), None)
    has_equivalences = basis is not None or (with_records and not is_raw)
    content = Report(
        title=os.path.basename(options.file),
        table=table,
        findings=[found for state in rules for found in findings_of(state, fewest)],
        sections=sections,
        surprises=_surprises(context, options, fewest),
        equivalences=_equivalences(table, basis, fewest) if has_equivalences else [],
        bench=_bench(context, basis) if with_records else None,
        impacts=_impacts(context, basis, options) if with_records and basis is not None else [],
        fewest=fewest,
    )
    if options.output:
        write_text(options.output, [page(content)])
    else:
        sys.stdout.write(page(content))


def _views(context: Context, options: Options, usual: type, with_records: bool) -> list[Any]:
    chosen = opening.chosen_views(context, options, usual)
    if chosen == [(type(view), opening.described(view)) for view in context.views]:
        return list(context.views)
    saved = set(map(type, context.views))
    views = []
    for view_type, wanted in chosen:
        flags = options
        if not with_records and (wanted or view_type not in saved):
            flags = with_enough_support(options, context.shape.objects)
        views.append(opening.view_of(context, view_type, flags))
    return views


def _surprises(context: Context, options: Options, fewest: int) -> SurpriseCharts | None:
    table = context._table()
    if options.recent is None and not has_history_for(table, table.last_added):
        return None
    recent = table.last_added if options.recent is None else options.recent
    found = context.surprises(recent)
    shown = [surprise for surprise in found if not 0 < surprise.observed < fewest]
    charts = [(str(surprise), surprise._stretches) for surprise in shown[:_MOST_SURPRISES]]
    return SurpriseCharts(found._table.above[0], charts, len(found) - len(charts))


def _equivalences(table: Table, basis: Basis | None, fewest: int) -> list[WrittenRule]:
    # The original system drops nothing, but the table has its equivalences all the same.
    system = STANDARD if basis is None or basis.system == ORIGINAL else basis.system
    names = table.properties
    dropped = AttributeRoles.of_rows(DIRECT, system, table.rows).equivalences
    supports = table.rows.supports([1 << a for a in dropped])
    common = [a for a, support in zip(dropped, supports, strict=True) if support >= fewest]
    return equivalence_rules({names.listed[a]: names.of(dropped[a]) for a in common})


def _section(state: Any, limit: int, fewest: int) -> Section:
    if isinstance(state, RulesState):
        noun = "rules"
        best = list(state.columns.rules(state.columns.best_first()[:limit]))
    elif isinstance(state, LatticeState):
        noun = "concepts"
        best = state.named.excerpt(min(limit, _MOST_LISTED_CONCEPTS)).rules
    else:
        noun = "implications" if isinstance(state, BasisState) else "dependencies"
        best = state.named.excerpt(limit).rules
    # Whatever its min_support, a lattice has its infimum. Dependencies have no min_support.
    common = [member for member in best if member.support >= fewest]
    headline = with_bounds_in_words(state.headline().removesuffix(", live"))
    return Section(noun, headline, Excerpt.first(common, len(state.members)))


def _bench(context: Context, basis: Basis | None) -> Bench:
    """Return the workbench, read-only, with the answer to every click. It lists the same basis."""
    document = Document.of(revision_of(context))
    if basis is None:
        figures = Figures.of(document)
    else:
        unlisted = Figures.of(document.with_settings(replace(document.settings, kind=ACCEPTED)))
        document = document.with_settings(replace(document.settings, kind=basis.kind))
        figures = replace(unlisted, document=document, listed=basis)
    scene = scene_of(document) | scene_of_figures(figures, _MOST_BENCH_IMPLICATIONS)
    clicks = [{"needed": concept["intent"]} for concept in scene["diagram"]["concepts"]]
    clicks += [
        {"needed": rule["premise"], "concluded": rule["conclusions"]}
        for rule in scene["list"]["members"]
    ]
    scene["selections"] = [
        [click, selected(figures, click["needed"], click.get("concluded"))] for click in clicks
    ]
    picture = html.figure(scene["diagram"]["title"], Diagram(figures.layout).tostring("svg"))
    return Bench(scene, joined("report.js"), assets()["bench.css"], context._repr_html_() + picture)


def _impacts(context: Context, basis: Basis, options: Options) -> list[Impact]:
    if context.shape.objects > _MOST_REPLAYED_ROWS:
        return []
    replayed = replay.emptied(context, [(Basis, opening.described(basis))], options)
    steps = replay.steps(context, replayed, None, arguments.shows_progress(options))
    return [
        Impact(name, len(change.removed), len(change.added), len(replayed.basis))
        for _, name, change in steps
    ]
