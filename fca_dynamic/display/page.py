"""The report: page.html with its blanks filled in."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple

from ..kernel.bits import members
from ..model.implication import Rule
from ..model.negation import negated_attribute
from ..model.notation import WrittenRule, counted, join_names, quoted_if_needed
from ..model.table import Table
from .excerpt import Excerpt, WrittenSet
from .plain import without_code
from .plots import STRETCHES_LEGEND, Bar, Impact, impact_plot, rule_chart, size_plot, stretch_plot
from .words import Words

_NOTHING_FOUND = "No pattern was found within the bounds of this report."
_MOST_CROSSES = 2_000_000  # of the table, which the page holds to list the objects behind a rule


class Section(NamedTuple):
    """One view on the page: the kind of its members, what it is, and its best members."""

    noun: str
    headline: str
    shown: Excerpt


class Bench(NamedTuple):
    """The read-only workbench: what it shows, its script and style, and its form for paper."""

    scene: dict[str, Any]
    script: str
    style: str
    printed: str


class Chart(NamedTuple):
    """Some bars, under a heading and a line that says how to read them."""

    heading: str
    legend: str
    bars: Sequence[Bar]


class Findings(NamedTuple):
    """What some rules come to, for a reader who knows nothing of rules."""

    title: str
    lead: str
    charts: Sequence[Chart]
    notes: Sequence[str]


class SurpriseCharts(NamedTuple):
    """How many surprises there are, the first ones with their stretches, and how many more."""

    title: str
    charts: Sequence[tuple[str, Sequence[tuple[int, float]]]]
    more: int


class Report(NamedTuple):
    """What the page tells. It has the table's objects only if it has a `bench`.

    Without one, it has nothing that less than the `fewest` records have.
    If the table was replayed, there is one impact for each object.
    """

    title: str
    table: Table
    findings: Sequence[Findings]
    sections: Sequence[Section]
    surprises: SurpriseCharts | None = None
    equivalences: Sequence[WrittenRule] = ()
    bench: Bench | None = None
    impacts: Sequence[Impact] = ()
    fewest: int = 0


def page(report: Report) -> str:
    """Return one HTML document that fetches nothing."""
    equivalences = "".join(
        f"<li>{escape(join_names(rule.premise))} ↔ "
        f"{escape(join_names(rule.conclusions) or '∅')}</li>"
        for rule in report.equivalences
    )
    bench = report.bench or Bench({}, "", "", "")
    blanks = {
        "title": escape(report.title.encode(errors="replace").decode()),
        "table": _about(report),
        "findings": "".join(map(_findings, report.findings)),
        "surprises": _surprises(report.surprises) if report.surprises else "",
        "equivalent": "" if equivalences else "hidden",
        "equivalences": equivalences,
        "with_bench": "" if report.bench else "hidden",
        "scene": _embedded(bench.scene),
        "bench_script": bench.script,
        "bench_style": bench.style,
        "printed": bench.printed,
        "replayed": "" if report.impacts else "hidden",
        "sizes": size_plot(report.impacts),
        "impacts": impact_plot(report.impacts),
        "data": _embedded(_data(report)),
    }
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], template)


def _about(report: Report) -> str:
    table = report.table
    size = counted(len(table), table.noun)
    if not report.bench:
        rare = f"fewer than {report.fewest} {table.noun}s"
        return f"{size}. This page holds only counts, and no rule or value that {rare} have."
    if not table.scaling and not table.is_of_baskets:
        density = table.rows.crosses / max(len(table) * len(table.properties), 1)
        properties = counted(len(table.properties), "property")
        size = f"{size}, {properties}, {density:.0%} of the cells crossed"
    held = _objects_held(report)
    if held < len(table):
        return f"{size}. This page holds the first {counted(held, table.noun)} of the table."
    return f"{size}. This page holds the whole table, with every {table.noun}."


def _objects_held(report: Report) -> int:
    """Return how many objects, from the first on, are in the page."""
    table = report.table
    if not report.bench:
        return 0
    if table.rows.crosses > _MOST_CROSSES:
        return len(table) * _MOST_CROSSES // table.rows.crosses
    return len(table)


def _data(report: Report) -> dict[str, Any]:
    """Return what the script lists and searches: the members, and any objects behind them."""
    table = report.table
    held = _objects_held(report)
    slots = table.rows.slots_between(0, held)
    # Without the rows, only the names that stand in some member are needed, and so given away.
    positions = dict(table.properties.positions) if held else {}
    sections = [
        {
            "noun": noun,
            "headline": headline,
            "more": shown.more,
            "members": [_member(one, positions) for one in shown.rules],
        }
        for noun, headline, shown in report.sections
    ]
    negated = {
        name: a
        for name in positions
        if (a := negated_attribute(table.properties, name)) is not None
    }
    negations = {name: table.properties.listed[a] for name, a in negated.items()}
    words = Words(table.scaling.columns if table.scaling else {}, negations)
    return {
        "properties": list(map(quoted_if_needed, positions)),
        "words": list(map(words.of, positions)),
        "negations": {positions[name]: a for name, a in negated.items()},
        "objects": list(map(quoted_if_needed, table.objects.at(slots))),
        "rows": list(map(members, table.rows.take(slots).tolist())),
        "whole": held == len(table),
        "sections": sections,
    }


def _embedded(data: dict[str, Any]) -> str:
    """Return JSON that cannot end the `script` element around it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _findings(findings: Findings) -> str:
    parts = [f"<h2>{escape(findings.title)}</h2>"]
    if findings.lead:
        parts.append(f'<p class="lead">{escape(findings.lead)}</p>')
    for heading, legend, bars in findings.charts:
        if bars and heading:
            parts.append(f"<h3>{escape(heading)}</h3>")
        if bars:
            parts.append(f'<p class="note">{escape(legend)}</p>{rule_chart(bars)}')
    if findings.charts and not any(chart.bars for chart in findings.charts):
        parts.append(f'<p class="lead">{_NOTHING_FOUND}</p>')
    notes = filter(None, map(without_code, findings.notes))
    parts += [f'<p class="note">{escape(note)}</p>' for note in notes]
    return f'<div class="findings">{"".join(parts)}</div>'


def _surprises(found: SurpriseCharts) -> str:
    parts = [f"<h2>{escape(found.title.capitalize())}</h2>"]
    if found.charts:
        parts.append(f'<p class="note">{STRETCHES_LEGEND}</p>')
    for line, stretches in found.charts:
        parts.append(f'<div class="surprise"><p>{escape(line)}</p>{stretch_plot(stretches)}</div>')
    if found.more:
        parts.append(f'<p class="note">There are {found.more:,} more.</p>')
    return "".join(parts)


def _member(one: WrittenRule | WrittenSet | Rule, positions: dict[str, int]) -> list[Any]:
    """Return the positions of a premise and of its conclusions, and then the figures."""

    def placed(names: Sequence[str]) -> list[int]:
        return [positions.setdefault(name, len(positions)) for name in names]

    if isinstance(one, WrittenSet):
        return [placed(one.names), [], one.support]
    sides = [placed(one.premise), placed(one.conclusions)]
    if isinstance(one, WrittenRule):
        return [*sides, one.support]
    figures = one._written().figures()
    return [
        *sides,
        one.support,
        one._counts[1],
        float(figures["confidence"]),
        float(figures["lift"]),
    ]
