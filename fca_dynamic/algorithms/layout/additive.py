"""Additive diagrams (Ganter and Wille), in which equal steps are parallel.

Each irreducible concept has a vector, and a concept lies at the sum of those at or above it. Only
in a distributive lattice do their heights count. In any other a concept lies on its level,
which keeps the picture compact.
"""

from __future__ import annotations

from functools import lru_cache
from random import Random

from ...kernel.bits import members
from .drawing import CROSSING, GRID, LEVEL, Drawing, Order
from .moves import pick

_HEIGHTS = (LEVEL, LEVEL, LEVEL + 2 * GRID, 2 * LEVEL)
_SHIFTS = (-4, -3, -2, -1, 1, 2, 3, 4)
_TOLERANCE = CROSSING // 5  # for each concept: how much worse a first step may make the drawing
_DISTRIBUTIVE_TOUCH = 20 * CROSSING  # since no later move will clear it


def additive_drawing(order: Order, steps: int, random: Random, *, centred: bool) -> Drawing:
    """Search for good vectors by small changes, of which ever fewer bad ones are accepted."""
    is_distributive = order.is_distributive()
    owners = _chains(order) if is_distributive else {i: i for i in members(order.irreducibles)}
    irreducibles = sorted(set(owners.values()))
    edges = [
        (upper, lower, [owners[irreducible] for irreducible in order.gained(upper, lower)])
        for lower, uppers in enumerate(order.uppers)
        for upper in uppers
    ]

    levels = order.levels(centred=centred)
    one_edge_each = {lower: (upper, gained) for upper, lower, gained in edges}

    @lru_cache(maxsize=2)
    def depths(heights: tuple[int, ...]) -> list[int]:
        ys = [0] * len(heights)
        for upper, lower, gained in edges:
            height = max([LEVEL, *(heights[irreducible] for irreducible in gained)])
            ys[lower] = max(ys[lower], ys[upper] + height)
        return ys

    def drawn(widths: list[int], heights: list[int]) -> Drawing:
        xs = [0] * len(widths)
        for lower, (upper, gained) in one_edge_each.items():
            x = xs[upper]
            for irreducible in gained:
                x += widths[irreducible]
            xs[lower] = x
        ys = depths(tuple(heights)) if is_distributive else levels
        drawing = Drawing(order, xs, ys.copy())
        if is_distributive:
            drawing.touch_price = _DISTRIBUTIVE_TOUCH
        return drawing

    widths = [2 * GRID * pick(_SHIFTS, random) for _ in order.uppers]
    heights = [LEVEL] * len(widths)
    best = drawn(widths, heights)
    best_cost = cost = best.cost()
    for left in range(steps if irreducibles else 0, 0, -1):
        changed = _changed(widths, heights, irreducibles, random)
        drawing = drawn(*changed)
        new_cost = drawing.cost()
        if new_cost <= cost + _TOLERANCE * len(widths) * left**2 // steps**2:
            widths, heights = changed
            cost = new_cost
        if new_cost < best_cost:
            best = drawing
            best_cost = new_cost
    return best


def is_grid(order: Order) -> bool:
    """Return whether a distributive lattice is a product of chains."""
    return all(order.uppers[top] == [0] for top in _chains(order).values())


def _chains(order: Order) -> dict[int, int]:
    """Map each irreducible to the top of its chain, whose vector it shares, as in a grid."""
    tops: dict[int, int] = {}
    continued = set()
    for irreducible in members(order.irreducibles):
        (upper,) = order.uppers[irreducible]
        if upper in tops and upper not in continued:
            tops[irreducible] = tops[upper]
            continued.add(upper)
        else:
            tops[irreducible] = irreducible
    return tops


def _changed(
    widths: list[int], heights: list[int], irreducibles: list[int], random: Random
) -> tuple[list[int], list[int]]:
    """Return the vectors with one small change."""
    widths = widths.copy()
    heights = heights.copy()
    a = pick(irreducibles, random)
    b = pick(irreducibles, random)
    change = pick(("shift", "shift", "trade", "swap", "mirror", "copy", "height"), random)
    if change in ("shift", "trade"):
        shift = GRID * pick(_SHIFTS, random)
        widths[a] += shift
        if change == "trade":
            widths[b] -= shift
    elif change == "swap":
        widths[a], widths[b] = widths[b], widths[a]
        heights[a], heights[b] = heights[b], heights[a]
    elif change == "height":
        heights[a] = pick(_HEIGHTS, random)
    else:
        widths[a] = -widths[b] if change == "mirror" else widths[b]
        heights[a] = heights[b]
    return widths, heights
