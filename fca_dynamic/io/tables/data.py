"""A table as plain data, and what every reader does to finish one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ...kernel.bits import members
from ...model.notation import counted
from ..source import Source, brief

MAX_OBJECTS = 10_000_000
MAX_PROPERTIES = 100_000
MAX_CELLS = 2_000_000_000

_DIGITS = bytes.maketrans(b"\0\1", b"01")


class TableData(NamedTuple):
    """Bit `a` of a row tells whether its object has `properties[a]`."""

    objects: Sequence[str]
    properties: Sequence[str]
    rows: Sequence[int]

    def digits(self) -> Iterator[str]:
        """Each row as a string of 0 and 1."""
        return (f"{row:0{len(self.properties)}b}"[::-1] for row in self.rows)

    def bools(self) -> list[tuple[bool, ...]]:
        """Each row as concepts has it."""
        return [tuple(map("1".__eq__, digits)) for digits in self.digits()]

    def intents(self) -> Iterator[list[str]]:
        """Each row as the names of its properties."""
        return ([self.properties[a] for a in members(row)] for row in self.rows)

    def unfit_name(self, fits: Callable[[str], object]) -> str | None:
        """The first name that a format cannot hold."""
        names = (*self.objects, *self.properties)
        return next((name for name in names if isinstance(name, str) and not fits(name)), None)

    def require_names(self, frmat: str, fits: Callable[[str], object]) -> None:
        """Refuse to write a name that would not be read back."""
        if (name := self.unfit_name(fits)) is not None:
            raise ValueError(f"{frmat} cannot hold the name {name!r}. Rename it, or write JSON.")


def fits_a_line(name: str) -> bool:
    """Whether a name survives standing alone on a line."""
    return bool(name) and name == name.strip() and not {"\n", "\r", "\0"}.intersection(name)


def row_of(cells: Iterable[object]) -> int:
    """The row with a cross for each true cell."""
    return int(bytes(map(bool, cells)).translate(_DIGITS)[::-1] or b"0", 2)


def numbered(stem: str, number: int, taken: Iterable[str] = ()) -> list[str]:
    """Names for a file that has none: `r1`, `r2` and so on, clear of those `taken`."""
    others = set(taken)
    while not others.isdisjoint(names := [f"{stem}{i}" for i in range(1, number + 1)]):
        stem += "_"
    return names


def require_size(source: Source, objects: int, properties: int, line: int | None = None) -> None:
    """Refuse a table past the limits, before any memory is spent on it."""
    for number, limit, what in (
        (objects, MAX_OBJECTS, "objects"),
        (properties, MAX_PROPERTIES, "properties"),
        (objects * properties, MAX_CELLS, "cells"),
    ):
        if number > limit:
            raise source.error(f"{number:,} {what} are more than the limit of {limit:,}", line)


def size_of(source: Source, objects: str, properties: str, line: int) -> tuple[int, int]:
    """The two numbers of a header."""
    for number in objects, properties:
        if not (number.isascii() and number.isdigit() and len(number) < 30):
            raise source.error(f"expected a number of rows or columns, not {brief(number)}", line)
    require_size(source, int(objects), int(properties), line)
    return int(objects), int(properties)


def marked_rows(
    source: Source, lines: Sequence[tuple[int, str]], width: int, yes: str = "1", no: str = "0"
) -> list[int]:
    """Rows from numbered lines of one character a cell, with or without spaces."""
    text = "\n".join([line for _, line in lines]).replace(" ", "").replace("\t", "")
    if stray := re.search(f"[^{re.escape(yes + no)}\n]", text):
        number = lines[text.count("\n", 0, stray.start())][0]
        raise source.error(f"{stray[0]!r} is not {yes[0]!r} or {no[0]!r}", number)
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
    """The table in which each object has the named properties."""
    require_size(source, len(objects), len(properties))
    positions = {name: a for a, name in enumerate(properties)}
    rows = []
    for name, intent in zip(objects, intents, strict=True):
        try:
            rows.append(sum({1 << positions[p] for p in intent}))
        except KeyError as error:
            cause = f"{brief(name)} has {brief(error.args[0])}, which is not among the attributes"
            raise source.error(cause) from None
    return TableData(objects, properties, rows)


def with_unique_names(source: Source, data: TableData) -> TableData:
    """The table with objects renamed where concepts forbids their names."""
    objects, properties, rows = data
    require_size(source, len(objects), len(properties))
    if not properties:
        raise source.error("the table has no properties")
    used: set[str] = set()
    for name in properties:
        if name in used:
            raise source.error(f"two properties are named {brief(name)}. Rename one.")
        used.add(name)
    taken = used.union(objects)
    if len(taken) == len(objects) + len(properties):
        return data
    names, renamed = [], []
    numbers: dict[str, Iterator[int]] = {}
    for name in objects:
        if name in used:
            fresh = (f"{name} ({n})".strip() for n in numbers.setdefault(name, count(2)))
            renamed.append((name, name := next(new for new in fresh if new not in taken)))
        used.add(name)
        taken.add(name)
        names.append(name)
    source.warn(
        f"renamed {counted(len(renamed), 'object')} whose name another object or a property has, "
        f"such as {brief(renamed[0][0])} to {brief(renamed[0][1])}"
    )
    return TableData(names, properties, rows)
