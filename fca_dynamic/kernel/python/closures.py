"""The closures of single attributes, and the order that they impose."""

from __future__ import annotations

from collections.abc import Sequence

from ..bits import Monitor, full_mask, members, set_of, union
from .family import Family
from .rows import Rows


class SingleClosures:
    """The closure of the empty set, which is the `constants`, and that of each attribute.

    Two attributes are *alike* if they have the same closure, and all else in that closure is
    strictly *below* them. The first of those that are alike is their *representative*, unless it is
    a constant. The compiled kernel keeps lists, and none for a column without a cross, so that
    memory follows the crosses of a table and not the square of its width.
    """

    def __init__(self, constants: int, closures: Sequence[int]) -> None:
        if not all(closure >> a & 1 for a, closure in enumerate(closures)):
            raise ValueError("an attribute is outside its own closure")
        classes: dict[int, int] = {}
        for a, closure in enumerate(closures):
            classes[closure] = classes.get(closure, 0) | 1 << a
        lower = {closure: closure & ~alike for closure, alike in classes.items()}
        self.width = len(closures)
        self.constants = constants
        self.representatives = sum([alike & -alike for alike in classes.values()]) & ~constants
        self._down = tuple(closures)
        self._below = tuple([lower[closure] for closure in closures])

    @staticmethod
    def of_rows(rows: Rows) -> SingleClosures:
        """Find the closures in a table."""
        return SingleClosures(rows.close(0), [rows.close(1 << a) for a in range(rows.width)])

    def revised(self, rows: Rows, edited: int) -> SingleClosures:
        """Return the closures in a table whose new and lost rows lie within `edited`.

        The table may have new last columns, in which only the new rows have crosses.
        """
        everything = full_mask(self.width)
        down = [*self._down, *[everything] * (rows.width - self.width)]
        if rows.width > self.width:
            edited |= set_of(a for a, closure in enumerate(down) if closure == everything)
        for a in members(edited):
            down[a] = rows.close(1 << a)
        return SingleClosures(rows.close(0), down)

    def down(self, a: int) -> int:
        """Return the closure of an attribute."""
        return self._down[a]

    def below(self, a: int) -> int:
        """Return what is strictly below an attribute."""
        return self._below[a]

    def differing(self, old: SingleClosures) -> int:
        """Return the attributes that are new, or whose closure or set below differs in `old`."""
        same = set_of(
            a
            for a in range(old.width)
            if (self._down[a], self._below[a]) == (old._down[a], old._below[a])
        )
        return full_mask(self.width) ^ same

    def above(self, attributes: int) -> int:
        """Return the attributes whose closure has one of some others."""
        return set_of(a for a, closure in enumerate(self._down) if closure & attributes)

    def resting_on(self, attributes: int) -> int:
        """Return the representatives that have some of `attributes` below them, and no other.

        Constants do not count either way.
        """
        lower = {a: self._below[a] & ~self.constants for a in members(self.representatives)}
        return set_of(a for a, below in lower.items() if below and not below & ~attributes)

    def maximal(self, attributes: int) -> int:
        """Return the members of `attributes` that are below no other."""
        return attributes & ~union(self._below, attributes)

    def reducible(self, rows: Rows, among: int) -> int:
        """Return the representatives `among` some that follow from what is below them."""
        candidates = members(among & self.representatives)
        return set_of(a for a in candidates if rows.close(self._below[a]) >> a & 1)

    def unrefined(self, rows: Rows, direct: Family, monitor: Monitor) -> Family:
        """Return those of some canonical direct implications of a table that are in its D-basis."""
        monitor(0)
        long = direct.select(full_mask(self.width), self.representatives).sized(2, self.width)
        return direct.sized(0, 1) | rows.witnessed(long, self._below)
