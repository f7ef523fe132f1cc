"""Implications as lines of text: ours, and those of the paper, fcaR, ConExp and other tools."""

from __future__ import annotations

import re
from itertools import takewhile

from ...model.notation import ARROW, NUMBERING, WrittenRule, counted
from ..source import Source, brief
from . import dimacs, weka
from .figures import Line, require_exact, without_figures
from .separators import COMMAS_ONLY, with_names_apart
from .sides import arrows_in, masked, names_in, sides_of, split, without_punctuation

_COMMENT = r"(?<!\S)#.*"
_LIST = re.compile(rf"\[[^\]]*({ARROW}|$)|\[\s*\]$")  # unlike the side in "[a, b] -> c"
_NUMBERING = re.compile(rf"(?!\[[0-9]+\]\s+(?:{ARROW}))(?:{NUMBERING}|[-*•]\s+)")
_CONEXP = re.compile(
    r"(?:[0-9]+\s*)?<\s*([0-9]+)\s*>(.*?)(?:==>|=\[\s*([0-9.]+%)\s*\]=>)\s*(?:<\s*([0-9]+)\s*>)?(.*?);?"
)
_OUR_HEADLINE = re.compile(r"[0-9,]+ (implication|rule)s?, [^#]*(basis|min_confidence)")
_FCAR = "Implication set with"


def fits(source: Source) -> bool:
    """Return whether it has clauses, or arrows near the top and not just in some cells or items."""
    if dimacs.fits(source):
        return True
    lines = [line for line in map(str.strip, source.head.split("\n")[:200]) if line[:1] not in "#"]
    marked = [i for i, line in enumerate(lines) if re.search(ARROW, line[:10_000])]
    if not marked or weka.fits(source):
        return bool(marked) or lines == ["[]"]
    first = lines[marked[0]]
    other = lines[marked[0] - 1 if marked[0] else min(1, len(lines) - 1)]
    delimiters = [re.findall(r",(?! )|[;|\t]", masked(line)) for line in (first, other)]
    if delimiters[0] and delimiters[0] == delimiters[1] and not re.search(ARROW, other):
        return False
    is_spaced = re.search(rf"(?<!\S)(?:{ARROW})(?!\S)", first)
    are_most = 2 * len(marked) > len(lines) - marked[0] and not source.suffix.startswith(".basket")
    return bool(is_spaced or are_most)


