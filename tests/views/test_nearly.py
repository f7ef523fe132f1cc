"""Dependencies that nearly hold, and written ones that `check` holds records to."""

import json
import random
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca

from ..cli.conftest import run  # noqa: F401

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def by_brute_force(records, least):
    """Map each near dependency to its confidence and exceptions. Records are given by name."""

    def changes(values):
        return len(values) - max(values.count(value) for value in values if value)

    found = {}
    for a, d in permutations(next(iter(records.values())), 2):
        peers = {g: [o[d] for o in records.values() if o[a] == r[a]] for g, r in records.items()}
        peers = {g: them for g, them in peers.items() if records[g][a] and them[1:] and any(them)}
        needed = sum(map(changes, {records[g][a]: group for g, group in peers.items()}.values()))
        if not needed or changes([records[g][d] for g in peers]) < 2 * needed:
            continue
        confidence = 1 - Fraction(needed, len(peers))
        exceptions = tuple(
            (g, records[g][d], usual)
            for g, group in peers.items()
            for usual in set(group) - {records[g][d], None}
            if 2 * group.count(usual) > len(group)
        )
        if confidence >= least:
            found[(a,), d] = float(confidence), exceptions
    return found


def dirty(chance, blank):
    n = chance.randrange(9)
    record = {"id": f"i{n}", "a": f"a{n % 4}", "b": f"b{n % 2}", "c": chance.choice("pppppq")}
    for column in record:
        if chance.random() < 0.06:
            record[column] = chance.choice([None, f"{column}1", f"typo{chance.randrange(3)}"])
        elif column == blank and n % 4 < 2 and chance.random() < 0.9:
            record[column] = None
    return record


