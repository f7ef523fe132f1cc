"""The surprises in the last objects of a table, by name."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..algorithms.surprises import (
    FEWEST_STRETCHES,
    LEAST_EFFECT,
    Answer,
    Target,
    counts_between,
    share,
    stretch_cuts,
    surprises,
)
from ..display import html, text
from ..display.plots import STRETCHES_LEGEND, stretch_image
from ..io.listings.listing import Chunk, Kind, Notation, records_of
from ..kernel.bits import full_mask, members, set_of
from ..kernel.spelling import Piece
from ..live.revision import Revision
from ..model.negation import names_with_negations
from ..model.notation import WrittenRule, counted, quoted_if_needed
from ..model.table import Table
from ..scaling.column_scale import GAP, UNDECIDED, ColumnScale
from .basis.state import BasisState
from .options import check_level, check_share, whole_number
from .rules.state import RulesState
from .short_list import ShortList
from .targets import resolve_targets
from .unanswered import known_gaps

USUAL_LEVEL = 0.01
USUAL_EFFECT = 0.02
USUAL_EFFECT_IN_BASKETS = 0.15
"""Single items have bursts, and go out of stock, on most days of a shop."""

_NEW = "(new)"
_COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.NAME,
    "objects": Kind.COUNT,
    "observed": Kind.COUNT,
    "expected": Kind.REAL,
    "p_value": Kind.REAL,
}


@dataclass(frozen=True)
class Surprise:
    """A property, or its link to a target, whose count in the recent objects is unusual.

    Attributes:
        premise: Nothing for the share of a property, and for a link the one property.
        conclusion: That property, or the target of the link.
        objects: How many recent objects have the premise.
        observed: How many of those have the conclusion.
        expected: How many were expected to.
        p_value: That of Student's t, two-sided.
    """

    premise: tuple[str, ...]
    conclusion: str
    objects: int
    observed: int
    expected: float
    p_value: float
    _stretches: Sequence[tuple[int, float]] = field(default=(), repr=False, compare=False)

    def __str__(self) -> str:
        what = quoted_if_needed(self.conclusion)
        if self.premise:
            what = str(WrittenRule(self.premise, (self.conclusion,)))
        expected = round(self.expected)
        verb = "was" if expected == 1 else "were"
        return f"{what}: {counted(self.observed, 'object')}, where {expected:,} {verb} expected"

    def _repr_html_(self) -> str:
        return html.figure(str(self), stretch_image(self._stretches))


class Surprises(ShortList[Surprise]):
    """Surprises, which print as a line for each, and in a notebook with their charts."""

    def _lines(self, most: int) -> list[str]:
        more = [f"... and {len(self) - most:,} more"] if len(self) > most else []
        return [*self._table.above, *map(str, self[:most]), *more]

    def __repr__(self) -> str:
        return "\n".join(self._lines(len(self)))

    def _repr_html_(self) -> str:
        charts = "".join(surprise._repr_html_() for surprise in self)
        legend = f"<p>{STRETCHES_LEGEND}</p>" if self else ""
        return html.figure(self._table.above[0], legend + charts)


def has_history_for(table: Table, recent: int) -> bool:
    """Return whether enough objects come before the last ones to show the usual variation."""
    return 0 < recent * (FEWEST_STRETCHES + 1) <= len(table)


def too_short(table: Table, recent: int) -> str:
    """Say how many objects it takes to judge the last ones."""
    return (
        f"to judge the last {counted(recent, 'object')} takes {recent * FEWEST_STRETCHES:,} before "
        f"them, so {recent * (FEWEST_STRETCHES + 1):,} in all, and there are {len(table):,}."
    )


def targets_of(revision: Revision) -> list[str]:
    """Return the properties, and their negations, to which the views are restricted."""
    states = [
        state for state in revision.states.values() if isinstance(state, BasisState | RulesState)
    ]
    return [name for state in states for name in state.targets or ()]


def surprises_of(
    table: Table,
    recent: int,
    targets: Iterable[str],
    level: float = USUAL_LEVEL,
    min_effect: float | None = None,
) -> Surprises:
    """Return the surprises in the last objects, the greatest first."""
    recent = whole_number("recent", recent, least=1)
    level = check_level("level", level)
    if min_effect is None:
        min_effect = USUAL_EFFECT_IN_BASKETS if table.is_of_baskets else USUAL_EFFECT
    min_effect = check_share("min_effect", min_effect)
    # Even a rare category does not vanish by itself. Only a raised `min_effect` lets that pass.
    min_vanishing = min_effect if min_effect > USUAL_EFFECT else 0
    if not has_history_for(table, recent):
        raise ValueError(f"{too_short(table, recent)} Judge fewer at a time, or keep more.")
    asked = table.without_calendar
    linked = _linked_targets(table, targets, asked)
    names = list(table.properties.listed)
    others = []
    cuts = stretch_cuts(table.rows, recent)
    for name, slots in _other_shares(table, cuts):
        others.append(share(len(names), counts_between(slots, cuts), [recent] * (len(cuts) - 1)))
        names.append(name)
    if table.scaling and table.left_out and (skipping := table.scaling._skipping_columns()):
        counts = table.left_out.counts_between(table.rows, cuts)
        if len(counts) > FEWEST_STRETCHES:
            others.append(share(len(names), counts, [recent + count for count in counts]))
            names.append(" or ".join(f"{column}={GAP}" for column in skipping))
    answers = surprises(table.rows, recent, asked, linked, others, level, min_effect, min_vanishing)
    found = tuple(_named(table, names, answer) for answer in answers)
    number = counted(len(found), "surprise") if found else "no surprise"
    title = f"{number} in the last {counted(recent, 'object')}"
    if recent < LEAST_EFFECT:
        title += f"; it takes {LEAST_EFFECT} to show one"
    records = [{name: getattr(surprise, name) for name in _COLUMNS} for surprise in found]
    notations = {"text": Notation(_text_line)}
    return Surprises(found, text.Table([title], [], []), "surprises", _COLUMNS, records, notations)


def _other_shares(table: Table, cuts: Sequence[int]) -> Iterator[tuple[str, int]]:
    """Yield what is asked about though it is no property, with the slots that have it.

    That is the gaps of a column, its new values, and what lies between two cuts.
    """
    scaling = table.scaling
    if not scaling:
        return
    for scale in scaling._scales:
        if scale.has_unmarked_gaps:
            yield scale.gap_label, _without_a_cross(table, scale)
        if slots := _with_new_values(table, scale, cuts):
            yield f"{scale.column}={_NEW}", slots
        if scale.kind in ("ordinal", "interordinal") and not scale.dates:
            bins = scale._replace(kind="bins", above=None).labels()[1 : len(scale.cuts)]
            at_least = map(table.properties.find, scaling._names(scale))
            for name, (low, high) in zip(bins, pairwise(at_least), strict=False):
                if low is not None and high is not None:
                    yield name, table.rows.extent(1 << low) & ~table.rows.extent(1 << high)


def _with_new_values(table: Table, scale: ColumnScale, cuts: Sequence[int]) -> int:
    """Return the recent slots whose category is new, and the earlier ones that compare with them.

    Those have a category that no other earlier stretch has. With fewer than two new categories
    it returns none, since the share of a property tells as much.
    """
    assert table.scaling
    attributes = table.scaling._attributes_of(scale, table.properties)
    labels = (label for value, label in scale.categories().items() if value != GAP)
    categories = set_of(a for a in map(attributes.get, labels) if a is not None)
    could_be_new = categories & ~table.rows.attributes(cuts[-1] - cuts[-2] + 1)
    if could_be_new.bit_count() < 2:
        return 0
    slots = 0
    new = 0
    before = full_mask(cuts[-2])
    for a in members(categories):
        extent = table.rows.extent(1 << a)
        if earlier := extent & before:
            first, last = (earlier & -earlier).bit_length() - 1, earlier.bit_length() - 1
            slots |= earlier if bisect_right(cuts, first) == bisect_right(cuts, last) else 0
        elif extent:
            slots |= extent
            new += 1
    return slots if new > 1 else 0


def _without_a_cross(table: Table, scale: ColumnScale) -> int:
    """Return the slots without a cross in a column, or none if a value can look like that."""
    assert table.scaling
    if scale.has_an_answer_without_a_cross:
        return 0
    return table.scaling._without_a_cross(scale.column, table.properties, table.rows)


def is_often_blank(table: Table, column: str, length: int) -> bool:
    """Return whether most records have a gap in a column, and so many have had one in a row."""
    scaling = table.scaling
    assert scaling
    scale = scaling._scale_of(column)
    if scale.kind == UNDECIDED:
        return True
    if scale.missing == "skip":
        return False
    gaps = _without_a_cross(table, scale)
    if (marked := table.properties.find(scale.gap_label)) is not None:
        gaps = table.rows.extent(1 << marked)
    return 2 * gaps.bit_count() > len(table) and "1" * length in f"{gaps:b}"


def _linked_targets(table: Table, targets: Iterable[str], asked: int) -> list[Target]:
    """Return the targets, each with the attributes outside its column.

    The links to a property and to its negation mirror each other, so only the first are asked.
    """
    meant = resolve_targets(table, targets)
    names = table.properties
    columns = table.scaling.columns.values() if table.scaling else ()
    same_column = {a: own for own in map(names.set_of, columns) for a in members(own)}
    return [
        Target(
            d, not meant.plain >> d & 1, asked & ~same_column.get(d, 1 << d), known_gaps(table, d)
        )
        for d in members((meant.plain | meant.negated) & asked)
    ]


def _named(table: Table, asked: Sequence[str], answer: Answer) -> Surprise:
    a, target, objects, stretches = answer.question
    names = table.properties
    premise: tuple[str, ...] = ()
    conclusion = asked[a]
    if target:
        premise = (names.listed[a],)
        conclusion = names.listed[target.attribute]
    if target and target.is_negated:
        conclusion = names_with_negations(names, [target.attribute]).listed[-1]
    counts = [(stretch.observed, stretch.expected) for stretch in stretches]
    return Surprise(premise, conclusion, objects, *counts[-1], answer.p_value, counts)


def _text_line(chunk: Chunk) -> list[Piece]:
    """Write each surprise as it prints."""
    return [[f"{Surprise(*record)}\n" for record in records_of(_COLUMNS, [chunk])]]
