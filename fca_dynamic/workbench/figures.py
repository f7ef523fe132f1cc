"""What follows from a document and takes time: the size of its lattice, its list, its question."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..caching import cached
from ..context import Context
from ..context.exploration import Exploration
from ..context.revisions import context_of
from ..errors import LimitError
from ..views.lattice import LiveLattice
from ..views.lattice.drawing import with_changes
from ..views.lattice.layout import Layout
from ..views.lattice.placing import matches
from .differences import changed_rows, new_names_of_properties, only_in
from .document import Document
from .overview import MOST_COUNTED
from .settings import ACCEPTED, RULES, Settings

MOST_LISTED = 500_000  # implications or rules


@dataclass(frozen=True, eq=False)
class Figures:
    """The views of a document, on a `context` of their own that is not edited any more."""

    document: Document
    context: Context
    listed: Any
    """The basis or the rules that the settings ask for, unless they are too many."""
    before: Figures | None = None
    """Those that were shown before the table last changed, if they can be compared."""

    @classmethod
    def of(cls, document: Document, earlier: Figures | None = None) -> Figures:
        """Return the figures of a document, by way of some earlier ones where that is quicker."""
        if earlier and _has_the_same_views(earlier.document, document):
            return cls(document, earlier.context, earlier.listed, _to_compare(earlier, document))
        context = _followed(earlier, document) if earlier else context_of(document.table)
        if not any(isinstance(view, LiveLattice) for view in context.views):
            with suppress(LimitError):
                context.attach_lattice(max_concepts=MOST_COUNTED)
        listed = next((view for view in context.views if not isinstance(view, LiveLattice)), None)
        if listed is None:
            with suppress(LimitError):
                listed = _attach_list(context, document.settings)
        return cls(document, context, listed, earlier and _to_compare(earlier, document))

    @property
    def concepts(self) -> int | None:
        """The size of the whole lattice, unless that is more than `MOST_COUNTED`."""
        return next((len(v) for v in self.context.views if isinstance(v, LiveLattice)), None)

    @cached
    def question(self) -> Any:
        """The open question of the exploration, or `None`."""
        exploration = Exploration(self.context.copy(), self.document.standing, DUQUENNE_GUIGUES, ())
        with closing(exploration.questions()) as questions:
            return next(questions, None)

    @cached
    def former(self) -> dict[int, tuple[str, ...]]:
        """Map each drawn concept that has kept its intent or its extent to its former intent."""
        if self.before is None:
            return {}
        then = self.before.document.drawing.layout.content
        same = matches(self.document.drawing.layout.content, then)
        return {i: then.intents[j] for i, j in same.items()}

    @cached
    def came_and_went(self) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
        """The intents that are new in the diagram, and those that it has lost."""
        document = self.document
        earlier = self.before.document if self.before else document
        now, then = document.drawing.overview, earlier.drawing.overview
        if earlier is document or now.support != then.support:
            return [], []
        kept = {now.content.intents[i]: intent for i, intent in self.former.items()}
        if earlier.context.properties == document.context.properties:
            kept = {new: old for new, old in kept.items() if new == old}
        came = [intent for intent in now.content.intents if intent not in kept]
        return came, [intent for intent in then.content.intents if intent not in kept.values()]

    @cached
    def layout(self) -> Layout:
        """The diagram, with marks for what came and went."""
        earlier = self.before.document.drawing.layout if self.before else None
        return with_changes(self.document.drawing.layout, *self.came_and_went, earlier)


def _has_the_same_views(one: Document, other: Document) -> bool:
    return one.table is other.table and one.settings.of_the_list == other.settings.of_the_list


def _followed(earlier: Figures, document: Document) -> Context:
    """Return a context of a document's table, with those earlier views that follow it cheaply."""
    old, new = earlier.document.table, document.table
    if old.properties.listed != new.properties.listed:
        return context_of(new)
    rows = {} if old is new else changed_rows(old, new)
    gone = only_in(old.object_names, new.object_names)
    if len(rows) + len(gone) > 1:
        return context_of(new)
    context = earlier.context.copy()
    if earlier.document.settings.of_the_list != document.settings.of_the_list:
        for view in context.views:
            if not isinstance(view, LiveLattice):
                context.detach(view)
    try:
        for name in gone:
            context.remove_object(name)
        for name, row in rows.items():
            edit = context.set_object if name in old.object_names else context.add_object
            edit(name, new.properties.of(row))
    except LimitError:
        return context_of(new)
    return context if context.properties == new.properties.listed else context_of(new)


def _to_compare(earlier: Figures, document: Document) -> Figures | None:
    """Return what a document's figures are compared with. A new name changes no concept or rule."""
    old, new = earlier.document, document
    if old.settings != new.settings or new_names_of_properties(old.table, new.table):
        return None
    if old.table is new.table:
        is_tidied = old.drawing is not new.drawing and not new.drawing.arrangement.by_hand.scale
        return None if is_tidied else earlier.before
    return Figures(old, earlier.context, earlier.listed)


def _attach_list(context: Context, settings: Settings) -> Any:
    support = settings.support
    if settings.kind == ACCEPTED:
        return None
    if settings.kind == RULES:
        share = settings.confidence / 100
        return context.attach_rules(share, min_support=max(support, 1), max_rules=MOST_LISTED)
    return context.attach_basis(settings.kind, min_support=support, max_implications=MOST_LISTED)
