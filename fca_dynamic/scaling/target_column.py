"""A target such as `charges>=30000`, and the scale that makes it a property of its column."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any, NamedTuple

from ..model.column import Column
from ..model.marks import MISSING
from ..model.names import normalized
from ..model.negation import NOT
from . import cells, scales
from .column_scale import (
    CALENDAR,
    CATEGORY,
    CATEGORY_KINDS,
    CUT_KINDS,
    YES_OR_NO,
    ColumnScale,
)
from .crosses import read
from .durations import CLOCK, SECONDS_IN, length_of
from .scale_choice import choose
from .scaling import Scaling
from .values import BadCell, Values

_COMPARISON = re.compile(r"\s*(>=|<=|!=|==|>|<|=)\s*(.*)", re.DOTALL)
_NUMBER_WITH_TIME_UNIT = re.compile(
    r"(?P<number>[-+]?([0-9]{1,99}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?)"
    rf" ?(?P<unit>{'|'.join(SECONDS_IN)})?"
)
_BETWEEN = "between"
"""The sign of a target such as `18<=age<65`, whose value is all of it."""
_INSTEAD = {"==": "{column}=", "!=": NOT + "{column}="}


class UnfitTarget(ValueError):
    """A target does not fit the values of its column."""


class Target(NamedTuple):
    """A target in its parts. The `sign` and the `value` are blank if it is only a column."""

    negated: bool
    column: str
    sign: str = ""
    value: str = ""


def parsed(target: str, columns: Iterable[str]) -> Target | None:
    """Return the parts of a target if it begins with a column, and of several with the longest."""
    longest_first = sorted(columns, key=len, reverse=True)
    text = normalized(target.strip())
    for negated, rest in (False, text), (True, text.removeprefix(NOT).lstrip()):
        for column in longest_first:
            if not column or not rest.startswith(normalized(column)):
                continue
            comparison = rest[len(normalized(column)) :]
            if not comparison:
                return Target(negated, column)
            if match := _COMPARISON.fullmatch(comparison):
                return Target(negated, column, match[1], match[2])
    rest = text.removeprefix(NOT).lstrip()
    for column in longest_first:
        if re.fullmatch(f".+<={re.escape(normalized(column))}<.+", rest):
            return Target(rest != text, column, _BETWEEN, rest)
    return None


def names_in(scaling: Scaling, targets: Iterable[str]) -> list[str]:
    """Return some targets as they are named in the table that was scaled for them."""
    scales_by_column = {scale.column: scale for scale in scaling._scales}
    names = []
    for text in targets:
        target = parsed(text, scales_by_column)
        assert target
        name = scales_by_column[target.column].only or target.column
        names.append(NOT + name if target.negated else name)
    return names


def unknown_column(target: str, columns: Mapping[str, Values]) -> KeyError:
    """Return the error for a target that names no column, with one for the nearest column."""
    written = re.split("[<>=!]", target.removeprefix(NOT))[0].strip().casefold()
    by_spelling = {name.casefold(): name for name in columns}
    near = difflib.get_close_matches(written, by_spelling, n=1, cutoff=0.5)
    name = by_spelling[near[0]] if near else list(columns)[-1]
    working = _working_target(ColumnScale(name, CATEGORY), columns[name])
    hint = f"Did you mean {working!r}?" if near else f"Name one, as in {working!r}."
    return KeyError(f"the target {target!r} names no column. {hint}")


def scale_of_target(
    target: Target, start: ColumnScale, values: Values, given: scales.Scale | None
) -> ColumnScale:
    """Return the scale of a target's column.

    A gap leaves out its record. The column gives no other property, which would only explain the
    target by itself.
    """
    start = start._replace(missing="skip", is_target=True)
    if target.sign in _INSTEAD:
        nearest = _INSTEAD[target.sign].format(column=target.column) + target.value
        raise UnfitTarget(f"a target compares with =, >, >=, < or <=. Try {nearest!r}.")
    if MISSING.issuperset(values.texts):
        raise UnfitTarget(f"the column {target.column!r} has nothing but gaps")
    if target.sign == "=":
        return _for_value(target.value, start, values, given)
    if target.sign == _BETWEEN:
        return _for_bin(target, start, values, given)
    if target.sign:
        return _for_cut(target, start, values)
    return _for_column(target, start, values, given)


def _for_column(
    target: Target, start: ColumnScale, values: Values, given: scales.Scale | None
) -> ColumnScale:
    """Return the scale of a yes/no column, or of one whose categories are all targets."""
    scale = choose(start._replace(missing="empty"), values, given)._replace(missing=start.missing)
    if scale.kind == YES_OR_NO:
        return scale._replace(only=scale.column)
    if given is None and (scale.has_numbers or scale.kind == CALENDAR):
        working = _working_target(start, values)
        raise UnfitTarget(f"the column {target.column!r} needs a cut, as in {working!r}")
    if target.negated:
        working = NOT + read(scale, values)[0].labels()[0]
        raise UnfitTarget(f"the column {target.column!r} is not yes or no. Try {working!r}.")
    return scale


def _for_value(
    value: str, start: ColumnScale, values: Values, given: scales.Scale | None
) -> ColumnScale:
    scale = choose(start, values, given)
    if given is None and scale.kind not in CATEGORY_KINDS:
        scale = choose(start, values, scales.nominal())
    scale, _ = read(scale, values)
    known = scale.labels()
    # A target is spelled as some record has it.
    with_value, labels = _read_one(scale._replace(auto=value in values.texts and scale.auto), value)
    if labels and with_value.values == scale.values and scale.kind not in CUT_KINDS:
        return scale._replace(only=known[labels[0]])
    by_spelling = {label.rpartition("=")[2].casefold(): label for label in known}
    near = difflib.get_close_matches(value.casefold(), by_spelling, n=1)
    is_near = near and not scale.has_numbers
    working = by_spelling[near[0]] if is_near else _working_target(start, values)
    raise UnfitTarget(f"no record has {value!r} in the column {scale.column!r}. Try {working!r}.")


def _for_bin(
    target: Target, start: ColumnScale, values: Values, given: scales.Scale | None
) -> ColumnScale:
    scale = choose(start, values, given)
    if target.value not in scale.labels():
        cause = f"the scale of {target.column!r} has no bin {target.value}. Give it those cuts"
        raise UnfitTarget(f"{cause}, or try {_working_target(start, values)!r}.")
    return scale._replace(only=target.value)


def _for_cut(target: Target, start: ColumnScale, values: Values) -> ColumnScale:
    def unfit(cause: str, advice: str = "Write it like") -> UnfitTarget:
        return UnfitTarget(f"{cause}. {advice} {_working_target(start, values)!r}.")

    cut: Any = target.value
    seconds = length_of(cut, CLOCK)
    if seconds is not None and choose(start, values, None).unit == CLOCK:
        scale = start._replace(kind="interordinal", cuts=(seconds,), unit=CLOCK)
    else:
        unit = None
        if number := _NUMBER_WITH_TIME_UNIT.fullmatch(cut):
            cut = float(number["number"])
            unit = number["unit"]
        elif not cells.date_of(cut):
            raise unfit(f"{cut!r} is no plain number or date")
        scale = choose(start, values, scales.interordinal([cut]))
        if bool(unit) != (scale.unit in SECONDS_IN):
            raise unfit("a cut has a unit of time just if its column has durations")
        scale = scale._replace(unit=unit or scale.unit)
    if target.sign in (">", "<="):
        figure = scale.labels()[0].removeprefix(f"{scale.column}>=")
        scale = scale._replace(cuts=(_just_above(scale.cuts[0]),), above=figure)
    at_least, below = scale.labels()
    scale = scale._replace(only=at_least if target.sign.startswith(">") else below)
    try:
        sides = set(filter(None, read(scale, values)[1]))
    except BadCell as error:
        cause = f"has {error.cell!r}, which cannot be compared with {target.value}"
        raise unfit(f"the column {target.column!r} {cause}", "Mend it, or try") from None
    if len(sides) < 2:
        raise unfit(f"no record has {below if (0,) in sides else at_least}", "Try")
    return scale


def _just_above(cut: Any) -> Any:
    """Return the next possible number or moment."""
    if isinstance(cut, str) and (moment := cells.date_of(cut)):
        return cells.spelled_date(moment + timedelta(microseconds=1))
    return math.nextafter(cut, math.inf)


def _read_one(scale: ColumnScale, text: str) -> tuple[ColumnScale, tuple[int, ...]]:
    scale, (labels,) = read(scale, Values(scale.column, Column.of([text])))
    return scale, labels


def _working_target(start: ColumnScale, values: Values) -> str:
    """Return a target that a column can give: the column itself, a round cut, or a value."""
    scale = choose(start, values, None)
    texts = sorted(values.filled, key=values.sample.__getitem__, reverse=True)
    if scale.kind == YES_OR_NO or not texts:
        return scale.column
    if len(texts) > 1 and (scale.has_numbers or scale.kind == CALENDAR):
        ranged = choose(start, values, scales.ranges())
        return ranged.labels()[len(ranged.cuts) // 2]
    scale, _ = read(scale, values)
    scale, labels = _read_one(scale, texts[:2][-1])  # the commonest seldom needs explaining
    return scale.labels()[labels[0]] if labels else scale.column
