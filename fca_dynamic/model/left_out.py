"""Where gaps have left records out of a table, so that a day with unusually many can be told."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, filterfalse, pairwise
from typing import Any, NamedTuple

from ..kernel import Rows


class LeftOut(NamedTuple):
    """For each record that was left out, the slot of a neighbour that was kept, in ascending order.

    It counts with that neighbour, and goes when that is removed. Nothing is known about the slots
    before `since`, as in a table that an earlier release saved.
    """

    since: int
    neighbours: tuple[int, ...] = ()

    def counts_between(self, rows: Rows, cuts: Sequence[int]) -> list[int]:
        """Count those from each cut up to the next, in the stretches that are wholly known."""
        filled = set(rows.having(0))
        ends = [bisect_left(self.neighbours, cut) for cut in cuts if cut >= self.since]
        return [
            sum(map(filled.__contains__, self.neighbours[start:end]))
            for start, end in pairwise(ends)
        ]

    def closed_up(self, rows: Rows) -> LeftOut:
        """Return it for the same rows without their vacant slots."""
        if rows.slots == len(rows):
            return self
        filled = rows.having(0)
        positions = {slot: position for position, slot in enumerate(filled)}
        neighbours = tuple(positions[slot] for slot in self.neighbours if slot in positions)
        return LeftOut(bisect_left(filled, self.since), neighbours)

    def packed(self) -> dict[str, Any]:
        """Return it as data for JSON, with the step from each neighbour to the next."""
        steps = [b - a for a, b in pairwise((self.since, *self.neighbours))]
        return {"since": self.since, "steps": steps}

    @classmethod
    def unpacked(cls, packed: dict[str, Any]) -> LeftOut:
        """Read what `packed` gave."""
        since, *neighbours = accumulate(map(int, [packed["since"], *packed["steps"]]))
        return cls(since, tuple(neighbours))


def neighbours_among(kept: Sequence[int], length: int) -> list[int]:
    """Give each of some records that is not `kept` the place of the next one that is, or the last.

    If none is kept, that is -1, which stands for the record before them all.
    """
    others = filterfalse(set(kept).__contains__, range(length))
    return [min(position - earlier, len(kept) - 1) for earlier, position in enumerate(others)]
