"""From baskets of coded items to a table. Only the distinct items are looked at in Python."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...kernel import Rows
from ...model.cells import PADDING
from ...model.data import CodedLists, StoredRows, TableData, coded_lists, numbered
from ...model.names import normalized
from ...model.several import cell_with_several, printed_values, split_values
from ..source import Source, brief
from .checks import require_size, warn_of_letter_case


def split_items(source: Source, baskets: CodedLists, separator: str | None) -> CodedLists:
    """Give each item of a cell that has several its own code. `""` says that no cell has.

    Without a separator, only printed lists are split, and other such cells give a warning.
    """
    values = baskets.values
    if separator is None and (found := cell_with_several(_other_than_lists(values))):
        source.warn(
            f"read {brief(found[0])} as one item, though it may have several. "
            f"Pass separator={found[1]!r} to split such cells, or separator=''."
        )
    if separator == "" or not (separator or len(_other_than_lists(values)) < len(values)):
        return baskets
    parts = [split_values(value, separator) for value in values]
    lists = [
        [item for code in baskets.codes[start:end] for item in parts[code]]
        for start, end in pairwise([0, *baskets.ends])
    ]
    coded = coded_lists(lists)
    assert coded
    return coded


def _other_than_lists(values: list[str]) -> list[str]:
    return [value for value in values if value[:1] not in "[({f" or printed_values(value) is None]


def table_of_items(source: Source, baskets: CodedLists, names: Sequence[str] | None) -> TableData:
    """Return the table of some baskets, with a property for each item that is not padding."""
    values = baskets.values
    if "".join(values).isascii() and PADDING.isdisjoint(values) and len(set(values)) == len(values):
        properties = list(values)
        positions = list(range(len(values)))
    else:
        properties, positions = _distinct_items(values)
    require_size(source, len(baskets.ends), len(properties))
    if "NA" in properties:
        source.warn("read 'NA' as an item. If it only fills up short baskets, leave it out.")
    warn_of_letter_case(source, properties, "items")
    rows = Rows.fromcodes(max(1, len(properties)), baskets.codes, baskets.ends, positions)
    objects = numbered("r", len(rows), properties) if names is None else names
    return TableData(objects, properties, StoredRows(rows), named=names is not None, complete=False)


def _distinct_items(values: Sequence[str]) -> tuple[list[str], list[int]]:
    """Return the first spelling of each item, and the position of each value, or -1 for padding."""
    keys = list(map(normalized, values))
    spellings = dict(zip(reversed(keys), reversed(values), strict=True))
    distinct = [key for key in dict.fromkeys(keys) if key not in PADDING]
    position_of = dict(zip(distinct, range(len(distinct)), strict=True))
    return [spellings[key] for key in distinct], [position_of.get(key, -1) for key in keys]
