"""Make a basis from rules, and edit or question it, with errors that use the names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from ...algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ...algorithms.paper import closed_sets
from ...algorithms.paper.roles import DIRECT, KINDS, ORIGINAL
from ...algorithms.paper.stages import BitStage, Stages
from ...algorithms.runtime.limits import advising
from ...algorithms.runtime.options import BuildOptions, TooLarge
from ...algorithms.theory.direct_addition import add_rules
from ...algorithms.theory.generators import minimal_generators
from ...algorithms.theory.graph_basis import graph_basis
from ...algorithms.theory.revision import gains_of_covers, repair
from ...algorithms.theory.rule_list import AS_GIVEN, Rule, RuleList, bit_set, packed, require_room
from ...collector import collector_paused
from ...kernel.bits import members
from ...model.implication import AnyImplication, FullImplication, Implication, as_full
from ...model.names import Names, listed, normalized
from ...model.notation import join_names
from .given import GivenState, GraphState, RuleListState, is_sparse, rules_of, state_of
from .named_rules import side_of, with_names
from .state import BasisState, DirectState, state_from_rules, table_free, whole

AFTERWARDS = (
    "A basis keeps the limit that it was made with. For a higher one, call "
    "Basis.fromimplications(basis, [*basis.properties, *basis.equivalences], basis.kind, "
    "basis.system, max_implications=LIMIT)."
)
"""What to do about the limit. A restriction is no help, since it needs a table."""


# From implications to a basis


def with_equivalences(implications: Iterable[AnyImplication]) -> Iterator[AnyImplication]:
    """Yield some implications and, if they are a basis, both directions of its equivalences."""
    return chain(implications, equivalences_of(implications))


def equivalences_of(implications: object) -> list[Implication]:
    """Return the equivalences of a basis as implications. Other collections have none."""
    equivalences: dict[str, tuple[str, ...]] = getattr(implications, "equivalences", {})
    return [
        one
        for a, others in equivalences.items()
        for one in (Implication(others, a), *(Implication([a], b) for b in others))
    ]


def full_implications(implications: Iterable[AnyImplication]) -> list[FullImplication]:
    """Read the rules that a user has passed."""
    if isinstance(implications, str | Implication | FullImplication):
        raise TypeError(f"expected a list of implications, not one {type(implications).__name__}")
    return list(map(as_full, with_equivalences(implications)))


def names_used(rules: Iterable[tuple[Sequence[str], Sequence[str]]]) -> list[str]:
    """Return the names of some rules in the order and the spelling of their first use."""
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(name for rule in rules for side in rule for name in side):
        spellings.setdefault(normalized(name) if isinstance(name, str) else name, name)
    return list(spellings.values())


def _numbered(
    names: Names, implications: Iterable[AnyImplication], advice: str = ""
) -> Iterator[Rule]:
    """Yield implications with positions for their names."""
    position = names.positions.__getitem__
    for item in implications:
        try:  # a plain implication of known names, as most are, needs no other check
            if type(item) is Implication:
                yield tuple(map(position, item.premise)), (position(item.conclusion),)
                continue
        except (KeyError, TypeError):
            pass
        premise, conclusions = as_full(item)
        yield side_of(names, premise, advice), side_of(names, conclusions, advice)


def first_state(
    names: Names,
    kind: str,
    system: str,
    implications: Iterable[AnyImplication],
    options: BuildOptions,
) -> BasisState:
    """Return the table-free basis of the closure system that some implications define."""
    rules = RuleList.of(len(names), _numbered(names, with_equivalences(implications)))
    otherwise = "" if kind == AS_GIVEN else ", or kind='as-given' for no more than the rules"
    with advising(f"Pass a higher max_implications{otherwise}."):
        return state_of(names, kind, system, rules, options)


@advising(AFTERWARDS)
def converted(state: BasisState, kind: str, system: str) -> BasisState:
    """Return the table-free basis of the same closure system in any kind and system."""
    if kind in KINDS and state.table is None and type(state) is DirectState and is_sparse(state):
        graph = graph_basis(kind, system, rules_of(state), state.options)
        if graph:
            return GraphState.of(state.names, graph, state.options)
    if kind != AS_GIVEN or isinstance(state, GivenState):
        return state.converted(kind, system)
    stated = chain(*state.listed_parts(), equivalences_of(state))
    rules = RuleList.of(len(state.names), _numbered(state.names, stated))
    return state_of(state.names, kind, system, rules, state.options)


# Edits


def with_closed_set(names: Sequence[str], state: BasisState, stages: Stages) -> BasisState:
    """Return the state once a set is closed."""
    new_set = state.names.set_of(names)
    if state.close(new_set) == new_set:
        return state
    if isinstance(state, DirectState):
        return table_free(state.names, closed_sets.add_closed_set(state.basis, new_set, stages))
    width = len(state.names)
    options = state.options
    is_given = isinstance(state, GivenState)
    bound = options if is_given else options._replace(limit=options.most_candidates)
    with collector_paused():
        found = repair(rules_of(state), set(members(new_set)), options, bound.check)
    if stages is not None:
        titles = (
            "Broken by the new set",
            "Body-building: each extended by a property outside the set",
            "What still follows within the set",
        )
        parts = (RuleList.of(width, part) for part in found)
        stages += map(BitStage, titles, parts)
    return _exchanged(state, state.names, found.broken, found.within + found.built)


def without_closed_set(names: Sequence[str], state: BasisState, stages: Stages) -> BasisState:
    """Return the state once a set is no longer closed, or say why it cannot be removed."""

    def shown(attributes: int) -> str:
        return f"{{{join_names(state.names.of(attributes))}}}"

    old_set = state.names.set_of(names)
    width = len(state.names)
    if (closure := state.close(old_set)) != old_set:
        raise ValueError(f"{shown(old_set)} is not closed: its closure is {shown(closure)}")
    if isinstance(state, DirectState):
        require_room(old_set.bit_count(), width, state.options.most_candidates)
        covers = closed_sets.covers(closed_sets.near(state.basis, old_set).close, width, old_set)
    else:
        gains = gains_of_covers(rules_of(state), set(members(old_set)))
        covers = [old_set | bit_set(gain) for gain in gains]
    if not covers:
        raise ValueError("the set of all properties is not meet-irreducible: it is always closed")
    if len(covers) > 1:
        raise ValueError(
            f"{shown(old_set)} is not meet-irreducible: it is the intersection of the closed sets "
            + " and ".join(map(shown, covers))
        )
    if isinstance(state, DirectState):
        basis = closed_sets.remove_closed_set(state.basis, old_set, covers[0], stages)
        return table_free(state.names, basis)
    rule = tuple(members(old_set)), tuple(members(covers[0] ^ old_set))
    if stages is not None:
        sets = {("the set", None): old_set, ("its upper cover", None): covers[0]}
        stages += [
            BitStage("The set is meet-irreducible", sets=dict(sets.items())),
            BitStage("The set implies the rest of its cover", RuleList.of(width, [rule])),
        ]
    return _exchanged(state, state.names, [], [rule])


def with_implications(
    implications: list[FullImplication], create_properties: bool, state: BasisState, _: Stages
) -> BasisState:
    """Return the state once some implications hold."""
    names = state.names
    if create_properties:
        names = names.extended([n for n in names_used(implications) if names.find(n) is None])
    new = list(_numbered(names, implications, "Pass create_properties=True to add it."))
    if names is state.names:
        if isinstance(state, GivenState):
            new = [rule for rule in new if rule[1] and rule not in state.rules]
        else:
            new = [rule for rule in new if not _follows(state, rule)]
        if not new:
            return state
    if type(state) is DirectState and (state.roles.kind, state.roles.system) == (DIRECT, ORIGINAL):
        with suppress(TooLarge):
            return table_free(names, add_rules(state.basis, len(names), new))
    return _exchanged(state, names, [], new)


def without_implications(
    implications: list[FullImplication], state: BasisState, _: Stages
) -> BasisState:
    """Return the state without some members, or say why they cannot be taken out."""
    if isinstance(state, DirectState):
        raise ValueError(
            "in a direct basis most members follow from the others, so taking one out would not "
            "take it back. Make the basis with kind='as-given', from the rules as you have them."
        )
    rules = rules_of(state)
    gone = list(_numbered(state.names, implications))
    for rule in gone:
        if rule not in rules:
            alike = _most_alike(rule, rules)
            hint = f"; did you mean {with_names(state.names, alike)}?" if alike else "."
            raise ValueError(f"{with_names(state.names, rule)} is no member of this basis{hint}")
    return _exchanged(state, state.names, gone, []) if gone else state


def _most_alike(rule: Rule, rules: RuleList) -> Rule | None:
    """Return the rule likely meant: one with that conclusion, or else with that premise."""
    premise, conclusions = map(set, rule)

    def likeness(other: Rule) -> tuple[bool, int]:
        return not conclusions.isdisjoint(other[1]), -len(premise.symmetric_difference(other[0]))

    alike = (r for r in rules if premise == set(r[0]) or not conclusions.isdisjoint(r[1]))
    return max(alike, key=likeness, default=None)


def _exchanged(state: BasisState, names: Names, old: list[Rule], new: list[Rule]) -> BasisState:
    """Return the basis of the same kind and system, for other rules and perhaps more properties."""
    width = len(names)
    kind, system = state.roles.kind, state.roles.system
    if kind == DUQUENNE_GUIGUES:  # its members stay bit sets
        limit = state.options.most_candidates
        require_room(len(state.members) - len(old) + len(new), width, limit)
        gone = packed(width, [(p, p + q) for p, q in old], limit)
        pairs = (state.named.same_names_in(names) - gone) | packed(width, new, limit)
        return state_from_rules(names, kind, system, pairs, state.options)
    rules = rules_of(state).resized(width)
    if old:
        rules -= RuleList.of(width, old)
    earlier = state.graph if isinstance(state, GraphState) else None
    rules |= RuleList.of(width, new)
    return state_of(names, kind, system, rules, state.options, earlier, new)


# Questions


def _follows(state: BasisState, rule: Rule) -> bool:
    if isinstance(state, RuleListState):
        return rule in state.rules or state.rules.chainer.implies(*rule)
    return not bit_set(rule[1]) & ~(state.close_by_table or state.close)(bit_set(rule[0]))


def entails(state: BasisState, implications: Iterable[FullImplication]) -> bool:
    """Return whether all of some implications follow. An unknown name is an error in any."""
    return all(_follows(state, rule) for rule in list(_numbered(state.names, implications)))


def are_equivalent(one: BasisState, other: BasisState) -> bool:
    """Return whether two bases have the same closed sets."""

    def entails_other(mine: BasisState, theirs: BasisState) -> bool:
        places = list(map(mine.names.find, theirs.names.listed))
        if None in places:
            return False
        rules = rules_of(theirs).renumber(places, len(mine.names))  # type: ignore[arg-type]
        return all(_follows(mine, rule) for rule in rules)

    one, other = (whole(state, "compared by its meaning") for state in (one, other))
    return entails_other(one, other) and entails_other(other, one)


def generators_of(state: BasisState, properties: Iterable[str] | None) -> list[tuple[str, ...]]:
    """Return the minimal sets whose closure has some properties, or else all."""
    names = whole(state, "asked for generators").names
    goal: Sequence[int] = range(len(names))
    if properties is not None:
        goal = side_of(names, listed(properties, "properties"))
    fewer = "Ask for one property at a time, by generators([goal]). " if len(goal) > 1 else ""
    with advising(fewer + AFTERWARDS):
        found = minimal_generators(rules_of(state), goal, state.options)
    return [tuple(map(names.listed.__getitem__, generator)) for generator in found]
