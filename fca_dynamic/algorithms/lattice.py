"""The intents of a table, or the frequent ones, kept exact while the table changes.

Extents and neighbours follow from an intent and the table, and are found when someone looks. The
build is Close-by-One, with one pass over an intent's rows for all its extensions, as in LCM. An
iceberg follows a row by listing its intents within that row again, by the search of its build.
"""

from __future__ import annotations

from functools import partial

from ..kernel import IntentSearch, Rows, Sets, count_edges, intents_needing
from ..kernel.bits import Monitor, full_mask
from ..kernel.goal import Goal
from .algorithm import Algorithm, Result
from .counting import Counts
from .runtime import costs
from .runtime.delta import Delta
from .runtime.members import exchange, unite
from .runtime.options import BuildOptions, LimitGuard
from .runtime.parallel import Task, Worker, divide, in_shares, on_threads, search_in_parallel
from .runtime.progress import silent

LATTICE = "lattice"


class Intents(Algorithm[Sets]):
    """The intents that reach `min_support`, and that of the infimum, which has every attribute.

    Extents and neighbours follow from an intent and the table, so neither is stored or updated.
    """

    def build(self, rows: Rows) -> Result:
        """Build the lattice. The whole one keeps no counts, since a row's formulas are cheaper."""
        if self.restriction.min_support > 1:
            return super().build(rows)
        if rows.width > costs.NARROW and self.builds_by_counting(rows):
            return self.count(rows, self.options)._replace(counts=None)
        return self.search(rows, self.options)

    def goal(self, width: int) -> Goal:
        """Return the goal of listing the intents."""
        return super().goal(width)._replace(intents=True)

    def counting_guard(self, options: BuildOptions) -> LimitGuard:
        """Return a monitor that counts intents."""
        return options.guard()

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Return the intents that were found, and the infimum."""
        if earlier and earlier[0].counts and earlier[0].counts.found is counts.found:
            return earlier[0]._replace(counts=counts)
        return Result(_with_infimum(counts.found), None, counts)

    def reopened(self, result: Result, counts: Counts) -> Result:
        """Return the intents of the counts, so that the two share their memory."""
        return Result(_with_infimum(counts.found), None, counts)

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """List the intents by Close-by-One, with the first attributes dealt to all cores."""
        return Result(_with_infimum(self._intents_within(full_mask(rows.width), rows, options)))

    def _intents_within(self, within: int, rows: Rows, options: BuildOptions) -> Sets:
        min_support, _ = self.bounds(rows)
        top = rows.close(0)
        if len(rows) < min_support or top & ~within:
            return Sets(rows.width)
        # Each task ranks the rows anew, which the small search within one row would not repay.
        is_whole = within == full_mask(rows.width)
        per_worker = costs.MOST_TASKS if is_whole else 1
        tasks = divide(within, options, split=False, per_worker=per_worker)
        prepare = partial(_prepare_search, within, min_support)
        parts = search_in_parallel(prepare, Sets, rows, tasks, options.guard())
        return unite(parts, Sets(rows.width, [top]))

    def supported(self, members: Sets, rows: Rows) -> Sets:
        """Return the intents that reach the support, and that of the infimum."""
        return _with_infimum(rows.frequent(members, self.bounds(rows)[0]))

    def has_formulas_for(self, delta: Delta) -> bool:
        """Return whether any new columns are too rare to be in an intent but the infimum's."""
        return delta.most_rows_in_a_new_column() < max(1, self.restriction.min_support)

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Add the sets within `row` that are closed with it and were not without it."""
        if self.restriction.min_support > 1:
            return self._search_within(result.members, row, after)
        new = intents_needing(before, row, self.options.guard())
        return Result(result.members.replace(Sets(new.width), new)) if new else result

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Remove the sets within `row` that were closed with it and are not without it."""
        if self.restriction.min_support > 1:
            return self._search_within(result.members, row, after)
        old = intents_needing(after, row, self.options.guard())
        return Result(result.members.replace(old, Sets(old.width))) if old else result

    def add_columns(self, result: Result, delta: Delta) -> Result:
        """Widen the infimum, which is all that rare columns change."""
        rows = delta.after
        min_support = max(1, self.restriction.min_support)
        intents = result.members.resized(rows.width)
        old_infimum = full_mask(delta.before.width)
        if rows.supports([old_infimum])[0] < min_support:
            intents = intents.replace(Sets(rows.width, [old_infimum]), Sets(rows.width))
        return Result(_with_infimum(intents))

    def without_empty_columns(self, result: Result, delta: Delta) -> Result | None:
        """Narrow the infimum, the only intent that has a column without a cross."""
        assert delta.positions is not None
        return super().without_empty_columns(result, delta) or Result(
            _with_infimum(result.members.renumber(delta.positions, delta.after.width))
        )

    def _search_within(self, intents: Sets, row: int, rows: Rows) -> Result:
        """List the frequent intents within `row` again, since any may cross the threshold."""
        infimum = Sets(rows.width, [full_mask(rows.width)])
        inside = intents.within(row) - infimum
        found = self._intents_within(row, rows, self.options._replace(progress=silent))
        return Result(exchange(intents, inside, found - infimum))


def _with_infimum(intents: Sets) -> Sets:
    everything = full_mask(intents.width)
    if everything in intents:
        return intents
    return intents.replace(Sets(intents.width), Sets(intents.width, [everything]))


def _prepare_search(within: int, min_support: int, rows: Rows, attributes: int) -> Worker[Sets]:
    search = IntentSearch(rows, within, min_support)
    return lambda task, monitor: search.run(task.attributes, monitor)


def edges_of(
    rows: Rows, intents: Sets, min_support: int, options: BuildOptions
) -> tuple[int, list[int]]:
    """Count the edges of the line diagram on all cores, and list the intents above the infimum."""

    def count(task: Task, monitor: Monitor) -> tuple[int, list[int]]:
        return count_edges(rows, intents, min_support, task.share, task.shares, monitor)

    parts = on_threads(count, in_shares(0, options), options.guard())
    return sum(edges for edges, _ in parts), [intent for _, lowest in parts for intent in lowest]
