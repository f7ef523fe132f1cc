"""Attribute exploration on a live basis."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..algorithms.cover import grouped
from ..algorithms.paper.roles import DIRECT, ORIGINAL
from ..kernel.bits import members
from ..kernel.chain import ForwardChainer
from ..model.implication import Implication
from ..model.names import listed
from .context import Context

Answer = tuple[str, Iterable[str]] | None


def explore(
    context: Context, ask: Callable[[Implication], Answer], *, accepted: Iterable[Implication] = ()
) -> list[Implication]:
    """Ask an expert about the table's implications until all of them follow from accepted ones.

    `ask` returns `None` to accept, or the `(name, properties)` of a counterexample, which is added
    to `context`. One that refutes nothing, or contradicts an accepted implication, is a
    `ValueError`. To resume, pass what was `accepted` before. Returns all that was accepted.

    >>> context = Context(["square"], ["equilateral", "rectangular"], [(True, True)])
    >>> def ask(implication):
    ...     if implication.conclusion == "equilateral":
    ...         return "door", ["rectangular"]
    >>> explore(context, ask)
    [Implication((), 'rectangular')]
    """
    exploration = Exploration(context, accepted)
    for question in exploration.questions():
        answer = ask(question)
        if answer is None:
            exploration.accept(question)
        elif isinstance(answer, tuple | list) and len(answer) == 2:
            exploration.refute(question, *answer)
        else:
            raise TypeError(f"ask returns None or (name, properties), not {answer!r}")
    return exploration.accepted


class Exploration:
    """The questions that are still open, and the two ways to answer one."""

    def __init__(self, context: Context, accepted: Iterable[Implication] = ()) -> None:
        if not isinstance(context, Context):
            raise TypeError("explore adds objects, so it needs Context.fromcontext(context)")
        self.accepted: list[Implication] = []
        self._context, self._names = context, context._store.current.names
        self._chain = ForwardChainer(len(self._names))
        for implication in accepted:
            for name in context.extension(implication.premise):
                if implication.conclusion not in context.intension([name]):
                    raise ValueError(f"{implication} was accepted, but {name!r} refutes it")
            self.accept(implication)

    def questions(self) -> Iterator[Implication]:
        """The simplest open implication, again and again. Each must be answered before the next.

        A counterexample cannot break a shorter implication, for those all follow from accepted
        ones, and it replaces what it breaks by longer ones. So one sweep by size of premise serves.
        """
        context, names = self._context, self._names
        whole = (DIRECT, ORIGINAL, None, 0, None)
        attached = (
            basis
            for basis in context.bases or [context.basis]
            if (basis.kind, basis.system, basis.targets, basis.min_support, basis.max_premise)
            == whole
        )
        borrowed = next(attached, None)
        basis = context.attach_basis() if borrowed is None else borrowed
        try:
            for size in range(len(names)):
                level = grouped(basis._named_family().family.sized(size, size))
                for premise in sorted(level, key=members):
                    for d in members(level[premise] & ~self._chain.close(premise)):
                        question = Implication(names.of(premise), names.listed[d])
                        if question in basis and not self._chain.close(premise) >> d & 1:
                            yield question
        finally:
            if borrowed is None:
                context.detach_basis(basis)

    def accept(self, question: Implication) -> None:
        """Record that an implication holds beyond the table."""
        names = self._names
        self._chain.append(names.set_of(question.premise), names.set_of([question.conclusion]))
        self.accepted.append(question)

    def refute(self, question: Implication, name: str, properties: Iterable[str]) -> None:
        """Add a counterexample to the table, or raise and say why it is none."""
        row = listed(properties, "properties")
        self._names.set_of(row)
        if fault := _why_not_refuted(question, row):
            raise ValueError(f"{name!r} is no counterexample to {question}: {fault}")
        for implication in self.accepted:
            if not _why_not_refuted(implication, row):
                raise ValueError(f"{name!r} contradicts {implication}, which was accepted")
        self._context.add_object(name, row)


def _why_not_refuted(implication: Implication, row: tuple[str, ...]) -> str:
    for name in implication.premise:
        if name not in row:
            return f"it lacks {name!r}, which is in the premise"
    if implication.conclusion in row:
        return f"it has the conclusion {implication.conclusion!r}"
    return ""
