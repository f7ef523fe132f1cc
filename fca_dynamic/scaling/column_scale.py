"""The scale of one column with all decided, and what it makes of the cells of that column."""

from __future__ import annotations

import hashlib
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from ..model.marks import MISSING, PLAIN_GAPS, Cell, digit_of
from ..model.names import normalized
from . import cells, durations
from .cells import Number
from .several import separator_in, split_values

YES_OR_NO = "yes/no"
LEFT_OUT = "left out"
NOMINAL = "nominal"
CALENDAR = "calendar"
CODE = "code"
"""Words, or codes such as 01067 and 2E1, whose digits are compared as they are written."""
SEVERAL = "several"
UNDECIDED = "no values yet"
"""A column that has had only gaps. Its scale is chosen when values come."""
TEXT = "text"
"""What `scale="nominal"` makes of a column of a file: its values are compared as text."""
VERBATIM = "verbatim"
"""The same for a data frame, where the text is not stripped and `?` is no gap."""

CUT_KINDS = ("bins", "ordinal", "interordinal")
CATEGORY_KINDS = (NOMINAL, CODE, TEXT, VERBATIM, SEVERAL, UNDECIDED)
KINDS = (YES_OR_NO, LEFT_OUT, CALENDAR, *CATEGORY_KINDS, *CUT_KINDS)

MARKS_ONLY = ("blank is no",)
"""The `cuts` of a yes/no column that has only marks such as X."""

GAP = "?"
DAYTIMES = ("night", "morning", "afternoon", "evening")
CALENDAR_PARTS = ("year", "month", "weekday", "daytime")

_HOURS_OF_A_DAYTIME = 6
_WHOLE_FLOAT = re.compile(r"-?[0-9]+\.0")
_LONG_NUMBER = 12  # characters; a 32-bit float that was widened has more

Labels = tuple[int, ...] | None
"""Positions in `ColumnScale.labels()`, or `None` to leave out the record."""


class BadCell(ValueError):
    """A cell does not fit the scale of its column. The reader adds the line."""

    def __init__(self, column: str, cell: Cell, cause: str) -> None:
        super().__init__(cause)
        self.column = column
        self.cell = cell


