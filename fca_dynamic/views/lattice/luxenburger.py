"""The Luxenburger basis: a rule for each edge of a lattice."""

from __future__ import annotations

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ...display import text
from ...io.listings.listing import Kind
from ...io.rules.notations import NOTATIONS
from ...kernel import lower_neighbours
from ...model.notation import WrittenRule, counted, percent
from ..short_list import ShortList
from .state import LatticeState

_COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.SET,
    "support": Kind.COUNT,
    "confidence": Kind.REAL,
}
_PRINTED = 40


class EdgeRule(NamedTuple):
    """The rule of an edge: objects of the upper concept tend to belong to the lower one.

    Attributes:
        premise: The upper intent.
        conclusions: The rest of the lower intent.
        support: The number of objects of the lower concept.
        confidence: Their share of those of the upper one.
    """

    premise: tuple[str, ...]
    conclusions: tuple[str, ...]
    support: int
    confidence: float

    def __str__(self) -> str:
        return str(WrittenRule(self.premise, self.conclusions))


def luxenburger_of(state: LatticeState, min_confidence: Fraction) -> ShortList[EdgeRule]:
    """Return the rules that reach a confidence, the most confident and best supported first."""
    columns = state.columns
    largest_first = columns.order[::-1]
    intents = columns.bit_sets(largest_first)
    support_of = dict(zip(intents, map(columns.supports.__getitem__, largest_first), strict=True))
    rules = []
    for upper, objects in support_of.items():
        needed = max(ceil(min_confidence * objects), state.threshold)
        for lower in sorted(lower_neighbours(state.rows, upper, needed)):
            # Without any frequent neighbour, the kernel gives the infimum, which may be none.
            if support_of[lower] >= needed and (lower != state.everything or state.is_atom(upper)):
                sides = state.names.of(upper), state.names.of(lower ^ upper)
                rules.append(EdgeRule(*sides, support_of[lower], support_of[lower] / objects))
    rules.sort(key=lambda rule: (-rule.confidence, -rule.support))
    rows = [[str(r), f"{r.support:,}", percent(r.confidence)] for r in rules[:_PRINTED]]
    more = [f"... and {len(rules) - _PRINTED:,} more"] if len(rules) > _PRINTED else []
    title = f"{counted(len(rules), 'rule')}, min_confidence={float(min_confidence):g}"
    shown = text.Table([title], ["rule", "support", "confidence"], rows, more)
    records = [dict(zip(_COLUMNS, rule, strict=True)) for rule in rules]
    return ShortList(tuple(rules), shown, "rules", _COLUMNS, records, NOTATIONS)
