"""The numbers and the dates that cells spell."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, time

Number = int | float


# Numbers

_MOST_DIGITS = 300
_FLOAT32_DIGITS = 9
_IN_ASCII = {0x2212: "-"} | {ord(plain) + 0xFEE0: plain for plain in "0123456789+-.,"}  # full width
_PLAIN = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,3})?")
_USUAL = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")  # as nearly all numbers are, so it is tried first
_PLAIN_CHARACTERS = re.compile(r"[-0-9.,]+")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?"
)
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MONEY = r"[A-Z]{0,2}\$|[%€£¥₹₩₽₺₪]|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|CNY|kr\.?|zł"
_WITH_MONEY = re.compile(rf"([-+\u2212]?)\s*(?:({_MONEY})\s*(.+)|(.+?)\s*({_MONEY}))")
MEASURE = (
    r"(?:[kmcdµμn]?[gml]|ft|mi|in)[²³]?|[km]?m[23]|(?i:kg|km|ml|lbs?|oz|[kmg]?wh?|[kmg]?hz|[kmgt]b"
    r"|[kh]?pa|k?cal|mph|km/h|ppm|[br]pm|mmhg|hp|cc|sq ?ft|(?:year|yr|month|week|met(?:re|er)|gram"
    r"|mile|pound|percent)s?)|° ?[CF]?|[a-zµμ]{1,3}/(?:[kmd]?[glL]|[sh]|m[²³23])"
)
"""The units of weight, length and so on. Those of a day or less belong to durations."""
_WITH_A_MEASURE = re.compile(rf"(.*[0-9])\s?({MEASURE})")
_POWERS = {"k": 3, "K": 3, "thousand": 3, "M": 6, "mn": 6, "million": 6, "bn": 9, "billion": 9}
_POWERS_BESIDE_OTHERS = _POWERS | {"B": 9, "T": 12}  # which by themselves are seats, or tons
_POWERS_OF_MONEY = _POWERS_BESIDE_OTHERS | {"m": 6}  # which else are metres
_WITH_A_POWER = re.compile(r"(.*[0-9])\s?([A-Za-z]{1,8})")
SHORTENED = "k"  # the unit of a number that has a magnitude, and no other unit
_WITH_A_MARK = r"([0-9][0-9' ]*[.,][0-9.,]*[0-9])"
_IN_THE_RED = re.compile(rf"\({_WITH_A_MARK}\)|{_WITH_A_MARK}-")  # as accounts write -3.50
_LEADING_ZERO = re.compile(r"0[0-9]+")


def reads_either_way(text: str) -> bool:
    """Return whether the one mark in a number, as in 1,234, could part decimals or thousands."""
    return bool(_EITHER_WAY.fullmatch(text.strip("()").removesuffix("-")))


def has_leading_zero(text: str) -> bool:
    """Return whether a cell is digits such as 007, which make a code and not a number."""
    return bool(_LEADING_ZERO.fullmatch(text))


def number_of(text: str, decimal: str | None = None) -> Number | None:
    """Return the finite number that a stripped cell spells, or `None`.

    A lone point or comma is the decimal mark, unless `decimal` is the other one and it could part
    thousands.

    >>> [number_of(text) for text in ("7", "1,5", "2.0", "1.234,5", "seven")]
    [7, 1.5, 2, 1234.5, None]
    """
    if text.isdigit() and text.isascii() and len(text) < _MOST_DIGITS:
        return int(text)
    if decimal != "," and _USUAL.fullmatch(text):
        return int(number) if (number := float(text)).is_integer() else number
    text = text.translate(_IN_ASCII)
    if text.startswith("- "):
        text = f"-{text[2:].lstrip()}"
    if in_the_red := _IN_THE_RED.fullmatch(text):
        text = f"-{in_the_red[1] or in_the_red[2]}"
    grouped = _GROUPED.fullmatch(text)
    if grouped and (not reads_either_way(text) or decimal not in (None, grouped[1])):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        return None
    number = float(text.replace(",", "."))
    if not math.isfinite(number):
        return None
    if text.lstrip("+-").isdigit():
        return int(text)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def plain_numbers(texts: Sequence[str], decimal: str | None) -> list[Number] | None:
    """Read many cells at once if they are all plain digits, perhaps with a decimal mark."""
    joined = "".join(texts)
    if not _PLAIN_CHARACTERS.fullmatch(joined) or ("." if decimal == "," else ",") in joined:
        return None
    if max(map(len, texts)) >= _MOST_DIGITS:
        return None
    if "," in joined:
        texts = [text.replace(",", ".") for text in texts]
    with suppress(ValueError):
        return list(map(float if "." in joined or "," in joined else int, texts))
    return None


def split_unit(text: str) -> tuple[str, str | None]:
    """Part an amount into its digits and its unit, without any magnitude such as the M of $5M.

    >>> [split_unit(text) for text in ("-$3.00", "1.250,50 €", "($4)", "12 kg", "12")]
    [('-3.00', '$'), ('1.250,50', '€'), ('-4', '$'), ('12', 'kg'), ('12', None)]
    """
    return _parts_of(text)[:2]


def _split_money(text: str) -> tuple[str, str | None]:
    in_the_red = text.startswith("(") and text.endswith(")")
    match = _WITH_MONEY.fullmatch(f"-{text[1:-1]}" if in_the_red else text)
    if not match:
        return text, None
    sign, before, first, second, after = match.groups()
    return sign + (first or second), before or after


def _parts_of(text: str, usual_unit: str | None = None) -> tuple[str, str | None, int]:
    """Return the digits of an amount, its unit, and the power of ten that its magnitude says."""
    if _USUAL.fullmatch(text):
        return text, None, 0
    digits, unit = _split_money(text)
    if match := _WITH_A_POWER.fullmatch(digits):
        powers = _POWERS_BESIDE_OTHERS if usual_unit == SHORTENED else _POWERS
        powers = _POWERS_OF_MONEY if unit else powers
        if match[2] in powers:
            return match[1], unit or SHORTENED, powers[match[2]]
    if not unit and (match := _WITH_A_MEASURE.fullmatch(digits)):
        return match[1], match[2] if "/" in match[2] else match[2].removesuffix("s"), 0
    return digits, unit, 0


def amount_of(text: str, unit: str | None, decimal: str | None = None) -> Number | None:
    """Return the number that a cell spells, with some unit or with none.

    >>> amount_of("$56.7M", "$"), amount_of("12 kg", "kg"), amount_of("12 lb", "kg")
    (56700000, 12, None)
    """
    digits, written, power = _parts_of(text, unit) if unit else (text, None, 0)
    number = number_of(digits, decimal) if written in (None, unit) else None
    return number_of(f"{number}e{power}") if number and power else number


def is_amount(text: str) -> bool:
    """Return whether a cell is a number, with any unit or magnitude."""
    return bool(_USUAL.fullmatch(text)) or number_of(split_unit(text)[0]) is not None


def is_plain_amount(text: str) -> bool:
    """Return whether it is a number, money or a percentage. `100 m` or `5k` could be a name too."""
    return bool(_USUAL.fullmatch(text)) or number_of(_split_money(text)[0]) is not None


def decimal_mark_of(text: str) -> str | None:
    """Return the decimal mark that a number shows beyond doubt.

    >>> [decimal_mark_of(text) for text in ("2,5 €", "1,234,567", "1,234", "7", "n.a.")]
    [',', '.', None, None, None]
    """
    mark = "." if text.rfind(".") > text.rfind(",") else ","
    if mark not in text or reads_either_way(text):
        return None
    number = split_unit(text)[0]
    if mark not in number or reads_either_way(number) or number_of(number) is None:
        return None
    return mark if number.count(mark) == 1 else ".,".replace(mark, "")


def shortest_float32(number: float) -> float:
    """Return the short number that a 32-bit float stands for. Any other number stays as it is.

    >>> shortest_float32(0.10000000149011612), shortest_float32(0.123456789012)
    (0.1, 0.123456789012)
    """
    with suppress(OverflowError):
        for digits in range(1, _FLOAT32_DIGITS + 1):
            short = float(f"{number:.{digits}g}")
            if struct.unpack("f", struct.pack("f", short))[0] == number:
                return short
    return number


# Dates

NO_DAY = 1
"""The year of a time of day that has no date."""

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split()  # noqa: SIM905

_MIDNIGHT = " 00:00:00"
_FIRST_SHORT_YEAR = 1969  # as POSIX reads a year of two digits
NAME_OF_A_MONTH = "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)"  # noqa: E501
_CLOCK = re.compile(
    r"(?:^|,?\s+(?:(?:[-\u2013@]|at)\s+)?|T|(?<=/\d{4}):)"
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:Z|UTC|GMT|(?-i:[A-Z]{1,3}T))?\s*(?:[-+]\d\d?(?::?\d\d)?)?(?:$|,?\s+(?:-\s+)?)",
    re.IGNORECASE | re.ASCII,
)
_WEEKDAY = re.compile(rf"(?:{'|'.join(WEEKDAYS)})[a-z]*\.?,?\s+", re.IGNORECASE)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2{_YEAR}", re.ASCII)
_CLEAR_DAYS = [
    re.compile(pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        rf"{_DAY}\.?[-/ ]?(?P<month>{NAME_OF_A_MONTH})\.?,?[-/ ]?{_YEAR}",
        rf"(?P<month>{NAME_OF_A_MONTH})\.?[-/ ]{_DAY},?[-/ ]{_YEAR}",
    )
]


def date_of(text: str, day_first: bool | None = None) -> datetime | None:
    """Return the date and time that a stripped cell spells, as its own clock shows it, or `None`.

    `day_first` says how to read 01/02/2024. Without it, only a date that is beyond doubt is read.

    >>> [str(date_of(text)) for text in ("5 Mar 2024 1:30 pm", "13/02/2024", "01/02/2024")]
    ['2024-03-05 13:30:00', '2024-02-13 00:00:00', 'None']
    """
    if text[4:5] == "-" == text[7:8]:
        with suppress(ValueError):
            return datetime.fromisoformat(text).replace(tzinfo=None)
    clock = _CLOCK.search(text)
    day = f"{text[: clock.start()]} {text[clock.end() :]}".strip() if clock else text
    with suppress(ValueError):
        moment = _time_of(clock) if clock else time()
        if clock and not day:
            return datetime.combine(datetime(NO_DAY, 1, 1), moment)
        if weekday := _WEEKDAY.match(day):
            day = day[weekday.end() :]
        if date := _day_of(day, day_first):
            return datetime.combine(date, moment)
    return None


def _time_of(clock: re.Match[str]) -> time:
    hours, minutes, seconds, fraction, half = clock.groups()
    hour = 0 if (hours, minutes) == ("24", "00") else int(hours)
    if half:
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    return time(hour, int(minutes), int(seconds or 0), int((fraction or "").ljust(6, "0")[:6]))


def _day_of(text: str, day_first: bool | None) -> datetime | None:
    for pattern in _CLEAR_DAYS:
        if match := pattern.fullmatch(text):
            name = match["month"]
            month = int(name) if name.isdigit() else MONTHS.index(name[:3].title()) + 1
            return datetime(_year_of(match["year"]), month, int(match["day"]))
    match = _YEAR_LAST.fullmatch(text)
    if not match:
        return None
    first = int(match[1])
    second = int(match[3])
    has_points = match[2] == "."
    if has_points and len(match["year"]) + len(match[1]) + len(match[3]) < 6:
        return None  # a version, such as 1.2.10
    if day_first is None:
        if not has_points and first != second and max(first, second) <= len(MONTHS):
            return None
        day_first = second <= len(MONTHS)
    day, month = (first, second) if day_first else (second, first)
    return datetime(_year_of(match["year"]), month, day)


def _year_of(digits: str) -> int:
    if len(digits) > 2:
        return int(digits)
    return _FIRST_SHORT_YEAR + (int(digits) - _FIRST_SHORT_YEAR) % 100


def is_date(text: str) -> bool:
    """Return whether a cell is a date or a time, with the day first or with the month first."""
    return bool(date_of(text, True) or date_of(text, False))


def has_year_last(text: str) -> bool:
    """Return whether a cell may be a date such as 01/02/2024."""
    return not text[:4].isdigit() and bool(_YEAR_LAST.search(text, 0, 24))


def spelled_date(moment: datetime) -> str:
    """Return a date as ISO 8601 has it, without a time if that is midnight."""
    if moment.year == NO_DAY:
        return moment.time().isoformat()
    return str(moment).removesuffix(_MIDNIGHT)
