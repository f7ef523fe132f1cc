"""Implications in conexp-clj's JSON, and rules in the same form with their figures."""

from __future__ import annotations

from ...model.notation import WrittenRule
from ..documents import field, is_marked, items, names, parse
from ..source import Source
from .figures import NAME_OF_CONFIDENCE, require_exact

_KEYS = ("rules", "implications", "dependencies")


def fits(source: Source) -> bool:
    """Return whether it is a JSON object that has implications or rules, and no table."""
    if not is_marked(source) or not isinstance(document := parse(source), dict):
        return False
    found = document.keys() & {*_KEYS, "attributes", "context"}
    if found == {"dependencies"}:  # a package.json has a mapping there
        return isinstance(document["dependencies"], list)
    return len(found) == 1 and found <= set(_KEYS)


def read(source: Source, exact: bool) -> list[WrittenRule]:
    """Read the two sides of each entry, and check any confidence."""
    rules = []
    document = parse(source)
    key = next((k for k in _KEYS if isinstance(document, dict) and k in document), "implications")
    for entry in items(source, field(source, document, key)):
        premise, conclusions = (
            names(source, field(source, entry, k)) for k in ("premise", "conclusion")
        )
        rules.append(WrittenRule(tuple(premise), tuple(conclusions)))
        for name in filter(NAME_OF_CONFIDENCE.fullmatch, entry if exact else ()):
            require_exact(source, rules[-1], entry[name])
    return rules
