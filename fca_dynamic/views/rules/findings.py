"""What a report says first about some rules, in plain words and as bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ...algorithms.algorithm import Result
from ...display.excerpt import SHOWN
from ...display.page import Chart, Findings
from ...display.plots import Bar
from ...display.words import Words
from ...model.implication import Rule
from ...model.negation import NOT
from ...model.notation import counted, percent
from .state import RulesState
from .summary import remainder, summary_lines
from .top import MOST_BASE_RATES, advice_for

_CANDIDATES = 200
_WORTHWHILE_LIFT = 1.5
_CAUTION = "A rule shows what goes together, and not what causes what."


def findings_of(state: RulesState, fewest: int) -> list[Findings]:
    """Return the findings for each of a few targets, or else those for all conclusions.

    No line of a summary is about a group of less than the `fewest` records.
    """
    table = state.table
    names = state.names.listed
    negations = {names[place]: names[a] for a, place in state.negation_of.items()}
    words = Words(table.scaling.columns if table.scaling else {}, negations)
    targets = state.targets
    if fewest and targets == ():
        lead = f"Nothing is shown, since it would be about fewer than {fewest} {table.noun}s."
        return [Findings("What goes with the target", lead, [], [])]
    if targets and len(targets) <= MOST_BASE_RATES and len(table):
        return [_for_target(state, state.names.position(name), words, fewest) for name in targets]
    return [_for_all(state, words)]


def _for_target(state: RulesState, d: int, words: Words, fewest: int) -> Findings:
    noun = state.table.noun
    outcome = words.of(state.names.listed[d])
    (count,) = state.table.rows.counts(1 << d)
    base_rate = count / len(state.table)
    everyone = counted(len(state.table), noun)
    lead = f"Overall, this holds for {percent(base_rate)}: {count:,} of {everyone}."
    summary = _summary_bars(state, d, words, fewest)
    alone = replace(state, result=Result(state.members.redirect({d: d})))
    top = [_bar(rule, words.of_all(rule.premise)) for rule in _with_premise(alone.top(SHOWN))]
    of_summary = (
        f"Each {noun} counts in the first line that fits it. A bar is the share for which it "
        "holds, and the tick is that among all that the lines above leave."
    )
    of_top = f"Each {noun} counts in every line that fits it. The tick is the overall share."
    charts = [Chart("In short", of_summary, summary), Chart("The top rules", of_top, top)]
    notes = advice_for(alone) or [_CAUTION]
    return Findings(f"What goes with “{outcome}”", lead + _left_out(state), charts, notes)


def _left_out(state: RulesState) -> str:
    scaling = state.table.scaling
    if not scaling:
        return ""
    columns = scaling._skipping_columns()
    if len(state.followed_table or ()) > len(state.table):
        columns += scaling._columns_of(name.removeprefix(NOT) for name in state.targets or ())
    return f" Records without a value for {' or '.join(columns)} are left out." if columns else ""


def _summary_bars(state: RulesState, d: int, words: Words, fewest: int) -> list[Bar]:
    lines = summary_lines(state, SHOWN, d)
    lines = list(takewhile(lambda line: round(line.confidence * line.objects) >= fewest, lines))
    bars = []
    for position, line in enumerate(lines):
        left, left_with_target = remainder(state, d, lines[:position])
        label = ("Of the rest: " if position else "") + words.of_all(line.rule.premise)
        with_target = round(line.confidence * line.objects)
        bars.append(Bar(label, with_target, line.objects, left_with_target / left))
    left, left_with_target = remainder(state, d, lines)
    if bars and left and left >= fewest and not 0 < left_with_target < fewest:
        bars.append(Bar("All others", left_with_target, left, left_with_target / left))
    return bars


def _for_all(state: RulesState, words: Words) -> Findings:
    title = "Top rules"
    sentence = "If {}, then {}"
    rules = state.top(SHOWN)
    if state.table.is_of_baskets:
        title = "The best cross-sells"
        sentence = "Baskets with {} also have {}"
        # Two best-sellers meet so often that a slight lift gives them the greatest leverage.
        strong = [rule for rule in state.top(_CANDIDATES) if rule.lift >= _WORTHWHILE_LIFT]
        rules = strong[:SHOWN] or rules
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
