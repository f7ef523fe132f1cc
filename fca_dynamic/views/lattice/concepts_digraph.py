"""A lattice as the graph that concepts hands to Graphviz."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import graphviz

_NODES = {"shape": "circle", "width": ".25", "style": "filled", "label": ""}
_EDGES = {"dir": "none", "labeldistance": "1.5", "minlen": "2"}

Label = Callable[[tuple[str, ...]], str]


def concepts_digraph(
    lattice: Any, object_label: Label, property_label: Label, **options: Any
) -> Any:
    """Return a node for each concept, with its labels on invisible loops, and the edges down.

    The names of the nodes need no quoting, so their lines are written as they are. That takes a
    third of the time of the calls that concepts makes.
    """
    dot = graphviz.Digraph(
        type(lattice).__name__, repr(lattice), node_attr=_NODES, edge_attr=_EDGES, **options
    )
    indexes = {concept: concept.index for concept in lattice}
    for concept, index in indexes.items():
        node = f"c{index}"
        dot.body.append(f"\t{node}\n")
        if objects := concept.objects:
            label = object_label(objects)
            dot.edge(node, node, headlabel=label, labelangle="270", color="transparent")
        if properties := concept.properties:
            label = property_label(properties)
            dot.edge(node, node, taillabel=label, labelangle="90", color="transparent")
        lower = sorted(map(indexes.__getitem__, concept.lower_neighbors))
        dot.body += [f"\t{node} -> c{other}\n" for other in lower]
    return dot
