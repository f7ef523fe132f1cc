"""Attribute exploration on a live basis."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES, pack_rules
from ..algorithms.paper.roles import DIRECT, ORIGINAL
from ..kernel import ForwardChainer, grouped
from ..kernel.bits import lectic_rank, members
from ..kernel.pairs import unpack_rules
from ..model.implication import AnyImplication, FullImplication, Implication, as_full
from ..model.marks import text_of
from ..model.names import listed
from ..views.basis import Basis
from ..views.basis.state import check_kind
from ..views.basis.table_free import with_equivalences
from ..views.options import require_choice
from .context import Context
from .records import violations

Answer = tuple[str, Iterable[str]] | None


def explore(
    context: Context,
    ask: Callable[[Any], Answer],
    *,
    accepted: Iterable[AnyImplication] = (),
    kind: str = DIRECT,
    background: Iterable[AnyImplication] = (),
) -> list[Any]:
    """Ask an expert about the table's implications until all of them follow from accepted ones.

    If anything goes wrong, Ctrl-C included, no answer is lost: the counterexamples are in the
    context, and the exception has what was accepted as its attribute `accepted`.

    Args:
        context: The table, which gains the counterexamples.
        ask: Takes a question. It returns `None` to accept, or the `(name, properties)` of a
            counterexample.
        accepted: What an earlier call returned, to resume it.
        kind: `"canonical-direct"` asks about one conclusion at a time, shortest premise first.
            `"duquenne-guigues"` asks about whole implications, in Ganter's lectic order.
        background: Implications that are known beforehand. They are not returned.

    Returns:
        All that was accepted, in order.

    Raises:
        ValueError: A counterexample has a gap, refutes nothing or contradicts what is known, or the
            table refutes an implication in `accepted` or `background`.

    Examples:
        >>> context = Context(["square"], ["equilateral", "rectangular"], [(True, True)])
        >>> def ask(implication):
        ...     if "equilateral" in implication.conclusions:
        ...         return "door", ["rectangular"]
        >>> explore(context, ask)
        [Implication((), 'rectangular')]
    """
    exploration = Exploration(context, accepted, kind, background)
    questions = exploration.questions()
    try:
        for question in questions:
            answer = ask(question)
            if answer is None:
                exploration.accept(question)
            elif isinstance(answer, tuple | list) and len(answer) == 2:
                exploration.refute(question, *answer)
            else:
                raise TypeError(f"ask returns None or (name, properties), not {answer!r}")
    except BaseException as error:
        vars(error)["accepted"] = exploration.accepted
        if exploration.accepted and hasattr(error, "add_note"):
            error.add_note(
                "No answer is lost. To resume, pass this exception's .accepted as accepted=."
            )
        raise
    finally:
        questions.close()
    return exploration.accepted


class Exploration:
    """The questions that are still open, and the two ways to answer one."""

    def __init__(
        self,
        context: Context,
        accepted: Iterable[AnyImplication],
        kind: str,
        background: Iterable[AnyImplication],
    ) -> None:
        if not isinstance(context, Context):
            raise TypeError("explore adds objects, so it needs Context.fromcontext(context)")
        kind = check_kind(kind)
        require_choice("kind", kind, (DIRECT, DUQUENNE_GUIGUES))
        self._context = context
        self._kind = kind
        self._names = context._table().properties
        self._rules = pack_rules(len(self._names), [])
        self.accepted: list[Any] = [
            item if isinstance(item, Implication) else as_full(item)
            for item in with_equivalences(accepted)
        ]
        known = [*with_equivalences(background), *self.accepted]
        for implication, objects in violations(context._table(), known).items():
            raise ValueError(f"{implication} was accepted, but {objects[0]!r} refutes it")
        self._learn(known)

    def questions(self) -> Generator[Any, None, None]:
        """Yield the next open question, again and again. Each must be answered before the next."""
        context = self._context
        whole = (self._kind, ORIGINAL, None, 0, None)
        if self._kind == DIRECT:
            _ = context.basis
        fitting = (
            b
            for b in context.bases
            if (b.kind, b.system, b.targets, b.min_support, b.max_premise) == whole
        )
        borrowed = next(fitting, None)
        basis = context.attach_basis(self._kind) if borrowed is None else borrowed
        try:
            yield from (
                self._shortest_first(basis)
                if self._kind == DIRECT
                else self._in_lectic_order(basis)
            )
        finally:
            if borrowed is None:
                context.detach(basis)

    def _shortest_first(self, basis: Basis) -> Iterator[Implication]:
        """Sweep once by size of premise.

        A counterexample cannot break a shorter implication, for those all follow from accepted
        ones, and it replaces what it breaks by longer ones.
        """
        names = self._names
        for size in range(len(names)):
            level = dict(unpack_rules(grouped(basis._state().members.sized(size, size))))
            for premise in sorted(level, key=members):
                for d in members(level[premise] & ~self._chainer.close(premise)):
                    question = Implication(names.of(premise), names.listed[d])
                    if question in basis and not self._chainer.close(premise) >> d & 1:
                        yield question

    def _in_lectic_order(self, basis: Basis) -> Iterator[FullImplication]:
        """Ask about the lectically first set that is closed under what is known but no intent.

        Such a set violates an implication of the basis, so the first is the known closure of a
        premise, and the intents in between need not be visited. Closures only grow as more becomes
        known, so a heap is brought up to date only at its top.
        """
        names = self._names
        lectic = partial(lectic_rank, width=len(names))
        while True:
            current = basis._state().members
            heap = sorted(
                (lectic(premise), premise, closure) for premise, closure in unpack_rules(current)
            )
            while heap and basis._state().members is current:
                _, premise, closure = heap[0]
                if (known := self._chainer.close(premise)) == closure:
                    heapq.heappop(heap)
                elif known != premise:
                    heapq.heapreplace(heap, (lectic(known), known, closure))
                else:
                    yield FullImplication(names.of(premise), names.of(closure ^ premise))
            if basis._state().members is current:
                return

    def accept(self, question: AnyImplication) -> None:
        """Record that an implication holds beyond the table."""
        self.accepted.append(question)
        self._learn([question])

    def _learn(self, implications: Iterable[AnyImplication]) -> None:
        names = self._names
        self._rules |= pack_rules(
            len(names), [(names.set_of(p), names.set_of(c)) for p, c in map(as_full, implications)]
        )
        self._chainer = ForwardChainer(len(names), self._rules)

    def refute(self, question: AnyImplication, name: str, properties: Iterable[str]) -> None:
        """Add a counterexample to the table, or raise an error that says why it is none."""
        names = self._names
        premise, conclusions = as_full(question)
        _require_all_known(name, properties)
        row = names.set_of(given := listed(properties, "properties"))
        if lacking := names.of(names.set_of(premise) & ~row):
            raise ValueError(
                f"{name!r} is no counterexample to {question}: it lacks {lacking[0]!r}, "
                "which is in the premise"
            )
        if not names.set_of(conclusions) & ~row:
            raise ValueError(
                f"{name!r} is no counterexample to {question}: it has the conclusion "
                f"{', '.join(map(repr, conclusions))}"
            )
        if self._chainer.close(row) != row:
            body, head = next(
                (p, c) for p, c in unpack_rules(self._rules) if not p & ~row and c & ~row
            )
            raise ValueError(
                f"{name!r} contradicts {FullImplication(names.of(body), names.of(head))}, "
                "which was accepted"
            )
        self._context.add_object(name, given)


def _require_all_known(name: str, properties: Any) -> None:
    """Refuse a gap in a counterexample. As a no, it would keep a question from being asked."""
    for label, value in properties.items() if hasattr(properties, "items") else ():
        if text_of(value) is None:
            raise ValueError(
                f"it is not known whether {name!r} has {label!r}. A counterexample cannot "
                "leave that open."
            )
