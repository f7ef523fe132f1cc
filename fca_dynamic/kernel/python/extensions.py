"""One search from many refuted premises to the minimal true ones that lie above them.

A true premise above a refuted one must escape its counterexamples: the rows that have it and lack
the conclusion. So the first counterexample gives the choices, which are the attributes that it
lacks. As in `search.py`, a choice stays only if each attribute keeps a *witness*: a row that lacks
the conclusion and that attribute, but has the rest. Extensions that are still refuted go into the
next round.

This is the paper's body-building for all the new rows at once. The table's witnesses take the place
of its E_C, so the other implications of the basis are never looked at.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..bits import Monitor, members, set_of
from .family import Family
from .rows import Rows


def extensions(
    rows: Rows,
    refuted: Family,
    usable: int,
    below: Sequence[int] | None,
    max_premise: int,
    monitor: Monitor,
) -> Family:
    """Return the minimal premises of `usable` attributes that some refuted implications lead to.

    Where those were the broken part of a basis, these are all its new implications. In an order, an
    attribute takes the place of those `below` it, and its witness must have those too.
    """
    lower = below or [0] * rows.width

    def has_witness(premise: int, p: int, lacking: int) -> bool:
        return bool(rows.extent(premise ^ 1 << p | lower[p]) & lacking & ~rows.extent(1 << p))

    def sector(d: int) -> set[int]:
        lacking = ~rows.extent(1 << d)
        found = set()
        this_round = {p for p in refuted.premises(d) if rows.extent(p) & lacking}
        while this_round:
            longer = {
                extended for premise in this_round for extended in extend(premise, d, lacking)
            }
            monitor(len(longer))
            this_round = {premise for premise in longer if rows.extent(premise) & lacking}
            found |= longer - this_round
        return found

    def extend(premise: int, d: int, lacking: int) -> list[int]:
        counterexamples = rows.extent(premise) & lacking
        first = rows.row((counterexamples & -counterexamples).bit_length() - 1)
        choices = set_of(x for x in members(usable & ~first) if x != d and not lower[x] & ~first)
        extended = (premise & ~lower[x] | 1 << x for x in members(choices))
        return [
            longer
            for longer in extended
            if longer.bit_count() <= max_premise
            if all(has_witness(longer, p, lacking) for p in members(longer & premise))
        ]

    return Family(rows.width, {d: sector(d) for d in members(refuted.conclusions)})
