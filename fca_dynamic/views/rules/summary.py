"""The summary of the rules for one target."""

from __future__ import annotations

from itertools import islice
from math import log
from typing import Any, NamedTuple

from ...algorithms.summary import summarize
from ...algorithms.supports import Counting
from ...display import text
from ...io.listings.listing import Chunk, Kind, Notation
from ...io.listings.text import spelled_numbers, spelled_sets
from ...kernel.spelling import Piece
from ...model.implication import Rule
from ...model.notation import join_names, percent
from ..options import USUAL_SIGNIFICANCE
from ..short_list import ShortList
from .columns import RuleColumns
from .state import RulesState
from .top import advice_for, base_rate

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

    def __str__(self) -> str:
        return f"{self.rule}: {percent(self.confidence)} of {self.objects:,}"


def summary_of(state: RulesState, count: int, target: str | None) -> ShortList[SummaryLine]:
    """Return the summary for a target, or for the only one."""
    d = _attribute_of(state, target)
    lines = summary_lines(state, count, d)
    others, with_target = remainder(state, d, lines)
    rows = [
        [join_names(line.rule.premise), f"{line.objects:,}", percent(line.confidence)]
        for line in lines
    ]
    if rows and others:
        rows.append(["all others", f"{others:,}", percent(with_target / others)])
    below = ["Each line counts only the objects that the lines above it leave."] * (len(lines) > 1)
    if count and not lines:
        below = advice_for(state) or ["No rule for it does better than chance would."]
    shown = text.Table([base_rate(state, d)], ["premise", "objects", "confidence"], rows, below)
    records = list(map(_record, lines))
    notations = {"text": Notation(_text_line)}
    return ShortList(tuple(lines), shown, "summary", _COLUMNS, records, notations)


def summary_lines(state: RulesState, count: int, d: int) -> list[SummaryLine]:
    """Return up to so many lines of the summary for an attribute."""
    columns = RuleColumns(state.named.part(state.members.redirect({d: d})))
    level = (state.specification.significance or USUAL_SIGNIFICANCE) / max(1, len(columns))
    counting = Counting(workers=state.options.workers)
    found = summarize(
        columns.listed, d, state.table.rows, log(level), state.is_true_by_scale, counting
    )
    chosen = list(islice(found, min(count, len(columns))))
    premises = columns.bit_sets([one.position for one in chosen])
    return [
        SummaryLine(_rule(state, premise, d), one.rows, one.both / one.rows)
        for premise, one in zip(premises, chosen, strict=True)
    ]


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


def _text_line(chunk: Chunk) -> list[Piece]:
    """Write each line as it prints."""
    return [
        spelled_sets(chunk.values["premise"], closing=" "),
        spelled_sets(chunk.values["conclusion"], opening="-> ", closing=": "),
        spelled_numbers(chunk.values["confidence"], percent),
        " of ",
        spelled_numbers(chunk.values["objects"], "{:,}".format),
        "\n",
    ]
