"""A concept with the interface of `concepts.lattices.Concept`, whose parts are found on demand."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations
from operator import attrgetter
from typing import Any

from concepts import lattices

from ...algorithms.stability import delta_stability, stability
from ...caching import cached
from ...collector import collector_paused
from ...kernel import Codes, Rows, Search, tuples_of, upper_neighbours
from ...kernel.bits import members, set_of
from .diagram import Diagram
from .drawing import neighbourhood
from .state import LatticeState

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
        self._by_bits: dict[int, Concept] = {}  # a shortcut to those that were asked for singly

    def __call__(self, intent: int) -> Concept:
        if intent not in self._by_bits:
            names = self.state.names.of(intent)
            with self._lock:
                self._index_listed()
                if names not in self._by_names:
                    self._by_names[names] = self._kind(intent)(self, names, None)
                self._by_bits[intent] = self._by_names[names]
        return self._by_bits[intent]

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


class Concept(lattices.Concept):  # type: ignore[misc]
    """All the objects that share some properties, with all the properties that they share.

    It describes the table as it was when the concept was taken from its lattice.
    """

    __slots__ = ("_maker", "_names", "_support")  # quicker to make; all else goes into __dict__

    def __init__(self, maker: ConceptMaker, intent: tuple[str, ...], support: int | None) -> None:
        self._maker = maker
        self._names = intent
        self._support = support

    @property
    def _state(self) -> LatticeState:
        return self._maker.state

    @cached
    def _bits(self) -> int:
        return self._state.names.set_of(self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_concept, (self.lattice, self._bits)

    @property
    def lattice(self) -> Any:
        """The lattice that it belongs to, which no edit touches."""
        return self._maker.lattice

    @property
    def extent(self) -> tuple[str, ...]:
        """Its objects, in table order."""
        return self._state.table.having(self._bits)

    @property
    def intent(self) -> tuple[str, ...]:
        """Its properties, in table order."""
        return self._names

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return iter((self.extent, self.intent))

    @property
    def support(self) -> int:
        """The number of its objects."""
        if self._support is None:
            self._support = self._slots.bit_count()
        return self._support

    @cached
    def objects(self) -> tuple[str, ...]:
        """The objects that no lower concept has."""
        return self._state.own_objects(self._bits)

    @cached
    def properties(self) -> tuple[str, ...]:
        """The properties that no upper concept has."""
        return self._state.own_properties(self._bits)

    @cached
    def index(self) -> int:
        """Its position in the lattice, where smaller extents come first."""
        return self._state.indexes[self._names]

    @cached
    def dindex(self) -> int:
        """Its position in the order that has larger extents first."""
        return self._state.downward_index(self._state.indexes[self._names])

    @cached
    def upper_neighbors(self) -> tuple[Concept, ...]:
        """The concepts just above it, by `index`."""
        return self._sorted(self._state.above(self._bits), 1)

    @cached
    def lower_neighbors(self) -> tuple[Concept, ...]:
        """The concepts just below it, by `dindex`."""
        return self._sorted(self._state.below(self._bits), -1)

    @cached
    def atoms(self) -> tuple[Concept, ...]:
        """The atoms that are below it, or that it is."""
        return tuple([atom for atom in self.lattice.atoms if not self._bits & ~atom._bits])

    @cached
    def stability(self) -> Fraction:
        """The share of the subsets of its objects that have exactly its properties in common.

        It needs all concepts below this one, rare ones too, and raises `LimitError` if those are
        more than a million.
        """
        return stability(self._state.rows, self._bits)

    @cached
    def delta_stability(self) -> int:
        """The fewest objects that are lost by adding a property; for the infimum, its support."""
        return delta_stability(self._state.rows, self._bits)

    def diagram(self) -> Diagram:
        """Return the diagram of this concept and its neighbours, in a lattice of any size."""
        return neighbourhood(self._state, self._bits)

    def _sorted(self, intents: Iterable[int], sign: int) -> tuple[Concept, ...]:
        """Sort some concepts as the lattice would, without numbering the whole lattice."""
        concepts = map(self._maker, intents)
        return tuple(
            sorted(concepts, key=lambda concept: (sign * concept.support, concept._lexical_key()))
        )

    def _lexical_key(self) -> int:
        """Return a number that is less for the extent with the earliest object that differs."""
        return -int(f"{self._slots:0{self._state.rows.slots}b}"[::-1], 2)

    @cached
    def _slots(self) -> int:
        return self._state.rows.extent(self._bits)

    def minimal(self) -> tuple[str, ...]:
        """Return the shortest, and then first, of the sets of properties that generate it."""
        width = len(self._state.names)
        # Those are the premises of an imaginary attribute that the upper neighbours lack.
        larger = Rows(width + 1, upper_neighbours(self._state.rows, self._bits))
        for size in range(self._bits.bit_count() + 1):
            search = Search(larger, 1 << width, self._bits, None, None, 0, size)
            found = search.run(1 << width).premises(width)
            if found:
                break
        return self._state.names.of(min(found, key=members))

    def attributes(self) -> Iterator[tuple[str, ...]]:
        """Yield all the sets of properties that generate it, shortest first."""
        if not self._slots:
            yield self.intent
            return
        larger = upper_neighbours(self._state.rows, self._bits)
        attributes = members(self._bits)
        for size in range(len(attributes) + 1):
            for subset in map(set_of, combinations(attributes, size)):
                if all(subset & ~intent for intent in larger):
                    yield self._state.names.of(subset)

    def join(self, other: Concept) -> Concept:
        """Return the nearest concept above both."""
        upper: Concept = self.lattice.join([self, other])
        return upper

    def meet(self, other: Concept) -> Concept:
        """Return the nearest concept below both."""
        lower: Concept = self.lattice.meet([self, other])
        return lower

    __or__ = join
    __and__ = meet

    def _intent_of(self, other: Concept) -> int:
        """Return the intent of a concept that may come from another lattice of this table."""
        same = getattr(other, "_state", None) is self._state
        return other._bits if same else self._state.names.set_of(other.intent)

    def _slots_of(self, other: Concept) -> int:
        return self._state.rows.extent(self._intent_of(other))

    def implies(self, other: Concept) -> bool:
        """Return whether it is below `other`, or the same."""
        return not self._intent_of(other) & ~self._bits

    def subsumes(self, other: Concept) -> bool:
        """Return whether it is above `other`, or the same."""
        return not self._bits & ~self._intent_of(other)

    def properly_implies(self, other: Concept) -> bool:
        """Return whether it is below `other`."""
        return self.implies(other) and not self.subsumes(other)

    def properly_subsumes(self, other: Concept) -> bool:
        """Return whether it is above `other`."""
        return self.subsumes(other) and not self.implies(other)

    __le__ = implies
    __ge__ = subsumes
    __lt__ = properly_implies
    __gt__ = properly_subsumes

    def incompatible_with(self, other: Concept) -> bool:
        """Return whether no object is in both."""
        return not self._slots & self._slots_of(other)

    def complement_of(self, other: Concept) -> bool:
        """Return whether every object is in exactly one of the two."""
        return self.incompatible_with(other) and self._covers_all_with(other)

    def subcontrary_with(self, other: Concept) -> bool:
        """Return whether every object is in one of the two, and some are in both."""
        return not self.incompatible_with(other) and self._covers_all_with(other)

    def orthogonal_to(self, other: Concept) -> bool:
        """Return whether some objects are in both, in each alone, and in neither."""
        related = self.incompatible_with(other) or self.implies(other) or self.subsumes(other)
        return not related and not self._covers_all_with(other)

    def _covers_all_with(self, other: Concept) -> bool:
        return (self._slots | self._slots_of(other)).bit_count() == len(self._state.rows)

    def __str__(self) -> str:
        labels = "".join(
            f" <=> {' '.join(names)}" for names in (self.objects, self.properties) if names
        )
        return f"{{{', '.join(self.extent)}}} <-> [{' '.join(self.intent)}]{labels}"

    # Packages built on concepts, such as fcapsy, read its bit sets under these two names.

    @cached
    def _extent(self) -> Any:
        return self._state.table.plain.extension(self.intent, raw=True)

    @cached
    def _intent(self) -> Any:
        return self._state.table.plain.intension(self.extent, raw=True)


class Infimum(Concept, lattices.Infimum):  # type: ignore[misc]
    """The lowest concept, which has every property."""

    def minimal(self) -> tuple[str, ...]:
        """Return all the properties, as concepts does."""
        return self.intent


class Atom(Concept, lattices.Atom):  # type: ignore[misc]
    """A concept just above the infimum."""


class Supremum(Concept, lattices.Supremum):  # type: ignore[misc]
    """The highest concept, which has every object."""
