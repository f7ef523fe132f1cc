"""From a column of Arrow to a column of cells."""

from __future__ import annotations

from array import array
from datetime import timedelta
from typing import Any

from ..model.column import Column

PLAIN_TEXT = {b"holds": b"text"}
"""The metadata of a field that is stored as a dictionary, but declares no categories."""


def own_copy(data: bytes) -> Any:
    """Return some bytes in Arrow's own memory, for its readers.

    Their threads may be the last to let go of the input. With Python's memory they would then need
    the interpreter, and so abort a program that is just ending.
    """
    import pyarrow

    buffer = pyarrow.allocate_buffer(len(data))
    memoryview(buffer).cast("B")[:] = data
    return buffer


def python_values(values: Any) -> list[Any]:
    """Return the values of an array. A date that Python has no room for is its text in a file."""
    import pyarrow

    if pyarrow.types.is_interval(values.type):  # with months of 30 days, as DuckDB counts them
        return [
            span and timedelta(30 * span.months + span.days, microseconds=span.nanoseconds // 1000)
            for span in values.to_pylist()
        ]
    try:
        return list(values.to_pylist())
    except OverflowError:
        return list(map(_python_value, values))


def _python_value(scalar: Any) -> Any:
    try:
        return scalar.as_py()
    except OverflowError:
        is_a_list = hasattr(scalar, "__len__")
        return python_values(scalar.values) if is_a_list else scalar.cast("string").as_py()


def coded_column(chunks: Any) -> Column:
    """Return an array or a chunked array as its distinct values, which keep their Python types."""
    import pyarrow

    if not pyarrow.types.is_dictionary(chunks.type):
        chunks = chunks.dictionary_encode()
    elif pyarrow.types.is_string_view(chunks.type.value_type):  # Arrow cannot join those
        chunks = chunks.cast(pyarrow.dictionary(chunks.type.index_type, pyarrow.large_string()))
    coded = chunks.combine_chunks() if isinstance(chunks, pyarrow.ChunkedArray) else chunks
    values = python_values(coded.dictionary)
    indices = coded.indices.cast(pyarrow.int32())
    if indices.null_count:
        indices = indices.fill_null(len(values))
        values.append(None)
    codes = array("I")
    counts = array("I", [0]) * len(values)
    if len(indices):
        codes.frombytes(indices.buffers()[1].slice(4 * indices.offset, 4 * len(indices)))
        counted = indices.value_counts()
        for code, count in zip(*(part.to_pylist() for part in counted.flatten()), strict=True):
            counts[code] = count
    return Column(values, counts, codes).without_unused()
