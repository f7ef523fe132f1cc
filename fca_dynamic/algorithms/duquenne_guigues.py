"""The Duquenne-Guigues basis, kept exact while its table changes.

P is pseudo-closed if it is not closed, and contains the closure of each pseudo-closed proper
subset. The basis has P → φ(P) for each. It is not direct, so body-building alone would be wrong.
Instead an update finds the premises within the row A whose closure changes. An old premise that
contains none of them stands as it is. The others, and the new candidates, are saturated again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ..kernel import Rows, Sets, grouped, pseudo_intents, saturate
from ..kernel.bits import members
from ..kernel.pairs import join_pairs, pair_width, unpack_rules
from .build import Query, run_query
from .runtime.bounded import exchange
from .runtime.maintenance import Maintained

DUQUENNE_GUIGUES = "duquenne-guigues"

_SECONDS_A_CANDIDATE = 2e-6


def pack_rules(width: int, rules: Iterable[tuple[int, int]]) -> Sets:
    """Store (premise, conclusions) pairs as the kernel takes them."""
    return Sets(pair_width(width), join_pairs(width, rules))


@dataclass(frozen=True, kw_only=True, eq=False)
class PseudoIntents(Maintained[Sets]):
    """The pseudo-closed sets that meet the bounds, each with its closure.

    Subsets are smaller and better supported, so no set outside the bounds is ever needed.
    """

    def build(self, rows: Rows) -> PseudoIntents:
        """Return the basis of `rows`, from the table and never through the direct basis."""
        with self.options.progress(1) as advance:
            guard = self.options.guard()

            def monitor(made: int) -> None:
                guard(made)
                advance(0)

            return self.revised(
                pseudo_intents(rows, (1 << rows.width) - 1, *self._bounds(rows), monitor)
            )

    def within(self, members: Sets, row: int) -> Sets:
        """Return the implications whose premise lies within `row`."""
        half = members.width // 2
        return members.within(row << half | (1 << half) - 1)

    def supported(self, members: Sets, rows: Rows, floor: int) -> Sets:
        """Return the implications whose premise `floor` rows contain."""
        return rows.frequent(members, floor)

    def add_row(self, row: int, before: Rows, after: Rows) -> PseudoIntents:
        """Return the basis once A has come.

        The pseudo-closed sets within A are those of the table cut down to the columns A. With the
        unbroken implications, and P + x → φ(P) for each broken P and x ∉ A, they describe the new
        closure system.
        """
        inside = self.within(self.members, row)
        broken = [premise for premise, closure in unpack_rules(inside) if closure & ~row]
        if not broken and not self.restriction.min_support:
            return self
        outside = [1 << x for x in members((1 << after.width) - 1 ^ row)] if broken else []
        if self._rebuild_is_cheaper(len(broken) * len(outside)):
            return self.rebuild(after)
        found = pseudo_intents(after, row, *self._bounds(after), self.options.guard())
        basis = exchange(self.members, inside, found)
        extended = {premise | x for premise in broken for x in outside}
        return self._saturated(basis, self._containing(basis, broken) - found, extended, after)

    def remove_row(self, row: int, after: Rows) -> PseudoIntents:
        """Return the basis once A has gone.

        The old implications describe the new closure system together with the new premises of the
        canonical direct basis, all of which lie within A.
        """
        basis, (min_support, max_premise) = self.members, self._bounds(after)
        if min_support:
            inside = self.within(basis, row)
            basis = exchange(basis, inside, after.frequent(inside, min_support))
        query = Query(after.close(row) ^ row, row, None, None, min_support, max_premise)
        unlimited = self.options._replace(limit=self.options.guard(candidates=True).allowance)
        new = [premise for premise, _ in unpack_rules(grouped(run_query(query, after, unlimited)))]
        return self._saturated(basis, self._containing(basis, new), new, after)

    def _saturated(
        self, basis: Sets, doubtful: Sets, new: Collection[int], rows: Rows
    ) -> PseudoIntents:
        """Replace the `doubtful` part of `basis` by what its premises and the `new` ones become."""
        if not doubtful and not new:
            return self.revised(basis)
        if self._rebuild_is_cheaper(len(doubtful) + len(new)):
            return self.rebuild(rows)
        width, (min_support, max_premise) = rows.width, self._bounds(rows)
        premises = [*new, *(premise for premise, _ in unpack_rules(doubtful))]
        if min_support:
            premises = rows.frequent(Sets(width, premises), min_support).tolist()
        candidates = pack_rules(
            width, [(p, rows.close(p)) for p in premises if p.bit_count() <= max_premise]
        )
        found = saturate(width, basis - doubtful, candidates, self.options.guard())
        if max_premise < width:
            found = pack_rules(
                width, [(p, c) for p, c in unpack_rules(found) if p.bit_count() <= max_premise]
            )
        return self.revised(
            exchange(basis, doubtful, rows.frequent(found, min_support) if min_support else found)
        )

    def _containing(self, basis: Sets, premises: list[int]) -> Sets:
        half = basis.width // 2
        return (
            basis.containing([premise << half for premise in premises])
            if premises
            else Sets(basis.width)
        )

    def _bounds(self, rows: Rows) -> tuple[int, int]:
        return self.restriction.support_among(len(rows)), self.restriction.premise_among(rows.width)

    def _rebuild_is_cheaper(self, candidates: int) -> bool:
        """Compare the work for so many candidates with the last build, or else with the size."""
        if candidates < 500:
            return False
        if self.build_seconds:
            return candidates * _SECONDS_A_CANDIDATE > self.build_seconds
        return candidates > len(self.members)
