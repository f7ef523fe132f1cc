"""A listing as a pandas frame."""

from __future__ import annotations

from array import array
from typing import Any

from ...errors import import_extra
from .listing import Kind, Listing, python_values


def frame_of(listing: Listing) -> Any:
    """Return a frame in which each set is a tuple of names."""
    pandas = import_extra("pandas", "pandas")
    columns = {name: _no_values(kind) for name, kind in listing.columns.items()}
    for chunk in listing.chunks:
        for name, kind in listing.columns.items():
            columns[name].extend(python_values(kind, chunk.values[name]))
    typed = {name: _typed(kind, columns[name]) for name, kind in listing.columns.items()}
    return pandas.DataFrame(typed, copy=False)


def _no_values(kind: Kind) -> Any:
    if kind in (Kind.SET, Kind.NAME):
        return []
    return array("I" if kind is Kind.COUNT else "d")


def _typed(kind: Kind, values: Any) -> Any:
    numpy = import_extra("numpy", "pandas")
    if kind is Kind.COUNT:
        return numpy.array(values, dtype="int64")
    if kind is Kind.REAL:
        return numpy.array(values, dtype="float64")
    if kind is Kind.NAME and values:
        return values  # pandas chooses its type for strings
    return numpy.fromiter(values, dtype=object, count=len(values))
