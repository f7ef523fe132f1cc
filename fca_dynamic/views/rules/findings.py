"""What a report says first about some rules, in plain words and as bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...algorithms.algorithm import Result
from ...display.excerpt import SHOWN
from ...display.page import Chart, Findings
from ...display.plots import Bar
from ...display.words import Words
from ...model.implication import Rule
from ...model.notation import counted, percent
from .state import RulesState
from .summary import remainder, summary_lines
from .top import MOST_BASE_RATES, advice_for

_CAUTION = "A rule shows what goes together, and not what causes what."


def findings_of(state: RulesState) -> list[Findings]:
    """Return the findings for each of a few targets, or else those for all conclusions."""
    table = state.table
    names = state.names.listed
    negations = {names[place]: names[a] for a, place in state.negation_of.items()}
    words = Words(table.scaling.columns if table.scaling else {}, negations)
    targets = state.targets
    if targets and len(targets) <= MOST_BASE_RATES and len(table):
        return [_for_target(state, state.names.position(name), words) for name in targets]
    return [_for_all(state, words)]


def _for_target(state: RulesState, d: int, words: Words) -> Findings:
    noun = state.table.noun
    outcome = words.of(state.names.listed[d])
    (count,) = state.table.rows.counts(1 << d)
    base_rate = count / len(state.table)
    everyone = counted(len(state.table), noun)
    lead = f"Overall, this holds for {percent(base_rate)}: {count:,} of {everyone}."
    lines = summary_lines(state, SHOWN, d)
    summary = [
        Bar(
            ("Of the rest: " if position else "") + words.of_all(line.rule.premise),
            round(line.confidence * line.objects),
            line.objects,
            base_rate,
        )
        for position, line in enumerate(lines)
    ]
    others, with_target = remainder(state, d, lines)
    if summary and others:
        summary.append(Bar("All others", with_target, others, base_rate))
    alone = replace(state, result=Result(state.members.redirect({d: d})))
    top = [_bar(rule, words.of_all(rule.premise)) for rule in _with_premise(alone.top(SHOWN))]
    legend = "A bar is the share for which it holds, and the tick is the overall rate."
    charts = [
        Chart("In short", f"Each {noun} counts in the first line that fits it. {legend}", summary),
        Chart("The top rules", f"Each {noun} counts in every line that fits it.", top),
    ]
    notes = advice_for(alone) or [_CAUTION]
    return Findings(f"What goes with “{outcome}”", lead, charts, notes)


def _for_all(state: RulesState, words: Words) -> Findings:
    title = "Top rules"
    sentence = "If {}, then {}"
    rules = state.top(SHOWN)
    if state.table.is_of_baskets:
        title = "The best cross-sells"
        sentence = "Baskets with {} also have {}"
    bars = [
        _bar(rule, sentence.format(words.of_all(rule.premise), words.of(rule.conclusion)))
        for rule in _with_premise(rules)
    ]
    noun = state.table.noun
    legend = f"A bar is how often that is so, and the tick is how often among all {noun}s."
    return Findings(title, "", [Chart("", legend, bars)], advice_for(state) or [_CAUTION])


def _with_premise(rules: Sequence[Rule]) -> list[Rule]:
    return [rule for rule in rules if rule.premise]


def _bar(rule: Rule, label: str) -> Bar:
    both, with_premise, _, _ = rule._counts
    return Bar(label, both, with_premise, rule.base_rate)
