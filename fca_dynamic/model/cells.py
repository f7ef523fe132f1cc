"""What the content of a cell means: a cross, a number or a gap."""

from __future__ import annotations

import math
import re
from functools import lru_cache

MISSING = frozenset(["", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"])

Number = int | float

_WORDS = {
    **dict.fromkeys(["x", "+", "\u00d7", "✓", "✔", "true", "t", "yes", "y"], "1"),
    **dict.fromkeys(["", ".", "-", "\u2013", "false", "f", "no", "n"], "0"),
}
_ZERO_OR_ONE = re.compile(r"[01]([.,]0+)?(e[-+]?0+)?")
_PLAIN = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?"
)
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


@lru_cache(maxsize=256)
def digit_of(cell: str) -> str | None:
    """Return `"1"` for a cross, `"0"` for none, and `None` for anything else.

    >>> [digit_of(cell) for cell in ("X", " No", "1.0", "2")]
    ['1', '0', '1', None]
    """
    cell = cell.strip().lower()
    return cell[0] if _ZERO_OR_ONE.fullmatch(cell) else _WORDS.get(cell)


def text_of(value: object) -> str | None:
    """Return a typed cell as text, or `None` if it is a missing value of Python, NumPy or pandas.

    Spreadsheets and data frames turn whole numbers into floats, and this turns them back.
    """
    if isinstance(value, str):
        return value
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    return None if text in ("None", "nan", "NaN", "<NA>", "NaT") else text


def reads_either_way(text: str) -> bool:
    """Return whether the one mark in a number, as in 1,234, could part decimals or thousands."""
    return bool(_EITHER_WAY.fullmatch(text))


def number_of(text: str, decimal: str | None = None) -> Number | None:
    """Return the finite number that a stripped cell spells, or `None`.

    A lone point or comma is the decimal mark, unless `decimal` is the other one and it could part
    thousands.

    >>> [number_of(text) for text in ("7", "1,5", "2.0", "1.234,5", "seven")]
    [7, 1.5, 2, 1234.5, None]
    """
    if text.isdigit() and text.isascii() and len(text) < 300:
        return int(text)
    text = text.replace("\u2212", "-")
    grouped = _GROUPED.fullmatch(text)
    if grouped and (not reads_either_way(text) or decimal not in (None, grouped[1])):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text.replace(",", "."))):
        return None
    if text.lstrip("+-").isdigit():
        return int(text)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
