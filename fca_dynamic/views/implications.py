"""Unit implications and full implications with their names and supports."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from itertools import islice, starmap
from typing import TYPE_CHECKING, Any

from ..algorithms.duquenne_guigues import pack_rules
from ..algorithms.runtime.members import Members
from ..display.excerpt import SHOWN, Excerpt
from ..io.listings.listing import Chunk, Kind, records_of
from ..kernel import Codes, Family, MemberList, Rows, Sets, gather, grouped, order_by
from ..kernel.bits import members
from ..kernel.pairs import join_pairs, pair_width, renumbered_pairs, resized_pairs, unpack_rules
from ..live.packed import Block
from ..model.implication import FullImplication, Implication, as_full, trusted_implication
from ..model.names import Names
from ..model.notation import WrittenRule
from .columns import MemberColumns
from .member_set import NamedMembers

if TYPE_CHECKING:
    from typing_extensions import Self

_MEMBERS_PER_PART = 1 << 16  # of a family, that are sorted and counted at a time


class ImplicationColumns(MemberColumns):
    """Unit or full implications, with the columns `premise`, `conclusion` and `support`."""

    def column(self, name: str, positions: Codes) -> Any:
        """Return the values that some implications have in a column."""
        if name == "premise":
            return self.properties(self.listed.sets(positions))
        if name == "conclusion":
            return self.properties(self.listed.conclusions(positions))
        return gather(self.supports, positions)

    def best_first(self) -> Codes:
        """Return the positions by support, and then shortest first."""
        if self.named.counts is None:
            return order_by([(self.sizes, False)])
        return order_by([(self.supports, True), (self.sizes, False)])


Ordered = tuple[ImplicationColumns, Codes]
"""Some implications, and the order of their positions."""


class NamedImplications(NamedMembers[Members]):
    """Members that have a premise and conclusions, and that a table can refute."""

    noun = "implication"
    full = False
    """Whether a member has several conclusions."""

    @abstractmethod
    def in_order(self, *, sort: bool = False) -> Iterator[Ordered]:
        """Yield them part by part, in the order of iteration or else with the best first."""

    @abstractmethod
    def grouped(self) -> NamedImplications[Any]:
        """Return them with one member for each premise."""

    @abstractmethod
    def refuted_by(self, rows: Rows, confidence: Fraction) -> Members:
        """Return those that hold for less than a share of the rows with their premise."""

    def chunks(self, columns: Collection[str], *, sort: bool = False) -> Iterator[Chunk]:
        """Yield some of their columns, in either order."""
        for part, order in self.in_order(sort=sort):
            yield from part.chunks(columns, order)

    def written(self, *, sort: bool = False) -> Iterator[WrittenRule]:
        """Yield them as plain data, with their supports if there is a table."""
        kinds = self.kinds()
        return starmap(WrittenRule, records_of(kinds, self.chunks(kinds, sort=sort)))

    def kinds(self) -> dict[str, Kind]:
        """Return the columns that a `WrittenRule` is made of."""
        kinds = {"premise": Kind.SET, "conclusion": Kind.SET}
        if self.counts is not None:
            kinds["support"] = Kind.COUNT
        return kinds


class NamedFamily(NamedImplications[Family]):
    """Unit implications, listed by conclusion and then by size of premise."""

    def __iter__(self) -> Iterator[Implication]:
        columns = {"premise": Kind.SET, "conclusion": Kind.NAME}
        return starmap(trusted_implication, records_of(columns, self.chunks(columns)))

    def __contains__(self, item: object) -> bool:
        if not isinstance(item, Implication):
            return False
        try:
            return self.members.has(
                sum([1 << self.names.positions[name] for name in item.premise]),
                self.names.positions[item.conclusion],
            )
        except KeyError:
            return False

    def columns(self) -> ImplicationColumns:
        """Return all of them as columns."""
        return ImplicationColumns(self, MemberList(self.members))

    def in_order(self, *, sort: bool = False) -> Iterator[Ordered]:
        """Yield them part by part. Those without support, which are most, need no sorting."""
        rest = self
        if sort and self.counts:
            supported = self.supported()
            columns = supported.columns()
            yield columns, columns.best_first()
            rest = self.part(self.members - supported.members)
        for family in _parts(rest.members):
            columns = self.part(family).columns()
            yield columns, columns.listed.shortest_first()

    def supported(self) -> Self:
        """Return those whose premise some object has, or all if the table has been let go."""
        if isinstance(self.counts, Rows) and not self.counting.min_support:
            return self.part(self.counts.supported(self.members, 1))
        return self

    def grouped(self) -> NamedGroups:
        """Return them with one member for each premise."""
        return NamedGroups(self.names, grouped(self.members), self.counts, self.counting)

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the best-supported ones, found by bisection without unpacking the others."""
        if self.counts is not None and not isinstance(self.counts, Rows):
            return Excerpt.first(list(islice(self.written(sort=True), limit)), len(self))
        enough = self.members
        fewer = Family(len(self.names))
        low = 0
        high = len(self.counts) + 1 if self.counts and limit else 0
        while self.counts and high - low > 1:
            middle = (low + high) // 2
            supported = self.counts.supported(enough, middle)
            if len(supported) >= limit:
                low = middle
                enough = supported
            else:
                high = middle
                fewer = supported
        rules = list(self.part(fewer).written(sort=True))
        ties = enough - fewer
        wanted = min(limit, len(enough))
        for size in range(len(self.names)):
            if len(rules) == wanted:
                break
            rules += islice(self.part(ties.sized(size, size)).written(), wanted - len(rules))
        return Excerpt.first(rules, len(self))

    def refuted_by(self, rows: Rows, confidence: Fraction) -> Family:
        """Return those that hold for less than a share of the rows with their premise."""
        return self.members - rows.confident(self.members, 0, confidence)

    def counted_sets(self) -> Iterable[int]:
        """Yield the premises."""
        return (
            premise
            for d in members(self.members.conclusions)
            for premise in self.members.premises(d)
        )

    @staticmethod
    def frombytes(width: int, data: Block) -> Family:
        """Read unit implications."""
        return Family.frombytes(width, data)


