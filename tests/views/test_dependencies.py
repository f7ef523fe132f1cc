"""Keys and dependencies between columns, against the oracle under edits."""

import json
import pickle
import random
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic import Implication, LimitError
from fca_dynamic.algorithms.runtime import costs
from fca_dynamic.scaling.column_scale import CATEGORY_KINDS

from ..cli.conftest import run  # noqa: F401
from ..oracle import dependencies
from ..samples import ROOT, members_of, needs_compiled

STAFF = ROOT / "docs" / "staff.csv"


def records_of(context):
    scaling = context.scaling
    # A column of categories stays without a property, unless the user has removed its last one.
    emptied = {s.column for s in scaling._scales if s.kind in CATEGORY_KINDS and not s.removed}
    columns = {c: set(own) for c, own in scaling.columns.items() if own or c in emptied}
    rows = {name: set(context.intension([name])) for name in context.objects}
    records = {
        g: {c: frozenset(row & own) for c, own in columns.items()} for g, row in rows.items()
    }
    return list(columns), records


def assert_exact(view, context):
    columns, records = records_of(context)
    found, keys = dependencies(columns, records.values())
    longest = len(columns) if view.max_premise is None else view.max_premise
    targets = columns if view.targets is None else view.targets
    assert members_of(view) == {(p, d) for p, d in found if d in targets and len(p) <= longest}
    assert sorted(map(sorted, view.keys)) == sorted(sorted(k) for k in keys if len(k) <= longest)
    supports = [
        len(records) - len({tuple(record[c] for c in one.premise) for record in records.values()})
        for one in view.sorted()
    ]
    assert list(map(view.support, view.sorted())) == supports == sorted(supports, reverse=True)


def refutes(records, pair, dependency):
    one, other = (records[name] for name in pair)
    agrees = all(one[c] == other[c] for c in dependency.premise)
    return agrees and one[dependency.conclusion] != other[dependency.conclusion]


def record(chance):
    a, b = chance.choice("xyz"), chance.choice("uv")
    c = a + b if chance.random() < 0.9 else "odd"
    return {"a": a, "b": b, "c": c, "d": chance.choice(["p", "q", None]), "n": chance.randint(0, 3)}


def table(chance, count):
    lines = [",".join(str(v or "") for v in record(chance).values()) for _ in range(count)]
    text = "\n".join(["a,b,c,d,n", "x,u,xu,p,1", *lines])
    scales = dict.fromkeys("abcd", "nominal") | {"n": fca.scales.ordinal([1, 2])}
    return fca.make_context(text, scale=scales, header=True, object_names=False, total_row=False)


def edit(context, chance, serial):
    objects, properties = list(context.objects), list(context.properties)
    new = [record(chance) for _ in range(chance.choice([1, 1, 4]))]
    some = chance.sample(objects, min(len(objects), chance.choice([1, 1, 5])))
    edits = [
        lambda: context.add_records(new),
        lambda: context.add_records(new, window=max(1, len(objects))),
        lambda: context.remove_objects(some),
        lambda: context.set_property(chance.choice(properties), some),
        lambda: context.rename_property(chance.choice(properties), f"p{serial}"),
        lambda: context.add_property(f"p{serial}", some),
    ]
    if len(properties) > 1:
        edits.append(lambda: context.remove_property(chance.choice(properties)))
    if some and len(properties) > 1:
        edits.append(lambda: context.rename_object(some[0], f"o{serial}"))
        edits.append(lambda: context.set_object(some[0], chance.sample(properties, 2)))
    return chance.choice(edits + edits[:3])()


