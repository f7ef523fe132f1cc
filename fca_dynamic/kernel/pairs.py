"""Full implications, each a premise with any number of conclusions, stored as members of `Sets`.

One set holds the conclusions in its low half and the premise in its high half. Each half is a whole
number of 64-bit words, and the sets sort by premise.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
    return renumbered_pairs(rules, range(old_width), width)


def renumbered_pairs(rules: Sets, positions: Sequence[int], width: int) -> Sets:
    """Move each attribute to its position. An implication goes if one of those is negative."""
    half = pair_width(width) // 2
    low = [*positions, *[-1] * (rules.width // 2 - len(positions))]
    high = [-1 if to < 0 else half + to for to in low]
    return rules.renumber(low + high, pair_width(width))
