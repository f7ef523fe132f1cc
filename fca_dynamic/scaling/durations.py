"""Lengths of time, as pandas, Python, ISO 8601 and people write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from statistics import median

from .cells import Number, date_of, is_date

SECONDS_IN = {"d": 86_400, "h": 3_600, "min": 60, "s": 1}
"""The units of a column of durations, the largest first."""

CLOCK = "m:ss"
"""The unit of durations such as 3:45. They count in seconds, and their cuts are so written."""

_END_OF_THE_NIGHT = 6  # o'clock
_SHORT_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9](?:\.[0-9]+)?)")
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


def length_of(text: str, unit: str | None) -> float | None:
    """Return the length of time that a stripped cell spells, or `None`, as for any other unit.

    >>> [length_of(text, "min") for text in ("1 days 00:00:30", "PT2M", "1h 30m", "soon")]
    [1440.5, 2.0, 90.0, None]
    """
    if unit == CLOCK:
        short = _SHORT_CLOCK.fullmatch(text)
        return 60 * int(short[1]) + float(short[2]) if short else length_of(text, "s")
    if unit not in SECONDS_IN or not (amounts := _amounts(text)):
        return None
    pairs = zip(amounts, SECONDS_IN.values(), strict=True)
    return sum(float(amount or 0) * size for amount, size in pairs) / SECONDS_IN[unit]


def spelled_duration(cut: Number, unit: str | None) -> str:
    """Return a cut with its unit, if that is one of time.

    >>> [spelled_duration(200, unit) for unit in ("min", CLOCK, "$")]
    ['200min', '3:20', '200']
    """
    if unit == CLOCK:
        minutes, seconds = divmod(cut, 60)
        return f"{minutes:.0f}:{'0' if seconds < 10 else ''}{seconds:g}"
    return f"{cut}{unit if unit in SECONDS_IN else ''}"


def is_duration(text: str) -> bool:
    """Return whether a cell spells a length of time with its units, whatever else it may spell."""
    return bool(_amounts(text))


def may_be_a_duration(text: str) -> bool:
    """Return the same, but also for 3:45, which may be minutes or hours."""
    return is_duration(text) or bool(_SHORT_CLOCK.fullmatch(text))


def are_durations(texts: Sequence[str]) -> bool:
    """Return whether all cells spell lengths of time, and some cell can be nothing else."""
    return all(map(is_duration, texts)) and any(map(_is_nothing_else, texts))


def _is_nothing_else(text: str) -> bool:
    return not (is_date(text) or _UNCLEAR.fullmatch(text))


def are_meant_as_durations(texts: Sequence[str]) -> bool:
    """Return whether some can be nothing else, or most would be in the night as times of day."""
    hours = [time.hour for time in map(date_of, texts) if time]
    are_short = bool(hours) and median(hours) < _END_OF_THE_NIGHT
    return are_short or sum(map(_is_nothing_else, texts)) > 1


def unit_of(texts: Sequence[str], otherwise: str | None = None) -> str:
    """Return the unit that all durations are written in, as in "90 min".

    If they have several, it is `otherwise`, or the largest of which the middle one has two.
    """
    if not all(map(is_duration, texts)):
        return CLOCK
    written = (zip(SECONDS_IN, _amounts(text), strict=True) for text in texts)
    units = {unit for amounts in written for unit, amount in amounts if amount}
    if len(units) == 1:
        return units.pop()
    middle = median(abs(length_of(text, "s") or 0) for text in texts)
    return otherwise or next((unit for unit, size in SECONDS_IN.items() if middle >= 2 * size), "s")
