"""A trace tells what the real update did."""

from hypothesis import given
from hypothesis import strategies as st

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
