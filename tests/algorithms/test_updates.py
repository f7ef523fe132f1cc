"""Every kind of view against the oracle, through every edit."""

import random
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from fca_dynamic import Context, Implication, Lattice
from fca_dynamic.algorithms import routes
from fca_dynamic.live import edit

from ..oracle import COMBINATIONS, Oracle, pairs, subsets
from ..samples import (
    assert_exact,
    attach_every_view,
    context_of,
    members_of,
    needs_compiled,
    oracle_of,
    part_of,
    random_context,
    rules,
    tangled_tables,
)

SUPPORTS = st.integers(0, 3) | st.sampled_from([0.1, 0.25, 0.5, 1.0])


class Editing(RuleBasedStateMachine):
    """`properties` and `rows` are the model. After each edit, every change and basis is checked."""

    @initialize(table=tangled_tables(most=6), data=st.data())
    def start(self, table, data):
        self.properties, self.serial = table[0], count()
        self.rows = {f"g{i}": row for i, row in enumerate(table[1])}
        self.context = context_of(self.properties, self.rows)
        for kind, system in COMBINATIONS:
            self.context.attach_basis(kind, system=system)
        for kind in "canonical-direct", "d", "d":
            self.context.attach_basis(
                kind,
                system=data.draw(st.sampled_from(["original", "reduced", "standard"])),
                targets=data.draw(st.none() | part_of(self.properties)),
                min_support=data.draw(SUPPORTS),
                max_premise=data.draw(st.none() | st.integers(0, 3)),
            )
        bounds = st.fixed_dictionaries(
            {"min_support": SUPPORTS, "max_premise": st.none() | st.integers(0, 3)}
        )
        for options in {}, data.draw(bounds):
            self.context.attach_basis("duquenne-guigues", **options)
            self.context.attach_lattice(min_support=options.get("min_support", 0))
        self.context.attach_rules(
            data.draw(st.none() | st.just(0.6)),
            significance=0.999,
            targets=data.draw(st.none() | part_of(self.properties[:2])),
            max_premise=data.draw(st.integers(1, 2)),
        )
        for options in {}, data.draw(bounds), data.draw(bounds):
            self.context.attach_rules(
                data.draw(st.sampled_from([0.3, 0.5, 0.6, 0.75, 0.8, 1])),
                targets=data.draw(st.none() | part_of(self.properties)),
                **options | {"min_support": options.get("min_support") or 1},
            )
        self.change = self.before = None

    def new_row(self, data):
        known = st.sampled_from(list(self.rows.values()) or [set()])
        a, b, fresh = data.draw(known), data.draw(known), set(data.draw(part_of(self.properties)))
        nudged = a ^ {data.draw(st.sampled_from(self.properties))}
        return data.draw(st.sampled_from([fresh, nudged, a, a & b, a | b, set(self.properties)]))

    def new_column(self, data):
        a, b = (data.draw(st.sampled_from(self.properties)) for _ in range(2))
        fresh = data.draw(part_of(self.rows))
        return data.draw(
            st.sampled_from([fresh, [g for g, row in self.rows.items() if {a, b} <= row]])
        )

    @rule(data=st.data())
    def add_object(self, data):
        name, row = f"o{next(self.serial)}", self.new_row(data)
        self.rows[name], self.change = row, self.context.add_object(name, row)

    @rule(data=st.data(), size=st.integers(0, 4))
    def add_objects(self, data, size):
        new = {f"o{next(self.serial)}": self.new_row(data) for _ in range(size)}
        self.rows, self.change = self.rows | new, self.context.add_objects(new)

    @precondition(lambda self: self.rows)
    @rule(data=st.data())
    def remove_object(self, data):
        name = data.draw(st.sampled_from(list(self.rows)))
        del self.rows[name]
        self.change = self.context.remove_object(name)

    @rule(data=st.data())
    def remove_objects(self, data):
        names = data.draw(part_of(self.rows))
        self.rows = {g: row for g, row in self.rows.items() if g not in names}
        self.change = self.context.remove_objects(names)

    @precondition(lambda self: self.rows)
    @rule(data=st.data())
    def set_object(self, data):
        name, row = data.draw(st.sampled_from(list(self.rows))), self.new_row(data)
        self.rows[name], self.change = row, self.context.set_object(name, row)

    @precondition(lambda self: len(self.properties) < 7)
    @rule(data=st.data())
    def create_property(self, data):
        name, new = f"o{next(self.serial)}", f"p{next(self.serial)}"
        self.rows[name] = self.new_row(data) | {new}
        self.properties.append(new)
        self.change = self.context.add_object(name, self.rows[name], create_properties=True)

    @rule(data=st.data(), new=st.booleans())
    def add_or_set_property(self, data, new):
        objects = self.new_column(data)
        if new and len(self.properties) < 7:
            self.properties.append(name := f"p{next(self.serial)}")
            self.change = self.context.add_property(name, objects)
        else:
            name = data.draw(st.sampled_from(self.properties))
            self.change = self.context.set_property(name, objects)
        self.rows = {
            g: row | {name} if g in objects else row - {name} for g, row in self.rows.items()
        }

    @precondition(lambda self: len(self.properties) > 1)
    @rule(data=st.data())
    def remove_property(self, data):
        self.properties.remove(name := data.draw(st.sampled_from(self.properties)))
        self.rows = {g: row - {name} for g, row in self.rows.items()}
        self.change = self.context.remove_property(name)

    @precondition(lambda self: self.rows)
    @rule(data=st.data())
    def rename_both(self, data):
        g, m = (
            data.draw(st.sampled_from(list(self.rows))),
            data.draw(st.sampled_from(self.properties)),
        )
        new = {g: f"o{next(self.serial)}", m: f"p{next(self.serial)}"}
        with self.context.batch() as self.change:
            assert not self.context.rename_object(g, new[g])
            self.context.rename_property(m, new[m])
        self.properties = [new.get(p, p) for p in self.properties]
        self.rows = {new.get(o, o): {new.get(p, p) for p in row} for o, row in self.rows.items()}

    @invariant()
    def all_is_exact(self):
        assert self.context == context_of(self.properties, self.rows)
        oracle, views = Oracle(self.properties, self.rows.values()), self.context.views
        now = [(members_of(view), getattr(view, "equivalences", {})) for view in views]
        for view in views:
            assert_exact(view, oracle)
        whole = [*views[:6], views[9]]
        for names in subsets(self.properties)[::5]:
            assert {frozenset(basis.closure(names)) for basis in whole} == {oracle.closure(names)}
        if self.change is not None:
            assert bool(self.change) == (now != self.before)
            for view, (old, old_links), (new, new_links) in zip(
                views, self.before, now, strict=True
            ):
                change = self.change[view]
                assert (members_of(change.removed), members_of(change.added)) == (
                    old - new,
                    new - old,
                )
                assert change.added_equivalences.items() == new_links.items() - old_links.items()
                assert change.removed_equivalences.items() == old_links.items() - new_links.items()
                if not isinstance(view, Lattice):
                    lost = [*change.removed]
                    for a, others in change.removed_equivalences.items():
                        lost += [Implication(others, a), *(Implication([a], b) for b in others)]
                    assert change.broken == self.refuted(lost, getattr(view, "min_confidence", 1))
        self.change, self.before = None, now

    def refuted(self, removed, confidence):
        found = {}
        for member in removed:
            premise, conclusions = (
                set(member.premise),
                set(getattr(member, "conclusions", None) or [member.conclusion]),
            )
            having = [g for g, row in self.rows.items() if premise <= row]
            against = tuple(g for g in having if not conclusions <= self.rows[g])
            if premise | conclusions <= set(self.properties) and len(having) - len(
                against
            ) < Fraction(str(confidence)) * len(having):
                found[member] = against
        return found


