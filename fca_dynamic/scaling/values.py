"""The distinct cells of one column of one file, and the numbers or dates that they spell there."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from ..caching import cached
from ..model.column import NUMBERS, Column
from . import cells, durations
from .cells import Number
from .column_scale import GAPS_AMONG_FIGURES, ColumnScale

SAMPLE = 500
"""So many distinct cells tell what a column holds."""

_FEW_MARKS = 25  # so many points tell their meaning, where no comma competes
_FEW_SIZES = 8
_TWO_ANSWERS = re.compile(r"(?:0|[1-9][0-9]?),(?:0|[1-9][0-9]?)")


class BadCell(ValueError):
    """A cell cannot be read, or shows why its column cannot. The reader adds the line."""

    def __init__(self, column: str, cell: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column
        self.cell = cell


def are_nearly_all(fitting: int, others: int) -> bool:
    """Return whether four in five fit."""
    return fitting > 0 and fitting >= 4 * others


class Notation(NamedTuple):
    """What is known of how a file writes its numbers and dates, beyond a column's own cells."""

    decimal: str | None = None
    day_first: bool | None = None
    has_semicolons: bool = False
    has_mark: Callable[[str], bool] = lambda mark: False
    """Says whether some column of the file shows a decimal mark beyond doubt."""


class Values:
    """A column of a file, whose cells are read at most once in each way."""

    def __init__(self, name: str, column: Column, notation: Notation | None = None) -> None:
        self.name = name
        self.column = column
        self.notation = notation or Notation()
        self._numbers: dict[tuple[str | None, str | None], list[Number | None]] = {}
        self._dates: dict[bool | None, list[datetime | None]] = {}

    @cached
    def texts(self) -> Sequence[str]:
        """The distinct cells, stripped. A missing value is blank."""
        return self.column.stripped_values()

    @cached
    def sample(self) -> dict[str, int]:
        """Some texts from all over the column, each with the number of its records."""
        step = len(self.texts) // SAMPLE + 1
        sample: Counter[str] = Counter()
        for text, count in zip(self.texts[::step], self.column.counts[::step], strict=True):
            sample[text] += count
        return sample

    @cached
    def filled(self) -> list[str]:
        """The texts of the sample that are not gaps, if the column has numbers or dates."""
        return [text for text in self.sample if text not in GAPS_AMONG_FIGURES]

    def nearly_all(self, fits: Callable[[str], object]) -> list[str]:
        """Return the texts of the sample that fit, if nearly all values or records do."""
        fitting = list(filter(fits, self.filled))
        others = len(self.filled) - len(fitting)
        records = sum(map(self.sample.__getitem__, fitting))
        other_records = sum(map(self.sample.__getitem__, self.filled)) - records
        by_records = len(fitting) > others and are_nearly_all(records, other_records)
        return fitting if by_records or are_nearly_all(len(fitting), others) else []

    # Numbers

    @cached
    def amounts(self) -> list[str]:
        """The texts of the sample that are numbers, if nearly all are.

        A few sizes such as `4 GB` stay as they are written, and `5m` beside `1h` is time.
        """
        amounts = self.nearly_all(self._is_amount)
        if all(map(cells.is_plain_amount, amounts)):
            return amounts
        has_durations = any(durations.are_durations([text]) for text in self.filled)
        if len(amounts) <= _FEW_SIZES or has_durations:
            return []
        return amounts if self._has_no_codes_with_b(amounts) else []

    def _is_amount(self, text: str) -> bool:
        if cells.is_amount(text):
            return True
        is_large = cells.amount_of(text, cells.SHORTENED) is not None
        return is_large and self._has_magnitudes

    @cached
    def _has_magnitudes(self) -> bool:
        """Whether it has a number such as 870M, beside which 1.2B is one too."""
        return any(cells.split_unit(text)[1] == cells.SHORTENED for text in self.filled)

    def _has_no_codes_with_b(self, amounts: Sequence[str]) -> bool:
        """Return whether any B is billions, as a fraction shows. Many such as 3B are codes."""
        with_b = [text for text in amounts if text.endswith("B") and not cells.is_amount(text)]
        if not with_b or not all(text[:-1].strip().isdigit() for text in with_b):
            return True
        if 4 * len(with_b) > len(amounts):
            return False
        cause = (
            "may be bytes or billions. Write it without a letter or with bn, or load the "
            f"table with scale={{{self.name!r}: 'nominal'}}."
        )
        raise BadCell(self.name, with_b[0], cause)

    @cached
    def shown_mark(self) -> str | None:
        """The decimal mark that its numbers show beyond doubt."""
        joined = "".join(self.texts)
        if self.column.declared == NUMBERS or not ("." in joined or "," in joined):
            return None
        if self._perhaps_answers:
            return None
        shown = filter(None, map(cells.decimal_mark_of, self.texts))
        marks = Counter(islice(shown, SAMPLE if "," in joined else _FEW_MARKS))
        return max(sorted(marks), key=marks.__getitem__, default=None)

    def decimal_mark(self, scale: ColumnScale) -> str | None:
        """Return the mark by which to read a number such as 1,234, or refuse the doubt."""
        if self.column.declared == NUMBERS:
            return "."
        known = self.notation.decimal or self.shown_mark or scale.decimal
        if not known and self._perhaps_answers:
            if self.notation.has_mark(","):
                return ","
            cause = (
                "may be a number or several answers. Pass decimal=',' for numbers, or load the "
                f"table with scale={{{self.name!r}: scales.several(',')}}."
            )
            raise BadCell(self.name, self._perhaps_answers[0], cause)
        return known or (self._usual_mark(scale.unit) if self._doubtful else None)

    @cached
    def _perhaps_answers(self) -> list[str]:
        """The cells such as 2,4 if most records have whole numbers, unless they are all halves."""
        marked = [text for text in self.filled if "," in text and cells.is_amount(text)]
        if self.notation.has_semicolons or not all(map(_TWO_ANSWERS.fullmatch, marked)):
            return []
        whole = sum(records for text, records in self.sample.items() if text.isdigit())
        are_fewer = sum(map(self.sample.__getitem__, marked)) <= whole
        return marked if are_fewer and not all(text.endswith(",5") for text in marked) else []

    @cached
    def _doubtful(self) -> list[str]:
        marked = (text for text in self.texts if "." in text or "," in text)
        return [text for text in marked if cells.reads_either_way(cells.split_unit(text)[0])]

    def _usual_mark(self, unit: str | None) -> str:
        has_semicolons = self.notation.has_semicolons
        usual = "," if has_semicolons else "."
        if unit in ("$", "£"):
            return "."
        if self.notation.has_mark(usual):
            return usual
        cell = next((text for text in self._doubtful if "," in text), self._doubtful[0])
        has_whole_numbers = any(text.isdigit() and text != "0" for text in self.texts)
        if not ("," in cell or has_semicolons or has_whole_numbers or unit == "€"):
            return usual
        mark = "comma" if "," in cell else "point"
        cause = f"may have a decimal {mark} or a {mark} for thousands."
        raise BadCell(self.name, cell, f"{cause} Pass decimal=',' or decimal='.'.")

    def numbers(self, scale: ColumnScale) -> list[Number | None]:
        """Return the number of each cell in the unit of a scale, or `None` if it is none."""
        unit = scale.unit
        if re.fullmatch(cells.MEASURE, unit or "") and self.nearly_all(cells.is_plain_amount):
            unit = None  # one `500 g` does not tell the unit of the other numbers
        mark = self.decimal_mark(scale)

        def number_of(text: str) -> Number | None:
            length = durations.length_of(text, unit)
            return cells.amount_of(text, unit, mark) if length is None else length

        if (unit, mark) not in self._numbers:
            numbers: list[Number | None] = []
            for start in range(0, len(self.texts), SAMPLE):  # a word slows only its neighbours
                texts = self.texts[start : start + SAMPLE]
                numbers += cells.plain_numbers(texts, mark) or map(number_of, texts)
            self._numbers[unit, mark] = numbers
        return self._numbers[unit, mark]

    # Dates

    @cached
    def _by_order(self) -> dict[bool | None, list[str]]:
        """The dates that need the day first, those that need the month first, and the doubtful."""
        found: dict[bool | None, list[str]] = {True: [], False: [], None: []}
        for text in filter(cells.has_year_last, self.texts):
            with_day_first = cells.date_of(text, True)
            with_month_first = cells.date_of(text, False)
            if bool(with_day_first) != bool(with_month_first):
                found[bool(with_day_first)].append(text)
            elif with_day_first and not cells.date_of(text):
                found[None].append(text)
        return found

    def day_order(self, scale: ColumnScale) -> bool | None:
        """Return whether the day comes first, or `None` if no date needs that. Refuse a doubt."""
        found = self._by_order
        order = self.notation.day_first
        if order is None and (found[True] or found[False]):
            order = len(found[True]) >= len(found[False])
        if order is None:
            if found[None] and scale.day_first is None:
                cause = "may have the day or the month first. Pass day_first=True or False."
                raise BadCell(self.name, found[None][0], cause)
            return scale.day_first if found[None] else None
        against = found[not order]
        if against and not are_nearly_all(len(found[order]), len(against)):
            cause = f"has the {'month' if order else 'day'} first"
            if not found[order]:
                raise BadCell(self.name, against[0], f"{cause}. Pass day_first={not order}.")
            cause += f", unlike {found[order][0]!r}. Write the dates of a column in one way."
            raise BadCell(self.name, against[0], cause)
        return order

    def dates(self, scale: ColumnScale) -> list[datetime | None]:
        """Return the date of each cell, or `None` if it is none."""
        order = self.day_order(scale)
        if order not in self._dates:
            self._dates[order] = [cells.date_of(text, order) for text in self.texts]
        return self._dates[order]
