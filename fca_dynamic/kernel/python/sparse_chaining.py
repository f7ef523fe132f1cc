"""Closure under rules that are lists of attributes, at a cost that does not follow the width.

A bit set takes memory for every attribute that there is, which many short rules on many attributes
cannot afford. Here each attribute knows the rules that have it in their premise, and a closure
looks only at the rules of the attributes that it reaches, as unit propagation does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from ..bits import Monitor, members
from .family import Family

_Label = TypeVar("_Label")


class SparseChainer:
    """Closes lists of attributes under (premise, conclusions) pairs of such lists."""

    def __init__(self, width: int, rules: Iterable[tuple[Sequence[int], Sequence[int]]]) -> None:
        self._width = width
        self._rules = list(rules)
        self._using: dict[int | None, list[int]] = {}  # `None` has the rules without a premise
        for position, (premise, _) in enumerate(self._rules):
            for a in premise or (None,):
                self._using.setdefault(a, []).append(position)

    def close(self, known: Iterable[int]) -> list[int]:
        """Return the closure of `known`, ascending."""
        reached = set(known)
        for _ in self._walk(list(reached), reached):
            pass
        return sorted(reached)

    def close_to_labels(
        self, known: Iterable[int], labels: tuple[_Label, ...]
    ) -> tuple[_Label, ...]:
        """Return the same, with the label of each attribute in its place."""
        return tuple(map(labels.__getitem__, self.close(known)))

    def implies(self, premise: Iterable[int], conclusions: Iterable[int]) -> bool:
        """Return whether the closure of `premise` has the `conclusions`, as soon as it has."""
        reached = set(premise)
        wanted = set(conclusions)
        return wanted <= reached or any(wanted <= reached for _ in self._walk([*reached], reached))

    def applied(self, known: Iterable[int]) -> list[int]:
        """Return the positions of the rules that add something to `known`, breadth first."""
        queue = list(dict.fromkeys(known))
        return list(self._walk(queue, set(queue)))

    def leaders(self, sources: Sequence[int], monitor: Monitor) -> list[int]:
        """Return, for each of the ascending `sources`, the first of them with the same closure."""
        sizes: dict[int, int] = {}
        leaders = []
        for a in sources:
            monitor(0)
            closure = self.close([a])
            sizes[a] = len(closure)
            leaders.append(next(b for b in closure if sizes.get(b) == len(closure)))
        return leaders

    def short_implications(self, sources: Sequence[int], kept: int, monitor: Monitor) -> Family:
        """Return each a → d that holds among the `kept`, for a of the ascending `sources`."""
        is_kept = set(members(kept))
        sectors = defaultdict(list)
        for a in filter(is_kept.__contains__, sources):
            premise = 1 << a
            implied = is_kept.intersection(self.close([a])) - {a}
            monitor(len(implied))
            for d in implied:
                sectors[d].append(premise)
        return Family(self._width, sectors)

    def _walk(self, queue: list[int], reached: set[int]) -> Iterator[int]:
        """Extend the `queue` and `reached` to their closure, and yield each rule that does so."""
        visited: dict[int, int] = {}  # for each rule, how many attributes of its premise
        a = None
        waiting = iter(queue)  # it grows as we go
        while True:
            for position in self._using.get(a, ()):
                premise, conclusions = self._rules[position]
                count = visited[position] = visited.get(position, 0) + 1
                if count >= len(premise) and not reached.issuperset(conclusions):
                    queue += [d for d in conclusions if d not in reached]
                    reached.update(conclusions)
                    yield position
            if (a := next(waiting, None)) is None:
                return
