"""All of a document but its table, as JSON.

It is one object with these keys:

- `version`: 1.
- `settings`: the list's `kind`, `support` and `confidence`; `diagram_support` and `introducers`.
- `accepted`: each implication's `premise` and `conclusions`.
- `concepts`, `placed`: `intent`, `x` and `y` of each concept that is shown, or placed by hand.
- `labels`: the same for each dragged label, from its concept, with its `kind`.
- `origin`: only in unsaved work, the SHA-256 of the file that it began from.
- `scale`: that of the layout once something is placed by hand, or null.
"""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from typing import Any

from ..algorithms.layout import Point, out_of_order
from ..context import Context
from ..model.implication import FullImplication
from ..views.lattice.diagram import ByHand, Diagram, Intent
from ..views.lattice.placing import placed_near
from .document import Document
from .requests import field, texts
from .settings import Settings

VERSION = 1

_FARTHEST = 1_000_000


def notes_of(document: Document, origin: str | None = None) -> str:
    """Return the settings, the accepted implications and the arrangement.

    Unsaved work has an `origin` too: the checksum of the file that it began from.
    """
    diagram = document.diagram
    points, labels, scale = diagram._by_hand
    shown = zip(diagram._content.intents, diagram._points, strict=True)
    notes = {
        "version": VERSION,
        "settings": asdict(document.settings),
        "accepted": [one._asdict() for one in document.accepted],
        "concepts": [_placed(frozenset(intent), point) for intent, point in shown],
        "placed": [_placed(intent, point) for intent, point in points.items()],
        "labels": [_placed(intent, to) | {"kind": kind} for (intent, kind), to in labels.items()],
        "scale": scale,
    }
    return json.dumps(notes | {"origin": origin} if origin else notes)


def origin_of(text: str | None) -> str | None:
    """Return the `origin` in some notes, if they have one that can be read."""
    try:
        origin: str = field(json.loads(text or "{}"), "origin", str)
    except (TypeError, ValueError, RecursionError):
        return None
    return origin


def _placed(intent: Intent, place: tuple[float, float]) -> dict[str, Any]:
    return {"intent": sorted(intent), "x": round(place[0]), "y": round(place[1])}


def document_of(table: Context, text: str) -> Document:
    """Return the document of a table with some notes, which may be of an earlier table.

    Raises:
        ValueError, TypeError: The notes are damaged, or of a later release.
    """
    notes = json.loads(text)
    if field(notes, "version", int) != VERSION:
        raise ValueError("they are of a later release")
    accepted = tuple(
        FullImplication(tuple(texts(one, "premise")), tuple(texts(one, "conclusions")))
        for one in field(notes, "accepted", list)
    )
    settings = Settings().changed(field(notes, "settings", dict))
    scale = field(notes, "scale", float, type(None))
    if scale is not None and not 0 < scale < _FARTHEST:
        raise ValueError(f"{scale} is no scale")
    labels = {
        (_intent(label), field(label, "kind", str)): _point(label)
        for label in field(notes, "labels", list)
    }
    by_hand = ByHand(_points(notes, "placed"), labels, scale)
    document = Document.of(table, settings, None, accepted)
    content = document.diagram._content
    points = _points(notes, "concepts")
    intents = map(frozenset, content.intents)
    earlier = {i: points[intent] for i, intent in enumerate(intents) if intent in points}
    if len(earlier) == len(content.intents) and not out_of_order(content.order, earlier):
        return replace(document, diagram=Diagram(content, list(earlier.values()), [], by_hand))
    return replace(document, diagram=placed_near(content, earlier, by_hand))


def _points(notes: Any, key: str) -> dict[Intent, Point]:
    return {_intent(entry): _point(entry) for entry in field(notes, key, list)}


def _intent(entry: Any) -> Intent:
    return frozenset(texts(entry, "intent"))


def _point(entry: Any) -> Point:
    point = field(entry, "x", int), field(entry, "y", int)
    if max(map(abs, point)) > _FARTHEST:
        raise ValueError(f"the place {point} is too far away")
    return point
