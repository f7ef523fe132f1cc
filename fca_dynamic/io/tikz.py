"""A line diagram as a `tikzpicture`, which needs only the package tikz."""

from __future__ import annotations

from ..display.diagram.picture import COLOURS, LINE_HEIGHT, RADIUS, Picture
from .latex import escaped_text

_FONT_SIZE = 11  # LaTeX's sans serif font then fits the boxes of the labels


def tikz_of(picture: Picture) -> str:
    """Return the environment, for `\\input`. A picture that is wider than the line shrinks."""
    width = picture.bounds.right - picture.bounds.left
    fitting = rf"scale={{min(1, (\linewidth - \parindent) / {width:.0f}pt)}}, transform shape"
    lines = [rf"\begin{{tikzpicture}}[x=1pt, y=-1pt, {fitting}]"]
    lines += [
        rf"\definecolor{{fca{kind}}}{{HTML}}{{{colour[1:].upper()}}}"
        for kind, colour in COLOURS.items()
    ]
    lines += [rf"\coordinate (c{i}) at {_at(n.x, n.y)};" for i, n in enumerate(picture.nodes)]
    lines += [
        rf"\draw[fcagone, dashed] {_at(*place)} circle ({RADIUS}pt);" for place in picture.gone
    ]
    for edge in picture.edges:
        look = "fcanew, very thick" if picture.is_marked(edge) else "fcaedge, semithick"
        lines.append(rf"\draw[{look}] (c{edge[0]}) -- (c{edge[1]});")
    for node, box in picture.ties():
        tie = f"{_at(node.x, node.y)} -- {_at(*box.nearest(node.x, node.y))}"
        lines.append(rf"\draw[fcanote] {tie} {_at(*box[:2])} rectangle {_at(*box[2:])};")
    for i, node in enumerate(picture.nodes):
        lines.append(rf"\fill[white] (c{i}) circle ({RADIUS}pt);")
        halves = ("property", 180, node.has_properties), ("object", -180, node.has_objects)
        lines += [
            rf"\fill[fca{kind}] (c{i}) ++({RADIUS},0) arc (0:{angle}:{RADIUS}pt) -- cycle;"
            for kind, angle, is_filled in halves
            if is_filled
        ]
        look = "fcanew, ultra thick" if node.is_marked else "fcaobject, semithick"
        lines.append(rf"\draw[{look}] (c{i}) circle ({RADIUS}pt);")
    font = rf"\fontsize{{{_FONT_SIZE}}}{{{LINE_HEIGHT}}}\selectfont\sffamily"
    for label in picture.labels:
        slant = r"\slshape" if label.kind == "object" else ""
        look = (
            f"text=fca{label.kind}, font={font}{slant}, inner sep=0.5pt, "
            "fill=white, fill opacity=0.8, text opacity=1"
        )
        lines += [
            rf"\node[{look}] at {_at(x, y)} {{{escaped_text(line)}}};"
            for x, y, line in label.places()
        ]
    return "\n".join([*lines, "\\end{tikzpicture}\n"])


def _at(x: float, y: float) -> str:
    return f"({x:.1f},{y:.1f})"
