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
from .plots import Impact, impact_plot, size_plot

_MOST_CROSSES = 2_000_000  # of the table, which the page holds to list the objects behind a rule


class Section(NamedTuple):
    """One view on the page: the kind of its members, what it is, and its best members."""

    noun: str
    headline: str
    shown: Excerpt


class Diagram(NamedTuple):
    """A line diagram as SVG, if Graphviz is installed, and what it shows."""

    caption: str
    svg: str | None


class Report(NamedTuple):
    """What the page tells. If the table was replayed, there is one impact for each object."""

    title: str
    table: TableData
    equivalences: Sequence[WrittenRule]
    diagram: Diagram | None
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
    diagram = report.diagram or Diagram(
        "It has too many concepts to count unasked. Pass --lattice with --min-support.", ""
    )
    blanks = {
        "title": escape(report.title.encode(errors="replace").decode()),
        "table": (
            f"{counted(len(table.rows), 'object')}, {counted(len(table.properties), 'property')}, "
            f"{density:.0%} of the cells crossed"
        ),
        "equivalences": equivalences or "<li>None.</li>",
        "caption": escape(diagram.caption),
        "diagram": "<p>Install Graphviz to see the diagram.</p>"
        if diagram.svg is None
        else diagram.svg,
        "replayed": "" if report.impacts else "hidden",
        "sizes": size_plot(report.impacts),
        "impacts": impact_plot(report.impacts),
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    }
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], template)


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
