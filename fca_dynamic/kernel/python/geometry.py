"""What makes a line diagram hard to read, counted in whole numbers so that all machines agree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import isqrt

_Segment = tuple[int, int, int, int, int, int]  # its two points, then their x and y


def count_flaws(
    xs: Sequence[int],
    ys: Sequence[int],
    edges: Sequence[int],
    point: int,
    distances: Sequence[int],
) -> tuple[int, int, int, int, int]:
    """Return a drawing's crossings, touches, crowding, stretch and number of edge vectors.

    `edges` lists the upper and the lower point of each edge in turn, and y grows downward. Unless
    `point` is -1, only what depends on the place of that point is counted.

    `distances` are three. A point touches a foreign edge, or another point, that is nearer than
    the first. Crowding sums how much nearer than the second it is to an edge, and, squared and
    divided by the second, how much nearer than the third to a point.
    The stretch of an edge is its squared length over its height, so that long edges
    and flat ones cost most. An edge vector counts once as it is, and once without its direction.
    """
    touching, near_edge, near_point = distances
    segments = [
        (u, v, xs[u], ys[u], xs[v], ys[v]) for u, v in zip(edges[::2], edges[1::2], strict=True)
    ]
    points = range(len(xs))
    if point < 0:
        own = segments
        others = []
        crossings = sum(_crossings(one, segments[:i]) for i, one in enumerate(segments))
        pairs = list(combinations(points, 2))
    else:
        own = [one for one in segments if point in one[:2]]
        others = [one for one in segments if point not in one[:2]]
        crossings = sum(_crossings(one, others) for one in own)
        pairs = [(point, other) for other in points if other != point]

    to_edges = [d for one in own for d in _distances(one, points, xs, ys, near_edge)]
    to_edges += [d for one in others for d in _distances(one, [point], xs, ys, near_edge)]
    squares = ((xs[p] - xs[q]) ** 2 + (ys[p] - ys[q]) ** 2 for p, q in pairs)
    to_points = [isqrt(square) for square in squares if square < near_point**2]
    touches = sum(distance < touching for distance in to_edges + to_points)
    crowding = sum(near_edge - d for d in to_edges)
    crowding += sum((near_point - d) ** 2 // near_edge for d in to_points)
    stretch = sum(((x2 - x1) ** 2 + (y2 - y1) ** 2) // (y2 - y1) for _, _, x1, y1, x2, y2 in own)
    return crossings, touches, crowding, stretch, len(_vectors(own) - _vectors(others))


def _vectors(segments: Sequence[_Segment]) -> set[tuple[int, int]]:
    """Return the vector of each segment and, told apart by a negative height, its shape."""
    vectors = {(x2 - x1, y2 - y1) for _, _, x1, y1, x2, y2 in segments}
    return vectors | {(abs(dx), -dy) for dx, dy in vectors}


def _crossings(segment: _Segment, others: Sequence[_Segment]) -> int:
    """Count the segments whose ends lie on both sides of this one, as its ends do of them."""
    _, _, x1, y1, x2, y2 = segment
    dx = x2 - x1
    dy = y2 - y1
    count = 0
    for _, _, x3, y3, x4, y4 in others:
        if y3 >= y2 or y4 <= y1:
            continue
        if (dx * (y3 - y1) - dy * (x3 - x1)) * (dx * (y4 - y1) - dy * (x4 - x1)) < 0:
            first = (x4 - x3) * (y1 - y3) - (y4 - y3) * (x1 - x3)
            second = (x4 - x3) * (y2 - y3) - (y4 - y3) * (x2 - x3)
            count += first * second < 0
    return count


def _distances(
    segment: _Segment, points: Sequence[int], xs: Sequence[int], ys: Sequence[int], near: int
) -> list[int]:
    """Return the distances below `near` of the points that lie beside a segment."""
    _, _, x1, y1, x2, y2 = segment
    dx = x2 - x1
    dy = y2 - y1
    square = dx * dx + dy * dy
    length = isqrt(square)
    found = []
    for p in points:
        area = abs(dx * (ys[p] - y1) - dy * (xs[p] - x1))
        if area < near * length and 0 < dx * (xs[p] - x1) + dy * (ys[p] - y1) < square:
            found.append(area // length)
    return found