@pytest.mark.parametrize("route", ["regions", "formulas", "one search", "counts"])
def test_editing(route, take_route, monkeypatch):
    take_route("formulas" if route == "regions" else route)
    if route == "regions":
        monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.FEW_CANDIDATES", 0)
        # Without its table, a change must say the same.
        monkeypatch.setattr("fca_dynamic.views.differences._SMALL_TABLE", 0)
    run_state_machine_as_test(Editing, settings=settings(stateful_step_count=12))


@pytest.mark.parametrize("width", [63, 64, 65, 127, 128, 129, 1030])
@pytest.mark.parametrize(("kind", "system"), COMBINATIONS)
def test_any_number_of_properties(width, kind, system):
    """Seven columns matter, on both sides of the word boundaries. The rest are constants."""
    chance = random.Random(width)
    properties = [f"m{i}" for i in range(width)]
    places = {0, 1, 62, 63, 64, 127, 128, width - 2, width - 1}
    core = [properties[i] for i in sorted(places) if i < width][-7:]
    padding = [p for p in properties if p not in core]
    context, rows = Context([], properties, []), {}
    basis = context.attach_basis(kind, system=system)
    for step in range(12):
        if step % 3 == 2:
            del rows[name := chance.choice(list(rows))]
            context.remove_object(name)
        else:
            rows[f"g{step}"] = [p for p in core if chance.random() < 0.55]
            context.add_object(f"g{step}", rows[f"g{step}"] + padding)
        constants = {(frozenset(), p) for p in padding if system == "original"}
        assert pairs(basis) == Oracle(core, rows.values()).basis(kind, system) | constants


