"""Close-by-One under implications: the pseudo-intents of a table, and the models of rules.

The sets that are closed under the Duquenne-Guigues implications of their proper subsets are the
intents and the pseudo-intents. Trying the last attribute first, Close-by-One meets them in Ganter's
lectic order, so each set comes after its subsets and all the implications that it needs are known.
That is Janostik, Konecny and Krajca's LinCbO. In place of its counters, the compiled kernel lets
each implication wait on one attribute of its premise.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..bits import Monitor, set_of
from ..pairs import join_pairs, pair_width
from .chaining import ForwardChainer
from .intents import rank_by_support
from .rows import Rows
from .sets import Sets


def _walk(
    ranked: Sequence[int],
    chainer: ForwardChainer,
    visit: Callable[[int], int | None],
    monitor: Monitor,
) -> None:
    """Visit the sets that are closed under rules, which may grow on the way, in lectic order.

    `visit` returns the superset to go on from, or `None` to skip all supersets.
    """
    earlier = [set_of(ranked[:rank]) for rank in range(len(ranked))]
    stack: list[tuple[int, int]] = []

    def extend(closed: int, start: int) -> None:
        stack.extend((closed, r) for r in range(start, len(ranked)) if not closed >> ranked[r] & 1)

    if (least := visit(chainer.close(0))) is not None:
        extend(least, 0)
    while stack:
        parent, rank = stack.pop()
        monitor(0)
        forbidden = earlier[rank] & ~parent
        closed = chainer.close(parent | 1 << ranked[rank])
        if not closed & forbidden:
            grown = visit(closed)
            if grown is not None and not grown & forbidden:
                extend(grown, rank + 1)


def pseudo_intents(
    rows: Rows, within: int, min_support: int, max_premise: int, most_intents: int, monitor: Monitor
) -> Sets | None:
    """Return the pseudo-intents `within` a closed set that meet the bounds, with their closures.

    It has to visit every intent. After `most_intents` of them it gives up, and returns `None`.
    """
    visited = 0
    width = rows.width
    chainer = ForwardChainer(width, Sets(pair_width(width)))
    found = []

    def visit(candidate: int) -> int | None:
        nonlocal visited
        if visited >= most_intents or candidate.bit_count() > max_premise:
            return None
        if rows.supports([candidate])[0] < min_support:
            return None
        visited += 1
        if (closure := rows.close(candidate)) != candidate:
            chainer._append(candidate, closure)
            found.append((candidate, closure))
            monitor(1)
        return closure

    _walk(rank_by_support(rows, within, min_support), chainer, visit, monitor)
    if visited >= most_intents:
        return None
    return Sets(pair_width(width), join_pairs(width, found))


def irreducible_models(width: int, rules: Sets, monitor: Monitor) -> list[int]:
    """Return the closed sets of `rules` that are not the intersection of larger ones.

    They are the rows of the smallest table with that closure system. The monitor counts every
    closed set, since all of them are listed first.
    """
    models = []

    def visit(model: int) -> int:
        models.append(model)
        monitor(1)
        return model

    _walk(range(width), ForwardChainer(width, rules), visit, monitor)
    kept = Rows(width, [])
    for model in reversed(models):  # supersets first
        monitor(0)
        if kept.close(model) != model:
            kept = kept.edited({kept.slots: model})
    return kept.tolist()
