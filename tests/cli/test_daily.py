"""The daily job: no day is lost or doubled, and `check` says what it could not check."""

import json
import random
import re
from pathlib import Path

import pytest

import fca_dynamic

from ..benchmarks.tables import ADULT_COLUMNS
from ..samples import members_of, needs_compiled, needs_linux, python, run_python
from ..views.rules.test_significant import customers


def write(name, records):
    lines = [",".join(record.values()) for record in records]
    Path(name).write_text("\n".join(["contract,region,left", *lines, ""]))


@pytest.fixture
def chance(run):
    chance = random.Random(0)
    write("first.csv", customers(chance, 2000))
    run("rules first.csv --scale auto --target left -o state.fcad")
    write("day.csv", customers(chance, 100))
    return chance


def height():
    return fca_dynamic.load("state.fcad").shape.objects


def test_append_leads_with_the_surprises(run, chance):
    assert run("append state.fcad day.csv").splitlines()[1] == "no surprise in the last 100 objects"
    write("odd.csv", [record | {"region": "north"} for record in customers(chance, 100)])
    before = Path("state.fcad").read_bytes()
    judged = run("check state.fcad odd.csv --surprises", status=3)
    assert "region=north: 100 objects, where 3" in judged.splitlines()[1]
    run("check state.fcad odd.csv --surprises --min-effect 90%")
    listed = json.loads(run("check state.fcad odd.csv --surprises --json", status=3))["surprises"]
    assert Path("state.fcad").read_bytes() == before
    assert judged in run("append state.fcad odd.csv")
    run("check state.fcad odd.csv --surprises", status=1)
    assert "has had its records" in run.err
    page = run("report state.fcad")
    assert page.count('class="stretches"') == len(listed) == 3
    assert judged.splitlines()[1] in page
    Path("state.fcad").write_bytes(before)
    both = json.loads(run("append state.fcad odd.csv --json"))
    assert (both["surprises"], both["views"][0]["shifts"]) == (listed, [])


def test_the_gate_says_what_it_cannot_judge(run, chance):
    run("check state.fcad day.csv --surprises")
    write("long.csv", customers(chance, 401))
    write("none.csv", [])
    for line, cause in (
        ("state.fcad long.csv --surprises", "2,005 before them"),
        ("state.fcad none.csv --surprises", "no new records"),
        ("first.csv day.csv --surprises", "needs a saved table"),
        ("state.fcad day.csv --surprises --tolerance 1%", "--tolerance"),
        ("state.fcad day.csv --surprises --level 2", "--level is between"),
        ("state.fcad day.csv --level 0.1", "for --surprises"),
    ):
        run(f"check {line}", status=1)
        assert cause in run.err


@pytest.mark.parametrize("flags", ["", "--recent 50"])
def test_append_names_a_rule_that_collapsed(run, flags):
    old = ["jam,bread"] * 460 + ["jam,milk"] * 40 + ["tea,bread"] * 150 + ["tea,milk"] * 350
    Path("old.basket").write_text("\n".join(old))
    Path("day.basket").write_text("jam,milk\ntea,milk\n" * 25)
    run("rules old.basket --target bread --min-confidence 0.9 -o s.fcad")
    said = run(f"append s.fcad day.basket {flags}")
    assert re.search(r"92.0% of 500 +0.0% of 25 .* jam -> bread", said)
    assert "no shift" not in said


def test_with_a_short_history_append_prints_the_shifts(run, chance):
    assert run("rules state.fcad").startswith("base rate of left")
    assert (
        run("append state.fcad day.csv --recent 100")
        .split("\n")[1]
        .startswith("no shift in the last 100 objects")
    )
    write("drift.csv", customers(chance, 600, monthly_rate=0.2))
    assert (
        run("append state.fcad drift.csv")
        .split("\n")[1]
        .startswith("1 shift in the last 600 objects")
    )
    assert "3,000 before them" in run.err
    write("more.csv", customers(chance, 5))
    found = json.dumps(json.loads(run("append state.fcad more.csv --recent 605 --json")))
    assert '"shifts": [{' in found


@pytest.mark.filterwarnings("always::UserWarning")
def test_the_same_day_twice(run, chance):
    run("append state.fcad day.csv --once")
    Path("copy.csv").write_bytes(Path("day.csv").read_bytes())
    run("append state.fcad copy.csv --once")
    assert height() == 2100
    run("append state.fcad copy.csv", status=1)
    assert "Pass --again" in run.err
    run("append state.fcad copy.csv --again")
    assert height() == 2200


def test_a_save_does_not_undo_another_process(chance):
    context = fca_dynamic.load("state.fcad")
    context.save("state.fcad")
    run_python("from fca_dynamic.cli import main; main(['append', 'state.fcad', 'day.csv'])")
    with pytest.raises(OSError, match="another process"):
        context.save("state.fcad")
    assert height() == 2100
    context.save("state.fcad", overwrite=True)
    assert height() == 2000


def test_editing_locks_and_saves_only_on_success(chance):
    with pytest.raises(ZeroDivisionError), fca_dynamic.editing("state.fcad") as context:
        context.remove_objects(context.objects)
        raise ZeroDivisionError
    with fca_dynamic.editing("state.fcad") as context:
        other = python("-m", "fca_dynamic", "append", "state.fcad", "day.csv")
        with pytest.raises(Exception, match="timed out"):
            other.wait(1.5)
        context.add_records(customers(chance, 7))
    other.communicate(timeout=120)
    assert height() == 2107


