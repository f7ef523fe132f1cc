"""A basis is its members and its equivalences, wherever it is compared, copied or broken."""

import json
import operator
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis, Implication, explore
from fca_dynamic.cli import main

from ...oracle import COMBINATIONS, Oracle, pairs, subsets
from ...samples import context_of, part_of, rules, tangled_tables

SETS = operator.sub, operator.or_, operator.and_, operator.xor
COMPARISONS = operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt


def stated(oracle, kind, system):
    found = set(oracle.basis(kind, system))
    for name, others in oracle.equivalences(system).items():
        found |= {(frozenset(others), name), *((frozenset([name]), b) for b in others)}
    return found


def test_other_equivalences_make_another_basis():
    one, other = (
        Basis.fromstring(text, properties=[*"abc"], system="reduced")
        for text in ("a <-> b", "a <-> c")
    )
    assert one != other
    assert pairs(one - other) == rules("a>b, b>a")
    assert one == Basis.fromstring("a <-> b", properties=[*"cba"], system="reduced")
    assert not one.isdisjoint(one.copy())
    assert (one == set(), len(one), Implication(["a"], "b") in one) == (True, 0, False)


@given(tangled_tables(most=5), st.sampled_from(COMBINATIONS), st.sampled_from(COMBINATIONS))
def test_two_bases_are_compared_with_their_equivalences(table, first, second):
    properties, rows = table
    tables = table, (properties[::-1], rows[1:] if first == second else rows)
    sides = list(zip(tables, (first, second), strict=True))
    bases = [context_of(*t).attach_basis(kind, system=system) for t, (kind, system) in sides]
    expected = [stated(Oracle(*t), *combination) for t, combination in sides]
    for operation in SETS:
        assert pairs(operation(*bases)) == operation(*expected)
    for operation in COMPARISONS:
        assert operation(*bases) == operation(*expected)
    assert bases[0] == set(bases[0])


@given(tangled_tables(most=5), st.sampled_from(COMBINATIONS))
def test_a_basis_is_taken_with_its_equivalences(table, combination):
    context, oracle = context_of(*table), Oracle(*table)
    basis = context.attach_basis(combination[0], system=combination[1])
    remade = Basis.fromimplications(basis, context.properties)
    for names in subsets(context.properties):
        assert set(remade.closure(names)) == oracle.closure(names)
    assert explore(context, pytest.fail, background=basis) == []
    assert pairs(explore(context, pytest.fail, accepted=basis)) == stated(oracle, *combination)


@given(tangled_tables(most=5), st.sampled_from(COMBINATIONS), st.data())
def test_a_row_breaks_members_and_directions_alike(table, combination, data):
    context, oracle = context_of(*table), Oracle(*table)
    row = set(data.draw(part_of(table[0])))
    basis = context.attach_basis(combination[0], system=combination[1])
    before = set(basis)
    change = context.add_object("new", row)
    expected = {(p, d) for p, d in stated(oracle, *combination) if p <= row and d not in row}
    for seen in change, pickle.loads(pickle.dumps(change)):
        assert pairs(seen.broken) == expected
        assert set(seen.broken.values()) <= {("new",)}
        assert set(seen.removed) == before - set(basis)
        _, records = seen._first().records()
        assert {(frozenset(r[1]), *r[2:]) for r in records if r[0] == "broken"} == {
            (p, d, oracle.support(p), ("new",)) for p, d in expected
        }


def test_a_broken_direction_is_reported(tmp_path, capsys):
    context = context_of("ab", ["ab", ""])
    context.attach_basis("d", system="reduced")
    context.save(state := tmp_path / "state.fcad")
    assert "- a -> b  (support 1)  broken by one" in str(context.add_object("one", ["a"]))
    (day := tmp_path / "day.csv").write_text("name,a,b\none,X,\n")
    assert main(["append", str(state), str(day), "--format", "json"]) == 0
    (view,) = json.loads(capsys.readouterr().out)["views"]
    assert view["broken"] == [
        {"premise": ["a"], "conclusion": "b", "support": 1, "objects": ["one"]}
    ]
