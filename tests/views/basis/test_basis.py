"""What users ask of a basis."""

import json
from collections.abc import Set

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis, Implication

from ...oracle import COMBINATIONS, Oracle, pairs, subsets
from ...samples import context_of, rules, tangled_tables


def test_implications_are_values():
    one, other = Implication(["a", "b", "a"], "c"), Implication(("b", "a"), "c")
    assert one == other != Implication(["a"], "c")
    assert len({one, other}) == 1
    assert (str(one), str(Implication([], "c"))) == ("a, b -> c", "-> c")
    assert sorted([one, Implication(["z"], "a")])[1] is one
    with pytest.raises(AttributeError):
        one.conclusion = "d"
    for arguments in ("ab", "c"), (["a"], ["c"]):
        with pytest.raises(TypeError):
            Implication(*arguments)


def test_it_is_a_set(drinks):
    basis, small = drinks.basis, drinks.attach_basis(max_premise=1)
    assert isinstance(basis, Set)
    assert basis == set(basis) == basis
    assert small < basis
    assert basis - small == {i for i in basis if len(i.premise) > 1}
    assert Implication(["milk"], "hot") in basis
    for stranger in Implication(["milk", "sweet"], "hot"), Implication(["x"], "hot"), "milk", None:
        assert stranger not in basis


def test_the_order_depends_only_on_the_content():
    context = context_of("abcd", ["b", "c", "ad"])
    expected = ["d>a", "b c>a", "a c>b", "c d>b", "a b>c", "b d>c", "a>d", "b c>d"]
    assert [f"{' '.join(p)}>{c}" for p, c in context.basis] == expected


@given(tangled_tables(most=6), st.sampled_from(["original", "reduced", "standard"]))
def test_one_pass_through_a_d_basis_is_enough(table, system):
    basis, oracle = context_of(*table).attach_basis("d", system=system), Oracle(*table)
    for names in subsets(basis.properties):
        known = set(names)
        for premise, conclusion in basis:
            if known.issuperset(premise):
                known.add(conclusion)
        assert known == oracle.closure(names) & set(basis.properties)


@pytest.mark.parametrize("group", [False, True])
@pytest.mark.parametrize("bounds", [{}, {"min_support": 1}, {"targets": ["a", "e"]}])
def test_a_d_basis_is_written_with_its_short_premises_first(group, bounds):
    context = context_of("adebc", ["ade", "bd", "ce", "d", "e", "a", "abcde"])
    basis = context.attach_basis("d", **bounds)
    listings = [
        [one.premise for one in basis],
        [line.split("->")[0].split() for line in basis.tostring(group=group).splitlines()],
        [one["premise"] for one in json.loads(basis.tostring("json", group=group))["implications"]],
    ]
    for premises in listings:
        is_long = [len(premise) > 1 for premise in premises]
        assert is_long == sorted(is_long)
        assert set(is_long) == {False, True}


@given(tangled_tables(most=5), st.sampled_from(COMBINATIONS), st.booleans())
def test_questions(table, combination, live):
    (properties, _), context, oracle = table, context_of(*table), Oracle(*table)
    attached = context.attach_basis(combination[0], system=combination[1])
    basis, whole = attached if live else attached.copy(), oracle.basis(*combination)
    assert all(attached.support(i) == oracle.support(i.premise) for i in attached)
    for d in properties:
        assert pairs(basis.sector(d)) == {pair for pair in whole if pair[1] == d}
    for names in subsets(properties):
        closure, violated = oracle.closure(names), pairs(basis.violated_by(names))
        assert bool(violated) == (closure != names)
        assert violated & whole == {(p, d) for p, d in whole if p <= names and d not in names}
        assert all(p <= names and d in oracle.closure(p) - names for p, d in violated)
        for d in properties:
            answer = basis.explain(names, d)
            assert bool(answer) == basis.implies(names, d) == (d in closure)
            known = set(names)
            for premise, conclusion in answer.implications:
                assert known.issuperset(premise)
                assert conclusion in oracle.closure(premise) - known
                known.add(conclusion)
            assert (d in known) == bool(answer)
            if not answer:
                example = set(
                    context.intension([answer.counterexample]) if live else answer.counterexample
                )
                assert names <= example == oracle.closure(example)
                assert d not in example


def test_a_restricted_basis_answers_with_its_own_implications():
    context = context_of("abcd", ["abc", "a", "b", "d"])
    short = context.attach_basis(max_premise=1)
    assert pairs(short) == rules("c>a, c>b")
    assert short.closure(["a", "b"]) == ("a", "b")
    answer = short.explain(["a", "b"], "c")
    assert (bool(answer), answer.from_table, answer.implications) == (
        True,
        True,
        (Implication(["a", "b"], "c"),),
    )
    undecided = short.copy().explain(["a", "b"], "c")
    assert (undecided.counterexample, "cannot be decided" in str(undecided)) == (None, True)
    assert "fails: g1 has the premise and lacks c" in str(short.explain(["a"], "c"))
    context.detach(short)
    for refused in short.convert, short.minimum_cover, lambda: short.add_closed_set(["c"]):
        with pytest.raises(ValueError, match="restricted"):
            refused()


def test_refusals(drinks):
    basis = drinks.basis
    for call, error, message in [
        (lambda: basis.add_closed_set(["hot"]), ValueError, "context.add_object"),
        (lambda: basis.remove_closed_set(["hot"]), ValueError, "context.remove_object"),
        (lambda: basis.copy().support(Implication([], "hot")), ValueError, "table-free"),
        (lambda: basis.closure("hot"), TypeError, "one string"),
        (lambda: basis.sector("hott"), KeyError, "did you mean 'hot'"),
        (lambda: basis.convert("e"), ValueError, "kind"),
        (lambda: Basis.fromimplications([("a", ["b"])], ["a", "b"]), TypeError, "one string"),
        (lambda: Basis.fromimplications([([], "ab")], ["a", "b"]), KeyError, "'ab'"),
        (lambda: Basis.fromimplications(["ab"], ["a", "b"]), TypeError, "pair"),
        (lambda: Basis.fromimplications([(["a"], ["c"])], ["a", "b"]), KeyError, "'c'"),
        (lambda: Basis.fromimplications([], ["a", "a"]), ValueError, "duplicate"),
        (lambda: Basis([], ["a"]), TypeError, "fromimplications"),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("seen", [0, 1, None])
def test_editing_while_iterating_raises(drinks, seen):
    iterator = iter(drinks.basis)
    for _ in range(len(drinks.basis) if seen is None else seen):
        next(iterator)
    drinks.add_object("hot soda", ["hot", "fizzy"])
    with pytest.raises(RuntimeError, match="changed during iteration"):
        next(iterator)
