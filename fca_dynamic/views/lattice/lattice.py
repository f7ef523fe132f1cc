"""The public class of a concept lattice."""

from __future__ import annotations

import heapq
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from itertools import chain
from operator import and_, attrgetter, or_
from typing import Any

from concepts import lattices

from ...algorithms.lattice import LATTICE
from ...algorithms.runtime.options import DEFAULT_LIMIT, BuildOptions
from ...algorithms.runtime.specification import Specification
from ...algorithms.stability import most_stable
from ...caching import cached
from ...display.diagram.dot import literal
from ...errors import import_extra
from ...io.listings.listing import Listing, records_of
from ...kernel.bits import lectic_rank, members
from ...live.packed import Packed
from ...model.data import TableData, row_of
from ...model.table import Table
from ..exportable import ARROW, FRAME, Exportable
from ..options import check_confidence, check_share, require_choice, whole_number
from ..short_list import ShortList
from . import drawing
from .columns import COLUMNS
from .concept import Concept, ConceptMaker, Node, node_of
from .concepts_digraph import concepts_digraph
from .diagram import Diagram
from .luxenburger import EdgeRule, luxenburger_of
from .state import LatticeState

_NARROW = 64  # properties, so that a concept takes one word
_MOST_NARROW_CONCEPTS = 3 * DEFAULT_LIMIT


class Edges:
    """The cover relation of a lattice: sized, and iterable as (lower, upper) concepts."""

    def __init__(self, state: LatticeState) -> None:
        self._state = state

    def __len__(self) -> int:
        return self._state.edges[0]

    def __iter__(self) -> Iterator[tuple[Concept, Concept]]:
        return (
            (lower, upper) for upper in lattice_of(self._state) for lower in node_of(upper).below
        )

    def __repr__(self) -> str:
        return f"<{len(self):,} edges>"


