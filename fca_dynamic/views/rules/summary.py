"""The summary of the rules for one target."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from ...algorithms.summary import summarize
from ...algorithms.supports import Counting
from ...display import text
from ...display.excerpt import SHOWN
from ...io.listings.listing import Chunk, Kind, Notation
from ...kernel import Family, MemberList
from ...kernel.bits import full_mask, members
from ...kernel.spelling import Piece
from ...model.implication import Rule
from ...model.notation import join_names, percent
from ..options import USUAL_SIGNIFICANCE
from ..short_list import ShortList
from ..unanswered import unanswered
from .state import RulesState
from .top import advice_for, base_rate

_OF_THE_REST = "of the rest: "
_COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.NAME,
    "objects": Kind.COUNT,
    "confidence": Kind.REAL,
}


class SummaryLine(NamedTuple):
    """A rule of a summary, with its figures among the objects that the earlier ones leave.

    Attributes:
        rule: The rule, with its figures in the whole table.
        objects: How many objects have its premise, and that of no earlier rule.
        confidence: The share of those that have its conclusion.
    """

    rule: Rule
    objects: int
    confidence: float

    @property
    def _lead(self) -> str:
        """What says that earlier lines have taken some objects with its premise."""
        return _OF_THE_REST if self.objects < self.rule._counts[1] else ""

    def __str__(self) -> str:
        return f"{self._lead}{self.rule}: {percent(self.confidence)} of {self.objects:,}"


def summary_of(state: RulesState, count: int, target: str | None) -> ShortList[SummaryLine]:
    """Return the summary for a target, or for the only one."""
    d = _attribute_of(state, target)
    if state.targets is None and unanswered(state.table, 1 << d):
        raise ValueError(
            f"some records have no value for {target!r}, and rules without targets count them as "
            f"no. Attach rules with targets={[target]!r}, which leave them out."
        )
    lines = summary_lines(state, count, d)
    others, with_target = remainder(state, d, lines)
    rows = [
        [line._lead + join_names(line.rule.premise), f"{line.objects:,}", percent(line.confidence)]
        for line in lines
    ]
    if rows and others:
        rows.append(["all others", f"{others:,}", percent(with_target / others)])
    below = []
    if count and not lines:
        below = advice_for(state) or ["No rule for it does better than chance would."]
    shown = text.Table([base_rate(state, d)], ["premise", "objects", "confidence"], rows, below)
    records = list(map(_record, lines))
    notations = {"text": Notation(partial(_text_lines, lines))}
    return ShortList(tuple(lines), shown, "summary", _COLUMNS, records, notations)


def summary_lines(state: RulesState, count: int, d: int) -> list[SummaryLine]:
    """Return up to so many lines of the summary for an attribute."""
    sector = _candidates(state, d)
    level = (state.specification.significance or USUAL_SIGNIFICANCE) / max(1, len(sector))
    telling = full_mask(len(state.names)) & ~state.implying(d)
    rules = MemberList(sector.select(1 << d, telling))
    # Each part of the table is counted once, so merging its equal rows would not pay.
    counting = Counting(min_support=len(state.table) + 1, workers=state.options.workers)
    return [
        SummaryLine(_rule(state, one.premise, d), one.rows, one.both / one.rows)
        for one in summarize(rules, d, state.table.rows, count, level, counting)
    ]


def beyond_the_members(state: RulesState) -> Family:
    """Return the rules that the usual summaries of its targets have, and that are no members."""
    # Minimal rules are summarized by their members alone.
    targets = 0 if state.specification.significance is None else state.specification.targets
    premises = {
        d: [state.names.set_of(line.rule.premise) for line in summary_lines(state, SHOWN, d)]
        for d in members(targets or 0)
    }
    others: Family = Family(len(state.names), premises) - state.members
    return others


def _candidates(state: RulesState, d: int) -> Family:
    """Return the rules for an attribute and, beside significant ones, each single property.

    One that the whole table hides can stand out once a stronger one has been taken away.
    """
    sector: Family = state.members.redirect({d: d})
    if not sector or state.specification.significance is None:
        return sector
    width = len(state.names)
    singles = [1 << a for a in range(width - len(state.negation_of)) if a != d]
    support = state.restriction.support_among(len(state.table))
    return sector | state.table.rows.confident(
        Family(width, {d: singles}), support, state.confidence
    )


def _rule(state: RulesState, premise: int, d: int) -> Rule:
    both, with_premise, with_target = state.table.rows.supports([premise | 1 << d, premise, 1 << d])
    counts = both, with_premise, with_target, len(state.table)
    return Rule(state.names.of(premise), state.names.listed[d], counts)


def remainder(state: RulesState, d: int, lines: list[SummaryLine]) -> tuple[int, int]:
    """Count the objects that some lines leave, and those of them that have the target."""
    (with_target,) = state.table.rows.counts(1 << d)
    explained = sum(round(line.confidence * line.objects) for line in lines)
    return len(state.table) - sum(line.objects for line in lines), with_target - explained


def _attribute_of(state: RulesState, target: str | None) -> int:
    targets = state.names.listed if state.targets is None else state.targets
    if target is None and len(targets) == 1:
        return state.names.position(targets[0])
    example = f", as in target={targets[-1]!r}" if targets else ""
    if target is None:
        raise ValueError(f"a summary is for one target. Name it{example}.")
    d = state.names.position(target)
    if state.names.listed[d] not in targets:
        raise ValueError(f"{target!r} is no target of these rules. Name one that is{example}.")
    return d


def _record(line: SummaryLine) -> dict[str, Any]:
    return line._asdict() | {"premise": line.rule.premise, "conclusion": line.rule.conclusion}


def _text_lines(lines: list[SummaryLine], chunk: Chunk) -> list[Piece]:
    """Write each line as it prints. A short list has only one chunk."""
    return [[f"{line}\n" for line in lines[: chunk.size]]]
