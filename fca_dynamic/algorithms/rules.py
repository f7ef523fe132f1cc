"""The minimal confident rules of a table, kept exact while the table changes.

P → d is confident if `min_support` rows have P and d, and those are at least a given share of the
rows that have P. It is minimal if no proper subset of P is confident for d. No counts are kept:
an edit counts what it needs on the table's columns.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from ..kernel import Family, Rows, grouped, mine
from ..kernel.bits import members
from ..kernel.pairs import unpack_rules
from .build import Query, Region, prepare_mining
from .paper.addition import unrefined
from .runtime.bounded import exchange
from .runtime.maintenance import Maintained
from .runtime.options import LimitGuard
from .runtime.parallel import in_shares, search_in_parallel


@dataclass(frozen=True, kw_only=True, eq=False)
class ConfidentRules(Maintained[Family]):
    """The minimal rules that reach `confidence` and the restriction."""

    confidence: Fraction

    def build(self, rows: Rows) -> ConfidentRules:
        """Mine the frequent premises on all cores, and keep the minimal rules."""
        min_support, max_premise = self._bounds(rows)
        targets = self._targets(rows)
        query = Query(targets, (1 << rows.width) - 1, None, None, min_support, max_premise)
        prepare = partial(prepare_mining, query, self.confidence)
        mined = search_in_parallel(prepare, rows, in_shares(targets, self.options), self._guard())
        return self.revised(mined - mined.refined(mined))

    def within(self, members: Family, row: int) -> Family:
        """Return the rules whose premise and conclusion lie within `row`."""
        return members.select(row, row)

    def supported(self, members: Family, rows: Rows, floor: int) -> Family:
        """Return the rules that hold in `floor` rows."""
        return rows.confident(members, floor, Fraction(0))

    def add_row(self, row: int, before: Rows, after: Rows) -> ConfidentRules:
        """Return the rules once `row` has come, which favours the conclusions that it has."""
        return self._recounted(row, row, after)

    def remove_row(self, row: int, after: Rows) -> ConfidentRules:
        """Return the rules once `row` has gone, which favours the conclusions that it lacked."""
        return self._recounted(row, ~row, after)

    def edit_columns(self, positions: Sequence[int], changed: int, rows: Rows) -> ConfidentRules:
        """Keep the rules among the unchanged columns, and mine for the others."""
        everything = (1 << rows.width) - 1
        unchanged, targets = everything ^ changed, self._targets(rows)
        kept = self.members.renumber(positions, rows.width).select(unchanged, unchanged)
        regions = (
            Region(targets & changed, everything),
            Region(targets & unchanged, everything, changed),
        )
        mined = self._mine([task for region in regions for task in region.mining_tasks()], rows)
        return self.revised(kept | unrefined(mined, kept, None))

    def _recounted(self, row: int, favoured: int, rows: Rows) -> ConfidentRules:
        """Update the rules after the counts of the premises within the row A have changed.

        For the `favoured` conclusions, any premise within A may have become confident, so those are
        mined again. For the others, only the existing rules need a recount. Elsewhere a rule comes
        or goes only if it contains a premise within A that went or came.
        """
        everything, targets, (min_support, _) = (
            (1 << rows.width) - 1,
            self._targets(rows),
            self._bounds(rows),
        )
        old = self.members.select(everything, row)
        mined = self._mine([(0, row, targets & favoured)], rows)
        new = rows.confident(old.select(targets & ~favoured, row), min_support, self.confidence)
        new |= mined - mined.refined(mined)
        rules = exchange(self.members, old, new)
        if rules is self.members:
            return self
        nothing = Family(rows.width)
        if came := new - old:
            affected = rules.redirect({d: d for d in members(came.conclusions)})
            rules = rules.replace(affected.refined(came), nothing)
        went = old - new
        if unconfident := self.supported(went - went.refined(new), rows, min_support):
            tasks = [
                (premise, everything, lost) for premise, lost in unpack_rules(grouped(unconfident))
            ]
            affected = rules.redirect({d: d for d in members(unconfident.conclusions)})
            rules = rules.replace(nothing, unrefined(self._mine(tasks, rows), affected, None))
        return self.revised(rules)

    def _mine(self, tasks: Sequence[tuple[int, int, int]], rows: Rows) -> Family:
        min_support, max_premise = self._bounds(rows)
        return mine(rows, tasks, min_support, self.confidence, max_premise, 0, 1, self._guard())

    def _guard(self) -> LimitGuard:
        """Return a monitor for a search, which counts visited premises as well as rules."""
        return LimitGuard(self.options, 2 * self.options.guard(candidates=True).allowance)

    def _targets(self, rows: Rows) -> int:
        targets = self.restriction.targets
        return (1 << rows.width) - 1 if targets is None else targets

    def _bounds(self, rows: Rows) -> tuple[int, int]:
        return self.restriction.support_among(len(rows)), self.restriction.premise_among(rows.width)
