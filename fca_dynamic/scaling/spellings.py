"""The spellings that are one category. Frames, their CSV files and people write a value apart."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime

from ..model.names import normalized
from .cells import shortest_float32

_WHOLE_FLOAT = re.compile(r"(-?[0-9]+)\.0+")
_MIDNIGHT = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})[ T]00:00:00(?:\.0+)?")
_LONG_FLOAT = re.compile(r"-?[0-9]+\.[0-9]{9,}")  # as a 32-bit float is, once it has been widened
_WORD = re.compile(r"\b[^\W\d_]{3,}\b")


def category_of(text: str) -> str:
    """Return the name of the category that a stripped cell gives.

    >>> [category_of(text) for text in ("1.10", "2.0", "2024-03-04 00:00:00")]
    ['1.10', '2', '2024-03-04']
    """
    if text.endswith("0") and (match := _WHOLE_FLOAT.fullmatch(text) or _MIDNIGHT.fullmatch(text)):
        return match[1]
    return normalized(text)


def meaning_of(category: str, *, any_case: bool) -> str:
    """Return what all spellings of a category have in common. Short codes keep their case.

    >>> [meaning_of(category, any_case=True) for category in ("St Ives", "Aa", "2024-03-04T09:30")]
    ['st ives', 'Aa', '2024-03-04 09:30:00']
    """
    if category[-1:].isdigit():
        if _LONG_FLOAT.fullmatch(category):
            return str(shortest_float32(float(category)))
        if category[4:5] == "-" == category[7:8]:
            with suppress(ValueError):
                return category_of(str(datetime.fromisoformat(category)))
    folded = category.casefold()
    if folded in ("true", "false") or (any_case and folded != category and _WORD.search(category)):
        return folded
    return category_of(category)
