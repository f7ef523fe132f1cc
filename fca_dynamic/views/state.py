"""The state that bases, lattices and rules share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, cast

from ..algorithms import routes
from ..algorithms.algorithm import Algorithm, Result
from ..algorithms.runtime.members import Members
from ..algorithms.runtime.options import REBUILD, BuildOptions
from ..algorithms.runtime.specification import Restriction, Specification
from ..algorithms.supports import Counting
from ..caching import cached
from ..display.excerpt import Excerpt
from ..kernel import CountTree
from ..kernel.bits import renumbered, set_of
from ..live.edit import Edit
from ..live.packed import Block, Packed
from ..live.state import Difference, ViewState
from ..model.names import Names
from ..model.notation import counted, join_names
from ..model.table import Table
from . import negations
from .member_set import NamedMembers
from .negations import Negations
from .options import check_build_options, check_min_support, whole_number
from .targets import resolve_targets
from .unanswered import AnsweredTable, answered, answered_edit

if TYPE_CHECKING:
    from typing_extensions import Self

_MOST_TARGETS_NAMED = 3
_Named = TypeVar("_Named", bound=NamedMembers[Any])


@dataclass(frozen=True, eq=False)
class State(ViewState, Generic[Members, _Named]):
    """What was asked for, the table, the result for that table, and the work of building it."""

    limit_name: ClassVar[str]
    named_type: ClassVar[type[NamedMembers[Any]]]

    specification: Specification
    names: Names
    table: Table | None
    result: Result
    build_work: int = 0
    """The steps that its last build took."""
    route: str = REBUILD
    """The route that led to its result."""
    _no_difference: list[Difference] = field(default_factory=list)
    """Most edits change nothing, so all states with the same names share what says so."""
    negations: Negations | None = None
    """If it has negated targets, the states that it is joined from."""

    @staticmethod
    @abstractmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm for a view of this kind."""

    @classmethod
    def first(
        cls, table: Table, specification: Specification, targets: Iterable[str] | None = None
    ) -> Self:
        """Build the first state for a table."""
        if targets is not None:
            meant = resolve_targets(table, targets)
            if table.scaling:
                table = answered(table, meant.plain | meant.negated)
            specification = specification._replace(
                targets=meant.plain, target_columns=meant.columns
            )
            return cast("Self", negations.first(cls, table, specification, meant.negated))
        outcome = routes.build(cls.algorithm_type(specification), specification, table.rows)
        local = specification.options._replace(executor=None)  # one serves only the first build
        return cls(specification._replace(options=local), table.properties, table, *outcome)

    def built(self, table: Table) -> Self:
        """Return the state for any table, with the targets that it still has."""
        if self._leaves_out_gaps:
            table = answered(table, self._targets_in(table))
        if self.negations:
            return cast("Self", self.negations.built(table))
        return self.first(table, self.specification_for(table))

    def respecified(self, **changes: Any) -> Self:
        """Build it anew for the same records, with some fields of its specification changed."""
        state = replace(self, specification=self.specification._replace(**changes))
        if self.negations:
            plain = self.negations.plain
            plain = replace(plain, specification=plain.specification._replace(**changes))
            state = replace(state, negations=replace(self.negations, plain=plain))
        assert self.followed_table is not None
        return state.built(self.followed_table)

    def advanced(self, edit: Edit) -> Self:
        """Return the state after an edit, by the route that `routes.follow` chooses."""
        if self._leaves_out_gaps:
            before = self.negations.plain.table if self.negations else self.table
            assert before is not None
            own = answered_edit(before, edit, self._targets_in(edit.after))
            return self.built(edit.after) if own is None else self._advanced(own)
        return self._advanced(edit)

    def _advanced(self, edit: Edit) -> Self:
        if self.negations:
            return cast("Self", self.negations.advanced(self, edit))
        table = edit.after
        specification = self.specification_for(table)
        outcome = routes.Outcome(self.result, self.build_work, self.route)
        if edit.delta is not None:
            algorithm_type = self.algorithm_type(specification)
            outcome = routes.follow(algorithm_type, specification, outcome, edit.delta)
        shared = self._no_difference if table.properties is self.names else []
        return type(self)(specification, table.properties, table, *outcome, shared)

    def specification_for(self, table: Table) -> Specification:
        """Return the specification with its targets where another table has them."""
        specification = self.specification
        if specification.targets is None or table.properties is self.names:
            return specification
        targets = specification.targets
        if not table.properties.extends(self.names):
            targets = renumbered(targets, self.names.same_columns_in(table.properties))
        return specification._replace(targets=targets | self._in_target_columns(table))

    def _in_target_columns(self, table: Table) -> int:
        """Return the properties of the scaled columns that are targets as a whole."""
        if not table.scaling:
            return 0
        names = chain(*map(table.scaling._answers_in, self.specification.target_columns))
        return set_of(a for a in map(table.properties.find, names) if a is not None)

    def _targets_in(self, table: Table) -> int:
        """Return the attributes of another table that it concludes, or whose negations it does."""
        if self.negations:
            return self.negations.plain._targets_in(table) | self.negations.attributes_in(table)
        return self.specification_for(table).targets or 0

    def named_targets(self) -> int:
        """Return the targets that were named one by one, or whose negations were."""
        if self.negations:
            return self.negations.plain.named_targets() | set_of(self.negations.attributes)
        if self.table is None or not self.specification.targets:
            return 0
        return self.specification.targets & ~self._in_target_columns(self.table)

    @property
    def followed_table(self) -> Table | None:
        """The table of its context, which has all records and no column for a negated target."""
        table = self.negations.plain.table if self.negations else self.table
        return table.whole if isinstance(table, AnsweredTable) else table

    @property
    def _leaves_out_gaps(self) -> bool:
        return isinstance(self.table, AnsweredTable)

    @property
    def negation_of(self) -> dict[int, int]:
        """Map each attribute whose negation is a target to the attribute of that negation."""
        if not self.negations:
            return {}
        places = enumerate(self.negations.attributes, len(self.negations.plain.names))
        return {a: place for place, a in places}

    def completed(self, row: int) -> int:
        """Return a row of the context with the negated targets that hold for it."""
        return row | set_of(place for a, place in self.negation_of.items() if not row >> a & 1)

    @property
    def members(self) -> Members:
        """What the view shows."""
        members: Members = self.result.members
        return members

    @cached
    def named(self) -> _Named:
        """The members with their names and counts."""
        rows = None if self.table is None else self.table.rows
        return cast(_Named, self.named_type(self.names, self.members, rows, self.counting))

    @abstractmethod
    def headline(self) -> str:
        """Say in a line what the view is."""

    def excerpts(self) -> list[tuple[str, Excerpt]]:
        """Return the best members, under captions."""
        return [("", self.named.excerpt())]

    @property
    def options(self) -> BuildOptions:
        """The limit, workers and progress of its builds."""
        return self.specification.options

    @property
    def restriction(self) -> Restriction:
        """The bounds that the members meet now."""
        return self.specification.restriction(0 if self.table is None else len(self.table))

    @property
    def counting(self) -> Counting:
        """What it knows that makes the counting of its members faster."""
        counts = self.result.counts
        rows = 0 if self.table is None else len(self.table)
        support = self.restriction.support_among(rows)
        return Counting(None if counts is None else counts.tree, support, self.options.workers)

    @property
    def min_support(self) -> int | float:
        """The support as the user gave it."""
        given = self.specification.min_support
        return given if isinstance(given, int) else float(given)

    @property
    def targets(self) -> tuple[str, ...] | None:
        """The names of the conclusions that it is restricted to, if it is."""
        targets = self.specification.targets
        return None if targets is None else self.names.of(targets)

    def describe_restriction(self) -> list[str]:
        """Return a phrase for each bound that it has."""
        parts = []
        targets = self.targets
        if targets and len(targets) <= _MOST_TARGETS_NAMED:
            parts.append(f"for {join_names(targets)}")
        elif targets is not None:
            parts.append(f"for {counted(len(targets), 'target')}")
        if self.min_support:
            parts.append(f"min_support={self.min_support}")
        if self.specification.max_premise is not None:
            parts.append(f"max_premise={self.specification.max_premise}")
        return parts

    def difference(self, earlier: Self) -> Difference:
        """Return the members that were lost and gained."""
        same = self.members is earlier.members and self.result.roles is earlier.result.roles
        if not same or self.names is not earlier.names:
            return self._difference(earlier)
        if not self._no_difference:
            self._no_difference.append(self._difference(earlier))
        return self._no_difference[0]

    @abstractmethod
    def _difference(self, earlier: Self) -> Difference:
        """Compare the members with those of an earlier state."""

    def packed(self) -> Packed:
        """Return the specification as a header, and the members and the counts as blocks."""
        if self.negations:
            return self.negations.packed()
        specification = self.specification
        support: int | Fraction = specification.min_support
        header = {
            "targets": None if self.targets is None else list(self.targets),
            "target_columns": list(specification.target_columns),
            "min_support": support if isinstance(support, int) else [*support.as_integer_ratio()],
            "max_premise": specification.max_premise,
            "limit": specification.options.limit,
            "work": self.build_work,
        }
        if self._leaves_out_gaps:
            header["leaves_out_gaps"] = True
        if self.table is None:
            header["properties"] = list(self.names.listed)
        counts = self.result.counts
        blocks: list[Block] = [self.members.tobytes(), counts.tree.tobytes() if counts else b""]
        own: Packed = self._pack_own()
        return Packed(header | own.header, [*blocks, *own.blocks])

    @classmethod
    def unpacked(cls, packed: Packed, table: Table | None) -> Self:
        """Read what `packed` gave."""
        if table is not None and table.scaling and packed.header["targets"] is not None:
            table = _described_table(packed.header, table)
        return cls._unpacked(packed, table)

    @classmethod
    def _unpacked(cls, packed: Packed, table: Table | None) -> Self:
        header = packed.header
        if header.get("negated"):
            return cast("Self", negations.unpacked(cls, packed, table))
        names = Names(header["properties"]) if table is None else table.properties
        specification, result = cls._unpack_own(
            stored_specification(cls, header, names), packed, names
        )
        if table is not None:
            algorithm_type = cls.algorithm_type(specification)
            algorithm = algorithm_type(specification, len(table), specification.options)
            result = _with_counts(algorithm, result, packed.blocks[1], table)
        return cls(specification, names, table, result, whole_number("work", header["work"]))

    def _pack_own(self) -> Packed:
        """Return the entries of the header, and the blocks, that only this kind of state has."""
        return Packed({}, [])

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        """Complete a specification, and read the members."""
        raise NotImplementedError


