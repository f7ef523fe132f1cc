"""What all views share: they read their current state from a store, and can be subscribed to."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .change import Change
from .migrations import renamed_attributes
from .revision import Revision
from .state import ViewState
from .store import RevisionStore

if TYPE_CHECKING:
    from typing_extensions import Self

_State = TypeVar("_State", bound=ViewState)
_VIEW_TYPES: dict[type[ViewState], type[View[Any]]] = {}


def new_key() -> str:
    """Return a key for a view's state that is unlike any other, also in another process."""
    return secrets.token_hex(8)


class View(Generic[_State]):
    """The public face of a state. A subclass names the type of its state as `state=`."""

    def __init_subclass__(cls, state: type[ViewState] | None = None, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if state:
            _VIEW_TYPES[state] = cls

    def __init__(self, store: RevisionStore, key: object, /) -> None:
        if not isinstance(store, RevisionStore):
            raise TypeError(
                "a view is made by one of Context's attach_ methods, or by Basis.fromimplications"
            )
        self._store = store
        self._key = key

    @classmethod
    def _alone(cls, state: _State) -> Self:
        """Make a view that follows no context."""
        key = new_key()
        return cls(RevisionStore(Revision(state.followed_table, {key: state})), key)

    def _state(self, revision: Revision | None = None) -> _State:
        """Return the current state. A method asks once, so that it sees a single revision."""
        while (state := self._store.state_of(self._key, revision)) is None:
            revision = None  # another thread has just moved this view to a store of its own
        return state  # type: ignore[return-value]

    def __getstate__(self) -> dict[str, Any]:
        if self._store.follows(self._key):
            return vars(self).copy()
        state = self._state()
        revision = Revision(state.followed_table, {self._key: state})
        return vars(self) | {"_store": RevisionStore(revision)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(renamed_attributes(state))

    def subscribe(self, callback: Callable[[Change], object]) -> Callable[[], None]:
        """Call a function with each change to this view, in order, once the change stands.

        An exception in the function is logged to the logger `fca_dynamic`, and the edit stands. A
        change that Ctrl-C keeps from being announced is announced with the next edit.

        Args:
            callback: Takes a `Change`. It may edit the context, but must not wait for another
                thread that does.

        Returns:
            A function that ends this subscription. Calling it again does nothing.

        Raises:
            TypeError: `callback` cannot be called.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> stop = context.attach_basis(min_support=1).subscribe(lambda c: print(c.removed))
            >>> _ = context.add_object("soda", ["fizzy"])
            fizzy -> sweet  (support 1)
        """
        if not callable(callback):
            raise TypeError(f"a subscriber is called with each change, and {callback!r} cannot be")
        while (stop := self._store.subscribe(self._key, callback)) is None:
            continue  # as in `_state`
        return stop


def view_of(state: ViewState, store: RevisionStore, key: object) -> View[Any]:
    """Make the view for a state that a store holds, or will hold, under `key`."""
    return next(_VIEW_TYPES[t] for t in type(state).__mro__ if t in _VIEW_TYPES)(store, key)
