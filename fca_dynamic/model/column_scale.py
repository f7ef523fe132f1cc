"""The scale of one column with all decided: how it is chosen, and what it makes of a cell."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from .cells import MISSING, Number, digit_of, number_of
from .names import normalized
from .scales import Scale

Cell = str | None
"""The text of a cell, or `None` for a missing value of a data frame."""

YES_OR_NO, LEFT_OUT = "yes/no", "left out"
TEXT, VERBATIM = "text", "verbatim"
"""The kinds behind `scale="nominal"`, which compares values as text: in files, and in data frames,
where the text is not stripped and `?` is no gap."""

CUT_KINDS = ("bins", "ordinal", "interordinal")
KINDS = (YES_OR_NO, LEFT_OUT, TEXT, VERBATIM, "nominal", *CUT_KINDS)

_MOST_CATEGORIES = 8  # of numbers, before they are put into bins


class BadCell(ValueError):
    """A cell does not fit the scale of its column. The reader adds the line."""

    def __init__(self, column: str, cell: Cell, cause: str) -> None:
        super().__init__(cause)
        self.column, self.cell = column, cell


class ColumnScale(NamedTuple):
    """How one column becomes properties. `values` are the categories that have been met."""

    column: str
    kind: str
    cuts: tuple[Any, ...] = ()
    missing: str = "empty"
    values: tuple[str, ...] = ()
    decimal: str | None = None

    def labels(self) -> list[str]:
        """Return the names of the properties that it has made so far."""
        column, cuts = self.column, self.cuts
        fixed = []
        if self.kind == YES_OR_NO:
            fixed = [column]
        elif self.kind == "bins":
            between = (f"{low}<={column}<{high}" for low, high in pairwise(cuts))
            fixed = [f"{column}<{cuts[0]}", *between, f"{column}>={cuts[-1]}"]
        elif self.kind in CUT_KINDS:
            fixed = [f"{column}>={cut}" for cut in cuts]
            if self.kind == "interordinal":  # no text is below the lowest
                fixed += [f"{column}<{cut}" for cut in cuts[isinstance(cuts[0], str) :]]
        return [*fixed, *(f"{column}={value}" for value in self.values)]

    def read(self, cells: Collection[Cell]) -> tuple[ColumnScale, dict[Cell, int | None]]:
        """Return the scale with any new categories, and map each distinct cell to its labels.

        The labels are a bit set of positions in `labels()`. `None` says to leave out the record.
        """
        present = self._texts(cells)
        if self.kind == YES_OR_NO and self.cuts:  # a column of marks, in which a blank says no
            present.update({cell: "" for cell in cells if cell is None or not cell.strip()})
        new: list[str] = []
        if self.kind not in (YES_OR_NO, *CUT_KINDS):
            present = {cell: self._category(text) for cell, text in present.items()}
            unseen = set(present.values()).difference(self.values)
            new = sorted(unseen, key=_numbers_first if self.kind == "nominal" else None)
        if (
            self.missing == "value"
            and len(present) < len(cells)
            and "?" not in (*self.values, *new)
        ):
            new.append("?")
        scale = self._replace(values=(*self.values, *new))
        bits = {
            value: 1 << i
            for i, value in enumerate(scale.values, len(scale.labels()) - len(scale.values))
        }
        gap = {"empty": 0, "skip": None, "value": bits.get("?")}[self.missing]
        labels: dict[Cell, int | None] = dict.fromkeys(cells, gap)
        if self.kind == YES_OR_NO:
            labels.update({cell: self._cross(cell, text) for cell, text in present.items()})
        elif self.kind in CUT_KINDS:
            labels.update(self._placed(present))
        else:
            labels.update({cell: bits[text] for cell, text in present.items()})
        return scale, labels

    def _texts(self, cells: Collection[Cell]) -> dict[Cell, str]:
        """Map each of some distinct cells that is no gap to its text."""
        if self.kind == VERBATIM:
            return {cell: cell for cell in cells if cell is not None}
        return {cell: text for cell in cells if cell and (text := cell.strip()) not in MISSING}

    def _category(self, text: str) -> str:
        number = number_of(text, self.decimal) if self.kind == "nominal" else None
        if number is None and self.kind == "nominal" and text.lower() in ("true", "false"):
            return text.capitalize()  # as a data frame has it
        return normalized(text) if number is None else str(number)

    def _cross(self, cell: Cell, text: str) -> int:
        if (digit := digit_of(text)) is None:
            raise BadCell(self.column, cell, "is not yes or no, as the rest of its column is")
        return int(digit)

    def _placed(self, texts: Mapping[Cell, str]) -> dict[Cell, int]:
        """Map each cell to its labels, which depend on how many cuts it reaches."""
        cuts, n, ordered_texts = self.cuts, len(self.cuts), isinstance(self.cuts[0], str)
        by_reached = [1 << k if self.kind == "bins" else (1 << k) - 1 for k in range(n + 1)]
        if self.kind == "interordinal":
            by_reached = [
                at_least | ((1 << n) - 1 ^ at_least) >> ordered_texts << n
                for at_least in by_reached
            ]
        if not ordered_texts:
            numbers = numbers_of(self.column, texts, self.decimal)
            return {
                cell: by_reached[bisect_right(cuts, number)] for cell, number in numbers.items()
            }
        ranks = {text: rank for rank, text in enumerate(cuts, 1)}
        for cell, text in texts.items():
            if normalized(text) not in ranks:
                raise BadCell(self.column, cell, f"is not one of {', '.join(cuts)}")
        return {cell: by_reached[ranks[normalized(text)]] for cell, text in texts.items()}


def numbers_of(column: str, texts: Mapping[Cell, str], decimal: str | None) -> dict[Cell, Number]:
    """Map each cell to its number, or raise `BadCell`."""
    if _all_digits(texts.values()):  # the commonest case, at a fraction of the cost
        return dict(zip(texts, map(int, texts.values()), strict=True))
    numbers: dict[Cell, Number] = {}
    for cell, text in texts.items():
        if (number := number_of(text, decimal)) is None:
            raise BadCell(column, cell, "is not a number, and its column is scaled as numbers")
        numbers[cell] = number
    return numbers


def _all_digits(texts: Collection[str]) -> bool:
    return (joined := "".join(texts)).isascii() and joined.isdigit() and max(map(len, texts)) < 300


def _numbers_first(text: str) -> tuple[bool, Number, str]:
    return (number := number_of(text)) is None, number or 0, text


def choose(
    column: str, counts: Mapping[Cell, int], wanted: Scale | None, missing: str, decimal: str | None
) -> ColumnScale:
    """Decide a column's scale from the counts of its cells. Without `wanted`, choose the kind."""
    scale = ColumnScale(
        column,
        wanted.kind if wanted else "nominal",
        (),
        (wanted and wanted.missing) or missing,
        (),
        decimal,
    )
    if wanted and not isinstance(wanted.cuts, int):
        return scale._replace(cuts=wanted.cuts)
    texts = scale._texts(counts)
    if not wanted and texts and all(map(digit_of, texts.values())):
        only_marks = all(text.lower() in ("x", "\u00d7", "✓", "✔") for text in texts.values())
        return scale._replace(kind=YES_OR_NO, cuts=("blank is no",) * only_marks)
    try:
        numbers = numbers_of(column, texts, decimal)
    except BadCell:
        if wanted:
            raise
        return scale
    if not wanted and len(set(numbers.values())) <= _MOST_CATEGORIES:
        return scale
    if not numbers:
        raise BadCell(
            column,
            next(iter(counts), None),
            "is a gap, like all of its column, so there is nothing to cut",
        )
    bins = wanted.cuts if wanted and isinstance(wanted.cuts, int) else 4
    weighted = sorted(
        zip(numbers.values(), map(counts.__getitem__, numbers), strict=True), key=itemgetter(0)
    )
    return scale._replace(
        kind=wanted.kind if wanted else "bins", cuts=equal_count_cuts(weighted, bins)
    )


