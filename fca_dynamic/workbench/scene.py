"""What the page shows of a document and of its figures, as data for JSON. A name is plain text."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from ..errors import LimitError
from ..kernel.bits import members
from ..model.notation import counted, question_in_words
from ..model.table import Table
from .document import Document
from .figures import MOST_LISTED, Figures
from .listing import PAGE, list_of
from .overview import MOST_COUNTED

ROWS_AT_ONCE = 2000


def scene_of(document: Document) -> dict[str, Any]:
    """Return what needs no computing: the table's first rows and the settings."""
    table = document.table
    return {
        "properties": [] if document.is_blank else list(map(str, table.properties.listed)),
        "height": len(table),
        "rows": rows_of(table, 0),
        "settings": asdict(document.settings),
    }


def scene_of_figures(figures: Figures, listed: int = PAGE) -> dict[str, Any]:
    """Return the diagram and the beginning of the list, with what the last edit did to them."""
    diagram = _diagram(figures)
    if not figures.document.is_blank:
        return {"diagram": diagram, "list": list_of(figures, listed)}
    return {
        "diagram": diagram | {"title": "", "concepts": [], "edges": [], "labels": [], "gone": []},
        "list": {"title": "", "changes": [], "members": [], "hasMore": False},
    }


def rows_of(table: Table, start: int) -> list[dict[str, Any]]:
    """Return some objects, each with the positions of its properties."""
    slots = table.rows.slots_between(start, start + ROWS_AT_ONCE)
    rows = zip(table.objects.at(slots), table.rows.take(slots).tolist(), strict=True)
    return [{"name": str(name), "crosses": members(row)} for name, row in rows]


def question_of(figures: Figures) -> dict[str, Any]:
    """Return the state of the exploration."""
    try:
        question = figures.question
    except LimitError:
        text = f"This table has too many implications to explore: over {MOST_LISTED:,}."
        return {"text": text, "accepted": "", "question": None}
    accepted = f"{counted(len(figures.document.standing), 'implication')} accepted"
    if question is None:
        return {"text": f"No question is left: {accepted}.", "accepted": "", "question": None}
    sides = {side: list(map(str, names)) for side, names in question._asdict().items()}
    return {"text": question_in_words(*question), "accepted": accepted, "question": sides}


def _diagram(figures: Figures) -> dict[str, Any]:
    layout = figures.layout
    picture = layout.picture
    _, went = figures.came_and_went
    concepts = [
        {
            "intent": list(map(str, layout.content.intents[i])),
            "x": node.x,
            "y": node.y,
            "limits": [None if y is None else y * picture.scale for y in layout.limits(i)],
            "was": list(map(str, figures.former[i])) if i in figures.former else None,
            "isNew": node.is_marked,
            "hasProperties": node.has_properties,
            "hasObjects": node.has_objects,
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
        if label.node is not None
    ]
    return {
        "title": _title(figures),
        "support": figures.document.drawing.overview.support,
        "hasOutgrown": figures.before is not None and _is_cut(figures) > _is_cut(figures.before),
        "concepts": concepts,
        "edges": picture.edges,
        "labels": labels,
        "gone": [
            {"intent": list(map(str, intent)), "x": x, "y": y}
            for intent, (x, y) in zip(went, picture.gone, strict=True)
        ],
        "bounds": picture.bounds_without_notes,
    }


def _is_cut(figures: Figures) -> bool:
    return figures.document.drawing.overview.support > figures.document.settings.diagram_support


def _title(figures: Figures) -> str:
    """Say how many concepts there are, and which of them are left out."""
    document = figures.document
    shown = len(figures.layout.points)
    total = figures.concepts
    if shown == total:
        return counted(shown, "concept")
    whole = f"more than {MOST_COUNTED:,}" if total is None else f"{total:,}"
    support = document.drawing.overview.support
    reasons = ["introduce an object or a property"] if document.settings.introducers else []
    if support:
        reasons.append(f"have at least {counted(support, 'object')}")
    return f"{shown:,} of {whole} concepts: those that {' and '.join(reasons)}"
