"""The requests that change the work. They name things, so a late one hits nothing else.

None of them waits for the figures. An edit changes the user's context, all or nothing, and a choice
returns another document.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..context import Context
from ..context.exploration import Exploration
from ..context.records import violations
from ..model.implication import FullImplication
from .document import Document
from .overview import least_support
from .pasting import add_properties
from .requests import Request, existing, field, new_name, texts

_FARTHEST = 100_000  # points, for a dragged concept or label


def require_a_property(document: Document) -> None:
    """Refuse what makes no sense for a blank table."""
    if document.is_blank:
        raise ValueError("Add a property first.")


def _object(context: Context, request: Request) -> Any:
    return existing(field(request, "object", str), context.objects, "object")


def _property(context: Context, request: Request) -> Any:
    return existing(field(request, "property", str), context.properties, "property")


def _properties(context: Context, request: Request, key: str) -> tuple[Any, ...]:
    return tuple(existing(text, context.properties, "property") for text in texts(request, key))


def _name(request: Request) -> str:
    return new_name(field(request, "name", str))


def _names(request: Request) -> list[str]:
    return list(map(new_name, texts(request, "names") or [""]))


# The table


def _set_cell(context: Context, request: Request) -> None:
    cell = _object(context, request), _property(context, request)
    context.set_cell(*cell, field(request, "cross", bool))


EDITS: dict[str, Callable[[Context, Request], object]] = {
    "set cell": _set_cell,
    "add object": lambda c, request: c.add_objects([(name, ()) for name in _names(request)]),
    "add property": lambda c, request: add_properties(c, _names(request)),
    "rename object": lambda c, request: c.rename_object(_object(c, request), _name(request)),
    "rename property": lambda c, request: c.rename_property(_property(c, request), _name(request)),
    "remove object": lambda c, request: c.remove_object(_object(c, request)),
    "remove property": lambda c, request: c.remove_property(_property(c, request)),
}


# What is shown


def _choose(document: Document, request: Request) -> Document:
    changes = field(request, "settings", dict)
    settings = document.settings.changed(changes)
    if changes.get("diagram_support"):
        least = least_support(document.table, settings)
        if settings.diagram_support < least:
            raise ValueError(
                f"At a support of {settings.diagram_support:,} there are too many concepts to "
                f"draw. The least that works is {least:,}."
            )
    return document.with_settings(settings)


def _move(document: Document, request: Request) -> Document:
    """Move a concept to a place or, with `label`, that label to an offset from its concept."""
    layout = document.drawing.layout
    concept = layout.positions.get(frozenset(_properties(document.context, request, "intent")))
    if concept is None:
        raise ValueError("That concept is no longer there.")
    x, y = field(request, "x", int), field(request, "y", int)
    if max(abs(x), abs(y)) > _FARTHEST:
        raise ValueError("That place is too far from the diagram.")
    if "label" in request:
        layout = layout.with_label_at(concept, field(request, "label", str), (x, y))
    else:
        scale = layout.picture.scale
        layout = layout.moved(concept, round(x / scale), round(y / scale))
    return replace(document, drawing=document.drawing.with_layout(layout))


# Exploration


def _implication(context: Context, request: Request) -> FullImplication:
    return FullImplication(*(_properties(context, request, key) for key in FullImplication._fields))


def _question(document: Document, request: Request) -> FullImplication:
    """Return the question that a request answers, unless an answer or an edit has settled it."""
    asked = _implication(document.context, request)
    is_empty = {*asked.conclusions} <= {*asked.premise}
    if is_empty or asked in document.accepted or violations(document.table, [asked]):
        raise ValueError("That question is no longer open.")
    return asked


def _accept(document: Document, request: Request) -> Document:
    return replace(document, accepted=(*document.accepted, _question(document, request)))


def _withdraw(document: Document, request: Request) -> Document:
    wrong = _implication(document.context, request)
    if wrong not in document.accepted:
        raise ValueError("That implication is no longer accepted.")
    return replace(document, accepted=tuple(one for one in document.accepted if one != wrong))


def refute(context: Context, document: Document, request: Request) -> None:
    """Add a counterexample, unless it refutes nothing or contradicts an answer."""
    row = _properties(context, request, "properties")
    exploration = Exploration(context, document.standing, DUQUENNE_GUIGUES, ())
    exploration.refute(_question(document, request), _name(request), row)


CHOICES: dict[str, Callable[[Document, Request], Document]] = {
    "choose": _choose,
    "move": _move,
    "tidy": lambda document, request: replace(document, drawing=document.drawing.tidied()),
    "accept": _accept,
    "withdraw": _withdraw,
}
