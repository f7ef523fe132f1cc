"""The members of a view in a numbered list, from which they are taken as columns.

A column of sets has the shape that it has in Arrow: the attributes of all the sets, one set after
another, and the place where each set ends. So {0, 2}, {} and {1} are `[0, 2, 1]` and `[2, 2, 3]`.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import log, log1p

from ..bits import members
from ..pairs import unpack_rules
from .cells import Codes
from .family import Family
from .sets import Sets

_TIE = 1e-6  # gains that are closer than this are equal


class MemberList:
    """The implications of a `Family`, by conclusion and ascending premise, or some `Sets`.

    Each member has a *set*, which is its premise if it is an implication, and conclusions. `Sets`
    that are `paired` hold full implications, whose conclusions leave out the premise.
    """

    def __init__(self, packed: Family | Sets, paired: bool = False) -> None:
        self._has_sectors = isinstance(packed, Family)
        self.pairs: list[tuple[int, int]]
        if isinstance(packed, Family):
            sectors = members(packed.conclusions)
            self.pairs = [(premise, 1 << d) for d in sectors for premise in packed.premises(d)]
        elif paired:
            self.pairs = [(premise, rest & ~premise) for premise, rest in unpack_rules(packed)]
        else:
            self.pairs = [(attributes, 0) for attributes in packed.tolist()]

    def __len__(self) -> int:
        return len(self.pairs)

    def sizes(self) -> Codes:
        """Return the size of each member's set."""
        return array("I", [attributes.bit_count() for attributes, _ in self.pairs])

    def shortest_first(self) -> Codes:
        """Return the positions by sector, and within a sector by the size of the set."""

        def rank(position: int) -> tuple[int, int]:
            attributes, conclusions = self.pairs[position]
            return conclusions if self._has_sectors else 0, attributes.bit_count()

        return array("I", sorted(range(len(self)), key=rank))

    def in_dictionary_order(self) -> Codes:
        """Return the positions by the size of the set, then by its first attribute, and so on."""

        def rank(position: int) -> tuple[int, list[int]]:
            attributes, _ = self.pairs[position]
            return attributes.bit_count(), members(attributes)

        return array("I", sorted(range(len(self)), key=rank))

    def sets(self, positions: Codes) -> tuple[Codes, Codes]:
        """Return the sets of some members as a column."""
        return as_column(members(self.pairs[position][0]) for position in positions)

    def conclusions(self, positions: Codes) -> tuple[Codes, Codes]:
        """Return the conclusions of some members as a column."""
        return as_column(members(self.pairs[position][1]) for position in positions)

    def best_insertion(
        self, groups: Sequence[tuple[int, int, Codes, Codes]]
    ) -> tuple[float, int, int]:
        """Return the greatest gain of a list in log-likelihood, and the rule and place for it.

        Each group of the list has its rows, those of them with the target, and the same two counts
        within each rule's premise. A rule takes its rows from the groups at its place and after it,
        and must have a higher rate than the first of them. Ties go to the shorter premise, and
        then to the earlier place. The gain is 0 if no rule has any.
        """
        present = [_log_likelihood(group[0], group[1]) for group in groups]
        best = 0.0, 0, 0
        for position in self.shortest_first():
            rows = 0
            with_target = 0
            in_old_groups = 0.0
            for place in reversed(range(len(groups))):
                n, y, premise_rows, premise_with_target = groups[place]
                x, k = premise_rows[position], premise_with_target[position]
                rows += x
                with_target += k
                in_old_groups += _log_likelihood(n - x, y - k) - present[place]
                if with_target * n > y * rows:
                    gain = in_old_groups + _log_likelihood(rows, with_target)
                    is_same_rule = best[0] > 0 and best[1] == position
                    if gain > best[0] + (-_TIE if is_same_rule else _TIE):
                        best = gain, position, place
        return best


def _log_likelihood(rows: int, with_target: int) -> float:
    if with_target in (0, rows):
        return 0.0
    rate = with_target / rows
    return with_target * log(rate) + (rows - with_target) * log1p(-rate)


class PremiseIndex:
    """Finds the unit implications of a list that apply to one row after another."""

    def __init__(self, listed: MemberList) -> None:
        self._by_highest: dict[int, list[tuple[int, int, int]]] = {}  # -1 for the empty premise
        for position, (premise, conclusion) in enumerate(listed.pairs):
            entries = self._by_highest.setdefault(premise.bit_length() - 1, [])
            entries.append((position, premise, conclusion))

    def applying(self, row: int, wanted: int) -> list[int]:
        """Return the positions of those that give a row a `wanted` attribute, ascending."""
        found = []
        for highest in -1, *members(row):
            for position, premise, conclusion in self._by_highest.get(highest, ()):
                if conclusion & wanted and premise & row == premise:
                    found.append(position)
        return sorted(found)


def as_column(lists: Iterable[list[int]]) -> tuple[Codes, Codes]:
    """Return some lists of numbers one after another, and where each of them ends."""
    listed = list(lists)
    return array("I", chain.from_iterable(listed)), array("I", accumulate(map(len, listed)))
