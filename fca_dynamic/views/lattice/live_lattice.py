"""The public class of a concept lattice that follows its table."""

from __future__ import annotations

from typing import Any

from ...display import text
from ...live.view import View
from .concept import ConceptMaker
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

    def graphviz(self, *args: Any, **kwargs: Any) -> Any:
        """Draw the lattice exactly as concepts does. `draw` gives a more readable diagram.

        Args:
            *args: Those of `concepts.lattices.Lattice.graphviz`.
            **kwargs: Likewise.

        Returns:
            A `graphviz.Digraph`.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_lattice().graphviz().name
            'Lattice'
        """
        return self.copy().graphviz(*args, **kwargs)

    @property
    def _mapping(self) -> Any:
        return self.copy()._mapping

    def __repr__(self) -> str:
        return f"<LiveLattice: {self._state().headline()}>"

    def __str__(self) -> str:
        state = self._state()
        return "\n".join([state.headline(), *text.excerpt(state.excerpt())])
