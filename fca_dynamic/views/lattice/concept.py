"""A concept with the interface of `concepts.lattices.Concept`, whose parts are found on demand."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from operator import attrgetter
from typing import Any, Generic, TypeVar

from concepts import lattices

from ...algorithms.stability import delta_stability, stability
from ...caching import cached
from ...collector import collector_paused
from ...kernel import Codes, Rows, Search, tuples_of, upper_neighbours
from ...kernel.bits import members, set_of
from .diagram import Diagram
from .drawing import neighbourhood
from .state import LatticeState

_T = TypeVar("_T")
_NEEDED_COLUMNS = ("intent", "support", "is_atom")
_INTENT = attrgetter("intent")
_FIRST_BATCH = 1000  # concepts
_BATCH_GROWTH = 30
_LARGEST_BATCH = 300_000


class ConceptMaker:
    """Makes the one object that stands for each intent of a lattice, when someone looks at it."""

    def __init__(self, state: LatticeState, lattice: lattices.Lattice) -> None:
        self.state = state
        self.lattice = lattice
        self._lock = threading.RLock()
        self._listed: list[Concept] = []  # the first ones in order, as far as iteration has come
        self._by_names: dict[tuple[str, ...], Concept] = {}  # the others, and those `_indexed`
        self._indexed = 0  # how many of the listed ones; a plain loop needs no index at all
        self._by_bits: dict[int, Concept] = {}  # shortcuts to those that were asked for singly
        self._by_index: dict[int, Concept] = {}

    def __call__(self, intent: int) -> Concept:
        if intent not in self._by_bits:
            names = self.state.names.of(intent)
            with self._lock:
                self._index_listed()
                if names not in self._by_names:
                    self._by_names[names] = self._kind(intent)(self, names, None)
                self._by_bits[intent] = self._by_names[names]
        return self._by_bits[intent]

    def generated_by(self, attributes: int) -> Concept:
        """Return the highest concept that has some attributes."""
        if attributes in self._by_bits:
            return self._by_bits[attributes]
        closed = self.state.rows.close(attributes)
        return self._by_bits.get(closed) or self(self.state.existing(closed))

    def at_index(self, index: int) -> Concept:
        """Return the concept that has an index, which may count from the end."""
        if index not in self._by_index:
            self._by_index[index] = self(self.state.intent_at(index))
        return self._by_index[index]

    def at(self, positions: Codes) -> list[Concept]:
        """Return the concepts at some positions of the state's columns."""
        with self._lock:
            self._index_listed()
            concepts = self._made(positions)
            self._by_names.update(zip(map(_INTENT, concepts), concepts, strict=True))
        return concepts

    def batches(self) -> Iterator[list[Concept]]:
        """Yield all the concepts in order, in batches that grow fast.

        A look at the first few then costs little, and yet the garbage collector, which passes over
        all of a program's objects whenever those have grown by a quarter, has few turns.
        """
        order = self.state.columns.order
        start = 0
        size = _FIRST_BATCH
        while start < len(order):
            end = start + size
            with self._lock:
                if len(self._listed) == start:
                    self._listed += self._made(order[start:end])
            yield self._listed[start:end]
            start = end
            size = min(size * _BATCH_GROWTH, _LARGEST_BATCH)

    def own_attributes(self) -> dict[tuple[str, ...], dict[str, Any]]:
        """Return what a script has set on the concepts, by their intents."""
        with self._lock:
            made = [*self._listed, *self._by_names.values()]
        return {concept.intent: concept.__dict__ for concept in made if concept.__dict__}

    def restore(self, attributes: dict[tuple[str, ...], dict[str, Any]]) -> None:
        """Set what `own_attributes` gave, where a concept does not have it already."""
        for intent, own in attributes.items():
            present = self(self.state.names.set_of(intent)).__dict__
            present.update(own | present)

    def _index_listed(self) -> None:
        rest = self._listed[self._indexed :]
        self._by_names.update(zip(map(_INTENT, rest), rest, strict=True))
        self._indexed = len(self._listed)

    def _made(self, positions: Codes) -> list[Concept]:
        """Return the concepts at some positions: those of the index, and else new ones."""
        for end in self.state.everything, self.state.top:
            self(end)  # this puts the two that have classes of their own into the index
        concepts: list[Concept] = []
        with collector_paused():
            for chunk in self.state.columns.chunks(_NEEDED_COLUMNS, positions):
                intents = tuples_of(*chunk.values["intent"])
                figures = zip(
                    intents, chunk.values["support"], chunk.values["is_atom"], strict=True
                )
                new = [
                    (Atom if is_atom else Concept)(self, intent, support)
                    for intent, support, is_atom in figures
                ]
                concepts += map(self._by_names.get, intents, new)
        return concepts

    def _kind(self, intent: int) -> type[Concept]:
        if intent == self.state.everything:
            return Infimum
        if intent == self.state.top:
            return Supremum
        return Atom if self.state.is_atom(intent) else Concept


