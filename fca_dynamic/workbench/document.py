"""The user's work at one moment: a table, its arrangement, the accepted implications, settings."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..caching import cached
from ..context import Context
from ..context.exploration import Exploration
from ..errors import LimitError
from ..model.implication import FullImplication
from ..model.table import Table
from ..views.lattice import Diagram, LiveLattice
from ..views.lattice.placing import placed
from .overview import lattice_within, overview_of
from .settings import ACCEPTED, RULES, Settings

NO_PROPERTY = "(no property)"
"""The column of a table that looks empty, since a context needs one. The first name replaces it."""

MOST_COUNTED = 300_000  # concepts
MOST_LISTED = 500_000  # implications or rules
_CONCEPTS_FOR_A_FIRST_LIST = 20_000
_SHARES_FOR_A_FIRST_LIST = 1000, 100, 20, 5, 2, 1  # a support of one in so many objects


@dataclass(frozen=True, eq=False)
class Document:
    """It never changes. `context` is a private copy of the table, whose views give the figures."""

    context: Context
    settings: Settings
    diagram: Diagram
    shown_support: int
    """The support of the concepts in the diagram, which may be higher than the settings ask."""
    accepted: tuple[FullImplication, ...] = ()
    """Also those that the table refutes for the time being."""

    @classmethod
    def of(
        cls,
        table: Context,
        settings: Settings | None = None,
        like: Diagram | None = None,
        accepted: tuple[FullImplication, ...] = (),
    ) -> Document:
        """Return the document of a table, by default with settings that suit its size."""
        context = Context._fromdata(table._table().data()._replace(scaling=None))
        with suppress(LimitError):
            context.attach_lattice(max_concepts=MOST_COUNTED)
        if settings is None:
            settings = Settings(support=0 if context.views else _first_support(context._table()))
        with suppress(LimitError):
            _attach_list(context, settings)
        return cls._drawn(context, settings, like, accepted)

    @classmethod
    def _drawn(
        cls,
        context: Context,
        settings: Settings,
        like: Diagram | None,
        accepted: tuple[FullImplication, ...],
    ) -> Document:
        content, support = overview_of(context._table(), settings)
        return cls(context, settings, placed(content, like), support, accepted)

    @property
    def is_blank(self) -> bool:
        """Whether its table has no property yet."""
        return self.context.properties == (NO_PROPERTY,)

    @property
    def concepts(self) -> int | None:
        """The size of the whole lattice, unless that is more than `MOST_COUNTED`."""
        return next((len(v) for v in self.context.views if isinstance(v, LiveLattice)), None)

    @property
    def listed(self) -> Any:
        """The basis or the rules that the settings ask for, unless they are too many."""
        return next((v for v in self.context.views if not isinstance(v, LiveLattice)), None)

    def edited(self, edit: Callable[[Context], object]) -> Document:
        """Return the document after an edit of its table, which the views follow if they can."""
        context = self.context.copy()
        try:
            edit(context)
        except LimitError:
            context = self.context.take()
            edit(context)
            return self.of(context, self.settings, self.diagram, self.accepted)
        return self._drawn(context, self.settings, self.diagram, self.accepted)

    def with_settings(self, settings: Settings) -> Document:
        """Return it with other settings, or raise `LimitError` if the list would be too long."""
        context = self.context
        if settings.of_the_list != self.settings.of_the_list:
            context = context.copy()
            for view in context.views:
                if not isinstance(view, LiveLattice):
                    context.detach(view)
            _attach_list(context, settings)
        if settings.of_the_diagram == self.settings.of_the_diagram:
            return replace(self, context=context, settings=settings)
        like = self.diagram if self.diagram._by_hand.scale else None
        return self._drawn(context, settings, like, self.accepted)

    def tidied(self) -> Document:
        """Return it with the automatic arrangement."""
        return replace(self, diagram=placed(self.diagram._content, None))

    # Exploration

    @cached
    def refuted(self) -> dict[FullImplication, tuple[str, ...]]:
        """Map each accepted implication that the table refutes to the objects that do."""
        return self.context.violations(self._of_known_properties)

    @cached
    def standing(self) -> list[FullImplication]:
        """The accepted implications that the table has the properties for, and does not refute."""
        return [one for one in self._of_known_properties if one not in self.refuted]

    @property
    def _of_known_properties(self) -> list[FullImplication]:
        known = set(self.context.properties)
        return [one for one in self.accepted if known >= {*one.premise, *one.conclusions}]

    @cached
    def question(self) -> Any:
        """The open question of the exploration, or `None`."""
        questions = self._exploration().questions()
        with closing(questions):
            return next(questions, None)

    def require_counterexample(self, name: str, properties: list[str]) -> None:
        """Refuse an object that does not refute the open question, or contradicts an answer."""
        self._exploration().refute(self.question, name, properties)

    def _exploration(self) -> Exploration:
        return Exploration(self.context.copy(), self.standing, DUQUENNE_GUIGUES, ())


def _attach_list(context: Context, settings: Settings) -> None:
    support = settings.support
    if settings.kind == RULES:
        share = settings.confidence / 100
        context.attach_rules(share, min_support=max(support, 1), max_rules=MOST_LISTED)
    elif settings.kind != ACCEPTED:
        context.attach_basis(settings.kind, min_support=support, max_implications=MOST_LISTED)


def _first_support(table: Table) -> int:
    """Return a support at which a large table has its implications in a moment."""
    supports = (len(table) // share for share in _SHARES_FOR_A_FIRST_LIST)
    return next(n for n in supports if lattice_within(table, n, _CONCEPTS_FOR_A_FIRST_LIST))
