"""Whether a lattice is distributive or modular, from its intents and their neighbours.

The join of two concepts has the intersection of their intents, so j ≤ x if j's intent contains x's.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, reduce
from itertools import combinations
from operator import and_

Neighbours = Callable[[int], Collection[int]]


def are_join_prime(irreducibles: Sequence[int], infimum: int) -> bool:
    """Return whether no join-irreducible is below the join of those that are not above it.

    That is so exactly if the lattice is distributive.
    """
    for intent in irreducibles:
        not_above = [other for other in irreducibles if other & ~intent]
        if not reduce(and_, not_above, infimum) & ~intent:
            return False
    return True


def is_semimodular_both_ways(intents: Iterable[int], above: Neighbours, below: Neighbours) -> bool:
    """Return whether any two neighbours on one side of a concept share one on that side.

    A finite lattice is modular exactly if that holds upwards and downwards.
    """
    sides = [cache(lambda intent, side=side: frozenset(side(intent))) for side in (above, below)]
    for intent in intents:
        for neighbours in sides:
            for one, other in combinations(neighbours(intent), 2):
                if neighbours(one).isdisjoint(neighbours(other)):
                    return False
    return True
