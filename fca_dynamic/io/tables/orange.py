"""Orange's tables: a line of names, one of types and one of roles, and then the records."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ...model.column import CATEGORIES
from ..source import Source
from . import delimited
from .grid_options import ONLY_RECORDS, Grid

_DISCRETE = ("d", "discrete")
_TYPES = (*_DISCRETE, "c", "continuous", "s", "string", "text", "t", "time", "basket")
_IGNORED = {"i", "ignore"}
_META = {"m", "meta"}
_ROLES = {*_IGNORED, *_META, "c", "class", "w", "weight"}
_BETWEEN_WORDS = re.compile(r"(?<!\\) +")
_HEADER_LINES = 3


def is_marked(source: Source) -> bool:
    """Return whether the second line has types, and the third has roles."""
    lines = source.text[: len(source.head) + 100].splitlines()[:_HEADER_LINES]
    if len(lines) < _HEADER_LINES or _delimiter(source) not in lines[0]:
        return False
    types, roles = ([cell.strip() for cell in line.split(_delimiter(source))] for line in lines[1:])
    named = [kind for kind in types if kind in _TYPES]
    if not all(kind in _TYPES or not kind or " " in kind for kind in types) or not any(types):
        return False
    if not all(word in _ROLES or "=" in word for cell in roles for word in _words(cell)):
        return False
    spelled_out = any(len(kind) > 1 for kind in named)
    return spelled_out or (source.suffix == ".tab" and (not all(roles) or "class" in roles))


def read(source: Source, *, object_names: bool | None = None) -> Grid:
    """Read the records as a grid. A column of strings with the role `meta` names the objects."""
    rows, numbers, *_ = delimited.read(source, delimiter=_delimiter(source)).whole()
    if len(rows) < _HEADER_LINES:
        raise source.error("expected a line of names, one of types and one of roles")
    names = rows[0]
    types = [cell.strip() for cell in _padded(rows[1], len(names))]
    roles = [set(_words(cell)) for cell in _padded(rows[2], len(names))]
    kept = [i for i in range(len(names)) if not roles[i] & _IGNORED]
    if not kept:
        raise source.error("all its columns are ignored")
    if any(types[i] == "basket" for i in kept):
        cause = "a column of the type 'basket' cannot be read. Give it the role 'ignore'."
        raise source.error(cause, numbers[1])
    layout: dict[str, Any] = dict(ONLY_RECORDS)
    labels = [i for i in kept if roles[i] & _META and types[i] in ("s", "string", "text")]
    if labels and object_names is not False:
        kept = [labels[0], *(i for i in kept if i != labels[0])]
        layout["object_names"] = True
    elif types[kept[0]] not in ("", "s", "string", "text"):
        layout["object_names"] = False
    body = [
        [*map(_padded(cells, len(names)).__getitem__, kept), *cells[len(names) :]] if cells else []
        for cells in (names, *rows[_HEADER_LINES:])
    ]
    categories = [place for place, i in enumerate(kept) if types[i] in _DISCRETE or " " in types[i]]
    numbers = [numbers[0], *numbers[_HEADER_LINES:]]
    return Grid(body, numbers, options=layout, types=dict.fromkeys(categories, CATEGORIES))


def _delimiter(source: Source) -> str:
    return "\t" if "\t" in source.head.partition("\n")[0] else ","


def _words(cell: str) -> list[str]:
    return list(filter(None, _BETWEEN_WORDS.split(cell.strip())))


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells, *[""] * (width - len(cells))]
