"""The requests that only read: more rows, a name, more of the list, an export."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..views.lattice import Diagram
from ..views.options import require_choice, whole_number
from .actions import require_a_property
from .document import Document
from .figures import Figures
from .listing import page_of, text_of_list
from .requests import Request, field, texts
from .scene import rows_of
from .writing_back import marked_for_excel

_SUFFIXES = {
    "lattice": {"svg": "svg", "tikz": "tex"},
    "table": {"cxt": "cxt", "csv": "csv"},
    "implications": {"text": "txt", "csv": "csv", "latex": "tex"},
}


def _start(request: Request) -> int:
    return whole_number("start", field(request, "start", int))


def _rows(document: Document, request: Request) -> dict[str, Any]:
    return {"rows": rows_of(document.table, min(_start(request), len(document.table)))}


def _find(document: Document, request: Request) -> dict[str, Any]:
    """Return the next name that has some text. The properties are counted after the objects."""
    names = [*document.context.objects, *document.context.properties]
    text = field(request, "text", str).casefold()
    start = min(_start(request), len(names))
    in_turn = (*range(start, len(names)), *range(start))
    return {"found": next((i for i in in_turn if text in str(names[i]).casefold()), None)}


def _list(figures: Figures, request: Request) -> dict[str, Any]:
    search = field(request, "search", dict)
    terms = {
        side: [texts({side: names}, side) for names in field(search, side, list)]
        for side in ("premise", "conclusions", "either")
    }
    return page_of(figures, terms, _start(request))


def _export(figures: Figures, request: Request) -> dict[str, Any]:
    require_a_property(figures.document)
    part = field(request, "part", str)
    frmat = field(request, "format", str)
    require_choice("part", part, tuple(_SUFFIXES))
    require_choice("format", frmat, tuple(_SUFFIXES[part]))
    if part == "implications":
        text = text_of_list(figures, frmat)
    elif part == "lattice":
        text = Diagram(figures.layout).tostring(frmat)
    else:
        text = figures.document.context.tostring(frmat)
    name = f"{part}.{_SUFFIXES[part][frmat]}"
    return {"file": {"name": name, "text": marked_for_excel(text, frmat)}}


OF_THE_TABLE: dict[str, Callable[[Document, Request], dict[str, Any]]] = {
    "rows": _rows,
    "find": _find,
}
OF_THE_FIGURES: dict[str, Callable[[Figures, Request], dict[str, Any]]] = {
    "list": _list,
    "export": _export,
}
