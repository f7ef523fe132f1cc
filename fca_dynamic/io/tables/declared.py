"""Records under a header that declares what each column holds, as in ARFF and Orange's files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..source import Source, brief
from .cells import Grid
from .grid_options import ONLY_RECORDS


class Declaration(NamedTuple):
    """What the header says of a column."""

    name: str
    holds: str | None = None
    """See `Column.declared`."""
    read: Callable[[str], str] = str
    """Returns the cell for a value, and raises `KeyError` or `ValueError` for a wrong one."""
    expected: str = ""
    omitted: str = "?"
    """What a sparse record has where it says nothing."""


def of_numbers(name: str) -> Declaration:
    """Declare numbers. They lose the leading zeros that would make them codes."""

    def read(value: str) -> str:
        float(value.replace(",", "."))
        return str(int(value)) if value.isdecimal() else value

    return Declaration(name, None, read, "a number, as declared", "0")


def require_single(source: Source, weight: str, line: int, column: str | None = None) -> None:
    """Refuse a record whose weight is not 1."""
    with suppress(ValueError):
        if float(weight) == 1:
            return
    cause = f"this record has the weight {brief(weight)}, but each counts once. Remove the weights."
    raise source.error(cause, line, column)


def grid_of(
    source: Source,
    columns: Sequence[Declaration],
    records: Iterable[tuple[int, list[str]]],
    **layout: bool | None,
) -> Grid:
    """Return the grid of some records, which come with the numbers of their lines."""
    rows = [[column.name for column in columns]]
    numbers = []
    for number, cells in records:
        for position, (column, cell) in enumerate(zip(columns, cells, strict=False)):
            try:
                cells[position] = cell if cell in ("", "?") else column.read(cell)
            except (KeyError, ValueError):
                cause = f"{brief(cell)} is not {column.expected}"
                raise source.error(cause, number, column.name) from None
        rows.append(cells)
        numbers.append(number)
    options = ONLY_RECORDS | {name: value for name, value in layout.items() if value is not None}
    types = {position: column.holds for position, column in enumerate(columns) if column.holds}
    return Grid(rows, [min(numbers, default=2) - 1, *numbers], options=options, types=types)
