"""The intents of a table, or the frequent ones, kept exact while the table changes."""

from __future__ import annotations

from dataclasses import dataclass

from ..kernel import IntentSearch, Rows, Sets, count_edges, intents_needing, intents_within
from .runtime.bounded import exchange
from .runtime.maintenance import Maintained
from .runtime.options import BuildOptions
from .runtime.parallel import divide, in_shares, on_threads, unite


@dataclass(frozen=True, kw_only=True, eq=False)
class LiveIntents(Maintained[Sets]):
    """The intents that reach `min_support`, and that of the infimum, which has every attribute.

    Extents and neighbours follow from an intent and the table, so neither is stored or updated.
    """

    def build(self, rows: Rows) -> LiveIntents:
        """List the intents by Close-by-One, with the first attributes dealt to all cores."""
        everything, min_support = (1 << rows.width) - 1, self.restriction.support_among(len(rows))
        search, tasks = (
            IntentSearch(rows, min_support),
            divide(everything, self.options, split=False),
        )
        parts = on_threads(
            lambda task, monitor: search.run(task.attributes, monitor),
            tasks,
            self.options,
            self.options.guard(),
        )
        ends = [everything, rows.close(0)] if len(rows) >= min_support else [everything]
        return self.revised(unite(parts, Sets(rows.width, ends)))

    def within(self, members: Sets, row: int) -> Sets:
        """Return the intents within `row`."""
        return members.within(row)

    def supported(self, members: Sets, rows: Rows, floor: int) -> Sets:
        """Return the intents that `floor` rows contain, and that of the infimum."""
        return rows.frequent(members, floor) | _infimum(rows)

    def add_row(self, row: int, before: Rows, after: Rows) -> LiveIntents:
        """Add the sets within `row` that are closed with it and were not without it."""
        if self.restriction.min_support > 1:
            return self._search_within(row, after)
        new = intents_needing(before, row, self.options.guard())
        return self.revised(self.members.replace(Sets(new.width), new)) if new else self

    def remove_row(self, row: int, after: Rows) -> LiveIntents:
        """Remove the sets within `row` that were closed with it and are not without it."""
        if self.restriction.min_support > 1:
            return self._search_within(row, after)
        old = intents_needing(after, row, self.options.guard())
        return self.revised(self.members.replace(old, Sets(old.width))) if old else self

    def _search_within(self, row: int, rows: Rows) -> LiveIntents:
        """List the frequent intents within `row` again, since any may cross the threshold."""
        found = intents_within(
            rows, row, self.restriction.support_among(len(rows)), self.options.guard()
        )
        infimum = _infimum(rows)
        return self.revised(
            exchange(self.members, self.members.within(row) - infimum, found - infimum)
        )


def _infimum(rows: Rows) -> Sets:
    return Sets(rows.width, [(1 << rows.width) - 1])


def edges_of(
    rows: Rows, intents: Sets, min_support: int, options: BuildOptions
) -> tuple[int, list[int]]:
    """Count the edges of the line diagram on all cores, and list the intents above the infimum."""
    parts = on_threads(
        lambda task, monitor: count_edges(
            rows, intents, min_support, task.share, task.shares, monitor
        ),
        in_shares(0, options),
        options,
        options.guard(),
    )
    return sum(edges for edges, _ in parts), [intent for _, lowest in parts for intent in lowest]
