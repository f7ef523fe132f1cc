"""Loops over whole columns: sorting them, and turning them into tuples or lines of text.

`member_list.py` shows what a column of sets looks like.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, repeat
from typing import TypeVar

from ..bits import members, set_of
from ..spelling import Piece, SpelledSets
from .cells import Codes

_Name = TypeVar("_Name")


def gather(numbers: Codes, positions: Codes) -> Codes:
    """Return the numbers at some positions."""
    return array("I", map(numbers.__getitem__, positions))


def order_by(keys: Sequence[tuple[Sequence[float], bool]]) -> Codes:
    """Return the positions in the order of the first key, then the next, and at last their own.

    A key is an `array` of type `"I"` or `"d"`, and whether its largest values come first.

    >>> order_by([(array("I", [5, 7, 5, 5]), True), (array("d", [0.2, 0.9, 0.1, 0.2]), False)])
    array('I', [1, 2, 0, 3])
    """
    positions = list(range(len(keys[0][0])))
    for values, descending in reversed(keys):
        positions.sort(key=values.__getitem__, reverse=descending)
    return array("I", positions)


def compacted(numbers: Codes) -> tuple[Codes, Codes]:
    """Return the distinct numbers in the order of first use, and the code of each among those."""
    code_of = {number: code for code, number in enumerate(dict.fromkeys(numbers))}
    return array("I", code_of), array("I", map(code_of.__getitem__, numbers))


def set_of_names(positions: dict[str, int], names: Iterable[str]) -> int | None:
    """Return the set of the positions of a list or tuple of names, if each is among the keys."""
    if type(names) not in (list, tuple):
        return None
    try:
        return set_of(map(positions.__getitem__, names))
    except (KeyError, TypeError):
        return None


def names_in_set(names: tuple[str, ...], attributes: int) -> tuple[str, ...]:
    """Return the names at the positions of a set."""
    return tuple(map(names.__getitem__, members(attributes)))


def tuples_of(names: Sequence[_Name], codes: Codes, ends: Codes) -> list[tuple[_Name, ...]]:
    """Return each set of a column as a tuple of names."""
    named = tuple(map(names.__getitem__, codes))
    return [named[start:end] for start, end in pairwise([0, *ends])]


def join_lines(lines: int, pieces: Sequence[Piece]) -> bytes:
    """Return so many lines as UTF-8, each made of its part of every piece."""
    columns = [_texts(lines, piece) for piece in pieces]
    return "".join(chain.from_iterable(zip(*columns, strict=True))).encode()


def _texts(lines: int, piece: Piece) -> Iterator[str]:
    if isinstance(piece, str):
        return repeat(piece, lines)
    if isinstance(piece, SpelledSets):
        return _spelled(piece)
    return map(str, piece)


def _spelled(sets: SpelledSets) -> Iterator[str]:
    for start, end in pairwise([0, *sets.ends]):
        if start == end:
            yield sets.empty
        elif start + 1 == end:
            yield sets.alone[sets.codes[start]]
        else:
            names = map(sets.among_others.__getitem__, sets.codes[start:end])
            yield sets.opening + sets.separator.join(names) + sets.closing


def mixed(number: int) -> int:
    """Take one step of the generator SplitMix64, after which every bit depends on all others."""
    word = (1 << 64) - 1
    x = number + 0x9E3779B97F4A7C15 & word
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & word
    x = (x ^ x >> 27) * 0x94D049BB133111EB & word
    return x ^ x >> 31


def hash_records(parts: list[tuple[Codes, Codes]]) -> tuple[bytes, int]:
    """Return a hash of 64 bits for each record, and the sum of those in 64 bits.

    Each part has some keys, and for each record the position of its key. Their order is free.
    """
    terms = [map(list(map(mixed, keys)).__getitem__, codes) for keys, codes in parts]
    hashes = array("Q", map(mixed, map(sum, zip(*terms, strict=True))))
    return hashes.tobytes(), sum(hashes) % (1 << 64)
