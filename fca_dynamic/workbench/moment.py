"""A table at one moment with its lattice, basis and diagram, and the exploration so far."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..context import Context
from ..context.exploration import Answer, explore
from ..errors import LimitError
from ..views.basis import Basis
from ..views.lattice import Diagram, LiveLattice
from ..views.lattice.drawing import MOST_SHOWN, READABLE, WIDEST

_MOST_IMPLICATIONS = 500_000


@dataclass(frozen=True)
class Settings:
    """What the user has chosen to see."""

    kind: str = DUQUENNE_GUIGUES
    support: int = 0
    hides_unsupported: bool = False


@dataclass(frozen=True)
class Moment:
    """All that the page shows of one table. `context` is a private copy that nobody edits."""

    context: Context
    settings: Settings
    diagram: Diagram
    accepted: tuple[Any, ...] = ()
    is_exploring: bool = False

    @classmethod
    def of(cls, table: Context, settings: Settings, like: Diagram | None = None) -> Moment:
        """Build the views of a table, or raise `LimitError` if they are too large to show."""
        context = table.take()
        try:
            lattice = context.attach_lattice(min_support=settings.support, max_concepts=MOST_SHOWN)
        except LimitError:
            raise LimitError(
                f"At a support of {settings.support:,} there are more than {MOST_SHOWN} concepts, "
                "which nobody could read. Choose a higher one."
            ) from None
        context.attach_basis(
            settings.kind,
            min_support=max(settings.support, int(settings.hides_unsupported)),
            max_implications=_MOST_IMPLICATIONS,
        )
        return cls(context, settings, lattice.diagram(like=like))

    @classmethod
    def fitting(cls, table: Context, settings: Settings, like: Diagram | None = None) -> Moment:
        """Build the views of a table, at a higher support if its lattice is too large to show."""
        if _lattice_within(table, settings.support, MOST_SHOWN):
            return cls.of(table, settings, like)
        supports = range(table.shape.objects + 1)
        support = bisect_left(supports, True, key=lambda n: _is_readable(table, n))
        return cls.of(table, replace(settings, support=support))

    @property
    def lattice(self) -> LiveLattice:
        """The lattice, or its iceberg."""
        lattice: LiveLattice = self.context.views[0]
        return lattice

    @property
    def basis(self) -> Basis:
        """The basis of the chosen kind."""
        return self.context.basis

    def edited(self, edit: Callable[[Context], object]) -> Moment:
        """Return the moment after an edit, which the live views follow."""
        context = self.context.copy()
        with suppress(LimitError):
            edit(context)
            diagram = context.views[0].diagram(like=self.diagram)
            return self.followed_by(Moment(context, self.settings, diagram))
        context = self.context.take()
        edit(context)
        return self.followed_by(Moment.fitting(context, self.settings, self.diagram))

    def followed_by(self, later: Moment) -> Moment:
        """Return a later moment with this exploration, less the answers that its table refutes."""
        known = set(later.context.properties)
        kept = [one for one in self.accepted if known >= {*one.premise, *one.conclusions}]
        refuted = later.context.violations(kept)
        accepted = tuple(one for one in kept if one not in refuted)
        return replace(later, accepted=accepted, is_exploring=self.is_exploring)

    def question(self, answer: Answer = None) -> Any:
        """Return the open question, or `None`. With an `answer`, raise unless that refutes it."""
        answers = [answer] if answer else []

        def ask(question: Any) -> Answer:
            if answers:
                return answers.pop()
            raise _Asked(question)

        try:
            explore(self.context.take(), ask, accepted=self.accepted, kind=DUQUENNE_GUIGUES)
        except _Asked as asked:
            return asked.args[0]
        return None


class _Asked(Exception):
    """Ends an exploration at its next question."""


def _lattice_within(table: Context, support: int, most: int) -> LiveLattice | None:
    try:
        return table.take().attach_lattice(min_support=support, max_concepts=most)
    except LimitError:
        return None


def _is_readable(table: Context, support: int) -> bool:
    lattice = _lattice_within(table, support, READABLE)
    return lattice is not None and len(lattice.supremum.lower_neighbors) <= WIDEST
