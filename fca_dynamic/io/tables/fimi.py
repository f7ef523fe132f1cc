"""FIMI transactions: a line of item numbers for each object."""

from __future__ import annotations

import re

from ...kernel.bits import members
from ..source import Source, brief
from .data import TableData, from_intents, numbered, require_size


def fits(source: Source) -> bool:
    """Whether there is nothing but numbers."""
    return bool(re.fullmatch(r"[0-9\s]+", source.head))


def read(source: Source) -> TableData:
    """A blank line is an object without properties, unless only blank lines follow it."""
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
    return from_intents(source, numbered("r", len(intents)), properties, intents)


def dumps(data: TableData) -> str:
    """Properties are numbered from 0. The format has no names, and no empty columns."""
    if not data.rows or not data.rows[-1]:
        raise ValueError("fimi cannot end with an object that has no property, or be empty")
    return "".join(" ".join(map(str, members(row))) + "\n" for row in data.rows)
