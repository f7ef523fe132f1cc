"""Keep a result exact through an edit, by updating or rebuilding, whichever is cheaper."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...errors import LimitError
from ...kernel import Rows
from ...kernel.bits import renumbered
from .bounded import Bounded
from .options import Abandoned
from .parallel import Members

if TYPE_CHECKING:
    from typing_extensions import Self


@dataclass(frozen=True, kw_only=True, eq=False)
class Maintained(Bounded[Members], ABC):
    """A result that follows a table. A subclass says how to build it, and how a row changes it."""

    build_seconds: float = 0.0  # a lower estimate of what a rebuild would take

    @abstractmethod
    def build(self, rows: Rows) -> Self:
        """Return the result for `rows`, from scratch."""

    @abstractmethod
    def add_row(self, row: int, before: Rows, after: Rows) -> Self:
        """Return the result once `row` has come."""

    @abstractmethod
    def remove_row(self, row: int, after: Rows) -> Self:
        """Return the result once `row` has gone."""

    @abstractmethod
    def within(self, members: Members, row: int) -> Members:
        """Return those of `members` whose support a row can count towards."""

    @abstractmethod
    def supported(self, members: Members, rows: Rows, floor: int) -> Members:
        """Return those of `members` that the result would keep if `min_support` were `floor`."""

    def edit_columns(self, positions: Sequence[int], changed: int, rows: Rows) -> Self:
        """Return the result after each `a` moved to `positions[a]`, or went if that is negative.

        `changed` are the columns of `rows` that are new or have new content. The targets have moved
        already. By default, this rebuilds.
        """
        return self.rebuild(rows)

    def retargeted(self, positions: Sequence[int], more: int) -> Self:
        """Return a copy whose targets, if any, have moved to `positions` and gained some `more`."""
        if (targets := self.restriction.targets) is None:
            return self
        return self.changed(
            restriction=self.restriction._replace(targets=renumbered(targets, positions) | more)
        )

    def rebuild(self, rows: Rows) -> Self:
        """Build the result and note how long that took. An executor serves only the first build."""
        start = time.perf_counter()
        built = self.build(rows)
        options = self.options._replace(executor=None)
        return built.changed(build_seconds=time.perf_counter() - start, options=options)

    def edit_rows(
        self, removed: Mapping[int, int], added: Sequence[int], before: Rows, after: Rows
    ) -> Self:
        """Return the result after the rows in some slots of `before` went, and others came."""
        if len(removed) + len(added) == 1:
            if added:
                return self.add_row(added[0], before, after)
            (row,) = removed.values()
            return self.remove_row(row, after)
        if len(removed) + len(added) <= max(2, len(after) // 2):
            try:
                return self._update_or_rebuild(removed, added, before, after)
            except LimitError:  # a result on the way can be larger than the one at the end
                pass
        return self.rebuild(after)

    def _update_or_rebuild(
        self, removed: Mapping[int, int], added: Sequence[int], rows: Rows, after: Rows
    ) -> Self:
        """Update row by row, but try a rebuild for as long as the remaining updates would take.

        No formula predicts either cost across tables, so both are measured. A rebuild that runs out
        of time doubles the estimate, which bounds the waste by a constant factor.
        """
        steps = [*enumerate(added, rows.slots), *removed.items()]
        result, options, spent = self, self.options, 0.0
        with options.progress(len(steps)) as advance:
            for done, (slot, row) in enumerate(steps):
                remaining = spent / done * (len(steps) - done) if done > 1 else 0
                if remaining > result.build_seconds:
                    try:
                        hurried = result.changed(options=options.within(remaining))
                        return hurried.rebuild(after).changed(options=options)
                    except Abandoned:
                        result = result.changed(build_seconds=2 * remaining)
                start = time.perf_counter()
                if done < len(added):
                    before, rows = rows, rows.edited({slot: row})
                    result = result.add_row(row, before, rows)
                else:
                    rows = rows.edited({slot: None})
                    result = result.remove_row(row, rows)
                spent += time.perf_counter() - start
                advance(done + 1)
        return result
