"""Rows from NumPy arrays and SciPy sparse matrices, without importing either library."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ..kernel.bits import set_of


def is_matrix(thing: Any) -> bool:
    """Return whether something is an array or a sparse matrix of two dimensions."""
    return hasattr(thing, "dtype") and len(getattr(thing, "shape", ())) == 2


def rows_of_matrix(matrix: Any, width: int) -> list[int]:
    """Return a row for each line of a matrix, with a cross wherever it is not zero.

    A sparse matrix is read by its stored entries, and is never made dense.
    """
    if matrix.shape[1] != width:
        raise ValueError(
            f"the matrix has {matrix.shape[1]:,} columns, and there are {width:,} properties"
        )
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"expected a matrix of booleans or numbers, not of {matrix.dtype}")
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        _require_no_gaps(matrix.data)
        return [set_of(matrix.indices[a:b].tolist()) for a, b in pairwise(matrix.indptr.tolist())]
    _require_no_gaps(matrix)
    digits = ((matrix != 0).astype("uint8") + ord("0")).tobytes()
    return [int(digits[i : i + width][::-1], 2) for i in range(0, len(digits), width)]


def _require_no_gaps(values: Any) -> None:
    if (values != values).any():
        raise ValueError(
            "the matrix has NaN, which is neither a cross nor none. Fill it with 0 or 1."
        )
