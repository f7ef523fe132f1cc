"""`check` passes nothing that it could not check, and does not fail a state's own history."""

import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEADER = "plan,age,late\n"


@pytest.fixture
def state(run):
    Path("h.csv").write_text(HEADER + "a,20,yes\nb,50,no\nc,51,no\n" * 10)
    run("basis h.csv --scale age=bins:30 --min-support 5 -o s.fcad")


@pytest.mark.parametrize("suffix", ["fcad", "txt", "csv", "json"])
def test_rules_with_exceptions_are_no_laws(run, suffix):
    Path("h.csv").write_text("plan,late\n" + ("a,yes\n" * 3 + "a,no\n" + "b,no\n" * 4) * 20)
    run("rules h.csv --target late -o s.fcad")
    run(f"rules s.fcad -o r.{suffix}")
    command = f"check r.{suffix} h.csv --scaling s.fcad"
    run(command, status=1)
    assert "--surprises" in run.err
    assert "--tolerance" in run.err
    assert "20 of 160 records" in run(f"{command} --tolerance 0", status=3)
    run(f"{command} --tolerance 12.5%")


def test_mined_rules_without_an_exception_are_checked(run, state):
    run("rules h.csv --target late -o r.fcad")
    run("check r.fcad h.csv")
    Path("d.csv").write_text(HEADER + "a,20,no\n")
    run("check r.fcad d.csv", status=3)


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ("", "no records"),
        (",50,no\n,50,no\n", "'plan': .* gaps"),
        ("b,,no\nb,?,no\n", "'age': .* gaps"),
        ("b,50,\nb,50,\n", "'late': .* gaps"),
        ("y,50,no\nz,50,no\n", "'plan': .* no value that the table knows"),
        ("y,50,no\n,50,no\n", "'plan': .* no value that the table knows"),
    ],
)
def test_what_cannot_be_checked_does_not_pass(run, state, records, cause):
    Path("d.csv").write_text(HEADER + records)
    for flags in "", "--tolerance 100%", "--json":
        assert run(f"check s.fcad d.csv {flags}", status=1) == ""
        assert re.search(cause, run.err)


def test_gaps_that_are_values_are_checked(run):
    Path("h.csv").write_text("plan,late\n" + "a,no\n,yes\n" * 10)
    run("basis h.csv --scale auto --missing value --min-support 5 -o s.fcad")
    Path("d.csv").write_text("plan,late\n,yes\n,yes\n")
    run("check s.fcad d.csv")
    Path("d.csv").write_text("plan,late\n,yes\n,no\n")
    run("check s.fcad d.csv", status=3)


def test_a_column_of_gaps_is_refused_without_a_saved_scaling(run):
    Path("r.txt").write_text("plan=a -> late\n")
    Path("d.csv").write_text("plan,late\n,no\n,yes\n")
    run("check r.txt d.csv --scale auto --no-object-names", status=1)
    assert "gaps" in run.err


def test_rules_that_say_nothing_of_the_file(run):
    Path("b.basket").write_text("tea,jam\nrye\n")
    for rules, cause in ("# none\n", "no rule"), ("Tee -> Brot\n", "none of the properties"):
        Path("r.txt").write_text(rules)
        run("check r.txt b.basket", status=1)
        assert cause in run.err


def test_a_day_on_which_no_premise_applies_passes(run, state):
    run("check s.fcad h.csv")
    Path("r.txt").write_text("plan=a -> late\n")
    Path("d.csv").write_text(HEADER + "b,,no\n")
    assert "0 of 1 record" in run("check r.txt d.csv --scaling s.fcad")
    Path("h.basket").write_text("tea,jam\n" * 5 + "rye\n")
    run("basis h.basket --min-support 5 -o b.fcad")
    Path("d.basket").write_text("rye\nrye,oats\n")
    run("check b.fcad d.basket")
