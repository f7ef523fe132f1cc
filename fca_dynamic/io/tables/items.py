"""From baskets of coded items to a table. Only the distinct items are looked at in Python."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Sequence, Set
from itertools import accumulate, chain, filterfalse, pairwise, repeat

from ...kernel import Rows
from ...model.data import CodedLists, StoredRows, TableData, coded_lists, numbered
from ...model.marks import PADDING
from ...model.names import normalized
from ...scaling.several import cell_with_several, printed_values, split_values
from ..source import Source, brief
from .checks import require_size


def coded_texts(lists: Sequence[Sequence[str]]) -> CodedLists:
    """Number the distinct texts of some lists, in the order of their first use."""
    coded = coded_lists(lists)
    assert coded
    return coded


def split_items(
    source: Source, baskets: CodedLists, separator: str | None, known: Collection[str] = ()
) -> CodedLists:
    """Give each item of a cell that has several its own code. `""` says that no cell has.

    Without a separator, printed lists are split, and cells whose parts occur alone too: in other
    cells, or among the `known` items of the table. A known item is never split.
    """
    values = baskets.values
    if separator == "" or not (separator or re.search(r"[;|\n,\[({]", "".join(values))):
        return baskets
    if separator is None:
        plain = [text for text in values if text not in known and printed_values(text) is None]
        _require_whole_lists(source, plain)
        separator = _separator_in(source, plain, known)
    parts = [
        [value] if value in known else list(split_values(value, separator)) for value in values
    ]
    if all(items == [value] for items, value in zip(parts, values, strict=True) if value):
        return baskets
    source.note("split the cells that have several items")
    spans = pairwise([0, *baskets.ends])
    return coded_texts([[item for c in baskets.codes[a:b] for item in parts[c]] for a, b in spans])


def _separator_in(source: Source, cells: list[str], known: Collection[str]) -> str | None:
    """Return what parts the cells. One that looks like a list of parts unheard of is refused."""
    cells = [*dict.fromkeys(cells), *filter(re.compile(r"[^;|\n,]+").fullmatch, known)]
    cell, separator = cell_with_several(cells) or (None, None)
    parts = [part for text in cells for part in split_values(text, separator)] if cell else []
    if cell and len(set(parts)) == len(parts):
        advice = f"Pass separator={separator!r} to split such cells, or separator=''."
        raise source.error(f"{brief(cell)} may be one item or several. {advice}")
    return separator


def _require_whole_lists(source: Source, items: Sequence[str]) -> None:
    """Refuse a list that a delimiter has cut apart, so that its items keep its punctuation."""
    opening = next(filter(re.compile(r".*[\[{][^])}]*").fullmatch, items), None)
    if opening and any(map(re.compile(r"[^\[({]*[]}].*").fullmatch, items)):
        raise source.error(
            f"{brief(opening)} has the bracket of a list. Put one list and nothing else on each "
            "line, or pass separator='' if the bracket belongs to the item."
        )


def table_of_lists(
    source: Source,
    objects: Sequence[str],
    lists: Sequence[Sequence[str]],
    separator: str | None,
    known: Collection[str] = (),
) -> TableData:
    """Return the table of objects that may be repeated, each with some cells of properties."""
    values, codes, ends = split_items(source, coded_texts(lists), separator, known)
    spellings: dict[str, str] = {}
    intents: dict[str, list[int]] = defaultdict(list)
    for name, (start, end) in zip(objects, pairwise([0, *ends]), strict=True):
        intents[spellings.setdefault(normalized(name), name)] += codes[start:end]
    ends = array("I", accumulate(map(len, intents.values())))
    baskets = CodedLists(values, array("I", chain.from_iterable(intents.values())), ends)
    return table_of_items(source, baskets, list(intents), padding={""})


def table_of_items(
    source: Source, baskets: CodedLists, names: Sequence[str] | None, padding: Set[str] = PADDING
) -> TableData:
    """Return the table of some baskets, with a property for each item that is not padding.

    Two spellings are one item only if Unicode takes them for the same text.
    """
    values = baskets.values
    keys = values if "".join(values).isascii() else list(map(normalized, values))
    spellings = dict(zip(reversed(keys), reversed(values), strict=True))
    distinct = list(filterfalse(padding.__contains__, dict.fromkeys(keys)))
    require_size(source, len(baskets.ends), len(distinct))
    position_of = dict(zip(distinct, range(len(distinct)), strict=True))
    positions = list(map(position_of.get, keys, repeat(-1)))
    rows = Rows.fromcodes(max(1, len(distinct)), baskets.codes, baskets.ends, positions)
    properties = list(map(spellings.__getitem__, distinct))
    objects = numbered("r", len(rows), properties) if names is None else names
    return TableData(objects, properties, StoredRows(rows), named=names is not None, complete=False)
