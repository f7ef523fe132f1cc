"""The lattice equals that of concepts field for field, and the live one follows the table."""

import copy
import pickle

import concepts
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Context, LimitError

from ...samples import context_of, members_of, oracle_of, random_context, state_of, tangled_tables

TABLES = tangled_tables(most=6).filter(lambda table: table[1])


def fields(lattice):
    def at(some):
        return [concept.index for concept in some]

    return [
        (
            (c.index, c.dindex, c.extent, c.intent, c.objects, c.properties, tuple(c)),
            (at(c.upper_neighbors), at(c.lower_neighbors), at(c.atoms)),
            (c.minimal(), list(c.attributes()), at(c.upset()), at(c.downset()), str(c)),
            [((c | d).index, (c & d).index, c < d, c >= d, c.orthogonal_to(d)) for d in lattice],
        )
        for c in lattice
    ]


@given(TABLES, st.booleans())
def test_field_for_field(table, live):
    context = context_of(*table)
    plain = concepts.Context(*context.definition())
    ours, theirs = context.attach_lattice() if live else context.lattice, plain.lattice
    assert isinstance(ours, concepts.lattices.Lattice)
    assert fields(ours) == fields(theirs)
    assert ours.graphviz().body == theirs.graphviz().body
    assert context.todict() == plain.todict()
    for c in theirs:
        assert ours(c.intent).index == ours[c.index].index == c.index
        assert not c.extent or ours[c.extent].index == c.index
        assert context.neighbors(c.extent) == plain.neighbors(c.extent)
    assert str(context.relations(True)) == str(plain.relations(True))
    assert fields(pickle.loads(pickle.dumps(ours))) == fields(theirs)


@given(TABLES, st.sampled_from([0, 1, 2, 0.5]))
def test_edges_and_neighbours(table, min_support):
    context = context_of(*table)
    expected = oracle_of(context).edges(min_support)
    lattice = context.attach_lattice(min_support=min_support)
    for edges in (
        [(c, upper) for c in lattice for upper in c.upper_neighbors],
        [(lower, c) for c in lattice for lower in c.lower_neighbors],
        lattice.edges,
    ):
        assert len(edges) == len(expected)
        assert {(frozenset(a.intent), frozenset(b.intent)) for a, b in edges} == expected


def test_a_concept_keeps_describing_its_moment(drinks):
    live, still = drinks.attach_lattice(), drinks.lattice
    concept, before = live(["milk"]), fields(still)
    drinks.add_object("milk shake", ["milk", "sweet"])
    assert "milk shake" in live(["milk"]).extent
    assert "milk shake" not in concept.extent
    assert fields(concept.lattice) == fields(still) == before != fields(drinks.lattice)
    assert fields(copy.deepcopy(live)) == fields(drinks.lattice)


def test_a_change_is_intents(drinks):
    lattice = drinks.attach_lattice()
    before = {concept.intent for concept in lattice}
    change = drinks.set_object("latte", ["milk", "fizzy"])[lattice]
    after = {concept.intent for concept in lattice}
    assert (set(change.removed), set(change.added)) == (before - after, after - before)
    assert change.removed
    assert change.added


def test_the_limit_is_exact_and_changes_nothing():
    context = random_context(15, 8)
    size = len(context.lattice)
    with pytest.raises(LimitError, match=r"max_concepts=.*min_support"):
        context.attach_lattice(max_concepts=size - 1)
    context.attach_lattice(max_concepts=size)
    before = state_of(context)
    with pytest.raises(LimitError):
        context.add_object("new", context.properties[1:])
    assert state_of(context) == before


def test_threads_give_the_same(monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 0)
    context = random_context(60, 16)
    one, many = (context.attach_lattice(workers=n) for n in (1, 5))
    assert (members_of(one), len(one.edges)) == (members_of(many), len(many.edges))


def test_networkx_and_pandas(drinks):
    networkx, _ = map(pytest.importorskip, ["networkx", "pandas"])
    lattice = drinks.lattice
    graph, frame = lattice.tonetworkx(), lattice.todataframe()
    assert set(graph.edges) == {(a.index, b.index) for a, b in lattice.edges}
    assert set(networkx.transitive_reduction(graph).edges) == set(graph.edges)
    assert list(zip(frame.extent, frame.intent, strict=True)) == list(map(tuple, lattice))


def test_concepts_builds_its_own_lattice_on_our_context(drinks):
    assert fields(concepts.lattices.Lattice(drinks)) == fields(drinks.lattice)
    assert len(Context([], ["a"], []).attach_lattice()) == 1


def test_the_infimum_of_a_wide_table_is_printed_in_short():
    context = Context.frombaskets([[f"item{i}"] for i in range(300)])
    context.attach_lattice(min_support=2)
    change = context.add_records([["new"]])
    assert "item9 and 291 more}  (support 0)" in str(change)
    assert [len(intent) for intent in change.added] == [301]
