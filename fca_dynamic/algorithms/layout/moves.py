"""Improve a drawing by moving one concept at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from random import Random
from typing import TypeVar

from .drawing import CROSSING, GRID, LEVEL, Drawing, Point

_T = TypeVar("_T")

_TRIES = 5  # places that are tried for a concept at each visit
_TOLERANCE = CROSSING * 5 // 4  # how much worse a first move may make the drawing
_SHIFTS = (-8, -6, -4, -3, -2, -2, -1, -1, 0, 1, 1, 2, 2, 3, 4, 6, 8)
_RISES = (-4, -2, 0, 0, 0, 2, 4)
_CLEARING_ROUNDS = 120
_CLEARING_STRIDES = (1, 3, 5, 2)
_CLEARING_TRIES = 8
_CLEARING_CROWDING = 60
_CLEARING_REACHES = (10, 20, 10, 40, 6, 80, 20, 160)


def pick(choices: Sequence[_T], random: Random) -> _T:
    """Choose at random, by the one method of `Random` that no version of Python may change."""
    return choices[int(random.random() * len(choices))]


def improve(drawing: Drawing, moves: int, random: Random) -> None:
    """Try some moves, of which ever fewer bad ones are accepted. Keep the better drawing."""
    start = drawing.xs.copy(), drawing.ys.copy()
    start_cost = drawing.cost()
    size = len(drawing.xs)
    visits = moves // _TRIES
    for visit in range(visits):
        point = visit % size
        if point == 0:
            drawing.measure()
        tolerance = _TOLERANCE * max(3 * visits - 4 * visit, 0) // (3 * visits)
        places = [_proposal(drawing, point, random) for _ in range(_TRIES)]
        _move(drawing, point, places, tolerance)
    if drawing.cost() > start_cost:
        drawing.xs, drawing.ys = start


def clear_edges(drawing: Drawing, random: Random) -> None:
    """Move concepts off foreign edges, also off the grid. Touches cost more in each round.

    Concepts stay within the frame, since a larger picture would need larger distances. At high
    prices a last touch can be locked in, so then they start low again, with longer moves.
    """
    drawing.measure(only_touches=True)
    if not drawing.touches():
        return
    if not drawing.earlier:
        _widen(drawing)
    drawing.least_rise = LEVEL // 2
    xs = drawing.xs
    ys = drawing.ys
    for stride, number in product(_CLEARING_STRIDES, range(1, _CLEARING_ROUNDS)):
        drawing.measure(only_touches=True)
        if not drawing.touches():
            return
        drawing.touch_price = (number + 1) * CROSSING
        drawing.crowding_price = number * _CLEARING_CROWDING
        left = min(xs) - GRID
        right = max(xs) + GRID
        top = min(ys)
        bottom = max(ys)
        for point in filter(drawing.touches, range(len(xs))):
            places = []
            for _ in range(_CLEARING_TRIES):
                reach = stride * pick(_CLEARING_REACHES[: 2 + number // 2], random)
                x = xs[point] + pick(range(-reach, reach + 1), random)
                y = ys[point] + pick(range(-reach, reach + 1), random)
                places.append((min(max(x, left), right), min(max(y, top), bottom)))
            _move(drawing, point, places, drawing.touch_price // 4)


def _widen(drawing: Drawing) -> None:
    """Make a tall drawing as wide as it is high, which parts its edges at no other cost."""
    width = max(drawing.xs) - min(drawing.xs)
    height = max(drawing.ys) - min(drawing.ys)
    if 0 < width < height:
        drawing.xs[:] = [x * min(height, 2 * width) // width for x in drawing.xs]


def _proposal(drawing: Drawing, point: int, random: Random) -> Point:
    """Return a place nearby, or one where an edge of the point is like another edge."""
    xs = drawing.xs
    ys = drawing.ys
    order = drawing.order
    if not (order.uppers[point] or order.lowers[point]) or random.random() < 0.5:
        return xs[point] + GRID * pick(_SHIFTS, random), ys[point] + GRID * pick(_RISES, random)
    start = pick(range(0, len(order.ends), 2), random)
    upper, lower = order.ends[start : start + 2]
    dx = (xs[lower] - xs[upper]) * pick((-1, 1), random)
    dy = ys[lower] - ys[upper]
    neighbour = pick(order.uppers[point] + order.lowers[point], random)
    return xs[neighbour] + dx, ys[neighbour] + (dy if neighbour < point else -dy)


def _move(drawing: Drawing, point: int, places: list[Point], tolerance: int) -> None:
    """Move a point to the best of some places, unless that is worse by more than `tolerance`.

    A place is first brought between the point's neighbours, so that every edge still rises.
    """
    if point in drawing.fixed:
        return
    xs = drawing.xs
    ys = drawing.ys
    best = start = xs[point], ys[point]
    rise = drawing.least_rise
    above = [min(ys[upper] + rise, ys[point]) for upper in drawing.order.uppers[point]]
    below = [max(ys[lower] - rise, ys[point]) for lower in drawing.order.lowers[point]]
    best_cost = drawing.cost(point) + tolerance
    for x, y in places:
        place = x, min([max([y, *above]), *below])
        if place == start:
            continue
        xs[point], ys[point] = place
        cost = drawing.cost(point)
        if cost < best_cost and not drawing.is_taken(point, place):
            best = place
            best_cost = cost
    xs[point], ys[point] = best
