"""A listing as CSV, as JSON, or in a notation of its own."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

from ...kernel import join_lines
from ...kernel.spelling import Piece, SpelledSets
from ...model.data import CodedLists
from ...model.notation import quoted, quoted_if_needed
from ..tables.formulas import FORMULA
from .listing import Chunk, Kind, Listing, Notation

_NAMES_REMEMBERED = 1 << 14


def text_blocks(listing: Listing, frmat: str) -> Iterator[bytes]:
    """Yield a listing as UTF-8, a chunk at a time."""
    notation = {"csv": _csv(listing), "json": _json(listing), **listing.notations}[frmat]
    yield notation.head.encode()
    skipped = len(notation.separator.encode())  # no separator stands before the first line
    for chunk in notation.chunks(listing.chunks):
        if chunk.size:
            yield join_lines(chunk.size, [notation.separator, *notation.pieces(chunk)])[skipped:]
            skipped = 0
    yield notation.tail.encode()


def spelled_sets(
    sets: CodedLists,
    spell: Callable[[str], str] = quoted_if_needed,
    *,
    opening: str = "",
    closing: str = "",
    empty: str = "",
) -> SpelledSets:
    """Return the piece that has the names of each set between commas."""
    names = list(map(spell, sets.values))
    alone = [opening + name + closing for name in names]
    return SpelledSets(sets.codes, sets.ends, empty, alone, names, opening, ", ", closing)


def spelled_numbers(numbers: Sequence[float], spell: Callable[[Any], str]) -> list[str]:
    """Return the piece that has a number on each line. Each distinct one is spelled only once."""
    distinct = set(numbers)
    texts = dict(zip(distinct, map(spell, distinct), strict=True))
    return list(map(texts.__getitem__, numbers))


# CSV


def _csv(listing: Listing) -> Notation:
    return Notation(partial(_csv_line, listing), head=",".join(listing.columns) + "\r\n")


def _csv_line(listing: Listing, chunk: Chunk) -> list[Piece]:
    """Return the pieces of a CSV line. A column that the chunk has no values for stays blank."""
    pieces: list[Piece] = []
    for name, kind in listing.columns.items():
        values = chunk.values.get(name)
        if values is None:
            pieces.append("")
        elif kind in (Kind.SET, Kind.NAME):
            pieces.append(_csv_cells(values, only_cell=len(listing.columns) == 1))
        else:
            pieces.append(values)
        pieces.append(",")
    return [*pieces[:-1], "\r\n"]


def _csv_cells(sets: CodedLists, only_cell: bool) -> SpelledSets:
    names = [_inert(name).replace('"', '""') for name in sets.values]
    alone = [f'"{name}"' if '"' in name else name for name in names]
    empty = '""' if only_cell else ""  # readers skip a line that is blank
    return SpelledSets(sets.codes, sets.ends, empty, alone, names, '"', ", ", '"')


@lru_cache(maxsize=_NAMES_REMEMBERED, typed=True)
def _inert(name: str) -> str:
    """Quote what a spreadsheet would evaluate or split at a semicolon."""
    name = str(name)
    if FORMULA.match(name) or ";" in name:
        return quoted(name).replace(";", "\\u003b")
    return quoted_if_needed(name)


# JSON


def _json(listing: Listing) -> Notation:
    head = f"{{{json.dumps(listing.title)}: ["
    return Notation(partial(_json_line, listing), head, tail="\n]}\n", separator=",")


def _json_line(listing: Listing, chunk: Chunk) -> list[Piece]:
    """Return the pieces of a JSON object. A lone name is a list too, as conexp-clj has it."""
    pieces: list[Piece] = []
    before = "\n{"
    for name, kind in listing.columns.items():
        values = chunk.values[name]
        pieces.append(f"{before}{json.dumps(name)}: ")
        if kind in (Kind.SET, Kind.NAME):
            pieces.append(spelled_sets(values, _json_name, opening="[", closing="]", empty="[]"))
        else:
            pieces.append(values)
        before = ", "
    return [*pieces, "}"]


@lru_cache(maxsize=_NAMES_REMEMBERED, typed=True)
def _json_name(name: str) -> str:
    return json.dumps(name)
