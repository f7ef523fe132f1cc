"""A listing as a stream of Arrow batches, and as a Parquet file."""

from __future__ import annotations

from array import array
from itertools import accumulate
from typing import Any, BinaryIO

from .listing import Chunk, Kind, Listing


def batches_of(listing: Listing) -> Any:
    """Return a `pyarrow.RecordBatchReader`, in which each set is a list of strings."""
    import pyarrow

    types = {
        Kind.SET: pyarrow.list_(pyarrow.string()),
        Kind.NAME: pyarrow.string(),
        Kind.COUNT: pyarrow.int64(),
        Kind.REAL: pyarrow.float64(),
    }
    schema = pyarrow.schema([(name, types[kind]) for name, kind in listing.columns.items()])

    def batch(chunk: Chunk) -> Any:
        arrays = [_array(kind, chunk.values[name]) for name, kind in listing.columns.items()]
        return pyarrow.RecordBatch.from_arrays(arrays, schema=schema)

    return pyarrow.RecordBatchReader.from_batches(schema, map(batch, listing.chunks))


def write_parquet(listing: Listing, file: BinaryIO) -> None:
    """Write each chunk as a group of rows."""
    from pyarrow import parquet

    batches = batches_of(listing)
    with parquet.ParquetWriter(file, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _array(kind: Kind, values: Any) -> Any:
    import pyarrow

    def wrapped(numbers: Any, number_type: Any) -> Any:
        buffers = [None, pyarrow.py_buffer(numbers)]  # no value is null
        return pyarrow.Array.from_buffers(number_type, len(numbers), buffers)

    if kind is Kind.REAL:
        return wrapped(values, pyarrow.float64())
    if kind is Kind.COUNT:
        return wrapped(values, pyarrow.uint32()).cast(pyarrow.int64())
    encoded = list(map(str.encode, map(str, values.values)))  # `pyarrow.array` would load pandas
    starts = array("I", accumulate(map(len, encoded), initial=0))
    buffers = map(pyarrow.py_buffer, [starts, b"".join(encoded)])
    distinct = pyarrow.StringArray.from_buffers(len(encoded), *buffers)
    names = distinct.take(wrapped(values.codes, pyarrow.uint32()))
    if kind is Kind.NAME:
        return names
    offsets = wrapped(array("I", [0]) + values.ends, pyarrow.int32())
    return pyarrow.ListArray.from_arrays(offsets, names)
