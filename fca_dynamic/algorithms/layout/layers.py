"""Two first drawings that need no search: one in layers, and one that follows an earlier one."""

from __future__ import annotations

from collections.abc import Mapping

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
    return Drawing(order, xs, ys)


def continued_drawing(order: Order, earlier: Mapping[int, Point]) -> Drawing:
    """Keep the earlier points, put new ones among their neighbours, and make room downward."""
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
        ys.append(max(y, highest))
    drawing = Drawing(order, xs, ys)
    drawing.earlier = earlier
    drawing.least_rise = LEVEL * 3 // 4
    return drawing
