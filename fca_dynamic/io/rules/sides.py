"""One written rule: its arrow, and the names on its two sides."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from ...model.notation import ARROW, BOUND
from ...scaling.several import printed_values
from ..source import Source, brief

_STRING = r'"(?:[^"\\]|\\.)*"'
_INTERVAL = rf"[\[(]\s*{BOUND}\s*,\s*{BOUND}\s*[\])]"
_WHOLE = re.compile(f"{_STRING}|{_INTERVAL}")
_IN_BRACKETS = re.compile(r"\{.*\}|\[(?:[^][]|\[[^][]*\])*\]|\((?:[^()]|\([^()]*\))*\)|⟨[^⟨⟩]*⟩")
_IN_QUOTES = re.compile("'[^']*'|“[^“”]*”|\u2018[^\u2018]*\u2019|`[^`]*`")


def masked(text: str) -> str:
    """Return as long a text, in which quoted names and intervals show no punctuation."""
    return _WHOLE.sub(lambda match: "_" * len(match[0]), text)


def split(pattern: str, text: str) -> list[str]:
    """Split a text at some punctuation, except in quoted names and intervals."""
    found = re.finditer(pattern, masked(text))
    cuts = [0, *(end for match in found for end in match.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def arrows_in(text: str) -> list[re.Match[str]]:
    """Return the arrows. Beside one between spaces, `income=>50K` is a name."""
    bare = masked(text)
    return [*re.finditer(rf"(?<!\S)(?:{ARROW})(?!\S)", bare)] or [*re.finditer(ARROW, bare)]


def sides_of(source: Source, number: int, rule: str) -> tuple[str, str, bool]:
    """Return the text before and after the arrow, and whether that points both ways."""
    if len(arrows := arrows_in(rule)) != 1:
        raise source.error(f"expected one arrow, as in 'a, b -> c', in {brief(rule)}", number)
    left, right = rule[: arrows[0].start()].strip(), rule[arrows[0].end() :].strip()
    both_ways = arrows[0][0][0] in "<↔⇔⟷⟺"
    if not (right or both_ways):
        raise source.error(f"nothing follows the arrow in {brief(rule)}", number)
    return left, right, both_ways


def without_punctuation(sides: Sequence[str]) -> list[str]:
    """Take the brackets or quotation marks off each side that is enclosed in them.

    Brackets belong to the names if some side is like `[a], [b]`. Double quotation marks enclose a
    name, unless every side has them, and even a plain word.
    """
    if all(re.fullmatch(_STRING, side) for side in sides) and any(s[1:-1].isalnum() for s in sides):
        return [side if "\\" in side else side[1:-1] for side in sides]
    others = [side for side in sides if not _IN_BRACKETS.fullmatch(side)]
    names = (name for side in others for name in split(",", side))
    of_names = {name[0] for name in names if _IN_BRACKETS.fullmatch(name)} - {"{"}

    def inside(side: str) -> str:
        is_an_interval = re.fullmatch(_INTERVAL, side) and re.search("[.iI]", side)
        is_enclosed = _IN_BRACKETS.fullmatch(side) and side[0] not in of_names
        if is_an_interval or ("'" in side and printed_values(side) is not None):
            return side
        return side[1:-1].strip() if is_enclosed or _IN_QUOTES.fullmatch(side) else side

    return list(map(inside, sides))


def names_in(source: Source, number: int, side: str, separator: str | None) -> tuple[str, ...]:
    """Read the names of a side that has lost its brackets."""
    if (printed := printed_values(side)) is not None:
        return printed
    if side in ("", "∅"):
        return ()
    if separator is None and ";" in masked(side):
        cause = f"the semicolon in {brief(side)} may part names, or belong to one"
        raise source.error(f"{cause}. Pass separator=';' or separator=','.", number)
    names = split({" ": r"\s*,\s*|\s+", ";": "[,;]"}.get(separator or ",", ","), side)
    if not names[-1]:
        raise source.error("a name is missing after a comma", number)
    return tuple(_name(source, number, text) for text in names)


def _name(source: Source, number: int, text: str) -> str:
    if re.fullmatch(_STRING, text):
        try:
            return str(json.loads(text, strict=False))
        except ValueError:
            raise source.error(f"{brief(text)} has an unknown backslash escape", number) from None
    if not text or '"' in text:
        raise source.error(f"expected names between commas, not {brief(text or ',')}", number)
    is_left_open = sum(map(text.count, "[(")) > sum(map(text.count, "])"))
    if text[0] == "{" or (text[0] in "[(" and is_left_open):
        cause = f"the bracket in {brief(text)} does not enclose its side"
        raise source.error(f"{cause}. Put a name that has one in quotation marks.", number)
    return text[1:-1] if _IN_QUOTES.fullmatch(text) else text
