"""Make a basis from rules, and add or remove one closed set, with errors that use the names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from ...algorithms.duquenne_guigues import pack_rules
from ...algorithms.paper import closed_sets
from ...algorithms.paper.bit_basis import BitBasis
from ...algorithms.paper.roles import ORIGINAL, D
from ...algorithms.paper.stages import Stages
from ...kernel import Sets
from ...model.implication import AnyImplication, Implication, as_full
from ...model.names import Names
from ...model.notation import join_names
from .state import BasisState, DirectState, table_free


def packed_rules(names: Names, implications: Iterable[AnyImplication]) -> Sets:
    """Return any implications as the kernel takes them."""
    rules: dict[int, int] = {}
    for premise, conclusions in map(as_full, with_equivalences(implications)):
        body = names.set_of(premise)
        rules[body] = rules.get(body, 0) | names.set_of(conclusions)
    return pack_rules(len(names), rules.items())


def with_closed_set(state: BasisState, new_set: int, stages: Stages) -> BasisState:
    """Return the state once `new_set` is closed."""
    if state.close(new_set) == new_set:
        return state
    return _updated(state, lambda basis: closed_sets.add_closed_set(basis, new_set, stages))


def without_closed_set(state: BasisState, old_set: int, stages: Stages) -> BasisState:
    """Return the state once `old_set` is no longer closed, or say why it cannot be removed."""

    def shown(attributes: int) -> str:
        return f"{{{join_names(state.names.of(attributes))}}}"

    if (closure := state.close(old_set)) != old_set:
        raise ValueError(f"{shown(old_set)} is not closed: its closure is {shown(closure)}")
    near = closed_sets.near(state.basis, old_set) if isinstance(state, DirectState) else state
    covers = closed_sets.covers(near.close, len(state.names), old_set)
    if not covers:
        raise ValueError("the set of all properties is not meet-irreducible: it is always closed")
    if len(covers) > 1:
        raise ValueError(
            f"{shown(old_set)} is not meet-irreducible: it is the intersection of the closed sets "
            + " and ".join(map(shown, covers))
        )
    return _updated(
        state, lambda basis: closed_sets.remove_closed_set(basis, old_set, covers[0], stages)
    )


def _updated(state: BasisState, update: Callable[[BitBasis], BitBasis]) -> BasisState:
    """Apply one of the paper's updates. A basis that is not direct goes by way of the D-basis."""
    if isinstance(state, DirectState):
        return table_free(state.names, update(state.basis))
    return _updated(state.converted(D, ORIGINAL), update).converted(state.roles.kind, ORIGINAL)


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
