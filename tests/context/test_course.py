"""What a first course builds and asks, each against its definition."""

import operator
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path

import concepts
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic import Context
from fca_dynamic.algorithms.shape import is_semimodular_both_ways

from ..cli.conftest import run  # noqa: F401
from ..samples import context_of, needs_compiled, oracle_of, random_context, tangled_tables


def crosses(context):
    return {(g, m) for g in context.objects for m in context.intension([g])}


def test_a_relation_and_its_primes():
    context = Context.fromrelation([1, 2, "2'"], [2, 3, "2''"], lambda g, m: str(g) < str(m))
    assert (context.objects, context.properties) == (("1", "2", "2'"), ("2'''", "3", "2''"))
    assert context.bools == [(True, True, True), (False, True, True), (False, True, True)]
    once = iter([1, 2, 3])
    assert len(Context.fromrelation(once, once, operator.ne).lattice) == 8
    with pytest.raises(ValueError, match="2 of the properties would be named '1'"):
        Context.fromrelation([0], [1, "1"], operator.eq)


def test_a_random_table():
    context = Context.random(200, 50, 0.3, seed=1)
    assert context == Context.random(200, 50, 0.3, seed=1) != Context.random(200, 50, 0.3, seed=2)
    assert float(context.fill_ratio) == pytest.approx(0.3, abs=0.02)
    assert [Context.random(3, 4, density).fill_ratio for density in (0, 1)] == [0, 1]
    for arguments, named in (
        ((-1, 2, 0.5), "objects"),
        ((2, 0, 0.5), "properties"),
        ((2, 2, 30), "density"),
    ):
        with pytest.raises(ValueError, match=named):
            Context.random(*arguments)


def test_side_by_side_and_one_under_the_other():
    whole = random_context(6, 70)
    objects, properties = whole.objects, whole.properties

    def part(objects, properties):
        return concepts.Context(
            objects, properties, [[(g, m) in crosses(whole) for m in properties] for g in objects]
        )

    left, top = whole.take(properties=properties[:66]), whole.take(objects[:2])
    assert left.apposition(part(objects[::-1], properties[66:])) == whole
    assert top.subposition(part(objects[2:], properties[::-1])) == whole
    for call, message in (
        (
            lambda: left.apposition(top),
            "the other table lacks the object 'g2'.* 6 objects, the other 2",
        ),
        (lambda: left.subposition(top), "this table lacks the property 'm66'"),
        (lambda: left.apposition(whole), "both tables have the property 'm0'"),
        (lambda: top.subposition(whole), "both tables have the object 'g0'"),
    ):
        with pytest.raises(ValueError, match=message):
            call()


def assert_shape(lattice, oracle, support=0):
    intents, edges = oracle.intents(support), oracle.edges(support)

    def meet(x, y):
        return min((z for z in intents if z >= x | y), key=len)

    triples = list(product(intents, repeat=3))
    assert lattice.is_distributive is all(
        meet(x, y & z) == meet(x, y) & meet(x, z) for x, y, z in triples
    )
    assert lattice.is_modular is all(
        x & meet(y, z) == meet(x & y, z) for x, y, z in triples if x >= z
    )
    for found, side in (lattice.join_irreducibles, 1), (lattice.meet_irreducibles, 0):
        ends = [edge[side] for edge in edges]
        assert list(found) == [c for c in lattice if ends.count(frozenset(c.intent)) == 1]


@given(tangled_tables(most=5), st.sampled_from([0, 0, 1, 2, 3]))
def test_the_shape_of_a_lattice(table, support):
    context = context_of(*table)
    assert_shape(context.attach_lattice(min_support=support), oracle_of(context), support)


@pytest.mark.parametrize(
    ("rows", "is_distributive", "is_modular"),
    [
        ("bc ac ab", True, True),
        ("a b c", False, True),  # the diamond
        ("a ab c", False, False),  # the pentagon
        ("abd bce cdf deg aef bfg acg", False, True),  # the Fano plane
        ("a b c ad bd", False, False),
        ("ab bc cd da", False, False),  # the faces of a square, with equally many irreducibles
    ],
)
def test_the_shape_of_known_lattices(rows, is_distributive, is_modular):
    context = Context.frombaskets(map(list, rows.split()))
    assert (context.lattice.is_distributive, context.lattice.is_modular) == (
        is_distributive,
        is_modular,
    )
    assert_shape(context.lattice, oracle_of(context))


def is_before(properties, one, other):
    return next(m for m in properties if (m in one) != (m in other)) in other


@given(tangled_tables())
def test_the_lectic_order(table):
    context = context_of(*table)
    lattice = context.attach_lattice()
    for order in "lectic", "support":
        assert sorted(concept.index for concept in lattice.sorted(order)) == list(
            range(len(lattice))
        )
    assert all(
        is_before(table[0], a.intent, b.intent) for a, b in pairwise(lattice.sorted("lectic"))
    )
    assert all(a.support >= b.support for a, b in pairwise(lattice.sorted("support")))
    for kind in "stem", "d":
        listed = (basis := context.attach_basis(kind)).sorted("lectic")
        assert (len(listed), set(listed)) == (len(basis), set(basis))
        for a, b in pairwise(listed):
            assert a.premise == b.premise or is_before(table[0], a.premise, b.premise)