@pytest.mark.parametrize(
    ("rows", "columns", "density"), [(40, 18, 0.35), (8, 70, 0.3), (700, 13, 0.3)]
)
def test_updates_agree_with_fresh_builds_on_larger_tables(rows, columns, density):
    context, chance = random_context(rows, columns, density), random.Random(1)
    shapes = [{"kind": kind, "system": system} for kind, system in COMBINATIONS[::5]]
    shapes += [
        {"kind": "duquenne-guigues"},
        {"kind": "duquenne-guigues", "min_support": 2, "max_premise": 3},
    ]
    shapes += [{"kind": "d", "min_support": 2}, {"kind": "d", "max_premise": 3}]
    bases = [context.attach_basis(**shape) for shape in shapes]
    for step in range(6):
        context.remove_object(chance.choice(context.objects))
        context.add_object(
            f"new{step}", [p for p in context.properties if chance.random() < density]
        )
    context.remove_objects(context.objects[::3])
    fresh = Context(*context.definition())
    for basis, shape in zip(bases, shapes, strict=True):
        assert list(basis) == list(fresh.attach_basis(**shape))


def test_an_implication_enters_and_leaves_with_its_support():
    context = context_of("abc", ["ab", "c"])
    basis = context.attach_basis(targets=["b"], min_support=2)
    assert pairs(context.add_object("twin", ["a", "b"]).added) == rules("a>b")
    assert pairs(context.remove_object("g0").removed) == rules("a>b")
    assert_exact(basis, oracle_of(context))


def test_a_single_edit_does_not_rebuild(take_route, monkeypatch):
    take_route("formulas")
    context = random_context(30, 9)
    views = attach_every_view(context)
    context.detach(views.pop())  # significant rules have no formulas
    monkeypatch.delattr(routes, "build")
    context.remove_object("g3")
    context.add_object("new", ["m1", "m2", "m5"])
    oracle = oracle_of(context)
    for view in views:
        assert_exact(view, oracle)
    for view in views[2:5]:
        context.detach(view)
    context.set_property("m4", ["g1", "g2"])
    for view in context.views:
        assert_exact(view, oracle_of(context))


def test_a_step_of_the_threshold_is_no_rebuild(take_route, monkeypatch):
    take_route("counts")
    context = random_context(100, 7, 0.5)
    share = {"min_support": 0.2}
    views = [
        context.attach_basis(**share),
        context.attach_lattice(**share),
        context.attach_rules(0.6, **share),
        context.attach_basis("duquenne-guigues", **share),
    ]
    monkeypatch.delattr(routes, "build")
    for i in range(50):  # the threshold falls from 20 to 18, and rises to 26
        context.remove_object(f"g{i}") if i < 10 else context.add_object(
            f"n{i}", context.intension([f"g{i}"])
        )
        oracle = oracle_of(context)
        for view in views:
            assert_exact(view, oracle)


