"""The state of a lattice: its intents, and all that is computed from them on demand."""

from __future__ import annotations

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, count, starmap
from typing import TYPE_CHECKING, Any

from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.lattice import LATTICE, Intents, edges_of
from ...algorithms.runtime.specification import Specification
from ...algorithms.shape import are_join_prime, is_semimodular_both_ways
from ...caching import cached
from ...display.excerpt import SHOWN, Excerpt, WrittenSet
from ...io.listings.listing import Kind, records_of
from ...kernel import Rows, Sets, gather, lower_neighbours, order_by, tuples_of, upper_neighbours
from ...kernel.bits import full_mask, lectic_rank, members, set_of
from ...live.packed import Block, Packed
from ...model.names import Names
from ...model.notation import counted
from ...model.table import Table
from ..differences import MemberDifference
from ..member_set import NamedMembers
from ..state import State
from .columns import ConceptColumns, IntentColumns

if TYPE_CHECKING:
    from typing_extensions import Self


class NamedIntents(NamedMembers[Sets]):
    """Intents as tuples of names, smallest first."""

    noun = "concept"

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        columns = IntentColumns(self)
        for chunk in columns.chunks(["intent"], columns.listed.in_dictionary_order()):
            yield from tuples_of(*chunk.values["intent"])

    def __contains__(self, item: object) -> bool:
        try:
            return self.names.set_of(item) in self.members  # type: ignore[arg-type]
        except (KeyError, TypeError, ValueError):
            return False

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return those with the most objects."""
        columns = IntentColumns(self)
        order = order_by([(columns.supports, True), (columns.sizes, False)])
        kinds = {"intent": Kind.SET, "support": Kind.COUNT}
        best = records_of(kinds, columns.chunks(kinds, order[:limit]))
        return Excerpt.first(list(starmap(WrittenSet, best)), len(self))

    def counted_sets(self) -> Iterable[int]:
        """Return the intents."""
        return self.members.tolist()

    @staticmethod
    def frombytes(width: int, data: Block) -> Sets:
        """Read intents."""
        return Sets.frombytes(width, data)


class IntentDifference(MemberDifference):
    """The intents that a lattice lost and gained."""

    def records(self) -> tuple[list[str], list[list[Any]]]:
        """Return a record for each intent that went or came, with its number of objects."""
        sides = ("dropped", self._went), ("added", self._came)
        return ["change", "intent", "support"], [
            [kind, s.names, s.support]
            for kind, side in sides
            for s in side.excerpt(len(side)).rules
        ]


class LatticeState(State[Sets, NamedIntents]):
    """The intents of a table that reach a support, and the infimum."""

    type_name = LATTICE
    limit_name = "max_concepts"
    named_type = NamedIntents
    table: Table

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm of the intents."""
        return Intents

    @cached
    def rows(self) -> Rows:
        """The rows of its table."""
        return self.table.rows

    @cached
    def everything(self) -> int:
        """The intent of the infimum."""
        return (1 << len(self.names)) - 1

    @cached
    def threshold(self) -> int:
        """The number of objects that a concept needs now."""
        return self.restriction.support_among(len(self.rows))

    @cached
    def lattices(self) -> list[Any]:
        """The public lattice of this state, once someone has asked for it."""
        return []

    @cached
    def edges(self) -> tuple[int, list[int]]:
        """The number of edges, and the intents just above the infimum."""
        return edges_of(self.rows, self.members, self.threshold, self.options)

    @cached
    def atoms(self) -> frozenset[int]:
        """The intents just above the infimum."""
        return frozenset(
            self.edges[1] if self.threshold > 1 else upper_neighbours(self.rows, self.everything)
        )

    @cached
    def top(self) -> int:
        """The intent of the supremum."""
        return self.existing(self.rows.close(0))

    def existing(self, closed: int) -> int:
        """Return a closed set if it has enough objects, and otherwise the intent of the infimum."""
        return closed if closed in self.members else self.everything

    def is_atom(self, intent: int) -> bool:
        """Return whether an intent is just above the infimum."""
        return (
            self.below(intent) == [self.everything] if self.threshold > 1 else intent in self.atoms
        )

    def own_objects(self, intent: int) -> tuple[str, ...]:
        """Return the objects of a concept that no lower concept has."""
        rows = self.rows
        return self.table.objects.at([s for s in rows.having(intent) if rows.row(s) == intent])

    def own_properties(self, intent: int) -> tuple[str, ...]:
        """Return the properties of a concept that no upper concept has."""
        rows = self.rows
        (support,) = rows.supports([intent])
        counts = zip(members(intent), rows.counts(intent), strict=True)
        own = (a for a, n in counts if n == support and rows.close(1 << a) == intent)
        return self.names.of(set_of(own))

    def above(self, intent: int) -> Collection[int]:
        """Return the intents of the upper neighbours."""
        return self.atoms if intent == self.everything else upper_neighbours(self.rows, intent)

    def below(self, intent: int) -> list[int]:
        """Return the intents of the lower neighbours."""
        return lower_neighbours(self.rows, intent, self.threshold)

    def in_order(self, intents: Iterable[int], *, largest_first: bool = False) -> list[int]:
        """Sort some intents as the lattice does, without numbering the whole lattice.

        They go by their number of objects. Of equally many, the one with the earliest object that
        the other lacks comes first.
        """
        rows = self.rows
        sign = -1 if largest_first else 1

        def rank(intent: int) -> tuple[int, int]:
            slots = rows.extent(intent)
            return sign * slots.bit_count(), -lectic_rank(slots, rows.slots)

        return sorted(intents, key=rank)

    @cached
    def join_irreducibles(self) -> list[int]:
        """The intents with one lower neighbour. In a whole lattice, each of those is a row."""
        candidates = self.members.tolist() if self.threshold > 1 else set(self.rows.tolist())
        return [intent for intent in candidates if len(self.below(intent)) == 1]

    @cached
    def meet_irreducibles(self) -> list[int]:
        """The intents with one upper neighbour. Each is the closure of a property."""
        frequent = members(self.rows.attributes(self.threshold))
        candidates = {self.everything, *(self.rows.close(1 << a) for a in frequent)}
        return [intent for intent in candidates if len(self.above(intent)) == 1]

    @cached
    def is_distributive(self) -> bool:
        """Whether meets distribute over joins."""
        return self._is_balanced and are_join_prime(self.join_irreducibles, self.everything)

    @cached
    def is_modular(self) -> bool:
        """Whether it has no pentagon as a sublattice."""
        if self.is_distributive or not self._is_balanced:
            return self.is_distributive
        return is_semimodular_both_ways(self.members.tolist(), self.above, self.below)

    @property
    def _is_balanced(self) -> bool:
        """Whether it has equally many irreducibles of both kinds, as a modular lattice has."""
        return len(self.join_irreducibles) == len(self.meet_irreducibles)

    @cached
    def columns(self) -> ConceptColumns:
        """Its concepts as columns, which keep their supports and their order."""
        return ConceptColumns(self.named, self.table)

    @cached
    def ordered_supports(self) -> Sequence[int]:
        """The support of each concept, by index."""
        return gather(self.columns.supports, self.columns.order)

    def intent_at(self, index: int) -> int:
        """Return the intent of the concept that has an index."""
        return self.columns.bit_sets([self.columns.order[index]])[0]

    @cached
    def indexes(self) -> dict[tuple[str, ...], int]:
        """Map the properties of each concept to its index."""
        chunks = self.columns.chunks(["intent"], self.columns.order)
        intents = chain.from_iterable(tuples_of(*chunk.values["intent"]) for chunk in chunks)
        return dict(zip(intents, count()))

    def downward_index(self, index: int) -> int:
        """Return the position in the order that has larger extents first, and ties as before."""
        supports = self.ordered_supports
        return (
            len(supports)
            - bisect_right(supports, supports[index])
            + index
            - bisect_left(supports, supports[index])
        )

    def largest(self, limit: int) -> list[tuple[int, int]]:
        """Return the (support, intent) of the concepts with the most objects, from the top down."""
        heap = [(-self.rows.supports([self.top])[0], self.top)]
        seen = {self.top}
        found = list[tuple[int, int]]()
        while heap and len(found) < limit:
            negative, intent = heapq.heappop(heap)
            found.append((-negative, intent))
            lower = [b for b in self.below(intent) if b not in seen]
            seen.update(lower)
            for support, b in zip(self.rows.supports(lower), lower, strict=True):
                heapq.heappush(heap, (-support, b))
        return found

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the concepts with the most objects, without a look at the others."""
        return Excerpt.first(
            [WrittenSet(self.names.of(intent), n) for n, intent in self.largest(limit)],
            len(self.members),
        )

    def headline(self) -> str:
        """Say in a line what the lattice is."""
        return ", ".join([counted(len(self.members), "concept"), *self.describe_restriction()])

    def _difference(self, earlier: Self) -> IntentDifference:
        """Return the intents that were lost and gained."""
        return IntentDifference(earlier.named, self.named)

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        intents = Sets.frombytes(len(names), packed.blocks[0])
        if "properties" in packed.header or full_mask(len(names)) not in intents:
            raise ValueError("a lattice needs a table and an infimum")
        return common, Result(intents)