class Lattice(lattices.Lattice, Exportable):  # type: ignore[misc]
    """The concepts of a table at one moment, with all that `concepts.lattices.Lattice` offers.

    `context.lattice` is one. Concepts come by size of extent, and are made only when someone looks
    at them. Index it by a position, by objects or by properties, or call it with properties.

    Args:
        context: A context of this package or of concepts, whose table as it is now is taken.
        infimum: Accepted for concepts. These objects must have every property.

    Raises:
        ValueError: The context has no object, or one of `infimum` lacks a property.
        LimitError: It has too many concepts.

    Examples:
        >>> from fca_dynamic import example
        >>> lattice = example().lattice
        >>> lattice[["milk"]]
        <Atom {latte} <-> [hot milk] <=> latte <=> milk>
    """

    def __init__(self, context: Any, infimum: Iterable[str] = ()) -> None:
        if hasattr(context, "_table"):
            table = context._table()
        else:
            rows = list(map(row_of, context.bools))
            table = Table.of(TableData(context.objects, context.properties, rows))
        state = whole_state(table)
        if table.common(infimum) != state.everything:
            raise ValueError("the objects of the infimum must have every property")
        self._stay_with(state)

    def _stay_with(self, state: LatticeState) -> None:
        self._own_maker = ConceptMaker(state, self)
        state.lattices.append(self)

    def _maker(self) -> ConceptMaker:
        """Return what makes its concepts now. A method asks once, so that it sees one table."""
        return self._own_maker

    def _state(self) -> LatticeState:
        return self._own_maker.state

    def __reduce__(self) -> tuple[Any, ...]:
        state = self._state()
        arguments = type(self), state.table, *state.packed()
        return restore_lattice, arguments, self._maker().own_attributes()

    def __setstate__(self, attributes: dict[tuple[str, ...], dict[str, Any]]) -> None:
        self._maker().restore(attributes)

    def __len__(self) -> int:
        return len(self._state().members)

    def __iter__(self) -> Iterator[Concept]:
        return chain.from_iterable(self._maker().batches())

    def __contains__(self, concept: object) -> bool:
        return isinstance(concept, Concept) and node_of(concept).state is self._state()

    def __call__(self, properties: Iterable[str]) -> Concept:
        """Return the highest concept that has some properties."""
        maker = self._maker()
        return maker.generated_by(maker.state.names.set_of(tuple(properties)))

    def __getitem__(self, key: Any) -> Any:
        """Return the concept at a position, or the one that objects or properties generate."""
        if type(key) is int or (hasattr(key, "__index__") and not hasattr(key, "__len__")):
            return self._maker().at_index(key)
        state = self._state()
        if isinstance(key, slice):
            return lattice_of(state)._maker().at(state.columns.order[key])
        names = tuple(key or ())
        if not names or any(state.names.find(name) is not None for name in names):
            return lattice_of(state)(names)
        if (intent := state.table.common(names)) not in state.members:
            raise KeyError(f"the concept of {names!r} has fewer objects than min_support asks for")
        return concept_of(state, intent)

    @property
    def infimum(self) -> Concept:
        """The lowest concept, which has every property.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.infimum
            <Infimum {} <-> [hot milk sweet fizzy]>
        """
        state = self._state()
        return concept_of(state, state.everything)

    @property
    def supremum(self) -> Concept:
        """The highest concept, which has every object.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.supremum
            <Supremum {tea, latte, cola} <-> []>
        """
        state = self._state()
        return concept_of(state, state.top)

    @property
    def atoms(self) -> tuple[Concept, ...]:
        """The concepts just above the infimum.

        Examples:
            >>> from fca_dynamic import example
            >>> [atom.extent for atom in example().lattice.atoms]
            [('latte',), ('cola',)]
        """
        return node_of(self.infimum).above

    @property
    def edges(self) -> Edges:
        """The lines of the diagram: sized, and iterable as (lower, upper) concepts.

        They are counted on all cores at first use, and are not stored.

        Examples:
            >>> from fca_dynamic import example
            >>> len(example().lattice.edges)
            5
        """
        return Edges(self._state())

    @property
    def min_support(self) -> int | float:
        """The count or the share of objects that it is restricted to, as it was asked for.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_lattice(min_support=2).min_support
            2
        """
        return self._state().min_support

    @property
    def join_irreducibles(self) -> tuple[Concept, ...]:
        """The concepts with exactly one lower neighbour, in the order of iteration.

        Examples:
            >>> from fca_dynamic import example
            >>> [concept.extent for concept in example().lattice.join_irreducibles]
            [('latte',), ('cola',), ('tea', 'latte')]
        """
        state = self._state()
        return _in_order(state, state.join_irreducibles)

    @property
    def meet_irreducibles(self) -> tuple[Concept, ...]:
        """The concepts with exactly one upper neighbour, in the order of iteration.

        Examples:
            >>> from fca_dynamic import example
            >>> [concept.intent for concept in example().lattice.meet_irreducibles]
            [('hot', 'milk'), ('sweet', 'fizzy'), ('hot',)]
        """
        state = self._state()
        return _in_order(state, state.meet_irreducibles)

    @property
    def is_distributive(self) -> bool:
        """Whether x & (y | z) equals (x & y) | (x & z) for all concepts.

        Examples:
            >>> from fca_dynamic import Context
            >>> Context.fromrelation("abc", "abc", lambda g, m: g != m).lattice.is_distributive
            True
        """
        return self._state().is_distributive

    @property
    def is_modular(self) -> bool:
        """Whether x | (y & z) equals (x | y) & z for all concepts with x <= z.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.is_modular  # it is the pentagon
            False
        """
        return self._state().is_modular

    def sorted(self, by: str = "lectic") -> list[Concept]:
        """List the concepts in another order than that of iteration.

        Args:
            by: `"lectic"` for the order of NextClosure: of two intents, the later one has the first
                column in which they differ. `"support"` for the most objects first.

        Returns:
            All the concepts.

        Raises:
            ValueError: There is no such order.

        Examples:
            >>> from fca_dynamic import example
            >>> [concept.intent for concept in example().lattice.sorted("lectic")][:3]
            [(), ('sweet', 'fizzy'), ('hot',)]
        """
        require_choice("by", by, ["lectic", "support"])
        state = self._state()
        columns = state.columns
        if by == "support":
            return lattice_of(state)._maker().at(columns.order[::-1])
        positions = columns.all_positions()
        ranks = [lectic_rank(intent, len(state.names)) for intent in columns.bit_sets(positions)]
        return lattice_of(state)._maker().at(array("I", sorted(positions, key=ranks.__getitem__)))

    def luxenburger(self, min_confidence: float = 0) -> ShortList[EdgeRule]:
        """Return a rule for each edge, from the upper intent to the rest of the lower one.

        With the Duquenne-Guigues basis, they give the confidence of every association rule.

        Args:
            min_confidence: The share of the upper concept's objects that the lower one must have.

        Returns:
            A list like that of `Rules.top`, the most confident first. Each item has a `premise`,
            `conclusions`, the `support` of both together, and a `confidence`.

        Raises:
            ValueError: `min_confidence` is not from 0 to 1.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.luxenburger(0.5)
            2 rules, min_confidence=0.5
            support  confidence  rule
                  2       66.7%  -> hot
                  1       50.0%  hot -> milk
        """
        is_zero = check_share("min_confidence", min_confidence) == 0
        least = Fraction(0) if is_zero else check_confidence(min_confidence)
        return luxenburger_of(self._state(), least)

    def join(self, concepts: Iterable[Concept]) -> Concept:
        """Return the nearest concept above some others.

        Args:
            concepts: Concepts of this lattice.

        Returns:
            The concept with the properties that they share.

        Examples:
            >>> from fca_dynamic import example
            >>> lattice = example().lattice
            >>> lattice.join([lattice[["tea"]], lattice[["latte"]]]).intent
            ('hot',)
        """
        bottom = node_of(self.infimum)
        return bottom.maker.generated_by(reduce(and_, map(bottom.intent_of, concepts), bottom.bits))

    def meet(self, concepts: Iterable[Concept]) -> Concept:
        """Return the nearest concept below some others.

        Args:
            concepts: Concepts of this lattice.

        Returns:
            The concept with the objects that they share or, if those are too few, the infimum.

        Examples:
            >>> from fca_dynamic import example
            >>> lattice = example().lattice
            >>> lattice.meet([lattice[["hot"]], lattice[["milk"]]]).extent
            ('latte',)
        """
        bottom = node_of(self.infimum)
        return bottom.maker.generated_by(reduce(or_, map(bottom.intent_of, concepts), 0))

    def upset_union(self, concepts: Iterable[Concept]) -> Iterator[Concept]:
        """Yield some concepts and all that are above one of them.

        Args:
            concepts: Concepts of this lattice.

        Returns:
            An iterator, by `index`.

        Examples:
            >>> from fca_dynamic import example
            >>> lattice = example().lattice
            >>> [concept.intent for concept in lattice.upset_union([lattice[["milk"]]])]
            [('hot', 'milk'), ('hot',), ()]
        """
        return _reachable(concepts, attrgetter("index"), attrgetter("above"))

    def downset_union(self, concepts: Iterable[Concept]) -> Iterator[Concept]:
        """Yield some concepts and all that are below one of them.

        Args:
            concepts: Concepts of this lattice.

        Returns:
            An iterator, by `dindex`.

        Examples:
            >>> from fca_dynamic import example
            >>> lattice = example().lattice
            >>> [concept.extent for concept in lattice.downset_union([lattice[["hot"]]])]
            [('tea', 'latte'), ('latte',), ()]
        """
        return _reachable(concepts, attrgetter("dindex"), attrgetter("below"))

    def upset_generalization(self, concepts: Iterable[Concept]) -> Iterator[Concept]:
        """Yield the concepts above some others that have only objects of those.

        Args:
            concepts: Concepts of this lattice.

        Returns:
            An iterator, by `index`.

        Examples:
            >>> from fca_dynamic import example
            >>> lattice = example().lattice
            >>> [concept.extent for concept in lattice.upset_generalization(lattice.atoms)]
            [('latte',), ('cola',)]
        """
        given = list(concepts)
        allowed = reduce(or_, [node_of(concept).slots for concept in given], 0)
        return _reachable(
            given,
            attrgetter("index"),
            lambda node: [upper for upper in node.above if not node_of(upper).slots & ~allowed],
        )

    def diagram(
        self,
        *,
        highlight: Any = None,
        labels: str | None = "reduced",
        like: Diagram | None = None,
        only: str | None = None,
        positions: Mapping[Any, tuple[float, float]] | None = None,
    ) -> Diagram:
        """Lay out the line diagram. The same table always gives the same one.

        Args:
            highlight: Some concepts to mark; or a `Change`, whose new concepts are marked and
                whose lost ones are listed, and outlined at their places in `like`.
            labels: `"reduced"` names each property above the highest concept that has it, and
                each object below the lowest. `"full"` gives every intent and extent, `"counts"`
                the numbers of objects, and `None` nothing. An iceberg always counts its objects.
            like: An earlier diagram, whose concepts move as little as they can.
            only: `"introducers"` draws only the concepts that introduce an object or a property,
                which is the AOC-poset.
            positions: Places for some concepts or intents, as `Diagram.positions` gives them.
                They also stay in a later diagram that is `like` this one, while the order allows.

        Returns:
            A `Diagram`. A notebook shows it, and its `tofile` writes SVG or TikZ.

        Raises:
            KeyError: A position is given for no concept of the diagram.
            ValueError: There are over 2,000 concepts, the change is of no lattice, or a position is
                not below that of a greater concept.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> before = lattice.diagram()
            >>> change = context.add_object("soda", ["fizzy"])
            >>> lattice.diagram(highlight=change, like=before)
            <Diagram: 6 concepts>
        """
        return drawing.diagram_of(self._state(), highlight, labels, like, 0, only, positions)

    def graphviz(
        self,
        filename: Any = None,
        directory: Any = None,
        render: bool = False,
        view: bool = False,
        make_object_label: Callable[[Any], str] | None = None,
        make_property_label: Callable[[Any], str] | None = None,
        **kwargs: Any,
    ) -> Any:
        """Draw the lattice as concepts does. `diagram` gives a more readable picture.

        Args:
            filename: The file for the source, as in `concepts.lattices.Lattice.graphviz`.
            directory: Its folder.
            render: Whether to write the picture too.
            view: Whether to open it.
            make_object_label: Makes a label of some objects. By default their names are joined
                with spaces, and escaped so that they stay text.
            make_property_label: The same for properties.
            **kwargs: Passed to `graphviz.Digraph`.

        Returns:
            A `graphviz.Digraph`.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.graphviz().name
            'Lattice'
        """
        makers = make_object_label or _plain_label, make_property_label or _plain_label
        fixed = lattice_of(self._state())
        dot = concepts_digraph(fixed, *makers, filename=filename, directory=directory, **kwargs)
        if render or view:
            dot.render(view=view)
        return dot

    def most_stable(self, count: int = 10) -> list[Concept]:
        """Return the concepts that depend least on single objects.

        Args:
            count: How many.

        Returns:
            Those with the greatest `delta_stability`, then support, without the infimum.

        Raises:
            ValueError: `count` is negative.

        Examples:
            >>> from fca_dynamic import example
            >>> [concept.intent for concept in example().lattice.most_stable(2)]
            [(), ('hot',)]
        """
        state = self._state()
        count = whole_number("count", count)
        intents = most_stable(state.rows, state.intent_at, state.ordered_supports, count)
        return [concept_of(state, intent) for intent in intents]

    def draw(self, highlight: Any = None, **kwargs: Any) -> Any:
        """Return the line diagram for Graphviz, with the positions that `diagram` gives.

        Args:
            highlight: A `Change`, whose new concepts are marked, or some concepts.
            **kwargs: Passed to `graphviz.Digraph`. Its attributes win over ours.

        Returns:
            A `graphviz.Digraph`. A notebook shows it, and its `render` writes a picture.

        Raises:
            ValueError: There are over 2,000 concepts, or the change is of no lattice.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> change = context.add_object("soda", ["fizzy"])
            >>> "soda" in lattice.draw(highlight=change).source
            True
        """
        return drawing.digraph(self._state(), highlight, kwargs)

    def tonetworkx(self) -> Any:
        """Return the line diagram as a graph.

        Returns:
            A `networkx.DiGraph` with an edge from each concept to each upper neighbour. A node is
            an `index`, with the data `extent`, `intent`, `support`, `objects` and `properties`.

        Raises:
            ImportError: networkx is not installed.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().lattice.tonetworkx())
            DiGraph with 5 nodes and 5 edges
        """
        graph = import_extra("networkx", "networkx").DiGraph()
        lattice = lattice_of(self._state())
        records = records_of(COLUMNS, lattice._listing(FRAME, None).chunks)
        graph.add_nodes_from(enumerate(dict(zip(COLUMNS, r, strict=True)) for r in records))
        graph.add_edges_from(
            (node_of(lower).index, node_of(upper).index) for lower, upper in lattice.edges
        )
        return graph

    def _listing(self, frmat: str, columns: Iterable[str] | None) -> Listing:
        if frmat == "latex":
            raise ValueError("a lattice is drawn in LaTeX: use lattice.diagram().tofile(path)")
        concepts = self._state().columns
        if frmat == FRAME and columns is None:
            columns = list(COLUMNS)
        return concepts.listing(
            columns, concepts.all_positions() if frmat == ARROW else concepts.order
        )

    def _repr_html_(self) -> str:
        return drawing.notebook_html(*drawing.overview(self._state()))

    # The inherited methods of concepts, and packages built on it, read these three.

    @property
    def _context(self) -> Any:
        return self._state().table.plain

    @property
    def _concepts(self) -> list[Concept]:
        return list(self)

    @cached
    def _mapping(self) -> dict[Any, Concept]:
        return {node_of(concept).plain_extent: concept for concept in self}


