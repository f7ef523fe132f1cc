"""Confident rules by counting: a depth-first search through the frequent premises, as in Eclat.

Each premise counts its rows with every target that is still open. A target closes once the premise
concludes it, or once the two together are too rare. A premise is extended only by attributes that
cost it some rows, since any other extension has the same counts as a smaller premise.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..bits import Monitor, members
from .family import Family
from .rows import Rows
from .work import count_work


class _Extension(NamedTuple):
    """An attribute, with the number of rows and the open targets that it left a shorter premise."""

    attribute: int
    rows: int
    targets: int


def mine(
    rows: Rows,
    tasks: Sequence[tuple[int, int, int]],
    min_support: int,
    confidence: Fraction,
    max_premise: int,
    share: int,
    shares: int,
    monitor: Monitor,
) -> Family:
    """Return confident rules, among which are all the minimal ones that the tasks ask for.

    A task is (seed, candidates, targets): it asks for the premises made of the seed and some
    candidates. The `shares` make up the whole. The monitor counts rules and visited premises.
    """
    columns = [rows.extent(1 << a) for a in range(rows.width)]
    numerator = confidence.numerator
    denominator = confidence.denominator
    found = defaultdict(list)

    def visit(
        premise: int, extent: int, candidates: list[_Extension], targets: int, top: bool
    ) -> int:
        """Judge a premise and its extensions, and return the targets that it leaves open."""
        n = extent.bit_count()
        made = 1
        for d in members(targets & ~premise):
            both = (extent & columns[d]).bit_count()
            if both < min_support:
                targets ^= 1 << d
            elif both * denominator >= n * numerator:
                targets ^= 1 << d
                if not (top and share):
                    found[d].append(premise)
                    made += 1
        count_work(targets.bit_count() + len(candidates))
        monitor(made)
        extensions: list[_Extension] = []
        for turn, candidate in enumerate(candidates if premise.bit_count() < max_premise else ()):
            a = candidate.attribute
            still_open = targets & candidate.targets & ~(premise | 1 << a)
            if not still_open:
                continue
            narrowed = extent & columns[a]
            left = narrowed.bit_count()
            if left < min_support or left in (n, candidate.rows):
                continue
            if not top or turn % shares == share:
                still_open = visit(premise | 1 << a, narrowed, extensions, still_open, False)
            if still_open:
                extensions.append(_Extension(a, left, still_open))
        return targets

    for seed, attributes, targets in tasks:
        if seed.bit_count() <= max_premise:
            commonest_first = sorted(
                members(attributes & ~seed), key=lambda a: -columns[a].bit_count()
            )
            visit(
                seed,
                rows.extent(seed),
                [_Extension(a, -1, targets) for a in commonest_first],
                targets,
                True,
            )
    return Family(rows.width, found)
