"""Orange's tables, whose header declares each column: in three lines, or in one as `cD#name`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from ...model.column import CATEGORIES, STRINGS
from ...model.marks import digit_of
from ...model.notation import counted
from ..source import Source, brief
from .cells import Grid
from .checks import require_few_lines
from .declared import Declaration, grid_of, of_numbers, require_single
from .quoting import split_lines

_DISCRETE = ("d", "discrete", "categorical")
_CONTINUOUS = ("c", "continuous", "n", "numeric")
_STRING = ("s", "string", "text")
_TYPES = (*_DISCRETE, *_CONTINUOUS, *_STRING, "t", "time", "basket")
_IGNORED = {"i", "ignore"}
_WEIGHT = {"w", "weight"}
_META = {"m", "meta"}
_ROLES = {*_IGNORED, *_META, *_WEIGHT, "c", "class"}
_GAPS = {"nan", ".", "NA", "~"}
_WORD = re.compile(r"(?:\\ |\S)+")
_FLAGGED = re.compile(r"(?=[^#])([cimw]*)([CDST]?)([cimw]*)#(\S.*)")
_HEADER_LINES = 3
_MOST_TITLES = 5


class _Column(NamedTuple):
    name: str
    kind: str
    """A type, a list of the values, or blank."""
    roles: set[str]


def is_marked(source: Source) -> bool:
    """Return whether it has either header."""
    delimiter = _delimiter(source)
    lines = source.beginning.splitlines()[: _MOST_TITLES + _HEADER_LINES]
    rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
    rows = rows[_count_titles(rows) :][:_HEADER_LINES]
    if not rows or len(rows[0]) < 2:
        return False
    return _has_three_lines(rows, source.suffix) or _has_flags(rows[0], source.suffix)


def _count_titles(rows: Sequence[list[str]]) -> int:
    """Return how many lines of at most one cell stand above a wider one."""
    return next((i for i, row in enumerate(rows[: _MOST_TITLES + 1]) if any(row[1:])), 0)


def _has_three_lines(rows: Sequence[list[str]], suffix: str) -> bool:
    """Return whether types stand over roles, and are more than letters that could be data."""
    if len(rows) < _HEADER_LINES:
        return False
    names, types, roles = rows
    has_few_roles = sum(map(bool, roles)) < len(names)
    words = [word for cell in roles for word in _WORD.findall(cell)]
    are_types = all(kind in _TYPES or not kind or " " in kind for kind in types)
    are_roles = all(word in _ROLES or "=" in word for word in words)
    if not (are_types and are_roles) or all(map(digit_of, types)):
        return False
    has_a_word = any(len(word) > 1 for word in [*types, *words] if word in (*_TYPES, *_ROLES))
    has_only_letters = all(kind in _TYPES for kind in types) and not words
    return has_a_word or has_only_letters or (suffix == ".tab" and has_few_roles)


def _has_flags(names: Sequence[str], suffix: str) -> bool:
    """Return whether names have flags in front, and are not merely such as the chord C#m."""
    flags = [match for name in names if (match := _FLAGGED.fullmatch(name))]
    has_a_role = any(match[1] or match[3] for match in flags)
    all_have_types = len(flags) == len(names) and any(match[4] != "m" for match in flags)
    return bool(flags) and (has_a_role or all_have_types or suffix == ".tab")


def read(source: Source, *, object_names: bool | None = None) -> Grid:
    """Read the records as a grid. A column of strings with the role `meta` names the objects."""
    require_few_lines(source, beside=_HEADER_LINES)
    split = split_lines(source, source.text_of_short_lines, delimiter=_delimiter(source))
    lines = [(number, [cell.strip() for cell in cells]) for number, cells in split]
    if titles := _count_titles([cells for _, cells in lines[: _MOST_TITLES + 1]]):
        source.note(f"left out {counted(titles, 'line')} above the table")
        del lines[:titles]
    columns, start = _header(source, [cells for _, cells in lines[:_HEADER_LINES]])
    kept = [i for i, column in enumerate(columns) if not column.roles & (_IGNORED | _WEIGHT)]
    if not kept:
        raise source.error("all its columns are ignored")
    if others := [brief(c.name) for c in columns if c.roles & (_IGNORED | _WEIGHT)]:
        source.note(f"left out {', '.join(others)}, which the header marks as no data")
    labels = [i for i in kept if columns[i].roles & _META and columns[i].kind in _STRING]
    has_names = None if columns[kept[0]].kind in ("", *_STRING) else False
    if labels and object_names is not False:
        kept.sort(key=lambda i: i != labels[0])
        has_names = True
    declarations = [_declaration(source, columns[i]) for i in kept]
    records = _records(source, lines[start:], columns, kept)
    return grid_of(source, declarations, records, object_names=has_names)


def _header(source: Source, top: list[list[str]]) -> tuple[list[_Column], int]:
    """Return what the header says of each column, and the number of its lines."""
    if top and not _has_three_lines(top, ".tab") and _has_flags(top[0], ".tab"):
        return list(map(_flagged, top[0])), 1
    if len(top) < _HEADER_LINES:
        raise source.error("expected a line of names, one of types and one of roles")
    columns = islice(zip_longest(*top, fillvalue=""), len(top[0]))
    return [_Column(n, k, set(_WORD.findall(roles))) for n, k, roles in columns], len(top)


def _flagged(name: str) -> _Column:
    if match := _FLAGGED.fullmatch(name):
        return _Column(match[4], match[2].lower(), set(match[1] + match[3]))
    return _Column(name, "", set())


def _declaration(source: Source, column: _Column) -> Declaration:
    name, kind, _ = column
    if kind == "basket":
        cause = "a column of the type 'basket' cannot be read. Give it the role 'ignore'."
        raise source.error(cause, 2, name)
    if kind in _STRING:
        return Declaration(name, STRINGS)
    holds = CATEGORIES if kind in _DISCRETE or " " in kind else None
    plain = of_numbers(name) if kind in _CONTINUOUS else Declaration(name, holds)
    gaps = _GAPS.difference(_WORD.findall(kind))
    return plain._replace(read=lambda cell: "" if cell in gaps else plain.read(cell))


def _records(
    source: Source, lines: list[tuple[int, list[str]]], columns: list[_Column], kept: list[int]
) -> Iterator[tuple[int, list[str]]]:
    weights = [i for i, column in enumerate(columns) if column.roles & _WEIGHT]
    for number, cells in lines:
        if any(cells):
            cells += [""] * (len(columns) - len(cells))
            for i in weights:
                require_single(source, cells[i], number, columns[i].name)
            yield number, [cells[i] for i in kept] + cells[len(columns) :]
        else:
            yield number, [""] * len(kept) if cells else []


def _delimiter(source: Source) -> str:
    """Return the one that most lines at the top have."""
    lines = source.head.split("\n")[: _MOST_TITLES + _HEADER_LINES]
    return max("\t,;", key=lambda sign: sum(sign in line for line in lines))
