"""Cells that hold several values, such as `Bus;Bike` or `['Bus', 'Bike']`."""

from __future__ import annotations

import ast
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from .cells import number_of

SEPARATORS = ";|\n,"
"""What may part the values of a cell, with the one that is least usual in plain text first."""

BRACKETS = re.compile(r"\[[^][]*\]|\{[^{}]*\}|\([^()]*\)")
"""One pair of brackets around a whole text."""

_PRINTED = re.compile(r"""(?:frozen)?set\((.*)\)|(\(\)|\[\]|[(\[{]\s*u?['"].*[)\]}])""", re.DOTALL)
_STRING = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_WITHOUT_COMMAS = re.compile(rf"\[(?:(?:{_STRING})\s*)+\]")  # as NumPy prints it
_ALONE = -1
_MANY = 100  # distinct cells, of which answers would mostly be lists
_SAMPLE = 1000  # distinct cells


def printed_values(text: str) -> tuple[str, ...] | None:
    """Read a tuple, list or set of names as Python prints it, or return `None` for other text.

    >>> printed_values("['a, b', 'c']"), printed_values("[a]")
    (('a, b', 'c'), None)
    """
    match = _PRINTED.fullmatch(text.strip())
    if not match:
        return None
    literal = match[2] or match[1] or "()"
    if _WITHOUT_COMMAS.fullmatch(literal):
        literal = f"[{', '.join(re.findall(_STRING, literal))}]"
    try:
        values = ast.literal_eval(literal)
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return None
    if isinstance(values, set):
        return tuple(sorted(map(str, values)))
    if isinstance(values, tuple | list):
        return tuple([str(value) for value in values if value is not None])
    return None


def split_values(text: str, separator: str | None) -> Sequence[str]:
    """Return the values of a cell. Without a separator, only a printed list has several.

    >>> split_values("{a, b}", ","), split_values("a, b", None)
    (['a', 'b'], ['a, b'])
    """
    values: Iterable[str] | None = printed_values(text)
    if values is None and separator:
        values = _inside_brackets(text.strip(), separator).split(separator)
    elif values is None:
        values = [text]
    return list(filter(None, map(str.strip, values)))


def _inside_brackets(text: str, separator: str) -> str:
    """Take off the brackets of a list. Parentheses around one value, as in (none), belong to it."""
    if BRACKETS.fullmatch(text) and (text[0] != "(" or separator in text):
        return text[1:-1]
    return text


def separator_in(texts: Iterable[str]) -> str | None:
    """Return the first of the usual separators that some cell has, outside of printed lists."""
    plain = [text for text in texts if printed_values(text) is None]
    joined = "".join(plain)
    found = next((separator for separator in SEPARATORS if separator in joined), None)
    if found is None and plain and all(map(BRACKETS.fullmatch, plain)):
        return ","
    return found


def separator_of_answers(texts: Collection[str]) -> str | None:
    """Return what parts the cells of a column, if their parts occur alone too.

    Prose has commas as well, so there each part must, and "Paris, France" beside "France" is whole.

    >>> separator_of_answers(["Bus;Bike", "Bus"]), separator_of_answers(["Bus, Bike", "Bus"])
    (';', None)
    """
    for separator, lists, recurring in _lists_in(texts, SEPARATORS):
        enough = all if separator == "," else any
        telling = sum(enough(map(recurring.__contains__, values)) for values in lists.values())
        is_prose = len(texts) > _MANY and 5 * len(lists) < min(len(texts), _SAMPLE)
        if 2 * telling >= len(lists) and not is_prose:
            return separator
    return None


def cell_with_several(
    texts: Collection[str], separators: str = SEPARATORS
) -> tuple[str, str] | None:
    """Return a cell that may have several values, with what parts them. Any sign is enough."""
    for separator, lists, recurring in _lists_in(texts, separators):
        telling = [
            text
            for text, values in lists.items()
            if recurring.intersection(values) or re.search(r"\w[;|]\w", text)
        ]
        if 2 * len(telling) >= len(lists):
            return telling[0], separator
    return None


def _lists_in(
    texts: Collection[str], separators: str
) -> Iterator[tuple[str, dict[str, Sequence[str]], set[str]]]:
    """Yield each separator with the cells that it would split, and the values that recur.

    Those turn up alone too, or in another place, which the state in "Springfield, IL" does not.
    """
    for separator in filter("".join(texts).__contains__, separators):
        joined = list(islice((text for text in texts if separator in text), _SAMPLE))
        split = {text: split_values(text, separator) for text in joined}
        places: dict[str, set[int]] = defaultdict(set)
        for values in split.values():
            for place, value in enumerate(values):
                places[value].add(place if len(values) > 1 else _ALONE)
        recurring = {value for value, found in places.items() if len(found) > 1}
        recurring |= places.keys() & texts
        lists = {text: own for text, own in split.items() if _may_be_a_list(text, own, separator)}
        if lists:
            yield separator, lists, recurring


def _may_be_a_list(text: str, values: Sequence[str], separator: str) -> bool:
    """Rule out what else has commas: a number, an interval, or a phrase such as "Yes, often"."""
    if len(values) < 2:
        return False
    if separator != ",":
        return True
    is_interval = len(values) == 2 and None not in [number_of(v.strip("[]()")) for v in values]
    is_phrase = values[0][0].isupper() and values[1][0].islower()
    return not (is_interval or is_phrase or number_of(text) is not None)
