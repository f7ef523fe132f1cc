"""Properties and rules in plain words, for a reader who knows neither."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ..model.negation import NOT

_SIGNS = {">=": "at least ", "<=": "at most ", ">": "above ", "<": "below ", "=": ""}


class Words:
    """Spells the properties of one table. `columns` has those of each scaled column."""

    def __init__(self, columns: Mapping[str, Sequence[str]], negations: Mapping[str, str]) -> None:
        self._column_of = {name: column for column, names in columns.items() for name in names}
        self._negated_by = negations

    def of(self, name: str) -> str:
        """Spell a property, or the negation of one.

        >>> words = Words({"age": ["age<18", "18<=age<65"]}, {"not age<18": "age<18"})
        >>> [words.of(name) for name in ("age<18", "18<=age<65", "not age<18", "jam")]
        ['age is below 18', 'age is at least 18 and below 65', 'age is not below 18', 'jam']
        """
        negation = NOT if name in self._negated_by else ""
        name = self._negated_by.get(name, name)
        column = self._column_of.get(name)
        comparison = None if column is None else _comparison(column, name)
        if comparison is None:
            return f"{negation}{name}"
        subject, predicate = comparison
        return f"{subject} is {negation}{predicate}"

    def of_all(self, names: Sequence[str]) -> str:
        """Spell some properties that hold together."""
        *first, last = map(self.of, names)
        return f"{', '.join(first)} and {last}" if first else last


def _comparison(column: str, name: str) -> tuple[str, str] | None:
    """Part the name of a scaled property into what is compared, and with what."""
    if name == f"{column}=?":
        return column, "missing"
    if match := re.fullmatch(f"{re.escape(column)}(>=|<=|>|<|=)(.*)", name, re.DOTALL):
        return column, _SIGNS[match[1]] + match[2]
    if match := re.fullmatch(f"(.+)<={re.escape(column)}<(.+)", name):
        return column, f"at least {match[1]} and below {match[2]}"
    if match := re.fullmatch(rf"{re.escape(column)}\.(\w+)=(.+)", name):
        return f"the {match[1]} of {column}", match[2]
    return None
