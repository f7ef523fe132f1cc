"""HTML for notebooks. It has no style sheet, so that it takes on the notebook's theme."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from ..model.notation import WrittenRule, counted, join_names
from .excerpt import Excerpt

ROWS, COLUMNS = 20, 30

# The classes keep MathJax from reading a name between dollar signs as a formula.
_OPEN = '<div class="tex2jax_ignore mathjax_ignore">'


def panel(headline: str, excerpts: Iterable[tuple[str, Excerpt]]) -> str:
    """A headline over a captioned table for each excerpt that is not empty."""
    tables = "".join(_rule_table(caption, shown) for caption, shown in excerpts if shown.rules)
    return f"{_OPEN}<p><b>{escape(headline)}</b></p>{tables}</div>"


def _rule_table(caption: str, shown: Excerpt) -> str:
    supported = any(rule.support is not None for rule in shown.rules)
    head = _row("th", [caption or "premise", "", "conclusion", "support"][: 3 + supported])
    body = "".join(_row("td", _cells(rule)[: 3 + supported]) for rule in shown.rules)
    more = f"<p>… and {shown.more:,} more</p>" if shown.more else ""
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{more}"


def _cells(rule: WrittenRule) -> list[str]:
    support = "" if rule.support is None else f"{rule.support:,}"
    arrow = "↔" if rule.both_ways else "→"
    return [join_names(rule.premise) or "∅", arrow, join_names(rule.conclusions) or "∅", support]


def cross_table(properties: Sequence[str], first: Sequence[tuple[str, int]], objects: int) -> str:
    """The top left corner of a table with that many `objects`."""
    columns = properties[:COLUMNS]
    body = "".join(
        _row("td", [name, *("X" if row >> a & 1 else "" for a in range(len(columns)))])
        for name, row in first
    )
    size = f"{counted(objects, 'object')} and {counted(len(properties), 'property')}"
    if (len(first), len(columns)) != (objects, len(properties)):
        size += f"; the first {len(first)} and {len(columns)} are shown"
    table = f"<table><thead>{_row('th', ['', *columns])}</thead><tbody>{body}</tbody></table>"
    return f"{_OPEN}{table}<p>{size}</p></div>"


def _row(tag: str, cells: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
