"""FIMI transactions: a line of item numbers for each object."""

from __future__ import annotations

import re
from functools import reduce
from operator import or_

from ...kernel.bits import members
from ...model.data import TableData, numbered
from ..source import Source, brief, warn
from .checks import from_intents, require_size


def fits(source: Source) -> bool:
    """Return whether there is nothing but numbers."""
    return bool(re.fullmatch(r"[0-9\s]+", source.head))


def repeats_an_item(source: Source) -> bool:
    """Return whether one of the first lines has a number twice, as no transaction does."""
    return any(
        len(set(items := line.split())) < len(items) or "01" in items or "00" in items
        for line in source.head.split("\n")[:1000]
    )


def read(source: Source) -> TableData:
    """Read transactions. A blank line is an object without properties, unless it ends the file."""
    filled = source.filled_lines()
    intents = [line.split() for line in source.lines[: filled[-1][0] if filled else 0]]
    require_size(source, len(intents), 0)
    for number, intent in enumerate(intents, 1):
        for item in intent:
            if not (item.isascii() and item.isdigit()):
                raise source.error(f"{brief(item)} is not an item number", number)
        intent[:] = [item.lstrip("0") or "0" for item in intent]
        if len(set(intent)) < len(intent):
            cause = "an item is repeated. For a 0/1 matrix, pass frmat='csv', delimiter=' '."
            raise source.error(cause, number)
    properties = sorted(set().union(*intents), key=lambda item: (len(item), item))
    return from_intents(source, numbered("r", len(intents)), properties, intents)._replace(
        named=False, complete=False
    )


def dumps(data: TableData) -> str:
    """Write the rows, with the properties numbered from 0. The format has no names."""
    if not data.rows or not data.rows[-1]:
        raise ValueError("fimi cannot end with an object that has no property, or be empty")
    if reduce(or_, data.rows).bit_count() < len(data.properties):
        warn("fimi cannot hold a property that no object has, so the file will lack it")
    return "".join(" ".join(map(str, members(row))) + "\n" for row in data.rows)
