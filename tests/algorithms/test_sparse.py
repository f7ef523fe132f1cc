"""Single rows under a support, where a basis is revised from the change of the direct one."""

import io
import random
import threading

import pytest

from fca_dynamic import Context, LimitError
from fca_dynamic.algorithms import routes
from fca_dynamic.algorithms.live_basis import DirectBasis

from ..oracle import COMBINATIONS, Oracle, pairs
from ..samples import assert_exact, context_of, members_of, needs_compiled
from .test_updates import sparse_rows

SHAPES = [{"kind": kind, "system": system} for kind, system in COMBINATIONS]
SHAPES += [{"kind": "duquenne-guigues"}]


def tangled_row(chance, properties, rows):
    """A row that is likely to make or break an order among the properties."""
    known = list(rows.values()) or [set()]
    a, b = chance.choice(known), chance.choice(known)
    fresh = {p for p in properties if chance.random() < 0.4}
    return chance.choice([a, a, a & b, a | b, a ^ {chance.choice(properties)}, fresh])


def chained(basis, names):
    """All that the members and the equivalences of a basis give, one after another."""
    rules = [
        (set(rule.premise), getattr(rule, "conclusions", None) or [rule.conclusion])
        for rule in basis
    ]
    for name, others in basis.equivalences.items():
        rules += [({name}, others), (set(others), [name])]
    known = set(names)
    for _ in range(len(rules)):
        known.update(*[conclusions for premise, conclusions in rules if premise <= known])
    return known


@pytest.mark.parametrize("keeps_counts", [True, False])
@pytest.mark.parametrize("seed", range(24))
def test_every_kind_and_system_against_the_oracle(seed, keeps_counts, take_route, monkeypatch):
    """Without counts, the direct basis is mined, and then follows by the formulas."""
    if keeps_counts:
        take_route("counts")
    else:
        monkeypatch.setattr(DirectBasis, "build", lambda self, rows: self._mine(rows, self.options))
    chance = random.Random(seed)
    properties = [f"m{i}" for i in range(5)]
    rows = {}
    for i in range(6):
        rows[f"g{i}"] = tangled_row(chance, properties, rows)
    context = context_of(properties, rows)
    bounds = {
        "min_support": chance.choice([1, 2, 2, 0.3]),
        "max_premise": chance.choice([None, None, 2, 3]),
    }
    views = [context.attach_basis(**shape, **bounds) for shape in SHAPES]
    monkeypatch.delattr(routes, "build") if keeps_counts else take_route("formulas")
    for step in range(25):
        before = [(members_of(view), view.equivalences) for view in views]
        if chance.random() < len(rows) / 16:
            names = chance.sample(list(rows), min(len(rows), chance.choice([1, 1, 2])))
            rows = {name: row for name, row in rows.items() if name not in names}
            change = context.remove_objects(names)
        elif rows and chance.random() < 0.2:
            name = chance.choice(list(rows))
            rows[name] = tangled_row(chance, properties, rows)
            change = context.set_object(name, rows[name])
        else:
            row = tangled_row(chance, properties, rows)
            if step % 8 == 3 and len(properties) < 7:
                properties.append(f"m{len(properties)}")
                row = row | {properties[-1]}
            rows[f"n{step}"] = row
            change = context.add_object(f"n{step}", row, create_properties=True)
        oracle = Oracle(properties, rows.values())
        for view, (members, equivalences) in zip(views, before, strict=True):
            assert_exact(view, oracle)
            assert members_of(change[view].added) == members_of(view) - members
            assert members_of(change[view].removed) == members - members_of(view)
            asked = chance.sample(properties, chance.randint(0, 3))
            assert set(view.closure(asked)) == chained(view, asked)
            now = view.equivalences.items()
            assert change[view].added_equivalences.items() == now - equivalences.items()
            assert change[view].removed_equivalences.items() == equivalences.items() - now


