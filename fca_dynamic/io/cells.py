"""What the text of a cell means."""

from __future__ import annotations

import re
from functools import lru_cache

MISSING = frozenset(["", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"])

_WORDS = {
    **dict.fromkeys(["x", "+", "\u00d7", "✓", "✔", "true", "t", "yes", "y"], "1"),
    **dict.fromkeys(["", ".", "-", "\u2013", "false", "f", "no", "n"], "0"),
}
_NUMBER = re.compile(r"[01]([.,]0+)?(e[-+]?0+)?")


@lru_cache(maxsize=256)
def digit_of(cell: str) -> str | None:
    """`"1"` for a cross, `"0"` for none, and `None` for anything else.

    >>> [digit_of(cell) for cell in ("X", " No", "1.0", "2")]
    ['1', '0', '1', None]
    """
    cell = cell.strip().lower()
    return cell[0] if _NUMBER.fullmatch(cell) else _WORDS.get(cell)


def text_of(value: object) -> str:
    """A typed cell as text. Spreadsheets and data frames turn whole numbers into floats."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
