"""The concepts of a lattice as columns, and as lines of text."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from ...caching import cached
from ...io.listings.listing import Chunk, Kind, Listing, Notation, chosen_columns, chunk_of
from ...io.listings.text import spelled_sets
from ...kernel import Codes, MemberList, extents, gather, tuples_of
from ...kernel.bits import members
from ...kernel.spelling import Piece
from ...model.table import Table
from ..columns import MemberColumns, with_names
from ..member_set import NamedMembers

COLUMNS = {
    "extent": Kind.SET,
    "intent": Kind.SET,
    "support": Kind.COUNT,
    "objects": Kind.SET,
    "properties": Kind.SET,
}
USUAL_COLUMNS = ("intent", "support")


class IntentColumns(MemberColumns):
    """Some intents, with the columns `intent` and `support`."""

    def __init__(self, named: NamedMembers[Any]) -> None:
        super().__init__(named, MemberList(named.members))

    def column(self, name: str, positions: Codes) -> Any:
        """Return the values that some intents have in a column."""
        if name == "intent":
            return self.properties(self.listed.sets(positions))
        return gather(self.supports, positions)


class ConceptColumns(IntentColumns):
    """The intents of a lattice, and what its table says of them."""

    def __init__(self, named: NamedMembers[Any], table: Table) -> None:
        super().__init__(named)
        self._table = table

    @cached
    def order(self) -> Codes:
        """The positions in the order of concepts, which is by their extents."""
        return self.named.counting.by_extent(self.listed, self._table.rows, self.supports)

    @cached
    def atoms(self) -> Codes:
        """For each position, whether only the infimum is below it."""
        return self.named.counting.atoms(self.listed, self._table.rows)

    def column(self, name: str, positions: Codes) -> Any:
        """Return the values that some concepts have in one of `COLUMNS`, or in `is_atom`."""
        if name in ("intent", "support"):
            return super().column(name, positions)
        if name == "is_atom":
            return gather(self.atoms, positions)
        if name == "properties":
            intents = tuples_of(*self.column("intent", positions))
            records = [{name: self._introduced.get(intent, ())} for intent in intents]
            return chunk_of({name: Kind.SET}, records).values[name]
        slots = extents(self._table.rows, self.listed, positions, name == "objects")
        return with_names(slots, self._table.objects.at)

    def lengths(self, names: Collection[str]) -> list[Codes]:
        """Return the sizes of the intents and, where they are asked for, of the extents."""
        return [self.sizes, self.supports] if "extent" in names else [self.sizes]

    @cached
    def _introduced(self) -> dict[tuple[str, ...], list[str]]:
        """Map the intent of each concept that has properties of its own to those."""
        rows = self._table.rows
        names = self.named.names
        everything = (1 << rows.width) - 1
        (of_infimum,) = rows.supports([everything])
        found: dict[tuple[str, ...], list[str]] = {}
        for a, count in zip(members(everything), rows.counts(everything), strict=True):
            if count == of_infimum:
                found.setdefault(names.listed, []).append(names.listed[a])
            elif count >= self.named.counting.min_support:
                found.setdefault(names.of(rows.close(1 << a)), []).append(names.listed[a])
        return found

    def listing(self, columns: Iterable[str] | None, order: Codes) -> Listing:
        """Return some columns of the concepts at some positions."""
        kinds = chosen_columns(COLUMNS, columns, USUAL_COLUMNS)
        chunks = self.chunks(kinds, order)
        return Listing("concepts", len(order), kinds, chunks, {"text": Notation(_text_line)})


def _text_line(chunk: Chunk) -> list[Piece]:
    """Write `{a, b}  (support 2)`, and the objects if the chunk has them."""
    pieces: list[Piece] = [
        spelled_sets(chunk.values["intent"], opening="{", closing="}", empty="{}"),
        "  (support ",
        chunk.values["support"],
        ")",
    ]
    if "extent" in chunk.values:
        pieces.append(spelled_sets(chunk.values["extent"], opening=": "))
    return [*pieces, "\n"]