@pytest.mark.parametrize("sorted_records", [2, 1000])
@given(seed=st.integers(0, 10_000), count=st.integers(0, 12))
@example(seed=1512, count=2)  # an empty column goes, and the vacant slots close up
def test_under_edits(sorted_records, seed, count):
    chance = random.Random(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(costs, "SORTED_RECORDS", sorted_records)
        context = table(chance, count)
        context.attach_dependencies()
        context.attach_dependencies(targets=["c", "n"], max_premise=chance.randint(0, 2))
        for serial in range(8):
            before = [set(view) for view in context.views]
            change = edit(context, chance, serial)
            columns, records = records_of(context)
            for view, old in zip(context.views, before, strict=True):
                assert_exact(view, context)
                own = change[view]
                assert (set(own.removed), set(own.added)) == (old - set(view), set(view) - old)
                pairs = [(g, h) for g in records for h in records]
                staying = [one for one in old if {*one.premise, one.conclusion} <= set(columns)]
                failing = {one for one in staying if any(refutes(records, p, one) for p in pairs)}
                assert set(own.broken) == failing
                assert all(refutes(records, pair, one) for one, pair in own.broken.items())
            assert str(pickle.loads(pickle.dumps(change))) == str(change)
            if serial == 3:
                context = pickle.loads(pickle.dumps(context))


def test_a_long_window_closes_up_its_slots():
    chance = random.Random(1)
    context = table(chance, 20)
    view = context.attach_dependencies()
    for _ in range(30):
        context.add_records([record(chance) for _ in range(9)], window=14)
        assert_exact(view, context)


@pytest.fixture
def staff():
    return fca.load(STAFF, scale="nominal")


GUS = {"name": "Gus", "zip": "20095", "city": "Hamborg", "grade": "A", "pay": "40"}


def test_a_broken_dependency_shows_two_records(staff, tmp_path):
    staff.attach_dependencies()
    staff.save(tmp_path / "staff.fcad")
    context = fca.load(tmp_path / "staff.fcad")
    (view,), heard = context.views, []
    view.subscribe(heard.append)
    earlier = view.copy()
    change = context.add_records([GUS])
    older, younger = change.broken[Implication(["zip"], "city")]
    assert (older in ("Cy", "Dee"), younger) == (True, "Gus")
    assert f"both have zip=20095, but {older} has city=Hamburg and Gus has city=Hamborg" in str(
        heard[0]
    )
    assert "- key {zip, grade}" in str(change)
    assert context.violations(earlier).keys() == change.broken.keys()
    assert not context.violations(view)
    assert staff.views[0] == earlier != view
    context.remove_object("Gus")
    assert (view, view.keys) == (earlier, earlier.keys)


def test_a_failed_batch_and_a_limit_change_nothing(staff):
    with pytest.raises(KeyError), staff.batch():
        staff.add_records([GUS])
        view = staff.attach_dependencies()
        staff.remove_object("nobody")
    assert Implication(["zip"], "city") in view
    with pytest.raises(LimitError, match=r"dependencies.*targets or max_premise"):
        staff.attach_dependencies(max_implications=len(view) - 1)
    staff.attach_dependencies(max_implications=len(view))


def test_every_way_out(staff):
    pytest.importorskip("pandas")
    view = staff.attach_dependencies(max_premise=1)
    assert {"zip -> city  # support 3", "name -> pay  # support 0"} < set(
        view.tostring().split("\n")
    )
    written = json.loads(view.tostring("json"))["dependencies"]
    assert {(*one["premise"], *one["conclusion"]) for one in written} == {
        (*one.premise, one.conclusion) for one in view
    }
    assert "{name}" in view._repr_html_()
    pyarrow = pytest.importorskip("pyarrow")
    assert pyarrow.table(view)["support"].to_pylist() == view.todataframe().support.tolist()


def test_errors_say_what_to_do(drinks, staff):
    with pytest.raises(ValueError, match="scale='nominal'"):
        drinks.attach_dependencies()
    with pytest.raises(KeyError, match="unknown column 'cty'; did you mean 'city'"):
        staff.attach_dependencies(targets=["cty"])
    binned = fca.load(STAFF, scale={"pay": fca.scales.bins([45]), "grade": None})
    assert "not by value: pay" in str(view := binned.attach_dependencies())
    assert not any("grade" in (*one.premise, one.conclusion) for one in view)


def test_a_column_with_too_many_values(run, monkeypatch):  # noqa: F811
    monkeypatch.setattr("fca_dynamic.io.tables.checks.MAX_PROPERTIES", 30)
    lines = [f"k{i % 2},{i % 20},{i // 2 * 1.5}" for i in range(100)]
    Path("t.csv").write_text("\n".join(["kind,code,amount", *lines]))
    run("dependencies t.csv", status=1)
    assert "'amount' has 50 values" in run.err
    assert "--scale amount=none" in run.err
    assert "code -> kind  (support 80)" in run("dependencies t.csv --scale amount=none")


def test_the_commands(run):  # noqa: F811
    Path("staff.csv").write_bytes(STAFF.read_bytes())
    Path("new.csv").write_text(f"{','.join(GUS)}\n{','.join(GUS.values())}\n")
    assert run("dependencies staff.csv --top 1 --format text") == "zip -> city  # support 3\n"
    assert "... and 6 more" in run("dependencies staff.csv --top 1")
    run("dependencies staff.csv -o s.fcad --max-implications 7")
    assert run("dependencies s.fcad") == run("dependencies staff.csv")
    assert "Gus has city=Hamborg" in run("check s.fcad new.csv", status=3)
    found = json.loads(run("check s.fcad new.csv --json", status=3))
    assert found["dependencies"][0]["objects"][1] == "Gus"
    assert "0 of 9 dependencies and keys broken" in run("check s.fcad staff.csv")
    assert "the same as a fresh build" in run("replay s.fcad --window 3 --check")
    assert '"noun":"dependencies"' in run("report s.fcad")
    Path("two.csv").write_text("name,zip,city,grade,pay\nHal,10115,Berlin,A,50\n")
    assert "Gus has city=Hamborg" in run("append s.fcad new.csv")
    assert json.loads(run("append s.fcad two.csv --json"))["views"][0]["broken"]


@needs_compiled
@pytest.mark.parametrize(
    ("path", "count", "first"),
    [
        ("records/flights.csv.gz", 2, None),
        ("formats/adult.data", 78, {"c4 -> c5", "c5 -> c4"}),
        ("formats/house-votes-84.data", 53, None),
    ],
)
def test_known_counts(data, path, count, first):
    context = fca.load(data / path, scale="nominal", header="flights" in path, object_names=False)
    view = context.attach_dependencies()
    assert (len(view), view.keys) == (count, ())
    assert first in (None, set(map(str, view.sorted()[:2])))
    context.remove_objects(context.objects[:: context.shape.objects // 40])
    assert view == context.attach_dependencies()


def test_a_category_made_by_hand_belongs_to_its_column(staff):
    view = staff.attach_dependencies()
    staff.add_property("city=Kiel", ["Ann"])
    assert Implication(["zip"], "city") not in view
    staff.add_records([{"name": "T", "zip": "1", "city": "Kiel", "grade": "A", "pay": "40"}])
    assert not staff.violations(view)
    assert set(view) == set(staff.copy().attach_dependencies())


@pytest.mark.filterwarnings("ignore:.*renamed 1 object")
def test_a_key_that_is_lost_alone_is_a_change(run):  # noqa: F811
    Path("s.csv").write_text("id,zip,city\na,10,A\nb,10,B\nc,20,A\nd,20,B\n")
    run("dependencies s.csv -o s.fcad")
    for row, said in ("e,10,A", "{zip, city}: a and e"), ("a,30,C", "{id}: a and a (2)"):
        Path("new.csv").write_text(f"id,zip,city\n{row}\n")
        assert f"key {said} agree on it" in run("check s.fcad new.csv", status=3)
    assert fca.load("s.fcad").add_records([{"id": "e", "zip": 10, "city": "A"}])
    Path("none.csv").write_text("id,zip,city\n")
    run("check s.fcad none.csv", status=1)
    assert json.loads(run("append s.fcad new.csv --json"))["views"][0]["lost_keys"] == [["id"]]
    Path("new.csv").write_text("id,zip,city\nf,40,D\n")
    run("check s.fcad new.csv --strict")


def test_a_property_that_a_column_adopts_later():
    text = "name,zip,day\nAnn,a,2024-01-01\nBob,a,2024-01-01\nCy,b,2024-01-01"
    context = fca.make_context(text, scale={"day": fca.scales.calendar("weekday")})
    view = context.attach_dependencies()
    context.add_property("day.weekday=Tue", ["Ann"])
    context.add_records([{"name": "Dee", "zip": "c", "day": "2024-01-02"}])
    assert not context.violations(view)
    assert view.keys == (("name",), ("zip", "day"))
