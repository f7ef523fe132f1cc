"""The public class of a concept lattice that follows its table."""

from __future__ import annotations

from typing import Any

from ...display import text
from ...live.view import View
from . import drawing
from .concept import ConceptMaker
from .diagram import Diagram
from .lattice import Lattice, lattice_of
from .state import LatticeState


class LiveLattice(View[LatticeState], Lattice, state=LatticeState):
    """A `Lattice` that follows every edit. `Context.attach_lattice` makes one.

    Each call describes the table as it is then. A concept, or an iterator, keeps describing the
    table of the moment when it was taken. Printing shows the concepts with the most objects.

    Examples:
        >>> from fca_dynamic import example
        >>> context = example()
        >>> lattice = context.attach_lattice()
        >>> print(context.add_object("soda", ["fizzy"]))
        0 concepts removed, 1 added
        + {fizzy}  (support 2)
    """

    __reduce__ = object.__reduce__  # type: ignore[assignment]

    _shown: Diagram | None = None  # in a notebook, where the next diagram stays close to it

    def _maker(self) -> ConceptMaker:
        return self.copy()._maker()

    def copy(self) -> Lattice:
        """Return the lattice as it is now, at no cost.

        Returns:
            A `Lattice`, which later edits do not touch.

        Examples:
            >>> from fca_dynamic import example
            >>> len(example().attach_lattice().copy())
            5
        """
        return lattice_of(self._state())

    __copy__ = copy

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in super().__getstate__().items() if name != "_shown"}
        if own := self._maker().own_attributes():
            state["_own_attributes"] = own
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:  # type: ignore[override]
        own = state.pop("_own_attributes", {})
        super().__setstate__(state)
        self._maker().restore(own)

    def _repr_html_(self) -> str:
        caption, self._shown = drawing.overview(self._state(), self._shown)
        return drawing.notebook_html(caption, self._shown)

    @property
    def _mapping(self) -> Any:
        return self.copy()._mapping

    def __repr__(self) -> str:
        return f"<LiveLattice: {self._state().headline()}>"

    def __str__(self) -> str:
        state = self._state()
        return "\n".join([state.headline(), *text.excerpt(state.excerpt())])
