"""Implications as a LaTeX fragment that needs no package."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...model.notation import WrittenRule, quoted_if_needed

_ESCAPES = str.maketrans(
    {
        **{c: f"\\{c}" for c in "#$%&_{}"},
        **{c: f"{{{c}}}" for c in "[]*`"},
        **{c: f"{c}{{}}" for c in "-'"},  # no ligatures
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)


def write(rules: Iterable[WrittenRule]) -> Iterator[str]:
    """A paragraph for each, so that pages can break anywhere."""
    yield "{\\raggedright\n"
    for premise, conclusions, support, both_ways in rules:
        arrow = r"\leftrightarrow" if both_ways else r"\rightarrow"
        note = "" if support is None else rf" \hfill {support}"
        yield f"{_side(premise)} ${arrow}$ {_side(conclusions)}{note}\\par\n"
    yield "}\n"


def _side(names: tuple[str, ...]) -> str:
    return ", ".join(map(_escaped, names)) or r"$\emptyset$"


@lru_cache(maxsize=1 << 14, typed=True)
def _escaped(name: str) -> str:
    return quoted_if_needed(name).translate(_ESCAPES)
