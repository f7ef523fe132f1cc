"""The figures that stand before or after a written rule, of which one may be its confidence."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import takewhile

from ...model.notation import FIGURES
from ..source import Source, brief
from .confidence import NAME_OF_CONFIDENCE, require_exact

Line = tuple[int, str]

_NUMBER = r"[0-9]*[.,]?[0-9]+(?:e-?[0-9]+)?(?:\s*%)?"
_NAME = r"(?:sup|conf|konf|lift|count|conv|lev|cov|freq)[a-z]*\.?(?:\s*\(%\))?"
_NAMED = rf"{_NAME}\s*[:=]?\s*{_NUMBER}"
_LIST = rf"{_NAMED}(?:[\s,;|]+{_NAMED})*"
_SHARE = r"(?:[01]?[.,][0-9]+|[0-9.]+\s*%)"
_BARE = rf"[\[(]\s*{_SHARE}(?:[\s,;]+{_NUMBER})*\s*[\])]|{_SHARE}(?:\t+{_NUMBER})*"
_FIGURES = rf"(?:[\[(]\s*{_LIST}\s*[\])]|{_LIST}|(?P<bare>{_BARE}))"
_IN_FRONT = re.compile(rf"(?i){_FIGURES}[:|]?\s+(?=[^-=<→⇒\s])")
_BEHIND = re.compile(rf"(?i)(?<=[^>→⇒,\s])[;:|]?\s+[:|]?\s*{_FIGURES}$")
_IN_PARENTHESES = re.compile(rf'((?<=[]}}]):)?\s+{FIGURES}[^()"]*\)$')
_CONFIDENCE = re.compile(
    rf"{NAME_OF_CONFIDENCE.pattern}\.?(?P<percent>\s*\(%\))?\s*[:=]?\s*(?P<value>{_NUMBER})"
)


def without_figures(
    source: Source, lines: list[Line], exact: bool, without_comment: Callable[[str], str]
) -> list[Line]:
    """Take off comments and figures, and if the rules must be `exact`, check each confidence.

    Figures without parentheses could be names, so they count only if all the lines have them.
    """
    rules = [_IN_PARENTHESES.sub("", without_comment(line)) for _, line in lines]
    taken = [line[len(rule) :] for (_, line), rule in zip(lines, rules, strict=True)]
    for find in _IN_FRONT.match, _BEHIND.search:
        matches = list(takewhile(bool, map(find, rules)))
        if len(matches) < len(rules):
            continue
        for i, match in enumerate(filter(None, matches)):
            if match["bare"] and exact:
                _require_ones(source, lines[i][0], match["bare"])
            taken[i] += f" {match[0]}"
            rules[i] = rules[i][: match.start()] + rules[i][match.end() :]
    for (number, _), rule, figures in zip(lines, rules, taken, strict=True):
        if exact and (found := _CONFIDENCE.search(figures)):
            require_exact(source, brief(rule), found["value"], number, bool(found["percent"]))
    return [(number, rule) for (number, _), rule in zip(lines, rules, strict=True)]


def _require_ones(source: Source, number: int, figures: str) -> None:
    """Refuse figures without names, unless one of them can be a confidence of 1."""
    if not re.search(r"(?<![0-9.,])(1[.,]0+(?!\s*%)|100([.,]0+)?\s*%)(?![0-9])", figures):
        cause = "may be a confidence below 1, so this may be no implication"
        raise source.error(
            f"{brief(figures)} {cause}. Quote the name if it is part of one.", number
        )
