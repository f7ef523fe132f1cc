"""A few rules that together explain a target: each is the best for the rows that are left."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from math import sqrt
from operator import sub
from typing import NamedTuple

from ..kernel import MemberList, Rows, log_fisher
from ..kernel.bits import members, set_of
from .supports import Counting


class Chosen(NamedTuple):
    """A rule by its position, with the rows left that have its premise, and both of its sides."""

    position: int
    rows: int
    both: int


def summarize(
    rules: MemberList,
    target: int,
    rows: Rows,
    log_level: float,
    is_trivial: Callable[[int, int], bool],
    counting: Counting,
) -> Iterator[Chosen]:
    """Yield rules for a target, until the best one for the rows left is not significant there.

    Of equally good rules, the one with the shortest premise is chosen.
    """
    left = rows.extent(0)
    with_target = rows.extent(1 << target)
    sizes = counting.supports(rules, rows)
    both = counting.rule_supports(rules, rows)
    candidates = list(rules.shortest_first())
    while True:
        n = left.bit_count()
        y = (left & with_target).bit_count()
        candidates = [i for i in candidates if both[i]]
        scores = {
            i: _standard_score(both[i], sizes[i], y, n)
            for i in candidates
            if both[i] * n > sizes[i] * y
        }
        for position in sorted(scores, key=scores.__getitem__, reverse=True):
            attributes, _ = rules.sets(array("I", [position]))
            premise = set_of(attributes)
            if not is_trivial(premise, target):
                break
        else:
            return
        if log_fisher(both[position], sizes[position], y, n) > log_level:
            return
        yield Chosen(position, sizes[position], both[position])
        covered = left & rows.extent(premise)
        left ^= covered
        taken = rows.take(members(covered))
        sizes = list(map(sub, sizes, counting.supports(rules, taken)))
        both = list(map(sub, both, counting.rule_supports(rules, taken)))


def _standard_score(k: int, x: int, y: int, n: int) -> float:
    """Return by how many standard deviations k of x rows exceed the share that y of n have."""
    return (k * n - x * y) / sqrt(x * y * (n - x) * (n - y) / n)
