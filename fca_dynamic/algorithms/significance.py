"""Significant rules, the few of them that are worth reading, and those that have shifted lately.

`kernel/python/significance.py` has the test. Every p-value moves with the size of the table, so
after an edit all rules are judged again. That needs the counts, but none of the old rows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import comb, log
from typing import NamedTuple

from ..kernel import CountTree, Family, Rows, log_fisher, significant
from ..kernel.bits import Monitor, members
from ..kernel.goal import Goal
from .algorithm import Result
from .counting import Counts, shares_for
from .rules import ConfidentRules
from .runtime.budget import Abandoned, UpdateBudget
from .runtime.delta import Delta
from .runtime.members import exchange, unite
from .runtime.parallel import Task, on_threads

_ROUNDING = 1e-9  # so that a p-value that equals its level passes


class SignificantRules(ConfidentRules):
    """The rules that beat all their shorter premises, at Webb's layered critical values."""

    def counting_suits(self, rows: Rows) -> bool:
        """Return true: the test needs the counts of the shorter premises."""
        return True

    def update(self, result: Result, delta: Delta, budget: UpdateBudget) -> Result:
        """Update the counts. Without them there is no way but a rebuild."""
        if result.counts is None:
            raise Abandoned
        return super().update(result, delta, budget)

    def goal(self, width: int) -> Goal:
        """Return the goal of certain rules, since only a certain one cannot be improved on."""
        return super().goal(width)._replace(confidence=Fraction(1))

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

    def _log_levels(self, goal: Goal, width: int) -> list[float]:
        """Share the significance among the sizes of premise, and then among the rules of each."""
        significance = self.specification.significance
        longest = self.specification.max_premise
        assert significance is not None and longest is not None
        per_size = log(significance) - log(max(1, longest * goal.targets.bit_count()))
        sizes = range(min(longest, width - 1) + 1)
        return [per_size - log(comb(width - 1, size)) + _ROUNDING for size in sizes]


class CountedRule(NamedTuple):
    """A rule, with the number of rows that have its premise and of those that have both sides."""

    premise: int
    conclusion: int
    rows: int
    both: int


def counted_rules(rules: Family, source: Rows | CountTree) -> list[CountedRule]:
    """Return each rule with its counts, by conclusion and then by ascending premise."""
    counts = iter(source.rule_counts(rules))
    return [
        CountedRule(premise, d, next(counts), next(counts))
        for d in members(rules.conclusions)
        for premise in rules.premises(d)
    ]


def top_rules(
    rules: Sequence[CountedRule], rows: Rows, is_trivial: Callable[[int, int], bool]
) -> Iterator[CountedRule]:
    """Yield rules by falling leverage, but none that is about the same rows as an earlier one.

    That is so if the conclusion is the same, and the rows with both premises are more than half of
    those with either.
    """
    alone = rows.counts((1 << rows.width) - 1)
    height = len(rows)

    def rank(rule: CountedRule) -> tuple[int, int]:
        leverage = rule.both * height - rule.rows * alone[rule.conclusion]
        return -leverage, rule.premise.bit_count()

    listed: dict[int, list[CountedRule]] = {}
    for rule in sorted(rules, key=rank):
        earlier = listed.setdefault(rule.conclusion, [])
        if is_trivial(rule.premise, rule.conclusion):
            continue
        if not any(_overlap(rule, other, rows) for other in earlier):
            earlier.append(rule)
            yield rule


def _overlap(rule: CountedRule, other: CountedRule, rows: Rows) -> bool:
    if 2 * min(rule.rows, other.rows) <= max(rule.rows, other.rows):
        return False
    shared = rows.extent(rule.premise | other.premise).bit_count()
    either = rule.rows + other.rows - shared
    return 2 * shared > either


class ShiftedRule(NamedTuple):
    """A rule with its counts in the whole table and in the recent rows, and the test's result."""

    rule: CountedRule
    recent_rows: int
    recent_both: int
    log_p: float


def shifted_rules(
    rules: Family, source: Rows | CountTree, recent: Rows, level: float
) -> list[ShiftedRule]:
    """Return the rules whose confidence in the `recent` rows differs from that in the others.

    The test is Fisher's, two-sided, at the level divided by the number of rules. The most
    significant come first.
    """
    if not rules:
        return []
    log_level = log(level / len(rules) / 2) + _ROUNDING  # for each tail
    totals = source.rule_counts(rules)
    lately = recent.rule_counts(rules)
    found = {}
    counts = zip(totals[::2], totals[1::2], lately[::2], lately[1::2], strict=True)
    for position, (rows, both, recent_rows, recent_both) in enumerate(counts):
        if recent_both * rows > recent_rows * both:
            tail = log_fisher(recent_both, recent_rows, both, rows)
        else:
            tail = log_fisher(recent_rows - recent_both, recent_rows, rows - both, rows)
        if tail <= log_level:
            found[position] = recent_rows, recent_both, log(2) + tail
    listed = counted_rules(rules, source) if found else []
    shifted = [ShiftedRule(listed[position], *test) for position, test in found.items()]
    return sorted(shifted, key=lambda shift: (shift.log_p, shift.rule.premise.bit_count()))
