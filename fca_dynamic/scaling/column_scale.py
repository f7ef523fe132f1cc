"""The scale of one column with all decided, as it is stored, and the properties that it names."""

from __future__ import annotations

import hashlib
from itertools import pairwise
from typing import Any, NamedTuple

from ..model.marks import MISSING, PLAIN_GAPS, digit_of
from .durations import spelled_duration
from .spellings import meaning_of

YES_OR_NO = "yes/no"
LEFT_OUT = "left out"
CALENDAR = "calendar"
CATEGORY = "category"
"""The nominal scale: a property for each text."""
NUMBER = "nominal"
"""A property for each number, whatever its unit and its marks."""
SEVERAL = "several"
UNDECIDED = "no values yet"
"""A column that has had only gaps. Its scale is chosen when values come."""
CODE = "code"
"""Only in stored scalings, as is "text": categories among which NA is a gap."""
VERBATIM = "verbatim"
"""Only in stored scalings: the categories of a frame, with their spaces, and no text as a gap."""

CUT_KINDS = ("bins", "ordinal", "interordinal")
CATEGORY_KINDS = (CATEGORY, NUMBER, SEVERAL, UNDECIDED, CODE, "text", VERBATIM)
KINDS = (YES_OR_NO, LEFT_OUT, CALENDAR, *CATEGORY_KINDS, *CUT_KINDS)

MARKS_ONLY = ("blank is no",)
"""The `cuts` of a yes/no column that has only marks such as X."""

GAP = "?"
CALENDAR_PARTS = ("year", "month", "weekday", "daytime")

_GAP_WORDS = "- -- --- \u2013 \u2014 . .. ... none na n/a n.a. nan null"
GAPS_AMONG_FIGURES = MISSING | {
    spelled(word) for word in _GAP_WORDS.split() for spelled in (str.lower, str.title, str.upper)
}
"""What marks a gap among numbers or dates. Among words, `None` and `-` are categories."""