@given(tangled_tables(), st.sampled_from([0, 0.3, 0.5, 0.75, 1]), st.sampled_from([0, 0, 2]))
def test_luxenburger(table, confidence, support):
    context = context_of(*table)
    oracle = oracle_of(context)
    expected = {
        (upper, lower - upper, oracle.support(lower), oracle.support(lower) / oracle.support(upper))
        for lower, upper in oracle.edges(support)
        if oracle.support(lower) >= max(support, Fraction(str(confidence)) * oracle.support(upper))
    }
    rules = context.attach_lattice(min_support=support).luxenburger(confidence)
    assert {
        (frozenset(r.premise), frozenset(r.conclusions), r.support, r.confidence) for r in rules
    } == expected
    assert len(rules) == len(expected) == len(rules.tostring().splitlines())
    assert all(a.confidence >= b.confidence for a, b in pairwise(rules))


def grecond(context):
    left, found = crosses(context), set()

    def covered(intent):
        extent = context.extension(intent)
        return set(product(extent, context.intension(extent)))

    while left:
        intent, gain = (), 0
        while others := [m for m in context.properties if m not in intent]:
            best = max(others, key=lambda m, intent=intent: len(covered([*intent, m]) & left))
            if (more := len(covered([*intent, best]) & left)) <= gain:
                break
            intent, gain = context.intension(context.extension([*intent, best])), more
        found.add(intent)
        left -= covered(intent)
    return found


@given(st.integers(0, 9), st.integers(1, 7), st.integers(0, 1000))
def test_factors(height, width, seed):
    context = Context.random(height, width, 0.55, seed=seed)
    factors = context.factors()
    left, gains = crosses(context), []
    for extent, intent in factors:
        assert (context.extension(intent), context.intension(extent)) == (extent, intent)
        gains.append(len(left & set(product(extent, intent))))
        left -= set(product(extent, intent))
    assert not left
    assert gains == sorted(filter(None, gains), reverse=True)
    assert {factor.intent for factor in factors} <= grecond(context)
    assert factors.tostring("csv", columns=["gain"]).split() == ["gain", *map(str, gains)]


@needs_compiled
def test_known_answers(data):
    assert len(fca.load(data / "contexts" / "livingbeings_en.cxt").factors()) == 7
    mushroom = fca.load(data / "contexts" / "mushroom.cxt")
    lattice = mushroom.lattice
    assert (lattice.is_distributive, lattice.is_modular) == (False, False)
    irreducibles = len(lattice.join_irreducibles), len(lattice.meet_irreducibles)
    assert irreducibles == tuple(mushroom.reduced().shape)


@pytest.mark.parametrize("unknown", [None, float("nan")])
def test_a_gap_in_a_counterexample_is_refused(unknown):
    context = Context(["all"], ["a", "b"], [[True, True]])
    with pytest.raises(ValueError, match="not known whether 'g' has 'b'"):
        fca.explore(context, lambda question: ("g", {"a": False, "b": unknown}))
    assert context.objects == ("all",)


def test_the_lattice_of_implications(run, tmp_path):  # noqa: F811
    (tmp_path / "rules.txt").write_text("a -> b\nb -> c\n")
    assert [line.partition("  ")[0] for line in run("lattice rules.txt").splitlines()] == [
        "4 concepts",
        *("{}", "{c}", "{b, c}", "{a, b, c}"),
    ]
    run("lattice rules.txt -o picture.svg")
    run("basis rules.txt -o basis.fcad")
    assert run("lattice basis.fcad --count") == "4 concepts, 3 edges\n"


def test_an_iceberg_has_no_infrequent_luxenburger_rule():
    scale = fca.Context.fromrelation("abc", "abc", lambda g, m: g != m)
    assert [rule.support for rule in scale.attach_lattice(min_support=2).luxenburger()] == [2, 2, 2]


def test_a_relation_that_gives_nan_is_refused():
    with pytest.raises(ValueError, match="NaN for 1 and 2"):
        fca.Context.fromrelation([1], [2], lambda g, m: float("nan"))


def test_the_lattice_of_implications_keeps_its_input(run):  # noqa: F811
    Path("i.txt").write_text("a -> b\nc, d -> a\n")
    run("basis i.txt -o b.fcad")
    run("lattice b.fcad -o b.fcad", status=1)
    assert isinstance(fca.load("b.fcad"), fca.Basis)
    run("lattice i.txt --max-concepts 3", status=1)
    assert "Raise --max-concepts" in run.err


def test_a_lattice_that_is_semimodular_on_one_side_is_not_modular():
    segments = context_of("abc", ["a", "ab", "bc", "c"])  # of three points on a line
    lattice = segments.lattice
    above = {c.index: [n.index for n in c.upper_neighbors] for c in lattice}.get
    below = {c.index: [n.index for n in c.lower_neighbors] for c in lattice}.get
    assert not is_semimodular_both_ways(range(len(lattice)), above, below)
    assert not is_semimodular_both_ways(range(len(lattice)), below, above)
