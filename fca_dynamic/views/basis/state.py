"""The states of a basis: one for the direct kinds, and one for the Duquenne-Guigues basis."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any

from ...algorithms.derivation import from_rules
from ...algorithms.duquenne_guigues import DUQUENNE_GUIGUES, PseudoIntents, pack_rules
from ...algorithms.live_basis import LiveBasis
from ...algorithms.paper import conversion
from ...algorithms.paper.bit_basis import BitBasis
from ...algorithms.paper.order import Order
from ...algorithms.paper.roles import DIRECT, ORIGINAL, SYSTEMS, AttributeRoles, D
from ...algorithms.proof import prove, prove_by_cover
from ...algorithms.runtime.bounded import WHOLE
from ...algorithms.runtime.options import BuildOptions
from ...algorithms.runtime.threshold import Thresholded
from ...caching import cached
from ...display.excerpt import SHOWN, Excerpt
from ...io.fcad import Block, Packed
from ...kernel import Family, ForwardChainer, Sets, minimum_cover
from ...kernel.bits import join_bytes, split_bytes
from ...kernel.pairs import pair_width, unpack_rules
from ...model.implication import FullImplication, Implication
from ...model.names import Names
from ...model.notation import WrittenRule, counted
from ..differences import ImplicationDifference, equivalence_rules
from ..implications import NamedCover, NamedFamily, NamedImplications
from ..options import require_choice
from ..set_view import ImplicationState

if TYPE_CHECKING:
    from typing_extensions import Self

KINDS = (DIRECT, D, DUQUENNE_GUIGUES)


def require_kind_and_system(kind: str, system: str) -> None:
    """Refuse a kind or a system that does not exist, or a pair of them that does not."""
    require_choice("kind", kind, KINDS)
    require_choice("system", system, SYSTEMS)
    if kind == DUQUENNE_GUIGUES and system != ORIGINAL:
        raise ValueError(
            f"the Duquenne-Guigues basis is of the original system, not the {system} one. "
            "To drop properties, attach it to context.reduced()."
        )


class BasisState(ImplicationState):
    """What `Basis` asks of a basis of any kind."""

    limit_name, primary = "max_implications", True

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
    def options(self) -> BuildOptions:
        """The limit, workers and progress of its builds."""
        return self.result.kept.options

    @property
    def is_whole(self) -> bool:
        """Whether it describes its whole closure system."""
        return self.restriction == WHOLE

    @cached
    def equivalences(self) -> dict[str, tuple[str, ...]]:
        """Map each dropped property to the kept ones that it is equivalent to."""
        return {self.names.listed[a]: self.names.of(b) for a, b in self.roles.equivalences.items()}

    @cached
    def _table_free(self) -> Self:
        kept = self.result.kept.changed(members=self.members, restriction=self.restriction)
        return replace(
            self, table=None, result=Thresholded(kept, self.members, self.result.min_support)
        )

    def detached(self) -> Self:
        """Return the same implications without the table."""
        return self if self.table is None else self._table_free

    def converted(self, kind: str, system: str) -> BasisState:
        """Return the table-free basis of the same closure system in another kind or system."""
        if kind == DUQUENNE_GUIGUES and self.table is not None:  # the table is the faster source
            empty = PseudoIntents(members=Sets(pair_width(len(self.names))), options=self.options)
            return table_free(self.names, empty.build(self.table.rows))
        return state_from_rules(self.names, kind, system, self.as_rules(), self.options)

    def _difference(self, earlier: Self) -> ImplicationDifference:
        """Return the implications and equivalences that were lost and gained."""
        difference = ImplicationDifference(earlier.named, self.named, self.table)
        if self.roles is not earlier.roles or self.names is not earlier.names:
            difference.removed_equivalences = _only_in(earlier.equivalences, self.equivalences)
            difference.added_equivalences = _only_in(self.equivalences, earlier.equivalences)
        return difference

    def written(self, group: bool, sort: bool, support: bool) -> Iterator[WrittenRule]:
        """Yield the implications and then the equivalences, as plain data."""
        equivalences = equivalence_rules(self.equivalences)
        if support and self.table is not None:
            counts = self.table.rows.supports(
                [self.names.set_of(rule.premise) for rule in equivalences]
            )
            equivalences = [
                rule._replace(support=n) for rule, n in zip(equivalences, counts, strict=True)
            ]
        return chain(self.named.written(group=group, sort=sort, support=support), equivalences)

    def headline(self) -> str:
        """Say in a line what the basis is."""
        names = {D: "D-basis", DIRECT: "canonical direct basis"}
        kind, system = self.roles.kind, self.roles.system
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

    type_name, named_type = "basis", NamedFamily

    @cached
    def basis(self) -> BitBasis:
        """The basis as the paper's algorithms take it."""
        basis: Any = self.result.kept.changed(members=self.members, restriction=self.restriction)
        return basis  # type: ignore[no-any-return]

    @property
    def roles(self) -> AttributeRoles:
        """Its kind and system, and the attributes that it keeps."""
        return self.result.kept.roles  # type: ignore[attr-defined,no-any-return]

    def close(self, known: int) -> int:
        """Return the closure, which for a whole basis takes one pass."""
        return self.basis.close(known)

    def derivation(self, known: int, goal: int) -> tuple[Implication, ...]:
        """Return unit implications that lead from `known` to `goal`, in order."""
        steps = prove(known, goal, self.members, self.roles.equivalence_implications)
        return tuple(
            Implication(self.names.of(premise), self.names.listed[d]) for premise, d in steps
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

    def _pack_members(self) -> tuple[dict[str, Any], list[Block]]:
        roles = self.roles
        order = [roles.order.constants, *roles.order.down] if roles.order else []
        sectors = self.named.part(self.result.kept.members).toblocks()
        return {"kind": roles.kind, "system": roles.system}, [
            join_bytes([roles.kept, *order], roles.width),
            *sectors,
        ]

    @classmethod
    def _unpack_members(cls, packed: Packed, width: int) -> LiveBasis:
        kind, system = packed.header["kind"], packed.header["system"]
        require_choice("kind", kind, (DIRECT, D))
        require_choice("system", system, SYSTEMS)
        kept, *closures = split_bytes(packed.blocks[0], width)
        if len(closures) != (0 if (kind, system) == (DIRECT, ORIGINAL) else width + 1):
            raise ValueError("a basis lacks its order")
        order = Order(closures[0], closures[1:]) if closures else None
        if order and not all(closure >> a & 1 for a, closure in enumerate(order.down)):
            raise ValueError("a property is outside its own closure")
        return LiveBasis(
            members=Family.frombytes(width, packed.blocks[1:]),
            roles=AttributeRoles(kind, system, width, order, kept),
        )


class CoverState(BasisState):
    """A Duquenne-Guigues basis."""

    type_name, named_type = DUQUENNE_GUIGUES, NamedCover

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
        """Return the closure, by forward chaining."""
        return self._chainer.close(known)

    def derivation(self, known: int, goal: int) -> tuple[FullImplication, ...]:
        """Return members that lead from `known` to `goal`, in order."""
        steps = prove_by_cover(known, goal, lambda row: unpack_rules(self.violated_by(row).members))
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
        inside = unpack_rules(self.result.kept.within(self.members, row))
        return self.named.part(
            pack_rules(len(self.names), [rule for rule in inside if rule[1] & ~row])
        )

    def as_rules(self) -> Sets:
        """Return the members."""
        return self.members  # type: ignore[no-any-return]

    def converted(self, kind: str, system: str) -> BasisState:
        """Return itself without the table, or derive another kind from it."""
        return self.detached() if kind == DUQUENNE_GUIGUES else super().converted(kind, system)

    def _pack_members(self) -> tuple[dict[str, Any], list[Block]]:
        return {}, [self.result.kept.members.tobytes()]

    @classmethod
    def _unpack_members(cls, packed: Packed, width: int) -> PseudoIntents:
        return PseudoIntents(members=NamedCover.fromblocks(width, packed.blocks))


def table_free(names: Names, basis: BitBasis | PseudoIntents) -> BasisState:
    """Return the state of a whole basis that follows no table."""
    if isinstance(basis, PseudoIntents):
        return CoverState(names, None, Thresholded(basis, basis.members, 0))
    kept = LiveBasis(members=basis.members, roles=basis.roles, options=basis.options)
    return DirectState(names, None, Thresholded(kept, kept.members, 0))


def state_from_rules(
    names: Names, kind: str, system: str, rules: Sets, options: BuildOptions
) -> BasisState:
    """Return the table-free basis of the closure system that `rules` define."""
    if kind != DUQUENNE_GUIGUES:
        return table_free(names, from_rules(kind, system, len(names), rules, options))
    cover = minimum_cover(len(names), rules, options.guard())
    return table_free(names, PseudoIntents(members=cover, options=options).revised(cover))


def empty_basis(
    kind: str, system: str, width: int, options: BuildOptions
) -> tuple[type[BasisState], LiveBasis | PseudoIntents]:
    """Return the type of state for a kind, and a basis without members that says what to build."""
    if kind == DUQUENNE_GUIGUES:
        return CoverState, PseudoIntents(members=Sets(pair_width(width)), options=options)
    return DirectState, LiveBasis(
        members=Family(width), roles=AttributeRoles(kind, system, width, None, 0), options=options
    )


def _only_in(
    mine: dict[str, tuple[str, ...]], theirs: dict[str, tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    return {a: b for a, b in mine.items() if a not in theirs or set(theirs[a]) != set(b)}
