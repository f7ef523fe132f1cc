"""The paper's worked examples, and the places where it needs care."""

import pytest

from fca_dynamic import Basis

from ...benchmarks import experiment
from ...oracle import Oracle, models, pairs
from ...samples import context_of, rules


@pytest.fixture(params=["table-free", "live"])
def after_adding(request):
    def add(properties, text, new_set, kind="canonical-direct"):
        properties, given = properties.split(), [(p, [c]) for p, c in rules(text)]
        if request.param == "live":
            context = context_of(properties, models(properties, given))
            basis = context.attach_basis(kind)
            context.add_object("new", new_set.split())
        else:
            basis = Basis.fromimplications(given, properties, kind)
            basis.add_closed_set(new_set.split())
        return pairs(basis)

    return add


def test_section_3_a_basis_that_is_not_direct(after_adding):
    result = after_adding("z1 z2 z3 d u", "z1 z2>d, z3 d>u", "z1 z2 z3 u")
    assert result == rules("z3 d>u, z1 z2 z3>u")


def test_section_3_no_weaker_implication_is_built(after_adding):
    result = after_adding("a b c d e", "e>d, a d>e, b c>d, a b c>e", "a b c")
    assert result == rules("e>d, a d>e")


def test_section_5_the_direct_basis_has_three_more():
    basis = Basis.fromstring("a -> x\na' -> y\nx, y -> d", kind="d")
    assert pairs(basis) == rules("a>x, a'>y, x y>d")
    assert pairs(basis.convert("canonical-direct")) - pairs(basis) == rules("a y>d, x a'>d, a a'>d")


def test_section_5_lift_and_body_building(after_adding):
    result = after_adding("x y d a a'", "a>x, a'>y, x y>d", "a a'", "d")
    assert result == rules("x y>d, a y>d, x a'>d, a y>x, a d>x, a' x>y, a' d>y")


def test_section_5_a_lift_is_refined(after_adding):
    properties, text = "x y d a a' ay", "a>x, x y>d, ay>y, ay>a', x a'>d"
    result = after_adding(properties, text, "a a' ay", "d")
    assert rules("x a'>d") <= result
    assert not rules("x ay>d") <= result
    closed = models(properties.split(), [(p, [c]) for p, c in rules(text)])
    assert result == Oracle(properties.split(), [*closed, {"a", "a'", "ay"}]).d_basis()


def test_section_6_removal():
    properties, given = ["m1", "m2", "x", "d"], [(["d"], ["x"]), (["m1", "m2", "x"], ["d"])]
    context = context_of(
        properties, {"+".join(["g", *sorted(s)]): s for s in models(properties, given)}
    )
    basis = context.attach_basis().copy()
    for change in basis.remove_closed_set(["m1", "m2"]), context.remove_object("g+m1+m2"):
        assert pairs(change.added) == rules("m1 m2>x, m1 m2>d")
        assert pairs(change.removed) == rules("m1 m2 x>d")


def test_a_row_is_not_one_closed_set():
    context = context_of("ab", ["a", "b"])
    basis = context.basis.copy()
    basis.remove_closed_set(["a"])
    context.remove_object("g0")
    assert (pairs(basis), pairs(context.basis)) == (rules("a>b"), rules(">b"))


def test_section_2_expansion_gives_minimal_premises():
    standard = context_of("abcd", ["b", "c", "d"]).attach_basis("d", system="standard")
    assert pairs(standard.convert(system="reduced").sector("a")) == rules("b c>a, b d>a, c d>a")


def test_section_4_the_binary_part_stays_transitive():
    assert pairs(Basis.fromstring("a -> b\nb -> c").convert("d")) == rules("a>b, b>c, a>c")


def test_the_updates_of_the_experiment_agree():
    assert sum(experiment.compare(*case)[0] for case in experiment.cases(10)) > 0
