"""The Duquenne-Guigues basis, kept exact while its table changes.

P is pseudo-closed if it is not closed, and contains the closure of each pseudo-closed proper
subset. The basis has P → φ(P) for each. It is not direct, so body-building alone would be wrong.
Instead an update finds the premises within the row A whose closure changes. An old premise that
contains none of them stands as it is. The others, and the new candidates, are saturated again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from fractions import Fraction

from ..errors import LimitError
from ..kernel import (
    Family,
    Rows,
    Sets,
    cover_of_direct,
    grouped,
    pseudo_intents,
    saturate,
    with_closures,
)
from ..kernel.bits import Monitor, full_mask, members
from ..kernel.goal import Goal
from ..kernel.pairs import join_pairs, pair_width, resized_pairs, unpack_rules
from .algorithm import Algorithm, Report, Result, ignore_progress
from .build import Query, attempt_guard, run_query
from .counting import Counts
from .runtime import costs
from .runtime.delta import Delta
from .runtime.members import exchange, unite
from .runtime.options import BuildOptions, LimitGuard, TooLarge

DUQUENNE_GUIGUES = "duquenne-guigues"

_INTENTS_PER_IMPLICATION = 20  # the search may visit so many times the limit
_MOST_INTENTS = 2**62


def pack_rules(width: int, rules: Iterable[tuple[int, int]]) -> Sets:
    """Store (premise, conclusions) pairs as the kernel takes them."""
    return Sets(pair_width(width), join_pairs(width, rules))


def rules_within(rules: Sets, row: int) -> Sets:
    """Return the full implications whose premise lies within `row`."""
    half = rules.width // 2
    return rules.within(row << half | full_mask(half))


class PseudoIntents(Algorithm[Sets]):
    """The pseudo-closed sets that meet the bounds, each with its closure.

    Subsets are smaller and better supported, so no set outside the bounds is ever needed. On a
    sparse table they come from the counted canonical direct basis, and so from all cores.
    """

    slowness_of_formulas = 1  # its build has one core too: each set needs all the earlier ones

    def build(self, rows: Rows) -> Result:
        """Build the basis. The search needs no memory for premises, where those are too many."""
        try:
            return super().build(rows)
        except TooLarge:
            return self.search(rows, self.options)

    def goal(self, width: int) -> Goal:
        """Return the goal of finding the rules without exceptions."""
        return Goal(False, full_mask(width), Fraction(1), self.restriction.premise_among(width))

    def counting_guard(self, options: BuildOptions) -> LimitGuard:
        """Return a monitor that leaves a table with too many premises to the search."""
        return attempt_guard(options)

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Saturate the premises of the canonical direct basis, if that has changed."""
        old = earlier[0] if earlier else None
        if old and old.counts and old.counts.minimal is counts.minimal:
            return old._replace(counts=counts)
        cover = cover_of_direct(counts.minimal, self.bounds(rows)[1], self.options.guard())
        if old and old.members.width == cover.width:
            cover = exchange(old.members, old.members, cover)
        return Result(cover, None, counts)

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Return the basis by LinCbO, which visits every intent."""
        guard = options.guard()
        with options.progress(1) as advance:

            def monitor(made: int) -> None:
                guard(made)
                advance(0)

            return Result(self._search_within(full_mask(rows.width), rows, monitor))

    def supported(self, members: Sets, rows: Rows) -> Sets:
        """Return the implications whose premise enough rows contain."""
        min_support, _ = self.bounds(rows)
        return rows.frequent(members, min_support) if min_support else members

    def has_formulas_for(self, delta: Delta) -> bool:
        """Return whether any new columns are too rare to be in an implication."""
        is_rare = delta.most_rows_in_a_new_column() < self.restriction.min_support
        return is_rare or not delta.new_columns

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the basis once A has come.

        The pseudo-closed sets within A are those of the table cut down to the columns A. With the
        unbroken implications, and P + x → φ(P) for each broken P and x ∉ A, they describe the new
        closure system.
        """
        inside = rules_within(result.members, row)
        broken = [premise for premise, closure in unpack_rules(inside) if closure & ~row]
        if not broken and not self.restriction.min_support:
            return result
        outside = members(full_mask(after.width) & ~row) if broken else []
        self._charge(len(broken) * len(outside))
        found = self._search_within(row, after, self.options.guard())
        basis = exchange(result.members, inside, found)
        extended = [premise | 1 << x for premise in broken for x in outside]
        return self._saturated(basis, _containing(basis, broken) - found, extended, after)

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the basis once A has gone."""
        basis = result.members
        if self.restriction.min_support:
            inside = rules_within(basis, row)
            basis = exchange(basis, inside, self.supported(inside, after))
        return self._after_removal(basis, [row], after, ignore_progress)

    def has_one_search(self, delta: Delta) -> bool:
        """Return whether rows only go, and no member can lose its support."""
        return not len(delta.added) and not self.restriction.min_support

    def remove_rows(
        self, result: Result, removed: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have gone."""
        return self._after_removal(result.members, set(removed.tolist()), after, report)

    def _after_removal(
        self, basis: Sets, removed: Collection[int], after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have gone.

        Each new premise of the canonical direct basis lies in one of them. Together with those
        premises, the old implications describe the new closure system.
        """
        options = self.options._replace(limit=self.options.most_candidates)
        found = []
        for done, row in enumerate(removed, 1):
            query = Query(after.close(row) ^ row, row, None, None, *self.bounds(after))
            found.append(run_query(query, after, options))
            report(costs.SHARE_WITHIN_ROWS * done / len(removed))
        direct = unite(found, Family(after.width))
        new = [premise for premise, _ in unpack_rules(grouped(direct))]
        self._charge(len(new))
        return self._saturated(basis, _containing(basis, new), new, after)

    def add_columns(self, result: Result, delta: Delta) -> Result:
        """Return the same implications, since the new columns are too rare to be in one."""
        return Result(resized_pairs(result.members, delta.before.width, delta.after.width))

    def _search_within(self, closed_set: int, rows: Rows, monitor: Monitor) -> Sets:
        most = min(_INTENTS_PER_IMPLICATION * self.options.most_candidates, _MOST_INTENTS)
        found = pseudo_intents(rows, closed_set, *self.bounds(rows), most, monitor)
        if found is None:
            raise LimitError(
                f"the Duquenne-Guigues basis needs a search through more than {most:,} concepts, "
                f"which is {_INTENTS_PER_IMPLICATION} times max_implications, so nothing was "
                "changed. Restrict it with min_support or max_premise, convert a direct basis, or "
                "raise max_implications."
            )
        return found

    def _saturated(self, basis: Sets, doubtful: Sets, new: Collection[int], rows: Rows) -> Result:
        """Replace the `doubtful` part of `basis` by what its premises and the `new` ones become."""
        if not doubtful and not new:
            return Result(basis)
        self._charge(len(doubtful))
        width = rows.width
        min_support, max_premise = self.bounds(rows)
        premises = [*new, *(premise for premise, _ in unpack_rules(doubtful))]
        if max_premise < width:
            premises = [premise for premise in premises if premise.bit_count() <= max_premise]
        candidates = Sets(width, premises)
        if min_support:
            candidates = rows.frequent(candidates, min_support)
        guard = self.options.guard()
        found = saturate(width, basis - doubtful, with_closures(rows, candidates, guard), guard)
        if max_premise < width:
            short = [(p, c) for p, c in unpack_rules(found) if p.bit_count() <= max_premise]
            found = pack_rules(width, short)
        return Result(exchange(basis, doubtful, self.supported(found, rows)))

    def _charge(self, candidates: int) -> None:
        """Count the work for some candidates before it is done, so as to give way in time."""
        self.options.charge(candidates * costs.CANDIDATE_STEPS)


def _containing(basis: Sets, premises: list[int]) -> Sets:
    if not premises:
        return Sets(basis.width)
    half = basis.width // 2
    return basis.containing([premise << half for premise in premises])
