"""`--top`, `--format` and `-o` work together, and no other format replaces an input."""

import csv
import gzip
import json
import os
from pathlib import Path

import pytest

COMMANDS = ["lattice drinks.csv", "basis drinks.csv", "rules drinks.csv --min-confidence 0.6"]


def supports_in(name):
    if name.endswith(".csv"):
        with open(name, newline="") as file:
            return [int(line["support"]) for line in csv.DictReader(file)]
    if name.endswith(".parquet"):
        return pytest.importorskip("pyarrow.parquet").read_table(name)["support"].to_pylist()
    header, *rows = pytest.importorskip("openpyxl").load_workbook(name).active.values
    return [row[header.index("support")] for row in rows]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("frmat", ["csv", "json"])
def test_the_top_in_a_format(run, command, frmat):
    printed = run(f"{command} --top 2 --format {frmat}")
    if frmat == "json":
        assert [len(lines) for lines in json.loads(printed).values()] == [2]
    else:
        assert len(printed.splitlines()) == 3
    for flags in f"-o top.{frmat}", f"--format {frmat} -o top.out":
        assert run(f"{command} --top 2 {flags}") == ""
        assert Path(flags.split()[-1]).read_bytes().decode() == printed


@pytest.mark.parametrize("command", COMMANDS[:2])
@pytest.mark.parametrize("suffix", ["csv", "parquet", "xlsx"])
def test_the_top_has_the_most_objects(run, command, suffix):
    pytest.importorskip({"csv": "csv", "parquet": "pyarrow", "xlsx": "openpyxl"}[suffix])
    run(f"{command} -o all.{suffix}")
    run(f"{command} --top 3 -o top.{suffix}")
    assert supports_in(f"top.{suffix}") == sorted(supports_in(f"all.{suffix}"), reverse=True)[:3]


def test_the_top_rules_by_another_figure(run):
    found = json.loads(run(f"{COMMANDS[2]} --top 9 --sort lift --format json"))["rules"]
    lifts = [rule["lift"] for rule in found]
    assert lifts == sorted(lifts, reverse=True) != lifts[::-1]


def test_a_lattice_with_extents_and_its_counts_in_files(run):
    run("lattice drinks.csv --extents -o all.json")
    concepts = json.loads(Path("all.json").read_text())["concepts"]
    assert all(len(concept["extent"]) == concept["support"] for concept in concepts)
    run("lattice drinks.csv --count -o count.json")
    assert json.loads(Path("count.json").read_text())["concepts"] == len(concepts)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o x.xls", "cannot be written as .xls"),
        ("--format xlsx", "Give a file with -o"),
        ("--format csv -o x.xlsx", "cannot hold csv"),
        ("--format csv -o x.xls", "cannot hold csv"),
        ("--top -1", "--top is at least 0"),
    ],
)
def test_flags_that_cannot_be_met(run, command, flags, cause):
    assert run(f"{command} {flags}", status=1) == ""
    assert cause in run.err
    assert os.listdir() == ["drinks.csv"]


@pytest.mark.parametrize(
    "line",
    [
        "report drinks.csv -o drinks.csv",
        "basis drinks.csv -o ./drinks.csv",
        "rules drinks.csv -o link.csv",
        "lattice drinks.csv -o drinks.csv",
        "rules records.csv --target late -o records.csv",
        "convert drinks.csv drinks.csv --to cxt",
        "convert drinks.csv drinks.csv --scale nominal --object-names",
        "convert packed.csv packed.csv",
        "convert baskets.csv baskets.csv --from baskets",
        "convert rules.txt rules.txt --to json",
        "basis state.bak --format text -o state.bak",
        "report state.bak -o state.bak",
        "report drinks.csv --scaling state.bak -o state.bak",
        "explore drinks.csv --background baskets.csv -o baskets.csv",
    ],
)
def test_no_other_format_replaces_an_input(run, line):
    run("basis drinks.csv --scale nominal --object-names -o state.fcad")
    os.rename("state.fcad", "state.bak")
    run("basis drinks.csv -o rules.txt")
    Path("baskets.csv").write_text("a,b\nb\n")
    Path("records.csv").write_text("late,by\nyes,ship\nno,rail\nno,ship\n")
    Path("packed.csv").write_bytes(gzip.compress(Path("drinks.csv").read_bytes()))
    os.link("drinks.csv", "link.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run(line, status=1)
    assert "Write to another file" in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_saved_file_may_gain_a_view(run):
    basis = run("basis drinks.csv --kind stem")
    run("lattice drinks.csv -o state.fcad")
    run("basis state.fcad --kind stem -o state.fcad")
    assert run("basis state.fcad") == basis


@pytest.mark.parametrize(
    "line", ["report drinks.csv -o x.xlsx", "basis drinks.csv --format csv -o x.fcad"]
)
def test_no_text_under_the_suffix_of_a_binary_format(run, line):
    run(line, status=1)
    assert "file cannot hold" in run.err


def test_flags_that_mean_less_than_they_say(run):
    run("basis drinks.csv -o rules.csv")
    run("basis rules.csv --top 2")
    assert "no supports" in run.err
    run("lattice drinks.csv --format csv -o x.svg")
    assert "--format is ignored" in run.err
    assert run(f"{COMMANDS[2]} --top 2 --sort") == run(f"{COMMANDS[2]} --top 2")
    assert "--all" not in run(f"{COMMANDS[2]} --top 2 --all")
