"""A lattice as the plain data of its line diagram, or of a summary if it is too large to draw."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...display import html
from ...display.line_diagram import DrawnConcept, inline_svg, line_diagram
from ...live.change import Change
from ...model.notation import counted
from .state import IntentDifference, LatticeState

MOST_SHOWN = 60
"""The concepts in a diagram that is shown unasked."""

MOST_DRAWN = 2000
"""The concepts in a diagram that Graphviz lays out within a minute or so."""


def draw(state: LatticeState, highlight: Any, **kwargs: Any) -> Any:
    """Return the line diagram. In an iceberg, each concept has its number of objects below it."""
    if len(state.members) > MOST_DRAWN:
        raise ValueError(f"{len(state.members):,} concepts are too many to draw. {advice(state)}")
    marked = set(_intents(state, highlight))
    iceberg = state.threshold > 1
    drawn = []
    for intent in state.ordered[0]:
        concept = state.lattices[0]._maker()(intent)
        lower = [neighbour.index for neighbour in concept.lower_neighbors]
        if not iceberg:
            drawn.append(
                DrawnConcept(concept.properties, concept.objects, lower, "", intent in marked)
            )
        elif concept.support >= state.threshold:
            drawn.append(
                DrawnConcept(
                    concept.properties, (), lower, f"{concept.support:,}", intent in marked
                )
            )
        else:  # the infimum, which stands for all that is too rare
            drawn.append(DrawnConcept((), (), lower, "", intent in marked))
    return line_diagram(drawn, **kwargs)


def _intents(state: LatticeState, highlight: Any) -> Iterable[int]:
    """Return the intents of some concepts, or those that a change brought, that are still known."""
    intents: list[Iterable[str]]
    if isinstance(highlight, Change):
        differences = [
            d for d in highlight._differences.values() if isinstance(d, IntentDifference)
        ]
        if not differences:
            raise ValueError("that change is of no lattice. Attach the lattice before the edit.")
        intents = [intent for difference in differences for intent in difference.added]
    else:
        given = (
            [highlight] if hasattr(highlight, "intent") else () if highlight is None else highlight
        )
        intents = [getattr(concept, "intent", concept) for concept in given]
    known = state.names.positions.keys()
    return (
        state.names.set_of(intent)
        for intent in intents
        if isinstance(intent, str) or known >= set(intent)
    )


def drawable_support(state: LatticeState) -> tuple[int, int]:
    """Return the least support that leaves few enough concepts to show, and their number."""
    largest = state.largest(MOST_SHOWN)
    support = largest[-1][0] + 1
    return support, 1 + sum(n >= support for n, _ in largest)


def advice(state: LatticeState) -> str:
    """Name the support that makes a large lattice drawable."""
    support, left = drawable_support(state)
    return f"With min_support={support} there are {counted(left, 'concept')}, which can be drawn."


def notebook_html(state: LatticeState) -> str:
    """Return the diagram of a small lattice, or else the largest concepts and some advice."""
    if len(state.members) > MOST_SHOWN:
        return html.panel(state.headline(), [("", state.excerpt())], advice(state))
    if svg := inline_svg(draw(state, None)):
        return html.figure(state.headline(), svg)
    return html.panel(
        state.headline(), [("", state.excerpt())], "Install Graphviz to see the diagram."
    )
