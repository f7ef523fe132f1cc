"""The order among properties, drawn with Graphviz."""

from __future__ import annotations

from typing import Any

import graphviz

from ..algorithms.paper.order import Order
from ..kernel.bits import members
from ..model.names import Names
from .diagram.dot import literal
from .excerpt import Excerpt

_RULE = "#1f6fb2"


def order_diagram(
    order: Order, names: Names, conclusion: str | None, rules: Excerpt, **kwargs: Any
) -> Any:
    """Draw a box for each class of equivalent properties, with arrows to those just below it.

    The constants have a dashed box. A rule is a circle with its support, fed by its premise.
    """
    dot = graphviz.Digraph(**{"name": "Basis", **kwargs})
    dot.attr("node", shape="box", style="rounded", fontname="Helvetica")
    dot.attr("edge", color="gray45")

    def box(name: str) -> str:
        return f"p{members(order.alike(names.position(name)))[0]}"

    leaders = order.representatives | order.constants & -order.constants
    for a in members(leaders):
        alike = names.of(order.alike(a))
        style = "rounded,dashed" if order.constants >> a & 1 else "rounded"
        look = {"color": _RULE, "penwidth": "2"} if conclusion in alike else {}
        dot.node(f"p{a}", literal(alike), style=style, **look)
        for b in members(order.maximal(order.below[a] & order.representatives)):
            dot.edge(f"p{a}", f"p{b}")
    for i, rule in enumerate(rules.rules):
        label = "" if rule.support is None else str(rule.support)
        size = {"width": "0.3", "margin": "0.02", "fontsize": "10"}
        dot.node(f"r{i}", label, shape="circle", color=_RULE, fontcolor=_RULE, **size)
        for name in rule.premise:
            dot.edge(box(name), f"r{i}", color=_RULE, arrowhead="none")
        dot.edge(f"r{i}", box(conclusion or rule.conclusions[0]), color=_RULE)
    if rules.more:
        dot.attr(label=f"and {rules.more:,} more rules", fontname="Helvetica")
    return dot
