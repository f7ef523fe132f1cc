"""What the page sends, taken apart with messages that say what is wrong."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..display.diagram.picture import is_legible

Request = dict[str, Any]


def field(request: Any, key: str, *kinds: type) -> Any:
    """Return a member of a request, which must be of one of some types."""
    if not isinstance(request, dict) or type(request.get(key)) not in kinds:
        raise TypeError(f"the request needs {key!r} as {kinds[0].__name__}")
    return request.get(key)


def texts(request: Any, key: str) -> list[str]:
    """Return a member that is a list of strings."""
    values = field(request, key, list)
    if not all(isinstance(value, str) for value in values):
        raise TypeError(f"the request needs {key!r} as a list of names")
    return list(values)


def existing(name: str, names: Iterable[Any], noun: str) -> Any:
    """Return the object or the property that the page calls by a name."""
    for known in names:
        if str(known) == name:
            return known
    raise ValueError(f"There is no {noun} “{name}” any more.")


def new_name(text: str) -> str:
    """Return a name that was typed, or say why it is none."""
    name = text.strip()
    if not is_legible(name):
        raise ValueError("A name needs a letter, and may hold no control character.")
    return name