def stored_specification(
    state: type[State[Any, Any]], header: dict[str, Any], names: Names
) -> Specification:
    """Read the options that every kind of state has in its header."""
    support = header["min_support"]
    longest = header["max_premise"]
    return Specification(
        kind=state.type_name,
        options=check_build_options(state.limit_name, header["limit"]),
        targets=None if header["targets"] is None else names.set_of(header["targets"]),
        target_columns=tuple(header["target_columns"]),
        min_support=check_min_support(Fraction(*support) if isinstance(support, list) else support),
        max_premise=None if longest is None else whole_number("max_premise", longest),
        only_concluded=len(header["targets"]) if header.get("shared") else 0,
    )


def _described_table(header: dict[str, Any], table: Table) -> Table:
    """Return the table that a stored view with targets describes.

    Up to version 4 of the format, a gap in a target counted as no. A view that has counted one so
    keeps that meaning.
    """
    names = (name for part in [header, *header.get("negated", [])] for name in part["targets"])
    targets = table.properties.set_of(names)
    if header.get("leaves_out_gaps"):
        return answered(table, targets)
    with suppress(ValueError):
        if len(part := answered(table, targets)) == len(table):
            return part
    return table


def _with_counts(algorithm: Algorithm[Any], result: Result, block: Block, table: Table) -> Result:
    if not block:
        return result
    tree = CountTree.frombytes(len(table.properties), block)
    if (tree.rows, tree.min_support) != (len(table), algorithm.bounds(table.rows)[0]):
        raise ValueError("the counts are not those of the table")
    return algorithm.reopened(result, algorithm.counts_of(tree, None))
