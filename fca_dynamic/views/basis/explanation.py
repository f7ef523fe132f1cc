"""Why an implication holds, or why it does not."""

from __future__ import annotations

from dataclasses import dataclass

from ...algorithms.paper.bit_basis import BitBasis
from ...algorithms.proof import prove
from ...live.revision import Revision
from ...model.implication import Implication
from ...model.notation import join_names, quoted_if_needed


@dataclass(frozen=True)
class Explanation:
    """True, with the `implications` that derive `question` in order; or false.

    The `counterexample` is then an object's name or, where no object serves, a closed set that has
    the premise and lacks the conclusion.
    """

    question: Implication
    implications: tuple[Implication, ...] = ()
    counterexample: str | tuple[str, ...] | None = None

    def __bool__(self) -> bool:
        return self.counterexample is None

    def __str__(self) -> str:
        example = self.counterexample
        if example is None:
            reason = "by:" if self.implications else "trivially"
            return "\n  ".join([f"{self.question} holds {reason}", *map(str, self.implications)])
        lacks = f"lacks {quoted_if_needed(self.question.conclusion)}"
        if isinstance(example, tuple):
            return (
                f"{self.question} does not follow: the closed set {{{join_names(example)}}} {lacks}"
            )
        return f"{self.question} fails: {quoted_if_needed(example)} has the premise and {lacks}"


def explain(revision: Revision, basis: BitBasis, premise: int, conclusion: int) -> Explanation:
    """The explanation that one basis of a revision gives."""
    names, table, _ = revision
    question = Implication(names.of(premise), names.listed[conclusion])
    closure = basis.close(premise)
    if closure >> conclusion & 1:
        steps = prove(premise, conclusion, basis.family, basis.roles.equivalence_implications)
        derivation = (Implication(names.of(body), names.listed[d]) for body, d in steps)
        return Explanation(question, tuple(derivation))
    for name, row in table.ordered.items() if table else ():
        if not premise & ~row and not row >> conclusion & 1:
            return Explanation(question, counterexample=name)
    return Explanation(question, counterexample=names.of(closure))
