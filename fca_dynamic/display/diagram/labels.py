"""Put each label beside its concept, where it covers no other and as few edges as it can."""

from __future__ import annotations

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from .picture import LINE_HEIGHT, RADIUS, Box, Label, Node, Picture, width_of

_GROWTH = 1.12  # of a picture whose labels do not fit
_MOST_GROWTHS = 12
_GROWTHS_FOR_EDGES = 3  # that are spent on keeping labels off edges
_MOST_AVOIDED_EDGES = 400
_GAP = 2
_WORD_GAP = 10  # between two labels side by side, which would else be read as one
_RING = RADIUS + 3  # the radius of the ring for a concept that has gone
_MARGIN = 10
_CELL = 80  # the side of the squares by which boxes are looked up
_NOTE_LENGTH = 80
_DIRECTIONS = (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)
# What a place costs, beside 1 for each edge that it covers.
_SECOND_BEST = 0.12
_NEAR_ANOTHER_CONCEPT = 1.5
_MISLEADING = 2.5
_COVERING = 1000
_TOLERATED = 0.6  # for each label

Offsets = Mapping[tuple[int, str], tuple[float, float]]
"""From its concept to the middle of each label that was placed by hand, by concept and kind."""


def labelled(
    nodes: Sequence[Node],
    edges: Sequence[tuple[int, int]],
    gone: Sequence[tuple[float, float]],
    notes: Sequence[tuple[str, str]],
    scale: float,
    offsets: Offsets,
    may_grow: bool,
) -> Picture:
    """Return a picture on the least scale, from `scale` on, at which all labels fit.

    A note is a kind of label and a text, and stands under the diagram. Once the picture may
    grow no further, a label that finds no room at its concept stands apart, tied by a line.
    """
    growths = _MOST_GROWTHS if may_grow else 1
    for growth in range(growths):
        if growth:
            scale *= _GROWTH
        scaled = [node._replace(x=node.x * scale, y=node.y * scale) for node in nodes]
        avoided = edges if len(edges) <= _MOST_AVOIDED_EDGES else ()
        places = _rings([(x * scale, y * scale) for x, y in gone], scaled)
        labels, cost = _placed(scaled, avoided, places, offsets, must=growth == growths - 1)
        is_clear = cost <= _TOLERATED * len(labels) or growth >= _GROWTHS_FOR_EDGES
        if cost >= 0 and is_clear:
            break
    boxes = [_around(node.x, node.y, RADIUS) for node in scaled]
    boxes += [_around(x, y, _RING) for x, y in places]
    boxes += [label.box for label in labels]
    without_notes = _bounds(boxes)
    for kind, text in notes:
        lines = textwrap.wrap(text, _NOTE_LENGTH, break_long_words=False, break_on_hyphens=False)
        left, _, right, bottom = _bounds(boxes)
        width = max(map(width_of, lines))
        boxes.append(_box((left + right - width) / 2, bottom, width, len(lines) * LINE_HEIGHT))
        labels.append(Label(None, kind, lines, boxes[-1]))
    return Picture(scaled, edges, labels, places, _bounds(boxes), scale, without_notes)


def _rings(gone: Sequence[tuple[float, float]], nodes: Sequence[Node]) -> list[tuple[float, float]]:
    """Return the place of each ring: where its concept was or, if another is there, beside it."""
    taken = _Boxes()
    for node in nodes if gone else ():
        taken.add(_around(node.x, node.y, _RING + _GAP))
    places = []
    for x, y in gone:
        box = _nearest_free(_around(x, y, _RING), taken)
        taken.add(box)
        places.append(box.middle)
    return places


def _nearest_free(box: Box, *taken: _Boxes) -> Box:
    """Return a box, moved in ever wider circles until it meets no other."""
    moves = ((dx * far, dy * far) for far in count(0, RADIUS) for dx, dy in _DIRECTIONS)
    boxes = (Box(box.left + x, box.top + y, box.right + x, box.bottom + y) for x, y in moves)
    return next(moved for moved in boxes if not any(some.meeting(moved) for some in taken))


def _placed(
    nodes: Sequence[Node],
    edges: Sequence[tuple[int, int]],
    rings: Sequence[tuple[float, float]],
    offsets: Offsets,
    *,
    must: bool,
) -> tuple[list[Label], float]:
    """Return the labels and their cost, which is -1 if one has no free place at its concept."""
    circles = _Boxes()
    for node in nodes:
        circles.add(_around(node.x, node.y, RADIUS + 1))
    texts = _Boxes()
    for x, y in rings:
        texts.add(_around(x, y, _RING))
    wanted = [(i, "property", node.above) for i, node in enumerate(nodes) if node.above]
    wanted += [(i, "object", node.below) for i, node in enumerate(nodes) if node.below]
    wanted.sort(key=lambda label: (label[:2] not in offsets, -len(label[2])))
    labels = []
    total = 0.0
    for i, kind, lines in wanted:
        node = nodes[i]
        if (i, kind) in offsets:
            box = _at_offset(node, lines, *offsets[i, kind])
        else:
            places = _places(node, lines, is_above=kind == "property")
            cost, box = _best(places, node, nodes, edges, circles, texts)
            if cost >= _COVERING and not must:
                return [], -1
            total += cost
        box = _nearest_free(box, circles, texts)
        left, top, right, bottom = box
        texts.add(Box(left - _WORD_GAP, top - _GAP, right + _WORD_GAP, bottom + _GAP))
        is_apart = math.dist(box.nearest(node.x, node.y), node[:2]) > 2 * RADIUS
        labels.append(Label(i, kind, lines, box, is_apart or _misleads(box, node, circles)))
    return labels, total