def sparse_rows(chance, count, items):
    """Short baskets with a long tail, in which some items bring others."""
    weights = [(rank + 1) ** -0.9 for rank in range(items)]
    baskets = [
        set(chance.choices(range(items), weights, k=chance.randint(0, 4))) for _ in range(count)
    ]
    planted = [({3}, 1, 1), ({5, 0}, 2, 1), ({6}, 0, 0.9), ({4, 1}, 7, 0.8)]
    for basket in baskets:
        basket |= {
            then for given, then, share in planted if given <= basket and chance.random() < share
        }
    return [[f"m{item}" for item in basket] for basket in baskets]


@pytest.mark.parametrize("seed", range(3))
def test_sparse_tables(seed):
    chance = random.Random(seed)
    context = context_of([f"m{i}" for i in range(9)], sparse_rows(chance, 150, 9))
    bounds = {"min_support": chance.choice([2, 4, 0.03])}
    views = [
        context.attach_basis(kind, **bounds)
        for kind in ("canonical-direct", "d", "duquenne-guigues")
    ]
    views += [context.attach_lattice(**bounds), context.attach_rules(0.75, **bounds)]
    for step in range(4):
        context.add_records(sparse_rows(chance, 1 + 3 * step, 9), window=148 - step)
        oracle = oracle_of(context)
        for view in views:
            assert_exact(view, oracle)


@needs_compiled
def test_a_tall_table_under_a_window_agrees_with_fresh_builds(take_route):
    """The rows span several blocks, and vacant slots are closed up on the way."""
    chance = random.Random(0)
    context = Context.frombaskets(sparse_rows(chance, 20_000, 150))
    makers = [
        lambda c: c.attach_basis(min_support=8),
        lambda c: c.attach_basis("d", min_support=0.001),
        lambda c: c.attach_rules(0.7, min_support=8),
        lambda c: c.attach_lattice(min_support=30),
        lambda c: c.attach_basis("duquenne-guigues", min_support=8),
    ]
    views = [make(context) for make in makers]
    for size in [1, 1, 2, 5, 30, 6000, 1, 6000, 3, 1]:
        context.add_records(sparse_rows(chance, size, 150), window=20_000)
    assert context._table().rows.slots < 30_000
    take_route("formulas")
    fresh = Context.fromcontext(context)
    for view, make in zip(views, makers, strict=True):
        assert members_of(view) == members_of(make(fresh)) != set()


def test_mining_gives_way_where_the_frequent_sets_are_far_more_than_estimated():
    properties = [f"m{i}" for i in range(25)]
    rows = [properties[:i] + properties[i + 1 : -1] for i in range(24)] + [[]] * 400
    assert pairs(
        context_of(properties, [*rows, properties]).attach_basis(min_support=1, targets=["m24"])
    ) == {(frozenset(properties[:-1]), "m24")}


def test_significant_rules_follow_a_row_by_their_counts(monkeypatch):
    context = random_context(3000, 9)
    view = context.attach_rules(significance=0.9, targets=["m8"], max_premise=2)
    monkeypatch.delattr(routes, "build")
    context.add_object("new", ["m1", "m2", "m5"])
    monkeypatch.undo()
    assert view == context.copy().attach_rules(significance=0.9, targets=["m8"], max_premise=2)


def test_a_route_gives_way_once_it_has_cost_more_than_the_last_build(monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.BUILD_STEPS", 1)
    context = random_context(200, 20)
    state = context.attach_basis()._state()
    rows = state.table.rows
    delta = edit.remove_objects(state.table, ["g3"]).delta
    algorithm = state.algorithm_type(state.specification)
    outcome = routes.build(algorithm, state.specification, rows)

    def route_after(build_work):
        earlier = outcome._replace(build_work=build_work)
        return routes.follow(algorithm, state.specification, earlier, delta).route

    assert route_after(10**15) != routes.REBUILD
    assert route_after(1) == routes.REBUILD
