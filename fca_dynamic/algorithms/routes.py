"""The routes by which a view follows an edit, and the one function that chooses among them.

A route says whether it applies to a delta, estimates its work, and runs. `follow` takes the
cheapest and watches it. Where none applies, or it is heading past a build's work, it rebuilds.

A D-basis with `max_premise` follows rows by the formulas. A view without counts is rebuilt if its
`min_support` is a share and the edit lowers that number of objects. A lattice or a Duquenne-Guigues
basis without counts is also rebuilt for a new property that reaches its support.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, ClassVar, NamedTuple

from ..errors import LimitError
from ..kernel import Rows
from . import counting
from .algorithm import Algorithm, Report, Result, report_of_stage
from .runtime import costs
from .runtime.budget import Abandoned, Budget
from .runtime.delta import Delta
from .runtime.options import BY_COUNTS, BY_FORMULAS, BY_ONE_SEARCH, REBUILD
from .runtime.specification import Specification

_asked_for: ContextVar[str | None] = ContextVar("route", default=None)


class Outcome(NamedTuple):
    """A result, the steps that the last build of its view took, and the route that led to it."""

    result: Result
    build_work: int
    route: str


class Estimate(NamedTuple):
    """What a route expects of itself, in the steps of a build."""

    steps: float
    """The least that it will take."""
    at_risk: float
    """What it may spend before it has reported any progress."""
    slowness: float = 1
    """How many times longer each of its steps takes than a step of a build."""


class Route(ABC):
    """One way from the result for a table to the result after a delta."""

    name: ClassVar[str]

    def __init__(self, algorithm: Algorithm[Any], earlier: Outcome, delta: Delta) -> None:
        self.algorithm = algorithm
        self.result = earlier.result
        self.rebuild_steps = earlier.build_work
        self.delta = delta

    @abstractmethod
    def applies(self) -> bool:
        """Return whether it can follow the delta at all."""

    @abstractmethod
    def estimate(self) -> Estimate:
        """Return what that will cost."""

    @abstractmethod
    def run(self, report: Report) -> Result:
        """Return the new result. It may `report` its progress on the way."""

    def _build_steps_for_edited_rows(self) -> float:
        """Return the steps that a build spends on as many rows as were edited."""
        return self.rebuild_steps * self.delta.size / max(1, len(self.delta.after))


class ByCounts(Route):
    """Count only the edited rows into the view's tree, and read the members off that."""

    name = BY_COUNTS

    def applies(self) -> bool:
        """Return whether the view has counts, and the delta is one of rows."""
        return self.result.counts is not None and self.delta.positions is None

    def estimate(self) -> Estimate:
        """Return a pass over the tree, and more for each row."""
        steps = costs.COUNTS_SHARE_FOR_A_PASS * self.rebuild_steps
        steps += costs.COUNTS_COST_OF_A_ROW * self._build_steps_for_edited_rows()
        return Estimate(steps, costs.COUNTS_REBUILDS_AT_RISK * self.rebuild_steps)

    def run(self, report: Report) -> Result:
        """Return the result that the new counts give."""
        algorithm = self.algorithm
        assert self.result.counts
        rows = self.delta.after
        min_support, _ = algorithm.bounds(rows)
        guard = algorithm.counting_guard(algorithm.options)
        goal = algorithm.goal(rows.width)
        tree = counting.update_tree(self.result.counts.tree, self.delta, min_support, goal, guard)
        report(1)  # a rebuild would have to do the rest too
        counts = algorithm.counts_of(tree, self.result.counts)
        return algorithm.bounded(algorithm.from_counts(counts, rows, (self.result, self.delta)))


class ByOneSearch(Route):
    """Search the final table for just the members that the edited rows or columns can change."""

    name = BY_ONE_SEARCH

    def applies(self) -> bool:
        """Return whether the kind of view has such a search."""
        if self.result.counts is not None:
            return False
        if self.delta.positions is not None:
            return self.algorithm.edits_columns
        return self.algorithm.has_one_search(self.delta)

    def estimate(self) -> Estimate:
        """Return a share of a build that follows the share of the edited rows."""
        if self.delta.positions is not None:  # it searches a part of what a build does
            return Estimate(0, self.rebuild_steps)
        steps = costs.SEARCH_STEPS + costs.COST_OF_A_ROW * self._build_steps_for_edited_rows()
        return Estimate(steps, costs.SEARCH_SHARE_AT_RISK * self.rebuild_steps)

    def run(self, report: Report) -> Result:
        """Return the old members that stand, with those that the search finds."""
        algorithm = self.algorithm
        delta = self.delta
        result = self.result
        if delta.positions is not None:
            return algorithm.edit_columns(result, delta.positions, delta.changed, delta.after)
        removed, added = delta.net_rows()
        share = len(added) / max(1, len(added) + len(removed))
        rows = delta.before
        if added:
            coming = Rows(rows.width, added)
            grown = rows.appended(coming)
            result = algorithm.add_rows(
                result, coming, rows, grown, report_of_stage(report, 0, share)
            )
            rows = grown
        if removed:
            going = Rows(rows.width, list(removed.values()))
            shrunk = rows.edited(dict.fromkeys(removed))
            result = algorithm.remove_rows(
                result, going, rows, shrunk, report_of_stage(report, share, 1)
            )
        return algorithm.add_columns(result, delta) if delta.new_columns else result


