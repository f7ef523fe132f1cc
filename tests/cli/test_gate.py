"""The daily gate: the faults that it catches, and the manual's line for cron."""

import json
import os
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import fca_dynamic as fca
from fca_dynamic.cli import main
from fca_dynamic.io import fcad
from fca_dynamic.live.packed import Packed
from fca_dynamic.live.serialization import pack

MANUAL = Path(__file__).parents[2] / "docs" / "from-pandas.md"


def day(number, size=200):
    """Records whose mix of depots, rate of delays and share of gaps vary from day to day."""
    chance = random.Random(number)
    weights = [chance.uniform(1, 4) for _ in range(4)]
    rate, gaps = chance.uniform(0.06, 0.22), chance.uniform(0.1, 0.2)
    return [
        {
            "depot": chance.choices("1234", weights)[0],
            "kind": chance.choice(["box", "letter"]),
            "kilos": f"{chance.uniform(1, 9):.2f}",
            "rush": chance.choice(["yes", "no"]),
            "note": "fragile" if chance.random() < 0.002 else "",
            "late": "" if chance.random() < gaps else "yes" if chance.random() < rate else "no",
        }
        for _ in range(size)
    ]


def write(name, records):
    lines = [records[0], *(record.values() for record in records)]
    Path(name).write_text("".join(",".join(line) + "\n" for line in lines))


