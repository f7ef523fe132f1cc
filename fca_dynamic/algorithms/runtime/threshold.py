"""A support threshold that is a share of the rows, and so moves as rows come and go.

When the threshold falls, members appear anywhere in the table, and only a rebuild could find them.
So the result is maintained at the threshold of a table that is a tenth smaller, and only the part
that reaches the real threshold is shown. A step of the threshold then costs a recount.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Generic

from ...errors import LimitError
from ...kernel import Rows
from .maintenance import Maintained
from .parallel import Members

MinSupport = int | Fraction
"""A number of rows, or a share of them."""

_FEW_ROWS = 8  # up to this many edited rows, only the members within them are recounted


def threshold_of(min_support: MinSupport, rows: int) -> int:
    """Return how many rows `min_support` asks for. A share is rounded up, to at least 1."""
    return min_support if isinstance(min_support, int) else max(1, ceil(min_support * rows))


@dataclass(frozen=True)
class Thresholded(Generic[Members]):
    """A maintained result, and the part of it that reaches `min_support` now."""

    kept: Maintained[Members]
    shown: Members
    min_support: MinSupport

    def rebuild(self, rows: Rows) -> Thresholded[Members]:
        """Return the result for `rows`, from scratch."""
        floor, threshold = self._floor(rows), threshold_of(self.min_support, len(rows))
        try:
            return self.showing(self._at(floor).rebuild(rows), rows)
        except LimitError:  # the members in reserve do not count against the limit
            if floor == threshold:
                raise
        return self.showing(self._at(threshold).rebuild(rows), rows)

    def edit_columns(
        self, positions: Sequence[int], changed: int, rows: Rows, new_targets: int
    ) -> Thresholded[Members]:
        """Return the result after an edit of columns, of which some may be `new_targets`."""
        moved = Thresholded(
            self.kept.retargeted(positions, new_targets), self.shown, self.min_support
        )
        return moved._or_rebuild(
            lambda: self.showing(moved.kept.edit_columns(positions, changed, rows), rows), rows
        )

    def edit_rows(
        self, removed: Mapping[int, int], added: Sequence[int], before: Rows, after: Rows
    ) -> Thresholded[Members]:
        """Return the result after an edit of rows, as `Maintained.edit_rows` describes it."""
        if isinstance(self.min_support, int):
            kept = self.kept.edit_rows(removed, added, before, after)
            return self if kept is self.kept else Thresholded(kept, kept.members, self.min_support)
        if threshold_of(self.min_support, len(after)) < self.kept.restriction.min_support:
            return self.rebuild(after)
        return self._or_rebuild(lambda: self._update(removed, added, before, after), after)

    def showing(self, kept: Maintained[Members], rows: Rows) -> Thresholded[Members]:
        """Return `kept` with all its members counted against the threshold."""
        shown, threshold = kept.members, threshold_of(self.min_support, len(rows))
        if threshold > kept.restriction.min_support:
            shown = kept.supported(shown, rows, threshold)
        return Thresholded(kept, shown, self.min_support)

    def _update(
        self, removed: Mapping[int, int], added: Sequence[int], before: Rows, after: Rows
    ) -> Thresholded[Members]:
        kept, floor = self.kept, self._floor(after)
        if 10 * floor > 11 * kept.restriction.min_support:  # the table has outgrown the reserve
            kept = self._at(floor).changed(members=kept.supported(kept.members, before, floor))
        kept = kept.edit_rows(removed, added, before, after)
        threshold, edited = threshold_of(self.min_support, len(after)), [*removed.values(), *added]
        stepped = threshold != threshold_of(self.min_support, len(before))
        if stepped or len(edited) > _FEW_ROWS or threshold == kept.restriction.min_support:
            return self.showing(kept, after)
        doubtful = kept.members - self.kept.members
        for row in edited:
            doubtful |= kept.within(kept.members, row)
        certain = self.shown - (self.kept.members - kept.members) - doubtful
        shown = certain | kept.supported(doubtful, after, threshold)
        return Thresholded(
            kept,
            shown if shown - self.shown or len(shown) != len(self.shown) else self.shown,
            self.min_support,
        )

    def _or_rebuild(
        self, update: Callable[[], Thresholded[Members]], rows: Rows
    ) -> Thresholded[Members]:
        try:
            return update()
        except LimitError:  # without the reserve, the result may still be within the limit
            if isinstance(self.min_support, int):
                raise
        return self.rebuild(rows)

    def _floor(self, rows: Rows) -> int:
        return threshold_of(self.min_support, len(rows) * 9 // 10)

    def _at(self, floor: int) -> Maintained[Members]:
        return self.kept.changed(restriction=self.kept.restriction._replace(min_support=floor))