class ByFormulas(Route):
    """Apply the formulas for one row to each row in turn, and then add any new columns."""

    name = BY_FORMULAS

    def applies(self) -> bool:
        """Return whether the view has formulas for these rows.

        None serve where a share as `min_support` has come to fewer rows, since members may then
        appear anywhere.
        """
        if self.result.counts is not None or self.delta.positions is not None:
            return False
        return self._rise_of_support() >= 0 and self.algorithm.has_formulas_for(self.delta)

    def estimate(self) -> Estimate:
        """Return a cost for each edited row, and more where supports must be counted."""
        height = len(self.delta.before)
        scan = len(self.result.members) / costs.MEMBERS_PER_FORMULAS_STEP
        steps = self.delta.size * (costs.FORMULAS_ROW_STEPS + scan)
        if min_support := self.algorithm.restriction.min_support:
            # All within a row is searched again, and a row has this share of what is frequent.
            share_within = min(1, min_support / max(1, height))
            steps += self.delta.size * (height + share_within * self.rebuild_steps)
        if self._rise_of_support():
            steps += len(self.result.members) * (1 + height // costs.ROWS_PER_SUPPORT_STEP)
        slowness = self.algorithm.slowness_of_formulas
        # A single row's formulas search only within it, and so less than a build does.
        share = slowness if self.delta.size == 1 else costs.SHARE_AT_RISK
        steps = steps * slowness + costs.COST_OF_A_ROW * self._build_steps_for_edited_rows()
        return Estimate(steps, share * self.rebuild_steps, slowness)

    def run(self, report: Report) -> Result:
        """Return the result once the new rows have come, and then the old ones have gone."""
        algorithm = self.algorithm
        delta = self.delta
        result = self.result
        rows = delta.before
        if self._rise_of_support():
            direct = result.direct and algorithm.supported(result.direct, rows)
            result = result._replace(
                members=algorithm.supported(result.members, rows), direct=direct
            )
        removed, added = delta.net_rows()
        edits: list[tuple[int, int | None]] = list(enumerate(added, rows.slots))
        edits += [(slot, None) for slot in removed]
        is_only_edit = delta.size == 1 and not delta.new_columns
        with algorithm.options.progress(len(edits)) as advance:
            for done, (slot, row) in enumerate(edits):
                if done:
                    algorithm.options.charge(costs.FORMULAS_ROW_STEPS)
                    report(done / len(edits))
                before = rows
                rows = delta.after if is_only_edit else rows.edited({slot: row})
                if row is None:
                    result = algorithm.remove_row(result, removed[slot], rows)
                else:
                    result = algorithm.add_row(result, row, before, rows)
                advance(done + 1)
        return algorithm.add_columns(result, delta) if delta.new_columns else result

    def _rise_of_support(self) -> int:
        """Return by how many rows the delta raises a `min_support` that is a share."""
        before = self.algorithm.specification.restriction(len(self.delta.before))
        return self.algorithm.restriction.min_support - before.min_support


ROUTES: tuple[type[Route], ...] = (ByCounts, ByOneSearch, ByFormulas)


def build(kind: type[Algorithm[Any]], specification: Specification, rows: Rows) -> Outcome:
    """Build a result from scratch, and count its work."""
    budget = Budget()
    options = specification.options._replace(budget=budget, route=_asked_for.get())
    algorithm = kind(specification, len(rows), options)
    result = algorithm.build(rows)
    options.check(len(result.members))
    budget.count(costs.BUILD_STEPS)
    return Outcome(result, budget.spent, REBUILD)


def follow(
    kind: type[Algorithm[Any]], specification: Specification, earlier: Outcome, delta: Delta
) -> Outcome:
    """Return the result after a delta, by the cheapest route or else by a rebuild."""
    budget = Budget()
    asked_for = _asked_for.get()
    options = specification.options._replace(budget=budget, route=asked_for)
    algorithm = kind(specification, len(delta.after), options)
    if delta.emptied_columns and (moved := algorithm.without_empty_columns(earlier.result, delta)):
        return earlier._replace(result=moved)
    routes = (route_type(algorithm, earlier, delta) for route_type in ROUTES)
    estimates = {route: route.estimate() for route in routes if route.applies()}
    if not estimates or asked_for == REBUILD:
        return build(kind, specification, delta.after)
    route = min(estimates, key=lambda route: (route.name != asked_for, estimates[route].steps))
    rebuild_steps = math.inf if asked_for else earlier.build_work
    report = partial(_watch, budget, estimates[route], rebuild_steps)
    # What a route holds on its way can be larger than its result, so a build decides on the limit.
    with suppress(Abandoned, LimitError):
        report(0)
        result = route.run(report)
        options.check(len(result.members))
        return Outcome(result, earlier.build_work, route.name)
    return build(kind, specification, delta.after)


def _watch(budget: Budget, estimate: Estimate, rebuild_steps: float, progress: float) -> None:
    """Give way if a route is heading past a rebuild, and else allow it the work of its progress."""
    if progress == 1:
        budget.allowance = math.inf
        return
    budget.count()
    spent = budget.spent * estimate.slowness
    forecast = estimate.steps
    if progress and spent > max(costs.BUILD_STEPS, costs.SHARE_FOR_FORECAST * rebuild_steps):
        forecast = spent / progress
    if forecast > max(costs.BUILD_STEPS, rebuild_steps):
        raise Abandoned
    allowed = max(estimate.at_risk, (costs.SHARE_AT_RISK + progress) * rebuild_steps)
    budget.allowance = max(costs.BUILD_STEPS, allowed / estimate.slowness)


@contextmanager
def asking_for(route: str) -> Iterator[None]:
    """Make edits take a route wherever it applies, and never give way. This is for tests.

    Views that are built meanwhile keep counts just if the route needs them.
    """
    if route not in [REBUILD, *(route_type.name for route_type in ROUTES)]:
        raise ValueError(f"no route is named {route!r}")
    token = _asked_for.set(route)
    try:
        yield
    finally:
        _asked_for.reset(token)
