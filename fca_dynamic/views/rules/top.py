"""The top rules and the shifts, as sequences that print as tables."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from ...algorithms.significance import shifted_rules
from ...display import html, text
from ...model.implication import Rule
from ...model.notation import counted, percent, quoted_if_needed, spelled_p_value
from .state import RulesState

_T = TypeVar("_T")
_MOST_BASE_RATES = 4


class Shift(NamedTuple):
    """A rule whose confidence among the recent objects differs from that among the earlier ones.

    Attributes:
        rule: The rule, with its figures in the whole table.
        earlier: Its confidence among the earlier objects.
        recent: Its confidence among the recent ones.
        earlier_counts: How many earlier objects have both of its sides, and how many its premise.
        recent_counts: The same for the recent objects.
        p_value: That of Fisher's exact test: twice the smaller of its two tails.
    """

    rule: Rule
    earlier: float
    recent: float
    earlier_counts: tuple[int, int]
    recent_counts: tuple[int, int]
    p_value: float

    def __str__(self) -> str:
        return f"{self.rule}: confidence {percent(self.earlier)}, lately {percent(self.recent)}"


class Listing(tuple[_T, ...], Generic[_T]):
    """A tuple that prints as a table, with some lines above and below it."""

    table: text.Table

    @classmethod
    def of(cls, items: Iterable[_T], table: text.Table) -> Listing[_T]:
        """Return the items with the table that shows them."""
        listing = cls(items)
        listing.table = table
        return listing

    def lines(self, most: int) -> list[str]:
        """Return the table as text, with only its first rows."""
        table = self.table
        if len(table.rows) > most:
            below = [f"... and {len(table.rows) - most:,} more"]
            table = table._replace(rows=table.rows[:most], below=below)
        return text.table_lines(table)

    def __repr__(self) -> str:
        return "\n".join(text.table_lines(self.table))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        return html.table(self.table)


def top_of(state: RulesState, count: int) -> Listing[Rule]:
    """Return the top rules under the base rate, with the number of the others or some advice."""
    rules = state.top(count)
    header = ["rule", "objects", "confidence", "base rate", "lift", "leverage", "p-value"]
    rows = [
        [
            str(rule),
            f"{rule._counts[1]:,}",
            percent(rule.confidence),
            percent(rule.base_rate),
            f"{rule.lift:.2f}",
            f"{rule.leverage:.4f}",
            spelled_p_value(rule.log_p),
        ]
        for rule in rules
    ]
    notes = advice_for(state)
    if more := len(state.members) - len(rules):
        why = "" if len(rules) == count else ", each about the same objects as one of these"
        notes.insert(0, f"... and {more:,} more{why if rules else ''}")
    return Listing.of(rules, text.Table(base_rates(state), header, rows, notes))


def base_rates(state: RulesState) -> list[str]:
    """Return a line for each of a few targets, with the share of the objects that have it."""
    targets = state.targets or ()
    height = len(state.table)
    if not height or len(targets) > _MOST_BASE_RATES:
        return []
    counts = state.table.rows.counts(state.names.set_of(targets))
    return [
        f"base rate of {quoted_if_needed(name)}: {percent(count / height)} "
        f"({count:,} of {counted(height, 'object')})"
        for name, count in zip(targets, counts, strict=True)
    ]


def advice_for(state: RulesState) -> list[str]:
    """Say why there is no rule with a premise, and what to try. Return nothing if there is one."""
    specification = state.specification
    if state.members.sized(1, len(state.names)):
        return []
    support = state.restriction.min_support
    most = max(
        state.table.rows.counts(state.restriction.targets_among(len(state.names))), default=0
    )
    without_threshold = "Leave out min_confidence to get the significant rules."
    if most < support:
        cause = f"No conclusion has the {counted(support, 'object')} that min_support asks for."
        return [f"{cause} The commonest has {most:,}."]
    if specification.significance is None and state.members:
        cause = "The empty premise reaches min_confidence, and so hides every longer one."
        return [f"{cause} {without_threshold}"]
    if specification.confidence is not None:
        cause = f"No premise reaches min_confidence={float(specification.confidence):g}."
        return [f"{cause} {without_threshold}"]
    cause = f"Among {counted(len(state.table), 'object')}, no rule does better than chance would."
    return [f"{cause} Try more records, a smaller max_premise or a larger significance."]


def shifts_of(state: RulesState, recent: int, level: float) -> Listing[Shift]:
    """Return the rules that have shifted in the last objects."""
    table = state.table.rows
    recent = min(recent, len(table))
    lately = table.take(table.slots_between(len(table) - recent, len(table)))
    shifts = []
    rows = []
    for found in shifted_rules(state.members, state.count_source, lately, level):
        earlier = found.rule.both - found.recent_both, found.rule.rows - found.recent_rows
        last = found.recent_both, found.recent_rows
        rule = state.rule_of(found.rule)
        confidences = earlier[0] / earlier[1], last[0] / last[1]
        shifts.append(Shift(rule, *confidences, earlier, last, math.exp(found.log_p)))
        rows.append([str(rule), _share(earlier), _share(last), spelled_p_value(found.log_p)])
    number = counted(len(shifts), "shift") if shifts else "no shift"
    tested = counted(len(state.members), "rule")
    title = f"{number} in the last {counted(recent, 'object')}, among {tested}"
    return Listing.of(shifts, text.Table([title], ["rule", "earlier", "recent", "p-value"], rows))


def _share(counts: Sequence[int]) -> str:
    return f"{percent(counts[0] / counts[1])} of {counts[1]:,}"
