"""Some concepts with their places. A `Diagram` shows them, and the workbench rearranges them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...algorithms.layout import LEVEL, Order, Point
from ...caching import cached
from ...display.diagram.labels import labelled
from ...display.diagram.picture import Node, Picture

_POINTS_PER_LEVEL = 54
_LEAST_RISE = LEVEL // 4  # of an edge whose end is moved by hand

Intent = frozenset[str]


class Content(NamedTuple):
    """What a diagram shows, wherever its concepts are. Each sequence has an item for each concept.

    The extents are bit sets. They tell a concept again after its properties have changed.
    """

    order: Order
    intents: Sequence[tuple[str, ...]]
    extents: Sequence[int]
    nodes: Sequence[Node]
    notes: Sequence[tuple[str, str]]


class ByHand(NamedTuple):
    """What was placed by hand, by intent. It is kept while its concept is not shown, too."""

    points: Mapping[Intent, Point] = {}
    labels: Mapping[tuple[Intent, str], tuple[float, float]] = {}
    """From the concept to the middle of its label of some kind, in points."""
    scale: float | None = None
    """The scale of the picture, if it must not grow, so that nothing moves on the screen."""


@dataclass(frozen=True, eq=False)
class Layout:
    """A point for each concept of some content, and for each one that is `gone`."""

    content: Content
    points: Sequence[Point]
    by_hand: ByHand
    gone: Sequence[Point] = ()

    @cached
    def picture(self) -> Picture:
        """All that is drawn, with the labels."""
        content = self.content
        places = zip(content.nodes, self.points, strict=True)
        nodes = [node._replace(x=x, y=y) for node, (x, y) in places]
        edges = list(zip(content.order.ends[::2], content.order.ends[1::2], strict=True))
        _, labels, scale = self.by_hand
        shown = self.positions
        offsets = {(shown[i], kind): to for (i, kind), to in labels.items() if i in shown}
        start = scale or _POINTS_PER_LEVEL / LEVEL
        return labelled(nodes, edges, self.gone, content.notes, start, offsets, not scale)

    @cached
    def positions(self) -> Mapping[Intent, int]:
        """Map each intent to the position of its concept in the content."""
        return {frozenset(intent): i for i, intent in enumerate(self.content.intents)}

    def limits(self, concept: int) -> tuple[int | None, int | None]:
        """Return the least and the greatest y at which all edges of a concept still rise."""
        order = self.content.order
        above = [self.points[upper][1] + _LEAST_RISE for upper in order.uppers[concept]]
        below = [self.points[lower][1] - _LEAST_RISE for lower in order.lowers[concept]]
        return max(above, default=None), min(below, default=None)

    def moved(self, concept: int, x: int, y: int) -> Layout:
        """Return the layout with one concept as near to a place as the order allows."""
        least, greatest = self.limits(concept)
        if least is not None:
            y = max(y, least)
        if greatest is not None:
            y = min(y, greatest)
        points = list(self.points)
        while (x, y) in points[:concept] + points[concept + 1 :]:
            x += _LEAST_RISE * 2
        points[concept] = x, y
        placed = {**self.by_hand.points, frozenset(self.content.intents[concept]): (x, y)}
        by_hand = self.by_hand._replace(points=placed, scale=self.picture.scale)
        return replace(self, points=points, by_hand=by_hand)

    def with_label_at(self, concept: int, kind: str, offset: tuple[float, float]) -> Layout:
        """Return the layout with the middle of one label at an offset from its concept."""
        key = frozenset(self.content.intents[concept]), kind
        labels = {**self.by_hand.labels, key: offset}
        return replace(self, by_hand=self.by_hand._replace(labels=labels, scale=self.picture.scale))
