"""The diagram of a document, which is laid out only once somebody needs it."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from typing import NamedTuple

from ..algorithms.layout import Point, out_of_order
from ..caching import cached
from ..model.table import Table
from ..views.lattice.layout import ByHand, Content, Intent, Layout
from ..views.lattice.placing import placed, placed_near
from .overview import Overview, overview_of
from .settings import Settings


class Arrangement(NamedTuple):
    """Where the concepts of a diagram were, as it is stored."""

    points: Mapping[Intent, Point]
    by_hand: ByHand


class Drawing:
    """The concepts that some settings choose from a table, `like` an earlier diagram."""

    def __init__(self, table: Table, settings: Settings, like: Layout | Arrangement | None) -> None:
        self._table = table
        self._settings = settings
        self._like = like

    @cached
    def overview(self) -> Overview:
        """The concepts that are drawn."""
        return overview_of(self._table, self._settings)

    @cached
    def layout(self) -> Layout:
        """Those concepts with their places."""
        if isinstance(self._like, Arrangement):
            return _arranged(self.overview.content, self._like)
        return placed(self.overview.content, self._like)

    @property
    def _latest(self) -> Layout | Arrangement | None:
        return self.layout if "layout" in vars(self) else self._like

    @property
    def arrangement(self) -> Arrangement:
        """The places as far as they are known, without laying anything out."""
        latest = self._latest
        if isinstance(latest, Layout):
            return Arrangement(
                dict(zip(latest.positions, latest.points, strict=True)), latest.by_hand
            )
        return latest or Arrangement({}, ByHand())

    def of_table(self, table: Table) -> Drawing:
        """Return the drawing of a later table, whose concepts stay near their places."""
        return Drawing(table, self._settings, self._latest)

    def with_settings(self, settings: Settings) -> Drawing:
        """Return the drawing of other concepts. It starts afresh, unless it was made by hand."""
        if settings.of_the_diagram == self._settings.of_the_diagram:
            return self
        like = self._latest
        return Drawing(self._table, settings, like if like and like.by_hand.scale else None)

    def with_layout(self, layout: Layout) -> Drawing:
        """Return the drawing of the same concepts in other places."""
        drawing = copy.copy(self)
        drawing.layout = layout
        return drawing

    def tidied(self) -> Drawing:
        """Return the drawing with the automatic arrangement."""
        return Drawing(self._table, self._settings, None)


def _arranged(content: Content, arrangement: Arrangement) -> Layout:
    """Lay out some content by an arrangement, which may be that of an earlier table."""
    points, by_hand = arrangement
    intents = map(frozenset, content.intents)
    earlier = {i: points[intent] for i, intent in enumerate(intents) if intent in points}
    if len(earlier) == len(content.intents) and not out_of_order(content.order, earlier):
        return Layout(content, list(earlier.values()), by_hand)
    return placed_near(content, earlier, by_hand)