@needs_linux
def test_a_report_that_cannot_be_written_does_not_fail_a_saved_edit(chance):
    with open("/dev/full", "w") as full:
        process = python("-m", "fca_dynamic", "append", "state.fcad", "day.csv", stdout=full)
        process.communicate(timeout=120)
    assert (process.returncode, height()) == (0, 2100)


@pytest.mark.filterwarnings("always::UserWarning")
@pytest.mark.parametrize(
    ("records", "said"),
    [
        ("montly,north,no\nlong,east,yes\n", "montly"),
        ("long,,no\n" * 30, "region"),
    ],
)
def test_check_warns_of_what_no_rule_speaks_of(run, chance, records, said):
    Path("trusted.txt").write_text("contract=yearly -> left\n")
    Path("new.csv").write_text(f"contract,region,left\n{records}")
    run("check trusted.txt new.csv --scaling state.fcad")
    assert said in run.err
    run("check trusted.txt new.csv --scaling state.fcad --strict", status=3)


def test_check_tolerates_a_share(run, chance):
    Path("trusted.txt").write_text("contract=long -> region=north\n")
    Path("new.csv").write_text("contract,region,left\nlong,east,no\n" + "long,north,no\n" * 49)
    run("check trusted.txt new.csv --scaling state.fcad --tolerance 2%")
    run("check trusted.txt new.csv --scaling state.fcad --tolerance 1.9%", status=3)


@needs_compiled
def test_the_manuals_recipe_passes_clean_batches_and_fails_swapped_values(run, data):
    lines = (data / "formats" / "adult.data").read_text().split("\n")[:-2]
    half = len(lines) // 2
    Path("history.csv").write_text("\n".join([ADULT_COLUMNS, *lines[:half]]))
    run("basis history.csv --scale auto --min-support 5% --max-premise 2 -o trusted.fcad")
    recipe = "check trusted.fcad today.csv --scaling trusted.fcad --tolerance 1%"
    for start in range(half, len(lines) - 500, 500):
        Path("today.csv").write_text("\n".join([ADULT_COLUMNS, *lines[start : start + 500]]))
        run(recipe)
    spoilt = [line.replace("Husband", "Wife") for line in lines[-500:]]
    spoilt = [line.replace("HS-grad", "Masters") for line in spoilt]
    Path("today.csv").write_text("\n".join([ADULT_COLUMNS, *spoilt]))
    run(recipe, status=3)


@needs_compiled
def test_retail_in_ten_files(run, data):
    whole = fca_dynamic.load(data / "fimi" / "retail.dat.gz")
    lines = [" ".join(whole.intension([name])) + "\n" for name in whole.objects]
    start = len(lines) * 9 // 10
    Path("first.dat").write_text("".join(lines[:start]))
    run("rules first.dat --min-confidence 0.9 --min-support 80 -o state.fcad")
    size = (len(lines) - start) // 10 + 1
    for day in range(start, len(lines), size):
        Path("day.dat").write_text("".join(lines[day : day + size]))
        run("append state.fcad day.dat")
    appended = fca_dynamic.load("state.fcad")
    assert appended.shape == whole.shape
    assert members_of(appended.views[0]) == members_of(whole.attach_rules(0.9, min_support=80))


@pytest.mark.filterwarnings("always::UserWarning")
@pytest.mark.parametrize(
    ("text", "flags", "advice", "properties"),
    [
        ("k,n,m\nu,2,p\nu,2,p\nSecret,,\n", "--scale auto", "--footer-lines 1", "k=u n=2 m=p"),
        ("k,n\n,kg\nu,2\nu,2\n", "--scale auto --header", "--note-lines 1", "k=u n=2"),
        ("o,i\n1,a;b\n2,c\n", "--pairs-from o:i", "--separator ';'", "a b c"),
    ],
)  # fmt: skip
def test_advice_comes_as_flags_that_work(run, text, flags, advice, properties):
    Path("t.csv").write_text(text)
    run(f"convert t.csv t.cxt {flags}", status=1)
    assert advice in run.err
    run(f"convert t.csv t.cxt {flags} {advice}")
    assert " ".join(fca_dynamic.load("t.cxt").properties) == properties
    assert re.fullmatch("fca-dynamic: t.csv: (left out 1 line|split the cells).*\n", run.err)


def test_a_flag_that_does_not_apply_is_an_error(run, chance):
    Path("r.txt").write_text("a -> b\n")
    for line in (
        "rules state.fcad --header",
        "basis r.txt --header",
        "check r.txt state.fcad --header",
    ):
        run(line, status=1)
        assert "no option --header" in run.err


@needs_linux
def test_a_closed_pipe_keeps_the_verdict(chance):
    write("odd.csv", [record | {"region": "north"} for record in customers(chance, 100)])
    with python("-m", "fca_dynamic", "check", "state.fcad", "odd.csv", "--surprises") as process:
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (3, "")


@pytest.mark.parametrize(("others_late", "is_named"), [(30, True), (15, False)])
def test_a_rule_that_falls_with_the_usual_weather_has_not_collapsed(run, others_late, is_named):
    def day(of_rule, of_others):
        lines = ["a,b,late"] * of_rule + ["a,b"] * (50 - of_rule)
        return lines + ["a,late", "b,late"] * of_others + ["a", "b"] * (100 - of_others)

    history = [line for rate in [50, 50, 50, 20] * 2 for line in day(rate, rate * 3 // 5)]
    Path("old.basket").write_text("\n".join(history))
    Path("day.basket").write_text("\n".join(day(25, others_late)))
    run("rules old.basket --target late --min-confidence 0.84 -o s.fcad")
    said = run("append s.fcad day.basket")
    assert "1 rule removed" in said
    assert ("a, b -> late" in said) == is_named