class ColumnScale(NamedTuple):
    """How one column becomes properties. `values` are the categories that have been met.

    The `cuts` of a calendar are its parts, and its values are written as `weekday=Mon`. Those
    of a column with several values in a cell are its separator, once that is known.
    """

    column: str
    kind: str
    cuts: tuple[Any, ...] = ()
    missing: str = "empty"
    values: tuple[str, ...] = ()
    decimal: str | None = None
    unit: str | None = None
    dates: bool = False
    day_first: bool | None = None
    had_gaps: bool = False
    only: str | None = None
    """In the column of a target, the one label that becomes a property."""
    declared: tuple[str, ...] = ()
    """The categories that their source has declared. They stay, though no record has them."""
    removed: tuple[str, ...] = ()
    """The hashes of the categories whose property has been removed, and is not to come back."""

    @property
    def keeps_its_values(self) -> bool:
        """Whether the crosses of a record tell its cell."""
        is_exact = self.kind == YES_OR_NO or self.kind in CATEGORY_KINDS
        return is_exact and self.only is None and not self.removed

    def hash_of(self, value: str) -> str:
        """Return what a removed category is known by, in any spelling, without holding its text."""
        meaning = f"{self.column}={_meaning(value, self.kind)}"
        return hashlib.sha256(meaning.encode(errors="replace")).hexdigest()[:16]

    @property
    def has_numbers(self) -> bool:
        """Whether its cells are read as numbers where they can be."""
        return self.kind == NOMINAL or (
            self.kind in CUT_KINDS and not isinstance(self.cuts[0], str)
        )

    @property
    def _has_ordered_texts(self) -> bool:
        return isinstance(self.cuts[0], str) and not self.dates

    def labels(self) -> list[str]:
        """Return the names of the properties that it has made so far."""
        column = self.column
        cuts = self.cuts
        if self.unit in durations.SECONDS_IN:
            cuts = tuple(f"{cut}{self.unit}" for cut in cuts)
        fixed = []
        if self.kind == YES_OR_NO:
            fixed = [column]
        elif self.kind == "bins":
            between = (f"{low}<={column}<{high}" for low, high in pairwise(cuts))
            fixed = [f"{column}<{cuts[0]}", *between, f"{column}>={cuts[-1]}"]
        elif self.kind in CUT_KINDS:
            fixed = [f"{column}>={cut}" for cut in cuts]
        if self.kind == "interordinal":
            upper_bounds = cuts[1:] if self._has_ordered_texts else cuts  # none is below the lowest
            fixed += [f"{column}<{cut}" for cut in upper_bounds]
        if self.kind == CALENDAR:
            return [f"{column}={v}" if v == GAP else f"{column}.{v}" for v in self.values]
        return [*fixed, *map(f"{column}=".__add__, self.values)]

    def excluded_by(self, label: int) -> set[int]:
        """Return the labels that no cell can have together with one label."""
        labels = self.labels()
        others = set(range(len(labels))) - {label}
        if self.kind == SEVERAL:
            return set()
        if self.kind == CALENDAR:
            part = labels[label].rpartition("=")[0]
            return {other for other in others if labels[other].rpartition("=")[0] == part}
        if self.kind in CUT_KINDS:
            return others.difference(*(own for own in self._by_cuts_reached() if label in own))
        return others

    def texts_of(self, values: Iterable[Cell]) -> Sequence[str | None]:
        """Return the text of each of some cells, or `None` for a gap."""
        if self.kind == VERBATIM:
            return list(values)
        gaps = MISSING - (set(self.values) - PLAIN_GAPS)
        if self.kind == YES_OR_NO and self.cuts == MARKS_ONLY:
            gaps -= {""}
        texts = [(cell or "").strip() for cell in values]
        return texts if gaps.isdisjoint(texts) else [None if t in gaps else t for t in texts]

    def read(self, values: Sequence[Cell]) -> tuple[ColumnScale, list[Labels]]:
        """Return the scale with any new categories, and the labels of some distinct cells."""
        texts = self.texts_of(values)
        present = [text for text in texts if text is not None]
        has_gaps = len(present) < len(texts)
        scale = self
        labels: Sequence[Labels]
        if self.kind == YES_OR_NO:
            labels = [(0,) if self._is_yes(text) else () for text in present]
        elif self.kind in CUT_KINDS:
            labels = self._placed(present)
        elif self.kind == SEVERAL:
            scale, labels = self._with_separator(present)._categorized(present)
        else:
            scale, labels = self._categorized(present)
        if not has_gaps:
            return scale, list(labels)
        if self.missing != "value":  # where the gaps have a property, nothing about them is lost
            scale = scale._replace(had_gaps=True)
        gap: Labels = None if self.missing == "skip" else ()
        if self.missing == "value":
            if GAP not in scale.values:
                scale = scale._replace(values=(*scale.values, GAP))
            gap = (len(scale.labels()) - len(scale.values) + scale.values.index(GAP),)
        found = iter(labels)
        return scale, [gap if text is None else next(found) for text in texts]

    # Numbers and dates

    def with_decimal_mark(self, texts: Sequence[str], *, earlier: bool = False) -> ColumnScale:
        """Return it with the mark that the numbers show. An `earlier` mark gives way to that."""
        if self.decimal and not earlier:
            return self
        joined = "".join(texts)
        if not (self.decimal or "," in joined or (self.unit == "€" and "." in joined)):
            return self
        numbers = sorted(map(self._without_unit, texts))
        if any(cells.number_of(text) is None for text in numbers):
            return self
        mark = cells.decimal_mark_of(numbers) or self.decimal
        if mark is None and self.unit in ("$", "£"):
            mark = "."
        if mark is None:
            doubtful = next(text for text in texts if "," in text or "." in text)
            cause = "may have a decimal comma or a comma for thousands."
            if "," not in doubtful:
                cause = "may have a decimal point or a point for thousands."
            raise BadCell(self.column, doubtful, f"{cause} Pass decimal=',' or decimal='.'.")
        return self._replace(decimal=mark)

    def with_day_order(self, texts: Sequence[str], *, earlier: bool = False) -> ColumnScale:
        """Return it with the order of day and month that the dates show, or that it has."""
        if self.day_first is not None and not earlier:
            return self
        orders = cells.day_orders_of(texts)
        if len(orders) == 1 and orders[0] is not None:
            return self._replace(day_first=orders[0])
        if len(orders) == 2 and self.day_first is None:
            doubtful = next(text for text in texts if cells.date_of(text) is None)
            cause = "may have the day or the month first. Pass day_first=True or False."
            raise BadCell(self.column, doubtful, cause)
        if not orders and self.day_first is None:  # the dates disagree, and the error will show it
            return self._replace(day_first=True)
        return self

    def numbers_of(self, texts: Sequence[str]) -> list[Number]:
        """Return the number of each cell, or raise `BadCell`."""
        numbers = cells.plain_numbers(texts, self.decimal)
        if numbers is not None:
            return numbers
        numbers = []
        for text in texts:
            number = self._number(text)
            if number is None:
                unit = f" in {self.unit}" if self.unit else ""
                cause = f"is not a number{unit}, and its column is scaled as numbers"
                raise BadCell(self.column, text, cause)
            numbers.append(number)
        return numbers

    def dates_of(self, texts: Sequence[str]) -> list[datetime]:
        """Return the date of each cell, or raise `BadCell`."""
        dates = []
        for text in texts:
            date = cells.date_of(text, self.day_first)
            if date is None:
                cause = (
                    "is not a date like the rest of its column. Mend it, or read the "
                    f"first records with scale={{{self.column!r}: 'nominal'}}."
                )
                raise BadCell(self.column, text, cause)
            dates.append(date)
        return dates

    def _without_unit(self, text: str) -> str:
        number, unit = cells.split_unit(text) if self.unit else (text, None)
        return number if unit == self.unit else text

    def _number(self, text: str) -> Number | None:
        if self.unit in durations.SECONDS_IN:
            seconds = durations.seconds_of(text)
            if seconds is not None:
                return seconds / durations.SECONDS_IN[self.unit]
        return cells.number_of(self._without_unit(text), self.decimal)

    def _is_yes(self, text: str) -> bool:
        digit = digit_of(text)
        if digit is None:
            cause = (
                "is not yes or no, as the rest of its column is. If these are codes, read the "
                f"first records with scale={{{self.column!r}: 'nominal'}}."
            )
            raise BadCell(self.column, text, cause)
        return digit == "1"

    def _by_cuts_reached(self) -> list[tuple[int, ...]]:
        """Return the labels of a value that reaches no cut, one cut, and so on."""
        n = len(self.cuts)
        if self.kind == "bins":
            return [(reached,) for reached in range(n + 1)]
        if self.kind == "interordinal":
            first = n - 1 if self._has_ordered_texts else n
            return [(*range(k), *range(first + k, first + n)) for k in range(n + 1)]
        return [tuple(range(reached)) for reached in range(n + 1)]

    def _placed(self, texts: Sequence[str]) -> list[Labels]:
        """Return the labels of each cell, which depend on how many cuts it reaches."""
        by_reached = self._by_cuts_reached()
        if self.dates:
            days = self.dates_of(self.cuts)
            return [by_reached[bisect_right(days, date)] for date in self.dates_of(texts)]
        if not self._has_ordered_texts:
            return [by_reached[bisect_right(self.cuts, n)] for n in self.numbers_of(texts)]
        ranks = {text: rank for rank, text in enumerate(self.cuts, 1)}
        for text in texts:
            if normalized(text) not in ranks:
                raise BadCell(self.column, text, f"is not one of {', '.join(self.cuts)}")
        return [by_reached[ranks[normalized(text)]] for text in texts]

    # Categories

    def _with_separator(self, texts: Sequence[str]) -> ColumnScale:
        """Return it with the separator that some cells show, unless it has one."""
        separator = None if self.cuts else separator_in(texts)
        return self._replace(cuts=(separator,)) if separator else self

    def _categorized(self, texts: Sequence[str]) -> tuple[ColumnScale, list[Labels]]:
        """Return the scale with any new categories, and the categories of each cell."""
        if self.kind == CALENDAR:
            found = [
                self._on_calendar(text, date)
                for text, date in zip(texts, self.dates_of(texts), strict=True)
            ]
        elif self.kind == SEVERAL:
            separator = self.cuts[0] if self.cuts else None
            split = (split_values(text, separator) for text in texts)
            found = [tuple(map(normalized, values)) for values in split]
        else:
            found = [(self._category(text),) for text in texts]
        positions = {value: i for i, value in enumerate(self.values)}
        unseen = {value for values in set(found) for value in values if value not in positions}
        if self.removed:
            removed = set(self.removed)
            unseen = {value for value in unseen if self.hash_of(value) not in removed}
        by_meaning = {_meaning(v, self.kind): i for v, i in positions.items()} if unseen else {}
        values = list(self.values)
        for value in sorted(unseen, key=self._order):
            positions[value] = by_meaning.setdefault(_meaning(value, self.kind), len(values))
            if positions[value] == len(values):
                values.append(value)
        labels = {own: tuple([positions[v] for v in own if v in positions]) for own in set(found)}
        return self._replace(values=tuple(values)), list(map(labels.__getitem__, found))

    def _category(self, text: str) -> str:
        if self.kind == NOMINAL and (number := self._number(text)) is not None:
            return str(number)
        if self.kind in (NOMINAL, CODE):  # these two spellings come from data frames
            if text.lower() in ("true", "false"):
                return text.capitalize()
            if _WHOLE_FLOAT.fullmatch(text):
                return text.removesuffix(".0")
        return normalized(text)

    def _on_calendar(self, text: str, date: datetime) -> tuple[str, ...]:
        if date.year == cells.NO_DAY and self.cuts != ("daytime",):
            raise BadCell(self.column, text, "is a time without a date")
        parts = {
            "year": date.year,
            "month": cells.MONTHS[date.month - 1],
            "weekday": cells.WEEKDAYS[date.weekday()],
            "daytime": DAYTIMES[date.hour // _HOURS_OF_A_DAYTIME],
        }
        return tuple([f"{part}={parts[part]}" for part in self.cuts])

    def _order(self, value: str) -> tuple[int, Number, str]:
        """Return the key by which new categories are sorted."""
        if self.kind == CALENDAR:
            part, _, name = value.partition("=")
            names = [*cells.MONTHS, *cells.WEEKDAYS, *DAYTIMES]
            return self.cuts.index(part), names.index(name) if name in names else 0, name
        number = cells.number_of(value) if self.kind in (NOMINAL, CODE, SEVERAL) else None
        return number is None, number or 0, value


def _meaning(value: str, kind: str) -> object:
    """Return what all spellings of a category have in common, such as a day with its midnight."""
    if kind == CALENDAR or (kind in (TEXT, VERBATIM) and value.isalnum()):
        return value
    if not any(map(str.isdigit, value[:1] + value[-1:])):
        return value
    if "." in value and len(value) > _LONG_NUMBER and (number := cells.number_of(value)):
        return str(cells.shortest_float32(number))
    if kind in (NOMINAL, CODE):
        return cells.date_of(value) or value.removesuffix(".0")
    return value.removesuffix(" 00:00:00")
