"""Negated targets, against the oracle of the table whose column is inverted."""

import copy
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, Implication, LimitError, Rules
from fca_dynamic.algorithms.routes import asking_for
from fca_dynamic.cli import main

from ..oracle import COMBINATIONS
from ..samples import (
    context_of,
    figures_of,
    members_of,
    needs_compiled,
    oracle_of,
    part_of,
    random_context,
    tangled_tables,
)


def expected(view, oracle):
    """The members of a view, as a mapping to their figures where the oracle has those."""

    def of(table, targets):
        bounds = view.min_support, targets, view.max_premise
        if not isinstance(view, Rules):
            found = table.basis(view.kind, view.system, targets, *bounds[::2])
        elif view.significance:
            others = len(view.targets) - len(targets)
            found = table.significant_rules(view.significance, view.min_confidence, *bounds, others)
        else:
            return table.confident_rules(view.min_confidence, *bounds)
        return dict.fromkeys(found)

    found = of(oracle, [name for name in view.targets if name in oracle.properties])
    for name in set(view.targets) - set(oracle.properties):
        negated = name.removeprefix("not ")
        for (premise, _), figures in of(oracle.inverted(negated), [negated]).items():
            found[premise, name] = figures
        if not isinstance(view, Rules):
            dropped = oracle.inverted(negated).equivalences(view.system)
            found |= {(frozenset([a]), name): None for a in dropped if negated in dropped[a]}
    return found


def assert_exact(view, oracle):
    wanted = expected(view, oracle)
    assert members_of(view) == set(wanted)
    if isinstance(view, Rules) and not view.significance:
        assert figures_of(view) == wanted
    if not isinstance(view, Rules):
        equivalences = oracle.equivalences(view.system)
        for name in set(view.targets) - set(oracle.properties):
            inverted = oracle.inverted(name[4:]).equivalences(view.system)
            if name[4:] in inverted:
                equivalences[name] = inverted[name[4:]]
        assert view.equivalences == equivalences
        assert list(view.properties) == oracle.kept(view.system)


def edit(context, chance, serial):
    objects, properties = list(context.objects), list(context.properties)

    def some(names):
        return [name for name in names if chance.random() < 0.5]

    rows = {f"o{serial}.{i}": some(properties) for i in range(chance.choice([1, 1, 3]))}
    edits = [
        lambda: context.add_objects(rows),
        lambda: context.add_objects(rows),
        lambda: context.remove_objects(some(objects)[:2]),
        lambda: context.set_property(chance.choice(properties), some(objects)),
        lambda: context.rename_property(chance.choice(properties), f"p{serial}"),
    ]
    if objects:
        edits.append(lambda: context.set_object(chance.choice(objects), some(properties)))
    if len(properties) > 1:
        edits.append(lambda: context.remove_property(chance.choice(properties)))
    if len(properties) < 6:
        row = [*some(properties), f"p{serial}"]
        edits.append(lambda: context.add_object(f"o{serial}", row, create_properties=True))
    return chance.choice(edits)()


@pytest.mark.parametrize("route", ["formulas", "one search", "counts"])
@given(table=tangled_tables(most=5), seed=st.integers(0, 1000), data=st.data())
def test_under_edits(route, table, seed, data):
    properties, rows = table
    chance = random.Random(seed)
    negated = data.draw(part_of(properties)) or properties[:1]
    targets = [*data.draw(part_of(properties)), *(f"not {name}" for name in negated)]
    with asking_for(route):
        context = context_of(properties, rows * 2)
        for kind, system in COMBINATIONS:
            support = chance.choice([0, 0, 2, 0.3])
            context.attach_basis(kind, system=system, targets=targets, min_support=support)
        context.attach_rules(0.6, targets=targets)
        context.attach_rules(1, targets=targets)
        context.attach_rules(significance=0.999, targets=targets, max_premise=2)
        assert context.properties == tuple(properties)
        assert all(set(view.targets) == set(targets) for view in context.views)
        for serial in range(6):
            before = list(map(members_of, context.views))
            change = edit(context, chance, serial)
            oracle = oracle_of(context)
            for view, old in zip(context.views, before, strict=True):
                assert_exact(view, oracle)
                assert members_of(change[view].removed) == old - members_of(view)
                assert members_of(change[view].added) == members_of(view) - old
            if serial == 2:
                context = pickle.loads(pickle.dumps(context))


def test_a_long_window_closes_up_its_slots():
    context = random_context(150, 5)
    rules = context.attach_rules(0.6, targets=["not m0"])
    more = random_context(400, 5, seed=1)
    for start in range(0, 400, 50):
        rows = [more.intension([name]) for name in more.objects[start : start + 50]]
        context.add_records(rows, window=150)
        assert_exact(rules, oracle_of(context))
    rule = next(iter(rules))
    assert rules.exceptions(rule) == context.extension([*rule.premise, "m0"])