def _parts(family: Family) -> Iterator[Family]:
    """Cut a family between its sectors, into parts that are not too small."""
    sectors: dict[int, int] = {}
    size = 0
    for d, more in family.sector_sizes().items():
        sectors[d] = d
        size += more
        if size >= _MEMBERS_PER_PART:
            yield family.redirect(sectors)
            sectors = {}
            size = 0
    if sectors:
        yield family.redirect(sectors)


class NamedCover(NamedImplications[Sets]):
    """Premises with their closures, listed shortest premise first."""

    full = True

    def __iter__(self) -> Iterator[FullImplication]:
        columns = {"premise": Kind.SET, "conclusion": Kind.SET}
        return starmap(FullImplication, records_of(columns, self.chunks(columns)))

    def __contains__(self, item: object) -> bool:
        try:
            premise, conclusions = (self.names.set_of(side) for side in as_full(item))  # type: ignore[arg-type]
        except (KeyError, TypeError, ValueError):
            return False
        return (
            not premise & conclusions
            and join_pairs(len(self.names), [(premise, premise | conclusions)])[0] in self.members
        )

    def in_order(self, *, sort: bool = False) -> Iterator[Ordered]:
        """Yield them as one part."""
        columns = self.columns()
        order = self._usual_order(columns.listed)
        if sort and self.counts is not None:
            order = gather(order, order_by([(gather(columns.supports, order), True)]))
        yield columns, order

    def columns(self) -> ImplicationColumns:
        """Return all of them as columns."""
        return ImplicationColumns(self, MemberList(self.members, True))

    @staticmethod
    def _usual_order(listed: MemberList) -> Codes:
        return listed.in_dictionary_order()

    def grouped(self) -> Self:
        """Return them as they are."""
        return self

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the best-supported ones, without naming the others."""
        columns = self.columns()
        kinds = self.kinds()
        best = records_of(kinds, columns.chunks(kinds, columns.best_first()[:limit]))
        return Excerpt.first(list(starmap(WrittenRule, best)), len(self))

    def refuted_by(self, rows: Rows, confidence: Fraction) -> Sets:
        """Return those of which some row has the premise but not the closure."""
        return pack_rules(
            rows.width,
            [(p, closure) for p, closure in unpack_rules(self.members) if closure & ~rows.close(p)],
        )

    def same_names_in(self, names: Names) -> Sets:
        """Return the members as sets of other `names`, less those that mention a missing one."""
        if len(names) >= len(self.names) and names.begins_like(self.names):
            if len(names) == len(self.names):
                return self.members
            return resized_pairs(self.members, len(self.names), len(names))
        return renumbered_pairs(self.members, self.names.same_names_in(names), len(names))

    def counted_sets(self) -> Iterable[int]:
        """Yield the premises."""
        return (premise for premise, _ in unpack_rules(self.members))

    @staticmethod
    def frombytes(width: int, data: Block) -> Sets:
        """Read full implications, each of which must conclude its premise too."""
        rules = Sets.frombytes(pair_width(width), data)
        if any(closure >> width or premise & ~closure for premise, closure in unpack_rules(rules)):
            raise ValueError("a closure does not fit its premise or the properties")
        return rules


class NamedGroups(NamedCover):
    """Unit implications that have been joined by premise, in the order that a sector has."""

    @staticmethod
    def _usual_order(listed: MemberList) -> Codes:
        return listed.shortest_first()
