"""Cells that were copied from a spreadsheet, as an edit of the table."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..context import Context
from ..model.marks import digit_of
from ..model.notation import counted
from .document import NO_PROPERTY
from .requests import new_name

_DELIMITERS = {";": ";", "|": r"\|", ",": r"(?<!\d),(?! )|,(?![ \d])"}
"""Each with the places where it is unlikely to be part of a name, unlike in “Doe, J.” or “1,5”."""
_COMMA_OF_A_NAME = re.compile(r"[({\[][^)}\]\n]*,|\A([^,\n]*\d,\d[^,\n]*\n?)+\Z")
"""A comma within brackets, as in “{a,b}”, or a decimal one as the only comma of each line."""
_ADVICE = "Paste only crosses, or a table with its names above and to the left."


class _Cell(NamedTuple):
    """Its text, and `"1"` if that is a cross, `"0"` if it is none, or else `None`."""

    text: str
    digit: str | None


_Row = list[_Cell]


def paste(
    context: Context, text: str, corner: tuple[str, str] | None, words: Sequence[str]
) -> None:
    """Put crosses into a table: from some `corner` on or, if they come with names, by those.

    `words` are the user's own for no cross and for a cross.
    """
    rows = _rows_in(text, words)
    if corner and all(cell.digit for row in rows for cell in row):
        objects = _from(context.objects, corner[0], len(rows), "object")
        properties = _from(context.properties, corner[1], max(map(len, rows)), "property")
        _put(context, objects, properties, rows)
    else:
        _put_table(context, list(filter(_is_filled, rows)))


def paste_new(context: Context, text: str, noun: str, words: Sequence[str]) -> None:
    """Add what was pasted where a new object or property is named: names, rows or a table.

    Only the first column names objects. A single line may also name some properties.
    """
    rows = list(filter(_is_filled, _rows_in(text, words))) or [[_Cell("", None)]]
    is_a_column = not any(_is_filled(row[1:]) for row in rows)
    if noun == "object" and is_a_column:
        context.add_objects([(new_name(row[0].text), ()) for row in rows])
    elif noun == "object" and not _has_a_header(rows):
        _put_rows(context, rows)
    elif is_a_column or (len(rows) == 1 and not _is_an_object(rows[0])):
        names = [cell.text for row in rows for cell in row if cell.text.strip()]
        add_properties(context, list(map(new_name, names or [""])))
    else:
        _put_table(context, rows)


def _rows_in(text: str, words: Sequence[str]) -> list[_Row]:
    """Return the cells between tabs, or those of a table that was copied as CSV."""
    own = {word.lower(): str(digit) for digit, word in enumerate(words) if word}

    def split_at(sign: str) -> list[_Row]:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=sign)
        return [
            [_Cell(cell, own.get(cell.strip().lower()) or digit_of(cell)) for cell in line or [""]]
            for line in lines
        ]

    if not text:
        raise ValueError("There is nothing to paste.")
    try:
        signs = [] if "\t" in text else list(_DELIMITERS)
        if signs and _COMMA_OF_A_NAME.search(text):
            signs.remove(",")
        of_crosses = (sign for sign in signs if _is_of_crosses(split_at(sign)))
        repeated = (sign for sign in signs if len(re.findall(_DELIMITERS[sign], text)) > 1)
        return split_at(next(of_crosses, None) or next(repeated, "\t"))
    except csv.Error as error:
        raise ValueError(f"These are no cells of a spreadsheet: {error}.") from None


def _is_filled(row: _Row) -> bool:
    return any(cell.text.strip() for cell in row)


def _is_an_object(row: _Row) -> bool:
    """Return whether a row has a name and then crosses of one spelling, and so is no header."""
    crosses = {cell.text.strip().lower() for cell in row[1:] if cell.digit == "1"}
    return _is_filled(row[:1]) and all(cell.digit for cell in row[1:]) and len(crosses) < 2


def _is_of_crosses(rows: Sequence[_Row]) -> bool:
    body = list(filter(_is_filled, rows[1:] or rows))
    return bool(body) and all(len(row) > 1 and _is_an_object(row) for row in body)


def _has_a_header(rows: Sequence[_Row]) -> bool:
    if len(rows) < 2 or len(rows[0]) < 2 or _is_an_object(rows[0]):
        return False
    width = max(_width_of(rows), 3)  # one word beside a blank may as well be a cross
    return all(cell.text.strip() for cell in rows[0][1:width])


def _width_of(rows: Sequence[_Row]) -> int:
    """Return the number of columns, up to the last in which there is anything."""
    return max(place for row in rows for place, cell in enumerate(row, 1) if cell.text.strip())


def _put_table(context: Context, rows: Sequence[_Row]) -> None:
    if not _has_a_header(rows):
        raise ValueError(_ADVICE)
    width = _width_of(rows)
    header, *body = (row[:width] for row in rows)
    properties = [new_name(cell.text) for cell in header[1:]]
    _put(context, _objects_in(body), properties, [row[1:] for row in body])


def _put_rows(context: Context, rows: Sequence[_Row]) -> None:
    """Put in rows without a header, each of which must have a cell for every property."""
    objects = _objects_in(rows)
    width = 0 if context.properties == (NO_PROPERTY,) else len(context.properties)
    for name, row in zip(objects, rows, strict=True):
        _require_crosses(name, row[1:])
        if len(row) - 1 != width:
            raise ValueError(
                f"“{name}” has {counted(len(row) - 1, 'cell')} beside it, and the table has "
                f"{counted(width, 'property')}. Copy from the line with the properties' names on."
            )
    _put(context, objects, context.properties, [row[1:] for row in rows])


def _objects_in(rows: Sequence[_Row]) -> list[str]:
    if not all(_is_filled(row[:1]) for row in rows):
        raise ValueError(f"A line has no name in its first cell. {_ADVICE}")
    return [new_name(row[0].text) for row in rows]


def _put(
    context: Context, objects: Sequence[str], properties: Sequence[str], rows: Sequence[_Row]
) -> None:
    for name, row in zip(objects, rows, strict=True):
        _require_crosses(name, row)
        if len(row) > len(properties):
            raise ValueError(f"“{name}” has more cells than there are names above them.")
    if len(set(objects)) < len(objects) or len(set(properties)) < len(properties):
        raise ValueError("A name comes twice in what was pasted.")
    with context.batch():
        add_properties(context, [name for name in properties if name not in context.properties])
        known = set(context.objects)
        context.add_objects({name: [] for name in objects if name not in known})
        for name, row in zip(objects, rows, strict=True):
            others = set(context.intension([name])) - set(properties[: len(row)])
            crossed = [p for p, cell in zip(properties, row, strict=False) if cell.digit == "1"]
            context.set_object(name, [*others, *crossed])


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


def _require_crosses(name: str, row: _Row) -> None:
    for text, digit in row:
        if digit is None:
            raise ValueError(f"“{text}”, in the row of “{name}”, is neither a cross nor empty.")
