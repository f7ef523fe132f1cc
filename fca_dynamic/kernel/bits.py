"""Sets of attributes as integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from bitarray import bitarray

_FEW_MEMBERS = 8  # up to so many are found sooner without a bit array

Monitor = Callable[[int], None]
"""A long operation calls its monitor now and then with the number of results that it has made since
the last call. The monitor stops the operation by raising."""


def unmonitored(made: int) -> None:
    """Let an operation run to its end."""


def full_mask(width: int) -> int:
    """Return the set of all the attributes of a table that has `width` of them."""
    return (1 << width) - 1


def members(attributes: int) -> list[int]:
    """Return the positions in a set, ascending.

    >>> members(0b10110)
    [1, 2, 4]
    """
    if attributes.bit_count() > _FEW_MEMBERS:
        bits = bitarray(endian="little")
        bits.frombytes(attributes.to_bytes((attributes.bit_length() + 7) // 8, "little"))
        return list(bits.search(1))
    positions = []
    while attributes:
        lowest = attributes & -attributes
        positions.append(lowest.bit_length() - 1)
        attributes ^= lowest
    return positions


def set_of(positions: Iterable[int]) -> int:
    """Return the set that has these positions."""
    attributes = 0
    for position in positions:
        attributes |= 1 << position
    return attributes


def union(sets: Sequence[int], chosen: int) -> int:
    """Return the union of `sets[a]` for the members `a` of `chosen`."""
    result = 0
    while chosen:
        highest = chosen.bit_length() - 1
        result |= sets[highest]
        chosen ^= 1 << highest
    return result


def positions_without(dropped: int, width: int) -> list[int]:
    """Return where each attribute stands once some are gone, and -1 for those."""
    positions: list[int] = []
    for gone, a in enumerate([*members(dropped), width]):
        positions += range(len(positions) - gone, a - gone)
        positions.append(-1)
    return positions[:width]


def renumbered(attributes: int, positions: Sequence[int]) -> int:
    """Move each `a` of a set to `positions[a]`, or leave it out where that is negative."""
    return set_of(positions[a] for a in members(attributes) if positions[a] >= 0)


def lectic_rank(attributes: int, width: int) -> int:
    """Return a number that is larger for the set that has the first attribute where two differ.

    >>> sorted([0b001, 0b110, 0b100], key=lambda attributes: lectic_rank(attributes, 3))
    [4, 6, 1]
    """
    return int(f"{attributes:0{width}b}"[::-1], 2)


def transpose(sets: Iterable[int], width: int) -> list[int]:
    """Return, for each attribute, the set of positions in `sets` that have it.

    >>> transpose([0b01, 0b11, 0b10], width=2)
    [3, 6]
    """
    size = (width + 7) // 8
    bits = bitarray(endian="little")
    bits.frombytes(b"".join([attributes.to_bytes(size, "little") for attributes in sets]))
    return [int.from_bytes(bits[a :: 8 * size].tobytes(), "little") for a in range(width)]


def split_bytes(block: bytes | memoryview, width: int) -> list[int]:
    """Read little-endian sets of as many bytes as `width` needs, or raise `ValueError`."""
    data = bytes(block)
    size = (width + 7) // 8
    sets = [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
    if len(data) % size or max(sets, default=0) >> width:
        raise ValueError("a set does not fit the properties")
    return sets
