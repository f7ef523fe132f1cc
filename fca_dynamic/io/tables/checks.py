"""What readers and writers of tables share: limits, marks, and names that concepts accepts."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

from ...errors import FormatError
from ...model.data import TableData
from ...model.names import normalized
from ...model.notation import counted
from ..source import Source, brief

MAX_OBJECTS = 10_000_000
MAX_PROPERTIES = 100_000
MAX_CELLS = 20_000_000_000
MAX_GRID_CELLS = 200_000_000  # in a format that is small, but whose cells must all be held

_MOST_LINES = 40_000_000  # with the blank ones
_PIECE = 1 << 20  # bytes


def many_valued(finding: FormatError, advice: str) -> FormatError:
    """Return the error for other values than crosses, whose advice is only for a first file."""
    error = FormatError(f"{finding}. {advice}")
    error._without_advice = str(finding)
    return error


def require_options(
    source: Source, what: str, given: Mapping[str, object], known: Collection[str] = ()
) -> None:
    """Refuse an option that would have no effect."""
    for name, value in given.items():
        if value is not None and name not in known:
            raise TypeError(f"{source.name} is read as {what}, which has no option {name!r}")


def require_names(data: TableData, frmat: str, fits: Callable[[str], object]) -> None:
    """Refuse to write a name that would not be read back."""
    for name in (*data.objects, *data.properties):
        if isinstance(name, str) and not fits(name):
            raise ValueError(f"{frmat} cannot hold the name {name!r}. Rename it, or write JSON.")


def fits_a_line(name: str) -> bool:
    """Return whether a name survives standing alone on a line."""
    return bool(name) and name == name.strip() and not {"\n", "\r", "\0"}.intersection(name)


def require_size(source: Source, objects: int, properties: int, line: int | None = None) -> None:
    """Refuse a table past the limits, before any memory is spent on it."""
    for number, limit, what in (
        (objects, MAX_OBJECTS, "objects"),
        (properties, MAX_PROPERTIES, "properties"),
        (objects * properties, MAX_CELLS, "cells"),
    ):
        if number > limit:
            raise source.error(f"{number:,} {what} are more than the limit of {limit:,}", line)


def require_room(source: Source, height: int, width: int) -> None:
    """Refuse more cells than can all be held at once."""
    if height * width > MAX_GRID_CELLS:
        raise source.error(
            f"{height * width:,} cells are more than the limit of {MAX_GRID_CELLS:,}"
        )


def require_few_lines(
    source: Source, each: int = 1, beside: int = 0, width: int = 1, remark: str = ""
) -> None:
    """Refuse too many objects or cells by the number of filled lines, before those are split.

    An object takes `each` lines of `width` cells, and some lines are `beside` the objects. One that
    begins with `remark` counts as blank. A file of very many blank lines is refused as well.
    """
    data = source.utf8
    all_lines = max(data.count(b"\n"), data.count(b"\r"))
    if all_lines < min(each * MAX_OBJECTS + beside, MAX_GRID_CELLS // width):
        return
    kinds = bytearray(b"x" * 256)  # so that each filled line begins with "\nx"
    for sign in f"\r\n{remark}".encode():
        kinds[sign] = ord("\n" if sign in b"\r\n" else "#")
    lines, piece = 0, b"\n"
    for start in range(0, len(data), _PIECE):
        piece = piece[-1:] + data[start : start + _PIECE].translate(kinds, b" \t")
        lines += piece.count(b"\nx")
    require_size(source, math.ceil((lines - beside) / each), 0)
    require_room(source, lines, width)
    if all_lines > _MOST_LINES:
        raise source.error(f"{all_lines:,} lines are more than the limit of {_MOST_LINES:,}")


def require_delimiter(delimiter: str | None) -> None:
    """Refuse a delimiter that is given, and is not one character."""
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"the delimiter is one character, not {delimiter!r}")


def size_of(source: Source, objects: str, properties: str, line: int) -> tuple[int, int]:
    """Return the numbers of objects and of properties that a header gives."""
    for number in objects, properties:
        if not (number.isascii() and number.isdigit() and len(number) < 30):
            raise source.error(f"expected a number of rows or columns, not {brief(number)}", line)
    require_size(source, int(objects), int(properties), line)
    return int(objects), int(properties)


def marks_in(
    source: Source, lines: Sequence[tuple[int, str]], yes: str = "1", no: str = "0"
) -> str:
    """Return the text of numbered lines without its spaces, or name a character that is no mark."""
    text = "\n".join([line for _, line in lines]).replace(" ", "").replace("\t", "")
    if stray := re.search(f"[^{re.escape(yes + no)}\n]", text):
        number = lines[text.count("\n", 0, stray.start())][0]
        raise source.error(f"{stray[0]!r} is not {yes[0]!r} or {no[0]!r}", number)
    return text


def marked_rows(
    source: Source, lines: Sequence[tuple[int, str]], width: int, yes: str = "1", no: str = "0"
) -> list[int]:
    """Read rows from numbered lines of one character a cell, with or without spaces."""
    text = marks_in(source, lines, yes, no)
    digits = text.translate(str.maketrans(yes + no, "1" * len(yes) + "0" * len(no)))
    backwards = digits[::-1].split()[::-1]
    for (number, _), row in zip(lines, backwards, strict=True):
        if len(row) != width:
            raise source.error(f"expected {counted(width, 'cell')}, not {len(row):,}", number)
    return [int(row, 2) for row in backwards]


def from_intents(
    source: Source,
    objects: Sequence[str],
    properties: Sequence[str],
    intents: Iterable[Iterable[str]],
) -> TableData:
    """Return the table in which each object has the named properties."""
    require_size(source, len(objects), len(properties))
    positions = {normalized(name): a for a, name in enumerate(properties)}
    positions |= {name: a for a, name in enumerate(properties)}
    if len(set(properties)) < len(properties):
        raise source.error("an attribute is listed twice, so its crosses could belong to either")
    rows = []
    for name, intent in zip(objects, intents, strict=True):
        try:
            rows.append(
                sum({1 << positions[p if p in positions else normalized(p)] for p in intent})
            )
        except KeyError as error:
            cause = f"{brief(name)} has {brief(error.args[0])}, which is not among the attributes"
            raise source.error(cause) from None
    return TableData(objects, properties, rows)


def with_unique_names(source: Source, data: TableData) -> TableData:
    """Rename repeated properties and objects, and objects named like a property."""
    require_size(source, len(data.objects), len(data.properties))
    if not data.properties:
        raise source.error("; ".join(["the table has no properties", *source.notes]))
    properties = unique(source, data.properties, "property", "another property")
    if not data.named:
        return data._replace(properties=properties)
    taken = set(map(normalized, properties))
    other = "another object or a property"
    objects = unique(source, data.objects, "object", other, taken.intersection)
    return data._replace(objects=objects, properties=properties)


def unique(
    source: Source,
    names: Sequence[str],
    noun: str,
    other: str,
    taken_among: Callable[[set[str]], Collection[str]] = lambda names: (),
) -> Sequence[str]:
    """Number the names that are repeated or taken, as in `frog (2)`, and note that."""
    keys = names if "".join(names).isascii() else list(map(normalized, names))
    every = set(keys)
    taken = taken_among(every)
    if len(every) == len(names) and not taken:
        return names
    result = []
    renamed = 0
    used = set()
    numbers: dict[str, Iterator[int]] = {}
    for name, key in zip(names, keys, strict=True):
        if key in used or key in taken:
            fresh = (f"{key} ({n})".strip() for n in numbers.setdefault(key, count(2)))
            name = next(new for new in fresh if new not in every and not taken_among({new}))
            renamed += 1
            every.add(name)
        used.add(key)
        result.append(name)
    source.note(f"numbered {counted(renamed, noun)} whose name {other} has")
    return result
