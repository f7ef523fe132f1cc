"""Many rows in one step, and the choice between an update and a rebuild."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, LimitError
from fca_dynamic.algorithms.routes import asking_for

from ..samples import (
    assert_exact,
    context_of,
    members_of,
    needs_compiled,
    oracle_of,
    random_context,
    state_of,
    tangled_tables,
)
from .test_updates import COMBINATIONS, sparse_rows


def five_kinds(context, support):
    return [
        context.attach_basis(min_support=support),
        context.attach_basis("d", system="reduced", min_support=support),
        context.attach_basis("stem", min_support=support),
        context.attach_lattice(min_support=support),
        context.attach_rules(0.75, min_support=support or 1),
        context.attach_rules(significance=0.2, min_support=support or 1, max_premise=2),
    ]


def routes_of(context):
    return [view._state().route for view in context.views]


@pytest.mark.parametrize("support", [0, 3, 0.02])
@pytest.mark.parametrize("route", ["chosen", "counts", "one search", "formulas", "rebuild"])
def test_mixed_batches_under_every_kind_of_view(route, support, take_route):
    if route != "chosen":
        take_route(route)
    chance = random.Random(f"{route} {support}")
    context = Context.frombaskets(sparse_rows(chance, 120, 5))
    views = five_kinds(context, support)
    for step, (come, go) in enumerate([(1, 0), (7, 7), (500, 40), (0, 1), (30, 500), (60, 3)]):
        before = list(map(members_of, views))
        rows = sparse_rows(chance, come, 6 + step // 4)  # with items that are new to the table
        with context.batch() as change:
            context.add_records(rows, window=context.shape.objects + come - go // 2)
            context.remove_objects(chance.sample(context.objects, go - go // 2))
        oracle = oracle_of(context)
        for view, old in zip(views, before, strict=True):
            assert_exact(view, oracle)
            assert members_of(change[view].removed) == old - members_of(view)
            assert members_of(change[view].added) == members_of(view) - old


def wide_rows(chance, count):
    return [[f"m{chance.randrange(60)}" for _ in range(4)] for _ in range(count)]


@pytest.mark.parametrize("reopened", [False, True])
def test_counts_follow_a_small_batch_and_a_large_one_is_rebuilt(reopened, tmp_path):
    chance = random.Random(0)
    context = Context.frombaskets(wide_rows(chance, 3000))
    context.attach_lattice(min_support=8)
    context.attach_rules(0.2, min_support=8)
    if reopened:
        context.save(tmp_path / "state.fcad")
        context = fca_dynamic.load(tmp_path / "state.fcad")
    context.add_records([*wide_rows(chance, 30), ["m1", "unseen"]], window=3000)
    assert routes_of(context) == ["counts", "counts"]
    context.add_records(wide_rows(chance, 3000))
    assert routes_of(context) == ["rebuild", "rebuild"]


def test_formulas_follow_a_row_and_many_rows_are_rebuilt():
    context = random_context(60, 16)
    context.attach_basis()
    more = random_context(300, 16, seed=1)
    rows = [(f"new {name}", more.intension([name])) for name in more.objects]
    context.add_objects(rows[:1])
    assert routes_of(context) == ["formulas"]
    context.add_objects(rows[1:])
    assert routes_of(context) == ["rebuild"]


def test_counts_are_shared_restored_and_bounded():
    chance = random.Random(0)
    context = Context.frombaskets(wide_rows(chance, 1000))
    rules = context.attach_rules(0.6, min_support=4)
    counts, before = rules._state().result.counts, state_of(context)
    assert context.copy().views[0]._state().result.counts is counts is not None
    with pytest.raises(ZeroDivisionError), context.batch():
        context.add_records(wide_rows(chance, 20))
        raise ZeroDivisionError
    assert (rules._state().result.counts, state_of(context)) == (counts, before)
    limited = context.attach_rules(0.6, min_support=4, max_rules=len(counts.tree) - 1)
    assert limited._state().result.counts is None
    context.add_records(wide_rows(chance, 5))
    assert limited == rules


def test_an_update_past_the_limit_changes_nothing():
    context = Context.frombaskets(wide_rows(random.Random(0), 1000))
    context.attach_lattice(min_support=4, max_concepts=len(context.attach_lattice(min_support=4)))
    before = state_of(context)
    with pytest.raises(LimitError):
        context.add_records([["x", "y"]] * 4)
    assert state_of(context) == before


def test_a_batch_that_is_larger_than_the_window():
    context = Context.frombaskets({"old": ["a"]})
    context.add_records({"p": ["a"], "q": ["b"], "r": ["a", "c"], "s": ["b"]}, window=2)
    assert context.objects == ("r", "s")


def test_a_reopened_view_gains_what_a_falling_threshold_admits(tmp_path):
    context = Context.frombaskets([["a", "b"]] * 4 + [["c"]] * 46)
    context.attach_rules(0.95, min_support=0.1)
    context.save(tmp_path / "state.fcad")
    context = fca_dynamic.load(tmp_path / "state.fcad")
    assert len(context.views[0]) == 0
    context.remove_objects(context.objects[-10:])
    assert set(map(str, context.views[0])) == {"a -> b", "b -> a"}


@pytest.mark.parametrize(("kind", "system"), COMBINATIONS)
@given(tangled_tables(), st.data())
def test_one_search_follows_any_batch(kind, system, table, data):
    properties, rows = table
    kept = data.draw(st.integers(0, len(rows)))
    gone = data.draw(st.sets(st.integers(0, kept - 1)) if kept else st.just(set()))
    bounds = data.draw(st.sampled_from([{}, {}, {"max_premise": 2}, {"targets": properties[:2]}]))
    with asking_for("one search"):
        context = context_of(properties, rows[:kept])
        basis = context.attach_basis(kind, system=system, **bounds)
        for added, removed in (rows[kept:], []), ([], [f"g{i}" for i in gone]):
            context.add_objects({f"new{i}": row for i, row in enumerate(added)})
            context.remove_objects(removed)
            assert_exact(basis, oracle_of(context))
            if (added or removed) and (kind != "d" or "max_premise" not in bounds):
                assert routes_of(context) == ["one search"]


@pytest.mark.parametrize(("kind", "system"), COMBINATIONS)
def test_sectors_that_are_shared_among_threads(kind, system, take_route, monkeypatch):
    take_route("one search")
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 0)
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.PREMISES_PER_TASK", 1)
    chance = random.Random(0)
    context = random_context(6, 7)
    basis = context.attach_basis(kind, system=system, workers=3)
    for size, window in (1, None), (5, None), (4, 9), (3, 5), (2, 6):
        rows = [
            [f"m{i}" for i in range(9 if size == 2 else 7) if chance.random() < 0.5]
            for _ in range(size)
        ]
        context.add_records(rows, window=window)
        assert_exact(basis, oracle_of(context))


@pytest.mark.parametrize("route", ["counts", "formulas"])
@pytest.mark.parametrize("rows_with_it", [1, 2])
def test_a_new_column_just_below_and_at_the_threshold(route, rows_with_it, take_route):
    take_route(route)
    context = Context.frombaskets([["a", "b"]] * 3 + [["a"], ["b"]])  # the infimum has objects
    views = five_kinds(context, 2)
    context.add_records([["a", "new"]] * rows_with_it)
    for view in views:
        assert_exact(view, oracle_of(context))


def test_counts_follow_a_change_of_roles_alone(take_route):
    """Rare properties become equal, and differ again, while no supported implication changes."""
    take_route("counts")
    context = Context.frombaskets([["a", "b"]] * 3 + [["x", "y"], ["x"], ["a"], ["b"]])
    basis = context.attach_basis("d", system="reduced", min_support=3)
    context.remove_object("r5")
    assert basis.equivalences == {"y": ("x",)}
    context.add_object("again", ["x"])
    assert basis.equivalences == {}


def test_one_long_basket_brings_few_counts(take_route):
    take_route("counts")
    chance = random.Random(0)
    context = Context.frombaskets(wide_rows(chance, 300))
    rules = context.attach_rules()
    before = len(rules._state().result.counts.tree)
    context.add_records([[f"m{i}" for i in range(60)]])
    assert routes_of(context) == ["counts"]
    assert len(rules._state().result.counts.tree) < 2 * before


@pytest.mark.parametrize("max_premise", [None, 2])
@pytest.mark.parametrize(("route", "support"), [("one search", 0), ("formulas", 2)])
@given(table=tangled_tables(), data=st.data())
def test_rows_come_above_broken_pseudo_intents(route, support, max_premise, table, data):
    context = context_of(*table)
    rows = st.lists(st.sets(st.sampled_from(context.properties)), min_size=1, max_size=5)
    with asking_for(route):
        basis = context.attach_basis("stem", min_support=support, max_premise=max_premise)
        for step in range(2):
            context.add_objects({f"n{step}.{i}": row for i, row in enumerate(data.draw(rows))})
            assert routes_of(context) == [route]
            assert_exact(basis, oracle_of(context))


@pytest.mark.parametrize("bounds", [{}, {"max_premise": 2}, {"min_support": 2}])
@pytest.mark.parametrize("seed", range(6))
def test_candidates_that_are_thinned_out_in_shares(seed, bounds, take_route, monkeypatch):
    take_route("formulas" if "min_support" in bounds else "one search")
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.FEW_MEMBERS", -1000)
    chance = random.Random(seed)
    names = [f"m{a}" for a in range(9)]
    rows = [chance.sample(names, chance.randint(2, 6)) for _ in range(24)]
    context = context_of(names, rows[:12])
    basis = context.attach_basis("stem", workers=3, **bounds)
    for start in 12, 16, 20:
        context.add_records(rows[start : start + 4])
        assert_exact(basis, oracle_of(context))


@needs_compiled
@pytest.mark.parametrize("seed", range(3))
def test_a_search_that_has_followed_the_rows_goes_on_to_their_new_columns(seed):
    chance = random.Random(seed)

    def some(stem, count, share):
        return [f"{stem}{i}" for i in range(count) if chance.random() < share]

    context = Context.frombaskets([some("m", 20, 0.3) for _ in range(300)])
    context.attach_basis(workers=2)
    context.add_records([some("m", 20, 0.3) + some("new", 4, 0.5) for _ in range(6)])
    assert routes_of(context) == ["one search"]


@pytest.mark.parametrize("width", [64, 512])
def test_a_basis_gains_a_word_of_columns(width):
    chance = random.Random(width)
    names = [f"m{a}" for a in range(width)]
    context = Context.frombaskets([names, *(chance.sample(names[-9:], 4) for _ in range(30))])
    with asking_for("one search"):
        basis = context.attach_basis()
        context.add_objects({"first": names[-3:]})  # it leaves changes beside the old premises
        before = set(basis)
        change = context.add_objects({"second": [names[-1], "new"]}, create_properties=True)
    after = set(context.copy().attach_basis())
    assert set(basis) == after
    assert (set(change.removed), set(change.added)) == (before - after, after - before)
