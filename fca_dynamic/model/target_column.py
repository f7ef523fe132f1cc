"""A target such as `charges>=30000`, and the scale that makes it a property of its column."""

from __future__ import annotations

import difflib
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import cells, scales
from .column import Column
from .column_scale import CALENDAR, CUT_KINDS, NOMINAL, SEVERAL, YES_OR_NO, BadCell, ColumnScale
from .names import normalized
from .negation import NOT
from .scale_choice import choose

_COMPARISON = re.compile(r"\s*(>=|<=|!=|==|>|<|=)\s*(.*)", re.DOTALL)
_PLAIN_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")
_INSTEAD = {">": "{column}>=", "<=": "{column}<", "==": "{column}=", "!=": NOT + "{column}="}


class ScalesForTargets(dict[Any, Any]):
    """The scales of records that are read to explain some targets, as a value of `scale=`.

    It maps columns to the scales that the user has given. The reader scales the column of each of
    the `targets`, gives `ranges` to the other numbers, and leaves in `names` what the view is to
    conclude.
    """

    def __init__(self, given: Mapping[Any, Any], targets: Sequence[str]) -> None:
        super().__init__(given)
        self.targets = targets
        self.names: list[str] = []

    def __contains__(self, column: object) -> bool:
        """Count the column of a target among them, which so cannot name the objects."""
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
) -> tuple[ColumnScale, str]:
    """Return the scale of a target's column, and the name of what is to be concluded.

    A gap leaves out its record. The column gives no other property, which would only explain the
    target by itself.
    """
    start = start._replace(missing="skip")
    if target.sign in _INSTEAD:
        nearest = _INSTEAD[target.sign].format(column=target.column) + target.value
        raise UnfitTarget(f"a target compares with =, >= or <. Try {nearest!r}.")
    if not _counts(start, column):
        raise UnfitTarget(f"the column {target.column!r} has nothing but gaps")
    if target.sign == "=":
        scale = _for_value(target.value, start, column, given)
    elif target.sign:
        scale = _for_cut(target, start, column)
    else:
        scale = _for_column(target, start, column, given)
    name = scale.only or target.column
    return scale, NOT + name if target.negated else name


def _for_column(
    target: Target, start: ColumnScale, column: Column, given: scales.Scale | None
) -> ColumnScale:
    """Return the scale of a yes/no column, or of one whose categories are all targets."""
    scale = choose(start, column, given)
    if scale.kind == YES_OR_NO:
        return scale
    working = _working_target(start, column)
    if given is None and (scale.has_numbers or scale.kind == CALENDAR):
        raise UnfitTarget(f"the column {target.column!r} needs a cut, as in {working!r}")
    if target.negated:
        raise UnfitTarget(f"the column {target.column!r} is not yes or no. Try {NOT + working!r}.")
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
    if _PLAIN_NUMBER.fullmatch(cut) and math.isfinite(float(cut)):
        cut = float(cut)
    elif not cells.date_of(cut):
        working = _working_target(start, column)
        raise UnfitTarget(f"{cut!r} is no plain number or date. Try {working!r}.")
    try:
        scale = choose(start, column, scales.interordinal([cut]))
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
        cuts = choose(start, column, scales.ranges()).cuts
        return f"{scale.column}>={cuts[len(cuts) // 2]}"
    # The commonest value seldom needs explaining.
    value, _ = counts.most_common(2)[-1]
    scale, (labels,) = scale.read([value])
    return scale.labels()[labels[0]] if labels else f"{scale.column}={value}"
