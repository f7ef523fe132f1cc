"""To dependencies, the column that names the objects is a column like any other."""

import pickle
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic.io import fcad
from fca_dynamic.io.source import Source
from fca_dynamic.live.migrations import migrated
from fca_dynamic.live.packed import Packed
from fca_dynamic.live.serialization import unpack

from ..cli.conftest import run  # noqa: F401
from ..oracle import dependencies
from ..samples import members_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

IDS = ["ann", "ann", "ann (2)", "ann (3)", "bob", "cy", "dee", "eve", "a=x", "r2", "r3", ""]


def drawn(chance, count):
    return [
        {"id": chance.choice(IDS), "a": chance.choice("xy"), "b": chance.choice("uvw")}
        for _ in range(count)
    ]


def loaded(records, **options):
    text = "\n".join(["id,a,b", *(",".join(record.values()) for record in records)])
    return fca.make_context(text, scale="nominal", header=True, **{"objects": "id"} | options)


def edit(context, records, chance, serial):
    """Make the same edit in a context and in a list of records."""
    i = chance.randrange(len(records))
    name = context.objects[i]
    new = drawn(chance, chance.choice([1, 2, 5]))
    kind = chance.choice(["add", "window", "window", "nameless", "remove", "rename", "by hand"])
    free = [one for one in IDS if one not in (*context.objects, "a=x", "")] or [f"o{serial}"]
    if kind == "nameless":
        context.add_records([{"a": one["a"], "b": one["b"]} for one in new])
        records += [one | {"id": ""} for one in new]
    elif kind == "remove" and len(records) > 1:
        context.remove_object(name)
        del records[i]
    elif kind == "rename":
        records[i] = records[i] | {"id": chance.choice(free)}
        context.rename_object(name, records[i]["id"])
    elif kind == "by hand":
        records.append(records[i] | {"id": chance.choice(free)})
        context.add_object(records[-1]["id"], context.intension([name]))
    else:
        window = 4 if kind == "window" else None
        context.add_records(new, window=window)
        records[:] = [*records, *new][-(window or 0) :]


@given(seed=st.integers(0, 10_000))
def test_under_edits_a_window_and_saving(tmp_path_factory, seed):
    chance = random.Random(seed)
    path = tmp_path_factory.mktemp("names") / "t.fcad"
    records = [{"id": "ann", "a": "x", "b": "u"}, *drawn(chance, 3)]
    context = loaded(records)
    context.attach_dependencies()
    for serial in range(10):
        (view,) = context.views
        found, keys = dependencies(["id", "a", "b"], records)
        assert (members_of(view), set(map(frozenset, view.keys))) == (found, keys)
        with context.batch() as change:
            for part in range(chance.choice([1, 1, 2])):
                edit(context, records, chance, f"{serial}.{part}")
        by_name = dict(zip(context.objects, records, strict=True))
        for one, pair in change.broken.items():
            first, second = map(by_name.get, pair)
            assert all(first[column] == second[column] for column in one.premise)
            assert first[one.conclusion] != second[one.conclusion]
        if serial % 3 == 0:
            context.save(path, overwrite=True)
            context = fca.load(path)
        elif serial % 3 == 1:
            context = pickle.loads(pickle.dumps(context))


@pytest.mark.parametrize(
    ("ids", "is_key"),
    [
        (["Report", "Report (2)"], True),
        (["r2", ""], True),
        (["a=x", "b"], True),
        (["", "?"], False),
        (["7", "7.0"], False),
        (["\u00e9", "e\u0301"], False),
    ],
)
def test_names_are_compared_as_any_column_is(ids, is_key):
    records = [{"id": name, "a": "x", "b": "u"} for name in ids]
    named = loaded(records).attach_dependencies()
    plain = loaded(records, objects=None, object_names=False).attach_dependencies()
    assert (set(named), named.keys) == (set(plain), plain.keys)
    assert (("id",) in named.keys) == is_key


def test_it_is_a_target_and_a_premise_and_is_shown():
    context = loaded([{"id": "ann", "a": "x", "b": "u"}, {"id": "bob", "a": "y", "b": "u"}])
    view = context.attach_dependencies()
    assert view.closure(["a"]) == ("id", "a", "b")
    assert list(map(str, context.attach_dependencies(targets=["id"]))) == ["a -> id"]
    change = context.add_records([{"id": "ann", "a": "y", "b": "u"}])
    assert "both have id=ann, but ann has a=x and ann (2) has a=y" in str(change[view])
    assert view.support((["id"], "b")) == 1


def test_another_table_may_be_named_by_another_column():
    records = [{"id": "ann", "a": "x", "b": "u"}, {"id": "bob", "a": "y", "b": "v"}]
    view = loaded(records).attach_dependencies()
    other = loaded([*records, {"id": "cy", "a": "y", "b": "v"}], objects="b")
    assert set(map(str, other.violations(view))) == {"a -> id", "b -> id"}


def test_an_index_that_is_called_like_a_column():
    context = fca.make_context(
        "id,id,a\np,k,x\nq,k,y\nr,k,z", scale="nominal", header=True, object_names=True
    )
    assert context.attach_dependencies().keys == (("id (names)",), ("a",))


def test_a_file_without_a_header(tmp_path):
    context = fca.make_context("ann,x\nbob,x", scale="nominal", header=False, object_names=True)
    view = context.attach_dependencies()
    assert view.keys == (("c0",),)
    (tmp_path / "later.csv").write_text("ann,y\n")
    context.add_records(tmp_path / "later.csv")
    assert view.keys == (("c0", "c1"),)


def test_a_part_knows_its_repeated_names():
    context = loaded([{"id": name, "a": "x", "b": "u"} for name in ("ann", "ann", "bob")])
    assert context.take(["ann", "ann (2)"]).attach_dependencies().keys == ()
    assert context.take(["ann (2)", "bob"]).attach_dependencies().keys == (("id",),)


def test_a_removed_name_leaves_the_file(tmp_path):
    context = loaded([{"id": name, "a": "x", "b": "u"} for name in ("secret", "secret", "bob")])
    context.attach_dependencies()
    context.remove_objects(context.objects[:2])
    context.save(tmp_path / "t.fcad")
    assert b"secret" not in (tmp_path / "t.fcad").read_bytes()


def test_a_replay_keeps_repeated_names(run):  # noqa: F811
    Path("t.csv").write_text("id,a\nann,x\nbob,y\nann,y\n")
    assert run("dependencies t.csv -o t.fcad") == ""
    assert "end: 0 dependencies, the same" in run("replay t.fcad --check")


def test_version_4_gains_the_column(tmp_path):
    """That version stored just what a table without names has, and the names beside it."""
    context = fca.make_context("a,b\nx,u\ny,u\nx,v", scale="nominal", object_names=False)
    context.attach_dependencies(max_implications=1)
    context.save(tmp_path / "t.fcad")
    _, (header, (rows, _, *blocks)) = fcad.read(Source.of_file(tmp_path / "t.fcad"))
    header["table"]["objects"] = ["ann", "ann (2)", "bob (1979)"]
    header["table"]["scaling"]["name_column"] = "id"
    del header["views"][0]["columns"]
    (state,) = unpack(migrated(Packed(header, [rows, *blocks]), 4)).states.values()
    assert set(map(str, state.named)) == {"id -> b", "b -> id"}
    assert state.keys == (("id", "a"), ("a", "b"))
    assert state.options.limit == 2
