"""From baskets of coded items to a table. Only the distinct items are looked at in Python."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from itertools import pairwise

from ...kernel import Rows
from ...model.data import CodedLists, StoredRows, TableData, coded_lists, numbered
from ...model.marks import PADDING
from ...model.names import normalized
from ...scaling.several import cell_with_several, printed_values, split_values
from ..source import Source, brief
from .checks import from_intents, require_size, warn_of_letter_case


def coded_texts(lists: Sequence[Sequence[str]]) -> CodedLists:
    """Number the distinct texts of some lists, in the order of their first use."""
    coded = coded_lists(lists)
    assert coded
    return coded


def split_items(source: Source, baskets: CodedLists, separator: str | None) -> CodedLists:
    """Give each item of a cell that has several its own code. `""` says that no cell has.

    Without a separator, only printed lists are split, and other such cells give a warning.
    """
    values = baskets.values
    plain = [text for text in values if text[:1] not in "[({f" or printed_values(text) is None]
    if separator is None:
        _warn_of_brackets(source, plain)
        if found := cell_with_several(plain):
            warn_of_several(source, *found)
    if separator == "" or (separator is None and len(plain) == len(values)):
        return baskets
    parts = [split_values(value, separator) for value in values]
    lists = [
        [item for code in baskets.codes[start:end] for item in parts[code]]
        for start, end in pairwise([0, *baskets.ends])
    ]
    return coded_texts(lists)


def warn_of_several(source: Source, item: str, separator: str) -> None:
    """Say that an item may be several."""
    source.warn(
        f"read {brief(item)} as one item, though it may have several. "
        f"Pass separator={separator!r} to split such cells, or separator=''."
    )


def _warn_of_brackets(source: Source, items: Sequence[str]) -> None:
    """Name a list that a delimiter has cut apart, so that its items keep its punctuation."""
    if not re.search(r"[\[{]", "".join(items)):
        return
    opening = next(filter(re.compile(r".*[\[{][^])}]*").fullmatch, items), None)
    if opening and any(map(re.compile(r"[^\[({]*[]}].*").fullmatch, items)):
        source.warn(
            f"read {brief(opening)} as an item, with the bracket of a list. Put one list and "
            "nothing else on each line, or pass separator='' if the bracket belongs to the item."
        )


def table_of_lists(
    source: Source, objects: Sequence[str], lists: Sequence[Sequence[str]], separator: str | None
) -> TableData:
    """Return the table of objects that may be repeated, each with some cells of properties."""
    values, codes, ends = split_items(source, coded_texts(lists), separator)
    first_spellings: dict[str, str] = {}
    intents: dict[str, list[str]] = defaultdict(list)
    for name, (start, end) in zip(objects, pairwise([0, *ends]), strict=True):
        intent = intents[first_spellings.setdefault(normalized(name), name)]
        intent += filter(None, map(values.__getitem__, codes[start:end]))
    properties, _ = _distinct_items(values, {""})
    return from_intents(source, list(intents), properties, intents.values())._replace(
        complete=False
    )


def table_of_items(source: Source, baskets: CodedLists, names: Sequence[str] | None) -> TableData:
    """Return the table of some baskets, with a property for each item that is not padding."""
    values = baskets.values
    if "".join(values).isascii() and PADDING.isdisjoint(values) and len(set(values)) == len(values):
        properties = list(values)
        positions = list(range(len(values)))
    else:
        properties, positions = _distinct_items(values, PADDING)
    require_size(source, len(baskets.ends), len(properties))
    for word in sorted({"NA", "None"}.intersection(properties)):
        source.warn(f"read {word!r} as an item. If it only fills up short baskets, leave it out.")
    warn_of_letter_case(source, properties, "items")
    rows = Rows.fromcodes(max(1, len(properties)), baskets.codes, baskets.ends, positions)
    objects = numbered("r", len(rows), properties) if names is None else names
    return TableData(objects, properties, StoredRows(rows), named=names is not None, complete=False)


def _distinct_items(values: Sequence[str], padding: Set[str]) -> tuple[list[str], list[int]]:
    """Return the first spelling of each item, and the position of each value, or -1 for padding."""
    keys = list(map(normalized, values))
    spellings = dict(zip(reversed(keys), reversed(values), strict=True))
    distinct = [key for key in dict.fromkeys(keys) if key not in padding]
    position_of = dict(zip(distinct, range(len(distinct)), strict=True))
    return [spellings[key] for key in distinct], [position_of.get(key, -1) for key in keys]
