"""Weka's ARFF, dense or sparse: declared attributes, and then a line for each record."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ...model.column import CATEGORIES
from ..source import Source, brief
from .checks import MAX_GRID_CELLS
from .grid_options import ONLY_RECORDS, Grid

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_TOKEN = re.compile(rf"""{_QUOTED}|[{{}},]|%.*|[^\s{{}},%'"][^\s{{}},%]*|['"]""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_NUMERIC = ("numeric", "real", "integer")


class _Attribute(NamedTuple):
    name: str
    omitted: str
    """What a sparse record has where it says nothing."""
    categories: frozenset[str] = frozenset()


def is_marked(source: Source) -> bool:
    """Return whether the first line that is no comment declares a relation."""
    return bool(re.match(r"(%.*\n\s*)*@relation\s", source.head, re.I))


def read(source: Source) -> Grid:
    """Read the records as a grid, in which the nominal attributes are declared categories."""
    attributes: list[_Attribute] = []
    rows = []
    numbers = []
    in_data = False
    for number, line in source.filled_lines():
        tokens = _tokens(source, number, line)
        if not tokens:
            continue
        keyword = tokens[0].lower()
        if in_data:
            rows.append(_record(source, number, tokens, attributes))
            numbers.append(number)
            if len(rows) * len(attributes) > MAX_GRID_CELLS:
                raise source.error(f"it has more than the limit of {MAX_GRID_CELLS:,} cells")
        elif keyword == "@attribute":
            attributes.append(_attribute(source, number, tokens[1:]))
        elif keyword == "@data":
            in_data = True
        elif keyword != "@relation":
            raise source.error(f"expected @attribute or @data, not {brief(tokens[0])}", number)
    if not in_data or not attributes:
        raise source.error("it has no @attribute, or no @data; is the file cut short?")
    header = [attribute.name for attribute in attributes]
    types = {i: CATEGORIES for i, attribute in enumerate(attributes) if attribute.categories}
    layout: dict[str, Any] = {**ONLY_RECORDS, "empty_rows": True}
    if 0 in types:
        layout["object_names"] = False
    numbers.insert(0, min(numbers, default=2) - 1)
    return Grid([header, *rows], numbers, options=layout, types=types)


def _tokens(source: Source, number: int, line: str) -> list[str]:
    tokens = [token for token in _TOKEN.findall(line) if not token.startswith("%")]
    if "'" in tokens or '"' in tokens:
        raise source.error("a quotation mark opens here, and is never closed", number)
    return tokens


def _value(token: str) -> str:
    if token[0] not in "'\"":
        return token
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), token[1:-1])


def _values(tokens: list[str]) -> list[str]:
    return [_value(token) for token in tokens if token != ","]


def _attribute(source: Source, number: int, tokens: list[str]) -> _Attribute:
    if len(tokens) < 2:
        raise source.error("an attribute needs a name and a type", number)
    name = _value(tokens[0])
    kind = tokens[1].lower()
    if kind == "{" and tokens[-1] == "}":
        values = _values(tokens[2:-1])
        return _Attribute(name, values[0] if values else "?", frozenset(values))
    if kind in _NUMERIC:
        return _Attribute(name, "0")
    if kind in ("string", "date"):
        return _Attribute(name, "?")
    raise source.error(f"attributes of the type {brief(tokens[1])} cannot be read", number)


def _record(
    source: Source, number: int, tokens: list[str], attributes: list[_Attribute]
) -> list[str]:
    if len(tokens) > 3 and tokens[-3] == "{" and tokens[-1] == "}":
        if tokens[-2] not in ("1", "1.0"):
            raise source.error(
                f"this record has the weight {tokens[-2]}, and each counts once", number
            )
        tokens = tokens[:-3]
    if tokens[0] == "{":
        cells = _sparse_record(source, number, tokens, attributes)
    else:
        cells = _values(tokens)
    if len(cells) != len(attributes):
        raise source.error(
            f"found {len(cells):,} values for {len(attributes):,} attributes", number
        )
    for cell, attribute in zip(cells, attributes, strict=True):
        if attribute.categories and cell != "?" and cell not in attribute.categories:
            raise source.error(
                f"{brief(cell)} is not among the declared values", number, attribute.name
            )
    return cells


def _sparse_record(
    source: Source, number: int, tokens: list[str], attributes: list[_Attribute]
) -> list[str]:
    entries = _values(tokens[1:])
    if entries[-1:] != ["}"] or len(entries) % 2 == 0:
        raise source.error("expected positions with their values, as in {0 1, 3 pine}", number)
    cells = [attribute.omitted for attribute in attributes]
    for position, value in zip(entries[:-1:2], entries[1::2], strict=True):
        if not position.isdecimal() or int(position) >= len(cells):
            raise source.error(f"{brief(position)} is not the position of an attribute", number)
        cells[int(position)] = value
    return cells
