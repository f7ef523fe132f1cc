"""How an implication is spelled, `a, b -> c`, so that any name can be read back."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

SHOWN = 10
"""How many members of a view or a change a person is shown."""

ARROW = "<[-=]+>|[↔⇔⟷⟺]|[-=]{1,2}>|[→⇒⟶⟹]"
NUMBERING = (
    r"(?i:rule\s*#?)?\s*[0-9]+\s*([:.)]\s+|<\s*[0-9]+\s*>\s*)|\[[0-9]+\]\s+|<\s*[0-9]+\s*>\s"
)
"""How other tools, and people, begin a line of a list of rules."""
BOUND = r"[-+]?(?:[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?|[Ii]nf)"
"""An end of an interval such as `[150,170)`, which is one name."""
FIGURES = r"\((?i:supp(ort)?|conf(idence)?|lift|count)\b"
"""How the figures after a rule begin."""
_NEEDS_QUOTES = re.compile(
    rf'[,;"]|[-=]>|{ARROW}|(^|\s)#|[\s}}]$|^∅?$|^({NUMBERING})|{FIGURES}'
    r"|^([-+*•]\s|[-*•]$|[0-9]+[:.)]$)|=\[|\}\s"
    r"|^([\s{\[(⟨'`“\u2018]|(frozen)?set\()"
    rf"|^{BOUND}\s*[\])]"
)


def _spelled_confidence(confidence: float) -> str:
    """No confidence below 1 is rounded up to 1."""
    return f"{min(confidence, 0.999) if confidence < 1 else 1:.3f}"


SPELLING_OF_FIGURES: dict[str, Callable[[Any], str]] = {
    "support": "{:,}".format,
    "confidence": _spelled_confidence,
    "lift": "{:.2f}".format,
}


class WrittenRule(NamedTuple):
    """An implication or a rule as plain data, on its way to or from a file or a display."""

    premise: tuple[str, ...]
    conclusions: tuple[str, ...]
    support: int | None = None
    both_ways: bool = False
    confidence: float | None = None
    lift: float | None = None
    remark: str = ""

    def __str__(self) -> str:
        arrow = "<->" if self.both_ways else "->"
        return f"{join_names(self.premise)} {arrow} {join_names(self.conclusions)}".strip(" ")

    def figures(self) -> dict[str, str]:
        """Return the figures that it has, rounded."""
        return {
            name: spell(value)
            for name, spell in SPELLING_OF_FIGURES.items()
            if (value := getattr(self, name)) is not None
        }

    def one_way(self) -> list[WrittenRule]:
        """Return an equivalence as its two directions, for formats that have only one arrow."""
        if not self.both_ways:
            return [self]
        sides = (self.conclusions, self.premise), (self.premise, self.conclusions)
        return [WrittenRule(left, right, self.support) for left, right in sides if right]


def join_names(names: Iterable[str]) -> str:
    """Join names with commas, and quote those that need it.

    >>> print(join_names(["has legs", "a, b"]))
    has legs, "a, b"
    """
    return ", ".join(map(quoted_if_needed, names))


@lru_cache(maxsize=1 << 14, typed=True)
def quoted_if_needed(name: str) -> str:
    """Return the name as it is, unless it could be taken for punctuation or for figures."""
    name = str(name)
    return name if name.isprintable() and not _NEEDS_QUOTES.search(name) else quoted(name)


def quoted(name: str) -> str:
    """Return the name as a JSON string with nothing invisible in it."""
    literal = json.dumps(name, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in literal)


def question_in_words(premise: Sequence[str], conclusions: Sequence[str]) -> str:
    """Ask whether an implication always holds.

    >>> question_in_words(["hot", "sweet"], ["milk"])
    'Does everything that has “hot” and “sweet” also have “milk”?'
    """

    def listed(names: Sequence[str]) -> str:
        *first, last = (f"“{name}”" if str(name).isprintable() else quoted(name) for name in names)
        return f"{', '.join(first)} and {last}" if first else last

    if not premise:
        return f"Does everything have {listed(conclusions)}?"
    return f"Does everything that has {listed(premise)} also have {listed(conclusions)}?"


def percent(share: float) -> str:
    """Return a share as a percentage. None that is below 1, or above 0, is rounded to it.

    >>> percent(0.2654), percent(0.99999), percent(1)
    ('26.5%', '99.9%', '100.0%')
    """
    return f"{min(max(share, 0.001), 0.999) if 0 < share < 1 else share:.1%}"


def spelled_p_value(log_p: float) -> str:
    """Return a p-value from its logarithm, also one that is too small for a float.

    >>> spelled_p_value(-3), spelled_p_value(-2000)
    ('0.05', '3e-869')
    """
    if log_p > math.log(0.001):
        return f"{math.exp(log_p):.2g}"
    exponent, fraction = divmod(log_p / math.log(10), 1)
    digit = round(10**fraction)
    return f"1e{exponent + 1:.0f}" if digit == 10 else f"{digit}e{exponent:.0f}"


def counted(number: int, noun: str) -> str:
    """Return a number with its noun.

    >>> counted(1, "property"), counted(1200, "property")
    ('1 property', '1,200 properties')
    """
    plural = noun + "es" if noun.endswith("ss") else noun + "s"
    if noun.endswith("y") and noun[-2] not in "aeiou":
        plural = noun[:-1] + "ies"
    return f"{number:,} {noun if number == 1 else plural}"
