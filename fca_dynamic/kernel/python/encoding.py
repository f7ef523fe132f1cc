"""Numbers and sets as bytes, at a cost that follows their size and not the width."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ..bits import members

_DIGIT_BITS = 7
_MORE_DIGITS = 1 << _DIGIT_BITS
_NUMBER_BITS = 32


def write_number(data: bytearray, number: int) -> None:
    """Write seven bits to a byte, lowest first. The top bit of a byte says that another follows."""
    while number >= _MORE_DIGITS:
        data.append(number % _MORE_DIGITS | _MORE_DIGITS)
        number >>= _DIGIT_BITS
    data.append(number)


def write_set(data: bytearray, attributes: int) -> None:
    """Write the steps from one attribute to the next, starting at -1, and then a zero."""
    previous = -1
    for a in members(attributes):
        write_number(data, a - previous)
        previous = a
    data.append(0)


def write_sectors(sectors: Mapping[int, Sequence[int]]) -> bytes:
    """Write each sector that is not empty as its number, its size and its ascending sets."""
    data = bytearray()
    for number, sets in sorted(sectors.items()):
        if sets:
            write_number(data, number)
            write_number(data, len(sets))
        for attributes in sets:
            write_set(data, attributes)
    return bytes(data)


class ByteReader:
    """Reads what those functions wrote. Anything ill-formed is a `ValueError`."""

    def __init__(self, data: bytes | memoryview) -> None:
        self._data = bytes(data)
        self._position = 0

    def done(self) -> bool:
        """Return whether all is read."""
        return self._position == len(self._data)

    def number(self) -> int:
        """Read a number."""
        number = 0
        for shift in range(0, _NUMBER_BITS, _DIGIT_BITS):
            if self.done():
                raise ValueError("the bytes are cut short")
            byte = self._data[self._position]
            self._position += 1
            number |= byte % _MORE_DIGITS << shift
            if byte < _MORE_DIGITS and not number >> _NUMBER_BITS:
                return number
        raise ValueError("a number is too large")

    def set(self, width: int) -> int:
        """Read a set."""
        attributes = 0
        reached = 0
        while step := self.number():
            reached += step
            if reached > width:
                raise ValueError("a set has an attribute beyond the width")
            attributes |= 1 << (reached - 1)
        return attributes

    def sectors(self, width: int, count: int) -> Iterator[tuple[int, list[int]]]:
        """Read all that is left as sectors, of which there may be `count`."""
        previous = -1
        while not self.done():
            number = self.number()
            if not previous < number < count:
                raise ValueError("the sectors are out of order")
            sets = [self.set(width) for _ in range(self.number())]
            if any(a >= b for a, b in pairwise(sets)):
                raise ValueError("the sets are out of order")
            yield number, sets
            previous = number
