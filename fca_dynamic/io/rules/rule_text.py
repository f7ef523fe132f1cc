"""Implications as lines of text, `a, b -> c`, and as the bracketed lists of the paper's authors."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

from ...model.notation import ARROW, WrittenRule
from ..source import Source, brief

_TOKEN = re.compile(rf'("(?:[^"\\]|\\.)*"|{ARROW}|,|(?<!\S)#.*)')
_ARROW = re.compile(ARROW)
_BRACKETED = re.compile(rf"\[[^\]]*({ARROW}|$)|\[\s*\]$")  # unlike the name in "[legs 4] -> fur"


def fits(source: Source) -> bool:
    """Whether the first lines, comments aside, have arrows."""
    lines = (line.strip() for line in source.head[:100_000].split("\n"))
    first = [line for line in lines if line and not line.startswith("#")][:2]
    return first == ["[]"] or bool(first and all(map(_ARROW.search, first)))


def read(source: Source, separator: str | None) -> list[WrittenRule]:
    """With `separator=" "`, spaces part names as commas do."""
    if separator not in (None, ",", " "):
        raise ValueError(f"separator is ',' or ' ', not {separator!r}")
    lines = [(n, line) for n, line in source.filled_lines() if not line.startswith("#")]
    if lines and _BRACKETED.match(lines[0][1]):
        return _read_bracketed(source, lines)
    rules = [_rule(source, number, line, separator == " ") for number, line in lines]
    if separator is None and not any("," in line or '"' in line for _, line in lines):
        known = {name for rule in rules for name in (*rule.premise, *rule.conclusions)}
        for name in sorted(known):
            if " " in name and not known.isdisjoint(name.split()):
                source.warn(
                    f"read {brief(name)} as one name. Pass separator=' ' if spaces part the names, "
                    "or separator=',' if they do not."
                )
                break
    return rules


def _read_bracketed(source: Source, lines: list[tuple[int, str]]) -> list[WrittenRule]:
    """`[2 -> 1, 10 20 -> 1]`: commas part the implications, and spaces the names."""
    if not lines[-1][1].endswith("]"):
        raise source.error("the list has no closing bracket; is the file cut short?", lines[-1][0])
    lines[0] = lines[0][0], lines[0][1][1:]
    lines[-1] = lines[-1][0], lines[-1][1][:-1]
    items = ((number, item) for number, line in lines for item in line.split(","))
    return [_rule(source, number, item, True) for number, item in items if item.strip()]


def _rule(source: Source, number: int, line: str, spaced: bool) -> WrittenRule:
    tokens = _tokens(line)
    arrows = [i for i, token in enumerate(tokens) if i % 2 and _ARROW.fullmatch(token)]
    if len(arrows) != 1:
        raise source.error(f"expected one arrow, as in 'a, b -> c', in {brief(line)}", number)
    at = arrows[0]
    both_ways = tokens[at][0] in "<↔⇔⟷⟺"
    premise = _names(source, number, tokens[:at], spaced)
    conclusions = _names(source, number, tokens[at + 1 :], spaced)
    if not both_ways and not "".join(tokens[at + 1 :]).strip():
        raise source.error(f"nothing follows the arrow in {brief(line)}", number)
    return WrittenRule(premise, conclusions, both_ways=both_ways)


def read_names(source: Source, number: int, text: str) -> tuple[str, ...]:
    """One side of an implication."""
    return _names(source, number, _tokens(text), False)


def _tokens(line: str) -> list[str]:
    """Plain text at the even positions; quoted names, arrows and commas at the odd ones."""
    tokens = _TOKEN.split(line)
    return tokens[:-2] if len(tokens) > 1 and tokens[-2].startswith("#") else tokens


def _names(source: Source, number: int, tokens: list[str], spaced: bool) -> tuple[str, ...]:
    tokens = [token.strip() for token in tokens]
    if tokens[0].startswith("{") and tokens[-1].endswith("}"):
        tokens[0] = tokens[0][1:].strip()
        tokens[-1] = tokens[-1][:-1].strip()
    if tokens in ([""], ["∅"]):
        return ()
    names: list[str] = []
    expecting = True
    for i, token in enumerate(tokens):
        if not token:
            continue
        if token == "," and not expecting:
            expecting = True
        elif (expecting or spaced) and i % 2 and token.startswith('"'):
            names.append(_unquoted(source, number, token))
            expecting = False
        elif (expecting or spaced) and not i % 2 and '"' not in token:
            names += token.split() if spaced else [token]
            expecting = False
        else:
            raise source.error(f"expected names between commas, not {brief(token)}", number)
    if expecting:
        raise source.error("a name is missing after a comma", number)
    return tuple(names)


def _unquoted(source: Source, number: int, token: str) -> str:
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        raise source.error(f"{brief(token)} has an unknown backslash escape", number) from None


def write(rules: Iterable[WrittenRule]) -> Iterator[str]:
    """One a line, with any support as a comment."""
    for rule in rules:
        yield f"{rule}\n" if rule.support is None else f"{rule}  # support {rule.support}\n"