def read(source: Source, separator: str | None, exact: bool) -> list[WrittenRule]:
    """Read the rules under any heading. A line may have several, between semicolons."""
    if weka.fits(source):
        return weka.read(source, exact)
    lines = _logical_lines(source)
    if lines and _LIST.match(masked(lines[0][1])):
        lines, separator = _listed(source, lines), _spaces(separator)
    heading = list(takewhile(lambda line: not re.search(ARROW, line[1]), lines))
    lines = lines[len(heading) :]
    declared = _declared_names(source, heading, lines, separator)
    if lines and all(_CONEXP.fullmatch(line) for _, line in lines):
        lines = [(number, _conexp_rule(source, number, line, exact)) for number, line in lines]
        separator = _spaces(separator)
    elif declared or (lines and all(re.search("==>.*#SUP:", line) for _, line in lines)):
        separator = _spaces(separator)
    elif COMMAS_ONLY in source.lines or _OUR_HEADLINE.match(source.head):
        separator = "," if separator is None else separator
    lines = [(n, rule) for n, line in _unnumbered(source, lines) for rule in _rules_in(line)]
    lines = without_figures(source, lines, exact, lambda line: split(_COMMENT, line)[0])
    written = [sides_of(source, number, line.removesuffix(";")) for number, line in lines]
    sides = without_punctuation([side for left, right, _ in written for side in (left, right)])
    names = [names_in(source, lines[i // 2][0], side, separator) for i, side in enumerate(sides)]
    rules = [
        WrittenRule(premise, conclusions, both_ways=both_ways)
        for premise, conclusions, (*_, both_ways) in zip(
            names[::2], names[1::2], written, strict=True
        )
    ]
    if separator == "" or (separator is None and not any('"' in side for side in sides)):
        rules = with_names_apart(source, rules, separator)
    return [WrittenRule(declared, ()), *rules] if declared else rules


def read_names(source: Source, number: int, text: str) -> tuple[str, ...]:
    """Read some names that were typed with commas between them."""
    return names_in(source, number, text.strip(), ",")


def _spaces(separator: str | None) -> str:
    """Return the separator for a notation that has spaces between names, unless one is given."""
    return " " if separator is None else separator


def _logical_lines(source: Source) -> list[Line]:
    """Return the lines that are no comments, with each rule that fcaR has wrapped on one."""
    lines: list[Line] = []
    for number, line in source.filled_lines():
        if re.fullmatch(r"(\.\.\.|…) and [0-9,]+ more", line):
            raise source.error("this is only an excerpt. Write all the rules with tofile.", number)
        last = lines[-1][1] if lines else ""
        is_open = re.match(r"Rule .*\{", last) and not (arrows_in(last) and last.endswith("}"))
        if is_open and not _NUMBERING.match(line):
            lines[-1] = lines[-1][0], f"{last} {line}"
        elif not line.startswith(("#", "```")):
            lines.append((number, line))
    return lines


def _listed(source: Source, lines: list[Line]) -> list[Line]:
    """Return the rules of `[2 -> 1, 10 20 -> 1]`, where commas part them."""
    if not lines[-1][1].endswith("]"):
        raise source.error("the list has no closing bracket; is the file cut short?", lines[-1][0])
    lines[0] = lines[0][0], lines[0][1][1:]
    lines[-1] = lines[-1][0], lines[-1][1][:-1]
    rules = [(number, rule) for number, line in lines for rule in split(",", line) if rule]
    for number, rule in rules[:1]:
        sides_of(source, number, rule)  # a list has no heading
    return rules


def _declared_names(
    source: Source, heading: list[Line], rules: list[Line], separator: str | None
) -> tuple[str, ...]:
    """Return the names that java-lattices lists on top. Refuse a heading that is like a rule."""
    words = {word for _, line in rules for word in re.sub(ARROW, " ", line).split()}
    if len(heading) == 1 and separator != "," and rules and words <= set(heading[0][1].split()):
        return tuple(heading[0][1].split())
    names = set(re.findall(r"\w+", " ".join(words)))
    for number, line in heading:
        has_names = not names.isdisjoint(re.findall(r"\w+", line))
        is_mistyped = re.search(r">|<-|:-", line) or (has_names and re.search(r" [-=]+ ", line))
        if not _OUR_HEADLINE.match(line) and (is_mistyped or not (rules or _FCAR in line)):
            sides_of(source, number, line)
    if heading:
        source.note(f"left out {counted(len(heading), 'line')} above the rules")
    return ()


def _conexp_rule(source: Source, number: int, line: str, exact: bool) -> str:
    """Rewrite `1 < 4 > a b ==> c;`, or `2 < 5 > a =[80%]=> < 4 > c;` for a rule with exceptions."""
    support, premise, confidence, both, conclusions = re.findall(f"^{_CONEXP.pattern}$", line)[0]
    if exact:
        require_exact(source, brief(line), confidence if both in ("", support) else "0", number)
    return f"{premise} -> {conclusions}".strip()


def _unnumbered(source: Source, lines: list[Line]) -> list[Line]:
    """Take off the numbers or bullets, which all rules have or none."""
    numbered = [number for number, line in lines if _NUMBERING.match(line)]
    if not numbered:
        return lines
    for number, line in lines:
        if not _NUMBERING.match(line) and arrows_in(line):
            cause = "this rule is numbered, and others are not"
            advice = "Number all or none, or put a name that begins so in quotation marks."
            raise source.error(f"{cause}, as in line {number}. {advice}", numbered[0])
    return [(number, re.sub(f"^{_NUMBERING.pattern}", "", line)) for number, line in lines]


def _rules_in(line: str) -> list[str]:
    """Split a line at each semicolon between two rules. Its comment stays with the last."""
    rules = split(_COMMENT, line)[0]
    if ";" not in rules or len(re.findall(ARROW, masked(rules))) < 2:
        return [line]
    *first, last = split(rf";(?=[^;]*(?:{ARROW}))", rules)
    return [*first, last + line[len(rules) :]]
