"""Split text without quotation marks into cells, and number the distinct ones.

Records and baskets repeat a few values very often. Once each cell is a number, its *code*, Python
has to look only at the distinct values. Text is UTF-8 here, and a delimiter is one ASCII character.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, chain
from typing import Any, TypeVar

_Value = TypeVar("_Value", bound=Hashable)
_SMALL_INTEGERS = range(-(1 << 31), 1 << 31)

Codes = Sequence[int]
"""An `array` of type `"I"`, or any other buffer of 32-bit numbers."""


def code_values(cells: Sequence[_Value]) -> tuple[list[_Value], Codes, Codes]:
    """Return the distinct cells in the order of first use, their counts, and each cell's code."""
    counts = Counter(cells)
    code_of = dict(zip(counts, range(len(counts)), strict=True))
    return list(counts), array("I", counts.values()), array("I", map(code_of.__getitem__, cells))


def code_lists(lists: Sequence[Sequence[object]]) -> tuple[list[Any], Codes, Codes] | None:
    """Return the same as `code_items` for some lists or tuples.

    Return `None` unless each of their items is a string or a signed 32-bit integer.
    """
    items: list[Any] = list(chain.from_iterable(lists))
    if not set(map(type, items)) <= {str, int}:
        return None
    if any(type(item) is int and item not in _SMALL_INTEGERS for item in set(items)):
        return None
    distinct, _, codes = code_values(items)
    return distinct, codes, array("I", accumulate(map(len, lists)))


def code_items(data: bytes, delimiter: str, most: int) -> tuple[list[str], Codes, Codes]:
    """Return the distinct items, the codes of each line's items, and where each line ends in those.

    Empty cells are left out. A space as the delimiter stands for a tab too.
    It stops at once when there are more than `most` distinct items.

    >>> code_items(b"a,b,a\\n\\nb", ",", 10)
    (['a', 'b'], array('I', [0, 1, 0, 1]), array('I', [3, 3, 4]))
    """
    code_of: dict[str, int] = {}
    codes = array("I")
    ends = array("I")
    for cells in _lines(data, delimiter):
        for item in filter(None, cells):
            code = code_of.setdefault(item, len(code_of))
            if code >= most:
                return list(code_of), codes, ends
            codes.append(code)
        ends.append(len(codes))
    return list(code_of), codes, ends


def _lines(data: bytes, delimiter: str) -> Iterable[list[str]]:
    for line in data.splitlines():
        text = line.decode(errors="surrogatepass")
        if delimiter == " ":
            text = text.replace("\t", " ")
        yield text.split(delimiter)
