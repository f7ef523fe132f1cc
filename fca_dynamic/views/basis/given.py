"""The states of a table-free basis that chains forward in the rules that it was given."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ...algorithms.paper import roles
from ...algorithms.paper.roles import ORIGINAL, AttributeRoles
from ...algorithms.runtime.options import BuildOptions
from ...algorithms.runtime.specification import Specification
from ...algorithms.theory.graph_basis import GraphBasis, graph_basis, leaders_among, roles_of
from ...algorithms.theory.rule_list import AS_GIVEN, Rule, RuleList, bit_set, packed
from ...caching import cached
from ...kernel import Family, Rows, Sets
from ...kernel.bits import full_mask, members
from ...live.packed import Packed
from ...model.implication import FullImplication
from ...model.names import Names, listed
from ...model.notation import counted
from ...model.table import Table
from ..options import require_choice
from ..state import stored_specification
from .named_rules import NamedRules, side_of, with_names
from .state import BasisState, DirectState, state_from_rules

if TYPE_CHECKING:
    from typing_extensions import Self

_FEW_PER_ATTRIBUTE = 32


class RuleListState(BasisState):
    """A basis whose closures cost by their own size, however many properties there are."""

    @property
    @abstractmethod
    def rules(self) -> RuleList:
        """Rules that describe its closure system."""

    def closure(self, given: Iterable[str]) -> tuple[str, ...]:
        """Return a closure from names to names, with no bit set in between."""
        known = side_of(self.names, listed(given, "properties"))
        return self.rules.chainer.close_to_labels(known, self.names.listed)

    def close(self, known: int) -> int:
        """Return the closure, by forward chaining."""
        return bit_set(self.rules.chainer.close(members(known)))

    def as_rules(self) -> Sets:
        """Return the rules as bit sets."""
        return packed(len(self.names), self.rules, self.options.most_candidates)

    def converted(self, kind: str, system: str) -> BasisState:
        """Derive another kind or system from the rules."""
        if (kind, system) == (self.roles.kind, self.roles.system):
            return self
        return state_of(self.names, kind, system, self.rules, self.options)


class GivenState(RuleListState):
    """The rules as they were written."""

    type_name = AS_GIVEN
    named_type = NamedRules

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Refuse, since no table leads to such rules."""
        raise ValueError("rules as they were given follow no table")

    @property
    def rules(self) -> RuleList:
        """Its members."""
        return self.result.members  # type: ignore[no-any-return]

    @cached
    def roles(self) -> AttributeRoles:
        """Its kind, in the system that keeps every attribute."""
        width = len(self.names)
        return AttributeRoles(AS_GIVEN, ORIGINAL, width, None, full_mask(width))

    def derivation(self, known: int, goal: int) -> tuple[FullImplication, ...]:
        """Return the rules that first gave the `goal`, and all that it needs, in their order."""
        reached = set(members(known))
        steps = []
        for position in self.rules.chainer.applied(members(known)):
            rule = self.rules.listed[position]
            steps.append((rule, set(rule[1]) - reached))
            reached.update(rule[1])
        needed = {goal}
        used = []
        for rule, gained in reversed(steps):
            if not gained.isdisjoint(needed):
                used.append(with_names(self.names, rule))
                needed.update(rule[0])
        return tuple(used[::-1])

    def sector(self, d: int) -> NamedRules:
        """Return the rules that have an attribute among their conclusions."""
        return self._part(rule for rule in self.rules if d in rule[1])

    def violated_by(self, row: int) -> NamedRules:
        """Return the rules that a row would break."""
        has = set(members(row)).issuperset
        return self._part(rule for rule in self.rules if has(rule[0]) and not has(rule[1]))

    def _part(self, rules: Iterable[Rule]) -> NamedRules:
        return NamedRules(self.names, RuleList.of(len(self.names), rules), None)

    def headline(self) -> str:
        """Say in a line what the basis is."""
        return f"{counted(len(self.rules), 'implication')}, as given, table-free"

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        return common, Result(RuleList.frombytes(len(names), packed.blocks[0]))


@dataclass(frozen=True, eq=False)
class GraphState(RuleListState, DirectState):
    """A direct basis of rules that are mostly a graph. It keeps those in place of its order."""

    type_name = "chained-basis"

    graph: GraphBasis = field(kw_only=True)

    @classmethod
    def of(cls, names: Names, graph: GraphBasis, options: BuildOptions) -> Self:
        """Return the state of such a basis."""
        specification = Specification(graph.roles.kind, options, graph.roles.system)
        result = Result(graph.members, graph.roles)
        return cls(specification, names, None, result, graph=graph)

    @property
    def rules(self) -> RuleList:
        """The rules that it came from."""
        return self.graph.rules

    def _pack_own(self) -> Packed:
        kept = Rows(len(self.names), [self.roles.kept]).tobytes()
        header = {"kind": self.roles.kind, "system": self.roles.system}
        return Packed(header, [kept, self.rules.tobytes()])

    @classmethod
    def unpacked(cls, packed: Packed, table: Table | None) -> Self:
        """Read what `packed` gave."""
        if table is not None:
            raise ValueError("a basis of rules follows no table")
        header = packed.header
        require_choice("kind", header["kind"], roles.KINDS)
        require_choice("system", header["system"], roles.SYSTEMS)
        names = Names(header["properties"])
        width = len(names)
        options = stored_specification(cls, header, names).options
        family = Family.frombytes(width, packed.blocks[0])
        (kept,) = Rows.frombytes(width, packed.blocks[2]).tolist()
        rules = RuleList.frombytes(width, packed.blocks[3])
        leaders = leaders_among(rules, range(width), options)
        own_roles = roles_of(header["kind"], header["system"], rules, leaders, kept)
        graph = GraphBasis(family, own_roles, rules, leaders, family.sized(2, width))
        return cls.of(names, graph, options)


def is_sparse(state: BasisState) -> bool:
    """Return whether a direct basis has so few members that lists serve better than bit sets."""
    most = _FEW_PER_ATTRIBUTE * len(state.names)
    return isinstance(state, DirectState) and len(state.members) <= most


def rules_of(state: BasisState) -> RuleList:
    """Return rules that describe the closure system of any whole basis."""
    if isinstance(state, RuleListState):
        return state.rules
    if is_sparse(state):
        return RuleList.of_family(state.stated.members)
    return RuleList.of_pairs(len(state.names), state.as_rules())


def state_of(
    names: Names,
    kind: str,
    system: str,
    rules: RuleList,
    options: BuildOptions,
    earlier: GraphBasis | None = None,
    new: Sequence[Rule] = (),
) -> BasisState:
    """Return the table-free basis of some rules, of which only the `new` were not `earlier`."""
    if kind == AS_GIVEN:
        options.check(len(rules))
        return GivenState(Specification(AS_GIVEN, options), names, None, Result(rules))
    if kind != DUQUENNE_GUIGUES and (
        graph := graph_basis(kind, system, rules, options, earlier, new)
    ):
        return GraphState.of(names, graph, options)
    pairs = packed(len(names), rules, options.most_candidates)
    return state_from_rules(names, kind, system, pairs, options)