def equal_count_cuts(weighted: Sequence[tuple[Number, int]], bins: int) -> tuple[Number, ...]:
    """Return short round cuts that part ascending (number, count) pairs into bins of like counts.

    A number that fills more than a bin gets one to itself, and the rest share the other bins.

    >>> equal_count_cuts([(n, 1) for n in range(13, 93)], 4)
    (33, 53, 73)
    """
    numbers = [number for number, _ in weighted]
    below = [0, *accumulate(count for _, count in weighted)]  # the count below each number
    cuts: list[Number] = []
    start = 0  # the position of the first number in the current bin
    for left in range(bins, 1, -1):
        first = bisect_right(numbers, numbers[start])
        if first == len(numbers):
            break
        size = (below[-1] - below[start]) / left
        ideal, slack = below[start] + size, size / 25
        nearest = bisect_left(below, ideal, first, len(numbers) - 1)
        if nearest > first and ideal - below[nearest - 1] < below[nearest] - ideal:
            nearest -= 1
        nearest = max(first, bisect_left(numbers, numbers[nearest]))
        low = min(nearest, bisect_left(below, below[nearest] - slack, first))
        high = max(nearest, bisect_right(below, below[nearest] + slack, first, len(numbers)) - 1)
        cuts.append(_roundest(numbers[low - 1], numbers[high], numbers[nearest]))
        start = bisect_left(numbers, cuts[-1])
    return tuple(cuts) or (numbers[0],)


def _roundest(above: Number, at_most: Number, near: Number) -> Number:
    """Return a number in (above, at_most] with the fewest significant digits, close to `near`."""
    top = math.floor(math.log10(max(abs(above), abs(at_most)))) + 1
    for digits in range(-top, -top + 17):
        unit = 10.0**-digits
        around: Iterable[float] = (round(near + step * unit, digits) for step in (0, -1, 1))
        for cut in around:
            if above < cut <= at_most:
                return int(cut) if cut == int(cut) else cut
    return at_most
