"""The public class of a line diagram."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from ...algorithms.layout import LEVEL, Order, Point
from ...caching import cached
from ...display import html
from ...display.diagram.dot import digraph_of
from ...display.diagram.labels import labelled
from ...display.diagram.picture import Node, Picture
from ...display.diagram.svg import svg_of
from ...io.files import Path, replacing, write_text
from ...io.tikz import tikz_of
from ...model.notation import counted
from ..options import require_choice

_WRITERS = {"svg": svg_of, "tikz": tikz_of}
_TEXT_SUFFIXES = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz"}
_PAINTED_SUFFIXES = (".png", ".pdf")
PICTURE_SUFFIXES = (*_TEXT_SUFFIXES, *_PAINTED_SUFFIXES)
_POINTS_PER_LEVEL = 54
_LEAST_RISE = LEVEL // 4  # of an edge whose end is moved by hand

Intent = frozenset[str]


class Content(NamedTuple):
    """What a diagram shows, wherever its concepts are. Each sequence has an item for each concept.

    The extents are bit sets. They tell a concept again after its properties have changed.
    """

    order: Order
    intents: Sequence[tuple[str, ...]]
    extents: Sequence[int]
    nodes: Sequence[Node]
    notes: Sequence[tuple[str, str]]


class ByHand(NamedTuple):
    """What was placed by hand, by intent. It is kept while its concept is not shown, too."""

    points: Mapping[Intent, Point] = {}
    labels: Mapping[tuple[Intent, str], tuple[float, float]] = {}
    """From the concept to the middle of its label of some kind, in points."""
    scale: float | None = None
    """The scale of the picture, if it must not grow, so that nothing moves on the screen."""


class Diagram:
    """A line diagram with straight edges. `Lattice.diagram` makes one, and edits do not alter it.

    It shows itself in a notebook. The upper half of a circle is filled if the concept introduces
    properties, and the lower half if it introduces objects.

    Examples:
        >>> from fca_dynamic import example
        >>> example().lattice.diagram()
        <Diagram: 5 concepts>
    """

    def __init__(
        self,
        content: Content,
        points: Sequence[Point],
        gone: Sequence[Point],
        by_hand: ByHand,
    ) -> None:
        self._content = content
        self._points = points
        self._gone = gone
        self._by_hand = by_hand

    @property
    def positions(self) -> Mapping[tuple[str, ...], tuple[float, float]]:
        """Map each intent to the (x, y) of its concept. y grows upward, and a level is about 1.

        Examples:
            >>> from fca_dynamic import example
            >>> positions = example().lattice.diagram().positions
            >>> positions["hot",][1] > positions["hot", "milk"][1]
            True
        """
        places = ((x / LEVEL, -y / LEVEL) for x, y in self._points)
        return MappingProxyType(dict(zip(self._content.intents, places, strict=True)))

    def tostring(self, frmat: str = "svg") -> str:
        """Return the picture as text.

        Args:
            frmat: `"svg"`, or `"tikz"` for a `tikzpicture` that needs only the package tikz.

        Returns:
            The text, in which every name is escaped.

        Raises:
            ValueError: The format is neither.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.diagram().tostring("svg")[:4]
            '<svg'
        """
        require_choice("frmat", frmat, tuple(_WRITERS))
        return _WRITERS[frmat](self._picture)

    def tofile(self, path: Path) -> None:
        """Write the picture, atomically.

        Args:
            path: Its suffix is `.svg`, `.tex` or, where Graphviz is installed, `.png` or `.pdf`.

        Raises:
            ValueError: The suffix is none of those, or it needs Graphviz.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.diagram().tofile("drinks.svg")
        """
        suffix = picture_suffix(path)
        if suffix in _TEXT_SUFFIXES:
            write_text(path, [self.tostring(_TEXT_SUFFIXES[suffix])])
            return
        names = [f"c{i}" for i in range(len(self._points))]
        options = {"graph_attr": {"dpi": "144"}} if suffix == ".png" else {}
        painted = digraph_of(self._picture, names, options).pipe(suffix[1:])
        with replacing(path) as file:
            file.write(painted)

    @cached
    def _picture(self) -> Picture:
        content = self._content
        places = zip(content.nodes, self._points, strict=True)
        nodes = [node._replace(x=x, y=y) for node, (x, y) in places]
        edges = list(zip(content.order.ends[::2], content.order.ends[1::2], strict=True))
        places_of = {frozenset(intent): i for i, intent in enumerate(content.intents)}
        _, labels, scale = self._by_hand
        offsets = {(places_of[i], kind): to for (i, kind), to in labels.items() if i in places_of}
        start = scale or _POINTS_PER_LEVEL / LEVEL
        return labelled(nodes, edges, self._gone, content.notes, start, offsets, not scale)

    def _limits(self, concept: int) -> tuple[int | None, int | None]:
        """Return the least and the greatest y at which all edges of a concept still rise."""
        order = self._content.order
        above = [self._points[upper][1] + _LEAST_RISE for upper in order.uppers[concept]]
        below = [self._points[lower][1] - _LEAST_RISE for lower in order.lowers[concept]]
        return max(above, default=None), min(below, default=None)

    def _moved(self, concept: int, x: int, y: int) -> Diagram:
        """Return the diagram with one concept as near to a place as the order allows."""
        least, greatest = self._limits(concept)
        if least is not None:
            y = max(y, least)
        if greatest is not None:
            y = min(y, greatest)
        points = list(self._points)
        while (x, y) in points[:concept] + points[concept + 1 :]:
            x += _LEAST_RISE * 2
        points[concept] = x, y
        placed = {**self._by_hand.points, frozenset(self._content.intents[concept]): (x, y)}
        by_hand = self._by_hand._replace(points=placed, scale=self._picture.scale)
        return Diagram(self._content, points, self._gone, by_hand)

    def _with_label_at(self, concept: int, kind: str, offset: tuple[float, float]) -> Diagram:
        """Return the diagram with the middle of one label at an offset from its concept."""
        key = frozenset(self._content.intents[concept]), kind
        labels = {**self._by_hand.labels, key: offset}
        by_hand = self._by_hand._replace(labels=labels, scale=self._picture.scale)
        return Diagram(self._content, self._points, self._gone, by_hand)

    def __repr__(self) -> str:
        return f"<Diagram: {counted(len(self._points), 'concept')}>"

    def _repr_svg_(self) -> str:
        return self.tostring()

    def _repr_html_(self) -> Any:
        return html.figure("", self.tostring())


def picture_suffix(path: Path) -> str:
    """Return the suffix of a picture's file, or say why it cannot be written."""
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    require_choice("the suffix of a picture", suffix, PICTURE_SUFFIXES)
    if suffix in _PAINTED_SUFFIXES and not shutil.which("dot"):
        raise ValueError(f"a {suffix} picture needs Graphviz. Install it, or write .svg or .tex.")
    return suffix
