"""Minimal premises from rows: depth-first search for minimal transversals.

A premise of d escapes every row that lacks d. It is minimal when each of its attributes has a
*witness*: a row that lacks d and that attribute, but has the rest of the premise. The search is
Murakami and Uno's MMCS, except that a node judges all its candidates at once: a candidate stays
only if some witness of each chosen attribute has it, and ends the premise if no uncovered row does.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..bits import Monitor, members, transpose, union, unmonitored
from .family import Family
from .rows import Rows
from .work import count_work


class _Node(NamedTuple):
    chosen: int
    candidates: int
    witnesses: list[int]  # for each chosen attribute, a set of traces
    uncovered: int  # the traces that contain `chosen`
    support: int  # the rows that contain `chosen`


class Search:
    """A search for the minimal premises that `Family.select(targets, within, seeds)` selects.

    With `below`, a witness must also have all that is below its attribute, which gives the long
    premises of the D-basis. Subsets inherit that test, and the two bounds, so all three prune.
    """

    def __init__(
        self,
        rows: Rows,
        targets: int,
        within: int,
        seeds: int | None,
        below: Sequence[int] | None,
        min_support: int,
        max_premise: int,
    ) -> None:
        self._width = rows.width
        self._rows = len(rows)
        self._within = within
        self._seeds = seeds
        self._ordered = below is not None
        self._min_support = min_support
        self._max_premise = max_premise
        table = rows.tolist()
        count_work(4 * len(table) + 4 * rows.width)
        self._columns = transpose(table, rows.width) if min_support else []

        seen = within | (seeds or 0)
        if below:
            seen |= union(below, seen)
        served = _maximal_traces(table, seen, targets, rows.width)
        self._traces = list(served)
        self._serving = transpose(served.values(), rows.width)
        self._having = transpose(served, rows.width)
        self._witnessing = [~column for column in self._having]
        for a, lower in enumerate(below or ()):
            for b in members(lower):
                self._witnessing[a] &= self._having[b]

    def run(
        self,
        targets: int,
        share: int = 0,
        shares: int = 1,
        monitor: Monitor = unmonitored,
        most: int = sys.maxsize,
    ) -> Family:
        """Return the sectors of some targets, or one of their `shares`, which make up the whole.

        With `most`, the search of a sector may stop once it has found that many premises.
        """
        return Family(
            self._width,
            {d: self._sector(d, share, shares, monitor, most) for d in members(targets)},
        )

    def _sector(self, d: int, share: int, shares: int, monitor: Monitor, most: int) -> list[int]:
        if self._rows < self._min_support:
            return []
        if not self._serving[d]:
            return [0] if self._seeds is None and not share else []
        if not self._max_premise:
            return []
        first = self._within if self._seeds is None else self._seeds
        root = _Node(0, first & ~(1 << d), [], self._serving[d], (1 << self._rows) - 1)
        found: list[int] = []
        split = 2 if self._max_premise > 2 else 1  # the depth at which shares take turns
        turns = count()
        reported = 0
        stack = [iter([root])]  # premises can be longer than Python's stack is deep
        while stack and len(found) < most:
            node = next(stack[-1], None)
            depth = len(stack) - 1
            if node is None:
                stack.pop()
            elif depth != split or next(turns) % shares == share:
                completing, others = self._judge(node)
                if completing and (depth >= split or not share):
                    found += [node.chosen | 1 << a for a in members(completing)]
                    if len(found) > reported + 1000:
                        monitor(len(found) - reported)
                        reported = len(found)
                if others and depth + 1 < self._max_premise:
                    stack.append(self._children(node, others, d))
                    monitor(0)
        monitor(len(found) - reported)
        return found

    def _judge(self, node: _Node) -> tuple[int, int]:
        """Return the candidates that complete the premise, and those that it can go on with."""
        candidates = node.candidates
        count_work(8 + candidates.bit_count())
        if self._ordered:
            for a in members(candidates):
                if not node.uncovered & self._witnessing[a]:
                    candidates ^= 1 << a
        if self._min_support:
            for a in members(candidates):
                if (node.support & self._columns[a]).bit_count() < self._min_support:
                    candidates ^= 1 << a
        others = self._present(node.uncovered, candidates)
        return candidates ^ others, others

    def _children(self, node: _Node, others: int, d: int) -> Iterator[_Node]:
        if self._seeds is not None and not node.chosen:
            choices = others
            others = self._within & ~(1 << d)
        else:
            choices = others & ~self._traces[(node.uncovered & -node.uncovered).bit_length() - 1]
        candidates = others & ~choices
        for a in members(choices):
            having = self._having[a]
            witnesses = [node.uncovered & self._witnessing[a]]
            left = self._present(witnesses[0], candidates)
            for before in node.witnesses:
                if not left:
                    break
                after = before & having
                witnesses.append(after)
                if after != before:
                    left = self._present(after, left)
            if left:
                support = node.support & self._columns[a] if self._min_support else 0
                yield _Node(node.chosen | 1 << a, left, witnesses, node.uncovered & having, support)
            candidates |= 1 << a & others

    def _present(self, traces: int, wanted: int) -> int:
        """Return the attributes of `wanted` that one of the `traces` has."""
        if traces.bit_count() <= wanted.bit_count():
            return wanted & union(self._traces, traces)
        for a in members(wanted):
            if not traces & self._having[a]:
                wanted ^= 1 << a
        return wanted


def _maximal_traces(rows: list[int], seen: int, targets: int, width: int) -> dict[int, int]:
    """Map the traces of the rows on `seen`, largest first, to the targets that they matter for.

    A trace matters for a target if it is maximal among the traces of the rows that lack the target.
    """
    lacked: dict[int, int] = {}
    for row in rows:
        if targets & ~row:
            lacked[row & seen] = lacked.get(row & seen, 0) | targets & ~row
    traces = sorted(lacked, key=int.bit_count, reverse=True)
    having = transpose(traces, width)
    lacking = transpose([lacked[trace] for trace in traces], width)
    served = {}
    for i, trace in enumerate(traces):
        larger = (1 << i) - 1
        for a in members(trace):
            larger &= having[a]
        left = lacked[trace]
        for d in members(left) if larger else ():
            if larger & lacking[d]:
                left ^= 1 << d
        if left:
            served[trace] = left
    return served
