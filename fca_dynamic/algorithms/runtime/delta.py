"""What happened to the rows and columns of a table, in one step of any size."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...kernel import Rows
from ...kernel.bits import full_mask, set_of


class Delta(NamedTuple):
    """Either rows went and came, perhaps with new last columns, or else columns were edited."""

    before: Rows
    after: Rows
    removed_slots: Sequence[int]
    """Where the rows that went were in `before`."""
    added: Rows
    """The rows that came, as wide as `after`. Only they have crosses in new columns."""
    positions: Sequence[int] | None = None
    """If columns were edited, where each one of `before` is now, or -1 if it went."""
    changed: int = 0
    """If columns were edited, those of `after` that are new or have new content."""

    @classmethod
    def of_columns(cls, before: Rows, after: Rows, positions: Sequence[int], changed: int) -> Delta:
        """Describe an edit of columns."""
        return cls(before, after, (), Rows(after.width, []), positions, changed)

    @property
    def size(self) -> int:
        """The number of rows that went or came."""
        return len(self.removed_slots) + len(self.added)

    @property
    def only_appends(self) -> bool:
        """Whether each added row has a new slot. Not so if it replaced one, or slots closed up."""
        return self.positions is None and self.after.slots == self.before.slots + len(self.added)

    @property
    def new_columns(self) -> int:
        """The columns that the added rows brought."""
        return full_mask(self.after.width) & ~full_mask(self.before.width)

    @property
    def takes_crosses_away(self) -> bool:
        """Whether a column may have lost a cross."""
        return bool(self.removed_slots or self.changed & full_mask(self.before.width))

    @property
    def emptied_columns(self) -> int:
        """The columns that went, if all that happened is that some without a cross went."""
        if self.positions is None or self.changed or self.after.crosses < self.before.crosses:
            return 0
        return set_of([a for a, position in enumerate(self.positions) if position < 0])

    def most_rows_in_a_new_column(self) -> int:
        """Return how many rows the fullest of the new columns has, or 0 without any."""
        return max(self.after.counts(self.new_columns), default=0)

    def removed(self) -> Rows:
        """Return the rows that went, as wide as `after`."""
        return self.before.take(self.removed_slots).resized(self.after.width)

    def net_rows(self) -> tuple[dict[int, int], list[int]]:
        """Return the rows that went, by slot, and those that came, on the old columns.

        Equal rows that go and come cancel.
        """
        old_columns = full_mask(self.before.width)
        added = [row & old_columns for row in self.added.tolist()]
        removed = {slot: self.before.row(slot) for slot in self.removed_slots}
        if not added or not removed:
            return removed, added
        coming = Counter(added)
        for slot, row in list(removed.items()):
            if coming[row]:
                coming[row] -= 1
                del removed[slot]
        return removed, list(coming.elements())
