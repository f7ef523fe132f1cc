"""Orange's tables, whose header declares each column: in three lines, or in one as `cD#name`."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from typing import Any, NamedTuple

from ...model.column import CATEGORIES, STRINGS
from ...model.marks import digit_of
from ...scaling.cells import number_of
from ..source import Source, brief
from . import delimited
from .evidence import filled
from .grid_options import ONLY_RECORDS, Grid

_DISCRETE = ("d", "discrete", "categorical")
_CONTINUOUS = ("c", "continuous", "n", "numeric")
_STRING = ("s", "string", "text")
_TYPES = (*_DISCRETE, *_CONTINUOUS, *_STRING, "t", "time", "basket")
_IGNORED = {"i", "ignore"}
_WEIGHT = {"w", "weight"}
_META = {"m", "meta"}
_ROLES = {*_IGNORED, *_META, *_WEIGHT, "c", "class"}
_GAPS = {"nan", ".", "NA", "~"}
_BETWEEN_WORDS = re.compile(r"(?<!\\) +")
_FLAGGED = re.compile(r"(?=[^#])([cimw]*)([CDST]?)([cimw]*)#(\S.*)")
_HEADER_LINES = 3


class _Declaration(NamedTuple):
    """What the header says of a column. Its `kind` is a type, a list of its values, or blank."""

    name: str
    kind: str
    roles: Set[str]

    @property
    def declared(self) -> str | None:
        """What `Column.declared` calls its type."""
        if self.kind in _STRING:
            return STRINGS
        return CATEGORIES if self.kind in _DISCRETE or " " in self.kind else None


def is_marked(source: Source) -> bool:
    """Return whether it has either header."""
    lines = source.beginning.splitlines()[:_HEADER_LINES]
    rows = [[cell.strip() for cell in line.split(_delimiter(source))] for line in lines]
    if not rows or len(rows[0]) < 2:
        return False
    return _has_three_lines(rows, source.suffix) or _has_flags(rows[0], source.suffix)


def _has_three_lines(rows: Sequence[list[str]], suffix: str) -> bool:
    """Return whether types stand over roles, and are more than letters that could be data."""
    if len(rows) < _HEADER_LINES:
        return False
    names, types, roles = rows
    words = [word for cell in roles for word in _words(cell)]
    are_types = all(kind in _TYPES or not kind or " " in kind for kind in types)
    are_roles = all(word in _ROLES or "=" in word for word in words)
    if not (are_types and are_roles) or all(map(digit_of, types)):
        return False
    has_a_word = any(len(word) > 1 for word in [*types, *words] if word in (*_TYPES, *_ROLES))
    has_only_letters = all(kind in _TYPES for kind in types) and not words
    return has_a_word or has_only_letters or (suffix == ".tab" and len(filled(roles)) < len(names))


def _has_flags(names: Sequence[str], suffix: str) -> bool:
    """Return whether names have flags in front, and are not merely such as the chord C#m."""
    flags = [match for name in names if (match := _FLAGGED.fullmatch(name))]
    has_a_role = any(match[1] or match[3] for match in flags)
    all_have_types = len(flags) == len(names) and any(match[4] != "m" for match in flags)
    return bool(flags) and (has_a_role or all_have_types or suffix == ".tab")


def read(source: Source, *, object_names: bool | None = None) -> Grid:
    """Read the records as a grid. A column of strings with the role `meta` names the objects."""
    rows, numbers, *_ = delimited.read(source, delimiter=_delimiter(source)).whole()
    declarations, header_lines = _declarations(source, rows)
    kept = _kept(source, declarations)
    layout: dict[str, Any] = dict(ONLY_RECORDS)
    labels = [i for i in kept if declarations[i].roles & _META and declarations[i].kind in _STRING]
    if labels and object_names is not False:
        kept = [labels[0], *(i for i in kept if i != labels[0])]
        layout["object_names"] = True
    elif declarations[kept[0]].kind not in ("", *_STRING):
        layout["object_names"] = False
    body = [[declarations[i].name for i in kept]]
    for number, cells in zip(numbers[header_lines:], rows[header_lines:], strict=True):
        padded = _padded(cells, len(declarations))
        record = [_cell(source, number, padded[i], declarations[i]) for i in kept]
        body.append([*record, *cells[len(declarations) :]] if cells else [])
    types = {
        place: declared for place, i in enumerate(kept) if (declared := declarations[i].declared)
    }
    return Grid(body, [numbers[0], *numbers[header_lines:]], options=layout, types=types)


def _declarations(source: Source, rows: Sequence[list[str]]) -> tuple[list[_Declaration], int]:
    """Return what the header says of each column, and the number of its lines."""
    top = [[cell.strip() for cell in cells] for cells in rows[:_HEADER_LINES]]
    if top and not _has_three_lines(top, ".tab") and _has_flags(top[0], ".tab"):
        return list(map(_declaration_in, top[0])), 1
    if len(top) < _HEADER_LINES:
        raise source.error("expected a line of names, one of types and one of roles")
    names, types, roles = (_padded(cells, len(top[0])) for cells in top)
    columns = zip(names, types, roles, strict=False)
    return [_Declaration(name, kind, set(_words(role))) for name, kind, role in columns], len(top)


def _declaration_in(name: str) -> _Declaration:
    match = _FLAGGED.fullmatch(name)
    if not match:
        return _Declaration(name, "", set())
    return _Declaration(match[4], match[2].lower(), set(match[1] + match[3]))


def _kept(source: Source, declarations: Sequence[_Declaration]) -> list[int]:
    """Return the positions of the columns that are neither ignored nor weights."""
    kept = [i for i, column in enumerate(declarations) if not column.roles & (_IGNORED | _WEIGHT)]
    if not kept:
        raise source.error("all its columns are ignored")
    if any(declarations[i].kind == "basket" for i in kept):
        cause = "a column of the type 'basket' cannot be read. Give it the role 'ignore'."
        raise source.error(cause, 2)
    for column in declarations:
        if column.roles & _WEIGHT:
            source.warn(f"left out the weights in {brief(column.name)}: each record counts once")
    return kept


def _cell(source: Source, number: int, cell: str, column: _Declaration) -> str:
    """Return a cell as its column is declared: blank for a gap, and a number without padding."""
    text = cell.strip()
    if text in _GAPS and column.kind not in _STRING and text not in _words(column.kind):
        return ""
    if column.kind not in _CONTINUOUS or text in ("", "?"):
        return cell
    if number_of(text) is None:
        raise source.error(f"{brief(text)} is not a number, as declared", number, column.name)
    return str(int(text)) if text.isdecimal() else text


def _delimiter(source: Source) -> str:
    return "\t" if "\t" in source.head.partition("\n")[0] else ","


def _words(cell: str) -> list[str]:
    return list(filter(None, _BETWEEN_WORDS.split(cell.strip())))


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells, *[""] * (width - len(cells))]
