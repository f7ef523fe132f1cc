"""Rules as Weka's Apriori and FPGrowth print them, with their counts and measures."""

from __future__ import annotations

import re

from ...model.notation import WrittenRule
from ..source import Source, brief
from .figures import require_exact

_RULE = re.compile(
    r"(?:[0-9]+\.\s+)?(?P<premise>.+?):? (?P<rows>[0-9]+) ==> (?P<conclusions>.+?):? "
    r"(?P<both>[0-9]+)\s+<?\s*(?:conf|acc):\((?P<confidence>[0-9.,]+)\).*"
)
_ITEM = re.compile(r"\S.*?=(?:'(?:[^'\\]|\\.)*'|[^=]*$|\S*)")


def fits(source: Source) -> bool:
    """Return whether some line near the top is such a rule."""
    lines = source.head.split("\n") if "==>" in source.head else []
    return any(" ==> " in line and _RULE.fullmatch(line.strip()) for line in lines)


def read(source: Source, exact: bool) -> list[WrittenRule]:
    """Read the rules, and pass over what Weka prints around them."""
    rules = []
    for number, line in source.filled_lines():
        if "==>" not in line:
            continue
        match = _RULE.fullmatch(line)
        if not match:
            raise source.error(f"{brief(line)} is not a rule as Weka prints it", number)
        rule = WrittenRule(_items(match["premise"]), _items(match["conclusions"]))
        if exact:  # the printed confidence is rounded, and the counts are not
            require_exact(source, rule, f"{match['both']}/{match['rows']}", number)
        rules.append(rule)
    return rules


def _items(side: str) -> tuple[str, ...]:
    """Split `[a=x, b=y]` or `a=x b=y`. There, words between two items belong to the second name."""
    if side.startswith("[") and side.endswith("]"):
        return tuple(side[1:-1].split(", "))
    return tuple(_ITEM.findall(side)) or tuple(side.split())
