"""What every kind of view can do: build its result from a table, and follow an edit.

On a sparse table with a support threshold, the build keeps its counts. Otherwise each kind has a
search of its own, and formulas for one row. `routes.py` decides which of these follow a delta.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Generic, NamedTuple

from ..kernel import CountTree, Family, Rows
from ..kernel.goal import Goal
from . import counting
from .counting import Counts
from .paper.roles import AttributeRoles
from .runtime import costs
from .runtime.delta import Delta
from .runtime.members import Members
from .runtime.options import BY_COUNTS, BuildOptions, LimitGuard
from .runtime.specification import Specification

Report = Callable[[float], None]
"""Takes the share of an update that is done, and raises `Abandoned` if the rest is too dear."""


def ignore_progress(progress: float) -> None:
    """Stand in for a `Report` where nobody watches the progress."""


def report_of_stage(report: Report, start: float, end: float) -> Report:
    """Return the `Report` for a stage that takes an update from the share `start` to `end`."""
    return lambda done: report(start + (end - start) * done)


class Result(NamedTuple):
    """The members of a view, with what its next update needs. Versions share most memory."""

    members: Any
    roles: AttributeRoles | None = None
    counts: Counts | None = None
    direct: Family | None = None
    """Without counts, the canonical direct basis that the members are a part of, if it is known."""


class Algorithm(ABC, Generic[Members]):
    """One computation for a specification, whose result is for a table of `height` rows."""

    slowness_of_formulas: ClassVar[int] = costs.FORMULAS_SLOWNESS
    edits_columns: ClassVar[bool] = False
    """Whether it has `edit_columns`."""
    takes_only_concluded: ClassVar[bool] = False
    """Whether it can keep the attributes that are `only_concluded` out of its premises."""

    def __init__(self, specification: Specification, height: int, options: BuildOptions) -> None:
        self.specification = specification
        self.height = height
        self.restriction = specification.restriction(height)
        self.options = options

    def build(self, rows: Rows) -> Result:
        """Return the result for a table, from scratch."""
        if self.restriction.min_support and self.builds_by_counting(rows):
            return self.count(rows, self.options)
        return self.search(rows, self.options)

    # With counts

    def builds_by_counting(self, rows: Rows) -> bool:
        """Return whether counting suits a table, unless a route has been asked for by name."""
        if self.options.route:
            return self.options.route == BY_COUNTS
        return self.counting_suits(rows)

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether counting is the faster, which by default is so on a sparse table."""
        return counting.is_sparse(rows, self.bounds(rows)[0])

    def goal(self, width: int) -> Goal:
        """Return what the counts are for, which by default is the rules without exceptions."""
        targets = self.restriction.targets_among(width)
        return Goal(False, targets, Fraction(1), self.restriction.premise_among(width))

    def counting_guard(self, options: BuildOptions) -> LimitGuard:
        """Return the monitor for counting. By default it leaves too many premises to the search."""
        return options.attempt_guard()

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
        return self.bounded(self.from_counts(self.counts_of(tree, None), rows, None))

    def bounded(self, result: Result) -> Result:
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

    def has_formulas_for(self, delta: Delta) -> bool:
        """Return whether `add_row`, `remove_row` and `add_columns` can follow a delta of rows."""
        return True

    @abstractmethod
    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the result once `row` has come."""

    @abstractmethod
    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the result once `row` has gone."""

    def has_one_search(self, delta: Delta) -> bool:
        """Return whether `add_rows` and `remove_rows` can follow a delta of rows."""
        return False

    def add_rows(
        self, result: Result, added: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the result once some rows have come."""
        raise NotImplementedError

    def remove_rows(
        self, result: Result, removed: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the result once some rows have gone."""
        raise NotImplementedError

    def edit_columns(
        self, result: Result, positions: Sequence[int], changed: int, rows: Rows
    ) -> Result:
        """Return the result after an edit of columns, as `Delta` describes it."""
        raise NotImplementedError

    def add_columns(self, result: Result, delta: Delta) -> Result:
        """Return the result with the new columns of a delta, whose rows it has followed."""
        return self.edit_columns(result, range(delta.before.width), delta.new_columns, delta.after)

    def without_empty_columns(self, result: Result, delta: Delta) -> Result | None:
        """Return the result once some columns without a cross have gone, if no search is needed.

        That is so with counts, in which such a column never stands. The others only move up.
        """
        if result.counts is None or not self.restriction.min_support:
            return None
        return self.from_counts(counting.without_empty(result.counts, delta), delta.after, None)

    def bounds(self, rows: Rows) -> tuple[int, int]:
        """Return `min_support` and `max_premise` as the kernel takes them."""
        return self.restriction.support_among(len(rows)), self.restriction.premise_among(rows.width)