def lattice_of(state: LatticeState) -> Lattice:
    """Return the lattice that stays with a state, and that its concepts belong to."""
    if not state.lattices:
        object.__new__(Lattice)._stay_with(state)
    first: Lattice = state.lattices[0]  # the same for all threads
    return first


def whole_state(table: Table) -> LatticeState:
    """Build all the concepts of a table, which must have an object, as in concepts."""
    if not len(table):
        raise ValueError("empty objects: concepts needs at least one object for this")
    limit = _MOST_NARROW_CONCEPTS if len(table.properties) <= _NARROW else DEFAULT_LIMIT
    return LatticeState.first(table, Specification(LATTICE, BuildOptions(limit, "max_concepts")))


def concept_of(state: LatticeState, intent: int) -> Concept:
    """Return the concept that has an intent."""
    return lattice_of(state)._maker()(intent)


def _in_order(state: LatticeState, intents: Iterable[int]) -> tuple[Concept, ...]:
    """Return some concepts in the order of iteration, without ordering all the others."""
    return tuple(concept_of(state, intent) for intent in state.in_order(intents))


def restore_lattice(
    cls: type[Lattice], table: Table, header: dict[str, Any], blocks: list[bytes]
) -> Lattice:
    """Make a lattice from what its pickle holds."""
    lattice = object.__new__(cls)
    lattice._stay_with(LatticeState.unpacked(Packed(header, blocks), table))
    return lattice


