"""Put each label beside its concept, where it covers no other and as few edges as it can."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from .picture import LINE_HEIGHT, RADIUS, Box, Label, Node, Picture, width_of

_GROWTH = 1.12  # of a picture whose labels do not fit
_MOST_GROWTHS = 60
_GROWTHS_FOR_EDGES = 3  # that are spent on keeping labels off edges
_MOST_AVOIDED_EDGES = 400
_GAP = 2
_MARGIN = 10
_CELL = 80  # the side of the squares by which boxes are looked up
_NOTE_LENGTH = 80
# What a place costs, beside 1 for each edge that it covers.
_SECOND_BEST = 0.12
_NEAR_ANOTHER_CONCEPT = 1.5
_TOLERATED = 0.6  # for each label


def labelled(
    nodes: Sequence[Node],
    edges: Sequence[tuple[int, int]],
    gone: Sequence[tuple[float, float]],
    notes: Sequence[tuple[str, str]],
    scale: float,
) -> Picture:
    """Return a picture on the least scale, from `scale` on, at which all labels fit.

    A note is a kind of label and a text, and stands under the diagram.
    """
    for growth in range(_MOST_GROWTHS):
        if growth:
            scale *= _GROWTH
        scaled = [node._replace(x=node.x * scale, y=node.y * scale) for node in nodes]
        avoided = edges if len(edges) <= _MOST_AVOIDED_EDGES else ()
        labels, cost = _placed(scaled, avoided, must=growth == _MOST_GROWTHS - 1)
        is_clear = cost <= _TOLERATED * len(labels) or growth >= _GROWTHS_FOR_EDGES
        if cost >= 0 and is_clear:
            break
    places = [(x * scale, y * scale) for x, y in gone]
    boxes = [_around(node.x, node.y, RADIUS) for node in scaled]
    boxes += [_around(x, y, RADIUS) for x, y in places]
    boxes += [label.box for label in labels]
    for kind, text in notes:
        lines = textwrap.wrap(text, _NOTE_LENGTH, break_long_words=False, break_on_hyphens=False)
        left, _, right, bottom = _bounds(boxes)
        width = max(map(width_of, lines))
        boxes.append(_box((left + right - width) / 2, bottom, width, len(lines) * LINE_HEIGHT))
        labels.append(Label(None, kind, lines, boxes[-1]))
    return Picture(scaled, edges, labels, places, _bounds(boxes), scale)


def _placed(
    nodes: Sequence[Node], edges: Sequence[tuple[int, int]], *, must: bool
) -> tuple[list[Label], float]:
    """Return the labels and their cost, which is -1 if one has no free place."""
    circles = _Boxes()
    for node in nodes:
        circles.add(_around(node.x, node.y, RADIUS + 1))
    texts = _Boxes()
    wanted = [(i, "property", node.above) for i, node in enumerate(nodes) if node.above]
    wanted += [(i, "object", node.below) for i, node in enumerate(nodes) if node.below]
    wanted.sort(key=lambda label: -len(label[2]))
    labels = []
    total = 0.0
    for i, kind, lines in wanted:
        places = _places(nodes[i], lines, is_above=kind == "property")
        free = [
            (rank * _SECOND_BEST + _cost(box, nodes, edges, circles), box)
            for rank, box in enumerate(places)
            if must or not (circles.meeting(box) or texts.meeting(box))
        ]
        if not free:
            return [], -1
        cost, box = min(free)
        total += cost
        texts.add(_grown(box, _GAP))
        labels.append(Label(i, kind, lines, box))
    return labels, total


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
