"""An order, a drawing of it, and what the flaws of a drawing cost."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from ...kernel import count_flaws
from ...kernel.bits import members, set_of

Point = tuple[int, int]

LEVEL = 120
"""The least height of an edge. All coordinates are whole numbers on this scale."""
GRID = LEVEL // 4
"""The distance between the places that a concept prefers."""

_NEAR_EDGE = 36  # nearer than this to an edge, or the next to a concept, a concept looks crowded
_NEAR_CONCEPT = 118
_CIRCLE = 32  # the width of a concept
_TOUCHING = 0.1  # of the picture's size, over the square root of the number of concepts

# The prices. They are whole numbers, so that every machine makes the same choices.
CROSSING = 1000
_CROSSING_AMONG_FEW = 14_000  # over the number of concepts: in a small picture each one shows
_TOUCH = 2000
_CROWDING = 22
_STRETCH = 200  # for the stretch of an upright edge of one level
_VECTOR = 3200  # over the number of concepts: among many, parallel edges are out of reach
_IMBALANCE = 8
_MOVEMENT = 20
_LOPSIDED = 700


class Order:
    """Some sets, ordered by inclusion with the smallest on top. They must come by size."""

    def __init__(self, sets: Sequence[int]) -> None:
        self.above = [
            set_of(j for j in range(i) if sets[j] & own == sets[j]) for i, own in enumerate(sets)
        ]
        self.uppers = [self._covers(above) for above in self.above]
        self.lowers: list[list[int]] = [[] for _ in sets]
        self.ends: list[int] = []  # the upper and the lower element of each edge, in turn
        for lower, uppers in enumerate(self.uppers):
            for upper in uppers:
                self.lowers[upper].append(lower)
                self.ends += upper, lower
        self.irreducibles = set_of(i for i, uppers in enumerate(self.uppers) if len(uppers) == 1)

    def _covers(self, above: int) -> list[int]:
        covers = []
        while above:
            lowest = above.bit_length() - 1
            covers.append(lowest)
            above &= ~(self.above[lowest] | 1 << lowest)
        return covers

    def gained(self, upper: int, lower: int) -> list[int]:
        """Return the irreducible elements that are at or above `lower`, but not so for `upper`."""
        reached = self.above[lower] | 1 << lower
        return list(members(reached & self.irreducibles & ~(self.above[upper] | 1 << upper)))

    def levels(self, *, centred: bool) -> list[int]:
        """Return a y for each element: as high as it can be, or midway between that and as low.

        An order with wide levels gets high ones, so that its edges do not lie flat.
        """
        depths: list[int] = []
        for uppers in self.uppers:
            depths.append(max((depths[upper] + 1 for upper in uppers), default=0))
        lowest = [max(depths)] * len(depths)
        for element in reversed(range(len(depths))):
            for lower in self.lowers[element]:
                lowest[element] = min(lowest[element], lowest[lower] - 1)
        widest = max(Counter(depths).values())
        half_level = max(2, 7 * widest // (4 * (max(depths) + 1))) * GRID
        pairs = zip(depths, lowest if centred else depths, strict=True)
        return [(high + low) * half_level for high, low in pairs]

    def degree(self, element: int) -> int:
        """Return the number of edges at an element."""
        return len(self.uppers[element]) + len(self.lowers[element])

    def is_cycle(self) -> bool:
        """Return whether it is just two chains between a top and a bottom."""
        return self.is_bounded() and all(self.degree(e) == 2 for e in range(len(self.uppers)))

    def is_bounded(self) -> bool:
        """Return whether it has a top and a bottom, as a lattice has."""
        return self.uppers.count([]) == self.lowers.count([]) == 1

    def room_between(self, upper: int, lower: int) -> int:
        """Return a height that is enough for every chain between two elements to descend."""
        return 1 + sum(self.above[between] >> upper & 1 for between in members(self.above[lower]))

    def is_distributive(self) -> bool:
        """Return whether each edge gains one irreducible, and both kinds of those are as many."""
        edges = zip(self.ends[::2], self.ends[1::2], strict=True)
        from_below = sum(len(lowers) == 1 for lowers in self.lowers)
        return from_below == self.irreducibles.bit_count() and all(
            len(self.gained(*edge)) == 1 for edge in edges
        )


class Drawing:
    """A place for each element of an order. Moving one from its `earlier` place has a price."""

    def __init__(self, order: Order, xs: list[int], ys: list[int]) -> None:
        self.order = order
        self.xs = xs
        self.ys = ys
        self.earlier: Mapping[int, Point] = {}
        self.fixed: Collection[int] = ()  # the elements that were placed by hand
        self.touch_price = _TOUCH
        self.crowding_price = _CROWDING
        self.least_rise = LEVEL
        self.measure()

    def measure(self, *, only_touches: bool = False) -> None:
        """Set the distance at which a concept touches an edge, which grows with the picture.

        With `only_touches`, the crowding at an edge says just how deep such a touch is.
        """
        size = max(max(self.xs) - min(self.xs), max(self.ys) - min(self.ys))
        touching = int(_TOUCHING * size / math.sqrt(len(self.xs))) + 2  # 2 is for rounding
        near_edge = touching if only_touches else max(_NEAR_EDGE, touching)
        self._distances = [touching, near_edge, max(_NEAR_CONCEPT, touching)]

    def touches(self, point: int = -1) -> int:
        """Count how often a concept touches a foreign edge: at one point's edges, or at all."""
        return count_flaws(self.xs, self.ys, self.order.ends, point, self._distances)[1]

    def cost(self, point: int = -1) -> int:
        """Return the price of the flaws that depend on the place of one point, or of all."""
        xs = self.xs
        crossings, touches, crowding, stretch, vectors = count_flaws(
            xs, self.ys, self.order.ends, point, self._distances
        )
        middle = (min(xs) + max(xs)) // 2
        imbalance = abs(xs[0] - middle) + abs(xs[-1] - middle)
        movement = 0
        if point in self.earlier:
            x, y = self.earlier[point]
            movement = abs(xs[point] - x) + abs(self.ys[point] - y)
        return (
            (CROSSING + _CROSSING_AMONG_FEW // len(xs)) * crossings
            + self.touch_price * touches
            + self.crowding_price * crowding
            + _STRETCH * stretch // LEVEL
            + _VECTOR * vectors // len(xs)
            + _IMBALANCE * imbalance
            + _MOVEMENT * movement
        )

    def lopsidedness(self) -> int:
        """Return the price of the elements that have none opposite them."""
        points = set(self.points())
        axis = self.xs[0] + self.xs[-1]
        return _LOPSIDED * sum((axis - x, y) not in points for x, y in points)

    def is_taken(self, point: int, place: Point) -> bool:
        """Return whether the circle of another element is at a place."""
        x, y = place
        near = (i for i, other in enumerate(self.xs) if abs(other - x) < _CIRCLE and i != point)
        return any(abs(self.ys[i] - y) < _CIRCLE for i in near)

    def points(self) -> list[Point]:
        """Return the place of each element."""
        return list(zip(self.xs, self.ys, strict=True))
