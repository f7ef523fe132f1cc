"""How relevant each property is to a target, by the implications for it and for its negation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import cast

from ...io.listings.listing import Chunk, Kind, Listing, Notation, chunk_of
from ...io.listings.text import spelled_numbers, spelled_sets
from ...kernel import gather, order_by
from ...kernel.bits import members
from ...kernel.spelling import Piece
from ...model.negation import NOT
from ...model.notation import join_names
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
    relevance = {
        a: float(in_favour[a] / (1 + against.get(a, 0))) if a in in_favour else 0.0
        for a in sorted(others)
    }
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


def _total_supports(state: BasisState, target: int) -> dict[int, Fraction]:
    """Return the total support of each attribute for a target, which may be a negated one."""
    assert state.negations
    parts = dict(zip(state.negation_of.values(), state.negations.negated, strict=True))
    part = cast(BasisState, parts.get(target, state.negations.plain))
    d = {place: a for a, place in state.negation_of.items()}.get(target, target)
    order = part.roles.order
    if not order:  # it drops no attribute, and treats equal columns alike
        return _sums(_sector(part, d))
    kept_alike = order.alike(d) & part.roles.kept
    if not kept_alike:
        others = join_names(part.names.of(part.roles.equivalences[d]))
        cause = f"is equivalent to {{{others}}}" if others else "every object has"
        raise ValueError(
            f"relevance needs the implications for {state.names.listed[target]!r}, which "
            f"{cause}, so that the {part.roles.system} system drops it. Use the original system."
        )
    if not kept_alike >> d & 1:  # the system has the implications of an equal column instead
        assert part.table is not None
        (d,) = members(kept_alike)
        wanted = part.specification._replace(targets=kept_alike, target_columns=())
        part = part.first(part.table, wanted)
    # Of equal columns only one stands in the longer premises, and so it has the greatest sum.
    greatest: dict[int, Fraction] = {}
    for a, total in _sums(_sector(part, d)).items():
        greatest[order.alike(a)] = max(total, greatest.get(order.alike(a), total))
    return {a: total for alike, total in greatest.items() for a in members(alike)}


def _sector(state: BasisState, d: int) -> NamedFamily:
    """Return the supported members and directions of equivalences for d, within the bounds."""
    assert state.table is not None
    rows = state.table.rows
    bounds = state.restriction
    directions = state.roles.equivalence_implications.redirect({d: d})
    directions = directions.sized(0, bounds.premise_among(rows.width))
    directions = rows.supported(directions, bounds.support_among(len(rows)))
    return NamedFamily(state.names, state.sector(d).members | directions, rows).supported()


def _sums(sector: NamedFamily) -> dict[int, Fraction]:
    """Sum, for each attribute, the support over the size of the premises that have it."""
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
