"""What `join_lines` makes lines of text from."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Union


@dataclass(frozen=True)
class SpelledSets:
    """A column of sets, and how to write one.

    A set of one name is its entry in `alone`. A larger one is the `opening`, its entries in
    `among_others` with the `separator` between them, and the `closing`.
    """

    codes: Sequence[int]
    ends: Sequence[int]
    empty: str
    alone: list[str]
    among_others: list[str]
    opening: str
    separator: str
    closing: str


Piece = Union[str, list[str], "array[Any]", SpelledSets]
"""A part of every line: the same text in each, or a text, a number or a set for each.

Numbers are an `array` of type `"I"` or `"d"`, and are written as `repr` writes them.
"""
