"""Scales turn a column of numbers or categories into properties. This is `fca_dynamic.scales`.

Pass them to a reader as `scale={column: scale}`. Each takes `missing`, which says what a gap in
that column becomes: `"empty"` gives no cross, `"value"` gives the property `column=?`, and `"skip"`
leaves out the record. By default the reader's `missing` decides. Where no cross is an answer too,
in a yes/no column or below the cuts of `ordinal`, `"empty"` gives `column=?` as well.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

from ..model.marks import text_of
from ..model.names import normalized
from .cells import date_of, spelled_date
from .column_scale import CALENDAR, CALENDAR_PARTS, SEVERAL
from .cuts import RANGE_BINS

__all__ = ["bins", "calendar", "interordinal", "nominal", "ordinal", "ranges", "several"]

RANGES = "ranges"


@dataclass(frozen=True)
class Scale:
    """A kind of scale, with its cuts or else the number of bins to cut a column into."""

    kind: str
    cuts: tuple[Any, ...] | int = ()
    missing: str | None = None
    dates: bool = False
    separator: str | None = None

    def __post_init__(self) -> None:
        require_missing(self.missing)

    def __repr__(self) -> str:
        arguments: list[str] = []
        if self.kind == CALENDAR and not isinstance(self.cuts, int):
            arguments += map(repr, self.cuts)
        elif self.cuts and self.kind != RANGES:
            arguments.append(repr(self.cuts if isinstance(self.cuts, int) else list(self.cuts)))
        if self.separator:
            arguments.append(repr(self.separator))
        if self.missing:
            arguments.append(f"missing={self.missing!r}")
        return f"{self.kind}({', '.join(arguments)})"


def require_missing(missing: str | None) -> None:
    """Refuse a way to treat gaps that does not exist."""
    if missing not in (None, "empty", "value", "skip"):
        raise ValueError(f"missing is 'empty', 'value' or 'skip', not {missing!r}")


def nominal(*, missing: str | None = None) -> Scale:
    """Give each value a property of its own. A value is its text, but 2 and 2.0 are one.

    Args:
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: `missing` is something else.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> make_context("name,legs\\ncat,4\\nhen,2.0", scale={"legs": scales.nominal()}).properties
        ('legs=2', 'legs=4')
    """
    return Scale("nominal", (), missing)


def several(separator: str | None = None, *, missing: str | None = None) -> Scale:
    """Give a cell with several values, as a list or as `Bus;Bike`, a property for each of them.

    Args:
        separator: What parts the values; by default, the first of a semicolon, a bar, a line break
            and a comma that the column has.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The separator is empty or no string.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> ways = {"travel": scales.several()}
        >>> make_context("name,travel\\nAnn,Bus;Bike\\nBob,Bus", scale=ways).intension(["Ann"])
        ('travel=Bike', 'travel=Bus')
    """
    if separator is not None and not (isinstance(separator, str) and separator):
        raise ValueError(f"the separator is a string such as ';', not {separator!r}")
    return Scale(SEVERAL, (), missing, separator=separator)


def bins(cuts: Iterable[Any] | int = 4, *, missing: str | None = None) -> Scale:
    """Give each interval between two cuts a property, so that a number has exactly one.

    Args:
        cuts: Ascending numbers or dates. Or a number of bins of about equal count, which are cut at
            short round figures when the first records are read. Durations are in seconds, unless
            they are all written in one other unit.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are not ascending numbers, or there would be fewer than two bins.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> make_context("name,age\\nAnn,30", scale={"age": scales.bins([18, 65])}).properties
        ('age<18', '18<=age<65', 'age>=65')
    """
    return _with_cuts("bins", cuts, missing)


def ordinal(cuts: Iterable[Any] | int = 4, *, missing: str | None = None) -> Scale:
    """Give a value one property for each cut that it reaches.

    Args:
        cuts: Numbers, dates or a number of bins, as for `bins`. Or other texts, which are then all
            the values of the column, lowest first.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are neither ascending numbers nor distinct texts.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> sizes = scales.ordinal(["small", "medium", "large"])
        >>> make_context("name,size\\ncat,medium", scale={"size": sizes}).intension(["cat"])
        ('size>=small', 'size>=medium')
    """
    return _with_cuts("ordinal", cuts, missing)


def interordinal(cuts: Iterable[Any] | int = 4, *, missing: str | None = None) -> Scale:
    """Give a value one property for each cut that it reaches, and one for each that it does not.

    Args:
        cuts: As for `ordinal`.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are neither ascending numbers nor distinct texts.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> ages = {"age": scales.interordinal([18, 65])}
        >>> make_context("name,age\\nAnn,30", scale=ages).intension(["Ann"])
        ('age>=18', 'age<65')
    """
    return _with_cuts("interordinal", cuts, missing)


def ranges(*, missing: str | None = None) -> Scale:
    """Give a number both `x<c` and `x>=c` at about nine round cuts, so that a rule can choose.

    It is `interordinal`, with cuts that are chosen when the first records are read. Where one value
    has most of the records, it is set apart, and the other cuts divide the rest.

    Args:
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: `missing` is something else.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> ages = {"age": scales.ranges()}
        >>> make_context("name,age\\nAnn,17\\nBob,34\\nCy,61", scale=ages).intension(["Bob"])
        ('age>=30', 'age<60')
    """
    return Scale(RANGES, RANGE_BINS, missing)


def calendar(*parts: str, missing: str | None = None) -> Scale:
    """Give a date one property for each of some parts, such as `day.weekday=Mon`.

    Args:
        *parts: Some of `"year"`, `"month"`, `"weekday"` and `"daytime"`; by default, the weekday.
            The daytime is night, morning, afternoon or evening, from 0, 6, 12 and 18 o'clock.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: A part is unknown.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> days = {"day": scales.calendar("weekday", "month")}
        >>> make_context("name,day\\nAnn,2024-03-04", scale=days).properties
        ('day.weekday=Mon', 'day.month=Mar')
    """
    for part in parts:
        if part not in CALENDAR_PARTS:
            raise ValueError(
                f"a part of a date is one of {', '.join(CALENDAR_PARTS)}, not {part!r}"
            )
    return Scale(CALENDAR, tuple(dict.fromkeys(parts)) or ("weekday",), missing, True)


def _with_cuts(kind: str, cuts: Any, missing: str | None) -> Scale:
    if isinstance(cuts, Iterable) and not isinstance(cuts, str):
        cuts = list(cuts)
        dates = list(filter(None, (date_of((text_of(cut) or "").strip()) for cut in cuts)))
        if cuts and len(dates) == len(cuts) and all(low < high for low, high in pairwise(dates)):
            return Scale(kind, tuple(map(spelled_date, dates)), missing, True)
    return Scale(kind, _checked(cuts, texts=kind != "bins"), missing)


def _checked(cuts: Any, *, texts: bool) -> tuple[Any, ...] | int:
    if isinstance(cuts, Integral):
        if cuts < 2:
            raise ValueError(f"there are at least 2 bins, not {cuts}. For one cut, write [{cuts}].")
        return int(cuts)
    if isinstance(cuts, str) or not isinstance(cuts, Iterable):
        raise TypeError(f"expected a list of cuts or a number of bins, not {cuts!r}")
    given = list(cuts)
    if texts and given and all(isinstance(cut, str) for cut in given):
        order = tuple(normalized(cut.strip()) for cut in given)
        if len(set(order)) == len(order):
            return order
    finite = all(isinstance(cut, Real) and math.isfinite(cut) for cut in given)
    if given and finite and all(low < high for low, high in pairwise(given)):
        return tuple(int(cut) if cut == int(cut) else float(cut) for cut in given)
    others = ", or distinct texts" if texts else ""
    raise ValueError(f"the cuts are ascending finite numbers or dates{others}, not {given!r}")
