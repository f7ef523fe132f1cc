"""Sets turned on their side, so that one operation on a bit array asks all of them at once."""

from __future__ import annotations

from collections.abc import Iterable

from bitarray import bitarray


def transpose(sets: Iterable[int], width: int) -> list[int]:
    """For each attribute, the set of positions in `sets` that have it.

    >>> transpose([0b01, 0b11, 0b10], width=2)
    [3, 6]
    """
    size = (width + 7) // 8
    bits = bitarray(endian="little")
    bits.frombytes(b"".join([attributes.to_bytes(size, "little") for attributes in sets]))
    return [int.from_bytes(bits[a :: 8 * size].tobytes(), "little") for a in range(width)]


class SubsetIndex:
    """A growing list of sets that tells which of them lie within a given set."""

    def __init__(self, width: int, sets: Iterable[int] = ()) -> None:
        self.sets = list(sets)
        self._all = (1 << len(self.sets)) - 1
        self._having = {
            1 << a: column for a, column in enumerate(transpose(self.sets, width)) if column
        }

    def append(self, attributes: int) -> None:
        """Add a set, at the next position."""
        position = 1 << len(self.sets)
        self.sets.append(attributes)
        self._all |= position
        while attributes:
            lowest = attributes & -attributes
            self._having[lowest] = self._having.get(lowest, 0) | position
            attributes ^= lowest

    def within(self, attributes: int) -> int:
        """The positions of the subsets of `attributes`."""
        outside = 0
        for attribute, column in self._having.items():
            if not attribute & attributes:
                outside |= column
        return self._all ^ outside
