"""From a Parquet file to a table of Arrow."""

from __future__ import annotations

from typing import Any

from .source import Source, brief
from .tables.cells import require_room
from .tables.checks import require_size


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
        require_room(source, file.metadata.num_rows, file.metadata.num_columns)
        return file.read()
    except (pyarrow.ArrowException, OSError) as error:
        if isinstance(error, MemoryError):
            raise
        raise source.error(f"this is not a readable Parquet file ({brief(error)})") from None
