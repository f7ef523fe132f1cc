"""The dependencies that an edit or another table breaks, each with two records against it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...algorithms.dependencies import Pairs, refuting
from ...caching import cached
from ...kernel import Rows
from ...model.implication import Implication
from ...model.names import Names, unknown
from ...model.notation import counted, join_names
from ...model.table import Table
from ..differences import ImplicationDifference
from ..implications import NamedImplications
from .columns import TableColumns, column_names

if TYPE_CHECKING:
    from .state import DependencyState


class DependencyDifference(ImplicationDifference):
    """A difference of dependencies and of keys.

    It asks the later state for its pairs until the remarks are recorded, and then lets it go.
    """

    def __init__(self, earlier: DependencyState, later: DependencyState) -> None:
        self._later: DependencyState | None = later
        self.lost_keys = []
        if earlier.names.listed == later.names.listed:
            no_longer_minimal = sorted(set(earlier.key_sets).difference(later.key_sets))
            self.lost_keys = later.columns.keys_lost(no_longer_minimal)
        super().__init__(earlier.named, later.named, later.table, earlier_table=earlier.table)

    def __bool__(self) -> bool:
        return bool(self.removed or self.added or self.lost_keys)

    def _record_counts(self) -> None:
        super()._record_counts()
        self._later = None

    @cached
    def _refuted(self) -> NamedImplications[Any]:
        assert self._later
        went = self._went
        now = type(went)(self._later.names, went.same_names_in(self._later.names), None)
        broken = now.part(now.members.broken_by(self._later.sample.rows.resized(len(now.names))))
        return type(went)(went.names, broken.same_names_in(went.names), None)

    def _objects_against(
        self, premise: tuple[str, ...], conclusions: tuple[str, ...]
    ) -> tuple[str, ...]:
        if self._later is None:
            return self._by_sides[premise, conclusions]
        pairs, rows, _ = self._later.sample
        return _pair_against(Implication(premise, *conclusions), self._later.names, pairs, rows)

    def _remark(self, premise: tuple[str, ...], conclusions: tuple[str, ...]) -> str:
        if self._later is None:
            return self._remarks[premise, conclusions]
        pair = self._objects_against(premise, conclusions)
        return f"broken: {self._later.columns.shown(pair, premise, *conclusions)}"

    def headline(self) -> str:
        """Say in a line how much changed."""
        if not self.lost_keys:
            return super().headline()
        keys = f"{counted(len(self.lost_keys), 'key')} lost"
        return f"{super().headline()}; {keys}" if self.removed or self.added else keys

    def lines(self, limit: int) -> list[str]:
        """Show up to `limit` members of each side, and as many keys."""
        keys = [f"- key {{{join_names(key)}}}" for key in self.lost_keys[:limit]]
        return [*super().lines(limit), *keys]


def violations(table: Table, state: DependencyState) -> dict[Implication, tuple[str, ...]]:
    """Map each dependency of a view that fails in a table to two records against it."""
    known = column_names(table)
    for column in set(state.names.listed).difference(known):
        raise unknown("column", column, known, "The dependencies are about it.")
    # The other table may be named by another of the columns, which is then its first.
    names = Names([column for column in known if state.names.find(column) is not None])
    width = len(names)
    members = state.named.same_names_in(names)
    agreements = TableColumns(table, names).agreements()
    found = refuting(agreements, members.resized(width + 1), None, state.options)
    pairs = {agree_set: table.objects.at(slots) for agree_set, slots in found.items()}
    rows = Rows(width, pairs)
    here = type(state.named)(names, members.broken_by(rows), None)
    broken = state.named.part(here.same_names_in(state.names)).by_support()
    return {one: _pair_against(one, names, pairs, rows) for one in broken}


def _pair_against(
    dependency: Implication, names: Names, pairs: Pairs, rows: Rows
) -> tuple[str, ...]:
    """Return the last of some pairs that refutes a dependency. The rows are their agree sets."""
    slots = rows.having(names.set_of(dependency.premise), names.set_of(dependency.conclusions))
    return pairs[rows.row(slots[-1])]