def restore_concept(lattice: Any, intent: int) -> Concept:
    """Make a concept from what its pickle holds."""
    concept: Concept = lattice._maker()(intent)
    return concept


class Node:
    """What a lattice knows about one of its concepts, each part found on demand.

    A script may set any attribute on a concept, such as its own `support` or `index`. So the
    lattice keeps nothing there, and reads nothing from there: it asks the concept's node.
    """

    def __init__(self, maker: ConceptMaker, names: tuple[str, ...]) -> None:
        self.maker = maker
        self.state = maker.state
        self.names = names
        self.bits = maker.state.names.set_of(names)

    @cached
    def slots(self) -> int:
        """The slots of its objects, as a bit set."""
        return self.state.rows.extent(self.bits)

    @cached
    def objects(self) -> tuple[str, ...]:
        """The objects that no lower concept has."""
        return self.state.own_objects(self.bits)

    @cached
    def properties(self) -> tuple[str, ...]:
        """The properties that no upper concept has."""
        return self.state.own_properties(self.bits)

    @cached
    def index(self) -> int:
        """Its position in the lattice, where smaller extents come first."""
        return self.state.indexes[self.names]

    @cached
    def dindex(self) -> int:
        """Its position in the order that has larger extents first."""
        return self.state.downward_index(self.index)

    @cached
    def above(self) -> tuple[Concept, ...]:
        """The concepts just above it, by `index`."""
        return tuple(map(self.maker, self.state.in_order(self.state.above(self.bits))))

    @cached
    def below(self) -> tuple[Concept, ...]:
        """The concepts just below it, by `dindex`."""
        intents = self.state.in_order(self.state.below(self.bits), largest_first=True)
        return tuple(map(self.maker, intents))

    @cached
    def atoms(self) -> tuple[Concept, ...]:
        """The atoms that are below it, or that it is."""
        atoms = node_of(self.maker(self.state.everything)).above
        return tuple([atom for atom in atoms if not self.bits & ~node_of(atom).bits])

    @cached
    def stability(self) -> Fraction:
        """The share of the subsets of its objects that have exactly its properties in common."""
        return stability(self.state.rows, self.bits)

    @cached
    def delta_stability(self) -> int:
        """The fewest objects that are lost by adding a property."""
        return delta_stability(self.state.rows, self.bits)

    @cached
    def plain_extent(self) -> Any:
        """Its objects as a bit set of concepts."""
        return self.state.table.plain.extension(self.names, raw=True)

    @cached
    def plain_intent(self) -> Any:
        """Its properties as a bit set of concepts."""
        return self.state.table.plain.intension(self.state.table.having(self.bits), raw=True)

    def intent_of(self, other: Concept) -> int:
        """Return the intent of a concept that may come from another lattice of this table."""
        if isinstance(other, Concept) and (node := node_of(other)).state is self.state:
            return node.bits
        return self.state.names.set_of(other.intent)

    def slots_of(self, other: Concept) -> int:
        """Return the objects of such a concept."""
        if isinstance(other, Concept) and (node := node_of(other)).state is self.state:
            return node.slots
        return self.state.rows.extent(self.intent_of(other))

    def meets(self, other: Concept) -> bool:
        """Return whether some object is in another concept too."""
        return bool(self.slots & self.slots_of(other))

    def covers_all_with(self, other: Concept) -> bool:
        """Return whether every object is in it or in another concept."""
        return (self.slots | self.slots_of(other)).bit_count() == len(self.state.rows)


