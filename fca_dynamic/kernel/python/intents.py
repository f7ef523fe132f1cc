"""All the intents of a table, by Kuznetsov's Close-by-One.

The attributes are ranked by ascending support. An intent is extended by each later attribute and
closed. If that adds an earlier attribute, another branch finds the same intent, and this one ends.
"""

from __future__ import annotations

from ..bits import Monitor, set_of
from .rows import Rows
from .sets import Sets


def rank_by_support(rows: Rows, within: int, min_support: int) -> list[int]:
    """Return the frequent attributes `within` a set, rarest first."""
    counts = rows.counts((1 << rows.width) - 1)
    frequent = (a for a, count in enumerate(counts) if within >> a & 1 and count >= min_support)
    return sorted(frequent, key=counts.__getitem__)


class IntentSearch:
    """A search for the intents `within` a set that `min_support` rows contain, and at least one."""

    def __init__(self, rows: Rows, within: int, min_support: int) -> None:
        self._rows = rows
        self._within = within
        self._min_support = max(1, min_support)

    def run(self, first: int, monitor: Monitor) -> Sets:
        """Return those whose rarest attribute is one of `first`, which lie within the set.

        Constants do not count as the rarest attribute, so the least intent is not among them.
        """
        rows = self._rows
        ranked = rank_by_support(rows, self._within, self._min_support)
        earlier = [set_of(ranked[:rank]) for rank in range(len(ranked))]
        columns = [rows.extent(1 << a) for a in ranked]
        top = rows.close(0)
        starts = [rank for rank, a in enumerate(ranked) if (first & ~top) >> a & 1]
        stack = [(top, rows.extent(0), rank) for rank in starts]
        found = []
        while stack:
            parent, extent, rank = stack.pop()
            extent &= columns[rank]
            if extent.bit_count() < self._min_support:
                continue
            intent = rows.close(parent | 1 << ranked[rank])
            forbidden = earlier[rank] | ~self._within
            if not intent & ~parent & forbidden:
                found.append(intent)
                monitor(1)
                later = range(rank + 1, len(ranked))
                stack += [(intent, extent, r) for r in later if not intent >> ranked[r] & 1]
        return Sets(rows.width, found)
