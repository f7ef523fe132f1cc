"""The requests that make a new document. They name things, so a repeated one hits nothing else."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from ..context import Context
from ..errors import LimitError
from ..model.implication import FullImplication
from .document import MOST_LISTED, Document
from .overview import least_support
from .pasting import add_properties, paste
from .requests import Request, existing, field, new_name, texts

_FARTHEST = 100_000  # points, for a dragged concept or label


class Outcome(NamedTuple):
    """A new document, the `edit` that gives a context its table, and the place of that edit."""

    document: Document
    edit: Callable[[Context], object] | None = None
    focus: dict[str, str] | None = None


def require_a_property(document: Document) -> None:
    """Refuse what makes no sense for a blank table."""
    if document.is_blank:
        raise ValueError("Add a property first.")


def _edited(document: Document, edit: Callable[[Context], object], **focus: Any) -> Outcome:
    return Outcome(document.edited(edit), edit, {key: str(name) for key, name in focus.items()})


def _object(document: Document, request: Request) -> Any:
    return existing(field(request, "object", str), document.context.objects, "object")


def _property(document: Document, request: Request) -> Any:
    return existing(field(request, "property", str), document.context.properties, "property")


# The table


def _set_cell(document: Document, request: Request) -> Outcome:
    name = _object(document, request)
    column = _property(document, request)
    cross = field(request, "cross", bool)
    return _edited(
        document, lambda c: c.set_cell(name, column, cross), object=name, property=column
    )


def _add_objects(document: Document, request: Request) -> Outcome:
    names = _new_names(request)
    return _edited(document, lambda c: c.add_objects([(n, ()) for n in names]), object=names[-1])


def _add_properties(document: Document, request: Request) -> Outcome:
    names = _new_names(request)
    return _edited(document, lambda c: add_properties(c, names), property=names[-1])


def _new_names(request: Request) -> list[str]:
    return list(map(new_name, texts(request, "names") or [""]))


def _rename_object(document: Document, request: Request) -> Outcome:
    old = _object(document, request)
    new = new_name(field(request, "name", str))
    return _edited(document, lambda c: c.rename_object(old, new), object=new)


def _rename_property(document: Document, request: Request) -> Outcome:
    old = _property(document, request)
    new = new_name(field(request, "name", str))
    # An implication about a removed property is not about the one that now takes its name.
    is_free = new not in document.context.properties
    kept = [
        one for one in document.accepted if not is_free or new not in one.premise + one.conclusions
    ]
    if len(kept) < len(document.accepted):
        warnings.warn(f"What you accepted about the removed “{new}” is dropped.", stacklevel=1)
    accepted = tuple(
        FullImplication(*(tuple(new if name == old else name for name in side) for side in one))
        for one in kept
    )
    document = replace(document, accepted=accepted)
    return _edited(document, lambda c: c.rename_property(old, new), property=new)


def _remove_object(document: Document, request: Request) -> Outcome:
    name = _object(document, request)
    return _edited(document, lambda c: c.remove_object(name), object=name)


def _remove_property(document: Document, request: Request) -> Outcome:
    name = _property(document, request)
    return _edited(document, lambda c: c.remove_property(name), property=name)


def _paste(document: Document, request: Request) -> Outcome:
    text = field(request, "text", str)
    corner = None
    if "object" in request and "property" in request:
        corner = _object(document, request), _property(document, request)
    return _edited(document, lambda c: paste(c, text, corner))


# What is shown


def _choose(document: Document, request: Request) -> Outcome:
    changes = field(request, "settings", dict)
    settings = document.settings.changed(changes)
    if changes.get("diagram_support"):
        least = least_support(document.context._table(), settings)
        if settings.diagram_support < least:
            raise ValueError(
                f"At a support of {settings.diagram_support:,} there are too many concepts to "
                f"draw. The least that works is {least:,}."
            )
    try:
        return Outcome(document.with_settings(settings))
    except LimitError:
        cause = f"That list would have more than {MOST_LISTED:,} members."
        raise ValueError(f"{cause} Choose a higher support first.") from None


def _move(document: Document, request: Request) -> Outcome:
    """Move a concept to a place or, with `label`, that label to an offset from its concept."""
    diagram = document.diagram
    wanted = set(texts(request, "intent"))
    found = [
        i for i, names in enumerate(diagram._content.intents) if set(map(str, names)) == wanted
    ]
    if not found:
        raise ValueError("That concept is no longer there.")
    x, y = field(request, "x", int), field(request, "y", int)
    if max(abs(x), abs(y)) > _FARTHEST:
        raise ValueError("That place is too far from the diagram.")
    if "label" in request:
        diagram = diagram._with_label_at(found[0], field(request, "label", str), (x, y))
    else:
        scale = diagram._picture.scale
        diagram = diagram._moved(found[0], round(x / scale), round(y / scale))
    return Outcome(replace(document, diagram=diagram))


def _tidy(document: Document, request: Request) -> Outcome:
    return Outcome(document.tidied())


# Exploration


def _accept(document: Document, request: Request) -> Outcome:
    return Outcome(replace(document, accepted=(*document.accepted, _question(document, request))))


def _refute(document: Document, request: Request) -> Outcome:
    _question(document, request)
    name = new_name(field(request, "name", str))
    known = document.context.properties
    row = [existing(text, known, "property") for text in texts(request, "properties")]
    document.require_counterexample(name, row)
    return _edited(document, lambda c: c.add_object(name, row), object=name)


def _question(document: Document, request: Request) -> FullImplication:
    """Return the open question, if it is the one that a request answers."""
    asked = [texts(request, side) for side in FullImplication._fields]
    question: FullImplication | None = document.question
    if question is None or [list(map(str, side)) for side in question] != asked:
        raise ValueError("That question is no longer open.")
    return question


ACTIONS: dict[str, Callable[[Document, Request], Outcome]] = {
    "set cell": _set_cell,
    "add object": _add_objects,
    "add property": _add_properties,
    "rename object": _rename_object,
    "rename property": _rename_property,
    "remove object": _remove_object,
    "remove property": _remove_property,
    "paste": _paste,
    "choose": _choose,
    "move": _move,
    "tidy": _tidy,
    "accept": _accept,
    "refute": _refute,
}
