"""A line diagram as SVG. It has its own white ground, and so reads on a dark page too."""

from __future__ import annotations

from html import escape

from .picture import COLOURS, FONT_SIZE, RADIUS, Label, Node, Picture

_BASELINE = 4  # below the middle of a line


def svg_of(picture: Picture) -> str:
    """Return one `svg` element."""
    left, top, right, bottom = picture.bounds
    size = f'width="{right - left:.0f}" height="{bottom - top:.0f}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" aria-label="Line diagram" '
        f'viewBox="{left:.0f} {top:.0f} {right - left:.0f} {bottom - top:.0f}" '
        f'font-family="Helvetica, Arial, \'Liberation Sans\', sans-serif" font-size="{FONT_SIZE}" '
        'text-anchor="middle">',
        f'<rect x="{left:.0f}" y="{top:.0f}" {size} rx="6" fill="white"/>',
    ]
    parts += [
        f'<circle class="gone" cx="{x:.1f}" cy="{y:.1f}" r="{RADIUS}" fill="none" '
        f'stroke="{COLOURS["gone"]}" stroke-dasharray="3 2"/>'
        for x, y in picture.gone
    ]
    for edge in picture.edges:
        upper, lower = (picture.nodes[end] for end in edge)
        colour, width = ("new", 1.8) if picture.is_marked(edge) else ("edge", 1.1)
        parts.append(
            f'<line x1="{upper.x:.1f}" y1="{upper.y:.1f}" x2="{lower.x:.1f}" y2="{lower.y:.1f}" '
            f'stroke="{COLOURS[colour]}" stroke-width="{width}"/>'
        )
    for node, box in picture.ties():
        x, y = box.nearest(node.x, node.y)
        path = f"M{node.x:.1f},{node.y:.1f}L{x:.1f},{y:.1f}"
        parts.append(f'<path class="tie" d="{path}" stroke="{COLOURS["note"]}"/>')
    parts += map(_ground, picture.labels)
    parts += map(_concept, picture.nodes)
    for label in picture.labels:
        slant = ' font-style="italic"' if label.kind == "object" else ""
        parts += [
            f'<text x="{x:.1f}" y="{y + _BASELINE:.1f}" fill="{COLOURS[label.kind]}"{slant}>'
            f"{escape(line)}</text>"
            for x, y, line in label.places()
        ]
    return "\n".join([*parts, "</svg>\n"])


def _ground(label: Label) -> str:
    """Return what dims the edges behind a label, with a frame if the label is tied."""
    left, top, right, bottom = label.box
    frame = f' stroke="{COLOURS["note"]}" stroke-width="0.6"' if label.is_tied else ""
    return (
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
        f'height="{bottom - top:.1f}" rx="3" fill="white" fill-opacity="0.75"{frame}/>'
    )


def _concept(node: Node) -> str:
    """Return a circle whose upper half is filled for properties, and its lower for objects."""
    circle = f'cx="{node.x:.1f}" cy="{node.y:.1f}" r="{RADIUS}"'
    colour, width = ("new", 3) if node.is_marked else ("object", 1.2)
    parts = [f'<circle {circle} fill="white" stroke="{COLOURS[colour]}" stroke-width="{width}"/>']
    inner = RADIUS - width / 2 + 0.2
    for kind, sweep, is_filled in (
        ("property", 1, node.has_properties),
        ("object", 0, node.has_objects),
    ):
        if is_filled:
            arc = f"M{node.x - inner:.1f},{node.y:.1f}a{inner:.1f},{inner:.1f} 0 0 {sweep}"
            parts.append(f'<path d="{arc} {2 * inner:.1f},0z" fill="{COLOURS[kind]}"/>')
    return f'<g class="concept{" new" if node.is_marked else ""}">{"".join(parts)}</g>'