def concept_list(lattice: Lattice) -> list[tuple[tuple[int, ...], ...]]:
    """Return each concept's objects, properties and neighbours as the positions of `todict`."""
    state = lattice._state()
    places = {slot: i for i, slot in enumerate(state.rows.having(0))}
    intents = state.columns.bit_sets(state.columns.order)
    indexes = {intent: index for index, intent in enumerate(intents)}
    above = [sorted([indexes[upper] for upper in state.above(intent)]) for intent in intents]
    below: list[list[int]] = [[] for _ in intents]
    supports = state.ordered_supports
    for index in sorted(range(len(intents)), key=lambda index: -supports[index]):
        for upper in above[index]:
            below[upper].append(index)
    return [
        (
            tuple(map(places.__getitem__, state.rows.having(intent))),
            tuple(members(intent)),
            tuple(uppers),
            tuple(lowers),
        )
        for intent, uppers, lowers in zip(intents, above, below, strict=True)
    ]


def _plain_label(names: Iterable[str]) -> Any:
    return literal([" ".join(names)])


def _reachable(
    concepts: Iterable[Concept],
    key: Callable[[Node], int],
    following: Callable[[Node], Iterable[Concept]],
) -> Iterator[Concept]:
    """Yield some concepts and all that follow them, by a key that grows along the way."""
    found = {key(node_of(concept)): concept for concept in concepts}
    heap = sorted(found)
    while heap:
        concept = found[heapq.heappop(heap)]
        yield concept
        for other in following(node_of(concept)):
            if (rank := key(node_of(other))) not in found:
                found[rank] = other
                heapq.heappush(heap, rank)
