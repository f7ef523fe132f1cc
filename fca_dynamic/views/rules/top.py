"""The few rules that are worth reading first, and what to try where there are none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...display import text
from ...io.rules.notations import NOTATIONS
from ...model.implication import Rule
from ...model.notation import counted, percent, quoted_if_needed, spelled_p_value
from ..short_list import ShortList
from .columns import COLUMNS
from .state import RulesState

_MOST_BASE_RATES = 4


def top_of(state: RulesState, count: int, by: str) -> ShortList[Rule]:
    """Return the top rules by one of their figures."""
    rules = state.top(count, by)
    records = list(map(_record, rules))
    return ShortList(
        tuple(rules), _table(state, rules, count), "rules", COLUMNS, records, NOTATIONS
    )


def _record(rule: Rule) -> dict[str, Any]:
    figures = {name: getattr(rule, name) for name in COLUMNS if name != "objects"}
    return figures | {"objects": rule._counts[1]}


def _table(state: RulesState, rules: Sequence[Rule], count: int) -> text.Table:
    """Show some rules under the base rate, with the number of the others or some advice."""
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
    return text.Table(base_rates(state), header, rows, notes)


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
