"""A result as named columns, whose values come a chunk at a time."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import accumulate, chain
from typing import Any, NamedTuple

from ...kernel import code_values, tuples_of
from ...kernel.spelling import Piece
from ...model.data import CodedLists
from ...model.names import listed


class Kind(Enum):
    """What a column holds. Names come as `CodedLists`, and numbers as an `array`."""

    SET = auto()
    NAME = auto()
    """A set that always has one name. It is a plain string wherever columns have types."""
    COUNT = auto()
    REAL = auto()


class Chunk(NamedTuple):
    """Some consecutive lines of a listing, by column."""

    size: int
    values: Mapping[str, Any]


class Notation(NamedTuple):
    """A way to write a listing as text: the pieces of a chunk's lines, between a head and a tail.

    The `separator` stands between two lines, and `chunks` may add lines to those of the listing.
    """

    pieces: Callable[[Chunk], list[Piece]]
    head: str = ""
    tail: str = ""
    separator: str = ""
    chunks: Callable[[Iterable[Chunk]], Iterable[Chunk]] = iter


class Listing(NamedTuple):
    """A result on its way out. Its chunks can be read once.

    Attributes:
        title: What its lines are, in the plural.
        size: The number of its lines.
        columns: The kind of each column, in their order.
        chunks: Their values.
        notations: Its own ways of being written, by format. CSV and JSON need none.
    """

    title: str
    size: int
    columns: Mapping[str, Kind]
    chunks: Iterable[Chunk]
    notations: Mapping[str, Notation]

    def first(self, lines: int) -> Listing:
        """Return the listing with no more than so many lines."""
        return self._replace(size=min(lines, self.size), chunks=_first_lines(self.chunks, lines))


def chosen_columns(
    offered: Mapping[str, Kind], wanted: Iterable[str] | None, usual: Iterable[str]
) -> dict[str, Kind]:
    """Return the kinds of the columns that a user has asked for, or else of the `usual` ones."""
    names = tuple(usual) if wanted is None else listed(wanted, "columns")
    for name in names:
        if name not in offered:
            raise ValueError(f"there is no column {name!r}; choose among {', '.join(offered)}")
    if not names or len(set(names)) < len(names):
        raise ValueError(f"columns names one or more of {', '.join(offered)}, each only once")
    return {name: offered[name] for name in names}


def python_values(kind: Kind, values: Any) -> Sequence[Any]:
    """Return the values of a column as tuples of names, names or numbers."""
    if kind is Kind.SET:
        return tuples_of(*values)
    if kind is Kind.NAME:
        return list(map(values.values.__getitem__, values.codes))
    numbers: Sequence[float] = values
    return numbers


def records_of(columns: Mapping[str, Kind], chunks: Iterable[Chunk]) -> Iterator[tuple[Any, ...]]:
    """Yield the Python values of some columns, line by line."""
    for chunk in chunks:
        values = [python_values(kind, chunk.values[name]) for name, kind in columns.items()]
        yield from zip(*values, strict=True)


def chunk_of(columns: Mapping[str, Kind], records: Sequence[Mapping[str, Any]]) -> Chunk:
    """Return some columns of a few records, which hold Python values."""
    values: dict[str, Any] = {}
    for name, kind in columns.items():
        cells = [record[name] for record in records]
        if kind is Kind.SET:
            values[name] = _coded(cells)
        elif kind is Kind.NAME:
            values[name] = _coded([(cell,) for cell in cells])
        else:
            values[name] = array("I" if kind is Kind.COUNT else "d", cells)
    return Chunk(len(records), values)


def _coded(sets: Sequence[Sequence[str]]) -> CodedLists:
    names, _, codes = code_values(list(chain.from_iterable(sets)))
    return CodedLists(names, codes, array("I", accumulate(map(len, sets))))


def _first_lines(chunks: Iterable[Chunk], wanted: int) -> Iterator[Chunk]:
    remaining = iter(chunks)
    while wanted and (chunk := next(remaining, None)):
        if chunk.size > wanted:
            chunk = Chunk(wanted, {name: _cut(v, wanted) for name, v in chunk.values.items()})
        wanted -= chunk.size
        yield chunk


def _cut(values: Any, lines: int) -> Any:
    if not isinstance(values, CodedLists):
        return values[:lines]
    return values._replace(codes=values.codes[: values.ends[lines - 1]], ends=values.ends[:lines])
