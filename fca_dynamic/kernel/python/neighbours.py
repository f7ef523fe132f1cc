"""The lattice near one intent, found from the table, so that no edge has to be stored.

As in the line diagram, an upper neighbour has more objects and a smaller intent.
"""

from __future__ import annotations

from ..bits import Monitor, members
from .rows import Rows
from .sets import Sets


def upper_neighbours(rows: Rows, intent: int) -> list[int]:
    """Return the maximal intersections of `intent` with the rows that do not contain it."""
    maximal: list[int] = []
    traces = {row & intent for row in rows.tolist()} - {intent}
    for trace in sorted(traces, key=int.bit_count, reverse=True):
        if all(trace & ~larger for larger in maximal):
            maximal.append(trace)
    return maximal


def lower_neighbours(rows: Rows, intent: int, min_support: int) -> list[int]:
    """Return the minimal frequent intents that are larger or, if there is none, the infimum."""
    everything = (1 << rows.width) - 1
    extent = rows.extent(intent)
    closures = {
        rows.close(intent | 1 << a)
        for a in members(everything ^ intent)
        if (extent & rows.extent(1 << a)).bit_count() >= max(1, min_support)
    }
    minimal = [c for c in closures if not any(b != c and not b & ~c for b in closures)]
    if minimal or intent == everything:
        return minimal
    return [everything]


def count_edges(
    rows: Rows, intents: Sets, min_support: int, share: int, shares: int, monitor: Monitor
) -> tuple[int, list[int]]:
    """Count the edges down from a share of the intents, and list those just above the infimum."""
    edges = 0
    lowest = []
    for intent in intents.tolist()[share::shares]:
        lower = lower_neighbours(rows, intent, min_support)
        edges += len(lower)
        if lower == [(1 << rows.width) - 1]:
            lowest.append(intent)
        monitor(0)
    return edges, lowest


def intents_needing(rows: Rows, row: int, monitor: Monitor) -> Sets:
    """Return the sets that would be intents with one more `row`, and are none without it.

    Every intent between one of them and the row is one of them too. So the search starts at the
    row and stops at the first intents that exist already, at a cost proportional to its result.
    """
    found = []
    seen = {row}
    pending = [row]
    while pending:
        intent = pending.pop()
        if rows.close(intent) != intent:
            found.append(intent)
            monitor(1)
            new = set(upper_neighbours(rows, intent)) - seen
            pending += new
            seen |= new
    return Sets(rows.width, found)
