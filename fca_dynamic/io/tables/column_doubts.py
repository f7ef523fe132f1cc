"""Warnings about columns whose scale may not be the one that was meant."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...model.cells import date_of, has_leading_zero, is_date, number_of, split_unit
from ...model.column import Column
from ...model.column_scale import CALENDAR, CODE, NOMINAL, SEVERAL, TEXT, ColumnScale
from ...model.durations import can_be_durations
from ...model.notation import counted
from ...model.scale_choice import MOST_CATEGORIES
from ...model.several import cell_with_several
from ..source import Source, brief
from .checks import warn_of_letter_case

_SAMPLE = 1000  # distinct cells
_MANY_VALUES = 100
_FIRST_HOUR_OF_THE_DAY = 6
_DAYTIMES = "calendar('daytime')"
_FIGURE_WITH_MORE = re.compile(  # such as "~12", "(350)", "12 kg", "5'11" or an unknown timestamp
    r"[<>~≈≤≥(]=? ?[0-9][0-9.,]*\)?|[-+]?[0-9][0-9.,]*( ?[a-z°µ][^ 0-9]{0,7}| [A-Z]{1,3}|[KMB-])"
    r"""|[0-9]+'[0-9]+"?|.*[0-9]:[0-9][0-9].*"""
)
_WITH_AN_EXPONENT = re.compile(r"[0-9]+[eE][0-9]+")


def warn_of_choice(source: Source, scale: ColumnScale, column: Column) -> None:
    """Say what speaks against a scale that the caller did not ask for."""
    if column.declared or not (scale.kind in (CODE, TEXT, CALENDAR) or scale.decimal == ","):
        return
    texts = list(filter(None, scale.texts_of(column.values[:_SAMPLE])))
    doubt = None
    if scale.kind == CALENDAR:
        doubt = _durations_as_times(scale, texts)
    elif scale.has_numbers:
        doubt = _answers_as_decimals(scale, texts)
    else:
        doubt = _several_values(scale, cell_with_several(texts))
    if not doubt and scale.kind == CODE and len(texts) > MOST_CATEGORIES:
        doubt = _unread_figures(scale, texts, len(column.codes))
    if doubt:
        source.warn(f"the column {brief(scale.column)} {doubt}")


def _advice(scale: ColumnScale, other: str) -> str:
    return f"scale={{{scale.column!r}: scales.{other}}}"


def _several_values(scale: ColumnScale, found: tuple[str, str] | None) -> str | None:
    if not found:
        return None
    cell, separator = found
    return (
        f"may have several values in a cell, but {brief(cell)} was read as one. "
        f"Load the table with {_advice(scale, f'several({separator!r})')} to split them, "
        f"or {_advice(scale, 'nominal()')}."
    )


def _answers_as_decimals(scale: ColumnScale, texts: Sequence[str]) -> str | None:
    """Describe numbers such as 1,3 whose parts ascend, and are all values of the column too."""
    pairs = [text.split(",") for text in texts if "," in text]
    are_answers = all(len(p) == 2 and p[0] < p[1] and set(p) <= set(texts) for p in pairs)
    if not are_answers or all(pair[1] == "5" for pair in pairs):
        return None
    return _several_values(scale, (",".join(pairs[0]), ","))


def _durations_as_times(scale: ColumnScale, texts: Sequence[str]) -> str | None:
    times = filter(None, map(date_of, texts))
    if not can_be_durations(texts) or any(t.hour >= _FIRST_HOUR_OF_THE_DAY for t in times):
        return None
    return (
        f"may have durations, but {brief(texts[0])} was read as a time of day. Load the table with "
        f"{_advice(scale, 'bins()')} for durations, or {_advice(scale, _DAYTIMES)}."
    )


def _unread_figures(scale: ColumnScale, texts: Sequence[str], records: int) -> str | None:
    """Describe a column of numbers or dates that could not be read as such."""
    parts = list(map(split_unit, texts))
    words = [number for number, _ in parts if number_of(number) is None]
    units = sorted({unit for _, unit in parts if unit})
    figures = list(filter(_FIGURE_WITH_MORE.fullmatch, words))
    is_varied = len(texts) > min(records / 2, _MANY_VALUES)
    if 0 < 10 * len(words) < len(texts) and not any(map(has_leading_zero, texts)):
        cause = f"has numbers, but also {brief(min(words))}"
    elif not words and len(units) > 1:
        cause = f"has the units {units[0]} and {units[1]}"
    elif is_varied and 2 * len(figures) > len(words):
        cause = f"has cells such as {brief(figures[0])}, which cannot be read as numbers or dates"
    else:
        return None
    return (
        f"{cause}, so each value became a property. "
        f"Mend the cells, or load the table with {_advice(scale, 'nominal()')} to confirm that."
    )


def warn_of_late_choice(source: Source, scale: ColumnScale, column: Column) -> None:
    """Name a column whose first values are too few to show that it needs bins or a calendar."""
    texts = list(filter(None, scale.texts_of(column.values)))
    if scale.kind == NOMINAL or (scale.kind == CODE and all(map(is_date, texts))):
        source.warn(
            f"the column {brief(scale.column)} had no values until now, and has only "
            f"{counted(len(texts), 'value')}, so each gets a property, later ones too. "
            "Give it bins with their cuts, or a calendar, when the first records are read."
        )


def warn_of_new_values(source: Source, before: ColumnScale, after: ColumnScale) -> None:
    """Name what only a later file shows: several values in a cell, or many different numbers."""
    new = len(after.values) - len(before.values)
    if not before.values or not new:
        return
    doubt = None
    if after.kind == NOMINAL and len(before.values) <= MOST_CATEGORIES < new:
        doubt = (
            f"had only {counted(len(before.values), 'number')} at first, so each of {new:,} "
            "new ones became a property. For bins, give it cuts with the first records."
        )
    elif after.kind in (CODE, TEXT, SEVERAL) and not cell_with_several(before.values[:_SAMPLE]):
        doubt = _several_values(after, cell_with_several(after.values[:_SAMPLE]))
    if doubt:
        source.warn(f"the column {brief(after.column)} {doubt}")


def warn_of_spellings(
    source: Source, column: Column, before: ColumnScale, after: ColumnScale
) -> None:
    """Name the values that differ only in their case, or that were taken for one number."""
    what = f"values of {brief(after.column)}"
    if after.kind in (NOMINAL, CODE) and len(after.values) > len(before.values):
        warn_of_letter_case(source, after.values, what, len(before.values))
    if after.kind != NOMINAL:
        return
    spellings: dict[float, str] = {}
    for text in sorted(filter(None, after.texts_of(column.values)), key=len):
        number = number_of(text, after.decimal)
        if number is None:
            continue
        shortest = spellings.setdefault(number, text)
        is_respelled = isinstance(number, float) and len(shortest) < len(text)
        if is_respelled or _WITH_AN_EXPONENT.fullmatch(text):
            other = shortest if is_respelled else str(number)
            source.warn(
                f"read {brief(text)} and {brief(other)}, in the column {brief(after.column)}, as "
                "one number. If they are codes, load the table with scale='nominal'."
            )
            return
