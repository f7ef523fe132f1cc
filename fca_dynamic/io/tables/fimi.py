"""FIMI transactions: a line of item numbers for each object. SPMF adds comments and names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from operator import or_

from ...kernel import Rows, code_items
from ...kernel.bits import members
from ...model.data import StoredRows, TableData, numbered
from ..source import Source, brief, warn
from .checks import MAX_PROPERTIES, require_size

_REMARKS = "@#%"
_REMARK = re.compile(r"(?m)^[ \t]*[@#%].*\n?")
_LEADING_REMARKS = re.compile(r"(?:\s*[@#%].*\n)+\s*")
_ITEM_NAME = re.compile(r"(?m)^[ \t]*@ITEM=0*([0-9]+)=(.*)")


def is_marked(source: Source) -> bool:
    """Return whether it begins as SPMF's files with named items do."""
    top = _LEADING_REMARKS.match(source.head)
    return bool(top and _ITEM_NAME.search(top[0]))


def fits(source: Source) -> bool:
    """Return whether there is nothing but numbers, and lines of remarks."""
    head = source.head
    if any(mark in head for mark in _REMARKS):
        head = _REMARK.sub("", head)
    return bool(re.fullmatch(r"[0-9\s]+", head))


def repeats_an_item(source: Source) -> bool:
    """Return whether one of the first lines has a number twice, as no transaction does."""
    return any(
        len(set(items := line.split())) < len(items) or "01" in items or "00" in items
        for line in source.head.split("\n")[:1000]
    )


def read(source: Source) -> TableData:
    """Read transactions. A blank line is an object without properties, unless it ends the file."""
    text = source.text_of_short_lines
    names = {}
    if any(mark in text for mark in _REMARKS):
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        names = {number: name.strip() for number, name in _ITEM_NAME.findall(text)}
        top = _LEADING_REMARKS.match(text)
        text = _REMARK.sub("", text[top.end() :] if top else text)
    data = text.rstrip().encode(errors="replace")
    require_size(source, 1 + max(data.count(b"\n"), data.count(b"\r")), 0)
    values, codes, ends = code_items(data, " ", 2 * MAX_PROPERTIES)
    joined = "".join(values)
    if joined and not (joined.isascii() and joined.isdigit()):
        raise _not_a_number(source)
    items = [value.lstrip("0") or "0" for value in values]
    numbers = sorted(sorted(set(items)), key=len)
    require_size(source, len(ends), len(numbers))
    position_of = dict(zip(numbers, range(len(numbers)), strict=True))
    rows = Rows.fromcodes(
        max(1, len(numbers)), codes, ends, list(map(position_of.__getitem__, items))
    )
    if rows.crosses < len(codes):
        lengths = {end - start for start, end in pairwise([0, *ends])} - {0}
        if len(lengths) == 1 or set(numbers) <= {"0", "1"}:
            raise _perhaps_a_matrix(source)
        source.note("counted an item once where a line repeats it")
    properties = [names.get(number) or number for number in numbers] if names else numbers
    objects = numbered("r", len(rows), properties if names else ())
    return TableData(objects, properties, StoredRows(rows), named=False, complete=False)


def _lines_of_items(source: Source) -> Iterator[tuple[int, list[str]]]:
    lines = source.filled_lines()
    return ((n, re.split(r"[ \t]+", line)) for n, line in lines if line[0] not in _REMARKS)


def _not_a_number(source: Source) -> Exception:
    """Return the error for the first item that is no number."""
    for number, items in _lines_of_items(source):
        for item in items:
            if not (item.isascii() and item.isdigit()):
                return source.error(f"{brief(item)} is not an item number", number)
    return source.error("something else than spaces parts the item numbers")


def _perhaps_a_matrix(source: Source) -> Exception:
    """Return the error for the first line that repeats an item."""
    lines = _lines_of_items(source)
    repeating = (n for n, items in lines if len({item.lstrip("0") for item in items}) < len(items))
    cause = "an item is repeated. For a 0/1 matrix, pass frmat='csv', delimiter=' '."
    return source.error(cause, next(repeating, None))


def dumps(data: TableData) -> str:
    """Write the rows, with the properties numbered from 0. The format has no names."""
    if not data.rows or not data.rows[-1]:
        raise ValueError("fimi cannot end with an object that has no property, or be empty")
    if reduce(or_, data.rows).bit_count() < len(data.properties):
        warn("fimi cannot hold a property that no object has, so the file will lack it")
    return "".join(" ".join(map(str, members(row))) + "\n" for row in data.rows)
