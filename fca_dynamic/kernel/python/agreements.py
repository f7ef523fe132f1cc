"""Which records agree on which columns, for the dependencies between those columns.

A *column* here is a group of attributes, and two rows *agree* on it if they have the same crosses
there. The *agree set* of two rows has the columns on which they do. One more column comes last, the
*identity*, on which no two rows agree.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..bits import Monitor, members, set_of
from .family import Family
from .rows import Rows

Pairs = dict[int, tuple[int, int]]
"""Maps agree sets to the slots of two rows that have them, the older row first."""


class Agreements:
    """The rows of a table by column. `column_of` has that of each attribute, or -1.

    If there are `namesakes`, the first column has no attributes, and is the one that names the
    rows. Two rows agree on it only if their slots are in one of those groups. The first group,
    which may be empty, has the rows without a name.

    Some methods take a set of columns with `gaps`. In those, a row without a cross or a name has a
    gap. A gap in a premise agrees with no other, and a gap is never the commonest value.
    """

    def __init__(
        self,
        rows: Rows,
        column_of: Sequence[int],
        columns: int,
        namesakes: Sequence[Sequence[int]] | None,
    ) -> None:
        groups = [set_of(a for a, c in enumerate(column_of) if c == own) for own in range(columns)]
        self._slots = rows.having(0)
        self._values = {
            slot: (*(rows.row(slot) & group for group in groups), slot) for slot in self._slots
        }
        self._columns = columns
        if namesakes is not None:
            codes = {
                s: group[0] + 1 if i else 0 for i, group in enumerate(namesakes) for s in group
            }
            for slot, values in self._values.items():
                self._values[slot] = (codes.get(slot, slot + 1), *values[1:])

    def neighbours(self, most: int, monitor: Monitor) -> Pairs:
        """Return the pairs that are neighbours when the last rows are sorted by each column."""
        order = self._slots[-most:]
        pairs: list[tuple[int, int]] = []
        # Sorting is stable, so after one round the other columns break the ties.
        for turn in range(2 * self._columns):
            values = {slot: self._values[slot][turn % self._columns] for slot in order}
            order.sort(key=values.__getitem__)
            pairs += pairwise(order) if turn >= self._columns else ()
            monitor(0)
        return self._by_agree_set(pairs)

    def refuting(
        self, family: Family, new: Sequence[int] | None, share: int, shares: int, monitor: Monitor
    ) -> Pairs:
        """Return a pair against each dependency that fails, or against one of their `shares`.

        If there are `new` slots, the dependencies are known to hold among all other rows.
        """
        wanted = set(self._slots if new is None else new)
        pairs = []
        for d in members(family.conclusions):
            for premise in family.premises(d)[share::shares]:
                clusters = (c for c in self._clusters(premise) if not wanted.isdisjoint(c))
                adjacent = (pair for cluster in clusters for pair in pairwise(cluster))
                differing = (
                    (g, h) for g, h in adjacent if self._values[g][d] != self._values[h][d]
                )
                if pair := next(differing, None):
                    pairs.append(pair)
                monitor(0)
        return self._by_agree_set(pairs)

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each set of columns, how many rows agree on it with an earlier row."""
        return [len(self._slots) - len(self._clusters(premise)) for premise in premises]

    def changes(self, premise: int, gaps: int, most: int) -> list[tuple[int, int, int]]:
        """Count, for each column, the rows in the clusters of a premise that have a value there.

        Then come the number of their `strays`, and what it would be if they were one cluster.
        With more strays than `most`, all three are 0.
        """
        clusters = self._shared(premise, gaps)
        found = []
        for d in range(self._columns):
            strays = 0
            judged: list[int] = []
            for cluster in clusters:
                if times := self._commonest(cluster, gaps, d)[1]:
                    strays += len(cluster) - times
                    judged += cluster
                if strays > most:
                    strays, judged = 0, []
                    break
            found.append((len(judged), strays, len(judged) - self._commonest(judged, gaps, d)[1]))
        return found

    def strays(self, premise: int, gaps: int, column: int) -> list[tuple[int, int, bool]]:
        """Return the rows that lack the commonest value of those that agree on a premise.

        Each is its slot, that of the oldest row with that value, and whether more than half have
        it. Of equally common values, the oldest counts.
        """
        found = []
        for cluster in self._shared(premise, gaps):
            usual, times = self._commonest(cluster, gaps, column)
            if times:
                value = self._values[usual][column]
                others = (slot for slot in cluster if self._values[slot][column] != value)
                found += [(slot, usual, 2 * times > len(cluster)) for slot in others]
        return sorted(found)

    def _commonest(self, cluster: Sequence[int], gaps: int, column: int) -> tuple[int, int]:
        """Return the oldest row with the commonest value of a cluster, and how many have that."""
        values = [self._values[slot][column] for slot in reversed(cluster)]
        counts = Counter(filter(None, values) if gaps >> column & 1 else values)
        if not counts:
            return 0, 0
        ((value, times),) = counts.most_common(1)
        return cluster[-1 - values.index(value)], times

    def _shared(self, premise: int, gaps: int) -> list[list[int]]:
        """Return the clusters of two or more rows that have no gap in a premise."""
        columns = members(premise & gaps)
        clusters = (cluster for cluster in self._clusters(premise) if len(cluster) > 1)
        return [one for one in clusters if all(self._values[one[0]][c] for c in columns)]

    def _clusters(self, premise: int) -> list[list[int]]:
        """Group the slots by their values in some columns, the youngest first."""
        columns = members(premise)
        clusters = defaultdict(list)
        for slot in reversed(self._slots):
            clusters[tuple([self._values[slot][c] for c in columns])].append(slot)
        return list(clusters.values())

    def _by_agree_set(self, pairs: Iterable[tuple[int, int]]) -> Pairs:
        """Keep the youngest pair of each agree set, which a window drops last."""
        found: Pairs = {}
        for older, younger in sorted(map(sorted, pairs)):
            both = zip(self._values[older], self._values[younger], strict=True)
            found[set_of(c for c, (x, y) in enumerate(both) if x == y)] = older, younger
        return found
