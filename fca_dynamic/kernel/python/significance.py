"""Fisher's exact test, and the rules that pass it: those of a count tree, or of a table.

A rule *beats* a shorter premise if, among the rows of that premise, its own rows have the
conclusion more often than chance would explain. It is significant if it beats the empty premise,
and each premise that has one attribute fewer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil, exp, lgamma, log, log1p

from ..bits import Monitor, members
from ..goal import Goal
from .count_tree import CountTree, Node
from .family import Family
from .rows import Rows

_NEGLIGIBLE = 1e-17  # a term this much smaller no longer changes a sum


def log_fisher(both: int, premise: int, conclusion: int, rows: int) -> float:
    """Return the logarithm of the one-sided p-value, which itself often underflows.

    That is the chance that `both` or more of `premise` rows, drawn from all `rows`, are among the
    `conclusion` given ones.

    >>> round(exp(log_fisher(3, 3, 3, 6)), 6)
    0.05
    """
    neither = rows + both - premise - conclusion
    if not 0 <= both <= min(premise, conclusion) or neither < 0:
        raise ValueError("no table has those counts")
    if not both or not neither:  # no smaller count can occur
        return 0.0
    if both * rows <= premise * conclusion:  # the other tail is the short one
        return log1p(-exp(log_fisher(premise - both + 1, premise, rows - conclusion, rows)))
    margins = premise, rows - premise, conclusion, rows - conclusion
    cells = both, premise - both, conclusion - both, neither, rows
    first_term = sum(lgamma(n + 1) for n in margins) - sum(lgamma(n + 1) for n in cells)
    total = 1.0
    term = 1.0
    for k in range(both, min(premise, conclusion)):
        term *= (premise - k) * (conclusion - k) / ((k + 1) * (neither + k - both + 1))
        total += term
        if term <= _NEGLIGIBLE * total:
            break
    return min(0.0, first_term + log(total))


def significant(
    tree: CountTree,
    goal: Goal,
    log_levels: Sequence[float],
    share: int,
    shares: int,
    monitor: Monitor,
) -> Family:
    """Return the significant rules that reach the goal's confidence, or one of their `shares`.

    The tree was grown for confidence 1. A premise that it lacks has a part that concludes the
    target for certain, or an attribute that costs no rows, and so cannot be beaten.
    `log_levels[n]` is the logarithm of the largest p-value that passes for n attributes.
    """
    nodes = dict(tree.nodes())
    found = defaultdict(list)

    def beats(node: Node, d: int, shorter: int, log_level: float) -> bool:
        other = nodes.get(shorter)
        if other is None:
            return False
        return log_fisher(node.counts[d], node.rows, other.counts[d], other.rows) <= log_level

    for premise, node in list(nodes.items())[share::shares]:
        if not 0 < premise.bit_count() < len(log_levels):
            continue
        log_level = log_levels[premise.bit_count()]
        shorter_premises = {0, *(premise ^ 1 << a for a in members(premise))}
        needed = max(tree.support_for(premise.bit_count()), ceil(goal.confidence * node.rows))
        for d, count in node.counts.items():
            if count < needed or not goal.targets >> d & 1:
                continue
            if all(beats(node, d, shorter, log_level) for shorter in shorter_premises):
                found[d].append(premise)
                monitor(1)
        monitor(0)
    return Family(tree.width, found)


def search_significant(
    rows: Rows,
    goal: Goal,
    min_support: int,
    log_levels: Sequence[float],
    share: int,
    shares: int,
    monitor: Monitor,
) -> Family:
    """Return the same rules without a tree, by counting each premise on the columns.

    The search goes depth first, for one target at a time. It extends a premise only if a longer
    one could beat it, which at best keeps just its rows with the target.
    """
    columns = [rows.extent(1 << a) for a in range(rows.width)]

    def tally(extent: int, d: int) -> tuple[int, int]:
        return (extent & columns[d]).bit_count(), extent.bit_count()

    def is_significant(premise: int, own: tuple[int, int], d: int) -> bool:
        both, size = own
        log_level = log_levels[premise.bit_count()]
        shorter_premises = [0, *(premise ^ 1 << a for a in members(premise))]
        return both >= max(min_support, ceil(goal.confidence * size)) and all(
            log_fisher(*own, *tally(rows.extent(shorter), d)) <= log_level
            for shorter in shorter_premises
        )

    def can_be_beaten(premise: int, own: tuple[int, int]) -> bool:
        both, size = own
        later_levels = log_levels[premise.bit_count() + 1 :]
        if not later_levels or both < min_support:
            return False
        return log_fisher(both, both, both, size) <= max(later_levels)

    def longer_premises(premise: int, candidates: Sequence[int], d: int) -> Iterator[int]:
        """Yield the significant premises that add some of the candidates to a premise."""
        extent = rows.extent(premise)
        extensions = []
        for a in candidates:
            longer = premise | 1 << a
            own = tally(extent & columns[a], d)
            is_mine = premise or a % shares == share
            if is_mine and is_significant(longer, own, d):
                monitor(1)
                yield longer
            if can_be_beaten(longer, own):
                extensions.append(a)
        monitor(1)
        for i, a in enumerate(extensions):
            if premise or a % shares == share:
                yield from longer_premises(premise | 1 << a, extensions[i + 1 :], d)

    found = {}
    for d in members(goal.targets) if len(log_levels) > 1 else ():
        candidates = [a for a in range(goal.only_concluded, rows.width) if a != d]
        found[d] = list(longer_premises(0, candidates, d))
    return Family(rows.width, found)
