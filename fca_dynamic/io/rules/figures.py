"""The figures that stand before or after a written rule, of which one may be its confidence.

| form | example | and not |
| --- | --- | --- |
| in parentheses, on any line | `a -> b (support 3)` | `a -> b (large)` |
| named, on every line | `conf: 0.6 a -> b`, `a -> b [s=10%, c=60%]` | `a -> risk level 1` |
| bare, on every line | `a -> b [0.6]`, `a -> b, 60%` | `a -> fat 5%` |
| in the arrow | `a -[0.6]-> b` | |
"""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile

from ...model.marks import MISSING, text_of
from ...model.notation import FIGURES
from ..source import Source, brief

Line = tuple[int, str]

NAME_OF_CONFIDENCE = re.compile(
    r"(?<![a-z])(conf|[ck]onfid[a-z]*|confian[a-z]*)(?![a-z])", re.IGNORECASE
)
"""How a header or a key says that a figure is the confidence, in some languages."""

_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:e-?[0-9]+)?(?: ?%)?(?![0-9])"
_WORD = r"(?:supp?(?:ort)?|conf(?:idence)?|lift|count|conv(?:iction)?|lev(?:erage)?)\.?(?: ?\(%\))?"
_NAMED = rf"(?:{_WORD} ?[:=]? ?|(?:s|c|cf)=){_NUMBER}"
_NAMED_LIST = rf"{_NAMED}(?:[\s,;|]+{_NAMED})*"
_SHARE = r"(?:[01]?\.[0-9]+|[0-9]+(?:\.[0-9]+)? ?%)"
_BARE_LIST = rf"{_SHARE}(?:(?:\t|[,;] ){_NUMBER})*"
_BRACKETED = rf"[\[(] ?(?:{_NAMED_LIST}|(?P<bare>{_BARE_LIST})) ?[\])]"
_IN_FRONT = re.compile(
    rf"(?:{_BRACKETED}|(?=.*conf){_NAMED_LIST})[:|]?\s+(?=[^-=<→⇒\s])", re.IGNORECASE
)
_BEHIND = re.compile(
    rf"(?<=[^>→⇒,\s])(?:[;:|]?\s+[:|]? ?(?:{_BRACKETED}|(?=.*conf){_NAMED_LIST})"
    rf"|(?:\t| ?, )(?P<parted>{_BARE_LIST}))$",
    re.IGNORECASE,
)
_IN_PARENTHESES = re.compile(rf'((?<=[]}}]):)?\s+{FIGURES}[^()"]*\)$')
_IN_THE_ARROW = re.compile(rf"(?<!\S)[-=]+\[({_NUMBER})\](?=[-=]+>)")
_CONFIDENCE = re.compile(
    rf"(?:{NAME_OF_CONFIDENCE.pattern}\.?(?P<percent> ?\(%\))?\s*[:=]?\s*|\bcf?=)"
    rf"(?P<value>{_NUMBER})",
    re.IGNORECASE,
)
_ONE = re.compile(r"(?<![0-9.,])(1\.0+(?! ?%)|100(\.0+)? ?%)(?![0-9])")


def without_figures(
    source: Source, lines: list[Line], exact: bool, without_comment: Callable[[str], str]
) -> list[Line]:
    """Take off comments and figures, and if the rules must be `exact`, check each confidence."""
    numbers = [number for number, _ in lines]
    rules = [_IN_PARENTHESES.sub("", without_comment(line)) for _, line in lines]
    taken = [line[len(rule) :] for (_, line), rule in zip(lines, rules, strict=True)]
    for find in _IN_FRONT.match, _BEHIND.search:
        matches = [match for match in takewhile(bool, map(find, rules)) if match]
        for i, match in enumerate(matches if len(matches) == len(rules) else []):
            bare = match["bare"] or match.groupdict().get("parted")
            if bare and exact and not _ONE.search(bare):
                cause = "may be a confidence below 1, so this may be no implication"
                advice = "If it is a name, put it in quotation marks."
                raise source.error(f"{brief(bare)} {cause}. {advice}", numbers[i])
            taken[i] += f" {match[0]}"
            rules[i] = rules[i][: match.start()] + rules[i][match.end() :]
    for number, rule, figures in zip(numbers, rules, taken, strict=True):
        if exact and (found := _CONFIDENCE.search(figures)):
            require_exact(source, brief(rule), found["value"], number, bool(found["percent"]))
        if exact and (found := _IN_THE_ARROW.search(rule)):
            require_exact(source, brief(rule), found[1], number)
    return [
        (number, _IN_THE_ARROW.sub("", rule)) for number, rule in zip(numbers, rules, strict=True)
    ]


def require_exact(
    source: Source, rule: object, confidence: object, line: int | None = None, percent: bool = False
) -> None:
    """Refuse a rule whose confidence, as a share, a fraction or a percentage, is below 1."""
    text = (text_of(confidence) or "").strip()
    if text in MISSING:
        return
    try:
        value = Fraction(text) if "/" in text else float(text.removesuffix("%").replace(",", "."))
    except (ValueError, ZeroDivisionError):
        raise source.error(
            f"the confidence of {rule} is {brief(text)}, which is no number", line
        ) from None
    if value != 100 and (value != 1 or percent or text.endswith("%")):
        raise source.error(f"{rule} has a confidence below 1, so it is no implication", line)
