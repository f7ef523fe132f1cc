"""Choose the concepts and the labels of a line diagram: of a lattice, its top, or one concept."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...algorithms.layout import Order, lay_out
from ...display import html
from ...display.diagram.dot import digraph_of
from ...display.diagram.picture import Node, object_lines, property_lines
from ...kernel import Rows
from ...kernel.bits import members
from ...live.change import Change
from ...model.notation import counted, join_names
from ..options import require_choice
from .diagram import Diagram
from .layout import ByHand, Content, Layout
from .placing import placed
from .state import IntentDifference, LatticeState

INTRODUCERS = "introducers"

MOST_SHOWN = 100
"""The concepts in a diagram that is shown unasked."""

MOST_DRAWN = 2000
"""The concepts in any diagram."""

READABLE = 30
"""The concepts in the iceberg that stands for a larger lattice."""

WIDEST = 12
"""The concepts side by side under the top of such an iceberg."""

_MOST_SHORT_LINES = 3  # of a label that lies among edges, as at the infimum of an iceberg
_MOST_NEIGHBOURS = 10  # on each side of a concept
_MOST_LISTED_GONE = 6
_LABELS = ("reduced", "full", "counts", None)

Intent = tuple[str, ...]


def diagram_of(
    state: LatticeState,
    highlight: Any = None,
    labels: str | None = "reduced",
    like: Diagram | None = None,
    support: int = 0,
    only: str | None = None,
    positions: Mapping[Any, Any] | None = None,
) -> Diagram:
    """Return the line diagram of a lattice, or of its concepts that have some `support`."""
    require_choice("labels", labels, _LABELS)
    require_choice("only", only, (INTRODUCERS, None))
    if like is not None and not isinstance(like, Diagram):
        raise TypeError(f"like is an earlier diagram, not {type(like).__name__}")
    threshold = max(support, state.threshold)
    if only:
        intents = introducers(state.rows, threshold)
    elif support:
        found = {intent for n, intent in state.largest(MOST_SHOWN) if n >= support}
        intents = [*found | {state.everything}]
    elif len(state.members) > MOST_DRAWN:
        raise ValueError(f"{len(state.members):,} concepts are too many to draw. {advice(state)}")
    else:
        intents = state.members.tolist()
    if not 0 < len(intents) <= MOST_DRAWN:
        raise ValueError(
            f"{len(intents):,} introducers cannot be drawn. Choose another min_support."
        )
    came, went = _highlighted(state, highlight)
    earlier = like._layout if like else None
    layout = placed(content_of(state, intents, labels, threshold), earlier, positions)
    return Diagram(with_changes(layout, set(map(state.names.of, came)), went, earlier))


def with_changes(
    layout: Layout, came: Collection[Intent], went: Sequence[Intent], earlier: Layout | None
) -> Layout:
    """Mark the concepts that `came`, and name those that `went`, with a ring where they were."""
    content = layout.content
    pairs = zip(content.nodes, content.intents, strict=True)
    nodes = [node._replace(is_marked=intent in came) for node, intent in pairs]
    notes = [("gone", _listed(went))] if went else []
    places = dict(zip(earlier.content.intents, earlier.points, strict=True)) if earlier else {}
    gone = [places[intent] for intent in went if intent in places]
    return replace(layout, content=content._replace(nodes=nodes, notes=notes), gone=gone)


def introducers(rows: Rows, support: int) -> list[int]:
    """Return the intents of the object concepts and the property concepts that have a support."""
    frequent = members(rows.attributes(support))
    found = list({*rows.tolist(), *(rows.close(1 << a) for a in frequent)})
    return [intent for intent, n in zip(found, rows.supports(found), strict=True) if n >= support]


def content_of(
    state: LatticeState, intents: Sequence[int], labels: str | None, threshold: int
) -> Content:
    """Return what a diagram shows of some concepts of a table, which need not be in its state."""
    intents = _by_size(intents)
    return Content(
        Order(intents),
        [state.names.of(intent) for intent in intents],
        [state.rows.extent(intent) for intent in intents],
        [_node(state, intent, labels, threshold) for intent in intents],
        [],
    )


def digraph(state: LatticeState, highlight: Any, options: dict[str, Any]) -> Any:
    """Return the line diagram for Graphviz. Each concept is the node `c` and its index."""
    diagram = diagram_of(state, highlight)
    intents = map(state.names.of, _by_size(state.members.tolist()))
    names = [f"c{state.indexes[intent]}" for intent in intents]
    return digraph_of(diagram._picture, names, options)


def neighbourhood(state: LatticeState, intent: int) -> Diagram:
    """Return the diagram of a concept and its largest neighbours, labelled by how they differ."""
    rows = state.rows
    names = state.names
    shown = [intent]
    notes = [("property", f"The marked concept has {{{join_names(names.of(intent))}}}.")]
    for side, neighbours in ("upper", list(state.above(intent))), ("lower", state.below(intent)):
        ranked = sorted(zip(rows.supports(neighbours), neighbours, strict=True), reverse=True)
        shown += [neighbour for _, neighbour in ranked[:_MOST_NEIGHBOURS]]
        if len(ranked) > _MOST_NEIGHBOURS:
            text = f"The {_MOST_NEIGHBOURS} largest of {len(ranked):,} {side} neighbours."
            notes.append(("note", text))
    intents = _by_size(shown)
    nodes = []
    for other, support in zip(intents, rows.supports(intents), strict=True):
        count = counted(support, "object")
        difference = _some_names(names.of(other ^ intent))
        if other == intent:
            nodes.append(Node(0, 0, [], [count], is_marked=True))
        elif other & ~intent:
            nodes.append(Node(0, 0, [], ["with", *difference, f"({count})"]))
        else:
            nodes.append(Node(0, 0, ["without", *difference, f"({count})"]))
    order = Order(intents)
    extents = [rows.extent(other) for other in intents]
    content = Content(order, [names.of(other) for other in intents], extents, nodes, notes)
    return Diagram(Layout(content, lay_out(order, {}), ByHand()))


def _by_size(intents: Sequence[int]) -> list[int]:
    return sorted(intents, key=lambda intent: (intent.bit_count(), members(intent)))


def _node(state: LatticeState, intent: int, labels: str | None, threshold: int) -> Node:
    """Return a concept's labels. In an iceberg, its number of objects stands for their names."""
    (support,) = state.rows.supports([intent])
    is_iceberg = threshold > 1
    if is_iceberg and support < threshold:  # the infimum, which stands for all that is too rare
        counts = zip(state.names.listed, state.rows.counts(intent), strict=True)
        rare = [name for name, count in counts if count < threshold]
        return Node(0, 0, _some_names(rare) if labels else [], [], bool(rare))
    properties = state.own_properties(intent)
    objects = () if is_iceberg else state.own_objects(intent)
    node = Node(0, 0, has_properties=bool(properties), has_objects=bool(objects))
    if labels is None:
        return node
    if labels == "full":
        properties = state.names.of(intent)
        objects = () if is_iceberg else state.table.having(intent)
    below = property_lines(objects) if labels == "full" else object_lines(objects)
    if is_iceberg or labels == "counts":
        below = [f"{support:,}"]
    return node._replace(above=property_lines(properties), below=below)


