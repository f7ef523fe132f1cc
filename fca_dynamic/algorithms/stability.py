"""How little a concept depends on single objects: Kuznetsov's stability, and Δ-stability."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..errors import LimitError
from ..kernel import Rows
from ..kernel.bits import full_mask

_MOST_EXTENTS = 1_000_000


def stability(rows: Rows, intent: int) -> Fraction:
    """Return the share of the subsets of an extent whose common properties are just the intent.

    Such a subset lies within no other property's column. They are counted by inclusion and
    exclusion over the columns, where the terms of equal intersections are summed as they arise.
    """
    extent = rows.extent(intent)
    others = (a for a in range(rows.width) if not intent >> a & 1)
    columns = sorted({extent & rows.extent(1 << a) for a in others}, key=int.bit_count)
    signs = {extent: 1}
    while columns:
        column = columns.pop()
        columns = [other for other in columns if other & ~column]  # the rest adds no subset
        terms = Counter(signs)
        for objects, sign in signs.items():
            terms[objects & column] -= sign
        signs = {objects: sign for objects, sign in terms.items() if sign}
        if len(signs) > _MOST_EXTENTS:
            raise LimitError(
                f"the stability of this concept needs more than {_MOST_EXTENTS:,} of the concepts "
                "below it. Use delta_stability, which needs none."
            )
    subsets = sum(sign << objects.bit_count() for objects, sign in signs.items())
    return Fraction(subsets, 1 << extent.bit_count())


def delta_stability(rows: Rows, intent: int) -> int:
    """Return the fewest objects that an intent loses by one more property."""
    (support,) = rows.supports([intent])
    others = full_mask(rows.width) & ~intent
    return support - max(rows.take(rows.having(intent)).counts(others), default=0)


def most_stable(
    rows: Rows, intent_at: Callable[[int], int], supports: Sequence[int], count: int
) -> list[int]:
    """Return the intents of greatest Δ-stability, without the first. They come by rising support.

    No concept loses more objects than it has, so the small ones need not be looked at.
    """
    best: list[tuple[int, int]] = []
    for index in range(len(supports) - 1, 0, -1):
        if len(best) == count and (not best or supports[index] <= best[0][0]):
            break
        heapq.heappush(best, (delta_stability(rows, intent_at(index)), index))
        if len(best) > count:
            heapq.heappop(best)
    return [intent_at(index) for _, index in sorted(best, reverse=True)]
