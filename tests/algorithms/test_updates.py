"""Live bases of every kind and system against the oracle, through every edit."""

import random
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

from fca_dynamic import Context

from ..oracle import COMBINATIONS, Oracle, pairs, subsets
from ..samples import (
    assert_exact,
    context_of,
    oracle_of,
    part_of,
    random_context,
    rules,
    tangled_tables,
)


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
                min_support=data.draw(st.integers(0, 3)),
                max_premise=data.draw(st.none() | st.integers(0, 3)),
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
        oracle, bases = Oracle(self.properties, self.rows.values()), self.context.bases
        now = [(pairs(basis), basis.equivalences) for basis in bases]
        for basis in bases:
            assert_exact(basis, oracle)
        for names in subsets(self.properties)[::5]:
            assert {frozenset(basis.closure(names)) for basis in bases[:6]} == {
                oracle.closure(names)
            }
        if self.change is not None:
            assert bool(self.change) == (now != self.before)
            for basis, (old, old_links), (new, new_links) in zip(
                bases, self.before, now, strict=True
            ):
                change = self.change[basis]
                assert (pairs(change.removed), pairs(change.added)) == (old - new, new - old)
                assert change.added_equivalences.items() == new_links.items() - old_links.items()
                assert change.removed_equivalences.items() == old_links.items() - new_links.items()
        self.change, self.before = None, now


@pytest.mark.parametrize("few_drafts", [0, 50_000], ids=["search", "body-building"])
def test_editing(few_drafts, monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.updates._FEW_CANDIDATES", few_drafts)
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


def test_a_single_edit_does_not_rebuild(monkeypatch):
    context = random_context(30, 9)
    bases = [context.attach_basis(kind, system=system) for kind, system in COMBINATIONS]
    monkeypatch.delattr("fca_dynamic.algorithms.updates.build")
    context.remove_object("g3")
    context.add_object("new", ["m1", "m2", "m5"])
    context.set_property("m4", ["g1", "g2"])
    oracle = oracle_of(context)
    for basis in bases:
        assert_exact(basis, oracle)
