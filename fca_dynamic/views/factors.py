"""The Boolean factors of a table, by name."""

from __future__ import annotations

from typing import NamedTuple

from ..algorithms.factors import factors
from ..display import text
from ..io.listings.listing import Chunk, Kind, Notation
from ..io.listings.text import spelled_sets
from ..kernel.bits import members
from ..kernel.spelling import Piece
from ..model.notation import counted, join_names, percent
from ..model.table import Table
from .short_list import ShortList

_COLUMNS = {"extent": Kind.SET, "intent": Kind.SET, "gain": Kind.COUNT}


class Factor(NamedTuple):
    """A concept that covers a part of a table.

    Attributes:
        extent: Its objects.
        intent: Its properties.
    """

    extent: tuple[str, ...]
    intent: tuple[str, ...]


def factors_of(table: Table) -> ShortList[Factor]:
    """Return the factors of a table, which print with the crosses that each adds."""
    found = []
    records = []
    rows = []
    covered = 0
    for extent, intent, gain in factors(table.rows):
        factor = Factor(table.objects.at(members(extent)), table.properties.of(intent))
        covered += gain
        figures = f"{len(factor.extent):,}", f"{gain:,}", percent(covered / table.rows.crosses)
        found.append(factor)
        records.append(factor._asdict() | {"gain": gain})
        rows.append([f"{{{join_names(factor.intent)}}}", *figures])
    title = f"{counted(len(found), 'factor')} for {counted(table.rows.crosses, 'cross')}"
    shown = text.Table([title], ["intent", "objects", "gain", "covered"], rows)
    notations = {"text": Notation(_text_line)}
    return ShortList(tuple(found), shown, "factors", _COLUMNS, records, notations)


def _text_line(chunk: Chunk) -> list[Piece]:
    return [
        spelled_sets(chunk.values["intent"], opening="{", closing="}"),
        spelled_sets(chunk.values["extent"], opening=": ", closing="\n"),
    ]
