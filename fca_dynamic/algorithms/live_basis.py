"""Keep a canonical direct basis or D-basis exact while its table changes."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel import Family, Rows
from . import basis_formulas, basis_search
from .algorithm import Algorithm, Report, Result
from .build import Region, build, count_or_search, with_binary_part
from .counting import Counts, has_few_premises
from .paper.bit_basis import BitBasis
from .paper.roles import DIRECT, ORIGINAL, AttributeRoles, D
from .rules import minimal_rules
from .runtime.delta import Delta
from .runtime.members import exchange
from .runtime.options import BuildOptions


class DirectBasis(Algorithm[Family]):
    """A basis of one of the two direct kinds, in any of the three systems.

    With a support, the canonical direct basis is the minimal rules of confidence 1. The other
    bases are parts of it.
    """

    edits_columns = True

    def build(self, rows: Rows) -> Result:
        """Build the basis by counting or by the search for transversals, whichever is cheaper."""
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
        if earlier is None or earlier[1].new_columns:
            roles = self._roles(rows)
        else:
            roles = self._roles_after(*earlier)
        old = earlier[0] if earlier else None
        if old and old.counts and old.counts.minimal is counts.minimal and old.roles is roles:
            return old._replace(counts=counts)
        family = self._part_of(counts.minimal, roles, rows)
        if roles.order and old and old.members.width == rows.width:
            family = exchange(old.members, old.members, family)
        return Result(family, roles, counts)

    def counting_suits(self, rows: Rows) -> bool:
        """Return whether the counts would be few enough to keep."""
        return has_few_premises(rows, max(1, self.bounds(rows)[0]))

    def _mine(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the basis from the frequent premises, without keeping their counts."""
        guard = options.attempt_guard()
        direct = minimal_rules(rows, self.goal(rows.width), self.bounds(rows)[0], guard)
        roles = self._roles(rows)
        return Result(self._part_of(direct, roles, rows), roles)

    def _part_of(self, direct: Family, roles: AttributeRoles, rows: Rows) -> Family:
        if not roles.order:
            return direct
        family = direct.select(roles.kept, roles.sources)
        if roles.below:
            family = rows.witnessed(family, roles.below)
        plan = BitBasis(family, roles, self.options, self.restriction)
        return with_binary_part(family, plan, rows, Region(plan.targets, roles.everything))

    def search(self, rows: Rows, options: BuildOptions) -> Result:
        """Build the basis by the search for minimal transversals."""
        plan = BitBasis(Family(rows.width), self._roles(rows), options, self.restriction)
        return Result(build(plan, rows), plan.roles)

    def supported(self, members: Family, rows: Rows) -> Family:
        """Return the implications whose premise enough rows contain."""
        return rows.supported(members, self.bounds(rows)[0])

    def add_row(self, result: Result, row: int, before: Rows, after: Rows) -> Result:
        """Return the basis once `row` has come."""
        return _result(basis_formulas.add_row(self._basis(result), row, before, after))

    def remove_row(self, result: Result, row: int, after: Rows) -> Result:
        """Return the basis once `row` has gone."""
        return _result(basis_formulas.remove_row(self._basis(result), row, after))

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
            return AttributeRoles.of(DIRECT, ORIGINAL, rows.width, rows.close)
        return AttributeRoles.of(kind, self.specification.system, rows.width, rows.close)

    def _roles_after(self, result: Result, delta: Delta) -> AttributeRoles:
        assert result.roles
        if not result.roles.order:
            return result.roles
        edited = delta.added.attributes(1) | delta.removed().attributes(1)
        return result.roles.revised(delta.after.close, edited)

    def _basis(self, result: Result) -> BitBasis:
        assert result.roles
        return BitBasis(result.members, result.roles, self.options, self.restriction)


def _result(basis: BitBasis) -> Result:
    return Result(basis.members, basis.roles)
