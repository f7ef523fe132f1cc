"""Weka's ARFF, dense or sparse: declared attributes, and then a line for each record."""

from __future__ import annotations

import re
from datetime import datetime
from functools import cache, partial

from ...model.column import CATEGORIES, STRINGS
from ...model.marks import text_of
from ..source import Source, brief
from .cells import Grid
from .checks import MAX_GRID_CELLS, require_few_lines
from .declared import Declaration, grid_of, of_numbers, require_single

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_TOKEN = re.compile(rf"""{_QUOTED}|[{{}},]|%.*|[^\s{{}},%'"][^\s{{}},%]*|['"]""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}

_PART_OF_A_DATE = re.compile(r"'((?:[^']|'')+)'|''| ?[zZX]+|([A-Za-z])\2*|.")
_ZONE = re.compile(r"([0-9]:[0-9:.]+(?: ?[AP]M)?) ?(?![AP]M)(?:[A-Z]*[-+][0-9:]+|[A-Z]+)")
_DIRECTIVES = {
    **{"yy": "%y", "y": "%Y", "MMMM": "%B", "MMM": "%b", "M": "%m", "d": "%d", "D": "%j"},
    **{"EEEE": "%A", "E": "%a", "H": "%H", "h": "%I", "m": "%M", "s": "%S", "S": "%f", "a": "%p"},
}


def is_marked(source: Source) -> bool:
    """Return whether the first line that is no comment declares a relation."""
    return bool(re.match(r"(%.*\n\s*)*@relation\s", source.head, re.I))


def read(source: Source) -> Grid:
    """Read the records as a grid, in which the nominal attributes are declared categories."""
    require_few_lines(source, beside=source.utf8.count(b"@"), remark="%")
    lines = [line for line in source.filled_lines() if not line[1].startswith("%")]
    start = next((i for i, (_, line) in enumerate(lines) if line[:5].lower() == "@data"), 0)
    columns = [
        _attribute(source, number, _tokens(source, number, line))
        for number, line in lines[:start]
        if not line.lower().startswith("@relation")
    ]
    if not columns:
        raise source.error("it has no @attribute, or no @data; is the file cut short?")
    body = lines[start + 1 :]
    if len(body) * len(columns) > MAX_GRID_CELLS:
        raise source.error(f"it has more than the limit of {MAX_GRID_CELLS:,} cells")
    records = ((number, _record(source, number, line, columns)) for number, line in body)
    has_names = False if columns[0].holds == CATEGORIES else None
    return grid_of(source, columns, records, empty_rows=True, object_names=has_names)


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


def _attribute(source: Source, number: int, tokens: list[str]) -> Declaration:
    if len(tokens) < 3 or tokens[0].lower() != "@attribute":
        raise source.error("expected @attribute with a name and a type, or @data", number)
    name = _value(tokens[1])
    kind = tokens[2].lower()
    if kind == "{" and tokens[-1] == "}":
        values = _values(tokens[3:-1]) or ["?"]
        one_of = {value: value for value in values}.__getitem__
        return Declaration(name, CATEGORIES, one_of, "one of the declared values", values[0])
    if kind in ("numeric", "real", "integer"):
        return of_numbers(name)
    if kind == "string":
        return Declaration(name, STRINGS)
    if kind != "date":
        raise source.error(f"attributes of the type {brief(kind)} cannot be read", number)
    if len(tokens) == 3:  # the default is ISO 8601
        return Declaration(name)
    form = _value(tokens[3])
    try:
        in_iso_form = cache(partial(_date, pattern=_PART_OF_A_DATE.sub(_directive, form)))
    except KeyError as error:
        cause = f"the letter {error} of this date format cannot be read. Declare it as a string."
        raise source.error(cause, number) from None
    return Declaration(name, None, in_iso_form, f"a date of the declared form {form}")


def _directive(part: re.Match[str]) -> str:
    """Translate a part of Java's pattern for `strptime`."""
    if part[2]:
        return _DIRECTIVES.get(part[0]) or _DIRECTIVES[part[2]]
    if part[0][-1] in "zZX":
        return "%z"
    return (part[1] or part[0]).replace("''", "'").replace("%", "%%")


def _date(text: str, pattern: str) -> str:
    """Return a date or a time in ISO form, as its own clock shows it. A mere month stays."""
    if "%z" in pattern:  # `strptime` knows few zones
        text, pattern = _ZONE.sub(r"\1", text), pattern.replace("%z", "")
    if re.search("%[Yy]", pattern) and re.search("%[dj]", pattern):
        return str(text_of(datetime.strptime(text, pattern)))
    is_a_time = not re.search("%[YymbBdjaA]", pattern)
    return str(datetime.strptime(text, pattern).time()) if is_a_time else text


def _record(source: Source, number: int, line: str, columns: list[Declaration]) -> list[str]:
    tokens = _tokens(source, number, line)
    if len(tokens) > 3 and tokens[-3] == "{" and tokens[-1] == "}":
        require_single(source, tokens[-2], number)
        del tokens[-3:]
    values = _values(tokens)
    if tokens[0] != "{":
        if len(values) != len(columns):
            cause = f"found {len(values):,} values for {len(columns):,} attributes"
            raise source.error(cause, number)
        return values
    if tokens[-1] != "}" or len(values) % 2:
        raise source.error("expected positions with their values, as in {0 1, 3 pine}", number)
    cells = [column.omitted for column in columns]
    for position, value in zip(values[1:-1:2], values[2::2], strict=True):
        if not re.fullmatch("[0-9]{1,9}", position) or int(position) >= len(cells):
            raise source.error(f"{brief(position)} is not the position of an attribute", number)
        cells[int(position)] = value
    return cells
