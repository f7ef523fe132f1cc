"""The patterns of Java's `SimpleDateFormat`, in which ARFF declares its dates."""

from __future__ import annotations

import re
from datetime import datetime

from ...scaling.cells import spelled_date

_PART = re.compile(r"'((?:[^']|'')+)'|''|([A-Za-z])\2*|.")
_ZONE = re.compile(r"([0-9]:[0-9:.]+(?: ?[AP]M)?) ?(?:[A-Z]+[-+][0-9:]+|[A-Z]+|[-+][0-9:]+)")
_BY_LETTERS = {"yy": "%y", "MMM": "%b", "MMMM": "%B", "EEEE": "%A"}
_BY_LETTER = {
    **{"y": "%Y", "M": "%m", "d": "%d", "D": "%j", "E": "%a"},
    **{"H": "%H", "h": "%I", "m": "%M", "s": "%S", "S": "%f", "a": "%p"},
    **{"Z": "%z", "X": "%z", "z": "%z"},
}


def python_pattern(java_pattern: str) -> str:
    """Return the same pattern for `strptime`, or raise `KeyError` for a letter that it lacks.

    >>> python_pattern("dd.MM.yyyy 'at' HH:mm")
    '%d.%m.%Y at %H:%M'
    """

    def translated(part: re.Match[str]) -> str:
        if part[2]:
            return _BY_LETTERS.get(part[0]) or _BY_LETTER[part[2]]
        return (part[1] or part[0]).replace("''", "'").replace("%", "%%")

    return _PART.sub(translated, java_pattern)


def in_iso_form(text: str, pattern: str) -> str:
    """Return a date or a time as ISO 8601 has it. A part of a date, such as a month, stays.

    Raises:
        ValueError: The text does not fit the pattern, which is one for `strptime`.
    """
    if "%z" in pattern:  # a date is read as its own clock shows it, and Python knows few zones
        text = _ZONE.sub(r"\1", text)
        pattern = re.sub(" ?%z", "", pattern)
    has_year = bool(re.search("%[Yy]", pattern))
    has_day = bool(re.search("%[dj]", pattern))
    if has_year and has_day:
        return spelled_date(datetime.strptime(text, pattern))
    if not re.search("%[YymbBdjaA]", pattern):
        return datetime.strptime(text, pattern).time().isoformat()
    return text
