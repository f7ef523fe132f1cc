"""Lengths of time, as pandas, Python, ISO 8601 and people write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from statistics import median

from .cells import is_date

SECONDS_IN = {"d": 86_400, "h": 3_600, "min": 60, "s": 1}
"""The units of a column of durations, the largest first."""

_AMOUNT = r"([0-9]{1,15}(?:\.[0-9]+)?)"
_CLOCK = re.compile(rf"(?:(-?[0-9]{{1,9}}) days?,? \+?)?([0-9]{{1,9}}):([0-5][0-9]):{_AMOUNT}")
_ISO_TIME = rf"T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?"
_ISO = re.compile(rf"P(?=T?[0-9])(?:{_AMOUNT}D)?(?:{_ISO_TIME})?")
_WORDS = "d|days?", "h|hrs?|hours?", "m|mins?|minutes?", "s|secs?|seconds?"
_IN_WORDS = re.compile(
    "(?=[0-9])" + "".join(rf"(?:{_AMOUNT} ?(?:{words}),? ?)?" for words in _WORDS)
)
_UNCLEAR = re.compile(rf"{_AMOUNT} ?[dms]")  # such as metres, millions or the 1990s


def _amounts(text: str) -> Sequence[str | None]:
    """Return the days, hours, minutes and seconds that are written, or nothing."""
    match = _CLOCK.fullmatch(text) or _ISO.fullmatch(text) or _IN_WORDS.fullmatch(text)
    return match.groups() if match else ()


def seconds_of(text: str) -> float | None:
    """Return the length of time that a stripped cell spells, or `None`.

    >>> [seconds_of(text) for text in ("1 days 00:00:30", "PT2M", "1h 30m", "soon")]
    [86430.0, 120.0, 5400.0, None]
    """
    amounts = _amounts(text)
    if not amounts:
        return None
    pairs = zip(amounts, SECONDS_IN.values(), strict=True)
    return sum(float(amount or 0) * size for amount, size in pairs)


def can_be_durations(texts: Sequence[str]) -> bool:
    """Return whether each of some cells spells a length of time, whatever else it may spell."""
    return bool(texts) and all(map(_amounts, texts))


def are_durations(texts: Sequence[str]) -> bool:
    """Return whether all cells spell lengths of time, and some cell can be nothing else."""
    if not can_be_durations(texts):
        return False
    return not all(is_date(text) or _UNCLEAR.fullmatch(text) for text in texts)


def written_unit(texts: Sequence[str]) -> str | None:
    """Return the unit that all durations are written in, as in "90 min", if they have one."""
    units = {
        unit
        for text in texts
        for unit, amount in zip(SECONDS_IN, _amounts(text), strict=True)
        if amount
    }
    return units.pop() if len(units) == 1 else None


def handy_unit(texts: Sequence[str]) -> str:
    """Return the largest unit of which the middle duration has at least two."""
    middle = median(abs(seconds_of(text) or 0) for text in texts)
    return next((unit for unit, size in SECONDS_IN.items() if middle >= 2 * size), "s")
