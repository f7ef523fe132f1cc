"""A basis or some rules as plain data, for a list that is read from its top."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..model.notation import WrittenRule, counted
from .rules import Rules


class Changed(NamedTuple):
    """How many members were `refuted`, were `replaced` or are `new`, and the best of them."""

    how: str
    total: int
    best: list[WrittenRule]


def size_in_words(view: Any) -> str:
    """Say how many members a view has, and which support they all have."""
    state = view._state()
    size = counted(len(view), state.named.noun)
    support = state.restriction.min_support
    return f"{size} of at least {counted(support, 'object')}" if support else size


def best_first(view: Any) -> Iterator[WrittenRule]:
    """Yield the members of a view, the best first."""
    named = view._state().named
    if isinstance(view, Rules):
        columns = named.columns()
        return (rule._written() for rule in columns.rules(columns.best_first()))
    rules: Iterator[WrittenRule] = named.written(sort=True)
    return rules


def changes_between(earlier: Any, later: Any, most: int) -> list[Changed]:
    """Return what two views of one kind differ in, with at `most` so many members of each sort."""
    difference = later._state().difference(earlier._state())
    went = difference._went
    refuted = difference._refuted.members
    groups = {
        "refuted": went.part(refuted),
        "replaced": went.part(went.members - refuted),
        "new": difference._came,
    }
    return [
        Changed(how, len(named), list(named.excerpt(most).rules))
        for how, named in groups.items()
        if len(named)
    ]
