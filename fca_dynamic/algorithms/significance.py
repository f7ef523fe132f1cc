"""Significant rules, the few of them that are worth reading, and those that have shifted lately.

`kernel/python/significance.py` has the test. Every p-value moves with the size of the table, so
after an edit all rules are judged again. With counts, that needs none of the old rows. For a few
targets of a short, wide and dense table, a new search is faster than a pass over its counts.

No rule with k of n objects has a p-value below 1/C(n, k). That gives a support for each size of
premise, below which nothing is counted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import accumulate
from math import comb, log
from typing import NamedTuple

from ..kernel import Codes, CountTree, Family, Rows, log_fisher, search_significant, significant
from ..kernel.bits import Monitor, members
from ..kernel.goal import Goal
from .algorithm import Result
from .counting import Counts, is_sparse, shares_for, update_tree
from .rules import ConfidentRules
from .runtime import costs
from .runtime.delta import Delta
from .runtime.members import exchange, unite
from .runtime.options import BuildOptions
from .runtime.parallel import Task, Worker, divide, on_threads, search_in_parallel

_ROUNDING = 1e-9  # so that a p-value that equals its level passes


class SignificantRules(ConfidentRules):
    """The rules that beat all their shorter premises, at Webb's layered critical values."""

    edits_columns = False

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether the counts are few, or the table too tall to search for each target."""
        longest = min(self.bounds(rows)[1], rows.width // 2)
        if comb(rows.width, longest) <= costs.FEW_PREMISES or is_sparse(rows, 1):
            return True
        targets = self.restriction.targets_among(rows.width).bit_count()
        rows_compared = targets * (len(rows) + costs.ROWS_PER_TEST)
        return rows_compared > costs.ROWS_PER_COUNTED_PREMISE

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Count and test the premises of each target on all cores, and keep no counts."""
        goal = super().goal(rows.width)
        levels = self._log_levels(goal, rows.width)
        prepare = partial(_prepare_search, goal, self.bounds(rows)[0], levels)
        tasks = divide(goal.targets, options, split=True, per_worker=1)
        parts = search_in_parallel(prepare, Family, rows, tasks, self.counting_guard(options))
        return Result(unite(parts, Family(rows.width)))

    def has_formulas_for(self, delta: Delta) -> bool:
        """Return false: every p-value moves with the size of the table."""
        return False

    def goal(self, width: int) -> Goal:
        """Return the goal of certain rules, since only a certain one cannot be improved on."""
        goal = super().goal(width)
        least = [_least_support(self.height, level) for level in self._log_levels(goal, width)]
        # A premise must be counted for the sake of the longer ones too.
        floors = tuple(accumulate(reversed(least), min))[::-1]
        return goal._replace(confidence=Fraction(1), floors=floors)

    def counts_of(self, tree: CountTree, earlier: Counts | None) -> Counts:
        """Return the tree alone."""
        return Counts(tree)

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Test every rule of the tree."""
        goal = super().goal(rows.width)
        levels = self._log_levels(goal, rows.width)

        def test(task: Task, monitor: Monitor) -> Family:
            return significant(counts.tree, goal, levels, task.share, task.shares, monitor)

        parts = on_threads(test, shares_for(counts.tree, self.options), self.options.guard())
        rules = unite(parts, Family(rows.width))
        if earlier and earlier[0].members.width == rows.width:
            rules = exchange(earlier[0].members, earlier[0].members, rules)
        return Result(rules, None, counts)

    def without_empty_columns(self, result: Result, delta: Delta) -> Result | None:
        """Test every rule again. Fewer are tried, so rarer ones may pass, and need their counts."""
        if result.counts is None:
            return None
        rows = delta.after
        tree = result.counts.tree.without_empty(delta.emptied_columns)
        no_edit = Delta(rows, rows, (), Rows(rows.width, []))
        guard = self.counting_guard(self.options)
        tree = update_tree(tree, no_edit, self.bounds(rows)[0], self.goal(rows.width), guard)
        return self.bounded(self.from_counts(Counts(tree), rows, None))

    def _log_levels(self, goal: Goal, width: int) -> list[float]:
        """Share the significance among the sizes of premise, and then among the rules of each."""
        significance = self.specification.significance
        longest = self.specification.max_premise
        assert significance is not None and longest is not None
        targets = goal.targets.bit_count() + self.specification.other_targets
        per_size = log(significance) - log(max(1, longest * targets))
        others = width - goal.only_concluded - 1
        sizes = range(min(longest, others) + 1)
        return [per_size - log(comb(others, size)) + _ROUNDING for size in sizes]


def _prepare_search(
    goal: Goal, min_support: int, log_levels: list[float], rows: Rows, targets: int
) -> Worker[Family]:
    def search(task: Task, monitor: Monitor) -> Family:
        own = goal._replace(targets=task.attributes)
        return search_significant(
            rows, own, min_support, log_levels, task.share, task.shares, monitor
        )

    return search


def _least_support(rows: int, log_level: float) -> int:
    """Return the fewest rows with which a rule can reach a level.

    No rule that k of n rows support has a p-value below 1 / C(n, k).
    """
    supports = range(1, rows + 1)
    return next((k for k in supports if -log(comb(rows, k)) <= log_level + _ROUNDING), rows + 1)


class CountedRule(NamedTuple):
    """A rule, with the number of rows that have its premise and its position in a list."""

    premise: int
    conclusion: int
    rows: int
    position: int


def top_rules(
    best_first: Iterable[CountedRule],
    rules: Family,
    rows: Rows,
    is_trivial: Callable[[int, int], bool],
) -> Iterator[CountedRule]:
    """Yield those of a family's rules that tell something that the earlier ones have not.

    Of the rules on the same attributes, such as a → b and b → a, only the most confident counts. A
    rule is also skipped if an earlier one has its conclusion, and the rows with both premises are
    more than half of those with either.
    """
    listed: dict[int, list[CountedRule]] = {}
    listed_sets = set()
    for rule in best_first:
        attributes = rule.premise | 1 << rule.conclusion
        earlier = listed.setdefault(rule.conclusion, [])
        if attributes in listed_sets or is_trivial(rule.premise, rule.conclusion):
            continue
        if any(_overlap(rule, other, rows) for other in earlier):
            continue
        if not _has_more_confident_converse(rule, rules, rows):
            earlier.append(rule)
            listed_sets.add(attributes)
            yield rule


def _overlap(rule: CountedRule, other: CountedRule, rows: Rows) -> bool:
    if 2 * min(rule.rows, other.rows) <= max(rule.rows, other.rows):
        return False
    shared = rows.extent(rule.premise | other.premise).bit_count()
    either = rule.rows + other.rows - shared
    return 2 * shared > either


def _has_more_confident_converse(rule: CountedRule, rules: Family, rows: Rows) -> bool:
    """Return whether another of the rules on the same attributes is more confident.

    They all have the same support, so that is one with a rarer premise.
    """
    attributes = rule.premise | 1 << rule.conclusion
    converses = ((attributes ^ 1 << d, d) for d in members(rule.premise))
    premises = [premise for premise, d in converses if rules.has(premise, d)]
    return any(support < rule.rows for support in rows.supports(premises))


def shifted_rules(
    both: Codes, rows: Codes, recent_both: Codes, recent_rows: Codes, level: float
) -> dict[int, float]:
    """Map the position of each rule that has shifted to the logarithm of its p-value.

    The counts are of the rows with both sides and with the premise, among all and among the recent
    ones. The test is Fisher's, two-sided, at the level divided by the number of rules.
    """
    if not rows:
        return {}
    log_level = log(level / len(rows) / 2) + _ROUNDING  # for each tail
    found = {}
    counts = zip(both, rows, recent_both, recent_rows, strict=True)
    for position, (held, applied, held_lately, applied_lately) in enumerate(counts):
        if held_lately * applied > applied_lately * held:
            tail = log_fisher(held_lately, applied_lately, held, applied)
        else:
            tail = log_fisher(applied_lately - held_lately, applied_lately, applied - held, applied)
        if tail <= log_level:
            found[position] = log(2) + tail
    return found
