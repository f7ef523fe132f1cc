"""The states of a basis: one for the direct kinds, and one for the Duquenne-Guigues basis."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import chain
from operator import or_
from typing import TYPE_CHECKING, Any

from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.derivation import from_rules
from ...algorithms.duquenne_guigues import (
    DUQUENNE_GUIGUES,
    PseudoIntents,
    rules_broken_by,
)
from ...algorithms.live_basis import DirectBasis
from ...algorithms.paper import conversion
from ...algorithms.paper.bit_basis import BitBasis
from ...algorithms.paper.order import Closure, Order
from ...algorithms.paper.roles import (
    DIRECT,
    ORIGINAL,
    SYSTEMS,
    AttributeRoles,
    D,
    directions_of,
    spread,
)
from ...algorithms.proof import Step, prove, shortest_steps
from ...algorithms.runtime import costs
from ...algorithms.runtime.budget import Abandoned
from ...algorithms.runtime.limits import advising
from ...algorithms.runtime.options import BuildOptions
from ...algorithms.runtime.specification import WHOLE, Specification
from ...algorithms.theory.rule_list import AS_GIVEN
from ...caching import cached
from ...display.excerpt import SHOWN, Excerpt
from ...kernel import Family, ForwardChainer, Rows, Sets, SingleClosures, minimum_cover
from ...kernel.bits import full_mask, members, renumbered, set_of
from ...kernel.pairs import unpack_rules
from ...live.edit import Edit
from ...live.packed import Packed
from ...model.implication import FullImplication, Implication
from ...model.names import Names
from ...model.notation import WrittenRule, counted
from ...model.table import Table
from ..differences import ImplicationDifference, equivalence_rules
from ..implications import NamedCover, NamedFamily, NamedImplications
from ..options import require_choice
from ..state import State

if TYPE_CHECKING:
    from typing_extensions import Self

TABLE_KINDS = (DIRECT, D, DUQUENNE_GUIGUES)
KINDS = (*TABLE_KINDS, AS_GIVEN)

_OTHER_NAMES = {"stem": DUQUENNE_GUIGUES}
_FOR_A_LIVE_COVER = "Restrict it with min_support or max_premise, or raise max_implications."


def check_kind(kind: Any) -> str:
    """Return the kind that a name stands for, in any case."""
    name = kind.lower() if isinstance(kind, str) else kind
    if name == "canonical":
        raise ValueError(
            f"the canonical basis means two things: pass kind={DUQUENNE_GUIGUES!r} for the "
            f"smallest basis, or kind={DIRECT!r} for the basis of proper premises"
        )
    if isinstance(name, str):
        name = _OTHER_NAMES.get(name, name)
    require_choice("kind", name, KINDS)
    return str(name)


def require_system(kind: str, system: str) -> None:
    """Refuse a system that does not exist, or that a kind does not have."""
    require_choice("system", system, SYSTEMS)
    if kind == DUQUENNE_GUIGUES and system != ORIGINAL:
        raise ValueError(
            f"the Duquenne-Guigues basis is of the original system, not the {system} one. "
            "To drop properties, attach it to context.reduced()."
        )
    if kind == AS_GIVEN and system != ORIGINAL:
        raise ValueError(f"rules as given are of the original system, not the {system} one")


class BasisState(State[Any, NamedImplications[Any]]):
    """What `Basis` asks of a basis of any kind."""

    limit_name = "max_implications"
    primary = True

    @property
    @abstractmethod
    def roles(self) -> AttributeRoles:
        """Its kind and system, and the attributes that it keeps."""

    @abstractmethod
    def close(self, known: int) -> int:
        """Return the closure under its implications and equivalences."""

    @abstractmethod
    def derivation(self, known: int, goal: int) -> tuple[Any, ...]:
        """Return implications that lead from `known` to an attribute of its closure, in order."""

    @abstractmethod
    def sector(self, d: int) -> NamedImplications[Any]:
        """Return the members that conclude an attribute."""

    @abstractmethod
    def violated_by(self, row: int) -> NamedImplications[Any]:
        """Return the members, and directions of equivalences, that a row would break."""

    @abstractmethod
    def as_rules(self) -> Sets:
        """Return full implications that describe the same closure system."""

    @property
    def is_whole(self) -> bool:
        """Whether it describes its whole closure system."""
        return self.restriction == WHOLE

    @cached
    def close_by_table(self) -> Closure | None:
        """What gives the result of `close` far faster, if it is the whole basis of a table."""
        return self.table.rows.close if self.table is not None and self.is_whole else None

    def _closure_if_frequent(self, known: int) -> int | None:
        """Return the closure in the table, if all the implications for it reach the support."""
        restriction = self.restriction
        if self.table is None or restriction._replace(min_support=0) != WHOLE:
            return None
        rows = self.table.rows
        is_frequent = rows.extent(known).bit_count() >= restriction.min_support
        return rows.close(known) if is_frequent else None

    def closure(self, given: Iterable[str]) -> tuple[str, ...]:
        """Return a closure from names to names."""
        names = self.names
        return names.of((self.close_by_table or self.close)(names.set_of(given)))

    @cached
    def equivalences(self) -> dict[str, tuple[str, ...]]:
        """Map each dropped property to the kept ones that it is equivalent to."""
        return _by_name(self.roles.stand_ins(self.roles.everything), self.names)

    @cached
    def stated(self) -> NamedImplications[Any]:
        """The members, and both directions of each equivalence."""
        if not self.roles.equivalences:
            return self.named
        return self.named.part(self.members | self.roles.equivalence_implications)

    def listed_parts(self) -> list[NamedImplications[Any]]:
        """Return the members in parts, which are iterated and written one after the other.

        One pass through a D-basis is enough only if its short premises come first.
        """
        if self.roles.kind != D:
            return [self.named]
        short = self.members.sized(0, 1)
        return [self.named.part(short), self.named.part(self.members - short)]

    @cached
    def _table_free(self) -> Self:
        negations = self.negations and self.negations.detached()
        result = self.result._replace(counts=None, direct=None)
        return replace(self, table=None, result=result, negations=negations)

    def detached(self) -> Self:
        """Return the same implications without the table."""
        return self if self.table is None else self._table_free

    def converted(self, kind: str, system: str) -> BasisState:
        """Return the table-free basis of the same closure system in another kind or system."""
        if kind == DUQUENNE_GUIGUES and self.table is not None:
            # The table is mostly the faster source, but its lattice can be far larger than a basis.
            steps = costs.LEAST_COVER_STEPS + costs.COVER_STEPS_PER_IMPLICATION * len(self.members)
            with suppress(Abandoned):
                specification = Specification(kind, self.options)
                algorithm = PseudoIntents(
                    specification, len(self.table), self.options.within(steps)
                )
                return _table_free_cover(
                    self.names, algorithm.build(self.table.rows).members, self.options
                )
        return state_from_rules(self.names, kind, system, self.as_rules(), self.options)

    def _difference(self, earlier: Self) -> ImplicationDifference:
        """Return the implications and equivalences that were lost and gained."""
        has_moved = not self.names.extends(earlier.names)
        among = -1 if has_moved else self.roles.with_other_equivalence(earlier.roles)
        if not among:
            return ImplicationDifference(earlier.named, self.named, self.table)
        before, now = earlier.roles.stand_ins(among), self.roles.stand_ins(among)
        went = _only_in(before, _moved(now, self.names, earlier.names) if has_moved else now)
        came = _only_in(now, _moved(before, earlier.names, self.names) if has_moved else before)
        directions = None
        if went and self.table is not None:
            breakable = went if has_moved else _broken(went, self.table.rows)
            directions = directions_of(spread(breakable), earlier.roles.width)
        difference = ImplicationDifference(
            earlier.named, self.named, self.table, directions=directions
        )
        difference.removed_equivalences = _by_name(went, earlier.names)
        difference.added_equivalences = _by_name(came, self.names)
        return difference

    def written_equivalences(self, support: bool) -> list[WrittenRule]:
        """Return the equivalences as plain data."""
        equivalences = equivalence_rules(self.equivalences)
        if support and self.table is not None:
            counts = self.table.rows.supports(
                [self.names.set_of(rule.premise) for rule in equivalences]
            )
            equivalences = [
                rule._replace(support=n) for rule, n in zip(equivalences, counts, strict=True)
            ]
        return equivalences

    def headline(self) -> str:
        """Say in a line what the basis is."""
        names = {D: "D-basis", DIRECT: "canonical direct basis"}
        kind = self.roles.kind
        system = self.roles.system
        what = (
            f"{names[kind]} of the {system} system" if kind in names else "Duquenne-Guigues basis"
        )
        status = "table-free" if self.table is None else "live"
        return ", ".join(
            [counted(len(self.members), "implication"), what, *self.describe_restriction(), status]
        )

    def excerpts(self) -> list[tuple[str, Excerpt]]:
        """Return the best-supported implications, and the first equivalences."""
        return [
            *super().excerpts(),
            ("equivalences", Excerpt([], 0).after(equivalence_rules(self.equivalences), SHOWN)),
        ]


class DirectState(BasisState):
    """A canonical direct basis or a D-basis."""

    type_name = "basis"
    named_type = NamedFamily

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm of the direct kinds."""
        return DirectBasis

    @cached
    def basis(self) -> BitBasis:
        """The basis as the paper's algorithms take it."""
        return BitBasis(self.members, self.roles, self.options, self.restriction)

    @property
    def roles(self) -> AttributeRoles:
        """Its kind and system, and the attributes that it keeps."""
        assert self.result.roles
        return self.result.roles

    def close(self, known: int) -> int:
        """Return the closure, which for a whole basis takes one pass."""
        return self._closure_if_frequent(known) or self.basis.close(known)

    def derivation(self, known: int, goal: int) -> tuple[Implication, ...]:
        """Return unit implications that lead from `known` to `goal`, in order."""
        families = self.members, self.roles.equivalence_implications

        def applicable(row: int) -> list[Step]:
            return [step for family in families for step in shortest_steps(row, family)]

        steps = prove(known, goal, applicable)
        return tuple(
            Implication(self.names.of(premise), self.names.of(conclusions)[0])
            for premise, conclusions in steps
        )

    def sector(self, d: int) -> NamedImplications[Any]:
        """Return the implications that conclude an attribute."""
        return self.named.part(self.members.redirect({d: d}))

    def violated_by(self, row: int) -> NamedImplications[Any]:
        """Return the implications, and directions of equivalences, that a row would break."""
        lacked = self.roles.everything ^ row
        return self.named.part(
            self.members.select(lacked, row)
            | self.roles.equivalence_implications.select(lacked, row)
        )

    def as_rules(self) -> Sets:
        """Return the implications and equivalences, grouped by premise."""
        return conversion.rules_of(self.basis)

    def converted(self, kind: str, system: str) -> BasisState:
        """Convert by the paper's sections 2 and 4, where those apply."""
        if kind == DUQUENNE_GUIGUES:
            return super().converted(kind, system)
        return table_free(self.names, conversion.convert(self.basis, kind, system))

    def _pack_own(self) -> Packed:
        roles = self.roles
        sets: Iterable[int] = [roles.kept]
        if order := roles.order:  # no closure is empty, so that stands for all the properties
            closures = map(order.closures.down, range(roles.width))
            short = (0 if closure == roles.everything else closure for closure in closures)
            sets = chain([roles.kept, order.constants], short)
        block = Rows(roles.width, sets).tobytes()
        return Packed({"kind": roles.kind, "system": roles.system}, [block])

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        kind = packed.header["kind"]
        system = packed.header["system"]
        width = len(names)
        require_choice("kind", kind, (DIRECT, D))
        require_choice("system", system, SYSTEMS)
        kept, *closures = Rows.frombytes(width, packed.blocks[2]).tolist()
        if len(closures) != (0 if (kind, system) == (DIRECT, ORIGINAL) else width + 1):
            raise ValueError("a basis lacks its order")
        everything = full_mask(width)
        down = [closure or everything for closure in closures[1:]]
        order = Order(SingleClosures(closures[0], down)) if closures else None
        roles = AttributeRoles(kind, system, width, order, kept)
        result = Result(Family.frombytes(width, packed.blocks[0]), roles)
        return common._replace(kind=kind, system=system), result


