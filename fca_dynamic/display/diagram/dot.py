"""A line diagram for Graphviz, which is told every position and only paints."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import graphviz

from .picture import COLOURS, FONT_SIZE, RADIUS, Picture, visible

_POINTS_PER_INCH = 72


def digraph_of(picture: Picture, names: Iterable[str], options: dict[str, Any]) -> Any:
    """Return a `graphviz.Digraph` with a name for each concept. The caller's `options` win."""
    layout = {} if "engine" in options else {"layout": "neato"}
    ours = {
        "graph_attr": {
            **layout,
            "inputscale": str(_POINTS_PER_INCH),
            "splines": "line",
            "outputorder": "edgesfirst",
        },
        "node_attr": {
            "shape": "circle",
            "fixedsize": "true",
            "width": f"{2 * RADIUS / _POINTS_PER_INCH:.3f}",
            "fontname": "Helvetica",
            "fontsize": str(FONT_SIZE),
        },
        "edge_attr": {"dir": "none", "color": COLOURS["edge"]},
    }
    merged = {key: defaults | dict(options.get(key) or {}) for key, defaults in ours.items()}
    dot = graphviz.Digraph(**{"name": "Lattice", "engine": "neato", **options, **merged})
    marked = {"color": COLOURS["new"], "penwidth": "2.5"}
    names = list(names)
    for name, node in zip(names, picture.nodes, strict=True):
        upper = COLOURS["property"] if node.has_properties else "white"
        lower = COLOURS["object"] if node.has_objects else "white"
        look = {"style": "wedged", "fillcolor": f"{upper};0.5:{lower}"}
        if upper == lower:
            look = {"style": "filled", "fillcolor": "white"}
        dot.node(name, "", pos=_pinned(node.x, node.y), **look, **marked if node.is_marked else {})
    for i, (x, y) in enumerate(picture.gone):
        dot.node(f"gone{i}", "", pos=_pinned(x, y), style="dashed", color=COLOURS["gone"])
    for i, label in enumerate(picture.labels):
        left, top, right, bottom = label.box
        middle = _pinned((left + right) / 2, (top + bottom) / 2)
        look = {"shape": "plain", "fixedsize": "false", "fontcolor": COLOURS[label.kind]}
        ground = {"style": "filled", "fillcolor": "#ffffffc0"}
        dot.node(f"label{i}", literal(label.lines), pos=middle, **look, **ground)
        if label.is_tied and label.node is not None:
            dot.edge(names[label.node], f"label{i}", style="dotted", color=COLOURS["note"])
    for edge in picture.edges:
        dot.edge(*(names[end] for end in edge), **marked if picture.is_marked(edge) else {})
    return dot


def literal(lines: Iterable[str]) -> Any:
    """Escape backslashes, angle brackets and entities, which Graphviz reads even in quotes."""
    escaped = (
        visible(line).replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;")
        for line in lines
    )
    return graphviz.nohtml("\\n".join(escaped))


def _pinned(x: float, y: float) -> str:
    return f"{x:.1f},{-y + 0:.1f}!"
