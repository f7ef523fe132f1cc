"""A category goes with its last record, and every view stays exact."""

import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic.algorithms.routes import asking_for

from ..samples import assert_exact, attach_every_view, members_of, oracle_of

PATIENTS = "id,email,ward\np0,ada@x.org,north\np1,bob@x.org,north\np2,cy@x.org,south\n"


@pytest.fixture
def patients(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return fca.make_context(PATIENTS, scale="auto")


def saved(context):
    context.save("s.fcad", overwrite=True)
    assert fca.load("s.fcad") == context
    return Path("s.fcad").read_bytes()


WAYS = {
    "removed": lambda c: c.remove_object("p0"),
    "window": lambda c: c.add_records([{"id": "p3", "email": "d", "ward": "north"}], window=3),
    "replaced": lambda c: c.set_object("p0", ["ward=north"]),
    "cell": lambda c: c.set_cell("p0", "email=ada@x.org", False),
    "column": lambda c: c.set_property("email=ada@x.org", []),
    "property": lambda c: c.remove_property("email=ada@x.org"),
    "all records": lambda c: c.remove_objects(c.objects),
}


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
def test_a_value_leaves_the_table_the_scaling_and_the_file(patients, way):
    patients.attach_basis(targets=["email"])
    patients.attach_dependencies()
    assert b"ada@" in saved(patients)
    way(patients)
    assert "ada@" not in f"{patients.properties} {patients.scaling.columns}"
    assert b"ada@" not in saved(patients)


def test_a_removed_category_does_not_come_back_and_an_emptied_one_does(patients):
    patients.remove_property("email=ada@x.org")
    patients.remove_object("p2")
    saved(patients)
    patients = fca.load("s.fcad")
    patients.add_records([{"id": "p3", "email": "ada@x.org", "ward": "south"}])
    assert patients.intension(["p3"]) == ("ward=south",)


def test_a_column_whose_properties_are_all_removed_is_left_out(patients):
    for name in patients.scaling.columns["email"]:
        patients.remove_property(name)
    patients.add_records([{"id": "p3", "email": "di@x.org", "ward": "south"}])
    assert b"@" not in saved(patients)[:-32]


def test_the_other_values_of_a_targets_column_go(patients):
    Path("p.csv").write_text(PATIENTS)
    context = fca.rules_for("p.csv", "email=bob@x.org").context
    context.remove_objects(["p0", "p1"])
    assert b"ada@" not in saved(context) and "email=bob@x.org" in context.properties


def test_what_the_user_has_named_stays(patients):
    views = [patients.attach_basis(targets=[name]) for name in ("ward=south", "not email=cy@x.org")]
    patients.rename_property("email=ada@x.org", "first")
    patients.remove_objects(["p0", "p2"])
    assert (
        " ".join(patients.properties)
        == "first email=bob@x.org email=cy@x.org ward=north ward=south"
    )
    assert [view.targets for view in views] == [("ward=south",), ("not email=cy@x.org",)]


@pytest.mark.parametrize("scale", ["auto", "nominal"])
def test_declared_categories_stay(scale):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"a": pandas.Categorical([*"uvv"]), "b": [*"pqq"]}, index=[*"xyz"])
    context = fca.Context.fromdataframe(frame, scale=scale)
    context.remove_object("x")
    assert context.properties == ("a=u", "a=v", "b=q")


def test_a_batch_can_move_a_category(patients):
    with patients.batch():
        patients.remove_object("p2")
        patients.add_object("p3", ["ward=south"])
    assert patients.properties[-3:] == ("email=bob@x.org", "ward=north", "ward=south")


def test_an_item_goes_only_under_a_window_and_a_column_never():
    baskets = fca.Context.frombaskets([["tea"], ["jam"], ["rye"]])
    crosses = fca.make_context(baskets.tostring())
    for context in baskets, crosses:
        context.remove_object("r1")
        assert context.properties == ("tea", "jam", "rye")
        context.add_records([["rye"]], window=2)
    assert (baskets.properties, len(crosses.properties)) == (("rye",), 3)


@pytest.mark.parametrize("route", ["counts", "formulas", "one search", "rebuild"])
@given(seed=st.integers(0, 10_000))
def test_every_view_is_exact_under_a_window(route, seed):
    chance = random.Random(seed)

    def day(number, size):
        items = [f"i{i}" for i in range(number, number + 4)]
        return [["bread", *chance.sample(items, 2)][chance.randrange(2) :] for _ in range(size)]

    with asking_for(route):
        context = fca.Context.frombaskets([["bread"], *day(0, 6)])
        views = attach_every_view(context)
        views.append(context.attach_basis("d", system="reduced", min_support=2))
        views.append(context.attach_basis("stem", min_support=2))
        views.append(context.attach_rules(significance=0.999, max_premise=2))
        for number in range(1, 6):
            before = list(map(members_of, views))
            change = context.add_records(day(number, 4), window=7)
            named = set(views[6].targets)
            assert all(context.extension([name]) for name in set(context.properties) - named)
            for view, old in zip(views, before, strict=True):
                assert_exact(view, oracle_of(context))
                assert members_of(change[view].removed) == old - members_of(view)
                assert members_of(change[view].added) == members_of(view) - old


def test_the_file_does_not_grow_with_ever_new_values(patients):
    patients.attach_rules(0.5, min_support=2)
    sizes = []
    for day in range(100, 400):
        records = [{"id": f"q{day}{i}", "email": f"{day}{i}@", "ward": "north"} for i in range(9)]
        patients.add_records(records, window=27)
        if day % 100 == 99:
            sizes.append(len(saved(patients)))
    assert max(sizes) < 1.05 * min(sizes)


def test_a_part_has_no_value_of_the_other_records_and_stays_scaled(patients):
    part = patients.take(["p1", "p2"])
    assert b"ada@" not in saved(part) and part.scaling
    assert b"@x" not in saved(patients.take(properties=["ward=north", "ward=south"]))
    assert fca.Context.frombaskets([["tea"], ["jam"]]).take(["r2"]).properties == ("jam",)


def test_removing_one_category_leaves_its_column(patients):
    patients.remove_object("p2")
    patients.remove_property("ward=north")
    patients.add_records([{"id": "p3", "email": "d", "ward": "south"}])
    assert patients.extension(["ward=south"]) == ("p3",)
