"""Full implications, each a premise with any number of conclusions, stored as members of `Sets`.

One set holds the conclusions in its low half and the premise in its high half. Each half is a whole
number of 64-bit words, and the sets sort by premise.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .python.sets import Sets


def pair_width(width: int) -> int:
    """Return the width of the sets that hold full implications on `width` attributes."""
    return 128 * -(-width // 64)


def join_pairs(width: int, rules: Iterable[tuple[int, int]]) -> list[int]:
    """Return each (premise, conclusions) pair as one set."""
    half = pair_width(width) // 2
    return [premise << half | conclusions for premise, conclusions in rules]


def unpack_rules(rules: Sets) -> list[tuple[int, int]]:
    """Return the (premise, conclusions) pairs, by ascending premise."""
    half = rules.width // 2
    low = (1 << half) - 1
    return [(pair >> half, pair & low) for pair in rules.tolist()]
