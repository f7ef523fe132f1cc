"""The report: page.html with its blanks filled in."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple

from ..kernel.bits import members
from ..model.data import TableData
from ..model.notation import WrittenRule, counted, join_names, quoted_if_needed
from .excerpt import Excerpt, WrittenSet
from .plots import Bar, Impact, impact_plot, rule_chart, size_plot

_MOST_CROSSES = 2_000_000  # of the table, which the page holds to list the objects behind a rule


class Section(NamedTuple):
    """One view on the page: the kind of its members, what it is, and its best members."""

    noun: str
    headline: str
    shown: Excerpt


class Bench(NamedTuple):
    """The read-only workbench: what it shows, and its script and style."""

    scene: dict[str, Any]
    script: str
    style: str


class TopRules(NamedTuple):
    """The base rates of a view of rules, its top rules, and advice if it has none."""

    base_rates: Sequence[str]
    bars: Sequence[Bar]
    advice: Sequence[str]


class Report(NamedTuple):
    """What the page tells. If the table was replayed, there is one impact for each object."""

    title: str
    table: TableData
    equivalences: Sequence[WrittenRule]
    tops: Sequence[TopRules]
    bench: Bench
    sections: Sequence[Section]
    impacts: Sequence[Impact]


def page(report: Report) -> str:
    """Return one HTML document that fetches nothing."""
    table = report.table
    crosses = sum(map(int.bit_count, table.rows))
    density = crosses / max(len(table.rows) * len(table.properties), 1)
    equivalences = "".join(
        f"<li>{escape(join_names(rule.premise))} ↔ "
        f"{escape(join_names(rule.conclusions) or '∅')}</li>"
        for rule in report.equivalences
    )
    positions = {name: a for a, name in enumerate(table.properties)}
    held = len(table.rows) * min(crosses, _MOST_CROSSES) // crosses if crosses else len(table.rows)
    data = {
        "properties": list(map(quoted_if_needed, table.properties)),
        "objects": list(map(quoted_if_needed, table.objects[:held])),
        "rows": list(map(members, table.rows[:held])),
        "whole": held == len(table.rows),
        "sections": [
            {
                "noun": noun,
                "headline": headline,
                "more": shown.more,
                "members": [_member(one, positions) for one in shown.rules],
            }
            for noun, headline, shown in report.sections
        ],
    }
    blanks = {
        "title": escape(report.title.encode(errors="replace").decode()),
        "table": (
            f"{counted(len(table.rows), 'object')}, {counted(len(table.properties), 'property')}, "
            f"{density:.0%} of the cells crossed"
        ),
        "tops": "".join(map(_top, report.tops)),
        "equivalent": "" if equivalences else "hidden",
        "equivalences": equivalences,
        "scene": _embedded(report.bench.scene),
        "bench_script": report.bench.script,
        "bench_style": report.bench.style,
        "replayed": "" if report.impacts else "hidden",
        "sizes": size_plot(report.impacts),
        "impacts": impact_plot(report.impacts),
        "data": _embedded(data),
    }
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], template)


def _embedded(data: dict[str, Any]) -> str:
    """Return JSON that cannot end the `script` element around it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _top(top: TopRules) -> str:
    rates = "".join(f"<p><b>{escape(line)}</b></p>" for line in top.base_rates)
    advice = "".join(f"<p>{escape(line)}</p>" for line in top.advice)
    return f"<h2>Top rules</h2>{rates}{rule_chart(top.bars) if top.bars else ''}{advice}"


def _member(one: WrittenRule | WrittenSet, positions: dict[str, int]) -> list[Any]:
    """Return the positions of a premise and of its conclusions, and then the figures."""
    if isinstance(one, WrittenSet):
        return [[positions[name] for name in one.names], [], one.support]
    figures = (
        []
        if one.confidence is None
        else [float(one.figures()[name]) for name in ("confidence", "lift")]
    )
    return [
        *([positions[name] for name in side] for side in (one.premise, one.conclusions)),
        one.support,
        *figures,
    ]
