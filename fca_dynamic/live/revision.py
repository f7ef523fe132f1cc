"""A table with the states of its views, at one moment."""

from __future__ import annotations

from collections.abc import Container, Mapping
from functools import reduce
from operator import or_
from typing import NamedTuple

from ..errors import LimitError
from ..model.table import Table
from .edit import Edit
from .forgetting import forgetting_edits
from .state import ViewState


class Revision(NamedTuple):
    """An immutable table and states. Each state is filed under a key that its view holds."""

    table: Table | None
    states: Mapping[object, ViewState]
    has_lost_crosses: bool = False
    """In a draft, whether any of its edits took crosses away."""
    has_window: bool = False
    """In a draft, whether any of its edits had a window."""

    @property
    def live_table(self) -> Table:
        """The table, of a revision that belongs to a context."""
        assert self.table is not None
        return self.table

    def with_state(self, key: object, state: ViewState) -> Revision:
        """Return the revision with one state added or replaced."""
        return self._replace(states={**self.states, key: state})

    def without(self, keys: Container[object]) -> Revision:
        """Return the revision without some states."""
        return self._replace(states={k: state for k, state in self.states.items() if k not in keys})

    def advanced(self, edit: Edit, frozen: Container[object]) -> Revision:
        """Return the revision after an edit, which all states but the `frozen` ones follow."""
        states = dict(self.states)
        for key, state in self.states.items():
            try:
                if key not in frozen:
                    states[key] = state.advanced(edit)
            except LimitError as error:
                error._view_key = key
                raise
        delta = edit.delta
        has_lost_crosses = self.has_lost_crosses or bool(delta and delta.takes_crosses_away)
        return Revision(edit.after, states, has_lost_crosses, self.has_window or edit.has_window)

    def finished(self, frozen: Container[object]) -> Revision:
        """Return a draft as it is committed: without the categories that have lost all records."""
        if not (self.has_lost_crosses or self.has_window):
            return self
        revision = self
        table = self.live_table
        if table.scaling or self.has_window:
            following = self.without(frozen).states.values()
            targets = reduce(or_, (state.named_targets() for state in following), 0)
            for edit in forgetting_edits(table, targets, has_window=self.has_window):
                revision = revision.advanced(edit, frozen)
        return Revision(revision.table, revision.states)
