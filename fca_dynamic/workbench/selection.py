"""Which concept and which objects belong to a selected concept or rule."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..kernel.bits import members
from ..model.table import Table
from .figures import Figures

_MOST_NAMED = 60  # objects


def selected(figures: Figures, needed: Sequence[str], concluded: Sequence[str] | None) -> Any:
    """Describe the concept of the `needed` properties, or return `None` if a name has gone.

    A rule has `concluded` properties too, and perhaps exceptions. The `concept` is a position in
    the diagram, and `None` if that concept is not drawn.
    """
    table = figures.document.table
    known = {str(name): name for name in table.properties.listed}
    if not known.keys() >= {*needed, *(concluded or ())}:
        return None
    premise, conclusions = (
        table.properties.set_of([known[name] for name in names])
        for names in (needed, concluded or ())
    )
    intent = table.properties.of(table.rows.close(premise))
    layout = figures.document.drawing.layout
    concept = layout.positions.get(frozenset(intent))
    above = layout.content.order.above
    is_drawn = concept is not None
    return {
        "concept": concept,
        "above": members(above[concept]) if concept is not None else [],
        "below": [i for i, uppers in enumerate(above) if is_drawn and concept in members(uppers)],
        "needed": list(map(str, intent if concluded is None else needed)),
        "concluded": concluded,
        "objects": _objects(table, premise, None),
        "exceptions": _objects(table, premise, conclusions) if concluded else None,
    }


def _objects(table: Table, having: int, unless: int | None) -> dict[str, Any]:
    slots = table.rows.having(having, unless)
    return {"count": len(slots), "names": list(map(str, table.objects.at(slots[:_MOST_NAMED])))}
