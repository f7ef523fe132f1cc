"""Table-free bases against their closed sets, listed by brute force."""

import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from fca_dynamic import Basis

from ...oracle import COMBINATIONS, Oracle, models, pairs, subsets
from ...samples import assert_exact, context_of, part_of, tangled_tables


@st.composite
def rule_sets(draw):
    properties = list("abcdefgh"[: draw(st.integers(1, 8))])
    side = st.lists(st.sampled_from(properties), max_size=3)
    return properties, draw(st.lists(st.tuples(side, side), max_size=10))


def irreducible(closed_sets, properties):
    return [
        s
        for s in closed_sets
        if frozenset(properties).intersection(*(t for t in closed_sets if s < t)) != s
    ]


@given(rule_sets(), st.sampled_from(COMBINATIONS), st.data())
def test_additions_removals_and_conversions(rule_set, combination, data):
    properties, rules = rule_set
    basis, closed = (
        Basis.fromimplications(rules, properties, *combination),
        set(models(properties, rules)),
    )
    assert_exact(basis, Oracle(properties, closed))
    for action in data.draw(
        st.lists(st.sampled_from(["add", "remove", "convert"]), min_size=3, max_size=7)
    ):
        before, change = pairs(basis), None
        if action == "convert":
            basis = basis.convert(*data.draw(st.sampled_from(COMBINATIONS)))
        elif action == "add":
            new = frozenset(data.draw(part_of(properties)))
            change, closed = basis.add_closed_set(new), closed | {new & s for s in closed}
        elif candidates := sorted(map(sorted, irreducible(closed, properties))):
            old = data.draw(st.sampled_from(candidates))
            change, closed = basis.remove_closed_set(old), closed - {frozenset(old)}
        assert_exact(basis, Oracle(properties, closed))
        assert {s for s in subsets(properties) if set(basis.closure(s)) == s} == closed
        if change is not None:
            assert pairs(change.added) == pairs(basis) - before
            assert pairs(change.removed) == before - pairs(basis)


@given(rule_sets(), st.sampled_from(COMBINATIONS))
@example(([*"abxyd"], [(["a"], ["x"]), (["b"], ["y"]), (["x", "y"], ["d"])]), ("d", "original"))
def test_the_limit_refuses_no_basis_within_it(rule_set, combination):
    properties, rules = rule_set
    basis = Basis.fromimplications(rules, properties, *combination)
    tight = Basis.fromimplications(rules, properties, *combination, max_implications=len(basis))
    assert tight == basis


@given(tangled_tables())
def test_every_conversion_and_minimum_cover(table):
    context, oracle = context_of(*table), Oracle(*table)
    expected = {combination: oracle.basis(*combination) for combination in COMBINATIONS}
    pseudo_closed = oracle.duquenne_guigues()
    for kind, system in COMBINATIONS:
        live = context.attach_basis(kind, system=system)
        for target in COMBINATIONS:
            assert pairs(live.convert(*target)) == expected[target]
        cover = live.minimum_cover()
        assert cover == live.copy().minimum_cover()
        assert len(cover) == len(pseudo_closed)
        assert {(frozenset(p), frozenset(c)) for p, c in cover} == pseudo_closed


@given(tangled_tables(most=5), st.sampled_from(COMBINATIONS))
def test_a_refused_removal_says_why(table, combination):
    properties, oracle = table[0], Oracle(*table)
    basis = context_of(*table).attach_basis(combination[0], system=combination[1]).copy()
    closed = oracle.closed_sets()
    for names in set(subsets(properties)) - set(irreducible(closed, properties)):
        with pytest.raises(
            ValueError, match="meet-irreducible" if names in closed else "not closed"
        ) as caught:
            basis.remove_closed_set(names)
        shown = [frozenset(re.findall(r"m\d", s)) for s in re.findall("{(.*?)}", str(caught.value))]
        if names not in closed:
            assert shown == [names, oracle.closure(names)]
        elif len(names) < len(properties):
            assert all(names < other and other in closed for other in shown[1:])
            assert frozenset.intersection(*shown[1:]) == names
    assert_exact(basis, oracle)


def test_no_closed_sets_are_listed():
    properties = [f"m{i}" for i in range(60)]  # more than 2 ** 57 closed sets
    basis = Basis.fromimplications([(["m0"], ["m1"]), (["m1", "m2"], ["m3"])], properties, "d")
    basis.remove_closed_set(properties[:-1])
    assert basis.implies(properties[:-1], "m59")
    basis.add_closed_set(properties[:-1])
    assert len(basis.convert("canonical-direct", "standard")) == 3
