"""The supports of the members of a view, and the order of its concepts, found on all cores.

Supports are read off the count tree where a view has one. Otherwise the rows that agree on the
frequent attributes are merged and weighted, and sets that begin alike share their partial extents.
Concepts with equally many objects are sorted by their first row that differs, so no extent is
computed whole.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..kernel import Codes, CountTree, ExtentOrder, MemberList, Rows, Supports, order_by
from ..kernel.bits import Monitor, full_mask
from .runtime import costs
from .runtime.options import BuildOptions
from .runtime.parallel import Task, in_shares, on_threads


class Counting(NamedTuple):
    """What makes the counting of a view's members faster. None of it changes a count."""

    tree: CountTree | None = None
    min_support: int = 0
    workers: int | None = None

    def supports(self, listed: MemberList, rows: Rows) -> Codes:
        """Return how many rows contain each premise or intent."""
        return self._in_ranges(len(listed), self._prepared(listed, rows).of_sets)

    def rule_supports(self, listed: MemberList, rows: Rows) -> Codes:
        """Return how many rows have both sides of each rule."""
        return self._in_ranges(len(listed), self._prepared(listed, rows).of_rules)

    def atoms(self, intents: MemberList, rows: Rows) -> Codes:
        """Return 1 for the infimum and each intent just above it, and 0 for the others."""
        (of_infimum,) = rows.supports([full_mask(rows.width)])
        least = max(self.min_support, of_infimum + 1)
        return self._in_ranges(len(intents), partial(self._prepared(intents, rows).maximal, least))

    def by_extent(self, intents: MemberList, rows: Rows, supports: Codes) -> Codes:
        """Return the positions of some intents in the order of concepts."""
        by_support = order_by([(supports, False)])
        extent_order = ExtentOrder(intents, rows)

        def start_of_ties(place: int) -> int:
            if place == len(by_support):
                return place
            return bisect_left(by_support, supports[by_support[place]], key=supports.__getitem__)

        def order(begin: int, end: int, monitor: Monitor) -> Codes:
            positions = by_support[start_of_ties(begin) : start_of_ties(end)]
            return extent_order.sorted(positions, supports, monitor)

        return self._in_ranges(len(intents), order, per_worker=costs.MOST_TASKS)

    def _prepared(self, listed: MemberList, rows: Rows) -> Supports:
        return Supports(listed, rows, self.tree, self.min_support)

    def _in_ranges(
        self, size: int, compute: Callable[[int, int, Monitor], Codes], per_worker: int = 1
    ) -> Codes:
        """Cut so many positions into ranges, and join the results of those in their order."""
        options = BuildOptions(workers=self.workers)
        if size < costs.FEW_MEMBERS:
            return compute(0, size, options.guard())

        def run(task: Task, monitor: Monitor) -> tuple[int, Codes]:
            begin = size * task.share // task.shares
            end = size * (task.share + 1) // task.shares
            return task.share, compute(begin, end, monitor)

        parts = dict(on_threads(run, in_shares(0, options, per_worker), options.guard()))
        joined = array("I")
        for share in sorted(parts):
            joined.extend(parts.pop(share))
        return joined
