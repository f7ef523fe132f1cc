"""The requests that only read a document: more rows, more of the list, a name, an export."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..views.options import require_choice, whole_number
from .actions import require_a_property
from .document import Document
from .listing import page_of, text_of_list
from .requests import Request, field, texts
from .scene import rows_of

_SUFFIXES = {
    "lattice": {"svg": "svg", "tikz": "tex"},
    "table": {"cxt": "cxt", "csv": "csv"},
    "implications": {"text": "txt", "csv": "csv", "latex": "tex"},
}


def _start(request: Request) -> int:
    return whole_number("start", field(request, "start", int))


def _rows(document: Document, request: Request) -> dict[str, Any]:
    table = document.context._table()
    return {"rows": rows_of(table, min(_start(request), len(table)))}


def _list(document: Document, request: Request) -> dict[str, Any]:
    search = field(request, "search", dict)
    terms = {
        side: [texts({side: names}, side) for names in field(search, side, list)]
        for side in ("premise", "conclusions", "either")
    }
    return page_of(document, terms, _start(request))


def _find(document: Document, request: Request) -> dict[str, Any]:
    """Return the row of the object with an exact name, or the next whose name has some text."""
    names = list(map(str, document.context.objects))
    text = field(request, "text", str)
    start = min(_start(request), len(names))
    if request.get("exact") and text in names:
        return {"row": names.index(text)}
    in_turn = (*range(start, len(names)), *range(start))
    return {"row": next((row for row in in_turn if text.lower() in names[row].lower()), None)}


def _export(document: Document, request: Request) -> dict[str, Any]:
    require_a_property(document)
    part = field(request, "part", str)
    frmat = field(request, "format", str)
    require_choice("part", part, tuple(_SUFFIXES))
    require_choice("format", frmat, tuple(_SUFFIXES[part]))
    if part == "implications":
        text = text_of_list(document, frmat)
    else:
        text = (document.diagram if part == "lattice" else document.context).tostring(frmat)
    return {"file": {"name": f"{part}.{_SUFFIXES[part][frmat]}", "text": text}}


QUERIES: dict[str, Callable[[Document, Request], dict[str, Any]]] = {
    "rows": _rows,
    "list": _list,
    "find": _find,
    "export": _export,
}