@needs_compiled
@pytest.mark.parametrize("max_premise", [None, 2])
@pytest.mark.parametrize("items", [100, 900])
def test_large_sectors_are_looked_up_as_they_would_be_scanned(items, max_premise, take_route):
    """With 900 items the premises are lists. The searches of a fresh build use no counts."""
    chance = random.Random(items)

    def basket():
        weights = [(rank + 1) ** -1.1 for rank in range(items)]
        return [
            f"i{item}" for item in chance.choices(range(items), weights, k=chance.randint(1, 9))
        ]

    context = Context.frombaskets(
        [[f"i{i}"] for i in range(items)] + [basket() for _ in range(900)]
    )
    bounds = {"min_support": 2, "max_premise": max_premise}
    take_route("counts")
    views = [context.attach_basis(**shape, **bounds) for shape in SHAPES]
    assert len(views[0].sector("i0")) > 250  # so many get an index
    for step in range(60):
        context.add_object(f"new{step}", [*basket(), f"rare{step // 2}"], create_properties=True)
        context.remove_object(chance.choice(context.objects))
    take_route("formulas")
    fresh = Context.fromcontext(context)
    for view, shape in zip(views, SHAPES, strict=True):
        assert view == fresh.attach_basis(**shape, **bounds)


@pytest.mark.parametrize("shape", SHAPES)
def test_items_vanish_under_a_window(shape):
    chance = random.Random(0)
    context = Context.frombaskets(sparse_rows(chance, 40, 6))
    basis = context.attach_basis(**shape, min_support=2)
    for day in range(8):
        context.add_records([*sparse_rows(chance, 20, 6), *[["m1", f"day{day}"]] * 2], window=40)
        rows = [context.intension([name]) for name in context.objects]
        assert_exact(basis, Oracle(context.properties, rows))
    assert "day0" not in context.properties


@pytest.mark.parametrize("shape", SHAPES[1:-1])
def test_columns_without_a_cross_take_little_room_in_a_file(shape, tmp_path):
    properties = [f"m{i}" for i in range(1500)]
    context = context_of(properties, [["m0", "m1"], ["m0", "m1"], ["m2"]])
    basis = context.attach_basis(**shape, min_support=2)
    context.save(tmp_path / "wide.fcad")
    assert (tmp_path / "wide.fcad").stat().st_size < 30 * len(properties)
    (opened,) = Context.fromfile(tmp_path / "wide.fcad").views
    assert (pairs(opened), opened.equivalences) == (pairs(basis), basis.equivalences)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_wide_table_is_refused_by_its_disjoint_pairs_and_only_past_the_limit(shape, monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.NARROW", 0)
    properties = [f"m{i}" for i in range(7)]
    context = context_of(properties, [[name] for name in properties])
    size = len(context.copy().attach_basis(**shape))
    assert len(context.copy().attach_basis(**shape, max_implications=size)) == size
    for search in "live_basis.build", "duquenne_guigues.pseudo_intents":
        monkeypatch.delattr(f"fca_dynamic.algorithms.{search}")
    with pytest.raises(LimitError):
        context.attach_basis(**shape, max_implications=size - 1)


def test_pairs_do_not_count_where_a_constant_makes_their_premise_too_long():
    context = Context.frombaskets([["bag", f"i{i}"] for i in range(200)])
    assert len(context.attach_basis("stem", max_premise=2, max_implications=10)) == 1


def test_long_work_needs_no_terminal(monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.progress.DELAY", 0)
    monkeypatch.setattr("sys.stderr", object())
    assert pairs(context_of("ab", ["ab", "b"]).attach_basis()) == {(frozenset(), "b")}


def test_work_that_cannot_count_its_steps_shows_its_time(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.progress.DELAY", 0.001)
    shown = threading.Event()
    terminal.write = lambda text: "spent" in text and shown.set()
    monkeypatch.setattr("fca_dynamic.io.table_text", lambda *_: shown.wait(60))
    assert context_of([f"m{i}" for i in range(1000)], [["m0"]]).tostring() is True
