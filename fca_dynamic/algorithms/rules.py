"""The minimal confident rules of a table, kept exact while the table changes.

P → d is confident if `min_support` rows have P and d, and those are at least a given share of the
rows that have P. It is minimal if no proper subset of P is confident for d.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from ..kernel import Family, Rows, grouped, mine
from ..kernel.bits import full_mask
from ..kernel.goal import Goal
from ..kernel.pairs import unpack_rules
from .algorithm import Algorithm, Result
from .build import Region
from .counting import Counts, has_few_premises
from .paper.addition import unrefined
from .runtime.delta import Delta
from .runtime.members import exchange, sectors_of, unite
from .runtime.options import BuildOptions, LimitGuard
from .runtime.parallel import Worker, in_shares, search_in_parallel

RULES = "rules"


class ConfidentRules(Algorithm[Family]):
    """The minimal rules that reach a confidence and the restriction."""

    edits_columns = True
    takes_only_concluded = True

    @property
    def confidence(self) -> Fraction:
        """The confidence that every rule reaches."""
        return self.specification.confidence or Fraction(0)

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether the counts would be few. `kernel.mine` prunes more without them."""
        return has_few_premises(rows, self.bounds(rows)[0])

    def goal(self, width: int) -> Goal:
        """Return the goal of finding confident rules."""
        only_concluded = self.specification.only_concluded
        return (
            super().goal(width)._replace(confidence=self.confidence, only_concluded=only_concluded)
        )

    def counting_guard(self, options: BuildOptions) -> LimitGuard:
        """Return a monitor that counts premises and not rules."""
        return LimitGuard(options, 2 * options.most_candidates)

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Return the minimal rules among those that were found."""
        return Result(counts.minimal, None, counts)

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Mine the frequent premises on all cores, and keep the minimal rules."""
        guard = self.counting_guard(options)
        return Result(minimal_rules(rows, self.goal(rows.width), self.bounds(rows)[0], guard))

    def supported(self, members: Family, rows: Rows) -> Family:
        """Return the rules that hold in enough rows."""
        return rows.confident(members, self.bounds(rows)[0], Fraction(0))

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the rules once `row` has come, which favours the conclusions that it has."""
        return Result(self._recounted(result.members, row, row, after))

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the rules once `row` has gone, which favours the conclusions that it lacked."""
        return Result(self._recounted(result.members, row, ~row, after))

    def edit_columns(
        self, result: Result, positions: Sequence[int], changed: int, rows: Rows
    ) -> Result:
        """Keep the rules among the unchanged columns, and mine for the others."""
        everything = full_mask(rows.width)
        unchanged = everything & ~changed
        targets = self.restriction.targets_among(rows.width)
        kept = result.members.renumber(positions, rows.width).select(unchanged, unchanged)
        regions = (
            Region(targets & changed, everything),
            Region(targets & unchanged, everything, changed),
        )
        mined = self._mine([task for region in regions for task in region.mining_tasks()], rows)
        return Result(kept | unrefined(mined, kept, None))

    def _recounted(self, earlier: Family, row: int, favoured: int, rows: Rows) -> Family:
        """Update the rules after the counts of the premises within the row A have changed.

        For the `favoured` conclusions, any premise within A may have become confident, so those are
        mined again. For the others, only the existing rules need a recount. Elsewhere a rule comes
        or goes only if it contains a premise within A that went or came.
        """
        everything = full_mask(rows.width)
        targets = self.restriction.targets_among(rows.width)
        old = earlier.select(everything, row)
        mined = self._mine([(0, row, targets & favoured)], rows)
        others = old.select(targets & ~favoured, row)
        new = rows.confident(others, self.bounds(rows)[0], self.confidence)
        new |= mined - mined.refined(mined)
        rules = exchange(earlier, old, new)
        if rules is earlier:
            return rules
        nothing = Family(rows.width)
        if came := new - old:
            rules = rules.replace(sectors_of(rules, came.conclusions).refined(came), nothing)
        went = old - new
        if unconfident := self.supported(went - went.refined(new), rows):
            lost = unpack_rules(grouped(unconfident))
            longer = self._mine([(premise, everything, some) for premise, some in lost], rows)
            settled = sectors_of(rules, unconfident.conclusions)
            rules = rules.replace(nothing, unrefined(longer, settled, None))
        return rules

    def _mine(self, tasks: Sequence[tuple[int, int, int]], rows: Rows) -> Family:
        min_support, max_premise = self.bounds(rows)
        guard = self.counting_guard(self.options)
        barred = full_mask(self.specification.only_concluded)
        tasks = [(seed, among & ~barred, some) for seed, among, some in tasks if not seed & barred]
        return mine(rows, tasks, min_support, self.confidence, max_premise, 0, 1, guard)


def minimal_rules(rows: Rows, goal: Goal, min_support: int, guard: LimitGuard) -> Family:
    """Return the minimal rules of a goal, mined on all cores."""
    prepare = partial(_prepare_mining, goal, min_support)
    tasks = in_shares(goal.targets, guard.options)
    mined = unite(search_in_parallel(prepare, Family, rows, tasks, guard), Family(rows.width))
    return mined - mined.refined(mined)


def _prepare_mining(goal: Goal, min_support: int, rows: Rows, targets: int) -> Worker[Family]:
    tasks = [(0, full_mask(rows.width) ^ full_mask(goal.only_concluded), targets)]
    bounds = min_support, goal.confidence, goal.max_premise
    return lambda task, monitor: mine(rows, tasks, *bounds, task.share, task.shares, monitor)
