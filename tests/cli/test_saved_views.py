"""The views of a saved file can be listed, replaced and detached, as a `LimitError` advises."""

import re
from pathlib import Path

import pytest


def test_listing_and_detaching(run):
    run("basis drinks.csv -o s.fcad")
    run("lattice s.fcad -o s.fcad")
    run("basis s.fcad --kind d -o s.fcad")
    first, second, third = (line[3:] for line in run("views s.fcad").splitlines())
    assert "concepts" in second and first != third
    before = Path("s.fcad").read_bytes()
    run("views s.fcad --detach 1 --detach 4", status=1)
    assert "no view 4" in run.err and Path("s.fcad").read_bytes() == before
    assert run("views s.fcad --detach 1 --detach 2") == run("views s.fcad") == f"1  {third}\n"
    assert run("views s.fcad --detach 1") == "no views\n"


def test_replacing_leaves_other_types_of_view(run):
    run("lattice drinks.csv -o s.fcad")
    run("basis s.fcad -o s.fcad")
    run("basis s.fcad --kind stem --replace -o s.fcad")
    assert len(run("views s.fcad").splitlines()) == 2
    assert run("basis s.fcad") == run("basis drinks.csv --kind stem")
    for line in "basis s.fcad --replace", "basis drinks.csv --replace -o s.fcad":
        run(line, status=1)
        assert "STATE.fcad -o STATE.fcad" in run.err


def test_a_limit_is_raised_for_the_view_that_needs_it(run):
    run("lattice drinks.csv -o s.fcad")
    size = int(run("lattice drinks.csv --min-support 1 --count").split()[0])
    run(f"lattice s.fcad --min-support 1 --max-concepts {size} -o s.fcad")
    run("add s.fcad odd hot fizzy", status=1)
    assert "fca-dynamic lattice s.fcad --max-concepts LIMIT -o s.fcad" in run.err
    run("lattice s.fcad --max-concepts 1000 -o s.fcad")
    assert re.findall("limit (.*)", run("views s.fcad")) == ["10,000,000", "1,000"]
    run("add s.fcad odd hot fizzy")


def test_a_limit_is_raised_without_a_table(run):
    Path("r.txt").write_text("a -> b\n")
    run("basis r.txt --max-implications 1 -o s.fcad")
    run("basis s.fcad --max-implications 100 -o s.fcad")
    assert run("views s.fcad").endswith("limit 100\n")


@pytest.mark.parametrize("way_out", [0, 1])
@pytest.mark.parametrize(
    "first",
    [
        "basis few.csv --min-support 1 --max-implications 1",
        "lattice few.csv --max-concepts 4",
        "rules few.csv --min-confidence 0.9 --max-rules 1",
    ],
)
def test_the_advice_for_a_saved_view_works(run, first, way_out):
    Path("few.csv").write_text(",a,b,c,d\nx,X,X,,\ny,,X,,\n")
    run(f"{first} -o s.fcad")
    Path("more.csv").write_text(",a,b,c,d\np,,X,,X\nq,,,X,X\nr,X,,X,X\n")
    run("append s.fcad more.csv", status=1)
    advice = re.findall(r"fca-dynamic (\w+ s.fcad .*?)(?:;|\.$)", run.err)[way_out]
    run(advice.replace("LIMIT", "1000"))
    assert "3 records added" in run("append s.fcad more.csv")


def test_the_advice_without_a_table_works(run):
    Path("r.txt").write_text("a -> b\nb -> c\nc -> d\n")
    run("basis r.txt --max-implications 3", status=1)
    assert "Try --kind stem, or raise --max-implications" in run.err
    assert len(run("basis r.txt --max-implications 3 --kind stem").splitlines()) == 3


def test_the_view_that_meets_its_limit_is_named(run):
    Path("few.csv").write_text(",a,b,c,d\nx,X,X,,\ny,,X,,\n")
    run("lattice few.csv -o s.fcad")
    run("lattice s.fcad --min-support 1 --max-concepts 3 -o s.fcad")
    run("add s.fcad z c", status=1)
    assert "view 2 (3 concepts, --min-support 1)" in run.err and "--detach 2." in run.err


def test_a_limit_is_lowered_too(run):
    run("basis drinks.csv -o s.fcad")
    run("basis s.fcad --max-implications 1 -o s.fcad", status=1)
    run("basis s.fcad --max-implications 500 -o s.fcad")
    assert run("views s.fcad").endswith("limit 500\n")


def test_a_closure_needs_no_direct_basis(run):
    rules = [f"{letter}{i} -> c{i}" for i in range(30) for letter in "ab"]
    Path("r.txt").write_text("\n".join([*rules, ", ".join(f"c{i}" for i in range(30)) + " -> z"]))
    assert run("closure r.txt a1 b2") == "a1, c1, c2, b2\n"
    run("basis r.txt --max-premise 2", status=1)
    assert "need a table" in run.err
