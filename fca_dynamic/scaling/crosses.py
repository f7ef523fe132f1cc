"""What a scale makes of each distinct cell of a column."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import partial
from itertools import compress, count, repeat
from operator import is_
from typing import Any

from ..model.column import CATEGORIES, NUMBERS
from ..model.marks import MISSING, digit_of
from . import cells
from .column_scale import (
    CALENDAR,
    CATEGORY,
    CATEGORY_KINDS,
    CODE,
    CUT_KINDS,
    GAP,
    NUMBER,
    SEVERAL,
    UNDECIDED,
    VERBATIM,
    YES_OR_NO,
    ColumnScale,
)
from .several import separator_in, separator_of_answers, split_values
from .spellings import category_of, meaning_of
from .values import SAMPLE, BadCell, Values, are_nearly_all

Outcome = int | tuple[str, ...] | None
"""What a cell is: a position in `ColumnScale.by_rank()`, some of its `values`, or a gap."""

DAYTIMES = ("night", "morning", "afternoon", "evening")

_HOURS_OF_A_DAYTIME = 6
_IN_CALENDAR_ORDER = (*cells.MONTHS, *cells.WEEKDAYS, *DAYTIMES)
_TWO_LETTERS = re.compile("[A-Z]{2}")
_AS_WRITTEN = re.compile(r"[0-9]+\.[0-9]+|[0-9]+[eE][0-9]+|0[0-9]+")


def outcomes_of(scale: ColumnScale, values: Values) -> tuple[ColumnScale, list[Outcome]]:
    """Return the scale with any separator that the cells show, and what each cell is."""
    outcomes = _fitted(scale, values)
    gaps = gaps_of(scale, values)
    texts: Sequence[Any] = values.column.values if scale.kind == VERBATIM else values.texts
    unfitted = compress(count(), map(is_, outcomes, repeat(None)))
    words = {i: texts[i] for i in unfitted if texts[i] not in gaps}
    if scale.kind not in CATEGORY_KINDS or (scale.kind == NUMBER and scale.auto):
        _require_fit(scale, values, outcomes, words)
    if scale.only is not None and scale.kind not in CATEGORY_KINDS:
        return scale, outcomes  # nothing tells on which side of a target a word is
    scale = _with_separator(scale, words.values())
    separator = "".join(scale.cuts) if scale.kind == SEVERAL else None
    known = set(scale.values)
    for i, text in words.items():
        parts = [text] if separator is None else split_values(text, separator)
        outcomes[i] = tuple([part if part in known else category_of(part) for part in parts])
    named = range(len(texts)) if scale.kind == NUMBER else words
    return scale, _respelled(scale, values, outcomes, named)


def gaps_of(scale: ColumnScale, values: Values) -> frozenset[str | None]:
    """Return the texts that are gaps in a column. Among codes such as DE and FR, NA is none."""
    if scale.kind == VERBATIM:
        return frozenset([None])
    if scale.kind == UNDECIDED:
        return scale.gaps() | {"."}
    if scale.kind in (CATEGORY, SEVERAL) and "NA" in values.texts:
        others = {*scale.values[:SAMPLE], *values.sample} - MISSING
        codes = sum(1 for text in others if _TWO_LETTERS.fullmatch(text))
        if are_nearly_all(codes, len(others) - codes):
            return scale.gaps() - {"NA"}
    return scale.gaps()


def _fitted(scale: ColumnScale, values: Values) -> list[Outcome]:
    """Return the outcome of each cell that is what the scale is made for, and else `None`."""
    texts = values.texts
    if scale.kind == YES_OR_NO:
        gaps = scale.gaps()
        digits = (None if text in gaps else digit_of(text) for text in texts)
        return [None if digit is None else int(digit) for digit in digits]
    if scale.kind == CALENDAR:
        return [_on_calendar(date, scale.cuts) for date in values.dates(scale)]
    if scale.has_ordered_texts:
        ranks = {meaning_of(cut, any_case=True): rank for rank, cut in enumerate(scale.cuts, 1)}
        ranks |= {cut: rank for rank, cut in enumerate(scale.cuts, 1)}
        names = map(category_of, texts)
        return [ranks.get(name) or ranks.get(meaning_of(name, any_case=True)) for name in names]
    if scale.kind in CUT_KINDS:
        cuts: Sequence[Any] = list(map(cells.date_of, scale.cuts)) if scale.dates else scale.cuts
        figures = values.dates(scale) if scale.dates else values.numbers(scale)
        return [None if figure is None else bisect_right(cuts, figure) for figure in figures]
    if scale.kind == NUMBER:
        mark = values.decimal_mark(scale)
        return [_as_number(text, scale, mark) for text in texts]
    return [None] * len(texts)


def _on_calendar(date: datetime | None, parts: Sequence[str]) -> Outcome:
    if date is None or (date.year == cells.NO_DAY and parts != ("daytime",)):
        return None
    names = {
        "year": date.year,
        "month": cells.MONTHS[date.month - 1],
        "weekday": cells.WEEKDAYS[date.weekday()],
        "daytime": DAYTIMES[date.hour // _HOURS_OF_A_DAYTIME],
    }
    return tuple([f"{part}={names[part]}" for part in parts])


def _as_number(text: str, scale: ColumnScale, mark: str | None) -> Outcome:
    is_grouped = mark == "," and cells.reads_either_way(text)
    if scale.as_written and not is_grouped and _AS_WRITTEN.fullmatch(text):
        return (category_of(text),)
    number = cells.amount_of(text, scale.unit, mark)
    return None if number is None else (str(number),)


def _require_fit(
    scale: ColumnScale, values: Values, outcomes: Sequence[Outcome], words: dict[int, str]
) -> None:
    """Refuse a column in which most cells are new words, as after columns have been swapped."""
    known = {meaning_of(value, any_case=True) for value in scale.values}
    strange = [i for i, text in words.items() if meaning_of(text, any_case=True) not in known]
    counts = values.column.counts
    records = sum(counts[i] for i in strange)
    if records < 2:
        return
    fitting = [counts[i] for i, outcome in enumerate(outcomes) if outcome is not None]
    fitting += [counts[i] for i in words.keys() - strange]
    if records <= sum(fitting) or len(strange) < len(fitting):
        return
    wanted = f"a number in {scale.unit}" if scale.unit else "a number"
    if scale.kind == YES_OR_NO:
        wanted = "yes or no"
    elif scale.dates:
        wanted = "a date"
    elif scale.has_ordered_texts:
        wanted = f"one of {', '.join(scale.cuts)}"
    cause = (
        f"is not {wanted}, and nor is most of its column. If these are codes, read the "
        f"first records with scale={{{scale.column!r}: 'nominal'}}."
    )
    raise BadCell(scale.column, words[strange[0]], cause)


def _with_separator(scale: ColumnScale, texts: Iterable[str]) -> ColumnScale:
    """Return the scale with the separator that some cells show, if it is open to one."""
    separator = None
    if scale.kind == SEVERAL and not scale.cuts:
        separator = separator_in(texts)
    elif scale.kind == CATEGORY and scale.auto:
        separator = separator_of_answers([*texts, *scale.values])
        if separator and any(separator in value for value in scale.values):
            return scale  # the earlier records have kept such cells whole
    return scale._replace(kind=SEVERAL, cuts=(separator,)) if separator else scale


def _respelled(
    scale: ColumnScale, values: Values, outcomes: list[Outcome], positions: Iterable[int]
) -> list[Outcome]:
    """Give the categories at some positions one spelling each: the known one, or the commonest."""
    named = {i: names for i in positions if isinstance(names := outcomes[i], tuple)}
    counts: Counter[str] = Counter()
    for i, names in named.items():
        for name in names:
            counts[name] += values.column.counts[i]
    known = set(scale.values)
    new = [name for name, _ in counts.most_common() if name not in known]
    if not new:
        return outcomes
    by_value = values.column.declared == NUMBERS or (scale.as_written and values.shown_mark == ",")
    meaning = partial(_meaning, scale, by_value)
    by_meaning = {meaning(value): value for value in reversed(scale.values)}
    spelled = {name: by_meaning.setdefault(meaning(name), name) for name in new}
    for i, names in named.items():
        outcomes[i] = tuple([spelled.get(name, name) for name in names])
    return outcomes


def _meaning(scale: ColumnScale, by_value: bool, category: str) -> object:
    """Return the same for the spellings of one category. The float 2.5 is the text 2.50 too."""
    if by_value and (number := cells.number_of(category)) is not None:
        category = str(number)
    date = scale.kind == CODE and cells.date_of(category)
    return date or meaning_of(category, any_case=scale.any_case)


def labels_of(
    scale: ColumnScale, values: Values, outcomes: Sequence[Outcome]
) -> tuple[ColumnScale, list[tuple[int, ...]]]:
    """Return the scale with any new categories, and the positions of each outcome's labels."""
    met = {name for names in outcomes if isinstance(names, tuple) for name in names}
    new = met.difference(scale.values)
    if removed := set(scale.removed):
        new = {name for name in new if scale.hash_of(name) not in removed}
    names = [*scale.values, *sorted(new, key=partial(_order, scale))]
    if values.column.declared == CATEGORIES and scale.kind in CATEGORY_KINDS:
        scale = scale._replace(
            declared=tuple(sorted(met.intersection(names).union(scale.declared)))
        )
    gap: tuple[str, ...] = ()
    if None in outcomes and scale.missing == "value":
        gap = (GAP,)
        names += [] if GAP in names else gap
    elif None in outcomes:
        scale = scale._replace(had_gaps=True)
    places = dict(zip(names, count(len(scale._replace(values=()).labels()))))
    by_rank = scale.by_rank()

    def labels(outcome: Outcome) -> tuple[int, ...]:
        if isinstance(outcome, int):
            return by_rank[outcome]
        return tuple([places[n] for n in (gap if outcome is None else outcome) if n in places])

    return scale._replace(values=tuple(names)), list(map(labels, outcomes))


def _order(scale: ColumnScale, value: str) -> tuple[int, cells.Number, str]:
    """Return the key by which new values are sorted: as the calendar has them, or numbers first."""
    if scale.kind == CALENDAR:
        part, _, name = value.partition("=")
        if part not in scale.cuts:
            return len(scale.cuts), 0, value
        place = _IN_CALENDAR_ORDER.index(name) if name in _IN_CALENDAR_ORDER else 0
        return scale.cuts.index(part), place, name
    number = None if value[:1].isalpha() else cells.number_of(value)
    return number is None, number or 0, value


def read(scale: ColumnScale, values: Values) -> tuple[ColumnScale, list[tuple[int, ...]]]:
    """Return the scale with any new categories, and the labels of each distinct cell."""
    scale, outcomes = outcomes_of(scale, values)
    return labels_of(scale, values, outcomes)
