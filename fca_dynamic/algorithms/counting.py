"""Grow and update count trees on all cores, and keep track of what they have found.

`kernel/python/count_tree.py` explains the tree. All views share it on sparse tables.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import exp, log, log1p
from typing import Any, NamedTuple

from ..kernel import CountTree, Family, Rows, Sets
from ..kernel.bits import Monitor, full_mask
from ..kernel.goal import Goal
from .runtime import costs
from .runtime.delta import Delta
from .runtime.members import common, exchange, unite
from .runtime.options import BuildOptions, LimitGuard
from .runtime.parallel import Task, divide, in_shares, on_executor, on_threads

_LARGEST_EXPONENT = 200


class Counts(NamedTuple):
    """A tree, the intents or rules that it has found, and of the rules the minimal ones."""

    tree: CountTree
    found: Any = None
    minimal: Any = None


def is_sparse(rows: Rows, min_support: int) -> bool:
    """Return whether the frequent columns have few crosses."""
    counts = rows.counts(rows.attributes(max(1, min_support)))
    return sum(counts) <= costs.SPARSE * len(rows) * len(counts)


def has_few_premises(rows: Rows, min_support: int) -> bool:
    """Return whether a table is sparse, or has fewer frequent sets than cells."""
    if is_sparse(rows, min_support):
        return True
    counts = rows.counts(rows.attributes(min_support))
    log_subsets_of_a_row = sum([log1p(count / len(rows)) for count in counts])
    return log_subsets_of_a_row <= log(min_support * rows.width)


def estimated_steps(counts: Sequence[int], height: int, min_support: int) -> float:
    """Estimate the work of counting, from the counts of the frequent attributes.

    With independent attributes, a row has as many subsets as the product of 1 + p over their
    frequencies p, and a frequent set is a subset of `min_support` rows. Attributes that may be
    equal bring no new premises, so each count stands once.
    """
    crosses = sum(counts)
    log_subsets = sum([log1p(count / height) for count in set(counts)])
    premises = height * exp(min(log_subsets, _LARGEST_EXPONENT)) / min_support
    return 1 + crosses + costs.PREMISE_STEPS * premises


def grow_tree(rows: Rows, min_support: int, goal: Goal, guard: LimitGuard) -> CountTree:
    """Count through the frequent premises of a table."""
    root = CountTree(rows, min_support, None, goal.floors)
    per_worker = min(costs.MOST_TASKS, 2 + rows.crosses // costs.CROSSES_PER_TASK)
    tasks = divide(rows.attributes(min_support), guard.options, split=False, per_worker=per_worker)
    if guard.options.executor:
        prepare = partial(_prepare_remote_growth, min_support, goal)
        trees = on_executor(prepare, CountTree, rows, tasks, guard)
        return root.joined([tree.branches() for tree in trees])

    def grow(task: Task, monitor: Monitor) -> Any:
        return root.grow(rows, goal, task.attributes, None, monitor)

    return root.joined(on_threads(grow, tasks, guard))


def _prepare_remote_growth(min_support: int, goal: Goal, rows: Rows, attributes: int) -> Any:
    root = CountTree(rows, min_support, None, goal.floors)
    return lambda task, monitor: root.joined([root.grow(rows, goal, attributes, None, monitor)])


def update_tree(
    old: CountTree, delta: Delta, min_support: int, goal: Goal, guard: LimitGuard
) -> CountTree:
    """Return the counts after a delta of rows."""
    rows = delta.after
    root = CountTree(rows, min_support, old, goal.floors)
    removed = delta.removed()

    def grow(task: Task, monitor: Monitor) -> Any:
        return root.grow(rows, goal, task.attributes, (old, removed, delta.added), monitor)

    if removed.crosses + delta.added.crosses < costs.FEW_CROSSES:
        return root.joined([grow(Task(full_mask(rows.width), 0, 1), guard)])
    tasks = divide(rows.attributes(min_support), guard.options, split=False, per_worker=4)
    return root.joined(on_threads(grow, tasks, guard))


def without_empty(counts: Counts, delta: Delta) -> Counts:
    """Return the same counts once the `emptied_columns` of a delta have gone."""

    def moved(members: Any) -> Any:
        return None if members is None else members.renumber(delta.positions, delta.after.width)

    tree = counts.tree.without_empty(delta.emptied_columns)
    return Counts(tree, moved(counts.found), moved(counts.minimal))


def shares_for(tree: CountTree, options: BuildOptions) -> list[Task]:
    """Cut a pass over a tree into one share for each core, unless the tree is small."""
    if len(tree) < costs.FEW_PREMISES:
        return [Task(0, 0, 1)]
    return in_shares(0, options, per_worker=1)


def read_off(tree: CountTree, goal: Goal, earlier: Counts | None, options: BuildOptions) -> Counts:
    """Return a tree with what it has found, at a cost that follows the change from `earlier`."""
    old = None if earlier is None else earlier.tree
    nothing: Any = Sets(tree.width) if goal.intents else Family(tree.width)

    def compare(task: Task, monitor: Monitor) -> tuple[Any, Any]:
        return tree.difference(old, goal, task.share, task.shares, monitor)

    parts = on_threads(compare, shares_for(tree, options), options.guard())
    went = unite([part[0] for part in parts], nothing)
    came = unite([part[1] for part in parts], nothing)
    if earlier is None:
        return Counts(tree, came, None if goal.intents else _minimal(came, came, options))
    found = earlier.found
    minimal = earlier.minimal
    if found.width < tree.width:
        found = found.resized(tree.width)
        minimal = None if goal.intents else minimal.resized(tree.width)
    if not went and not came:
        return Counts(tree, found, minimal)
    went, came = went - came, came - went
    found = found.replace(went, came)
    if not goal.intents:
        minimal = _minimal_again(minimal, found, went, came, options)
    return Counts(tree, found, minimal)


def _minimal(rules: Family, among: Family, options: BuildOptions) -> Family:
    """Return the rules whose premise contains no other premise of its conclusion `among` all."""
    if len(rules) < costs.FEW_PREMISES:
        return rules - rules.refined(among)
    everything = full_mask(rules.width)

    def select(task: Task, monitor: Monitor) -> Family:
        part = rules.select(task.attributes, everything)
        return part - part.refined(among)

    tasks = divide(rules.conclusions, options, split=False, per_worker=2)
    return unite(on_threads(select, tasks, options.guard()), Family(rules.width))


def _minimal_again(
    minimal: Family, found: Family, went: Family, came: Family, options: BuildOptions
) -> Family:
    """Update the minimal rules. Only one that contains a rule that went or came can differ."""
    no_longer_found = common(went, minimal)
    freed = found.refined(no_longer_found)
    gained = _minimal(came | freed, found, options)
    return exchange(minimal, no_longer_found | minimal.refined(gained), gained)
