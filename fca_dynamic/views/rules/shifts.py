"""The rules that have shifted in the last objects."""

from __future__ import annotations

import math
from array import array
from collections.abc import Container, Sequence
from typing import Any, NamedTuple

from ...algorithms.significance import shifted_rules
from ...algorithms.supports import Counting
from ...display import text
from ...io.listings.listing import Chunk, Kind, Notation
from ...io.listings.text import spelled_numbers, spelled_sets
from ...kernel import log_fisher
from ...kernel.spelling import Piece
from ...model.implication import Rule
from ...model.notation import counted, percent, spelled_p_value
from ..short_list import ShortList
from .columns import RuleColumns
from .state import RulesState

_COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.NAME,
    "earlier": Kind.REAL,
    "recent": Kind.REAL,
    "earlier_objects": Kind.COUNT,
    "recent_objects": Kind.COUNT,
    "p_value": Kind.REAL,
    "log_p": Kind.REAL,
}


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


def shifts_of(state: RulesState, recent: int, level: float) -> ShortList[Shift]:
    """Return the rules that have shifted in the last objects, the most significant first."""
    recent, answered = _last_objects(state, recent)
    found = _shifted(state, state.columns, answered, level)
    number = counted(len(found), "shift") if found else "no shift"
    tested = counted(len(state.members), "rule")
    return _listed(found, f"{number} in the last {counted(recent, 'object')}, among {tested}")


def collapses_of(
    earlier: RulesState, state: RulesState, recent: int, level: float, as_usual: Container[str] = ()
) -> ShortList[Shift]:
    """Return the rules that an edit removed, and whose confidence has fallen in its objects.

    `as_usual` has the conclusions whose overall rate was no surprise. A rule for one of those must
    have fallen by more than that rate has, or to less than half. As for surprises, weekdays, months
    and years are left out.
    """
    recent, answered = _last_objects(state, recent)
    undated = state.table.without_calendar
    went = earlier.named.same_names_in(state.names) - state.members
    tested = state.named.part(went.select(undated, undated))  # in conclusion and premise
    # The edit may have singled out any of the earlier rules, so they all share the level.
    level_of_each = level / max(1, len(earlier.members))
    shifted = _shifted(state, RuleColumns(tested), answered, level_of_each * len(tested))
    found = {}
    for shift, log_p in shifted.items():
        overall = _fall_overall(state, shift, answered) if shift.rule.conclusion in as_usual else 1
        if _has_fallen(shift, max(overall, 1 / 2), level_of_each):
            found[shift] = log_p
    number = counted(len(found), "removed rule")
    return _listed(found, f"{number} collapsed in the last {counted(recent, 'object')}")


def _last_objects(state: RulesState, recent: int) -> tuple[int, int]:
    """Count up to so many last objects of the context, and those that the view has of them."""
    whole = (state.followed_table or state.table).rows
    recent = min(recent, len(whole))
    if not recent:
        return 0, 0
    (start,) = whole.slots_between(len(whole) - recent, len(whole) - recent + 1)
    return recent, (state.table.rows.extent(0) >> start).bit_count()


def _fall_overall(state: RulesState, shift: Shift, recent: int) -> float:
    """Return the recent rate of a rule's conclusion over the earlier one, but at most 1."""
    rows = state.table.rows
    (start,) = rows.slots_between(len(rows) - recent, len(rows) - recent + 1)
    conclusion = state.names.set_of(shift.rule.conclusions)
    ((before, lately),) = rows.counts_between(0, conclusion, [0, start, rows.slots])
    return min(1, lately * (len(rows) - recent) / max(1, before * recent))


def _has_fallen(shift: Shift, factor: float, level: float) -> bool:
    """Return whether the recent confidence is significantly below a multiple of the earlier one."""
    held_before, before = shift.earlier_counts
    held_lately, lately = shift.recent_counts
    failed_lately = lately - held_lately
    failed = before - round(factor * held_before) + failed_lately
    return log_fisher(failed_lately, lately, failed, before + lately) <= math.log(level / 2)


def _shifted(
    state: RulesState, columns: RuleColumns, recent: int, level: float
) -> dict[Shift, float]:
    """Map the shifts among some rules to the logarithms of their p-values, the least first."""
    table = state.table.rows
    lately = table.take(table.slots_between(len(table) - recent, len(table)))
    counting = Counting(workers=state.options.workers)
    recent_both = counting.rule_supports(columns.listed, lately)
    recent_rows = counting.supports(columns.listed, lately)
    counts = columns.counts
    log_p = shifted_rules(counts.both, counts.premise, recent_both, recent_rows, level)
    positions = array("I", sorted(log_p, key=lambda i: (log_p[i], columns.sizes[i])))
    found = {}
    for i, rule in zip(positions, columns.rules(positions), strict=True):
        last = recent_both[i], recent_rows[i]
        earlier = counts.both[i] - recent_both[i], counts.premise[i] - recent_rows[i]
        confidences = earlier[0] / earlier[1], last[0] / last[1]
        found[Shift(rule, *confidences, earlier, last, math.exp(log_p[i]))] = log_p[i]
    return found


def _listed(shifts: dict[Shift, float], title: str) -> ShortList[Shift]:
    rows = [
        [str(s.rule), _share(s.earlier_counts), _share(s.recent_counts), spelled_p_value(log_p)]
        for s, log_p in shifts.items()
    ]
    shown = text.Table([title], ["rule", "earlier", "recent", "p-value"], rows)
    records = [_record(shift) | {"log_p": log_p} for shift, log_p in shifts.items()]
    notations = {"text": Notation(_text_line)}
    return ShortList(tuple(shifts), shown, "shifts", _COLUMNS, records, notations)


def _share(counts: Sequence[int]) -> str:
    return f"{percent(counts[0] / counts[1])} of {counts[1]:,}"


def _record(shift: Shift) -> dict[str, Any]:
    return shift._asdict() | {
        "premise": shift.rule.premise,
        "conclusion": shift.rule.conclusion,
        "earlier_objects": shift.earlier_counts[1],
        "recent_objects": shift.recent_counts[1],
    }


def _text_line(chunk: Chunk) -> list[Piece]:
    """Write each shift as it prints."""
    return [
        spelled_sets(chunk.values["premise"], closing=" "),
        spelled_sets(chunk.values["conclusion"], opening="-> ", closing=": confidence "),
        spelled_numbers(chunk.values["earlier"], percent),
        ", lately ",
        spelled_numbers(chunk.values["recent"], percent),
        "\n",
    ]