class CoverState(BasisState):
    """A Duquenne-Guigues basis."""

    type_name = DUQUENNE_GUIGUES
    named_type = NamedCover

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm of the pseudo-closed sets."""
        return PseudoIntents

    @classmethod
    def first(
        cls, table: Table, specification: Specification, targets: Iterable[str] | None = None
    ) -> Self:
        """Build the first state for a table."""
        with advising(_FOR_A_LIVE_COVER):
            return super().first(table, specification, targets)

    def advanced(self, edit: Edit) -> Self:
        """Return the state after an edit."""
        with advising(_FOR_A_LIVE_COVER):
            return super().advanced(edit)

    @cached
    def roles(self) -> AttributeRoles:
        """Its kind, in the system that keeps every attribute."""
        return AttributeRoles(
            DUQUENNE_GUIGUES, ORIGINAL, len(self.names), None, (1 << len(self.names)) - 1
        )

    @cached
    def _chainer(self) -> ForwardChainer:
        return ForwardChainer(len(self.names), self.members)

    def close(self, known: int) -> int:
        """Return the closure, by forward chaining. A live basis changes too often for an index."""
        if self.table is None:
            return self._chainer.close(known)
        if closure := self._closure_if_frequent(known):
            return closure
        while broken := rules_broken_by(self.members, known):
            known = reduce(or_, [closure for _, closure in unpack_rules(broken)], known)
        return known

    def derivation(self, known: int, goal: int) -> tuple[FullImplication, ...]:
        """Return members that lead from `known` to `goal`, in order."""

        def applicable(row: int) -> list[Step]:
            """Put first the members that reach the goal, and then those with short premises."""
            ready = unpack_rules(self.violated_by(row).members)
            return sorted(ready, key=lambda step: (not step[1] >> goal & 1, step[0].bit_count()))

        steps = prove(known, goal, applicable)
        return tuple(
            FullImplication(self.names.of(p), self.names.of(closure ^ p)) for p, closure in steps
        )

    def sector(self, d: int) -> NamedImplications[Any]:
        """Return the members that have an attribute among their conclusions."""
        concluding = self.members.containing([1 << d])
        return self.named.part(
            concluding - concluding.containing([1 << d + self.members.width // 2])
        )

    def violated_by(self, row: int) -> NamedImplications[Any]:
        """Return the members that a row would break."""
        return self.named.part(rules_broken_by(self.members, row))

    def as_rules(self) -> Sets:
        """Return the members."""
        return self.members  # type: ignore[no-any-return]

    def converted(self, kind: str, system: str) -> BasisState:
        """Return itself without the table, or derive another kind from it."""
        return self.detached() if kind == DUQUENNE_GUIGUES else super().converted(kind, system)

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        return common, Result(NamedCover.frombytes(len(names), packed.blocks[0]))


def whole(state: BasisState, action: str) -> BasisState:
    """Return a state, or say that some action needs a basis that is not restricted."""
    if not state.is_whole:
        raise ValueError(
            f"a restricted basis cannot be {action}: it is only a part of its closure system. "
            "Attach one without targets, min_support and max_premise."
        )
    return state


def state_type(kind: str) -> type[BasisState]:
    """Return the type of state for a kind of basis that follows a table."""
    if kind not in TABLE_KINDS:
        raise ValueError(
            f"kind={kind!r} keeps rules that were written, and a table has none. "
            f"For the fewest that it bears out, pass kind={DUQUENNE_GUIGUES!r}."
        )
    return CoverState if kind == DUQUENNE_GUIGUES else DirectState


def table_free(names: Names, basis: BitBasis) -> BasisState:
    """Return the state of a whole direct basis that follows no table."""
    specification = Specification(basis.roles.kind, basis.options, basis.roles.system)
    return DirectState(specification, names, None, Result(basis.members, basis.roles))


def _table_free_cover(names: Names, cover: Sets, options: BuildOptions) -> BasisState:
    options.check(len(cover))
    return CoverState(Specification(DUQUENNE_GUIGUES, options), names, None, Result(cover))


def state_from_rules(
    names: Names, kind: str, system: str, rules: Sets, options: BuildOptions
) -> BasisState:
    """Return the table-free basis of the closure system that `rules` define."""
    if kind != DUQUENNE_GUIGUES:
        return table_free(names, from_rules(kind, system, len(names), rules, options))
    return _table_free_cover(names, minimum_cover(len(names), rules, options.guard()), options)


def _moved(stand_ins: dict[int, int], names: Names, to: Names) -> dict[int, int]:
    """Return equivalences as sets of other names, less those that mention a missing one."""
    positions = names.same_names_in(to) if stand_ins else []
    missing = set_of(a for a, position in enumerate(positions) if position < 0)
    return {
        renumbered(kept, positions): renumbered(dropped, positions)
        for kept, dropped in stand_ins.items()
        if not kept & missing
    }


def _only_in(mine: dict[int, int], theirs: dict[int, int]) -> dict[int, int]:
    left = {kept: dropped & ~theirs.get(kept, 0) for kept, dropped in mine.items()}
    return {kept: dropped for kept, dropped in left.items() if dropped}


def _broken(stand_ins: dict[int, int], rows: Rows) -> dict[int, int]:
    """Return the equivalences whose two sides have different rows. Most only change their form."""
    found = {}
    for kept, dropped in stand_ins.items():
        support = rows.extent(kept).bit_count()
        counts = zip(members(dropped), rows.counts(dropped), strict=True)
        if broken := dropped & ~rows.close(kept) | set_of(a for a, n in counts if n != support):
            found[kept] = broken
    return found


def _by_name(stand_ins: dict[int, int], names: Names) -> dict[str, tuple[str, ...]]:
    named: dict[int, tuple[str, ...]] = {}
    for kept, dropped in stand_ins.items():
        named |= dict.fromkeys(members(dropped), names.of(kept))
    return {names.listed[a]: named[a] for a in sorted(named)}
