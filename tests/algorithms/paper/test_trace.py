"""A trace tells what the real update did."""

from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis

from ...oracle import pairs
from ...samples import context_of, oracle_of, part_of, tangled_tables


@given(tangled_tables(most=6), st.sampled_from(["canonical-direct", "d"]), st.data())
def test_a_trace_changes_nothing_and_its_stages_add_up(table, kind, data):
    context = context_of(*table)
    row = data.draw(part_of(context.properties))
    plain, traced = (context.attach_basis(kind).copy() for _ in range(2))
    untold, change = plain.add_closed_set(row), traced.add_closed_set(row, trace=True)
    assert (untold.trace, plain) == (None, traced)
    if oracle_of(context).closure(row) == set(row):
        return
    stages = [pairs(stage.implications) for stage in change.trace]
    if kind == "canonical-direct":
        broken, extended, left_out, staying = stages
        assert (broken, staying) == (pairs(change.removed), pairs(change.added))
        assert extended == left_out | staying
    assert all(stage.title in str(change) for stage in change.trace)

    undone = traced.remove_closed_set(row, trace=True)
    assert undone.trace[0].sets["the set"] == tuple(row)
    if kind == "canonical-direct":
        found, redundant = (pairs(stage.implications) for stage in undone.trace[-2:])
        assert (found, redundant) == (pairs(undone.added), pairs(undone.removed))


@given(tangled_tables(most=6), st.sampled_from(["original", "reduced", "standard"]), st.data())
def test_the_targets_are_the_conclusions_of_the_broken_binary_part(table, system, data):
    context = context_of(*table)
    basis = context.attach_basis("d", system=system).copy()
    row = data.draw(part_of(context.properties))
    stages = {stage.title[:10]: stage for stage in basis.add_closed_set(row, trace=True).trace}
    if stages:
        broken = [one for one in stages["IV. Broken"].implications if len(one.premise) == 1]
        targets = stages["I. Targets"].sets
        assert {f"{one.conclusion} is lifted to" for one in broken} == set(targets)
        assert all(set(above) <= set(row) and above for above in targets.values())


def test_a_broken_equivalence_is_prepared_first():
    basis = Basis.fromstring("a -> b\nb -> a\na, c -> d", kind="d", system="reduced")
    preparation, targets, *_ = basis.add_closed_set(["a"], trace=True).trace
    assert preparation.sets == {"b comes back; it stood for": ("a",)}
    assert sorted(map(str, preparation.implications)) == ["a -> b", "b -> a"]
    assert targets.sets == {"b is lifted to": ("a",)}
