"""Implications as a LaTeX fragment that needs no package."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...model.notation import WrittenRule
from ..latex import escaped


def write(rules: Iterable[WrittenRule], figures: bool) -> Iterator[str]:
    """Write a paragraph for each rule, so that pages can break anywhere."""
    yield "{\\raggedright\n"
    for rule in rules:
        arrow = r"\leftrightarrow" if rule.both_ways else r"\rightarrow"
        numbers = ", ".join(map(" ".join, rule.figures().items())) if figures else rule.support
        note = "" if numbers is None else rf" \hfill {numbers}"
        yield f"{_side(rule.premise)} ${arrow}$ {_side(rule.conclusions)}{note}\\par\n"
    yield "}\n"


def _side(names: tuple[str, ...]) -> str:
    return ", ".join(map(escaped, names)) or r"$\emptyset$"
