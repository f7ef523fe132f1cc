"""Drawings that need no search: in layers, as a polygon, or following an earlier one."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from .drawing import GRID, LEVEL, Drawing, Order, Point

_SWEEPS = 12


def layered_drawing(order: Order) -> Drawing:
    """Put each element on its level, and sort each level by where the neighbours are."""
    ys = order.levels(centred=True)
    layers = [[e for e, y in enumerate(ys) if y == level] for level in sorted(set(ys))]
    xs = [0] * len(ys)
    for sweep in range(_SWEEPS):
        is_downward = sweep % 2 == 0
        neighbours = order.uppers if is_downward else order.lowers
        for layer in layers if is_downward else reversed(layers):
            layer.sort(key=lambda e: sum(xs[n] for n in neighbours[e]) / (len(neighbours[e]) or 1))
            for place, element in enumerate(layer):
                xs[element] = (2 * place + 1 - len(layer)) * LEVEL * 3 // 4
    for layer in layers:  # of two elements in the middle, the one with more edges takes the axis
        left, right = layer[(len(layer) - 1) // 2], layer[len(layer) // 2]
        if order.degree(left) != order.degree(right):
            xs[max(left, right, key=order.degree)] = 0
    return Drawing(order, xs, ys)


def polygon(order: Order) -> list[Point]:
    """Return the points of two chains between a top and a bottom, as books draw the pentagon."""
    sides = []
    for element in order.lowers[0]:
        side = []
        while order.lowers[element]:
            side.append(element)
            (element,) = order.lowers[element]
        sides.append(side)
    height = (max(map(len, sides)) + 1) * LEVEL
    points = [(0, 0)] * (len(order.uppers) - 1) + [(0, height)]
    for x, side in zip((-LEVEL, LEVEL), sides, strict=True):
        for step, element in enumerate(side, 1):
            points[element] = x, height * step // (len(side) + 1)
    return points


def continued_drawing(
    order: Order, earlier: Mapping[int, Point], fixed: Collection[int]
) -> Drawing:
    """Keep the earlier points, put new ones among their neighbours, and make room downward.

    The `fixed` ones among the earlier points stay, and the others make room for them.
    """
    xs: list[int] = []
    ys: list[int] = []
    top = min(y for _, y in earlier.values())
    for element, uppers in enumerate(order.uppers):
        highest = max((ys[upper] + LEVEL for upper in uppers), default=top)
        if element in earlier:
            x, y = earlier[element]
            highest = max((ys[upper] + LEVEL // 2 for upper in uppers), default=y)
        else:
            near = [xs[upper] for upper in uppers]
            near += [earlier[lower][0] for lower in order.lowers[element] if lower in earlier]
            x = sum(near) // (len(near) or 1) // GRID * GRID
            below = [earlier[lower][1] for lower in order.lowers[element] if lower in earlier]
            y = min([highest, *(lower - LEVEL // 2 for lower in below)])
            highest = highest - LEVEL // 2 if uppers else y - LEVEL // 2
            y = y if uppers else highest
        xs.append(x)
        ys.append(y if element in fixed else max(y, highest))
        if element not in fixed:
            ys[element] = _above_fixed(order, element, ys, {e: earlier[e][1] for e in fixed})
    drawing = Drawing(order, xs, ys)
    for element in reversed(range(len(xs))):
        while element not in fixed and drawing.is_taken(element, (xs[element], ys[element])):
            xs[element] += 2 * GRID
    drawing.earlier = earlier
    drawing.fixed = fixed
    drawing.least_rise = LEVEL * 3 // 4
    return drawing


def _above_fixed(order: Order, element: int, ys: list[int], fixed: Mapping[int, int]) -> int:
    """Return the height of an element, or one that leaves room above the fixed ones below it."""
    y = ys[element]
    for lower, limit in fixed.items():
        if order.above[lower] >> element & 1:
            steps = order.room_between(element, lower)
            start = max((ys[upper] for upper in order.uppers[element]), default=None)
            if y > limit - steps * GRID:
                start = limit - (steps + 1) * LEVEL // 2 if start is None else start
                y = min(y, start + max(1, (limit - start) // (steps + 1)))
    return y
