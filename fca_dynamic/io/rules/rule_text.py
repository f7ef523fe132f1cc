"""Implications as lines of text: ours, and those of the paper, fcaR, ConExp and other tools."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

from ...model.notation import ARROW, BOUND, NUMBERING, WrittenRule
from ..source import Source, brief
from . import weka
from .confidence import require_exact
from .figures import without_figures
from .separators import warn_of_names

_TOKEN = re.compile(rf'("(?:[^"\\]|\\.)*"|{ARROW}|,|(?<!\S)#.*)')
_SPACED_ARROW = rf"(?<!\S)(?:{ARROW})(?!\S)"
_SPACED_TOKEN = re.compile(rf'("(?:[^"\\]|\\.)*"|{_SPACED_ARROW}|,|(?<!\S)#.*)')
_ARROW = re.compile(ARROW)
_INTERVAL = re.compile(rf"([\[(]\s*{BOUND}\s*),(\s*{BOUND}\s*[\])])")
_INNER_COMMA = "\0"  # stands for the comma of an interval while a line is split; no text has it
_BRACKETED = re.compile(rf"\[[^\]]*({ARROW}|$)|\[\s*\]$")  # unlike the name in "[legs 4] -> fur"

_BARE_LIST = re.compile(r"""\[[^]['"]*\]""")
_SPMF = re.compile(r"==>.*#SUP:")
_NUMBERING = re.compile(NUMBERING)
_CONEXP = re.compile(
    r"(?:[0-9]+\s*)?<\s*([0-9]+)\s*>(.*?)(?:==>|=\[\s*([0-9.]+%)\s*\]=>)\s*(?:<\s*([0-9]+)\s*>)?(.*?);?"
)
_HEADLINE = re.compile(
    r"[0-9,]+ (implication|rule)s?, [^#]*(basis|min_confidence)|Implication set with [0-9]+ "
    r"implications?\.?$"
)
_CUT_SHORT = re.compile(r"(\.\.\.|…) and [0-9,]+ more")


def fits(source: Source) -> bool:
    """Return whether the first lines have arrows, apart from comments and a headline."""
    if weka.fits(source):
        return True
    lines = (line.strip() for line in source.head[:100_000].split("\n"))
    first = [line for line in lines if line and not line.startswith("#")][:3]
    if (
        len(first) > 1
        and not _ARROW.search(first[0])
        and (_HEADLINE.match(first[0]) or not {*",;|\t"} & {*first[0]})
    ):
        return all(map(_ARROW.search, first[1:2])) and not {*"|\t"} & {*first[1]}
    return first == ["[]"] or bool(first and all(map(_ARROW.search, first[:2])))


def read(source: Source, separator: str | None, exact: bool) -> list[WrittenRule]:
    """Read one rule a line. With `separator=" "`, spaces part the names."""
    if weka.fits(source):
        return weka.read(source, exact)
    lines = [(n, line) for n, line in source.filled_lines() if not line.startswith("#")]
    if lines and _BRACKETED.match(lines[0][1]) and not _INTERVAL.match(lines[0][1]):
        return _read_bracketed(source, lines)
    if lines and _HEADLINE.match(lines[0][1]) and not _ARROW.search(lines[0][1]):
        del lines[0]
    if (
        len(lines) > 1
        and separator != ","
        and not _ARROW.search(lines[0][1])
        and not _NUMBERING.match(lines[0][1])
    ):
        return _read_under_names(source, lines)
    if lines and all(_CONEXP.fullmatch(line) for _, line in lines):
        return [
            _conexp_rule(source, number, line, separator != ",", exact) for number, line in lines
        ]
    is_spaced = separator == " " or (separator is None and all(_SPMF.search(t) for _, t in lines))
    lines = without_figures(source, _unnumbered(source, lines), exact, _without_comment)
    sides = [side for _, line in lines for side in _ARROW.split(line)]
    if are_in_brackets(sides):
        lines = [(number, re.sub(r"[][]", "", line)) for number, line in lines]
    rules = [_rule(source, number, line, is_spaced) for number, line in lines]
    if separator is None and not any("," in line or '"' in line for _, line in lines):
        warn_of_names(source, rules)
    return rules


def are_in_brackets(sides: Iterable[object], header: str = "premise") -> bool:
    """Return whether each side of some rules is a list of bare names, as Spark's `[a, b]` is.

    In our own formats `[a]` is a name, so it takes a comma to tell, or another `header`.
    """
    texts = [side.strip() if isinstance(side, str) else "" for side in sides]
    if not all(map(_BARE_LIST.fullmatch, texts)) or all(map(_INTERVAL.fullmatch, texts)):
        return False
    lists = [text for text in texts if "," in text and not _INTERVAL.fullmatch(text)]
    return bool(lists) or header.strip().lower() != "premise"


def _without_comment(line: str) -> str:
    return "".join(_tokens(line)).rstrip()


def read_rule(source: Source, number: int, text: str) -> WrittenRule:
    """Read one rule."""
    return _rule(source, number, text, False)


def _unnumbered(source: Source, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Take off numbers, bullets and semicolons that all rules have, and join wrapped lines."""
    joined: list[tuple[int, str]] = []
    for number, line in lines:
        if _CUT_SHORT.fullmatch(line):
            raise source.error("this is only an excerpt. Write all the rules with tofile.", number)
        last = joined[-1][1] if joined else ""
        if (
            last.startswith("Rule ")
            and "{" in last
            and not (_ARROW.search(last) and last.endswith("}"))
            and not _NUMBERING.match(line)
        ):
            joined[-1] = joined[-1][0], f"{last} {line}"
        else:
            joined.append((number, line))
    for pattern in _NUMBERING, re.compile(r"[-*•]\s+"):
        matches = [pattern.match(line) for _, line in joined]
        if all(matches):
            joined = [(number, pattern.sub("", line, count=1)) for number, line in joined]
        elif any(matches):
            number, line = next(
                entry for entry, match in zip(joined, matches, strict=True) if match
            )
            source.warn(
                f"only some lines are numbered, so the beginning of line {number}, {brief(line)}, "
                "was read as a name"
            )
    if all(line.endswith(";") for _, line in joined):
        return [(number, line[:-1]) for number, line in joined]
    return joined


def _conexp_rule(source: Source, number: int, line: str, spaced: bool, exact: bool) -> WrittenRule:
    """Read `1 < 4 > a b ==> c;`, or `2 < 5 > a =[80%]=> < 4 > c;` for a rule with exceptions."""
    match = _CONEXP.fullmatch(line)
    assert match
    support, premise, confidence, both, conclusions = match.groups()
    if exact:
        require_exact(
            source, brief(line), "0" if both not in (None, support) else confidence, number
        )
    return _rule(source, number, f"{premise} -> {conclusions}", spaced)


def _read_under_names(source: Source, lines: list[tuple[int, str]]) -> list[WrittenRule]:
    """Read the form of java-lattices, whose first line has all the names with spaces between them.

    That line becomes a rule without conclusions, which mentions the names and implies nothing.
    """
    (first, declared), *rest = lines
    rules = [_rule(source, number, line, True) for number, line in rest]
    if not {name for rule in rules for name in (*rule.premise, *rule.conclusions)} <= set(
        declared.split()
    ):
        raise source.error(f"expected one arrow, as in 'a, b -> c', in {brief(declared)}", first)
    return [WrittenRule(tuple(declared.split()), ()), *rules]


def _read_bracketed(source: Source, lines: list[tuple[int, str]]) -> list[WrittenRule]:
    """Read `[2 -> 1, 10 20 -> 1]`, where commas part the implications and spaces the names."""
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
    """Read one side of an implication."""
    return _names(source, number, _tokens(text), False)


def _tokens(line: str) -> list[str]:
    """Split a line into plain text, at even positions, and quoted names, arrows and commas."""
    line = _INTERVAL.sub(rf"\1{_INNER_COMMA}\2", line)
    tokens = _SPACED_TOKEN.split(line)  # beside an arrow between spaces, income=>50K is a name
    if not any(map(_ARROW.fullmatch, tokens[1::2])):
        tokens = _TOKEN.split(line)
    tokens = [token.replace(_INNER_COMMA, ",") for token in tokens]
    return tokens[:-2] if len(tokens) > 1 and tokens[-2].startswith("#") else tokens


def _names(source: Source, number: int, tokens: list[str], spaced: bool) -> tuple[str, ...]:
    tokens = [token.strip() for token in tokens]
    if tokens[0].startswith("{") and tokens[-1].endswith("}"):
        tokens[0] = tokens[0][1:].strip()
        tokens[-1] = tokens[-1][:-1].strip()
    elif tokens[0].startswith("{") and any("}" in token for token in tokens[::2]):
        raise source.error("something that is no name follows the closing brace", number)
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