def test_it_is_saved_with_its_view_and_stays_live(drinks, tmp_path):
    basis = drinks.attach_basis("d", targets=["hot", "not hot"], min_support=1)
    drinks.attach_rules(0.7, targets=["not milk"])
    drinks.save(tmp_path / "a.fcad")
    basis.save(tmp_path / "b.fcad")
    assert fca_dynamic.load(tmp_path / "b.fcad") == basis == basis.copy()
    loaded = fca_dynamic.load(tmp_path / "a.fcad")
    assert loaded.properties == drinks.properties
    change = loaded.add_object("mulled cola", ["hot", "fizzy"])
    assert change.broken[Implication(["fizzy"], "not hot")] == ("mulled cola",)
    for view in loaded.views:
        assert_exact(view, oracle_of(loaded))
    rules = loaded.views[1]
    loaded.detach(rules)
    assert pickle.loads(pickle.dumps(rules)) == copy.copy(rules) == rules


def test_questions_know_the_negation(drinks):
    basis = drinks.attach_basis(targets=["not hot"], min_support=1)
    fizzy = Implication(["fizzy"], "not hot")
    assert basis.implies(["fizzy"], "not hot")
    assert fizzy in basis.sector("not hot")
    assert basis.explain(["sweet"], "not hot").counterexample == "cocoa"
    assert fizzy in basis.violated_by(["fizzy", "hot"])
    assert not basis.violated_by(["fizzy"])
    assert "not hot" in basis.graphviz("not hot").source
    other = context_of(drinks.properties, {"soda": ["fizzy"], "punch": ["fizzy", "hot"]})
    assert other.violations(basis) == other.violations([fizzy]) == {fizzy: ("punch",)}
    rules = drinks.attach_rules(1, targets=["not hot"])
    assert list(rules.predict(["fizzy"])) == ["not hot"]
    assert not rules.predict(["fizzy", "hot"])


def test_a_real_name_comes_first():
    context = Context.frombaskets([["a", "not b"], ["b"], ["c"]])
    assert set(context.attach_basis(targets=["not b"], min_support=1)) == {
        Implication(["a"], "not b")
    }
    basis = context.attach_basis(targets=["not c"], min_support=1)
    context.add_property("not c", ["r3"])
    assert basis.targets == ("not (c)",)
    assert Implication(["b"], "not (c)") in basis


def test_a_failed_batch_and_a_limit_change_nothing(drinks):
    with pytest.raises(KeyError), drinks.batch():
        drinks.add_object("punch", ["fizzy", "hot"])
        basis = drinks.attach_basis(targets=["not hot", "not milk"])
        drinks.remove_object("nothing")
    assert_exact(basis, oracle_of(drinks))
    with pytest.raises(LimitError):
        drinks.attach_basis(targets=basis.targets, max_implications=len(basis) - 1)


@pytest.mark.parametrize(
    ("scale", "target", "trivial"),
    [
        ("nominal", "not age=70", "age=10"),
        (fca_dynamic.scales.bins([18, 65]), "not age>=65", "age<18"),
        (fca_dynamic.scales.interordinal([18, 65]), "not age>=65", "age<65"),
    ],
)
def test_the_top_skips_what_a_scale_excludes(scale, target, trivial):
    lines = [f"{age},{'school' if age == 10 else 'none'}" for age in [10, 30, 70] * 40]
    context = fca_dynamic.make_context("\n".join(["age,job", *lines]), scale={"age": scale})
    rules = context.attach_rules(targets=[target])
    assert Implication([trivial], target) in rules
    assert [rule.premise for rule in rules.top()] == [("job=school",)]
    with pytest.raises(KeyError, match="Only one property can be negated"):
        context.attach_rules(targets=["not age"])


def test_check_reads_a_negation(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.basket").write_text("tea,jam\ncola,ice\ntea\n")
    (tmp_path / "good.basket").write_text("tea,jam\ntea\n")
    (tmp_path / "bad.basket").write_text("tea,jam\ntea,ice\n")
    flags = ["--target", "not ice", "--min-support", "2"]
    assert main(["basis", "old.basket", *flags, "-o", "s.fcad"]) == 0
    assert main(["check", "s.fcad", "good.basket"]) == 0
    assert main(["check", "s.fcad", "bad.basket"]) == 3
    assert "r2: tea -> not ice" in capsys.readouterr().out


@needs_compiled
def test_known_counts(data):
    votes = fca_dynamic.load(data / "contexts" / "votes.cxt")
    basis = votes.attach_basis("d", targets=["democrat", "not democrat"], min_support=10)
    assert [len(basis.sector(name)) for name in basis.targets] == [405, 264]


@pytest.mark.parametrize("route", ["formulas", "counts"])
def test_many_negations_share_a_search_and_stand_in_no_premise(route):
    chance = random.Random(0)
    rows = [{name for name in "abcde" if chance.random() < 0.5} for _ in range(300)]
    rows = [row | {"f"} if not {"a", "b"} <= row and "c" in row else row for row in rows]
    with asking_for(route):
        context = context_of("abcdef", rows)
        rules = context.attach_rules(targets=["f", "not a", "not c", "not f"], max_premise=2)
        assert Implication(["a", "b"], "not f") in rules
        assert_exact(rules, oracle_of(context))
        context.add_objects({f"n{i}": ["g"] for i in range(40)}, create_properties=True)
        assert Implication(["g"], "not c") in rules
        assert_exact(rules, oracle_of(context))
