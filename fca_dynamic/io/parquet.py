"""Parquet files, through pyarrow or else polars."""

from __future__ import annotations

import io
from importlib.util import find_spec
from typing import Any

from ..errors import import_extra
from ..model.data import TableData
from . import frames
from .source import Source, brief
from .tables.checks import MAX_GRID_CELLS
from .tables.grid_options import GridOptions


def is_marked(source: Source) -> bool:
    """Return whether it begins with Parquet's mark, and is no text."""
    return source.data.startswith(b"PAR1") and (
        b"\0" in source.data or source.data.endswith(b"PAR1")
    )


def read(source: Source, *, objects: str | None = None, **options: Any) -> TableData:
    """Read it as a data frame. An index that pandas has stored in it names the objects."""
    layout = GridOptions(**options)
    frame, index = frame_in(source)
    return frames.read_table(frame, objects, layout, Source(source.name, b"", unit="row"), index)


def frame_in(source: Source) -> tuple[Any, list[str]]:
    """Return the content, and the columns that hold the index of a pandas frame."""
    use_polars = not find_spec("pyarrow") and find_spec("polars")
    library = import_extra("polars" if use_polars else "pyarrow.parquet", "parquet")
    try:
        if not use_polars:
            return _arrow_table(library.ParquetFile(io.BytesIO(source.data)))
        frame = library.read_parquet(io.BytesIO(source.data))
        return frame, [name for name in frame.columns if name.startswith(frames.UNNAMED_INDEX)]
    except MemoryError:
        raise
    except Exception as error:  # each library has exceptions of its own
        raise source.error(f"this is not a readable Parquet file ({brief(error)})") from None


def _arrow_table(file: Any) -> tuple[Any, list[str]]:
    if file.metadata.num_rows * file.metadata.num_columns > MAX_GRID_CELLS:
        raise ValueError(f"it has more than {MAX_GRID_CELLS:,} cells")
    table = file.read()
    stored = (table.schema.pandas_metadata or {}).get("index_columns", [])
    if all(isinstance(level, str) for level in stored):
        return table, stored
    index = stored[0]  # a range, which has no column
    numbers = range(index["start"], index["stop"], index["step"])
    if (index["name"] is None and numbers == range(len(table))) or len(numbers) != len(table):
        return table, []
    name = index["name"] or f"{frames.UNNAMED_INDEX}0__"
    return table.append_column(name, [list(numbers)]), [name]
