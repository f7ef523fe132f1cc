"""From baskets of coded items to a table. Only the distinct items are looked at in Python."""

from __future__ import annotations

from collections.abc import Sequence

from ...kernel import Rows
from ...model.cells import PADDING
from ...model.data import CodedLists, StoredRows, TableData, numbered
from ...model.names import normalized
from ..source import Source
from .checks import require_size, warn_of_letter_case


def table_of_items(source: Source, baskets: CodedLists, names: Sequence[str] | None) -> TableData:
    """Return the table of some baskets, with a property for each item that is not padding."""
    values = baskets.values
    keys = values if "".join(values).isascii() else list(map(normalized, values))
    spellings = dict(zip(reversed(keys), reversed(values), strict=True))
    distinct = [key for key in dict.fromkeys(keys) if key not in PADDING]
    require_size(source, len(baskets.ends), len(distinct))
    position_of = dict(zip(distinct, range(len(distinct)), strict=True))
    properties = distinct if keys is values else [spellings[key] for key in distinct]
    if "NA" in position_of:
        source.warn("read 'NA' as an item. If it only fills up short baskets, leave it out.")
    warn_of_letter_case(source, properties, "items")
    positions = [position_of.get(key, -1) for key in keys]
    rows = Rows.fromcodes(max(1, len(properties)), baskets.codes, baskets.ends, positions)
    objects = numbered("r", len(rows), properties) if names is None else names
    return TableData(objects, properties, StoredRows(rows), named=names is not None, complete=False)
