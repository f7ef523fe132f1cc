"""What an edit did to the views."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

from ..errors import import_extra
from ..model.notation import SHOWN
from .state import Difference, ViewState

_NOTHING = Difference(frozenset(), frozenset(), "implication")


class Change:
    """The exact difference that an edit made. Later edits do not alter it.

    Every edit returns one. It describes the first attached basis or, without one, the first view;
    `change[view]` is the change to any other. It is false when no attached view differs.

    Examples:
        >>> from fca_dynamic import example
        >>> context = example()
        >>> basis = context.attach_basis(min_support=1)
        >>> print(context.add_object("milkshake", ["milk", "sweet"]))
        2 implications removed, 0 added
        - milk -> hot  (support 1)  broken by milkshake
        - sweet -> fizzy  (support 1)  broken by milkshake
    """

    __iter__ = None  # or Python would iterate through __getitem__

    def __init__(self) -> None:
        self._differences: dict[object, Difference] = {}
        self._trace: Any = None

    @classmethod
    def _of(cls, differences: dict[object, Difference]) -> Change:
        change = cls()
        change._differences = differences
        return change

    def _record(
        self, before: Mapping[object, ViewState], after: Mapping[object, ViewState]
    ) -> None:
        keys = sorted(after, key=lambda key: not after[key].primary) if len(after) > 1 else after
        self._differences = {key: after[key].difference(before[key]) for key in keys}

    def _first(self) -> Difference:
        return next(iter(self._differences.values()), _NOTHING)

    @property
    def removed(self) -> Set[Any]:
        """The set of members that the view lost: implications, rules, or a lattice's intents.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> list(context.add_object("soda", ["fizzy"]).removed)
            [Implication(('fizzy',), 'sweet')]
        """
        return self._first().removed

    @property
    def added(self) -> Set[Any]:
        """The set of members that the view gained.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> list(context.add_object("soda", ["fizzy"]).added)
            [('fizzy',)]
        """
        return self._first().added

    @property
    def broken(self) -> dict[Any, tuple[str, ...]]:
        """Map each removed implication that the table now refutes to the objects that do.

        A rule is broken if its confidence has fallen short, and is mapped to all its exceptions.
        The other removed ones only became redundant or lost support. In a reduced or standard
        system it also has each refuted direction of an equivalence, which is not in `removed`.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> context.add_object("soda", ["fizzy"]).broken
            {Implication(('fizzy',), 'sweet'): ('soda',)}
        """
        return dict(self._first().broken())

    @property
    def removed_equivalences(self) -> dict[str, tuple[str, ...]]:
        """The entries that left `basis.equivalences`.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(system="reduced")
            >>> context.add_object("soda", ["fizzy"]).removed_equivalences
            {'fizzy': ('sweet',)}
        """
        return dict(self._first().removed_equivalences)

    @property
    def added_equivalences(self) -> dict[str, tuple[str, ...]]:
        """The entries that entered `basis.equivalences`.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(system="reduced")
            >>> context.remove_object("tea").added_equivalences
            {'milk': ('hot',)}
        """
        return dict(self._first().added_equivalences)

    @property
    def trace(self) -> Any:
        """The stages of an update that was called with `trace=True`, and otherwise `None`.

        It is a sequence that prints well. Each stage has a `title`, a set of `implications`, and
        `sets`, which maps labels to tuples of properties.

        Examples:
            >>> from fca_dynamic import Basis
            >>> change = Basis.fromstring("a -> b").add_closed_set(["a"], trace=True)
            >>> print(change.trace[0])
            Broken by the new set:
              a -> b
        """
        return self._trace

    def todataframe(self) -> Any:
        """Return a pandas frame with a line for each member that went or came.

        Returns:
            The column `change` says `"broken"`, `"dropped"` or `"added"`. The others have the
            implication or rule with its figures and the objects that broke it, or the intent.
            A broken direction of an equivalence has a line too.

        Raises:
            ImportError: pandas is not installed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> context.add_object("soda", ["fizzy"]).todataframe()
               change   premise conclusion  support  objects
            0  broken  (fizzy,)      sweet        1  (soda,)
        """
        columns, records = self._first().records()
        return import_extra("pandas", "pandas").DataFrame(records, columns=columns)

    def __getitem__(self, view: object) -> Change:
        """Return the change to one view, or raise `KeyError` if it was not attached at the time."""
        key = getattr(view, "_key", None)
        if key is None:
            raise TypeError(f"a change is indexed by a view, not by {type(view).__name__}")
        if key not in self._differences:
            raise KeyError("that view was not attached to the context when the edit was made")
        change = self._of({key: self._differences[key]})
        change._trace = self._trace
        return change

    def __bool__(self) -> bool:
        return any(self._differences.values())

    def _headline(self) -> str:
        others = [part.headline() for part in list(self._differences.values())[1:] if part]
        return self._first().headline() + (
            f" (in other views: {'; '.join(others)})" if others else ""
        )

    def _lines(self, limit: int) -> list[str]:
        return self._first().lines(limit)

    def __repr__(self) -> str:
        return f"<Change: {self._headline()}>"

    def __str__(self) -> str:
        stages = [] if self._trace is None else [str(self._trace)]
        return "\n".join([*stages, self._headline(), *self._lines(SHOWN)])

    def _repr_html_(self) -> str:
        stages = "" if self._trace is None else str(self._trace._repr_html_())
        return stages + self._first().html(SHOWN)
