"""The commands for lattices, rules and records."""

import json
from pathlib import Path

import pytest

import fca_dynamic
from fca_dynamic import Basis

from ..samples import assert_exact, needs_dot, oracle_of, random_context

MONDAY = "age,hours-per-week,income\n" + "20,10,<=50K\n22,60,<=50K\n40,60,>50K\n50,20,<=50K\n" * 2
SCALES = "--scale age=bins:25, --scale hours-per-week=bins:50,"


def test_lattice(run, drinks):
    assert run("lattice drinks.csv").startswith(f"{len(drinks.lattice)} concepts")
    iceberg = drinks.attach_lattice(min_support=3)
    assert run("lattice drinks.csv --min-support 3").startswith(f"{len(iceberg)} concepts")


@needs_dot
def test_a_drawing(run):
    run("lattice drinks.csv -o drinks.svg")
    assert "espresso" in Path("drinks.svg").read_text()


def test_rules(run, drinks):
    expected = drinks.attach_rules(0.7, min_support=0.25, targets=["hot"])
    out = run("rules drinks.csv --min-confidence 0.7 --min-support 25% --target hot")
    assert out == expected.tostring() != ""
    run("rules drinks.csv --min-confidence 90", status=1)
    assert "0.9" in run.err


@pytest.mark.parametrize("flags", ["--lattice", "--min-confidence 0.7", "--kind duquenne-guigues"])
def test_replay_follows_any_view(run, flags):
    assert "the same as a fresh build" in run(f"replay drinks.csv {flags} --check")


def test_a_week_of_records(run):
    Path("monday.csv").write_text(MONDAY)
    Path("tuesday.csv").write_text("income;age;hours-per-week\n>50K;19;70\n<=50K;30;5\n")
    run(f"basis monday.csv {SCALES} --target income --min-support 2 -o state.fcad")
    run("basis state.fcad -o trusted.txt")
    assert "age<25 -> income=<=50K" in Path("trusted.txt").read_text()
    assert Basis.fromfile("trusted.txt").implies(["age>=25", "hours-per-week>=50"], "income=>50K")

    run("check trusted.txt monday.csv --scaling state.fcad")
    assert "age<25 -> income=<=50K" in run("check trusted.txt tuesday.csv --scaling state.fcad", 3)
    found = json.loads(run("check trusted.txt tuesday.csv --scaling state.fcad --json", 3))
    assert "r1" in json.dumps(found)
    assert "r2" not in json.dumps(found)

    assert "broken by r9" in run("append state.fcad tuesday.csv --window 9")
    context = fca_dynamic.load("state.fcad")
    assert (context.objects[0], context.objects[-1]) == ("r2", "r10")
    assert_exact(context.basis, oracle_of(context))
    Path("wednesday.csv").write_text("income;age;hours-per-week\n>50K;20;70\n")
    assert json.loads(run("append state.fcad wednesday.csv --json"))

    before = Path("state.fcad").read_bytes()
    Path("bad.csv").write_text("income,age,hours-per-week\n>50K,old,1\n>50K,young,1\n")
    run("append state.fcad bad.csv", status=1)
    run("add state.fcad tuesday.csv", status=1)
    assert "fca-dynamic append state.fcad tuesday.csv" in run.err
    assert Path("state.fcad").read_bytes() == before


def test_a_terminal_gets_an_excerpt(run, monkeypatch):
    context = random_context(30, 12)
    context.tofile("big.cxt")
    assert len(run("basis big.cxt").splitlines()) == len(context.basis)
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert "--all" in run("basis big.cxt").splitlines()[-1]
    assert len(run("basis big.cxt --all").splitlines()) == len(context.basis)
