"""A target such as `charges>=30000`, and the scale that makes it a property of its column."""

from __future__ import annotations

import difflib
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..model.column import Column
from ..model.marks import digit_of
from ..model.names import normalized
from ..model.negation import NOT
from . import cells, scales
from .column_scale import (
    CALENDAR,
    CUT_KINDS,
    MARKS_ONLY,
    NOMINAL,
    SEVERAL,
    YES_OR_NO,
    BadCell,
    ColumnScale,
)
from .durations import SECONDS_IN
from .scale_choice import choose
from .scaling import Scaling

_COMPARISON = re.compile(r"\s*(>=|<=|!=|==|>|<|=)\s*(.*)", re.DOTALL)
_NUMBER_WITH_TIME_UNIT = re.compile(
    r"(?P<number>[-+]?([0-9]{1,99}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?)"
    rf" ?(?P<unit>{'|'.join(SECONDS_IN)})?"
)
_INSTEAD = {">": "{column}>=", "<=": "{column}<", "==": "{column}=", "!=": NOT + "{column}="}


class ScalesForTargets(dict[Any, Any]):
    """The scales of records that are read to explain some targets, as a value of `scale=`.

    It maps columns to the scales that the user has given. The reader scales the column of each of
    the `targets` for it, and gives `ranges` to the other numbers.
    """

    def __init__(self, given: Mapping[Any, Any], targets: Sequence[str]) -> None:
        super().__init__(given)
        self.targets = targets

    def __contains__(self, column: object) -> bool:
        """Return whether the user has named a column, also in a target. It is then data."""
        is_a_target = isinstance(column, str) and any(parsed(t, [column]) for t in self.targets)
        return is_a_target or super().__contains__(column)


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


def unknown_column(target: str, columns: Mapping[str, Column]) -> KeyError:
    """Return the error for a target that names no column, with one for the nearest column."""
    written = re.split("[<>=!]", target.removeprefix(NOT))[0].strip().casefold()
    by_spelling = {name.casefold(): name for name in columns}
    near = difflib.get_close_matches(written, by_spelling, n=1, cutoff=0.5)
    name = by_spelling[near[0]] if near else list(columns)[-1]
    working = _working_target(ColumnScale(name, NOMINAL), columns[name])
    hint = f"Did you mean {working!r}?" if near else f"Name one, as in {working!r}."
    return KeyError(f"the target {target!r} names no column. {hint}")


def scale_of_target(
    target: Target, start: ColumnScale, column: Column, given: scales.Scale | None
) -> ColumnScale:
    """Return the scale of a target's column.

    A gap leaves out its record. The column gives no other property, which would only explain the
    target by itself.
    """
    start = start._replace(missing="skip")
    if target.sign in _INSTEAD:
        nearest = _INSTEAD[target.sign].format(column=target.column) + target.value
        moved = ""
        if target.sign in (">", "<="):
            moved = f", so {target.value} itself would be on the other side of the cut"
        raise UnfitTarget(f"a target compares with =, >= or <{moved}. Try {nearest!r}.")
    if not _counts(start, column):
        raise UnfitTarget(f"the column {target.column!r} has nothing but gaps")
    if target.sign == "=":
        return _for_value(target.value, start, column, given)
    if target.sign:
        return _for_cut(target, start, column)
    return _for_column(target, start, column, given)


def _for_column(
    target: Target, start: ColumnScale, column: Column, given: scales.Scale | None
) -> ColumnScale:
    """Return the scale of a yes/no column, or of one whose categories are all targets."""
    scale = choose(start, column, given)
    if scale.kind == YES_OR_NO:
        says_no = any(digit_of(text) == "0" for text in _counts(start, column))
        return scale if says_no else scale._replace(cuts=MARKS_ONLY)
    if given is None and (scale.has_numbers or scale.kind == CALENDAR):
        working = _working_target(start, column)
        raise UnfitTarget(f"the column {target.column!r} needs a cut, as in {working!r}")
    if target.negated:
        working = NOT + scale.read(column.values)[0].labels()[0]
        raise UnfitTarget(f"the column {target.column!r} is not yes or no. Try {working!r}.")
    return scale


def _for_value(
    value: str, start: ColumnScale, column: Column, given: scales.Scale | None
) -> ColumnScale:
    has_several = given is None and choose(start, column, None).kind == SEVERAL
    wanted = scales.several() if has_several else given or scales.nominal()
    scale, _ = choose(start, column, wanted).read(column.values)
    known = scale.labels()
    with_value, (labels,) = scale.read([value])
    if labels and with_value.values == scale.values and scale.kind not in CUT_KINDS:
        return scale._replace(only=known[labels[0]])
    by_spelling = {label.rpartition("=")[2].casefold(): label for label in known}
    near = difflib.get_close_matches(value.casefold(), by_spelling, n=1)
    is_near = near and not scale.has_numbers
    working = by_spelling[near[0]] if is_near else _working_target(start, column)
    raise UnfitTarget(f"no record has {value!r} in the column {scale.column!r}. Try {working!r}.")


def _for_cut(target: Target, start: ColumnScale, column: Column) -> ColumnScale:
    cut: Any = target.value
    unit = None
    if number := _NUMBER_WITH_TIME_UNIT.fullmatch(cut):
        cut = float(number["number"])
        unit = number["unit"]
    elif not cells.date_of(cut):
        working = _working_target(start, column)
        raise UnfitTarget(f"{cut!r} is no plain number or date. Write it like {working!r}.")
    try:
        scale = choose(start, column, scales.interordinal([cut]))
        if bool(unit) != (scale.unit in SECONDS_IN):
            cause = "a cut has a unit of time just if its column has durations"
            raise UnfitTarget(f"{cause}. Write it like {_working_target(start, column)!r}.")
        scale = scale._replace(unit=unit or scale.unit)
        _, labels = scale.read(column.values)
    except BadCell as error:
        raise UnfitTarget(
            f"the column {target.column!r} has {error.cell!r}, which cannot be compared with "
            f"{target.value}. Mend it, or try {_working_target(start, column)!r}."
        ) from None
    at_least, below = scale.labels()
    sides = set(filter(None, labels))
    if len(sides) < 2:
        lacking = below if (0,) in sides else at_least
        raise UnfitTarget(f"no record has {lacking}. Try {_working_target(start, column)!r}.")
    return scale._replace(only=at_least if target.sign == ">=" else below)


def _counts(scale: ColumnScale, column: Column) -> Counter[str]:
    """Count the records of each value, but not the gaps."""
    counts: Counter[str] = Counter()
    for text, count in zip(scale.texts_of(column.values), column.counts, strict=True):
        if text is not None:
            counts[text] += count
    return counts


def _working_target(start: ColumnScale, column: Column) -> str:
    """Return a target that a column can give: the column itself, a round cut, or a value."""
    scale = choose(start, column, None)
    counts = _counts(scale, column)
    if scale.kind == YES_OR_NO or not counts:
        return scale.column
    if len(counts) > 1 and (scale.has_numbers or scale.kind == CALENDAR):
        ranged = choose(start, column, scales.ranges())
        return ranged.labels()[len(ranged.cuts) // 2]
    # The commonest value seldom needs explaining.
    value, _ = counts.most_common(2)[-1]
    scale, (labels,) = scale.read([value])
    return scale.labels()[labels[0]] if labels else f"{scale.column}={value}"
