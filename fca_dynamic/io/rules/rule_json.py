"""Implications in conexp-clj's JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from ...model.notation import WrittenRule
from ..documents import field, is_marked, items, names, parse
from ..source import Source


def fits(source: Source) -> bool:
    """Whether it is a JSON object that has implications and no table."""
    return is_marked(source) and (
        parse(source).keys() & {"implications", "attributes", "context"}
    ) == {"implications"}


def read(source: Source) -> list[WrittenRule]:
    """Rules that hold only in part are refused."""
    rules = []
    for entry in items(source, field(source, parse(source), "implications")):
        premise, conclusions = (
            names(source, field(source, entry, k)) for k in ("premise", "conclusion")
        )
        rule = WrittenRule(tuple(premise), tuple(conclusions))
        if entry.get("confidence", "1") not in ("1", "1.0", None):
            raise source.error(f"{rule} has a confidence below 1, so it is no implication")
        rules.append(rule)
    return rules


def write(rules: Iterable[WrittenRule]) -> Iterator[str]:
    """One implication a line."""
    yield '{"implications": ['
    between = "\n"
    for rule in rules:
        for one in rule.one_way():
            yield between + json.dumps({"premise": one.premise, "conclusion": one.conclusions})
            between = ",\n"
    yield "\n]}\n"
