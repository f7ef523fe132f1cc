"""What a reader of the paper tries first: one pass, the closed sets, and its notation."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis, Context, example, explore

from ...oracle import COMBINATIONS, Oracle, subsets
from ...samples import context_of, members_of, part_of, tangled_tables


def one_pass(implications, names):
    closed = set(names)
    for implication in implications:
        if closed >= set(implication.premise):
            closed |= set(implication.conclusions)
    return closed


@given(tangled_tables(most=6), st.sampled_from(COMBINATIONS))
def test_one_pass_in_order_gives_every_closure(table, shape):
    basis = context_of(*table).attach_basis(shape[0], system=shape[1])
    ordered = basis.ordered()
    assert members_of(ordered) == members_of(basis)
    assert basis.tostring(ordered=True).splitlines()[: len(basis)] == list(map(str, ordered))
    for names in subsets(basis.properties):
        assert one_pass(ordered, names) == Oracle(*table).closure(names) & set(basis.properties)


def test_what_has_no_such_order_is_refused():
    with pytest.raises(ValueError, match=r"convert\('d'\)"):
        example().attach_basis("stem").ordered()
    with pytest.raises(ValueError, match="two different orders"):
        example().basis.tostring(ordered=True, sort=True)


@given(tangled_tables(most=6), st.sampled_from([*COMBINATIONS, ("Stem", "original")]))
def test_the_table_of_a_basis_has_the_meet_irreducibles(table, shape):
    context = context_of(*table).attach_basis(shape[0], system=shape[1]).copy().tocontext()
    closed = Oracle(*table).intents(0)
    everything = frozenset(table[0])
    irreducible = {c for c in closed if everything.intersection(*(d for d in closed if d > c)) != c}
    assert context.properties == tuple(table[0])
    assert members_of([context.intension([name]) for name in context.objects]) == irreducible


@given(tangled_tables(most=6), st.data())
def test_several_conclusions(table, data):
    basis = context_of(*table).attach_basis(data.draw(st.sampled_from(["d", "stem"])))
    premise, conclusions = data.draw(part_of(table[0])), data.draw(part_of(table[0]))
    holds = set(conclusions) <= Oracle(*table).closure(premise)
    explanation = basis.explain(premise, conclusions)
    assert basis.implies(premise, conclusions) == bool(explanation) == holds
    assert one_pass(explanation.implications, premise) >= set(conclusions) or "lacks" in str(
        explanation
    )


def test_the_papers_notation():
    assert Basis.fromstring("ad -> e", separator="").properties == ("a", "d", "e")
    with pytest.raises(ValueError, match="separator"):
        Basis.fromstring("a -> d\nad -> e")
    with pytest.raises(ValueError, match=r"duquenne-guigues.*canonical-direct"):
        example().attach_basis("Canonical")


@pytest.mark.parametrize("kind", ["canonical-direct", "STEM"])
def test_one_ask_serves_every_exploration(kind):
    def ask(question):
        if set(question.premise) <= {"fizzy"} and not set(question.conclusions) <= {"fizzy"}:
            return "soda", ["fizzy"]

    context = example()
    explore(context, ask, kind=kind)
    assert context.objects[-1] == "soda"


def test_new_contexts_are_those_of_concepts(drinks):
    definition = drinks.definition()
    assert drinks.transposed() == Context(*definition.transposed())
    assert drinks.inverted() == Context(*definition.inverted())
    part = ["cola", "latte"], ["sweet", "hot"]
    assert drinks.take(*part) == Context(*definition.take(*part))
    basis = drinks.basis
    assert drinks.set_cell("latte", "hot", False).broken
    assert not drinks.set_cell("latte", "hot", 0)
    assert not basis.implies(["milk"], "hot")
