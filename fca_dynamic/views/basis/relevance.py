"""How relevant each property is to a target, by the implications for it and for its negation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby

from ...io.listings.listing import Chunk, Kind, Listing, Notation, chunk_of
from ...io.listings.text import spelled_numbers, spelled_sets
from ...kernel import gather, order_by
from ...kernel.spelling import Piece
from ...model.negation import NOT
from ..implications import NamedFamily
from .state import BasisState

_COLUMNS = {"property": Kind.NAME, "relevance": Kind.REAL}
_MOST_AT_ONCE = 1 << 18  # premises whose attributes are taken out of the kernel


def relevance_of(state: BasisState, target: str) -> dict[str, float]:
    """Map each other property to its relevance, the highest first."""
    if state.table is None:
        raise ValueError("relevance counts objects, and a table-free basis has none")
    wanted, opposite = _with_opposite(state, target)
    in_favour = _total_supports(state, wanted)
    against = _total_supports(state, opposite)
    others = set(range(len(state.names))) - {wanted, opposite, *state.negation_of.values()}
    relevance = dict.fromkeys(sorted(others), 0.0)
    relevance |= {a: float(total / (1 + against.get(a, 0))) for a, total in in_favour.items()}
    highest_first = sorted(relevance, key=relevance.__getitem__, reverse=True)
    return {state.names.listed[a]: relevance[a] for a in highest_first}


def relevance_listing(relevance: Mapping[str, float]) -> Listing:
    """Return the properties that have any relevance, on their way out."""
    records = [{"property": name, "relevance": value} for name, value in relevance.items() if value]
    chunks = [chunk_of(_COLUMNS, records)]
    return Listing("relevance", len(records), _COLUMNS, chunks, {"text": Notation(_text_line)})


def _text_line(chunk: Chunk) -> list[Piece]:
    return [
        spelled_numbers(chunk.values["relevance"], "{:12,.2f}".format),
        spelled_sets(chunk.values["property"], opening="  ", closing="\n"),
    ]


def _with_opposite(state: BasisState, target: str) -> tuple[int, int]:
    """Return the attributes of a target and of its negation, which must both be concluded."""
    opposites = state.negation_of | {place: a for a, place in state.negation_of.items()}
    wanted = state.names.find(target)
    if wanted is None:
        state.names.position(str(target).removeprefix(NOT))
    elif wanted in opposites:
        both = 1 << wanted | 1 << opposites[wanted]
        if state.restriction.targets_among(len(state.names)) & both == both:
            return wanted, opposites[wanted]
    name = target.removeprefix(NOT)
    raise ValueError(f"relevance needs a basis with targets={[name, NOT + name]!r}")


def _total_supports(state: BasisState, d: int) -> dict[int, Fraction]:
    """Sum, for each attribute, the support over the size of the premises of d that have it."""
    sector = NamedFamily(state.names, state.sector(d).members, state.named.counts).supported()
    columns = sector.columns()
    order = order_by([(columns.sizes, False), (columns.supports, False)])
    weights = zip(gather(columns.sizes, order), gather(columns.supports, order), strict=True)
    sums_by_size: dict[int, Counter[int]] = {}
    start = 0
    for (size, support), alike in groupby(weights):
        end = start + sum(1 for _ in alike)
        sums = sums_by_size.setdefault(size, Counter())
        for first in range(start, end, _MOST_AT_ONCE):
            attributes, _ = columns.listed.sets(order[first : min(end, first + _MOST_AT_ONCE)])
            sums.update({a: support * times for a, times in Counter(attributes).items()})
        start = end
    totals: dict[int, Fraction] = {}
    for size, sums in sums_by_size.items():
        for a, total in sums.items():
            totals[a] = totals.get(a, 0) + Fraction(total, size)
    return totals
