"""Boolean factors: a few concepts that cover all crosses, by Bělohlávek and Vychodil's GreConD."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ..kernel import Rows
from ..kernel.bits import full_mask, members
from .runtime.progress import on_a_terminal


class Factor(NamedTuple):
    """The slots and the attributes of a concept, and how many open crosses it covers."""

    extent: int
    intent: int
    gain: int


def factors(rows: Rows) -> list[Factor]:
    """Return the factors, sorted by the crosses that each covers and those before it leave."""
    search = _Cover(rows)
    found = []
    with on_a_terminal(rows.crosses) as advance:
        while (factor := search.grown()).gain:
            search.take(factor)
            found.append(factor)
            advance(sum(map(_gain, found)))
    # A factor is grown greedily, so a later one can be the better. It then moves up.
    cover = _Cover(rows)
    ordered = []
    while found:
        best = max((cover.judged(extent, intent) for extent, intent, _ in found), key=_gain)
        found = [factor for factor in found if factor.intent != best.intent]
        cover.take(best)
        if best.gain:
            ordered.append(best)
    return ordered


def _gain(factor: Factor) -> int:
    return factor.gain


class _Cover:
    """The crosses of a table that no factor covers so far, by column."""

    def __init__(self, rows: Rows) -> None:
        self._everything = full_mask(rows.width)
        self._columns = [rows.extent(1 << a) for a in range(rows.width)]
        self._open = self._columns.copy()
        self._all_rows = rows.extent(0)
        self._close = cache(rows.close)

    def judged(self, extent: int, intent: int) -> Factor:
        """Return a concept with the number of open crosses that it covers."""
        gain = sum([(extent & self._open[a]).bit_count() for a in members(intent)])
        return Factor(extent, intent, gain)

    def grown(self) -> Factor:
        """Grow an intent by the attribute whose concept covers the most, while that rises."""
        factor = Factor(self._all_rows, 0, 0)
        while True:
            candidates = (
                self.judged(extent, self._close(factor.intent | 1 << a))
                for a in members(self._everything ^ factor.intent)
                if (extent := factor.extent & self._columns[a])
            )
            best = max(candidates, key=_gain, default=factor)
            if best.gain <= factor.gain:
                return factor
            factor = best

    def take(self, factor: Factor) -> None:
        """Mark the crosses of a factor as covered."""
        for a in members(factor.intent):
            self._open[a] &= ~factor.extent
