"""The line diagram of a small lattice, drawn with Graphviz.

A concept is one node: a circle, with its properties above and its objects below. Graphviz keeps
nodes apart by the size of their labels, so no label lies over another or over a circle. An edge
bends where a straight one would pass behind a third concept, and so seem to end there.
"""

from __future__ import annotations

import re
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

import graphviz

from ..model.notation import quoted

_WRAP, _MOST_NAMES = 16, 5  # characters in a line, and names in a label
_FONT_SIZE, _LINE_HEIGHT = 12, 15  # in points
_PROPERTY, _OBJECT, _EDGE, _NEW = "#14508c", "#222222", "#8a8f98", "#e8710a"


class DrawnConcept(NamedTuple):
    """A concept with the names that it introduces, and the positions of its lower neighbours."""

    properties: Sequence[str]
    objects: Sequence[str]
    lower: Sequence[int]
    note: str = ""
    highlighted: bool = False


def line_diagram(concepts: Sequence[DrawnConcept], **kwargs: Any) -> Any:
    """Return the diagram as a `graphviz.Digraph`. Each concept is the node `c` and its position."""
    dot = graphviz.Digraph(**{"name": "Lattice", **kwargs})
    dot.attr(splines="polyline", outputorder="edgesfirst")
    dot.attr(nodesep="0.25", ranksep="0.25", mclimit="10")
    dot.attr(
        "node",
        shape="circle",
        fixedsize="shape",
        width="0.2",
        margin="0",
        style="filled",
        fontname="Helvetica",
        fontsize=str(_FONT_SIZE),
        color=_OBJECT,
    )
    dot.attr("edge", dir="none", color=_EDGE)
    for i, concept in enumerate(concepts):
        fill = _NEW if concept.highlighted else _PROPERTY if concept.properties else "white"
        dot.node(f"c{i}", _label(concept), fillcolor=fill)
    for i, concept in enumerate(concepts):
        for j in concept.lower:
            new = concept.highlighted or concepts[j].highlighted
            dot.edge(f"c{i}", f"c{j}", **{"color": _NEW, "penwidth": "1.8"} if new else {})
    return dot


def inline_svg(dot: Any) -> str | None:
    """Return a diagram as SVG to put into a page, or `None` where Graphviz is not installed."""
    if not shutil.which("dot"):
        return None
    svg: str = dot.pipe("svg", quiet=True).decode("utf-8")
    svg = re.sub(
        r"<title>[^<]*</title>|<!--[^>]*-->", "", svg[svg.index("<svg") :]
    )  # the names of nodes
    return svg.replace("<svg", '<svg style="max-width:100%;height:auto"', 1)


def _label(concept: DrawnConcept) -> str:
    """Return a table whose middle is free for the circle, with equal room above and below it."""
    above = _lines(concept.properties)
    below = [*_lines(concept.objects), *filter(None, [concept.note])]
    height = max(len(above), len(below))
    blank = f'<tr><td height="{_LINE_HEIGHT}" width="16" fixedsize="true"></td></tr>'
    rows = [
        *[blank] * (height - len(above)),
        *(_line(text, _PROPERTY, "b") for text in above),
        '<tr><td height="18" width="18" fixedsize="true"></td></tr>',
        *(_line(text, _OBJECT, "i") for text in below),
        *[blank] * (height - len(below)),
    ]
    return f'<<table border="0" cellspacing="0" cellpadding="0">{"".join(rows)}</table>>'


def _line(text: str, colour: str, style: str) -> str:
    safe = escape(text).replace("\\", "&#92;&#92;").replace("]", "&#93;")
    cell = (
        f'<td bgcolor="#ffffffd8" height="{_LINE_HEIGHT}"><font color="{colour}"><{style}>'
        f"{safe}</{style}></font></td>"
    )
    # A table of its own keeps the background as narrow as the text.
    return (
        f'<tr><td><table border="0" cellspacing="0" cellpadding="0"><tr>{cell}</tr>'
        "</table></td></tr>"
    )


def _lines(names: Sequence[str]) -> list[str]:
    shown: Iterable[str] = map(
        str, names if len(names) <= _MOST_NAMES else names[: _MOST_NAMES - 1]
    )
    texts = [name if name.isprintable() and name.strip() else quoted(name) for name in shown]
    commas = [text + "," for text in texts[:-1]] + texts[-1:]
    widths = [_WRAP if " " in text or "-" in text else 2 * _WRAP for text in commas]
    lines = [line for wrapped in map(textwrap.wrap, commas, widths) for line in wrapped]
    return lines + [f"and {len(names) - len(texts):,} more"] * (len(texts) < len(names))