def _best(
    places: Sequence[Box],
    node: Node,
    nodes: Sequence[Node],
    edges: Sequence[tuple[int, int]],
    circles: _Boxes,
    texts: _Boxes,
) -> tuple[float, Box]:
    """Return the cheapest of some places for the label of a concept, after its cost."""
    top = min(box.top for box in places)
    bottom = max(box.bottom for box in places)
    near = [edge for edge in edges if nodes[edge[0]].y < bottom and nodes[edge[1]].y > top]
    best = math.inf, places[0]
    for rank, box in enumerate(places):
        covered = len(circles.meeting(box)) + len(texts.meeting(box))
        cost = rank * _SECOND_BEST + covered * _COVERING
        if cost < best[0]:
            cost += _cost(box, nodes, near, circles) + _MISLEADING * _misleads(box, node, circles)
            best = min(best, (cost, box))
    return best


def _misleads(box: Box, node: Node, circles: _Boxes) -> bool:
    """Return whether another concept is as near to a label as its own: to its middle or its rim."""
    to_middle = math.dist(box.middle, node[:2])
    to_rim = math.dist(box.nearest(node.x, node.y), node[:2])
    others = {circle.middle for circle in circles.meeting(_grown(box, to_middle))}
    return any(
        math.dist(box.middle, other) <= to_middle or math.dist(box.nearest(*other), other) <= to_rim
        for other in others
        if math.dist(other, node[:2]) > 1
    )


def _at_offset(node: Node, lines: Sequence[str], dx: float, dy: float) -> Box:
    width = max(map(width_of, lines))
    height = len(lines) * LINE_HEIGHT
    return _box(node.x + dx - width / 2, node.y + dy - height / 2, width, height)


def _places(node: Node, lines: Sequence[str], *, is_above: bool) -> list[Box]:
    """Return the boxes that a label may take, best first: properties above, and objects below."""
    width = max(map(width_of, lines))
    height = len(lines) * LINE_HEIGHT
    clear = RADIUS + _GAP
    right = clear + 1
    left = -right - width
    offsets = [  # of the left side, and of the side that faces the concept
        (-width / 2, clear),
        (right, 0),
        (left, 0),
        (_GAP, clear),
        (-_GAP - width, clear),
        (right + _GAP, -LINE_HEIGHT / 2),
        (left - _GAP, -LINE_HEIGHT / 2),
        (-width / 4, clear),
        (-3 * width / 4, clear),
    ]
    return [
        _box(node.x + dx, node.y - dy - height if is_above else node.y + dy, width, height)
        for dx, dy in offsets
    ]


def _cost(
    box: Box, nodes: Sequence[Node], edges: Sequence[tuple[int, int]], circles: _Boxes
) -> float:
    inner = _grown(box, -1)
    covered = sum(_passes_through(nodes[upper], nodes[lower], inner) for upper, lower in edges)
    others = len(circles.meeting(_grown(box, RADIUS))) - 1
    return covered + _NEAR_ANOTHER_CONCEPT * max(others, 0)


def _passes_through(upper: Node, lower: Node, box: Box) -> bool:
    if lower.y <= box.top or upper.y >= box.bottom:
        return False
    slope = (lower.x - upper.x) / (lower.y - upper.y)
    entry = upper.x + slope * (max(box.top, upper.y) - upper.y)
    leaving = upper.x + slope * (min(box.bottom, lower.y) - upper.y)
    return min(entry, leaving) < box.right and max(entry, leaving) > box.left


class _Boxes:
    """Boxes, filed under the squares of a grid that they reach into."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def add(self, box: Box) -> None:
        for cell in self._cells_of(box):
            self._cells[cell].append(box)

    def meeting(self, box: Box) -> set[Box]:
        return {
            other
            for cell in self._cells_of(box)
            for other in self._cells.get(cell, ())
            if other.left < box.right and box.left < other.right
            if other.top < box.bottom and box.top < other.bottom
        }

    @staticmethod
    def _cells_of(box: Box) -> Iterator[tuple[int, int]]:
        for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
            for row in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1):
                yield column, row


def _box(left: float, top: float, width: float, height: float) -> Box:
    return Box(left, top, left + width, top + height)


def _around(x: float, y: float, distance: float) -> Box:
    return _grown(Box(x, y, x, y), distance)


def _grown(box: Box, by: float) -> Box:
    return Box(box.left - by, box.top - by, box.right + by, box.bottom + by)


def _bounds(boxes: Sequence[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return _grown(Box(min(lefts), min(tops), max(rights), max(bottoms)), _MARGIN)
