"""Rules in data frames: ours, mlxtend's and Spark's."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ...errors import import_extra
from ...model.marks import text_of
from ...model.notation import WrittenRule
from ...scaling.several import printed_values
from ..frames import SOURCE, Series, series_of
from ..source import Source, brief
from . import rule_csv, rule_text
from .confidence import require_exact


def read_rules(df: Any, source: Source = SOURCE, *, exact: bool = True) -> list[WrittenRule]:
    """Read the two sides of each row, where a cell is one name or a collection of names."""
    columns = series_of(df)[0]
    sides = rule_csv.find_sides([str(series.name) for series in columns])
    if sides is None:
        raise source.error("expected the columns 'premise' and 'conclusion'")

    positions = [sides.premise, sides.conclusion or sides.premise]
    written = [cell for i in positions for cell in columns[i].values]
    in_brackets = rule_text.are_in_brackets(written, str(columns[sides.premise].name))

    def names(series: Series, row: int) -> tuple[str, ...]:
        cell = series.values[row]
        if isinstance(cell, str):
            if (printed := printed_values(cell)) is not None:
                return printed
            if in_brackets:
                return rule_text.read_names(source, row + 1, cell[1:-1])
            in_braces = cell.startswith("{") and cell.endswith("}")
            return rule_text.read_names(source, row + 1, cell) if in_braces else (cell,)
        items = cell if isinstance(cell, Iterable) else [cell]
        texts = [text_of(item) for item in items]
        if None in texts:
            raise source.error(
                f"{brief(cell)} is not a name or a list of names", row + 1, series.name
            )
        found = [str(text) for text in texts]
        return tuple(sorted(found) if isinstance(cell, set | frozenset) else found)

    left = columns[sides.premise]
    rules = []
    for row, cell in enumerate(left.values):
        if sides.conclusion is None:
            rules.append(rule_text.read_rule(source, row + 1, str(cell)))
        else:
            rules.append(WrittenRule(names(left, row), names(columns[sides.conclusion], row)))
        if exact and sides.confidence is not None:
            confidence = columns[sides.confidence].values[row]
            require_exact(source, rules[-1], confidence, row + 1, sides.in_percent)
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
        sides = frozenset(premise), frozenset([conclusion])
        further = (
            1.0,  # representativity: no value is missing
            leverage,
            (1 - c) / (1 - confidence) if confidence < 1 else math.inf,
            leverage / spread if spread else 0.0,
            s / (a + c - s),
            (confidence - c) / (1 - c) if c < 1 else 0.0,
            (confidence + s / c) / 2,
        )
        records.append((*sides, a, c, s, confidence, confidence / c, *further))
    columns = [
        "antecedents",
        "consequents",
        "antecedent support",
        "consequent support",
        "support",
        "confidence",
        "lift",
    ]
    columns += [
        "representativity",
        "leverage",
        "conviction",
        "zhangs_metric",
        "jaccard",
        "certainty",
        "kulczynski",
    ]
    return import_extra("pandas", "pandas").DataFrame(records, columns=columns)
