"""Why an implication holds, or why it does not."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from ...io.rules.dimacs import FALSE
from ...kernel.bits import members
from ...model.implication import FullImplication, Implication
from ...model.notation import join_names, quoted_if_needed
from .state import BasisState


@dataclass(frozen=True)
class Explanation:
    """The answer of `Basis.explain`, which is true if the implication holds.

    Attributes:
        question: The implication that was asked about.
        implications: If it holds, the implications that derive it, in order.
        counterexample: If it fails, the name of an object that refutes it or, without a table, a
            closed set that has the premise and lacks the conclusion. If that set has `false`,
            the premise is forbidden, and the printed form shows why.
        from_table: Whether it holds by an implication of the table that a restricted basis lacks.
        undecided: Whether a restricted basis without a table can neither derive nor refute it.
    """

    question: Implication | FullImplication
    implications: tuple[Any, ...] = ()
    counterexample: str | tuple[str, ...] | None = None
    from_table: bool = False
    undecided: bool = False
    _lacked: str | None = field(default=None, repr=False, compare=False)  # one of several
    _forbidding: tuple[Any, ...] | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.counterexample is None and not self.undecided

    def __str__(self) -> str:
        example = self.counterexample
        if self.undecided:
            return f"{self.question} cannot be decided: this basis is restricted, and has no table"
        if example is None:
            reason = "by:" if self.implications else "trivially"
            if self.from_table:
                reason = "in the table, outside this basis's restriction, by:"
            return "\n  ".join([f"{self.question} holds {reason}", *map(str, self.implications)])
        if self._forbidding is not None:
            reason = f"it gives {FALSE} by:" if self._forbidding else f"it has {FALSE}"
            first = f"{self.question} is not derived, but its premise is forbidden: {reason}"
            return "\n  ".join([first, *map(str, self._forbidding)])
        lacks = f"lacks {quoted_if_needed(self._lacked or self.question.conclusions[0])}"
        if isinstance(example, tuple):
            return (
                f"{self.question} does not follow: the closed set {{{join_names(example)}}} {lacks}"
            )
        return f"{self.question} fails: {quoted_if_needed(example)} has the premise and {lacks}"


def explain_all(state: BasisState, premise: int, conclusions: int) -> Explanation:
    """Join the explanations of several conclusions. One that fails decides."""
    question = FullImplication(state.names.of(premise), state.names.of(conclusions))
    parts = [explain(state, premise, d) for d in members(conclusions)]
    for part in sorted(parts, key=lambda part: part.undecided):
        if not part:
            return replace(part, question=question, _lacked=part.question.conclusions[0])
    steps = tuple(dict.fromkeys(step for part in parts for step in part.implications))
    return Explanation(question, steps, from_table=any(part.from_table for part in parts))


def explain(state: BasisState, premise: int, conclusion: int) -> Explanation:
    """Derive an implication from a basis, or else let its table decide."""
    names = state.names
    table = state.table
    question = Implication(names.of(premise), names.listed[conclusion])
    if (closure := state.close(premise)) >> conclusion & 1:
        return Explanation(question, state.derivation(premise, conclusion))
    if table is None:
        if not state.is_whole:
            return Explanation(question, undecided=True)
        false = names.find(FALSE)
        steps = None
        if false is not None and closure >> false & 1:
            steps = state.derivation(premise, false)
        return Explanation(question, counterexample=names.of(closure), _forbidding=steps)
    if against := table.rows.extent(premise) & ~table.rows.extent(1 << conclusion):
        return Explanation(
            question, counterexample=table.objects.at(members(against & -against))[0]
        )
    for a in members(premise):
        if table.rows.close(premise ^ 1 << a) >> conclusion & 1:
            premise ^= 1 << a
    return Explanation(
        question, (Implication(names.of(premise), question.conclusion),), from_table=True
    )
