"""Where the concepts of a line diagram go.

A drawing starts additive (`additive.py`) or in layers (`layers.py`), or from an earlier drawing.
Single concepts then move while that makes it cheaper (`moves.py`); `drawing.py` says what costs.
Every search has a fixed number of steps and a fixed seed, so a lattice always looks the same.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from random import Random

from .additive import additive_drawing, is_grid
from .drawing import LEVEL, Drawing, Order, Point
from .layers import continued_drawing, layered_drawing, polygon
from .moves import clear_edges, improve

__all__ = ["LEVEL", "Order", "Point", "lay_out", "out_of_order"]

_STEPS_PER_CONCEPT = 28  # of each additive search
_MOVES_PER_CONCEPT = 110  # of each drawing that is improved
_FEWER_MOVES_AFTER_AN_EDIT = 2
_DISTRIBUTIVE_STARTS = 4
# A step looks at all pairs of edges. Past this many edges there are fewer steps, for the same time.
_EDGES_AT_FULL_EFFORT = 110
_MOST_SEARCHED_EDGES = 1500
_MOST_CLEARED = 80  # concepts. More than these find no room between the edges.


def lay_out(order: Order, earlier: Mapping[int, Point], fixed: Collection[int] = ()) -> list[Point]:
    """Return a point for each element, with y downward.

    Some may have `earlier` points, of which the `fixed` ones stay. See `out_of_order`.
    """
    if order.is_cycle() and not earlier:
        return polygon(order)
    random = Random(0)
    edges = len(order.ends) // 2
    size = len(order.uppers)
    if edges > _MOST_SEARCHED_EDGES:
        return (
            continued_drawing(order, earlier, fixed) if fixed else layered_drawing(order)
        ).points()
    crowded = max(edges, _EDGES_AT_FULL_EFFORT)
    effort = size * _EDGES_AT_FULL_EFFORT**2 / crowded**2
    moves = int(effort * _MOVES_PER_CONCEPT)
    if earlier:
        best = continued_drawing(order, earlier, fixed)
        improve(best, moves // _FEWER_MOVES_AFTER_AN_EDIT, random)
    else:
        best = _fresh_drawing(order, int(effort * _STEPS_PER_CONCEPT), moves, random)
    if size <= _MOST_CLEARED:
        clear_edges(best, random)
    return best.points()


def out_of_order(order: Order, points: Mapping[int, Point]) -> list[int]:
    """Return the elements whose point is not far enough below that of a greater one."""
    return [
        lower
        for lower, (_, y) in points.items()
        if any(
            y - points[upper][1] < order.room_between(upper, lower)
            for upper in points
            if order.above[lower] >> upper & 1
        )
    ]


def _fresh_drawing(order: Order, steps: int, moves: int, random: Random) -> Drawing:
    """Return the best of several drawings. A distributive lattice keeps an additive one.

    Unless it is a grid, that gives way to a drawing in layers which is better by its symmetry.
    """
    drawings = [layered_drawing(order)]
    has_vectors = order.is_bounded() and len(order.uppers) <= _MOST_CLEARED
    if has_vectors and order.is_distributive():
        starts = range(_DISTRIBUTIVE_STARTS)
        additive = [additive_drawing(order, steps, random, centred=False) for _ in starts]
        if is_grid(order) or drawings[0].touches():
            return min(additive, key=Drawing.cost)
        return min(additive + drawings, key=lambda drawing: drawing.cost() + drawing.lopsidedness())
    if has_vectors:
        drawings += [additive_drawing(order, steps, random, centred=c) for c in (False, True)]
    for drawing in drawings:
        improve(drawing, moves // 2, random)
    best = min(drawings, key=Drawing.cost)
    improve(best, moves, random)
    return best
