"""The few rules that are worth reading first, and what to try where there are none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...display import text
from ...io.rules.notations import NOTATIONS
from ...kernel.bits import members, set_of
from ...model.implication import Rule
from ...model.negation import NOT
from ...model.notation import counted, percent, quoted_if_needed, spelled_p_value
from ...scaling.column_scale import YES_OR_NO
from ..short_list import ShortList
from .columns import COLUMNS
from .state import RulesState

MOST_BASE_RATES = 4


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
        if count and not rules:
            why = ", each true by its scale"
        notes.insert(0, f"... and {more:,} more{why}")
    return text.Table(base_rates(state), header, rows, notes)


def base_rates(state: RulesState) -> list[str]:
    """Return a line for each of a few targets, with the share of the objects that have it."""
    targets = state.targets or ()
    if not len(state.table) or len(targets) > MOST_BASE_RATES:
        return []
    return [base_rate(state, state.names.position(name)) for name in targets]


def base_rate(state: RulesState, d: int) -> str:
    """Say what share of the objects has an attribute, and how many have no value for it."""
    height = len(state.table)
    without = len(state.followed_table or state.table) - height
    (count,) = state.table.rows.counts(1 << d)
    return (
        f"base rate of {quoted_if_needed(state.names.listed[d])}: "
        f"{percent(count / max(1, height))} ({count:,} of {counted(height, 'object')})"
    ) + (f", leaving out {without:,} without a value" if without else "")


def _advice_for_empty_premises(state: RulesState, conclusions: list[int]) -> str:
    counts = dict(zip(conclusions, state.table.rows.counts(set_of(conclusions)), strict=True))
    commonest = max(counts, key=counts.__getitem__)
    others = f" and {len(counts) - 1:,} more" if len(counts) > 1 else ""
    return (
        f"For {quoted_if_needed(state.names.listed[commonest])}{others}, the confidence that was "
        "asked for is reached without any premise, which hides every longer one. Raise "
        f"min_confidence above the base rate of {percent(counts[commonest] / len(state.table))}, "
        "or leave it out to get the significant rules."
    )


def advice_for(state: RulesState) -> list[str]:
    """Say what to try where a conclusion has only the empty premise, or there is no rule.

    Each first sentence gives the cause and names no argument, since a report shows only that.
    """
    specification = state.specification
    without_premise = state.members.sized(0, 0).conclusions
    # No threshold would give longer premises to a property that all objects have.
    if hidden := without_premise & ~state.table.rows.attributes(len(state.table)):
        return [_advice_for_empty_premises(state, members(hidden))]
    if state.members.sized(1, len(state.names)):
        return []
    support = state.restriction.min_support
    most = max(
        state.table.rows.counts(state.restriction.targets_among(len(state.names))), default=0
    )
    if most < support:
        cause = f"No conclusion has the support of {counted(support, 'object')} that was asked for."
        return [f"{cause} The commonest has {most:,}. Lower min_support."]
    if specification.significance is None and state.members:
        return ["All objects have the conclusion, so there is nothing to explain."]
    if specification.confidence is not None:
        what = "premise" if specification.significance is None else "significant rule"
        cause = f"No {what} reaches a confidence of {100 * float(specification.confidence):g}%."
        return [f"{cause} Leave out min_confidence to get the significant rules."]
    cause = f"Among {counted(len(state.table), 'object')}, no rule does better than chance would."
    advice = [f"{cause} Try more records, a smaller max_premise or a larger significance."]
    scales = state.table.scaling._scales if state.table.scaling and state.targets else ()
    concluded = {name.removeprefix(NOT) for name in state.targets or ()}
    if any(s.kind == YES_OR_NO and not s.with_no and s.column not in concluded for s in scales):
        advice.append("In this table a no is no premise. It is one with rules_for.")
    return advice
