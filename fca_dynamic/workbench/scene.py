"""What the page shows of a document, as data for JSON. A name is plain text."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from ..kernel.bits import members
from ..model.notation import counted, question_in_words
from ..model.table import Table
from ..views.lattice import Diagram
from ..views.lattice.placing import matches
from .document import MOST_COUNTED, Document
from .listing import PAGE, list_of

ROWS_AT_ONCE = 2000


def scene_of(document: Document, before: Document | None, listed: int = PAGE) -> dict[str, Any]:
    """Return the table's first rows, the diagram and the list, with what differs from `before`."""
    table = document.context._table()
    scene: dict[str, Any] = {
        "properties": list(map(str, table.properties.listed)),
        "height": len(table),
        "rows": rows_of(table, 0),
        "settings": asdict(document.settings),
        "diagram": _diagram(document, before),
        "list": list_of(document, before, listed),
    }
    if document.is_blank:
        scene["properties"] = []
        scene["diagram"] |= {"title": "", "concepts": [], "edges": [], "labels": [], "gone": []}
        scene["list"] = {"title": "", "changes": [], "members": [], "hasMore": False}
    return scene


def rows_of(table: Table, start: int) -> list[dict[str, Any]]:
    """Return some objects, each with the positions of its properties."""
    slots = table.rows.slots_between(start, start + ROWS_AT_ONCE)
    rows = zip(table.objects.at(slots), table.rows.take(slots).tolist(), strict=True)
    return [{"name": str(name), "crosses": members(row)} for name, row in rows]


def question_of(document: Document) -> dict[str, Any]:
    """Return the state of the exploration."""
    question = document.question
    accepted = f"{counted(len(document.standing), 'implication')} accepted"
    if question is None:
        return {"text": f"No question is left: {accepted}.", "accepted": "", "question": None}
    sides = {side: list(map(str, names)) for side, names in question._asdict().items()}
    return {"text": question_in_words(*question), "accepted": accepted, "question": sides}


def _diagram(document: Document, before: Document | None) -> dict[str, Any]:
    diagram = document.diagram
    content = diagram._content
    picture = diagram._picture
    earlier = matches(content, before.diagram._content) if before else {}
    came, went = _came_and_went(document, before, earlier)
    concepts = [
        {
            "intent": list(map(str, content.intents[i])),
            "support": content.extents[i].bit_count(),
            "x": node.x,
            "y": node.y,
            "limits": [None if y is None else y * picture.scale for y in diagram._limits(i)],
            "was": _intent(before.diagram, earlier[i]) if before and i in earlier else None,
            "isNew": i in came,
            "hasProperties": node.has_properties,
            "hasObjects": node.has_objects,
            "above": members(content.order.above[i]),
        }
        for i, node in enumerate(picture.nodes)
    ]
    labels = [
        {
            "concept": label.node,
            "kind": label.kind,
            "lines": label.lines,
            "box": label.box,
            "isTied": label.is_tied,
        }
        for label in picture.labels
    ]
    return {
        "title": _title(document),
        "support": document.shown_support,
        "concepts": concepts,
        "edges": picture.edges,
        "labels": labels,
        "gone": [_gone(before.diagram, j, picture.scale) for j in went] if before else [],
        "bounds": picture.bounds,
    }


def _came_and_went(
    document: Document, before: Document | None, earlier: dict[int, int]
) -> tuple[list[int], list[int]]:
    """Return the positions of the new concepts, and the earlier positions of those that went."""
    if before is None or before.shown_support != document.shown_support:
        return [], []
    now = document.diagram._content.intents
    then = before.diagram._content.intents
    if before.context.properties == document.context.properties:
        earlier = {i: j for i, j in earlier.items() if now[i] == then[j]}
    kept = set(earlier.values())
    return [i for i in range(len(now)) if i not in earlier], [
        j for j in range(len(then)) if j not in kept
    ]


def _intent(diagram: Diagram, concept: int) -> list[str]:
    return list(map(str, diagram._content.intents[concept]))


def _gone(diagram: Diagram, concept: int, scale: float) -> dict[str, Any]:
    x, y = diagram._points[concept]
    return {"intent": _intent(diagram, concept), "x": x * scale, "y": y * scale}


def _title(document: Document) -> str:
    """Say how many concepts there are, and which of them are left out."""
    shown = len(document.diagram._points)
    total = document.concepts
    if shown == total:
        return counted(shown, "concept")
    whole = f"more than {MOST_COUNTED:,}" if total is None else f"{total:,}"
    support = document.shown_support
    reasons = ["introduce an object or a property"] if document.settings.introducers else []
    if support:
        reasons.append(f"have at least {counted(support, 'object')}")
    return f"{shown:,} of {whole} concepts: those that {' and '.join(reasons)}"
