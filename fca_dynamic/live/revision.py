"""A table with the states of its views, at one moment."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import NamedTuple

from ..errors import LimitError
from ..model.table import Table
from .edit import Edit
from .state import ViewState


class Revision(NamedTuple):
    """An immutable table and states. Each state is filed under a key that its view holds."""

    table: Table | None
    states: Mapping[object, ViewState]

    @property
    def live_table(self) -> Table:
        """The table, of a revision that belongs to a context."""
        assert self.table is not None
        return self.table

    def with_state(self, key: object, state: ViewState) -> Revision:
        """Return the revision with one state added or replaced."""
        return Revision(self.table, {**self.states, key: state})

    def without(self, keys: Container[object]) -> Revision:
        """Return the revision without some states."""
        return Revision(self.table, {k: state for k, state in self.states.items() if k not in keys})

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
        return Revision(edit.after, states)