class _replaceable(Generic[_T]):
    """A property that gives way to an attribute of the same name, if a script sets one."""

    def __init__(self, read: Callable[[Any], _T]) -> None:
        self._read = read
        self.__doc__ = read.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> _T:
        return self if instance is None else self._read(instance)  # type: ignore[return-value]


class Concept(lattices.Concept):  # type: ignore[misc]
    """All the objects that share some properties, with all the properties that they share.

    It describes the table as it was when the concept was taken from its lattice. As in concepts, a
    script may set any attribute on it but `extent` and `intent`, and a pickle keeps those.
    """

    # Slots are quicker to make, and leave `__dict__` and all plain names to the script.
    __slots__ = ("__maker", "__names", "__node", "__support")

    def __init__(self, maker: ConceptMaker, intent: tuple[str, ...], support: int | None) -> None:
        self.__maker = maker
        self.__names = intent
        self.__support = support
        self.__node: Node | None = None

    def _node(self) -> Node:
        """Return its node. It is called as `node_of`, which no attribute of a script can hide."""
        if self.__node is None:
            self.__node = Node(self.__maker, self.__names)
        return self.__node

    def __reduce__(self) -> tuple[Any, ...]:
        """Leave the script's attributes to the lattice, which pickles those of all its concepts."""
        return restore_concept, (self.__maker.lattice, node_of(self).bits)

    def __copy__(self) -> Concept:
        twin = type(self)(self.__maker, self.__names, self.__support)
        twin.__dict__.update(self.__dict__)
        return twin

    @_replaceable
    def lattice(self) -> Any:
        """The lattice that it belongs to, which no edit touches."""
        return self.__maker.lattice

    @property
    def extent(self) -> tuple[str, ...]:
        """Its objects, in table order."""
        state = self.__maker.state
        return state.table.having(state.names.set_of(self.__names))

    @property
    def intent(self) -> tuple[str, ...]:
        """Its properties, in table order."""
        return self.__names

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return iter((self.extent, self.intent))

    @_replaceable
    def support(self) -> int:
        """The number of its objects."""
        if self.__support is None:
            self.__support = node_of(self).slots.bit_count()
        return self.__support

    @_replaceable
    def objects(self) -> tuple[str, ...]:
        """The objects that no lower concept has."""
        return node_of(self).objects

    @_replaceable
    def properties(self) -> tuple[str, ...]:
        """The properties that no upper concept has."""
        return node_of(self).properties

    @_replaceable
    def index(self) -> int:
        """Its position in the lattice, where smaller extents come first."""
        return self.__maker.state.indexes[self.__names]

    @_replaceable
    def dindex(self) -> int:
        """Its position in the order that has larger extents first."""
        return node_of(self).dindex

    @_replaceable
    def upper_neighbors(self) -> tuple[Concept, ...]:
        """The concepts just above it, by `index`."""
        return node_of(self).above

    @_replaceable
    def lower_neighbors(self) -> tuple[Concept, ...]:
        """The concepts just below it, by `dindex`."""
        return node_of(self).below

    @_replaceable
    def atoms(self) -> tuple[Concept, ...]:
        """The atoms that are below it, or that it is."""
        return node_of(self).atoms

    @_replaceable
    def stability(self) -> Fraction:
        """The share of the subsets of its objects that have exactly its properties in common.

        It needs all concepts below this one, rare ones too, and raises `LimitError` if those are
        more than a million.
        """
        return node_of(self).stability

    @_replaceable
    def delta_stability(self) -> int:
        """The fewest objects that are lost by adding a property; for the infimum, its support."""
        return node_of(self).delta_stability

    def diagram(self) -> Diagram:
        """Return the diagram of this concept and its neighbours, in a lattice of any size."""
        return neighbourhood(self.__maker.state, node_of(self).bits)

    def minimal(self) -> tuple[str, ...]:
        """Return the shortest, and then first, of the sets of properties that generate it."""
        state = self.__maker.state
        intent = node_of(self).bits
        width = len(state.names)
        # Those are the premises of an imaginary attribute that the upper neighbours lack.
        larger = Rows(width + 1, upper_neighbours(state.rows, intent))
        for size in range(intent.bit_count() + 1):
            search = Search(larger, 1 << width, intent, None, None, 0, size)
            found = search.run(1 << width).premises(width)
            if found:
                break
        return state.names.of(min(found, key=members))

    def attributes(self) -> Iterator[tuple[str, ...]]:
        """Yield all the sets of properties that generate it, shortest first."""
        node = node_of(self)
        if not node.slots:
            yield self.intent
            return
        larger = upper_neighbours(node.state.rows, node.bits)
        attributes = members(node.bits)
        for size in range(len(attributes) + 1):
            for subset in map(set_of, combinations(attributes, size)):
                if all(subset & ~intent for intent in larger):
                    yield node.state.names.of(subset)

    def upset(self) -> Iterator[Concept]:
        """Yield it and all the concepts above it, by `index`."""
        above: Iterator[Concept] = self.__maker.lattice.upset_union([self])
        return above

    def downset(self) -> Iterator[Concept]:
        """Yield it and all the concepts below it, by `dindex`."""
        below: Iterator[Concept] = self.__maker.lattice.downset_union([self])
        return below

    def join(self, other: Concept) -> Concept:
        """Return the nearest concept above both."""
        node = node_of(self)
        return node.maker.generated_by(node.bits & node.intent_of(other))

    def meet(self, other: Concept) -> Concept:
        """Return the nearest concept below both."""
        node = node_of(self)
        return node.maker.generated_by(node.bits | node.intent_of(other))

    __or__ = join
    __and__ = meet

    def implies(self, other: Concept) -> bool:
        """Return whether it is below `other`, or the same."""
        node = node_of(self)
        return not node.intent_of(other) & ~node.bits

    def subsumes(self, other: Concept) -> bool:
        """Return whether it is above `other`, or the same."""
        node = node_of(self)
        return not node.bits & ~node.intent_of(other)

    def properly_implies(self, other: Concept) -> bool:
        """Return whether it is below `other`."""
        return Concept.implies(self, other) and not Concept.subsumes(self, other)

    def properly_subsumes(self, other: Concept) -> bool:
        """Return whether it is above `other`."""
        return Concept.subsumes(self, other) and not Concept.implies(self, other)

    __le__ = implies
    __ge__ = subsumes
    __lt__ = properly_implies
    __gt__ = properly_subsumes

    def incompatible_with(self, other: Concept) -> bool:
        """Return whether no object is in both."""
        node = node_of(self)
        return not node.slots & node.slots_of(other)

    def complement_of(self, other: Concept) -> bool:
        """Return whether every object is in exactly one of the two."""
        node = node_of(self)
        return not node.meets(other) and node.covers_all_with(other)

    def subcontrary_with(self, other: Concept) -> bool:
        """Return whether every object is in one of the two, and some are in both."""
        node = node_of(self)
        return node.meets(other) and node.covers_all_with(other)

    def orthogonal_to(self, other: Concept) -> bool:
        """Return whether some objects are in both, in each alone, and in neither."""
        node = node_of(self)
        is_comparable = self <= other or self >= other
        return node.meets(other) and not is_comparable and not node.covers_all_with(other)

    def __str__(self) -> str:
        labels = "".join(
            f" <=> {' '.join(names)}" for names in (self.objects, self.properties) if names
        )
        return f"{{{', '.join(self.extent)}}} <-> [{' '.join(self.intent)}]{labels}"

    # Packages built on concepts, such as fcapsy, read its bit sets under these two names.

    @_replaceable
    def _extent(self) -> Any:
        return node_of(self).plain_extent

    @_replaceable
    def _intent(self) -> Any:
        return node_of(self).plain_intent


node_of = Concept._node


class Infimum(Concept, lattices.Infimum):  # type: ignore[misc]
    """The lowest concept, which has every property."""

    def minimal(self) -> tuple[str, ...]:
        """Return all the properties, as concepts does."""
        return self.intent


class Atom(Concept, lattices.Atom):  # type: ignore[misc]
    """A concept just above the infimum."""


class Supremum(Concept, lattices.Supremum):  # type: ignore[misc]
    """The highest concept, which has every object."""
