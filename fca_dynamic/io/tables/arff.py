"""Weka's ARFF, dense or sparse: declared attributes, and then a line for each record."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from ...model.column import CATEGORIES, STRINGS
from ..source import Source, brief
from . import java_dates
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
    read: Callable[[str], str]
    """Returns the cell for a value, or raises `ValueError` if that is not as declared."""
    expected: str
    declared: str | None = None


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
    types = {i: attribute.declared for i, attribute in enumerate(attributes) if attribute.declared}
    layout: dict[str, Any] = {**ONLY_RECORDS, "empty_rows": True}
    if attributes[0].declared == CATEGORIES:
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
        read = partial(_one_of, frozenset(values))
        return _Attribute(
            name, (values or ["?"])[0], read, "one of the declared values", CATEGORIES
        )
    if kind in _NUMERIC:
        return _Attribute(name, "0", _number, "a number")
    if kind == "string":
        return _Attribute(name, "?", str, "a string", STRINGS)
    if kind == "date" and len(tokens) == 2:  # the default is ISO 8601
        return _Attribute(name, "?", str, "a date")
    if kind != "date":
        raise source.error(f"attributes of the type {brief(tokens[1])} cannot be read", number)
    form = _value(tokens[2])
    try:
        read = partial(java_dates.in_iso_form, pattern=java_dates.python_pattern(form))
    except KeyError as error:
        cause = f"the letter {error} of this date format cannot be read. Declare it as a string."
        raise source.error(cause, number) from None
    return _Attribute(name, "?", cache(read), f"a date of the declared form {form}")


def _one_of(values: frozenset[str], value: str) -> str:
    if value not in values:
        raise ValueError(value)
    return value


def _number(value: str) -> str:
    """Return a number without the leading zeros that would make it a code."""
    float(value)
    return str(int(value)) if value.isdecimal() else value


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
    for position, attribute in enumerate(attributes):
        try:
            if cells[position] != "?":
                cells[position] = attribute.read(cells[position])
        except ValueError:
            cause = f"{brief(cells[position])} is not {attribute.expected}"
            raise source.error(cause, number, attribute.name) from None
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
