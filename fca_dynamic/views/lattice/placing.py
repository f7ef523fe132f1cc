"""Give the concepts of a diagram their places: near their earlier ones, or where the user says."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ...algorithms.layout import LEVEL, Point, lay_out, out_of_order
from ...model.names import listed
from ...model.notation import join_names
from .layout import ByHand, Content, Intent, Layout

_FARTHEST = 1000  # levels


def placed(
    content: Content, like: Layout | None, positions: Mapping[Any, Any] | None = None
) -> Layout:
    """Lay out some content, if need be `like` an earlier layout."""
    given = _points_of(content, positions or {})
    if like is None:
        return placed_near(content, {}, ByHand(), given)
    same = matches(content, like.content)
    earlier = {i: like.points[j] for i, j in same.items()}
    by_hand = _carried_over(content, like, same)
    if not given and _is_same_order(content, like.content, same):
        return Layout(content, [earlier[i] for i in range(len(earlier))], by_hand)
    return placed_near(content, earlier, by_hand, given)


def placed_near(
    content: Content, earlier: Mapping[int, Point], by_hand: ByHand, given: Mapping[int, Point] = {}
) -> Layout:
    """Lay out concepts near some `earlier` points. Those `given`, or placed by hand, stay."""
    intents = list(map(frozenset, content.intents))
    points = {**by_hand.points, **{intents[i]: point for i, point in given.items()}}
    fixed = {i: points[intent] for i, intent in enumerate(intents) if intent in points}
    while wrong := out_of_order(content.order, fixed):  # earlier places give way to the order
        del fixed[next(i for i in [*wrong, *fixed] if i not in given)]
    laid_out = lay_out(content.order, {**earlier, **fixed}, fixed)
    return Layout(content, laid_out, by_hand._replace(points=points))


def _points_of(content: Content, positions: Mapping[Any, Any]) -> dict[int, Point]:
    """Return the point of each concept that the user has given a position, or say what is wrong."""
    if not isinstance(positions, Mapping):
        raise TypeError(f"positions maps concepts or intents to (x, y), unlike {positions!r}")
    known = {frozenset(intent): i for i, intent in enumerate(content.intents)}
    points = {}
    for concept, (x, y) in positions.items():
        intent = listed(getattr(concept, "intent", concept), "properties")
        if frozenset(intent) not in known:
            raise KeyError(f"no concept of the diagram has the intent {{{join_names(intent)}}}")
        if not math.hypot(x, y) <= _FARTHEST:
            raise ValueError(f"a level is about 1 high, so ({x}, {y}) is too far away")
        points[known[frozenset(intent)]] = round(x * LEVEL), round(-y * LEVEL)
    for lower in out_of_order(content.order, points):
        names = join_names(content.intents[lower])
        raise ValueError(f"{{{names}}} must lie below every greater concept, and y grows upward")
    return points


def _carried_over(content: Content, like: Layout, same: Mapping[int, int]) -> ByHand:
    """Return what was placed by hand, also under the new intent of a concept that has one."""
    points, labels, scale = like.by_hand
    later: dict[Intent, Intent] = {
        frozenset(like.content.intents[j]): frozenset(content.intents[i]) for i, j in same.items()
    }
    return ByHand(
        {**points, **{later[old]: point for old, point in points.items() if old in later}},
        {
            **labels,
            **{(later[old], kind): to for (old, kind), to in labels.items() if old in later},
        },
        scale,
    )


def _is_same_order(content: Content, old: Content, same: Mapping[int, int]) -> bool:
    return len(same) == len(content.intents) == len(old.intents) and all(
        {same[upper] for upper in uppers} == set(old.order.uppers[same[i]])
        for i, uppers in enumerate(content.order.uppers)
    )


def matches(content: Content, old: Content) -> dict[int, int]:
    """Map each concept that kept its intent or, failing that, its extent to its old position."""
    by_intent = {frozenset(intent): i for i, intent in enumerate(old.intents)}
    found = {
        i: by_intent[frozenset(intent)]
        for i, intent in enumerate(content.intents)
        if frozenset(intent) in by_intent
    }
    taken = set(found.values())
    by_extent = {extent: i for i, extent in enumerate(old.extents) if i not in taken}
    for i, extent in enumerate(content.extents):
        if i not in found and extent in by_extent:
            found[i] = by_extent.pop(extent)
    return found
