"""What the table says of the members of a list: their supports, and their extents."""

from __future__ import annotations

from array import array

from ..bits import Monitor, members
from .cells import Codes
from .count_tree import CountTree
from .member_list import MemberList, as_column
from .rows import Rows


class Supports:
    """Counts the rows of the members from a position `begin` up to `end`.

    The last two arguments only make it faster. The compiled kernel reads what counts it can off the
    `tree`. Without one, it merges the rows that agree on the attributes that `min_support` have.
    """

    def __init__(
        self, listed: MemberList, rows: Rows, tree: CountTree | None, min_support: int
    ) -> None:
        self._pairs = listed.pairs
        self._rows = rows

    def of_sets(self, begin: int, end: int, monitor: Monitor) -> Codes:
        """Return how many rows contain each set."""
        monitor(0)
        sets = [attributes for attributes, _ in self._pairs[begin:end]]
        return array("I", self._rows.supports(sets))

    def of_rules(self, begin: int, end: int, monitor: Monitor) -> Codes:
        """Return how many rows have both sides of each unit implication."""
        monitor(0)
        both_sides = [premise | conclusion for premise, conclusion in self._pairs[begin:end]]
        return array("I", self._rows.supports(both_sides))

    def maximal(self, least: int, begin: int, end: int, monitor: Monitor) -> Codes:
        """Return 1 for each intent that no larger set with `least` rows contains, and else 0."""
        found = array("I")
        for intent, _ in self._pairs[begin:end]:
            found.append(not self._rows.counts_with(intent, least))
            monitor(0)
        return found


def extents(rows: Rows, listed: MemberList, positions: Codes, exact: bool) -> tuple[Codes, Codes]:
    """Return, as a column, the slots of the rows that contain some sets or are `exact`ly those."""

    def slots(position: int) -> list[int]:
        attributes, _ = listed.pairs[position]
        containing = members(rows.extent(attributes))
        return [slot for slot in containing if not exact or rows.row(slot) == attributes]

    return as_column(map(slots, positions))


class ExtentOrder:
    """Sorts intents as concepts does: by the size of the extent, and then by its rows."""

    def __init__(self, listed: MemberList, rows: Rows) -> None:
        self._pairs = listed.pairs
        self._rows = rows

    def sorted(self, positions: Codes, supports: Codes, monitor: Monitor) -> Codes:
        """Sort some positions that come by ascending support. `supports` is for the whole list.

        Of two equally large extents, the first has the earliest row in which they differ.
        """

        def rank(position: int) -> tuple[int, int]:
            extent = self._rows.extent(self._pairs[position][0])
            first_row_highest = int(f"{extent:0{self._rows.slots}b}"[::-1], 2)
            return supports[position], -first_row_highest

        monitor(0)
        return array("I", sorted(positions, key=rank))
