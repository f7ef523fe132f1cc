"""A line diagram as plain data. Lengths are in points, and y grows downward."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ...model.notation import quoted

RADIUS = 7
FONT_SIZE = 12
LINE_HEIGHT = 14
COLOURS = {
    "property": "#1a6ac2",
    "object": "#222222",
    "edge": "#7d838c",
    "new": "#e8710a",
    "gone": "#b3261e",
    "note": "#555555",
}

_SPACES_AND_JOINERS = re.compile("[ \u00a0\u2000-\u200a\u200c\u200d\u202f\u3000]")
_MOST_OBJECTS = 6  # names in one label
_LINE_LENGTH = 18  # characters, in a label of a few lines
_MOST_LINES = 6  # past this, the lines of a label grow longer
# The widths of letters in Helvetica and Arial, as shares of the font's size, rounded up.
_WIDTHS = {" .,:;'!|ijlI": 0.3, "ftr-()[]/\\": 0.38, "mwMW@%": 0.98}
_CAPITAL_WIDTH = 0.76
_LETTER_WIDTH = 0.6


class Node(NamedTuple):
    """A concept: its place, the lines above and below it, and what it introduces."""

    x: float
    y: float
    above: Sequence[str] = ()
    below: Sequence[str] = ()
    has_properties: bool = False
    has_objects: bool = False
    is_marked: bool = False


class Box(NamedTuple):
    """A rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def middle(self) -> tuple[float, float]:
        """Its centre."""
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def nearest(self, x: float, y: float) -> tuple[float, float]:
        """Return its point that is nearest to another."""
        return min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)


class Label(NamedTuple):
    """Centred lines of text in a box. The kind is a key of `COLOURS`, and a note has no node."""

    node: int | None
    kind: str
    lines: Sequence[str]
    box: Box
    is_tied: bool = False
    """Whether a line leads to its concept, since another one is as near."""

    def places(self) -> list[tuple[float, float, str]]:
        """Return each line after the x and y of its middle."""
        x = (self.box.left + self.box.right) / 2
        top = self.box.top + LINE_HEIGHT / 2
        return [(x, top + i * LINE_HEIGHT, line) for i, line in enumerate(self.lines)]


class Picture(NamedTuple):
    """All that is drawn. An edge is (upper, lower), and `gone` has the places of lost concepts."""

    nodes: Sequence[Node]
    edges: Sequence[tuple[int, int]]
    labels: Sequence[Label]
    gone: Sequence[tuple[float, float]]
    bounds: Box
    scale: float  # points for each unit of the layout
    bounds_without_notes: Box

    def is_marked(self, edge: tuple[int, int]) -> bool:
        """Return whether an edge ends in a marked concept."""
        return any(self.nodes[end].is_marked for end in edge)

    def ties(self) -> list[tuple[Node, Box]]:
        """Return the concept and the box of each label that is framed, and tied by a line."""
        tied = [label for label in self.labels if label.is_tied]
        return [(self.nodes[label.node], label.box) for label in tied if label.node is not None]


def property_lines(names: Sequence[str]) -> list[str]:
    """Return the lines of a label that has all of some names."""
    texts = [visible(name) for name in names]
    texts = [f"{text}," for text in texts[:-1]] + texts[-1:]
    length = max(_LINE_LENGTH, int((2 * _MOST_LINES * sum(map(len, texts))) ** 0.5) // 2)
    lines: list[str] = []
    for text in texts:
        if lines and len(lines[-1]) + len(text) < length:
            lines[-1] += f" {text}"
        elif len(text) <= length + _LINE_LENGTH // 3:
            lines.append(text)
        else:
            lines += textwrap.wrap(text, length, break_long_words=False, break_on_hyphens=False)
    return lines


def object_lines(names: Sequence[str]) -> list[str]:
    """Return the lines of a label that has some names or, of many, the first and their count."""
    if len(names) <= _MOST_OBJECTS:
        return property_lines(names)
    return [*property_lines(names[: _MOST_OBJECTS // 2]), f"... {len(names):,} in all"]


def visible(name: str) -> str:
    """Return a name as it is, or in quotes if some of it could not be seen."""
    name = str(name)
    return name if is_legible(name) else quoted(name)


def is_legible(name: str) -> bool:
    """Return whether a name has a letter, and nothing unseen but spaces and joiners."""
    letters = "".join(_SPACES_AND_JOINERS.split(name))
    return bool(letters) and letters.isprintable()


def width_of(text: str) -> float:
    """Return a width that a line of text does not exceed."""
    return FONT_SIZE * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.1
    usual = _CAPITAL_WIDTH if letter.isupper() else _LETTER_WIDTH
    return next((width for letters, width in _WIDTHS.items() if letter in letters), usual)
