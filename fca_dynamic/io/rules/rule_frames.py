"""Rules in data frames: ours, mlxtend's and Spark's."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ...errors import import_extra
from ...model.marks import text_of
from ...model.notation import WrittenRule
from ...scaling.several import printed_values
from ..frames import series_of
from ..source import Source, brief
from .rule_csv import find_sides, require_confidence
from .sides import names_in, sides_of, without_punctuation

_MLXTEND = (
    "antecedents, consequents, antecedent support, consequent support, support, confidence, lift, "
    "representativity, leverage, conviction, zhangs_metric, jaccard, certainty, kulczynski"
)


def read_rules(df: Any, source: Source, *, exact: bool = True) -> list[WrittenRule]:
    """Read the two sides of each row, where a cell is one name or a collection of names.

    Only where the premise is text is a cell such as `{a, b}` taken for a written side.
    """
    series = series_of(df)[0]
    header = [str(one.name) for one in series]
    if not (columns := find_sides(header)):
        raise source.error("expected the columns 'premise' and 'conclusion'")

    def names(cell: Any, row: int, is_written: bool) -> tuple[str, ...]:
        if is_written and isinstance(cell, str):
            (side,) = [cell] if cell[:1] == '"' else without_punctuation([cell])
            if side != cell or len(columns) == 1 or printed_values(cell) is not None:
                return names_in(source, row, side, ",")
        items = cell if isinstance(cell, Iterable) and not isinstance(cell, str) else [cell]
        texts = [text for item in items if (text := text_of(item)) is not None]
        if len(texts) < len(list(items)):
            raise source.error(f"{brief(cell)} is not a name or a list of names", row)
        return tuple(sorted(texts) if isinstance(cell, set | frozenset) else texts)

    rules = []
    for row, cells in enumerate(zip(*(one.values for one in series), strict=True), 1):
        found = [cells[i] for i in columns]
        left, right = found if len(found) == 2 else sides_of(source, row, str(found[0]))[:2]
        is_written = isinstance(left, str)
        rules.append(WrittenRule(names(left, row, is_written), names(right, row, is_written)))
        if exact:
            require_confidence(source, row, rules[-1], header, cells)
    return rules


def write_mlxtend(rules: Iterable[tuple[Any, ...]]) -> Any:
    """Return the frame of mlxtend's `association_rules`, from rules with their four counts."""
    records = []
    for premise, conclusion, both, with_premise, with_conclusion, objects in rules:
        a = with_premise / objects
        c = with_conclusion / objects
        s = both / objects
        confidence = both / with_premise
        leverage = s - a * c
        spread = max(s * (1 - a), a * (c - s))
        records.append(
            (
                *(frozenset(premise), frozenset([conclusion]), a, c, s, confidence, confidence / c),
                1.0,  # representativity: no value is missing
                leverage,
                (1 - c) / (1 - confidence) if confidence < 1 else math.inf,
                leverage / spread if spread else 0.0,
                s / (a + c - s),
                (confidence - c) / (1 - c) if c < 1 else 0.0,
                (confidence + s / c) / 2,
            )
        )
    return import_extra("pandas", "pandas").DataFrame(records, columns=_MLXTEND.split(", "))
