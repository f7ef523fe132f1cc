"""HTML for notebooks. It has no style sheet, so that it takes on the notebook's theme."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from html import escape

from ..model.notation import WrittenRule, counted, join_names
from .excerpt import Excerpt, WrittenSet
from .text import Table

ROWS = 20
COLUMNS = 30

# The classes keep MathJax from reading a name between dollar signs as a formula.
_OPEN = '<div class="tex2jax_ignore mathjax_ignore">'


def panel(headline: str, excerpts: Iterable[tuple[str, Excerpt]], note: str = "") -> str:
    """Return a headline, a captioned table for each excerpt that is not empty, and a note."""
    tables = "".join(_member_table(caption, shown) for caption, shown in excerpts if shown.rules)
    return figure(headline, tables + (f"<p>{escape(note)}</p>" if note else ""))


def figure(headline: str, markup: str) -> str:
    """Return a headline over some markup that is safe already."""
    title = f"<p><b>{escape(headline)}</b></p>" if headline else ""
    return f"{_OPEN}{title}{markup}</div>"


def image(svg: str, description: str) -> str:
    """Return a picture as an image. A notebook that is not trusted would strip inline SVG."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{escape(description)}" style="max-width: 100%">'


def table(shown: Table) -> str:
    """Return a table of figures, with its lines of text."""
    above = "".join(f"<p><b>{escape(line)}</b></p>" for line in shown.above)
    below = "".join(f"<p>{escape(line)}</p>" for line in shown.below)
    rows = "".join(_row("td", cells) for cells in shown.rows)
    grid = f"<table><thead>{_row('th', shown.header)}</thead><tbody>{rows}</tbody></table>"
    return f"{_OPEN}{above}{grid if rows else ''}{below}</div>"


def preformatted(headline: str, lines: Iterable[str]) -> str:
    """Return a headline over lines of plain text."""
    return figure(headline, "<pre>" + escape("\n".join(lines)) + "</pre>")


def _member_table(caption: str, shown: Excerpt) -> str:
    figures = list(dict.fromkeys(name for rule in shown.rules for name in rule.figures()))
    remarks = any(rule.remark for rule in shown.rules)
    sides = (
        [caption or "intent"]
        if isinstance(shown.rules[0], WrittenSet)
        else [caption or "premise", "", "conclusion"]
    )
    body = "".join(
        _row(
            "td",
            [
                *_sides(rule),
                *(rule.figures().get(name, "") for name in figures),
                *[rule.remark] * remarks,
            ],
        )
        for rule in shown.rules
    )
    more = f"<p>… and {shown.more:,} more</p>" if shown.more else ""
    return (
        f"<table><thead>{_row('th', [*sides, *figures, *[''] * remarks])}</thead><tbody>"
        f"{body}</tbody></table>{more}"
    )


def _sides(rule: WrittenRule | WrittenSet) -> list[str]:
    if isinstance(rule, WrittenSet):
        return [join_names(rule.names) or "∅"]
    return [
        join_names(rule.premise) or "∅",
        "↔" if rule.both_ways else "→",
        join_names(rule.conclusions) or "∅",
    ]


def cross_table(
    properties: Sequence[str], lines: Sequence[Sequence[str]], shape: tuple[int, int]
) -> str:
    """Return the top left corner of a table of some `shape`. A line is a name and its marks."""
    body = "".join(_row("td", line) for line in lines)
    size = f"{counted(shape[0], 'object')} and {counted(shape[1], 'property')}"
    if (len(lines), len(properties)) != shape:
        size += f"; the first {len(lines)} and {len(properties)} are shown"
    table = f"<table><thead>{_row('th', ['', *properties])}</thead><tbody>{body}</tbody></table>"
    return f"{_OPEN}{table}<p>{size}</p></div>"


def _row(tag: str, cells: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
