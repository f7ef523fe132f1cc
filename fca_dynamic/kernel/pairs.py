"""Full implications, each a premise with any number of conclusions, stored as members of `Sets`.

One set holds the conclusions in its low half and the premise in its high half. Each half is a whole
number of 64-bit words, and the sets sort by premise.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .python.sets import Sets

_WORD_BITS = 64


def pair_width(width: int) -> int:
    """Return the width of the sets that hold full implications on `width` attributes."""
    words = (width + _WORD_BITS - 1) // _WORD_BITS
    return 2 * _WORD_BITS * words


def join_pairs(width: int, rules: Iterable[tuple[int, int]]) -> list[int]:
    """Return each (premise, conclusions) pair as one set."""
    half = pair_width(width) // 2
    return [premise << half | conclusions for premise, conclusions in rules]


def unpack_rules(rules: Sets) -> list[tuple[int, int]]:
    """Return the (premise, conclusions) pairs, by ascending premise."""
    half = rules.width // 2
    low = (1 << half) - 1
    return [(pair >> half, pair & low) for pair in rules.tolist()]


def resized_pairs(rules: Sets, old_width: int, width: int) -> Sets:
    """Return the same implications on more attributes."""
    if pair_width(width) == rules.width:
        return rules
    half = pair_width(width) // 2
    unused = [-1] * (rules.width // 2 - old_width)
    positions = [*range(old_width), *unused, *range(half, half + old_width), *unused]
    return rules.renumber(positions, pair_width(width))
