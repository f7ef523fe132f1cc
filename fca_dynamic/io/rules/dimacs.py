"""Horn clauses in DIMACS CNF, the format of SAT solvers.

The clause `-1 -2 3 0` is the rule 1, 2 → 3, and the comment `c 3 cooler` names a variable. A clause
without a positive literal forbids its premise, and concludes the property `false`. So the models of
the formula are the closed sets without `false`, and no other variable may have that name.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from ...model.data import CodedLists
from ...model.names import normalized
from ...model.notation import WrittenRule, counted, quoted
from ...model.table import Table
from ..listings.listing import Chunk, Kind, Notation, records_of
from ..source import Source, brief

FALSE = "false"
MAX_VARIABLES = 1_000_000

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})")
_COMMENT = re.compile(r"c(?![\w,;|])|c[^,;|\t]*$")  # and not a line of a table
_NAME = re.compile(r"c\s+([0-9]{1,18})\$?\s+(.+)")  # FeatureIDE marks its own variables with a $
_COUNT = re.compile(r"(?i)(variables?|vars|clauses?|literals?)\b")
_COUNTS = re.compile(r"(variables|vars|clauses|literals)\b")  # which no name is likely to be
_TYPED = re.compile(
    r"(\S+)\s+(?:\w*bool|tristate)\b.*|(CONFIG_\w+(?=\s)|[A-Z0-9_]+(?=\s+(?:int|hex|string)$)).*"
)  # as Kconfig's tools write
_LITERALS = re.compile(r"[-0-9\s]*")
_SIDES = {"premise": Kind.SET, "conclusion": Kind.SET}


def fits(source: Source) -> bool:
    """Return whether the suffix or the header says so. Names may push that header far down."""
    if source.suffix in (".cnf", ".dimacs"):
        return True
    if not source.head.startswith(("c", "p")):
        return False
    lines = filter(None, map(str.strip, source.head.split("\n")))
    first = next((line for line in lines if not _COMMENT.match(line)), None)
    if first is None:
        return re.search(r"[\r\n]\s*p\s+cnf\s+[0-9]", source.text) is not None
    return re.match(r"p\s+cnf\s+[0-9]", first) is not None


def read(source: Source) -> list[WrittenRule]:
    """Return a rule without conclusions that has all the variables, and then the clauses."""
    header: tuple[int, int] | None = None
    comments: list[tuple[int, int, str]] = []
    lines: list[tuple[int, str]] = []
    for number, line in source.filled_lines():
        if line[0] == "c":
            if named := _NAME.fullmatch(line):
                comments.append((number, int(named[1]), named[2]))
        elif line[0] == "p":
            if header or lines or not (found := _HEADER.fullmatch(line)):
                cause = f"expected one header such as 'p cnf 3 2' on top, not {brief(line)}"
                raise source.error(cause, number)
            header = int(found[1]), int(found[2])
            if header[0] > MAX_VARIABLES:
                cause = f"there are more variables than the limit of {MAX_VARIABLES:,}"
                raise source.error(cause, number)
        elif line == "%":  # so the files of SATLIB end
            break
        else:
            lines.append((number, line))
    clauses = list(_clauses(source, lines, header[0] if header else MAX_VARIABLES))
    if header is None:
        highest = max((abs(literal) for _, clause in clauses for literal in clause), default=0)
        header = highest, len(clauses)
    if len(clauses) != header[1]:
        raise source.error(
            f"the header announces {counted(header[1], 'clause')}, and the file has "
            f"{len(clauses):,}. If it is whole, correct the header."
        )
    names = _names(source, comments, header)
    if FALSE in names[1:] and [-(v := names.index(FALSE, 1))] not in (c for _, c in clauses):
        cause = f"{FALSE!r} is what a clause without a positive literal concludes"
        line_of_name = next(number for number, variable, _ in comments if variable == v)
        raise source.error(f"{cause}. Give variable {v} another name.", line_of_name)
    rules = [_rule(source, number, clause, names) for number, clause in clauses]
    stated = [rule for rule in rules if rule[:2] != ((FALSE,), (FALSE,))]
    return [WrittenRule(tuple(names[1:]), ()), *stated]


def _clauses(
    source: Source, lines: list[tuple[int, str]], variables: int
) -> Iterator[tuple[int, list[int]]]:
    """Yield each clause, with the line on which it begins. A zero ends it, and a line does not."""
    clause: list[int] = []
    first = 0
    for number, line in lines:
        try:
            literals = list(map(int, line.split() if _LITERALS.fullmatch(line) else [""]))
        except ValueError:
            cause = f"expected a clause such as '-1 -2 3 0', not {brief(line)}"
            raise source.error(cause, number) from None
        for literal in literals:
            first = first if clause else number
            if abs(literal) > variables:
                cause = f"there is no variable {brief(abs(literal))}: the last is {variables}"
                raise source.error(cause, number)
            if literal:
                clause.append(literal)
            else:
                yield first, clause
                clause = []
    if clause:
        raise source.error("this clause does not end with 0; is the file cut short?", first)


def _names(
    source: Source, comments: list[tuple[int, int, str]], header: tuple[int, int]
) -> list[str]:
    """Return `false`, and then the name of each variable, which by default is its number."""
    named: dict[int, tuple[str, int]] = {}
    comments = [comment for comment in comments if 0 < comment[1] <= header[0]]
    names_all = 1 < header[0] == len(comments) == len({variable for _, variable, _ in comments})
    if not names_all or any(_COUNTS.match(text) for _, _, text in comments):
        names_all = False  # and remarks such as "c 50 variables" are no names
        comments = [one for one in comments if not (one[1] in header and _COUNT.match(one[2]))]
    variables = [variable for _, variable, _ in comments]
    listed = [True] * len(comments) if names_all else _in_a_list(variables)
    for (number, variable, text), is_listed in zip(comments, listed, strict=True):
        if (name := _name_in(text, is_listed)) is None:
            continue
        if named.setdefault(variable, (name, number))[0] != name:
            cause = f"variable {variable} has another name in line {named[variable][1]}"
            raise source.error(f"{cause}. Begin a mere remark with a word.", number)
    names = [named[v][0] if v in named else str(v) for v in range(1, header[0] + 1)]
    owners: dict[str, int] = {}
    for variable, name in enumerate(names, 1):
        if (other := owners.setdefault(normalized(name), variable)) != variable:
            cause = f"the variables {other} and {variable} are both named {brief(name)}"
            raise source.error(cause, (named.get(variable) or named[other])[1])
    return [FALSE, *names]


def _in_a_list(variables: list[int]) -> list[bool]:
    """Return, for the variable of each comment, whether a comment beside it counts on from it."""
    follows = [False, *(a + 1 == b for a, b in pairwise(variables)), False]
    return [before or after for before, after in pairwise(follows)][: len(variables)]


def _name_in(text: str, is_listed: bool) -> str | None:
    """Return the name that a comment gives after its number, or `None` if it is a remark.

    Several words, as in `c 2 pigeons, 1 hole`, are a name only in quotes or in a list of names.
    """
    if text[0] == '"':
        with suppress(ValueError):
            return str(json.loads(text))
    if typed := _TYPED.fullmatch(text):
        return typed[1] or typed[2]
    return text if is_listed or len(text.split()) == 1 else None


def _rule(source: Source, number: int, clause: list[int], names: list[str]) -> WrittenRule:
    positive = list(dict.fromkeys(literal for literal in clause if literal > 0))
    if len(positive) > 1:
        both = " and ".join(brief(names[variable]) for variable in positive[:2])
        cause = f"this is no Horn clause, since {both} are both positive. No implication says 'or'."
        raise source.error(cause, number)
    premise = tuple(dict.fromkeys(names[-literal] for literal in clause if literal < 0))
    return WrittenRule(premise, (names[positive[0] if positive else 0],))


def require_no_false(table: Table) -> None:
    """Refuse a table in which `false` is a real column, since a formula would forbid its rows."""
    if (a := table.properties.find(FALSE)) is not None and table.rows.extent(1 << a):
        raise ValueError(
            f"in DIMACS {FALSE!r} stands for what is forbidden, and the table has objects with a "
            "property of that name. Rename it, or use another format for the rules."
        )


def notation(properties: Sequence[str]) -> Notation:
    """Return the way to write implications on some properties, a clause for each conclusion."""
    return Notation(lambda chunk: [chunk.values["line"]], chunks=partial(_lines, properties))


def _lines(properties: Sequence[str], chunks: Iterable[Chunk]) -> Iterator[Chunk]:
    """Yield the names, the header and the clauses.

    `false` needs a variable only where it stands in a premise. One more clause then denies it.
    """
    held = list(chunks)  # the header counts them
    if any(not _SIDES.keys() <= chunk.values.keys() for chunk in held):
        raise ValueError("dimacs has no columns to choose. Use csv, json, parquet or xlsx.")
    has_false = any(FALSE in map(v.__getitem__, c) for v, c, _ in _column(held, "premise"))
    numbers = _numbers([name for name in properties if has_false or name != FALSE])
    clauses = sum(len(codes) for _, codes, _ in _column(held, "conclusion")) + has_false
    named = {n: str(name) for name, n in numbers.items() if str(name) != str(n)}
    top = [
        f"c {n} {_spelled(name, is_listed)}\n"
        for (n, name), is_listed in zip(named.items(), _in_a_list(list(named)), strict=True)
    ]
    top.append(f"p cnf {max(numbers.values(), default=0)} {clauses}\n")
    if has_false:
        top.append(f"-{numbers[FALSE]} 0\n")
    yield Chunk(len(top), {"line": top})
    negative = {name: f"-{number} " for name, number in numbers.items()}
    positive = {name: f"{number} 0\n" for name, number in numbers.items()} | {FALSE: "0\n"}
    for chunk in held:
        lines = [
            "".join(map(negative.__getitem__, premise)) + positive[conclusion]
            for premise, conclusions in records_of(_SIDES, [chunk])
            for conclusion in conclusions
        ]
        yield Chunk(len(lines), {"line": lines})


def _numbers(names: list[str]) -> dict[str, int]:
    """Return the variable of each name: its place, or the name itself if those are 1 to n."""
    places = {name: number for number, name in enumerate(names, 1)}
    numbers = {str(number): number for number in range(1, len(places.keys() - {FALSE}) + 1)}
    numbers[FALSE] = len(numbers) + 1
    if all(str(name) in numbers for name in names):
        return {name: numbers[str(name)] for name in names}
    return places


def _column(chunks: list[Chunk], name: str) -> Iterator[CodedLists]:
    return (chunk.values[name] for chunk in chunks)


def _spelled(name: str, is_listed: bool) -> str:
    """Quote a name that would not be read back as it is."""
    is_plain = name.isprintable() and name == name.strip() and name[:1] not in '"'
    comes_back = is_plain and not _COUNT.match(name) and _name_in(name, is_listed) == name
    return name if comes_back else quoted(name)