@pytest.fixture(params=["rules", "basis --scale auto --min-support 50"])
def judge(request, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write("history.csv", [record for number in range(31) for record in day(number)])
    assert main([*request.param.split(), "history.csv", "--target", "late", "-o", "late.fcad"]) == 0

    def judge(records):
        write("today.csv", records)
        capsys.readouterr()
        status = main(
            ["check", "late.fcad", "today.csv", "--surprises", "--strict", "--format=json"]
        )
        found = json.loads(capsys.readouterr().out)
        named = {one["conclusion"] for one in found["surprises"]} | set(found["blank_columns"])
        assert status == (3 if named else 0)
        return named

    return judge


def changed(records, step=1, **cells):
    return [record | cells if i % step == 0 else record for i, record in enumerate(records)]


def test_ordinary_days_pass(judge):
    assert not any(judge(day(number)) for number in range(40, 48))
    assert not judge(sorted(day(50), key=lambda record: record["late"]))


@pytest.mark.parametrize("column", ["depot", "kind", "kilos", "rush", "late"])
def test_gaps_are_a_surprise(judge, column):
    assert f"{column}=?" in judge(changed(day(40), 2, **{column: ""}))
    for size in 200, 3:
        complete = [record for record in day(40) if record["late"]]
        assert column in judge(changed(complete[:size], **{column: ""}))


def test_what_every_day_had_may_not_vanish(judge):
    assert {"depot=3", "3<=depot<4"} & judge([r for r in day(40) if r["depot"] != "3"])
    assert "late" in judge([r | {"late": r["late"] and "no"} for r in day(40)])


@pytest.mark.parametrize("judge", ["basis --scale auto --min-support 50"], indirect=True)
def test_a_table_that_keeps_records_without_a_target_judges_them_too(judge):
    assert "kind=tube" in judge([r if r["late"] else r | {"kind": "tube"} for r in day(40)])


@pytest.mark.parametrize("judge", ["rules"], indirect=True)
def test_a_day_without_any_target_does_not_empty_the_window(judge):
    before = fca.load("late.fcad").objects
    write("today.csv", changed(day(40), late=""))
    assert main(["append", "late.fcad", "today.csv", "--window", "9000"]) == 0
    assert fca.load("late.fcad").objects == before


@pytest.mark.parametrize("removed_before", [0, 100, 2500])
def test_removed_records_leave_no_surprise(judge, removed_before):
    context = fca.load("late.fcad")
    context.remove_objects(context.objects[:removed_before])
    earlier = len(context.objects)
    context.add_records(changed(day(40), 2, late=""))
    bad = context.objects[earlier:]
    assert "late=?" in {one.conclusion for one in context.surprises(len(bad))}
    context.remove_objects(bad)
    assert not context.surprises(200)
    context.save("late.fcad")
    assert not judge(day(41))
    assert "late=?" in judge(changed(day(41), 2, late=""))


def test_gaps_count_though_the_records_come_one_by_one(judge):
    context = fca.load("late.fcad")
    earlier = len(context.objects)
    for record in day(40):
        context.add_records([record])
    assert not context.surprises(len(context.objects) - earlier)


@pytest.mark.parametrize("judge", ["rules"], indirect=True)
def test_gaps_are_asked_about_only_since_their_places_are_known(judge):
    header, blocks = pack(fca.load("late.fcad")._store.current)
    del header["table"]["left_out"]  # as in a file of an earlier release
    Path("late.fcad").write_bytes(b"".join(fcad.encoded(Packed(header, blocks))))
    for number in range(40, 48):
        assert not judge(day(number))
        assert main(["append", "late.fcad", "today.csv"]) == 0
    assert "late=?" in judge(changed(day(48), 4, late="")[:100] + changed(day(49), late="")[:100])


@pytest.mark.parametrize("first", ["rules", "basis --scale auto"])
def test_a_rate_is_that_among_the_answered(first, tmp_path, monkeypatch, capsys):
    def answers(gaps, percent):
        late = ["yes" if i * percent % 100 < percent else "no" for i in range(1000 - gaps)]
        cells = late + [""] * gaps
        random.Random(gaps).shuffle(cells)
        return [{"plan": "ab"[i % 2], "late": cell} for i, cell in enumerate(cells)]

    monkeypatch.chdir(tmp_path)
    write("history.csv", [record for i in range(30) for record in answers(i % 6 * 100, 30)])
    assert main([*first.split(), "history.csv", "--target", "late", "-o", "late.fcad"]) == 0
    for percent, status in (30, 0), (60, 3):
        write("today.csv", answers(500, percent))
        assert main(["check", "late.fcad", "today.csv", "--surprises"]) == status
    assert "late: 300 objects, where 1" in capsys.readouterr().out


def test_a_change_is_accepted_by_adding_two_days(judge):
    def with_gaps(number, gaps):
        records = [r | {"late": r["late"] or "no"} for r in day(number)]
        return changed(records[:gaps], late="") + records[gaps:]

    assert "late=?" in judge(with_gaps(40, 0))
    for number in 41, 42:
        write("today.csv", with_gaps(number, 2))
        assert main(["append", "late.fcad", "today.csv"]) == 0
    assert not judge(with_gaps(43, 0))


def test_many_new_values_are_a_surprise_though_each_is_rare():
    def visits(number, stem="town"):
        chance = random.Random(number)
        towns = [f"{stem} {chance.randrange(60)}" for _ in range(97)]
        return [{"town": town} for town in [*towns, *(f"farm {number} {i}" for i in range(3))]]

    history = [visit["town"] for number in range(20) for visit in visits(number)]
    context = fca.make_context("\n".join(["town", *history]), "csv", scale="nominal")
    context.add_records(visits(20))
    assert not context.surprises(100)
    context.add_records(visits(21, "village"))
    assert [(one.conclusion, one.observed) for one in context.surprises(100)] == [
        ("town=(new)", 100)
    ]


def test_the_default_effect_may_be_spelled_out():
    context = fca.make_context("x\n" + ("a\n" * 986 + "b\n" * 14) * 9, "csv", scale="nominal")
    context.add_records([{"x": "a"}] * 1000)
    for options in {}, {"min_effect": 0.02}:
        assert [one.conclusion for one in context.surprises(1000, **options)] == ["x=b"]


def test_a_table_that_never_kept_its_gaps_passes_ordinary_days(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("history.csv", [record for number in range(31) for record in day(number)])
    skipping = {"late": fca.scales.nominal(missing="skip")}
    fca.rules_for("history.csv", "late=yes", scale=skipping).context.save("late.fcad")
    write("today.csv", day(40))
    assert main(["check", "late.fcad", "today.csv", "--surprises", "--strict"]) == 0


@pytest.mark.parametrize("place", [0, 3])
def test_a_key_tells_repeats_and_may_not_be_blank(place, tmp_path, monkeypatch, capsys):
    def keyed(number, key="24-{:06}"):
        cells = [list(record.items()) for record in day(number)]
        keys = (("ref", key.format(200 * number + i)) for i in range(200))
        return [dict([*c[:place], k, *c[place:]]) for c, k in zip(cells, keys, strict=True)]

    monkeypatch.chdir(tmp_path)
    write("history.csv", [record for number in range(31) for record in keyed(number)])
    assert main(["rules", "history.csv", "--target", "late", "-o", "late.fcad"]) == 0
    write("today.csv", keyed(40, ""))
    assert main(["check", "late.fcad", "today.csv", "--surprises"]) == 3
    assert "ref has nothing but gaps" in capsys.readouterr().out
    write("today.csv", keyed(30) + keyed(40))
    assert main(["append", "late.fcad", "today.csv"]) == 1
    assert main(["append", "late.fcad", "today.csv", "--once"]) == 0
    answered = [r for number in (*range(31), 40) for r in day(number) if r["late"]]
    assert len(fca.load("late.fcad").objects) == len(answered)


def numbered(records):
    return [record | {"row": str(i)} for i, record in enumerate(records, 1)]


def test_row_numbers_are_a_key_though_targets_have_gaps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("history.csv", numbered(day(1)))
    assert main(["rules", "history.csv", "--target", "late", "-o", "late.fcad"]) == 0
    assert not any(name.startswith("row") for name in fca.load("late.fcad").properties)
    write("longer.csv", numbered(day(1) + day(2)))
    write("anew.csv", numbered(day(3)[:150] + day(1)[150:160]))
    assert main(["append", "late.fcad", "longer.csv", "--once"]) == 0
    assert main(["append", "late.fcad", "anew.csv"]) == 0
    records = day(1) + day(2) + day(3)[:150] + day(1)[150:160]
    assert len(fca.load("late.fcad").objects) == sum(bool(r["late"]) for r in records)


@pytest.mark.parametrize(("place", "status"), [(0, 1), (5, 0), (100, 0), (195, 1)])
def test_a_late_answer_among_numbered_rows_doubles_nothing(place, status, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    records = numbered([record | {"late": record["late"] or "no"} for record in day(1, 300)])
    write("today.csv", records)
    records[place]["late"] = ""
    write("history.csv", records[:200])
    assert main(["rules", "history.csv", "--target", "late", "-o", "late.fcad"]) == 0
    assert main(["append", "late.fcad", "today.csv", "--once"]) == status
    assert len(fca.load("late.fcad").objects) == (199 if status else 300)


@pytest.mark.parametrize("step", [1, -1])
def test_gaps_next_to_an_overlap_are_a_surprise(step, tmp_path, monkeypatch, capsys):
    records = [record for number in range(33) for record in day(number)]
    records = [record | {"ref": f"T{i:05}"} for i, record in enumerate(records)]
    monkeypatch.chdir(tmp_path)
    write("history.csv", records[:6200][::step])
    assert main(["rules", "history.csv", "--target", "late", "-o", "late.fcad"]) == 0
    today = records[6150:6200] + changed(records[6200:6400], late="") + records[6400:]
    write("today.csv", today[::step])
    capsys.readouterr()
    assert main(["check", "late.fcad", "today.csv", "--surprises", "--strict"]) == 3
    assert "late=?" in capsys.readouterr().out


@pytest.mark.parametrize("judge", ["rules"], indirect=True)
def test_a_day_without_any_target_counts_once(judge):
    write("blank.csv", changed(day(40), late=""))
    assert main(["append", "late.fcad", "blank.csv"]) == 0
    saved = Path("late.fcad").read_bytes()
    assert main(["append", "late.fcad", "blank.csv"]) == 1
    assert main(["append", "late.fcad", "blank.csv", "--once"]) == 0
    assert Path("late.fcad").read_bytes() == saved


def test_records_that_equal_old_ones_by_chance_are_judged(tmp_path, monkeypatch, capsys):
    def tickets(number):
        return [{"kind": r["kind"], "id": f"T{i:03}"} for i, r in enumerate(day(number), 1)]

    monkeypatch.chdir(tmp_path)
    write("history.csv", tickets(0))
    assert main(["convert", "history.csv", "s.fcad", "--scale", "auto"]) == 0
    for number in range(1, 7):
        write("today.csv", tickets(number))
        assert main(["append", "s.fcad", "today.csv", "--again"]) == 0
    write("today.csv", tickets(7))
    capsys.readouterr()
    assert main(["check", "s.fcad", "today.csv", "--surprises"]) == 0
    assert "in the last 200 objects" in capsys.readouterr().out


def test_row_numbers_that_begin_anew_tell_no_repeat(tmp_path, monkeypatch):
    def numbered(records):
        return [{"kind": r["kind"], "row": str(i)} for i, r in enumerate(records, 1)]

    monkeypatch.chdir(tmp_path)
    write("history.csv", numbered(day(0)))
    context = fca.load("history.csv", scale="auto")
    write("today.csv", numbered(day(1)))
    context.add_records("today.csv")
    write("today.csv", numbered(day(1) + day(2)))
    with pytest.raises(ValueError, match="has 200 records of these"):
        context.add_records("today.csv")


def test_a_window_forgets_old_gaps_and_keeps_the_usual_ones(judge):
    for number in range(40, 44):
        write("today.csv", day(number))
        assert main(["append", "late.fcad", "today.csv", "--window", "2500"]) == 0
    assert not judge(day(44))
    assert "late=?" in judge(changed(day(44), 2, late=""))


def test_a_burst_of_one_item_is_usual_in_a_shop():
    usual = [["tea"], ["milk"]] * 95 + [["figs"]] * 10
    burst = [["tea", "jam"]] * 20 + [["tea"]] * 80 + [["milk"]] * 100
    shop = fca.Context.frombaskets(usual * 20 + burst)
    assert not shop.surprises(200)
    assert {one.conclusion for one in shop.surprises(200, min_effect=0.02)} == {"jam", "figs"}


@pytest.mark.skipif(os.name != "posix", reason="cron runs its lines in a POSIX shell")
@pytest.mark.parametrize("judge", ["rules"], indirect=True)
def test_the_manuals_line_adds_only_the_days_that_pass(judge):
    (line,) = re.findall(r"^0 6 \* \* \* cd \S+ && (.*)", MANUAL.read_text("utf-8"), re.MULTILINE)
    line = line.replace("fca-dynamic", f"{shlex.quote(sys.executable)} -m fca_dynamic")

    def run(records):
        write("today.csv", records)
        before = len(fca.load("late.fcad").objects)
        path = {"PYTHONPATH": str(Path(fca.__file__).parents[1])}
        done = subprocess.run(line, shell=True, capture_output=True, env=os.environ | path)
        return done.returncode, len(fca.load("late.fcad").objects) - before

    assert run(day(40)) == (0, sum(bool(record["late"]) for record in day(40)))
    for number in 41, 42, 43:
        assert run(changed(day(number), 2, kind="parcel")) == (3, 0)
