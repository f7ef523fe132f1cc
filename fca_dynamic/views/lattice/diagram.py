"""The public class of a line diagram."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping
from types import MappingProxyType

from ...algorithms.layout import LEVEL
from ...display import html
from ...display.diagram.dot import digraph_of
from ...display.diagram.picture import Picture
from ...display.diagram.svg import svg_of
from ...io.files import Path, replacing, write_text
from ...io.tikz import tikz_of
from ...model.notation import counted
from ..options import require_choice
from .layout import Layout

_WRITERS = {"svg": svg_of, "tikz": tikz_of}
_TEXT_SUFFIXES = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz"}
_PAINTED_SUFFIXES = (".png", ".pdf")
PICTURE_SUFFIXES = (*_TEXT_SUFFIXES, *_PAINTED_SUFFIXES)


class Diagram:
    """A line diagram with straight edges. `Lattice.diagram` makes one, and edits do not alter it.

    It shows itself in a notebook. The upper half of a circle is filled if the concept introduces
    properties, and the lower half if it introduces objects.

    Examples:
        >>> from fca_dynamic import example
        >>> example().lattice.diagram()
        <Diagram: 5 concepts>
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    @property
    def positions(self) -> Mapping[tuple[str, ...], tuple[float, float]]:
        """Map each intent to the (x, y) of its concept. y grows upward, and a level is about 1.

        Examples:
            >>> from fca_dynamic import example
            >>> positions = example().lattice.diagram().positions
            >>> positions["hot",][1] > positions["hot", "milk"][1]
            True
        """
        places = ((x / LEVEL, -y / LEVEL) for x, y in self._layout.points)
        return MappingProxyType(dict(zip(self._layout.content.intents, places, strict=True)))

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
        names = [f"c{i}" for i in range(len(self._layout.points))]
        options = {"graph_attr": {"dpi": "144"}} if suffix == ".png" else {}
        painted = digraph_of(self._picture, names, options).pipe(suffix[1:])
        with replacing(path) as file:
            file.write(painted)

    @property
    def _picture(self) -> Picture:
        return self._layout.picture

    def __repr__(self) -> str:
        return f"<Diagram: {counted(len(self._layout.points), 'concept')}>"

    def _repr_svg_(self) -> str:
        return self.tostring()

    def _repr_html_(self) -> str:
        return html.figure("", html.image(self.tostring(), "Line diagram"))


def picture_suffix(path: Path) -> str:
    """Return the suffix of a picture's file, or say why it cannot be written."""
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    require_choice("the suffix of a picture", suffix, PICTURE_SUFFIXES)
    if suffix in _PAINTED_SUFFIXES and not shutil.which("dot"):
        raise ValueError(f"a {suffix} picture needs Graphviz. Install it, or write .svg or .tex.")
    return suffix