def _some_names(names: Sequence[str]) -> list[str]:
    """Return the lines of a short label: some names or, of many, their number."""
    lines = property_lines(names)
    return (
        [counted(len(names), "property")] if len(lines) > _MOST_SHORT_LINES < len(names) else lines
    )


def _listed(went: Sequence[Intent]) -> str:
    listed = "; ".join(f"{{{join_names(intent)}}}" for intent in went[:_MOST_LISTED_GONE])
    more = f"; ... {len(went):,} in all" if len(went) > _MOST_LISTED_GONE else ""
    return f"Gone: {listed}{more}"


def _highlighted(state: LatticeState, highlight: Any) -> tuple[set[int], list[Intent]]:
    """Return the intents to mark that are still known, and those that a change took away."""
    went: list[Intent] = []
    if isinstance(highlight, Change):
        differences = [
            d for d in highlight._differences.values() if isinstance(d, IntentDifference)
        ]
        if not differences:
            raise ValueError("that change is of no lattice. Attach the lattice before the edit.")
        came = [intent for difference in differences for intent in difference.added]
        went = list(dict.fromkeys(i for difference in differences for i in difference.removed))
    elif hasattr(highlight, "intent"):
        came = [highlight.intent]
    else:
        came = [getattr(one, "intent", one) for one in (() if highlight is None else highlight)]
    known = state.names.positions.keys()
    return {state.names.set_of(i) for i in came if isinstance(i, str) or known >= set(i)}, went


def drawable_support(state: LatticeState) -> tuple[int, int]:
    """Return the least support that leaves few enough concepts to read, and their number."""
    largest = state.largest(READABLE)
    support = largest[-1][0] + 1
    below_top = sorted(state.rows.supports(state.below(state.top)), reverse=True)
    if len(below_top) > WIDEST:
        support = max(support, below_top[WIDEST] + 1)
    return support, 1 + sum(n >= support for n, _ in largest)


def advice(state: LatticeState) -> str:
    """Name the support that makes a large lattice drawable."""
    support, left = drawable_support(state)
    return f"With min_support={support} there are {counted(left, 'concept')}, which can be drawn."


def overview(state: LatticeState, like: Diagram | None = None) -> tuple[str, Diagram]:
    """Return a caption with the diagram of a small lattice, or with the iceberg of a large one."""
    if len(state.members) <= MOST_SHOWN:
        return state.headline(), diagram_of(state, like=like)
    support, left = drawable_support(state)
    caption = f"{state.headline()}. This is the iceberg of {left} at min_support={support}"
    return caption, diagram_of(state, like=like, support=support)


def notebook_html(caption: str, diagram: Diagram) -> str:
    """Return a diagram under its caption."""
    return html.figure(caption, html.image(diagram.tostring(), "Line diagram"))
