"""Sets of attributes as integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

Monitor = Callable[[int], None]
"""Hears now and then how many premises were made since its last call, and may raise."""


def unmonitored(made: int) -> None:
    """The monitor that lets everything run."""


def members(attributes: int) -> list[int]:
    """The positions in a set, ascending.

    >>> members(0b10110)
    [1, 2, 4]
    """
    positions = []
    while attributes:
        lowest = attributes & -attributes
        positions.append(lowest.bit_length() - 1)
        attributes ^= lowest
    return positions


def set_of(positions: Iterable[int]) -> int:
    """The inverse of `members`."""
    attributes = 0
    for position in positions:
        attributes |= 1 << position
    return attributes


def union(sets: Sequence[int], chosen: int) -> int:
    """The union of `sets[a]` for the members `a` of `chosen`."""
    result = 0
    while chosen:
        highest = chosen.bit_length() - 1
        result |= sets[highest]
        chosen ^= 1 << highest
    return result


def renumbered(attributes: int, positions: Sequence[int]) -> int:
    """The set with each `a` moved to `positions[a]`, or left out where that is negative."""
    return set_of(positions[a] for a in members(attributes) if positions[a] >= 0)
