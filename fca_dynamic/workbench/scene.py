"""What the page shows, as data for JSON. A property is its position, and a name is plain text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..context import Context
from ..display.diagram.picture import visible
from ..kernel.bits import members
from ..model.notation import counted, question_in_words
from ..views.lattice import Diagram
from ..views.lattice.placing import matches
from .moment import Moment

ROWS_AT_ONCE = 200
_MOST_LISTED = 300  # implications
_MOST_NAMED = 60  # objects of a concept or an implication
_MOST_CULPRITS = 3


def scene_of(moment: Moment, before: Moment | None, rows: int = ROWS_AT_ONCE) -> dict[str, Any]:
    """Return the table's first rows, the diagram and the basis, with what differs from `before`."""
    context = moment.context
    settings = moment.settings
    is_comparable = before is not None and before.settings == settings
    return {
        "properties": list(map(visible, context.properties)),
        "height": context.shape.objects,
        "rows": rows_of(context, 0, rows),
        "kind": settings.kind,
        "support": settings.support,
        "hidesUnsupported": settings.hides_unsupported,
        "diagram": _diagram(moment, before, marks_new=is_comparable),
        "basis": _basis(moment, before if is_comparable else None),
        "exploration": _exploration(moment) if moment.is_exploring else None,
    }


def rows_of(context: Context, start: int, count: int = ROWS_AT_ONCE) -> list[dict[str, Any]]:
    """Return some objects, each with its crosses."""
    positions = _positions(context)
    return [
        {"name": visible(name), "crosses": [positions[p] for p in context.intension([name])]}
        for name in context.objects[start : start + count]
    ]


def _positions(context: Context) -> dict[str, int]:
    return {name: position for position, name in enumerate(context.properties)}


def _objects(context: Context, properties: Iterable[str]) -> dict[str, Any]:
    extent = context.extension(properties)
    return {"support": len(extent), "objects": list(map(visible, extent[:_MOST_NAMED]))}


def _diagram(moment: Moment, before: Moment | None, *, marks_new: bool) -> dict[str, Any]:
    diagram = moment.diagram
    picture = diagram._picture
    order = diagram._content.order
    positions = _positions(moment.context)
    earlier = matches(diagram._content, before.diagram._content) if before else {}
    concepts = []
    for i, (intent, node) in enumerate(zip(diagram.positions, picture.nodes, strict=True)):
        is_new = marks_new and i not in earlier
        if marks_new and before and before.context.properties == moment.context.properties:
            is_new = intent not in before.diagram._content.intents
        concepts.append(
            {
                "x": node.x,
                "y": node.y,
                "limits": _limits(diagram, i),
                "was": earlier.get(i),
                "isNew": is_new,
                "hasProperties": node.has_properties,
                "hasObjects": node.has_objects,
                "above": list(members(order.above[i])),
                "intent": [positions[name] for name in intent],
                **_objects(moment.context, intent),
            }
        )
    iceberg = f" with at least {counted(moment.settings.support, 'object')}"
    return {
        "title": counted(len(concepts), "concept") + (iceberg if moment.settings.support else ""),
        "concepts": concepts,
        "edges": picture.edges,
        "labels": [
            {"concept": label.node, "kind": label.kind, "lines": label.places()}
            for label in picture.labels
        ],
        "bounds": picture.bounds,
    }


def _limits(diagram: Diagram, concept: int) -> list[float | None]:
    scale = diagram._picture.scale
    return [None if limit is None else limit * scale for limit in diagram._limits(concept)]


def _basis(moment: Moment, before: Moment | None) -> dict[str, Any]:
    context = moment.context
    positions = _positions(context)
    named = moment.basis._state().named
    came: Sequence[Any] = []
    went = []
    change = ""
    if before and before.basis is not moment.basis:
        difference: Any = moment.basis._state().difference(before.basis._state())
        came = difference.added._named().excerpt(_MOST_LISTED).rules
        went = [_gone(context, rule) for rule in difference.removed._named().excerpt().rules]
        change = f"{len(difference.removed):,} went, {len(difference.added):,} came"
    new = {rule[:2] for rule in came}
    best: Sequence[Any] = named.excerpt(_MOST_LISTED).rules
    accepted = set(moment.accepted)
    listed = [
        {
            "premise": [positions[name] for name in rule.premise],
            "conclusions": [positions[name] for name in rule.conclusions],
            "isNew": rule[:2] in new,
            "isAccepted": rule[:2] in accepted,
            **_objects(context, rule.premise),
        }
        for rule in [*came, *(rule for rule in best if rule[:2] not in new)]
    ]
    return {
        "title": counted(len(named), "implication"),
        "change": change,
        "listed": listed,
        "more": len(named) - len(listed),
        "went": went,
    }


def _gone(context: Context, rule: Any) -> dict[str, Any]:
    """Return a lost implication by names, since its properties may have gone too."""
    culprits: tuple[str, ...] = ()
    if {*rule.premise, *rule.conclusions} <= set(context.properties):
        culprits = next(iter(context.violations([rule[:2]]).values()), ())
    return {
        "premise": list(map(visible, rule.premise)),
        "conclusions": list(map(visible, rule.conclusions)),
        "brokenBy": list(map(visible, culprits[:_MOST_CULPRITS])),
    }


def _exploration(moment: Moment) -> dict[str, Any]:
    question = moment.question()
    accepted = f"{counted(len(moment.accepted), 'implication')} accepted"
    if question is None:
        return {"text": f"No question is left: {accepted}.", "premise": None}
    positions = _positions(moment.context)
    return {
        "text": question_in_words(question.premise, question.conclusions),
        "accepted": accepted,
        "premise": [positions[name] for name in question.premise],
    }
