"""The Duquenne-Guigues basis, kept exact while its table changes.

P is pseudo-closed if it is not closed, and contains the closure of each pseudo-closed proper
subset. The basis has P → φ(P) for each. It is not direct, so body-building alone would be wrong.
Instead an update finds the smallest premises whose closure changes. An old premise that contains
none of them stands as it is. The others give way to some candidates, which are saturated.

When rows come, each broken premise has a new closure C. The few rows that contain C are a table of
their own, whose basis closes every set above C. When rows go, a search within them finds the new
direct premises. Without a table, `theory.revision` makes the update.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from contextlib import suppress

from ..errors import LimitError
from ..kernel import (
    Family,
    Rows,
    Sets,
    closed_above,
    cover_of_direct,
    grouped,
    pseudo_intents,
    rules_below,
    saturate,
    with_closures,
)
from ..kernel.bits import Monitor, full_mask
from ..kernel.pairs import join_pairs, pair_width, renumbered_pairs, resized_pairs, unpack_rules
from . import counting
from .algorithm import Algorithm, Report, Result, ignore_progress, report_of_stage
from .build import Query, run_query
from .counting import Counts
from .forecast import require_few_disjoint_pairs
from .runtime import costs
from .runtime.budget import Abandoned
from .runtime.delta import Delta
from .runtime.members import exchange, unite
from .runtime.options import BuildOptions, TooLarge
from .runtime.parallel import Task, in_shares, on_threads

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


def rules_broken_by(rules: Sets, row: int) -> Sets:
    """Return the full implications of which `row` has the premise, but not the whole closure."""
    half = rules.width // 2
    inside = rules_within(rules, row)
    return inside - inside.within(row << half | row)


class PseudoIntents(Algorithm[Sets]):
    """The pseudo-closed sets that meet the bounds, each with its closure.

    Subsets are smaller and better supported, so no set outside the bounds is ever needed. On a
    sparse table they come from the counted canonical direct basis, and so from all cores.
    """

    slowness_of_formulas = 1  # its build has one core too: each set needs all the earlier ones

    def build(self, rows: Rows) -> Result:
        """Build the basis. The search needs no memory for premises, where those are too many."""
        require_few_disjoint_pairs(rows, self.specification, self.options)
        try:
            return super().build(rows)
        except TooLarge:
            return self.search(rows, self.options)

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Saturate the premises of the canonical direct basis, or those that an edit concerns."""
        _, max_premise = self.bounds(rows)
        if earlier is None:
            cover = cover_of_direct(counts.minimal, max_premise, self.options.guard())
            return Result(cover, None, counts)
        old, delta = earlier
        assert old.counts
        basis = resized_pairs(old.members, delta.before.width, rows.width)
        direct = old.counts.minimal.resized(rows.width)
        went, came = direct - counts.minimal, counts.minimal - direct
        steps = math.inf if self.options.route else costs.COVER_STEPS_PER_PREMISE * len(direct)
        if costs.COVER_STEPS_PER_CHANGE * (len(went) + len(came)) <= steps:
            with suppress(Abandoned):
                return Result(self._revised(basis, went, came, rows, steps), None, counts)
        cover = cover_of_direct(counts.minimal, max_premise, self.options.guard())
        return Result(exchange(basis, basis, cover), None, counts)

    def _revised(self, basis: Sets, went: Family, came: Family, rows: Rows, steps: float) -> Sets:
        """Return the basis once some direct premises went and came, if that takes so many steps.

        A member that contains none of them stands. The direct premises that came, and what is left
        of the other members, describe all that is new. They are saturated with the members within
        their own closures, since no other can apply.
        """
        if not went and not came:
            return basis
        guard = self.options.within(steps).guard(candidates=True)
        doubtful = _containing(basis, _premises(grouped(went | came)))
        candidates = closed_above(rows, doubtful | grouped(came), *self.bounds(rows), guard)
        settled = rules_below(basis, candidates) - doubtful
        found = saturate(rows.width, settled, candidates, guard)
        return exchange(basis, doubtful, self._short_enough(found, rows))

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

    def without_empty_columns(self, result: Result, delta: Delta) -> Result | None:
        """Move the implications up. With a support, none has a column without a cross."""
        if not self.restriction.min_support:
            return None
        assert delta.positions is not None
        cover = renumbered_pairs(result.members, delta.positions, delta.after.width)
        return Result(cover, None, result.counts and counting.without_empty(result.counts, delta))

    def has_formulas_for(self, delta: Delta) -> bool:
        """Return whether any new columns are too rare to be in an implication."""
        is_rare = delta.most_rows_in_a_new_column() < self.restriction.min_support
        return is_rare or not delta.new_columns

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the basis once A has come."""
        basis = result.members
        broken = _broken_by(basis, [row])
        if self.restriction.min_support:  # the sets within A gain support
            found = self._search_within(row, after, self.options.guard())
            basis = exchange(basis, rules_within(basis, row), found)
        return self._above_broken(basis, broken, after, ignore_progress)

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the basis once A has gone."""
        basis = result.members
        if self.restriction.min_support:
            inside = rules_within(basis, row)
            basis = exchange(basis, inside, self.supported(inside, after))
        return self._within_removed(basis, [row], after, ignore_progress)

    def has_one_search(self, delta: Delta) -> bool:
        """Return whether no column comes, and no member can gain or lose its support."""
        return not delta.new_columns and not self.restriction.min_support

    def add_rows(
        self, result: Result, added: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have come."""
        broken = _broken_by(result.members, set(added.tolist()))
        return self._above_broken(result.members, broken, after, report)

    def remove_rows(
        self, result: Result, removed: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have gone."""
        return self._within_removed(result.members, set(removed.tolist()), after, report)

    def _above_broken(self, basis: Sets, broken: list[int], after: Rows, report: Report) -> Result:
        """Return the basis once some rows have come, which break some of its premises.

        A set that contains no broken premise keeps its closure. Any other contains the new closure
        C of one, and so is closed by the basis of the few rows that contain C. Only the minimal
        C need a search, since the rows that contain a larger one are among theirs.
        """
        if not broken:
            return Result(basis)
        guard = self.options.guard(candidates=True)
        repaired = with_closures(after, Sets(after.width, broken), guard)
        closures = Sets(after.width, [closure for _, closure in unpack_rules(repaired)])
        minimal = [c for c in closures.tolist() if closures.within(c).tolist() == [c]]
        searching = report_of_stage(report, costs.SHARE_BEFORE_SEARCHES, costs.SHARE_OF_SEARCHES)
        parts = []
        for done, closure in enumerate(minimal, 1):
            rows = after.take(after.having(closure))
            parts.append(self._search_within(full_mask(after.width), rows, guard))
            self.options.charge(costs.STEPS_ABOVE_A_PREMISE + rows.crosses)
            searching(done / len(minimal))
        doubtful = _containing(basis, broken)
        above = self._candidates_from(parts, basis - doubtful, after)
        return self._saturated(basis, doubtful, above | repaired, after)

    def _candidates_from(self, parts: list[Sets], settled: Sets, rows: Rows) -> Sets:
        """Unite the bases above some closures. If they are large, all cores thin them out first.

        Most of their members follow from the `settled` ones. A share of the candidates can be
        saturated by itself, since the result still has the same consequences.
        """

        def united(some: list[Sets]) -> Sets:
            above = unite(some, Sets(settled.width))
            return above - rules_within(above, 0)  # ∅ → C holds only in the rows with C

        def thin_out(task: Task, monitor: Monitor) -> Sets:
            return saturate(rows.width, settled, united(parts[task.share :: task.shares]), monitor)

        if sum(map(len, parts)) < costs.FEW_MEMBERS + len(settled):
            return united(parts)
        tasks = in_shares(0, self.options, per_worker=1)
        return united(on_threads(thin_out, tasks, self.options.guard(candidates=True)))

    def _within_removed(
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
            report(costs.SHARE_OF_SEARCHES * done / len(removed))
        new = _premises(grouped(unite(found, Family(after.width))))
        if not new:
            return Result(basis)
        self.options.charge(costs.CANDIDATE_STEPS * len(new))
        doubtful = _containing(basis, new)
        premises = Sets(after.width, new + _premises(doubtful))
        candidates = with_closures(after, premises, options.guard())
        return self._saturated(basis, doubtful, candidates, after)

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
                "changed."
            )
        return found

    def _saturated(self, basis: Sets, doubtful: Sets, candidates: Sets, rows: Rows) -> Result:
        """Replace the `doubtful` part of `basis` by what the candidates become."""
        candidates = self.supported(candidates, rows)
        found = saturate(rows.width, basis - doubtful, candidates, self.options.guard())
        found = self.supported(self._short_enough(found, rows), rows)
        return Result(exchange(basis, doubtful, found))

    def _short_enough(self, rules: Sets, rows: Rows) -> Sets:
        _, longest = self.bounds(rows)
        if longest >= rows.width:
            return rules
        short = [rule for rule in unpack_rules(rules) if rule[0].bit_count() <= longest]
        return pack_rules(rows.width, short)


def _premises(rules: Sets) -> list[int]:
    return [premise for premise, _ in unpack_rules(rules)]


def _broken_by(basis: Sets, rows: Iterable[int]) -> list[int]:
    """Return the premises that one of some rows has without their closure."""
    return list({premise for row in rows for premise in _premises(rules_broken_by(basis, row))})


def _containing(basis: Sets, premises: list[int]) -> Sets:
    """Return the implications whose premise contains one of some others."""
    half = basis.width // 2
    return basis.containing([premise << half for premise in premises])