@given(
    seed=st.integers(0, 10_000),
    count=st.integers(1, 60),
    least=st.sampled_from(["0.5", "0.75", "0.9", "0.95", "1"]),
    blank=st.sampled_from([None, "id", "a", "b"]),
)
def test_against_the_definition(seed, count, least, blank):
    chance = random.Random(seed)
    context = fca.make_context("id,a,b,c\ni0,a0,b0,p", scale="nominal", objects="id")
    view = context.attach_dependencies()
    for_b = context.attach_dependencies(targets=["b"])
    given = [dirty(chance, blank) for _ in range(count)]
    context.add_records(given, window=count)
    records = dict(zip(context.objects, given, strict=True))
    for name in chance.sample(list(records), count // 9):
        context.remove_object(name)
        del records[name]
    found = view.nearly(float(least))
    expected = by_brute_force(records, Fraction(least))
    assert {(n.premise, n.conclusion): (n.confidence, n.exceptions) for n in found} == expected
    assert [n.confidence for n in found] == sorted((c for c, _ in expected.values()), reverse=True)
    assert list(for_b.nearly(float(least))) == [n for n in found if n.conclusion == "b"]


def towns(typos):
    lines = [f"{100 + i % 4},{typos.get(i, f'town{i % 2}')},{i % 3},{i % 7}" for i in range(200)]
    Path("t.csv").write_text("\n".join(["zip,city,kind,amount", *lines]))


def test_values_of_other_scales():
    text = "k,late,n\n" + "a,yes,1\nb,no,9\n" * 20 + "a,no,7\n"
    context = fca.make_context(text, scale={"n": fca.scales.bins([5])})
    found = {str(near): near.exceptions for near in context.attach_dependencies().nearly()}
    assert found["k -> late"] == (("r41", "no", "yes"),)
    assert found["k -> n"] == (("r41", "n>=5", "n<5"),)


def exceptions_in(text, **options):
    view = fca.make_context(text, **{"scale": "nominal"} | options).attach_dependencies()
    return {str(near): near.exceptions for near in view.nearly()}


@pytest.mark.parametrize("options", [{"object_names": False}, {"objects": "zip"}])
def test_a_blank_premise_neither_makes_nor_hides_a_near_dependency(options):
    clean = "zip,city\n" + "101,Ely\n102,Rye\n" * 20
    assert "zip -> city" not in exceptions_in(clean + ",Ely\n" * 9 + ",Rye", **options)
    found = exceptions_in(clean + ",Ely\n,Rye\n" * 9 + "101,Eyl", **options)
    assert [one[1:] for one in found["zip -> city"]] == [("Eyl", "Ely")]


def test_a_value_is_not_blamed_for_differing_from_gaps(run):  # noqa: F811
    text = "zip,city\n" + "101,Ely\n102,Rye\n" * 40 + "103,\n103,\n103,Wem\n"
    assert exceptions_in(text)["zip -> city"] == ()
    Path("t.csv").write_text(text)
    Path("r.txt").write_text("zip -> city")
    found = json.loads(run("check r.txt t.csv --json", status=3))
    assert found["violations"][0]["objects"] == ["r81", "r82"]


def test_the_lowest_rank_is_no_gap():
    text = "k,n\n" + "a,1\nb,9\n" * 20 + "a,7\n"
    found = exceptions_in(text, scale={"n": fca.scales.ordinal([5])})
    assert found["k -> n"] == (("r41", "n>=5", "not n>=5"),)


def orders(ids):
    lines = [f"{i % 2},{ids.get(i, f'k{i}')},{i % 7}" for i in range(200)]
    Path("t.csv").write_text("\n".join(["kind,id,day", *lines]))


def test_the_records_with_a_repeated_id_are_named(run):  # noqa: F811
    orders({})
    assert "repeats" not in run("dependencies t.csv")
    orders({50: "k11"})
    assert "\n{id} is a key but for repeats: r12 and r51\n" in run("dependencies t.csv")
    named = fca.load("t.csv", scale="nominal", objects="id").attach_dependencies()
    assert "{id} is a key but for repeats: k11 and k11 (2)\n" in str(named)
    orders({100 + i: f"k{i}" for i in range(7)})
    assert "r5 and r105; and 2 more\n" in run("dependencies t.csv")
    assert "r6 and r106; r7 and r107\n" in run("dependencies t.csv --all")


@pytest.mark.parametrize("flags", ["", "--max-premise 1"])
def test_equal_records_are_named(run, flags):  # noqa: F811
    orders({17: "k3"})
    assert "agree on all columns: r4 and r18\n" in run(f"dependencies t.csv {flags}")


@pytest.mark.parametrize("ids", [("K1", "k1"), ("a b", "ab"), ("\u1e9e", "SS")])
def test_names_that_are_spelled_apart(ids):
    text = "id,a\n{},x\n{},y".format(*ids)
    view = fca.make_context(text, scale="nominal", objects="id").attach_dependencies()
    assert "spellings that count as different: id has" in str(view)


def test_the_command_shows_each_bad_cell_once(run):  # noqa: F811
    towns({7: "twon1", 8: "", 20: "a", 30: "b", 40: "c"})
    said = run("dependencies t.csv")
    assert "zip -> city  (confidence 97.5%, 5 exceptions)\n" in said
    assert "r8 has twon1 in place of town1, for zip=103" in said
    assert "r9 has a gap in place of town0" in said
    assert ("r41" in said, "--all" in said) == (False, True)
    assert run("dependencies t.csv --all").count("r41 has c") == 1
    towns({})
    assert "nearly" not in run("dependencies t.csv")


def test_spellings_are_named(run):  # noqa: F811
    Path("t.csv").write_text("id,city,zip\nk1,St Ives,1\nK1,ST  IVES,1\nk2,Rye,2\n")
    assert "id has k1 and K1; city has ST  IVES and St Ives" in run("dependencies t.csv")
    run("dependencies t.csv -o out.txt")
    assert "ST  IVES" in run.err


@pytest.mark.parametrize("suffix", ["txt", "csv", "json"])
def test_what_is_exported_can_be_checked(run, suffix):  # noqa: F811
    header = "id,zip,city,late,old,none\n"
    Path("t.csv").write_text(header + "a,1,Ely,yes,no,\nb,1,Ely,yes,no,\nc,2,Rye,no,yes,\n")
    run(f"dependencies t.csv -o r.{suffix}")
    assert "0 of 3 records" in run(f"check r.{suffix} t.csv")
    Path("d.csv").write_text(header + "a,1,Ely,yes,no,\na,2,Rye,no,yes,\n")
    said = run(f"check r.{suffix} d.csv", status=3)
    assert "a (2): id -> zip: both have id=a, but a has zip=1 and a (2) has zip=2" in said


@pytest.mark.parametrize("flags", ["", "--scale nominal", "--scale amount=none", "--scale auto"])
def test_written_dependencies_name_the_records(run, flags):  # noqa: F811
    towns({0: "twon0", 9: "town0"})
    Path("r.txt").write_text("zip -> city\nzip, kind -> city\n")
    found = json.loads(run(f"check r.txt t.csv --json {flags}", status=3))
    assert [one["objects"] for one in found["violations"]] == [["r1", "r10"]] * 2
    run(f"check r.txt t.csv --tolerance 1% {flags}")
    run(f"check r.txt t.csv --tolerance 0.9% {flags}", status=3)


def test_near_ones_are_checked_with_a_tolerance(run):  # noqa: F811
    towns({7: "twon1"})
    fca.load("t.csv", scale="nominal").attach_dependencies().nearly().tofile("r.txt")
    run("check r.txt t.csv", status=1)
    assert "1 of 200 records" in run("check r.txt t.csv --tolerance 1%")


@pytest.mark.parametrize(
    ("rules", "records", "flags", "status", "said"),
    [
        ("zip -> city", "zip,city\n1,Ely\n1,Rye\n2,Wem\n", "", 3, "r2: zip -> city"),
        ("zip -> city\nzip=2 -> city=Rye", "zip,city\n1,Ely\n1,Ely\n2,Wem\n", "", 3, "r3: zip=2"),
        ("id -> ok", "id,ok,b\np,1,0\np,0,0\nq,1,1\n", "", 3, "p (2): id -> ok"),
        ("zip -> citty", "zip,city\n7,Ely\n7,Ely\n", "", 1, "did you mean 'city'"),
        ("zip -> city", "zip,city,n\n7,,a\n7,,b\n", "", 1, "nothing but gaps"),
        ("zip -> city", "zip,city,n\n1,A,a\n1,B,b\n", "--scale city=none", 1, "left out"),
        ("zip -> city", "zip,city\n1,Ely\n1,Ely\n2,Rye,x\n2,Rye\n", "", 1, "line 4"),
        ("a -> b", "a,b\nno,yes\nno,no\nyes,yes\n", "", 0, "0 of 3"),
        ("a -> b", "a,b\nno,yes\nno,no\nyes,yes\n", "--scale nominal", 3, "1 of 3"),
        ("a -> b", "a,b\nno,yes\nno,no\nyes,yse\nno,no\n", "", 1, "not yes or no"),
    ],
)
def test_which_rules_are_dependencies(run, rules, records, flags, status, said):  # noqa: F811
    Path("r.txt").write_text(rules)
    Path("t.csv").write_text(records)
    assert said in run(f"check r.txt t.csv {flags}", status=status) + run.err
