"""The single columns that nearly determine another, with the records that keep them from it."""

from __future__ import annotations

from collections.abc import Iterator, Sized
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ...display import text
from ...io.listings.listing import Kind
from ...io.rules.notations import NOTATIONS
from ...model.implication import Implication
from ...model.notation import counted, percent, quoted_if_needed
from ..short_list import ShortList

if TYPE_CHECKING:
    from .state import DependencyState

_COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.NAME,
    "confidence": Kind.REAL,
    "exceptions": Kind.SET,
}


class Stray(NamedTuple):
    """A record that lacks the value which most records with its premise have.

    Attributes:
        object: Its name.
        value: Its value in the concluded column, or `None` for a gap.
        usual: The value of those others, which is never a gap.
    """

    object: str
    value: str | None
    usual: str

    def __str__(self) -> str:
        value = "a gap" if self.value is None else quoted_if_needed(self.value)
        usual = quoted_if_needed(self.usual)
        return f"{quoted_if_needed(self.object)} has {value} in place of {usual}"


class NearDependency(NamedTuple):
    """A dependency that would hold if a few records were changed.

    Attributes:
        premise: The one column that nearly determines another.
        conclusion: That other column.
        confidence: The share of the records that need no change, among those that share their
            premise with another. Groups with a gap as their premise, or with nothing but gaps in
            the concluded column, do not count.
        exceptions: The records to change, where more than half of those with their premise agree.
    """

    premise: tuple[str, ...]
    conclusion: str
    confidence: float
    exceptions: tuple[Stray, ...]

    def __str__(self) -> str:
        return str(Implication(self.premise, self.conclusion))


def near_dependencies(state: DependencyState, least: Fraction) -> ShortList[NearDependency]:
    """Return those with at least some confidence, which print with their first exception."""
    found = sorted(_found(state, least), key=lambda near: -near.confidence)
    rows = [
        [
            ": ".join(map(str, [near, *near.exceptions[:1]])),
            percent(near.confidence),
            f"{len(near.exceptions):,}",
        ]
        for near in found
    ]
    header = ["dependency, and its first exception", "confidence", "exceptions"]
    records = [
        near._asdict() | {"exceptions": [one.object for one in near.exceptions]} for near in found
    ]
    shown = text.Table([headline_of(found)], header, rows)
    return ShortList(tuple(found), shown, "dependencies", _COLUMNS, records, NOTATIONS)


def headline_of(found: Sized) -> str:
    """Say how many dependencies nearly hold."""
    return f"{counted(len(found), 'dependency')} nearly {'holds' if len(found) == 1 else 'hold'}"


def _found(state: DependencyState, least: Fraction) -> Iterator[NearDependency]:
    table = state.table
    names = state.names.listed
    agreements = state.columns.agreements()
    targets = state.names.positions if state.targets is None else state.targets
    gaps = state.columns.with_gaps

    @cache  # one bad cell tends to be an exception to many dependencies
    def value(slot: int, column: str) -> str:
        return state.columns.value(slot, column)

    for a, premise in enumerate(names):
        counts = agreements.changes(1 << a, gaps, int((1 - least) * len(table)))
        for d, column in enumerate(names):
            grouped, changes, without_the_premise = counts[d]
            most = min(int((1 - least) * grouped), without_the_premise // 2)
            if 0 < changes <= most and column in targets:
                clear = [stray for stray in agreements.strays(1 << a, gaps, d) if stray[2]]
                objects = table.objects.at(slot for slot, _, _ in clear)
                exceptions = [
                    Stray(name, value(slot, column) or None, value(usual, column))
                    for name, (slot, usual, _) in zip(objects, clear, strict=True)
                ]
                confidence = (grouped - changes) / grouped
                yield NearDependency((premise,), column, confidence, tuple(exceptions))
