"""Keep a canonical direct basis or D-basis exact while its table changes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..kernel import Family, Rows
from . import basis_formulas, basis_search
from .algorithm import Algorithm, Report, Result
from .build import build, count_or_search
from .counting import Counts, has_few_premises, without_empty
from .direct_part import part_of, revised_part
from .forecast import require_few_disjoint_pairs
from .paper.bit_basis import BitBasis
from .paper.roles import DIRECT, ORIGINAL, AttributeRoles, D
from .rules import minimal_rules
from .runtime.delta import Delta
from .runtime.options import BuildOptions


class DirectBasis(Algorithm[Family]):
    """A basis of one of the two direct kinds, in any of the three systems.

    With a support, the canonical direct basis is the minimal rules of confidence 1. The other
    bases are parts of it.
    """

    edits_columns = True

    def build(self, rows: Rows) -> Result:
        """Build the basis by counting or by the search for transversals, whichever is cheaper."""
        require_few_disjoint_pairs(rows, self.specification, self.options)
        min_support, _ = self.bounds(rows)
        frequent = rows.attributes(min_support)
        count = self.count if self.builds_by_counting(rows) else self._mine
        return count_or_search(
            lambda options: count(rows, options),
            lambda options: self.search(rows, options),
            rows,
            self.restriction.targets_among(rows.width) & frequent,
            frequent,
            min_support,
            self.options,
        )

    def from_counts(
        self, counts: Counts, rows: Rows, earlier: tuple[Result, Delta] | None
    ) -> Result:
        """Return the part of the canonical direct basis that the kind and the system keep."""
        if earlier is None or not (earlier[0].roles and earlier[0].roles.order):
            roles = (
                self._roles(rows) if earlier is None or earlier[1].new_columns else earlier[0].roles
            )
            assert roles
            return Result(part_of(counts.minimal, roles, rows, self.options), roles, counts)
        old, delta = earlier
        edited = delta.removed().appended(delta.added) if delta.removed_slots else delta.added
        part = revised_part(old, counts.minimal, rows, edited, self.restriction, self.options)
        return part._replace(counts=counts)

    def without_empty_columns(self, result: Result, delta: Delta) -> Result | None:
        """Move the implications up. No attribute with a cross changes its role."""
        if result.counts is None or not result.roles or not result.roles.order:
            return super().without_empty_columns(result, delta)
        family = result.members.renumber(delta.positions, delta.after.width)
        return Result(family, self._roles(delta.after), without_empty(result.counts, delta))

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether the counts would be few enough to keep."""
        return has_few_premises(rows, max(1, self.bounds(rows)[0]))

    def _mine(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the basis from the frequent premises, without keeping their counts."""
        guard = options.attempt_guard()
        direct = minimal_rules(rows, self.goal(rows.width), self.bounds(rows)[0], guard)
        roles = self._roles(rows)
        part = part_of(direct, roles, rows, options)
        return Result(part, roles, direct=direct if roles.order else None)

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the basis by the search for minimal transversals."""
        plan = BitBasis(Family(rows.width), self._roles(rows), options, self.restriction)
        return Result(build(plan, rows), plan.roles)

    def supported(self, members: Family, rows: Rows) -> Family:
        """Return the implications whose premise enough rows contain."""
        return rows.supported(members, self.bounds(rows)[0])

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the basis once `row` has come."""
        return self._after_row(
            result, row, after, lambda basis: basis_formulas.add_row(basis, row, before, after)
        )

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the basis once `row` has gone."""
        return self._after_row(
            result, row, after, lambda basis: basis_formulas.remove_row(basis, row, after)
        )

    def _after_row(
        self, result: Result, row: int, after: Rows, formulas: Callable[[BitBasis], BitBasis]
    ) -> Result:
        """Apply some formulas. They are cheaper for the direct basis, in which no role changes."""
        if result.direct is None:
            return _result(formulas(self._basis(result)))
        plain = AttributeRoles.of_rows(DIRECT, ORIGINAL, after)
        options = self.options._replace(limit=self.options.most_candidates)
        direct = formulas(BitBasis(result.direct, plain, options, self.restriction)).members
        edited = Rows(after.width, [row])
        part = revised_part(result, direct, after, edited, self.restriction, self.options)
        return part._replace(direct=direct)

    def has_one_search(self, delta: Delta) -> bool:
        """Return whether all premises are at hand that a new one can lie above.

        With a support, one can appear anywhere. In an order, a long one can give a short one.
        """
        is_cut_order = self.specification.kind == D and self.restriction.max_premise is not None
        return not self.restriction.min_support and not is_cut_order

    def add_rows(
        self, result: Result, added: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have come."""
        return _result(basis_search.add_rows(self._basis(result), added, before, after, report))

    def remove_rows(
        self, result: Result, removed: Rows, before: Rows, after: Rows, report: Report
    ) -> Result:
        """Return the basis once some rows have gone."""
        basis = self._basis(result)
        return _result(basis_search.remove_rows(basis, removed, before, after, report))

    def edit_columns(
        self, result: Result, positions: Sequence[int], changed: int, rows: Rows
    ) -> Result:
        """Return the basis after an edit of columns."""
        return _result(basis_search.edit_columns(self._basis(result), positions, changed, rows))

    def _roles(self, rows: Rows) -> AttributeRoles:
        kind = self.specification.kind
        if self.specification.confidence is not None:  # rules without exceptions
            return AttributeRoles.of_rows(DIRECT, ORIGINAL, rows)
        return AttributeRoles.of_rows(kind, self.specification.system, rows)

    def _basis(self, result: Result) -> BitBasis:
        assert result.roles
        return BitBasis(result.members, result.roles, self.options, self.restriction)


def _result(basis: BitBasis) -> Result:
    return Result(basis.members, basis.roles)
