"""What a basis and rules share: they are sets of implications that follow a table."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

from ..display import html, text
from ..live.view import View
from .exportable import Exportable
from .implications import NamedImplications
from .member_set import MemberSet, NamedMembers
from .state import State

_END = object()
_State = TypeVar("_State", bound=State[Any, NamedImplications[Any]])


class SetView(View[_State], MemberSet, Exportable):
    """A view that is a `collections.abc.Set`, and prints its best members."""

    def _named(self) -> NamedImplications[Any]:
        return self._state().named

    def _named_beside(self, other: MemberSet) -> tuple[NamedMembers[Any], NamedMembers[Any]]:
        if not isinstance(other, SetView):
            return super()._named_beside(other)
        mine, theirs = self._states_beside(other)
        return mine.named, theirs.named

    def _states_beside(self, other: SetView[Any]) -> tuple[_State, Any]:
        """Return the states of this view and of another, as they were at one moment."""
        revision = self._store.current if other._store is self._store else None
        return self._state(revision), other._state(revision)

    def _listed_parts(self, state: _State) -> list[NamedImplications[Any]]:
        """Return the members in parts, which are iterated one after the other."""
        return [state.named]

    def __iter__(self) -> Iterator[Any]:
        return self._until_edited(self._state())

    def _until_edited(self, first: _State) -> Iterator[Any]:
        for member in chain(*self._listed_parts(first), [_END]):
            state = self._state()
            if state.members is not first.members or state.names is not first.names:
                raise RuntimeError("the view changed during iteration; iterate over its copy()")
            if member is not _END:
                yield member

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._state().headline()}>"

    def __str__(self) -> str:
        return "\n".join(self._lines(self._state()))

    def _lines(self, state: _State) -> list[str]:
        excerpts = (line for _, shown in state.excerpts() for line in text.excerpt(shown))
        return [state.headline(), *excerpts]

    def _repr_html_(self) -> str:
        state = self._state()
        return html.panel(state.headline(), state.excerpts())

    @property
    def targets(self) -> tuple[str, ...] | None:
        """The conclusions that it is restricted to, or `None`. They follow renames and removals.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_basis(targets=["hot"]).targets
            ('hot',)
        """
        return self._state().targets

    @property
    def min_support(self) -> int | float:
        """The count or the share of objects that it is restricted to, as it was asked for.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_basis(min_support=0.25).min_support
            0.25
        """
        return self._state().min_support

    @property
    def max_premise(self) -> int | None:
        """The size of premise that it is restricted to, or `None`.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_basis(max_premise=1).max_premise
            1
        """
        return self._state().specification.max_premise