class ColumnScale(NamedTuple):
    """How one column becomes properties. `values` are the categories that have been met.

    Every kind can have categories: beside bins, they are the cells that are no numbers. The `cuts`
    of a calendar are its parts, and it has values such as `weekday=Mon` too. Those of a column
    with several values in a cell are its separator, once that is known.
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
    auto: bool = False
    """Whether its content chose it. Then letter case does not matter, and cells may be split."""
    as_written: bool = False
    """Whether a `NUMBER` keeps its digits, so that 1.1 and 1.10 differ."""
    marks_gaps: bool = False
    """Whether a gap gives `column=?` where `missing` is "empty"."""
    with_no: bool = False
    """Whether the no of a yes/no column is a property too."""
    date_cuts: tuple[str, ...] = ()
    """The dates before and from which a calendar has a property too."""
    above: str | None = None
    """For a target with `>` or `<=`, its figure. The one cut is the next possible value."""
    is_target: bool = False

    @property
    def gap_label(self) -> str:
        """The label of its gaps, if they are marked."""
        return f"{self.column}={GAP}"

    @property
    def has_unmarked_gaps(self) -> bool:
        """Whether some record has had a gap that gave no cross."""
        return self.had_gaps and self.missing == "empty"

    @property
    def keeps_its_values(self) -> bool:
        """Whether the crosses of a record tell its cell."""
        is_exact = self.kind == YES_OR_NO or self.kind in CATEGORY_KINDS
        return is_exact and self.only is None and not self.removed

    @property
    def has_an_answer_without_a_cross(self) -> bool:
        """Whether some value gives no property, as a no does, and so looks like a gap."""
        is_below_all_cuts = self.kind == "ordinal" and not self.has_ordered_texts
        return (self.kind == YES_OR_NO and not self.with_no) or is_below_all_cuts

    @property
    def any_case(self) -> bool:
        """Whether words that differ only in their case are one category."""
        return self.auto or self.kind not in CATEGORY_KINDS

    @property
    def has_ordered_texts(self) -> bool:
        """Whether its cuts are the values of the column, lowest first."""
        return self.kind in CUT_KINDS and isinstance(self.cuts[0], str) and not self.dates

    @property
    def has_numbers(self) -> bool:
        """Whether its cells are read as numbers where they can be."""
        return self.kind == NUMBER or (self.kind in CUT_KINDS and not isinstance(self.cuts[0], str))

    def gaps(self) -> frozenset[str]:
        """Return the texts that are gaps. A word such as NA is none while it is a category."""
        gaps = GAPS_AMONG_FIGURES
        if self.kind in CATEGORY_KINDS and self.kind != NUMBER:
            gaps = MISSING
        elif self.kind == YES_OR_NO:
            gaps -= set(filter(digit_of, gaps))
            gaps |= set() if self.cuts == MARKS_ONLY else {""}
        elif self.has_ordered_texts:
            gaps -= set(self.cuts)
        return gaps - (gaps.intersection(self.values) - PLAIN_GAPS)

    def hash_of(self, value: str) -> str:
        """Return what a removed category is known by, in any spelling, without holding its text."""
        meaning = f"{self.column}={meaning_of(value, any_case=self.any_case)}"
        return hashlib.sha256(meaning.encode(errors="replace")).hexdigest()[:16]

    def _part_in(self, value: str) -> str | None:
        """Return the part of a calendar that a value is of, or `None` for a category."""
        part, equals, _ = value.partition("=")
        return part if equals and self.kind == CALENDAR and part in self.cuts else None

    def categories(self) -> dict[str, str]:
        """Map its categories to their labels. The weekdays of a calendar are none."""
        values = self.values
        if self.kind == CALENDAR:
            values = tuple(value for value in values if not self._part_in(value))
        return {value: f"{self.column}={value}" for value in values}

    def tells_the_day(self, label: str) -> bool:
        """Return whether a label of a column of dates is no daytime, word or gap."""
        is_of_a_clock = self.kind != CALENDAR and "-" not in self.cuts[0]
        others = f"{self.column}=", f"{self.column}.daytime="
        return not is_of_a_clock and not label.startswith(others)

    def labels(self) -> list[str]:
        """Return the names of the properties that it has made so far, with `values` last."""
        column = self.column
        if self.kind == CALENDAR:
            ranges = [f"{column}{sign}{cut}" for sign in (">=", "<") for cut in self.date_cuts]
            return ranges + [f"{column}{'.' if self._part_in(v) else '='}{v}" for v in self.values]
        cuts = [spelled_duration(cut, self.unit) for cut in self.cuts]
        fixed = []
        if self.kind == YES_OR_NO:
            fixed = [column, f"{column}=no"] if self.with_no else [column]
        elif self.kind == "bins":
            between = (f"{low}<={column}<{high}" for low, high in pairwise(cuts))
            fixed = [f"{column}<{cuts[0]}", *between, f"{column}>={cuts[-1]}"]
        elif self.kind in CUT_KINDS:
            fixed = [f"{column}>={cut}" for cut in cuts]
        if self.kind == "interordinal":
            upper_bounds = cuts[1:] if self.has_ordered_texts else cuts  # none is below the lowest
            fixed += [f"{column}<{cut}" for cut in upper_bounds]
        if self.above is not None:
            fixed = [f"{column}>{self.above}", f"{column}<={self.above}"]
        return [*fixed, *map(f"{column}=".__add__, self.values)]

    def by_rank(self) -> list[tuple[int, ...]]:
        """Return the labels of a value that reaches no cut, one cut and so on. A yes ranks as 1."""
        n = len(self.date_cuts if self.kind == CALENDAR else self.cuts)
        if self.kind == "bins":
            return [(reached,) for reached in range(n + 1)]
        if self.kind == "ordinal":
            return [tuple(range(reached)) for reached in range(n + 1)]
        if self.kind == "interordinal" or self.date_cuts:
            first = n - 1 if self.has_ordered_texts else n
            return [(*range(k), *range(first + k, first + n)) for k in range(n + 1)]
        return [(1,) if self.with_no else (), (0,)] if self.kind == YES_OR_NO else []

    def excluded_by(self, label: int) -> set[int]:
        """Return the labels that no cell can have together with one label."""
        if self.kind == SEVERAL:
            return set()
        others = set(range(len(self.labels()))) - {label}
        if self.kind == CALENDAR:
            parts = ["ranges"] * 2 * len(self.date_cuts) + list(map(self._part_in, self.values))
            if parts[label]:
                others = {other for other in others if parts[other] in (parts[label], None)}
        return others.difference(*(own for own in self.by_rank() if label in own))
