"""What becomes of the accepted implications when properties are renamed or removed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce

from ..model.implication import FullImplication
from ..model.notation import join_names

Accepted = tuple[FullImplication, ...]


def written(implication: FullImplication) -> str:
    """Return an implication as the page writes it."""
    return f"{join_names(implication.premise) or '∅'} → {join_names(implication.conclusions)}"


def renamed(accepted: Accepted, names: Mapping[str, str]) -> Accepted:
    """Return the implications with new names for some properties."""
    return tuple(
        FullImplication(*(tuple(names.get(name, name) for name in side) for side in one))
        for one in accepted
    )


def remaining(accepted: Accepted, properties: Collection[str], refuted: Accepted) -> Accepted:
    """Return implications that say all that the accepted ones say about some properties.

    Nothing is derived from those that are `refuted`. Each keeps only what it says by itself.
    """
    named = (name for one in accepted for side in one for name in side)
    gone = dict.fromkeys(name for name in named if name not in properties)
    if not gone:
        return accepted
    standing = tuple(one for one in accepted if one not in refuted)
    groups = [standing, *((one,) for one in refuted)]
    return tuple(dict.fromkeys(one for group in groups for one in reduce(_without, gone, group)))


def _without(accepted: Accepted, gone: str) -> Accepted:
    """Take a property out. Where it was a premise, whatever implies it takes its place."""
    kept: list[FullImplication] = []
    for premise, conclusions in accepted:
        if gone not in premise and (rest := _but(conclusions, [gone])):
            kept.append(FullImplication(premise, rest))
    reasons = [one.premise for one in accepted if gone in _but(one.conclusions, one.premise)]
    for premise, conclusions in (one for one in accepted if gone in one.premise):
        for reason in reasons:
            joined = _but([*reason, *premise], [gone])
            if rest := _but(conclusions, {gone, *_closure(joined, kept)}):
                kept.append(FullImplication(joined, rest))
    return tuple(dict.fromkeys(kept))


def _but(names: Iterable[str], others: Collection[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for name in names if name not in others))


def _closure(names: Iterable[str], implications: Sequence[FullImplication]) -> set[str]:
    known = set(names)
    while new := {
        name for one in implications if known.issuperset(one.premise) for name in one.conclusions
    }.difference(known):
        known |= new
    return known
