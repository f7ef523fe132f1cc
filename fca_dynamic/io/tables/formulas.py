"""The apostrophe that keeps a spreadsheet from running a name in CSV as a formula."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...model.data import TableData

FORMULA = re.compile(r"\s*[-=+@\uff0b\uff0d\uff1d\uff20]|[\t\r]")
"""The beginnings that make a spreadsheet evaluate a cell."""

_SIGNED_WORD_OR_NUMBER = re.compile(r"[-+](\w*|[0-9]*\.[0-9]+)")
_MARK = re.compile(f"'(?='|{FORMULA.pattern})")


def marked(name: str, spreadsheet: bool | None = None) -> str:
    """Return a name with an apostrophe in front if it is a formula, or seems to be marked already.

    A sign before one word or number can do no harm, and is marked only if `spreadsheet` is true.
    If that is false, nothing is.

    >>> [marked(name) for name in ("=1+1", "'=1+1", "+sg", "'tis")]
    ["'=1+1", "''=1+1", '+sg', "'tis"]
    """
    if spreadsheet is None:
        is_formula = FORMULA.match(name) and not _SIGNED_WORD_OR_NUMBER.fullmatch(name)
        return f"'{name}" if is_formula or _MARK.match(name) else name
    return f"'{name}" if spreadsheet and (FORMULA.match(name) or name.startswith("'")) else name


def with_marks(data: TableData, spreadsheet: bool | None) -> TableData:
    """Return a table whose names are `marked`."""
    return data._replace(
        objects=[marked(str(name), spreadsheet) for name in data.objects],
        properties=[marked(str(name), spreadsheet) for name in data.properties],
    )


def without_marks(data: TableData) -> TableData:
    """Take off the apostrophes that `with_marks` puts on, and no others."""
    objects = _unmarked(data.objects) if data.named else data.objects
    return data._replace(objects=objects, properties=_unmarked(data.properties))


def _unmarked(names: Sequence[str]) -> Sequence[str]:
    if "'" not in "".join(names):
        return names
    return [name[1:] if _MARK.match(name) else name for name in names]
