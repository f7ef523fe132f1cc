"""All of a document but its table, as JSON.

It is one object with these keys:

- `version`: 1.
- `settings`: the list's `kind`, `support` and `confidence`; `diagram_support` and `introducers`;
  the words for a `cross` and for `no_cross`.
- `accepted`: each implication's `premise` and `conclusions`.
- `refuted`: those of them that the table refutes. Earlier releases lack it.
- `concepts`, `placed`: `intent`, `x` and `y` of each concept that is shown, or placed by hand.
- `labels`: the same for each dragged label, from its concept, with its `kind`.
- `scale`: that of the layout once something is placed by hand, or null.
- `origin`, `history`: only in unsaved work. See `rescue.py`.
"""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

from ..algorithms.layout import Point
from ..io import saved
from ..live.revision import Revision
from ..model.implication import FullImplication
from ..views.lattice.layout import ByHand, Intent
from .accepted import Accepted, remaining
from .document import Document
from .drawing import Arrangement, Drawing
from .requests import field, texts
from .settings import Settings

VERSION = 1

_FARTHEST = 1_000_000


def notes_of(document: Document) -> dict[str, Any]:
    """Return the settings, the accepted implications and the arrangement."""
    shown, (points, labels, scale) = document.drawing.arrangement
    return {
        "version": VERSION,
        "settings": asdict(document.settings),
        "accepted": [one._asdict() for one in document.accepted],
        "refuted": [one._asdict() for one in document.accepted if one in document.refuted],
        "concepts": [_placed(intent, point) for intent, point in shown.items()],
        "placed": [_placed(intent, point) for intent, point in points.items()],
        "labels": [_placed(intent, to) | {"kind": kind} for (intent, kind), to in labels.items()],
        "scale": scale,
    }


def save_with_notes(revision: Revision, notes: str, path: str, beside: str | None) -> None:
    """Write a `.fcad` file that has some notes in it, as private as the file `beside`."""
    table = replace(revision.live_table, workbench=notes)
    saved.save(lambda: revision._replace(table=table), path, {}, True, beside)


def _placed(intent: Intent, place: tuple[float, float]) -> dict[str, Any]:
    return {"intent": sorted(intent), "x": round(place[0]), "y": round(place[1])}


def document_of(revision: Revision, notes: Any) -> Document:
    """Return the document of a table with some notes, which may be of an earlier table.

    Raises:
        ValueError, TypeError: The notes are damaged, or of a later release.
    """
    if field(notes, "version", int) != VERSION:
        raise ValueError("they are of a later release")
    settings = Settings().changed(field(notes, "settings", dict))
    scale = field(notes, "scale", float, type(None))
    if scale is not None and not 0 < scale < _FARTHEST:
        raise ValueError(f"{scale} is no scale")
    labels = {
        (_intent(label), field(label, "kind", str)): _point(label)
        for label in field(notes, "labels", list)
    }
    by_hand = ByHand(_points(notes, "placed"), labels, scale)
    table = revision.live_table
    drawing = Drawing(table, settings, Arrangement(_points(notes, "concepts"), by_hand))
    refuted = accepted_in(notes, "refuted") if "refuted" in notes else ()
    accepted = remaining(accepted_in(notes), table.properties.positions, refuted)
    return Document(revision, settings, drawing, accepted)


def accepted_in(notes: Any, key: str = "accepted") -> Accepted:
    """Return the accepted implications as they were stored."""
    return tuple(
        FullImplication(tuple(texts(one, "premise")), tuple(texts(one, "conclusions")))
        for one in field(notes, key, list)
    )


def _points(notes: Any, key: str) -> dict[Intent, Point]:
    return {_intent(entry): _point(entry) for entry in field(notes, key, list)}


def _intent(entry: Any) -> Intent:
    return frozenset(texts(entry, "intent"))


def _point(entry: Any) -> Point:
    point = field(entry, "x", int), field(entry, "y", int)
    if max(map(abs, point)) > _FARTHEST:
        raise ValueError(f"the place {point} is too far away")
    return point
