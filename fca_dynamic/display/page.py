"""The report: page.html with its blanks filled in."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple

from ..model.notation import WrittenRule, counted, join_names
from .excerpt import Excerpt
from .plots import Impact, impact_plot, size_plot


class Report(NamedTuple):
    """What the page tells. There is one impact for each object."""

    title: str
    properties: int
    crosses: int
    basis: str
    equivalences: Sequence[WrittenRule]
    rules: Excerpt
    impacts: Sequence[Impact]


def page(report: Report) -> str:
    """One HTML document that fetches nothing."""
    objects = len(report.impacts)
    density = report.crosses / max(objects * report.properties, 1)
    equivalences = "".join(
        f"<li>{escape(join_names(rule.premise))} ↔ {escape(join_names(rule.conclusions) or '∅')}</li>"
        for rule in report.equivalences
    )
    rules = [
        [join_names(rule.premise), join_names(rule.conclusions), len(rule.premise), rule.support]
        for rule in report.rules.rules
    ]
    more = f"{report.rules.more:,} more, none better supported, are not on this page."
    blanks = {
        "title": escape(report.title.encode(errors="replace").decode()),
        "table": f"{counted(objects, 'object')}, {counted(report.properties, 'property')}, "
        f"{density:.0%} of the cells crossed",
        "basis": escape(report.basis),
        "equivalences": equivalences or "<li>None.</li>",
        "more": more if report.rules.more else "",
        "sizes": size_plot(report.impacts),
        "impacts": impact_plot(report.impacts),
        "rules": json.dumps(rules, separators=(",", ":")).replace("<", "\\u003c"),
    }
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], template)
