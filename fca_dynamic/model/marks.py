"""The cells that mean the same in every format: a gap, a cross, or none.

Every cell is text first, whether it came from a file or from a data frame. So one value means the
same however it arrives.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import lru_cache

Cell = str | None
"""The text of a cell, or `None` for a missing value of a data frame."""


def text_of(value: object) -> Cell:
    """Return a typed value as text, or `None` if it is a missing value of Python, NumPy or pandas.

    Spreadsheets and data frames turn whole numbers into floats and days into timestamps, and this
    turns them back.
    """
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, timedelta):  # as pandas has it, since 0:05:00 is a time of day too
        clock = datetime.min + timedelta(0, value.seconds, value.microseconds)
        return f"{value.days} days {clock.time()}"
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    if text in ("None", "nan", "NaN", "<NA>", "NaT"):
        return None
    return text.removesuffix(" 00:00:00") if isinstance(value, datetime) else text


# Gaps

PLAIN_GAPS = frozenset(["", "?"])
_SPREADSHEET_ERRORS = "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC!"
MISSING = PLAIN_GAPS | {
    "NA",
    "N/A",
    "n/a",
    "NaN",
    "nan",
    "NULL",
    "null",
    *_SPREADSHEET_ERRORS.split(),
}
PADDING = frozenset(["", "nan", "NaN"])
"""What fills up a short basket."""


# Yes and no

_TICKS = frozenset("✓✔☑✅🗸🗹√")
_EXES = frozenset("x\u00d7✕☒")  # a cross, which some people write for no beside ticks
_BALLOT_EXES = frozenset("✗✘✖❌")  # no cross, which some people write for yes beside blanks
MARKS = _TICKS | _EXES | frozenset("*•●■★")
"""The crosses beside which a blank is no gap, but says no."""
_WORDS = {
    **dict.fromkeys([*MARKS, "+", "true", "t", "yes", "y"], "1"),
    **dict.fromkeys([*_BALLOT_EXES, *".-\u2013\u2014\u2212·☐", "", "false", "f", "no", "n"], "0"),
}
_OPPOSITES = {"y", "n", "yes", "no"}, {"t", "f", "true", "false"}
_ZERO_OR_ONE = re.compile(r"[01]([.,]0+)?(e[-+]?0+)?")


@lru_cache(maxsize=256)
def digit_of(cell: str) -> str | None:
    """Return `"1"` for a cross, `"0"` for none, and `None` for anything else.

    >>> [digit_of(cell) for cell in ("X", " No", "1.0", "2")]
    ['1', '0', '1', None]
    """
    cell = _bare(cell)
    return cell[0] if _ZERO_OR_ONE.fullmatch(cell) else _WORDS.get(cell)


def _bare(cell: str) -> str:
    return cell.strip().lower().removesuffix("\ufe0f")  # which only asks for a coloured sign


def doubt_about(cells: Collection[str]) -> str | None:
    """Return why the distinct marks of a table have two readings, if they do.

    >>> doubt_about(["✓", "✗", ""]), doubt_about(["✗", ""])
    (None, "'✗' may mean yes or no where nothing is ticked. Write X for yes, and a blank for no.")
    """
    marks = set(map(_bare, cells))
    advice = "Write X for yes, and a blank for no."
    if marks & _TICKS and marks & _EXES and marks <= {*_TICKS, *_EXES, ""}:
        return f"{min(marks & _EXES)!r} may mean yes or no beside ticks. {advice}"
    if marks & _BALLOT_EXES and marks - _BALLOT_EXES and not marks & _TICKS:
        return f"{min(marks & _BALLOT_EXES)!r} may mean yes or no where nothing is ticked. {advice}"
    return None


def are_yes_or_no(texts: Collection[str]) -> bool:
    """Return whether the values of a column say yes or no. Letters must be a pair of opposites.

    >>> are_yes_or_no(["y", "n"]), are_yes_or_no(["x", "f"])
    (True, False)
    """
    if not texts or not all(map(digit_of, texts)) or doubt_about([*texts, ""]):
        return False
    words = {text.lower() for text in texts if text.isalpha()}
    if words.isdisjoint("ntf") and not words >= {"x", "y"}:
        return True
    has_both = len(set(map(digit_of, texts))) == 2
    return has_both and any(words <= pair for pair in _OPPOSITES)
