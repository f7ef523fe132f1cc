"""Cells that were copied from a spreadsheet, as an edit of the table."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence

from ..context import Context
from ..model.marks import digit_of
from ..model.notation import counted
from .document import NO_PROPERTY
from .requests import new_name

_DELIMITERS = "\t;,"


def paste(context: Context, text: str, corner: tuple[str, str] | None) -> None:
    """Put crosses into a table: from some `corner` on or, if they come with names, by those."""
    _put(context, _rows_in(text), corner)


def paste_new(context: Context, text: str, noun: str) -> None:
    """Add what was pasted where a new object or property is named: names, rows or a table."""
    rows = [cells for cells in _rows_in(text) if "".join(cells).strip()] or [[""]]
    width = len(context.properties) + 1
    names = [cell for cells in rows for cell in cells if cell.strip()]
    if noun == "object" and all(len(cells) == width and _is_an_object(cells) for cells in rows):
        _put(context, [["", *context.properties], *rows], None)
    elif len(names) > len(rows) > 1 or (len(rows[0]) > 1 and names[1:] and _is_an_object(rows[0])):
        _put(context, rows, None)
    elif noun == "object":
        context.add_objects([(new_name(name), ()) for name in names])
    else:
        add_properties(context, list(map(new_name, names)))


def _rows_in(text: str) -> list[list[str]]:
    """Return the cells between tabs, or those of a table of crosses that was copied as CSV."""
    try:
        readings = [
            [cells or [""] for cells in csv.reader(io.StringIO(text, newline=""), delimiter=sign)]
            for sign in ("\t" if "\t" in text else _DELIMITERS)
        ]
    except csv.Error as error:
        raise ValueError(f"These are no cells of a spreadsheet: {error}.") from None
    if not readings[0]:
        raise ValueError("There is nothing to paste.")
    return next(filter(_is_of_crosses, readings), readings[0])


def _is_of_crosses(rows: Sequence[Sequence[str]]) -> bool:
    body = [cells for cells in rows[1:] if "".join(cells).strip()]
    return bool(body) and all(len(cells) > 1 and _is_an_object(cells) for cells in body)


def _put(context: Context, rows: list[list[str]], corner: tuple[str, str] | None) -> None:
    if corner and all(digit_of(cell) for cells in rows for cell in cells):
        objects = _from(context.objects, corner[0], len(rows), "object")
        properties = _from(context.properties, corner[1], max(map(len, rows)), "property")
    elif len(rows) > 1 and len(rows[0]) > 1 and not _is_an_object(rows[0]):
        properties = list(map(new_name, rows[0][1:]))
        rows = [cells for cells in rows[1:] if "".join(cells).strip()]
        objects = [new_name(cells.pop(0)) for cells in rows]
    else:
        raise ValueError("Paste only crosses, or a table with its names above and to the left.")
    if len(set(objects)) < len(objects) or len(set(properties)) < len(properties):
        raise ValueError("A name comes twice in what was pasted.")
    with context.batch():
        add_properties(context, [name for name in properties if name not in context.properties])
        known = set(context.objects)
        context.add_objects({name: [] for name in objects if name not in known})
        for name, cells in zip(objects, rows, strict=True):
            others = set(context.intension([name])) - set(properties[: len(cells)])
            context.set_object(name, [*others, *_crossed(name, properties, cells)])


def _is_an_object(cells: Sequence[str]) -> bool:
    """Return whether a row has a name and then crosses, and so is no header."""
    return bool(cells[0].strip()) and all(map(digit_of, cells[1:]))


def add_properties(context: Context, names: Sequence[str]) -> None:
    """Add empty columns, of which the first takes the place of that of a blank table."""
    with context.batch():
        for name in names:
            if context.properties == (NO_PROPERTY,):
                context.rename_property(NO_PROPERTY, name)
            else:
                context.add_property(name)


def _from(names: Sequence[str], first: str, wanted: int, noun: str) -> Sequence[str]:
    found = names[names.index(first) :][:wanted]
    if len(found) < wanted:
        raise ValueError(
            f"The cells are for {counted(wanted, noun)}, and there is room for {len(found):,}. "
            "Copy them with their names, or add more first."
        )
    return found


def _crossed(name: str, properties: Sequence[str], cells: Sequence[str]) -> list[str]:
    if len(cells) > len(properties):
        raise ValueError(f"“{name}” has more cells than there are names above them.")
    for cell in cells:
        if digit_of(cell) is None:
            raise ValueError(f"“{cell}”, in the row of “{name}”, is neither a cross nor empty.")
    return [
        column for column, cell in zip(properties, cells, strict=False) if digit_of(cell) == "1"
    ]
