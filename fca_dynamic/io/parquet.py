"""From a Parquet file to a table of Arrow."""

from __future__ import annotations

from typing import Any

from .arrow import PLAIN_TEXT, own_copy
from .source import Source, brief
from .tables.checks import require_room, require_size

_MOST_ITEMS = 20_000_000


def is_marked(source: Source) -> bool:
    """Return whether it begins with Parquet's mark, and is no text."""
    data = source.data
    return data.startswith(b"PAR1") and (b"\0" in data or data.endswith(b"PAR1"))


def read(source: Source) -> Any:
    """Return the content, unless its metadata shows that it is past the limits."""
    import pyarrow.parquet

    source.unit = "row"
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data))
        require_size(source, file.metadata.num_rows, file.metadata.num_columns - 1)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        require_room(source, sum(chunk.num_values for chunk in chunks), 1)
        if sum(c.num_values for c in chunks if ".list." in c.path_in_schema) > _MOST_ITEMS:
            raise source.error(f"its lists have more than the limit of {_MOST_ITEMS:,} items")
        # Text is read as the file's dictionary, so that a long one is not copied for each row.
        texts = [
            f.name for f in file.schema_arrow if f.type in ("string", "large_string", "binary")
        ]
        delta = {chunk.path_in_schema for chunk in chunks if "DELTA" in "".join(chunk.encodings)}
        texts = [name for name in texts if name not in delta]  # which pyarrow cannot read so
        table = pyarrow.parquet.ParquetFile(
            pyarrow.BufferReader(own_copy(source.data)), read_dictionary=texts
        ).read()
        fields = [f.with_metadata(PLAIN_TEXT) if f.name in texts else f for f in table.schema]
        return table.from_arrays(
            table.columns, schema=pyarrow.schema(fields, table.schema.metadata)
        )
    except (pyarrow.ArrowException, OSError) as error:
        if isinstance(error, MemoryError):
            raise
        raise source.error(f"this is not a readable Parquet file ({brief(error)})") from None
