"""What every kind of view can do: build its result from a table, and update it after a delta.

There are two ways to both. On a sparse table with a support threshold, the search keeps its counts,
and an update counts only the edited rows. Otherwise each kind has a search of its own, and formulas
for one row, which an update applies in turn.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, Generic, NamedTuple

from ..kernel import CountTree, Family, Rows
from ..kernel.goal import Goal
from . import counting
from .counting import Counts
from .paper.roles import AttributeRoles
from .runtime import costs
from .runtime.budget import Abandoned, UpdateBudget
from .runtime.delta import Delta
from .runtime.members import Members
from .runtime.options import BuildOptions, LimitGuard
from .runtime.specification import Specification


class Result(NamedTuple):
    """The members of a view, with what its next update needs. Versions share most memory."""

    members: Any
    roles: AttributeRoles | None = None
    counts: Counts | None = None


class Algorithm(ABC, Generic[Members]):
    """One computation for a specification, whose result is for a table of `height` rows."""

    build_speedup: ClassVar[int] = costs.FORMULAS_SLOWNESS
    """How much sooner a step of its search is done, on all cores, than one of a row's formulas."""

    def __init__(self, specification: Specification, height: int, options: BuildOptions) -> None:
        self.specification = specification
        self.restriction = specification.restriction(height)
        self.options = options

    def build(self, rows: Rows) -> Result:
        """Return the result for a table, from scratch."""
        if self.restriction.min_support and self.counting_suits(rows):
            return self.count(rows, self.options)
        return self.search(rows, self.options)

    def update(self, result: Result, delta: Delta, budget: UpdateBudget) -> Result:
        """Return the result after a delta, or raise `Abandoned` where a rebuild is the better."""
        if result.counts is not None:
            return self._update_counts(result, result.counts, delta, budget)
        if delta.positions is not None:
            budget.expect(budget.rebuild)
            return self.edit_columns(result, delta.positions, delta.changed, delta.after)
        result = self._update_rows(result, delta, budget)
        if delta.new_columns:
            result = self.add_columns(result, delta)
        return result

    # With counts

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether to build by counting, which by default is so on a sparse table."""
        return counting.is_sparse(rows, self.bounds(rows)[0])

    @abstractmethod
    def goal(self, width: int) -> Goal:
        """Return what the counts are for."""

    def counting_guard(self, options: BuildOptions) -> LimitGuard:
        """Return the monitor for counting, which counts premises and not members."""
        return LimitGuard(options, 2 * options.most_candidates)

    def counts_of(self, tree: CountTree, earlier: Counts | None) -> Counts:
        """Return a tree with what it has found."""
        return counting.read_off(tree, self.goal(tree.width), earlier, self.options)

    @abstractmethod
    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Return the result that some counts give. In an update, the `earlier` one may help."""

    def reopened(self, result: Result, counts: Counts) -> Result:
        """Return a stored result with its counts, sharing memory with them where it can."""
        if isinstance(result.members, Family) and not (result.roles and result.roles.order):
            return result._replace(members=counts.minimal or result.members, counts=counts)
        return result._replace(counts=counts)

    def count(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the result by counting through the frequent premises."""
        support = max(1, self.restriction.support_among(len(rows)))
        guard = self.counting_guard(options)
        tree = counting.grow_tree(rows, support, self.goal(rows.width), guard)
        return self._bounded(self.from_counts(self.counts_of(tree, None), rows, None))

    def _update_counts(
        self, result: Result, counts: Counts, delta: Delta, budget: UpdateBudget
    ) -> Result:
        if delta.positions is not None:
            raise Abandoned
        budget.expect(budget.rebuild * counting.share_of_a_build(delta))
        budget.allowance = max(budget.allowance, costs.COUNTS_REBUILDS_AT_RISK * budget.rebuild)
        rows = delta.after
        support = self.restriction.support_among(len(rows))
        guard = self.counting_guard(self.options)
        tree = counting.update_tree(counts.tree, delta, support, self.goal(rows.width), guard)
        budget.allowance = float("inf")  # a rebuild would have to do the rest too
        return self._bounded(self.from_counts(self.counts_of(tree, counts), rows, (result, delta)))

    def _bounded(self, result: Result) -> Result:
        """Drop the counts if they are for more premises than the view may have members."""
        if result.counts is not None and len(result.counts.tree) > self.options.limit:
            return result._replace(counts=None)
        return result

    # Without counts

    @abstractmethod
    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the result by the search of its kind."""

    @abstractmethod
    def supported(self, members: Members, rows: Rows) -> Members:
        """Return those of `members` that reach `min_support`."""

    @abstractmethod
    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the result once `row` has come."""

    def add_rows(
        self, result: Result, added: Sequence[int], before: Rows, budget: UpdateBudget
    ) -> Result | None:
        """Return the result once some rows have come, or `None` if they must come one by one."""
        return None

    @abstractmethod
    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the result once `row` has gone."""

    def edit_columns(
        self, result: Result, positions: Sequence[int], changed: int, rows: Rows
    ) -> Result:
        """Return the result after an edit of columns, as `Delta` describes it."""
        raise Abandoned

    def add_columns(self, result: Result, delta: Delta) -> Result:
        """Return the result with the new columns of a delta, whose rows it has followed."""
        return self.edit_columns(result, range(delta.before.width), delta.new_columns, delta.after)

    def bounds(self, rows: Rows) -> tuple[int, int]:
        """Return `min_support` and `max_premise` as the kernel takes them."""
        return self.restriction.support_among(len(rows)), self.restriction.premise_among(rows.width)

    def _update_rows(self, result: Result, delta: Delta, budget: UpdateBudget) -> Result:
        """Apply the formulas to each row in turn, on the old columns."""
        rows: Rows = delta.before
        earlier_support = self.specification.restriction(len(rows)).min_support
        if self.restriction.min_support < earlier_support:  # members may appear anywhere
            raise Abandoned
        least_per_row = costs.FORMULAS_ROW_STEPS + (
            len(rows) if self.restriction.min_support else 0
        )
        if delta.size * least_per_row * self.build_speedup > max(budget.rebuild, budget.allowance):
            raise Abandoned
        budget.pace(0, self.build_speedup)
        if self.restriction.min_support > earlier_support:
            budget.check(len(result.members) * (1 + len(rows) // costs.ROWS_PER_SUPPORT_STEP))
            result = result._replace(members=self.supported(result.members, rows))
        if delta.size == 1:  # its formulas search only within the row, and so less than a build
            budget.allowance = max(budget.allowance, budget.rebuild)
        removed, added = delta.net_rows()
        together = self.add_rows(result, added, rows, budget) if added else None
        if together is not None:
            if not removed:
                return together
            result = together
            rows = rows.appended(Rows(rows.width, added))
            added = []
        steps: list[tuple[int, int]] = list(enumerate(added, rows.slots))
        steps += removed.items()
        is_single = delta.size == 1 and rows.width == delta.after.width
        with self.options.progress(len(steps)) as advance:
            for done, (slot, row) in enumerate(steps):
                if done:
                    budget.count(costs.FORMULAS_ROW_STEPS)
                    budget.pace(done / len(steps), self.build_speedup)
                before = rows
                comes = done < len(added)
                rows = delta.after if is_single else rows.edited({slot: row if comes else None})
                if comes:
                    result = self.add_row(result, row, before, rows)
                else:
                    result = self.remove_row(result, row, rows)
                advance(done + 1)
        return result
