"""Warnings about columns whose scale may not be the one that was meant."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...model.column import Column
from ...model.notation import counted
from ...scaling.cells import date_of, has_leading_zero, is_date, number_of, split_unit
from ...scaling.column_scale import CALENDAR, CODE, NOMINAL, SEVERAL, TEXT, ColumnScale
from ...scaling.durations import can_be_durations
from ...scaling.scale_choice import MOST_CATEGORIES
from ...scaling.several import cell_with_several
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
    if scale.kind == CALENDAR:
        _warn_of_durations(source, scale, texts)
    elif scale.has_numbers:
        _warn_of_answers(source, scale, texts)
    elif found := cell_with_several(texts):
        _warn_of_several(source, scale, *found)
    elif scale.kind == CODE and len(texts) > MOST_CATEGORIES:
        _warn_of_unread_figures(source, scale, texts, len(column.codes))


def _advice(scale: ColumnScale, other: str) -> str:
    return f"scale={{{scale.column!r}: scales.{other}}}"


def _warn_of_several(source: Source, scale: ColumnScale, cell: str, separator: str) -> None:
    source.warn(
        f"the column {brief(scale.column)} may have several values in a cell, but {brief(cell)} "
        f"was read as one. Load the table with {_advice(scale, f'several({separator!r})')} "
        f"to split them, or {_advice(scale, 'nominal()')}."
    )


def _warn_of_answers(source: Source, scale: ColumnScale, texts: Sequence[str]) -> None:
    """Name numbers such as 1,3 whose parts ascend, and are all values of the column too."""
    pairs = [text.split(",") for text in texts if "," in text]
    are_answers = all(len(p) == 2 and p[0] < p[1] and set(p) <= set(texts) for p in pairs)
    if are_answers and any(pair[1] != "5" for pair in pairs):
        _warn_of_several(source, scale, ",".join(pairs[0]), ",")


def _warn_of_durations(source: Source, scale: ColumnScale, texts: Sequence[str]) -> None:
    times = filter(None, map(date_of, texts))
    if can_be_durations(texts) and all(time.hour < _FIRST_HOUR_OF_THE_DAY for time in times):
        source.warn(
            f"the column {brief(scale.column)} may have durations, but {brief(texts[0])} was read "
            f"as a time of day. Load the table with {_advice(scale, 'bins()')} for durations, "
            f"or {_advice(scale, _DAYTIMES)}."
        )


def _warn_of_unread_figures(
    source: Source, scale: ColumnScale, texts: Sequence[str], records: int
) -> None:
    """Name a column of numbers or dates that could not be read as such."""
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
        return
    source.warn(
        f"the column {brief(scale.column)} {cause}, so each value became a property. "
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
    if after.kind == NOMINAL and len(before.values) <= MOST_CATEGORIES < new:
        source.warn(
            f"the column {brief(after.column)} had only {counted(len(before.values), 'number')} "
            f"at first, so each of {new:,} new ones became a property. "
            "For bins, give it cuts with the first records."
        )
    found = after.kind in (CODE, TEXT, SEVERAL) and cell_with_several(after.values[:_SAMPLE])
    if found and not cell_with_several(before.values[:_SAMPLE]):
        _warn_of_several(source, after, *found)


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
