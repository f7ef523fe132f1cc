"""Implications and rules as lines of text, and as a LaTeX fragment that needs no package."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any

from ...kernel.spelling import Piece
from ...model.notation import SPELLING_OF_FIGURES, WrittenRule
from ..latex import escaped
from ..listings.listing import Chunk, Kind, Listing, Notation, chunk_of
from ..listings.text import spelled_numbers, spelled_sets
from . import dimacs
from .separators import COMMAS_ONLY, hidden_separator

_BOTH_WAYS = "both ways"  # the column that marks a chunk of equivalences


def _text_line(chunk: Chunk) -> list[Piece]:
    """Write `a, b -> c`, with any figures as a comment."""
    if not chunk.values:
        return [COMMAS_ONLY + "\n"]
    return [
        spelled_sets(chunk.values["premise"], closing=" "),
        "<->" if _BOTH_WAYS in chunk.values else "->",
        spelled_sets(chunk.values["conclusion"], opening=" "),
        *_figures(chunk, "  # ", SPELLING_OF_FIGURES | {"support": str}),
        "\n",
    ]


def _with_last_line(chunks: Iterable[Chunk]) -> Iterator[Chunk]:
    """Add a chunk without columns if no side has a comma, and a name could be read as several."""
    names: set[str] = set()
    has_commas = False
    for chunk in chunks:
        yield chunk
        for values, codes, ends in chunk.values["premise"], chunk.values["conclusion"]:
            has_commas = has_commas or len(codes) > len({0, *ends}) - 1
            if not has_commas:
                names.update(str(values[code]) for code in set(codes))
    if not has_commas and hidden_separator(names)[0]:
        yield Chunk(1, {})


def _latex_line(chunk: Chunk) -> list[Piece]:
    """Write a paragraph, so that pages can break anywhere."""
    figures = _figures(chunk, r" \hfill ", SPELLING_OF_FIGURES)
    if figures and "confidence" not in chunk.values:
        figures = [r" \hfill ", chunk.values["support"]]
    return [
        spelled_sets(chunk.values["premise"], escaped, empty=r"$\emptyset$"),
        r" $\leftrightarrow$ " if _BOTH_WAYS in chunk.values else r" $\rightarrow$ ",
        spelled_sets(chunk.values["conclusion"], escaped, empty=r"$\emptyset$"),
        *figures,
        "\\par\n",
    ]


def _figures(
    chunk: Chunk, before: str, spellings: Mapping[str, Callable[[Any], str]]
) -> list[Piece]:
    pieces: list[Piece] = []
    for name, spell in spellings.items():
        if name in chunk.values:
            pieces += [f"{before}{name} ", spelled_numbers(chunk.values[name], spell)]
            before = ", "
    return pieces


NOTATIONS = {
    "text": Notation(_text_line, chunks=_with_last_line),
    "latex": Notation(_latex_line, head="{\\raggedright\n", tail="}\n"),
}


def notations_on(properties: Sequence[str]) -> dict[str, Notation]:
    """Return the notations of implications, of which DIMACS numbers all the properties."""
    return NOTATIONS | {"dimacs": dimacs.notation(properties)}


def chunks_of_rules(
    rules: Iterable[WrittenRule], columns: Mapping[str, Kind], frmat: str
) -> Iterator[Chunk]:
    """Yield a few plain rules, as a format can hold them.

    Only a notation has an arrow for equivalences; elsewhere each is two implications. Only text,
    CSV and JSON can have several names in a column that is meant for one.
    """
    if frmat not in NOTATIONS:
        rules = [one for rule in rules for one in rule.one_way()]
    if frmat in (*NOTATIONS, "csv", "json"):
        columns = {name: Kind.SET if kind is Kind.NAME else kind for name, kind in columns.items()}
    for both_ways, run in groupby(rules, attrgetter("both_ways")):
        records = [record for rule in run for record in _records(rule, columns)]
        known = {name: kind for name, kind in columns.items() if records[0][name] is not None}
        chunk = chunk_of(known, records)
        if both_ways:
            chunk = chunk._replace(values={**chunk.values, _BOTH_WAYS: [True] * chunk.size})
        yield chunk


def _records(rule: WrittenRule, columns: Mapping[str, Kind]) -> list[dict[str, Any]]:
    is_unit = columns.get("conclusion") is Kind.NAME
    return [
        {"premise": rule.premise, "conclusion": conclusion, "support": rule.support}
        for conclusion in (rule.conclusions if is_unit else [rule.conclusions])
    ]


def listing_of_rules(
    rules: Iterable[WrittenRule], frmat: str, properties: Sequence[str] = ()
) -> Listing:
    """Return implications that were read from a file, as they are. DIMACS needs `properties`."""
    columns = {"premise": Kind.SET, "conclusion": Kind.SET}
    if frmat == "csv":
        columns["support"] = Kind.COUNT
    chunks = list(chunks_of_rules(rules, columns, frmat))
    size = sum(chunk.size for chunk in chunks)
    return Listing("implications", size, columns, chunks, notations_on(properties))
