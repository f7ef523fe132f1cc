import os
import re

import pytest

import fca_dynamic
from fca_dynamic import Basis
from fca_dynamic.cli.main import _parser

from ..samples import (
    assert_exact,
    context_of,
    needs_compiled,
    oracle_of,
    python,
    random_context,
)

COMMANDS = [
    "basis",
    "closure",
    "replay",
    "add",
    "remove",
    "convert",
    "explore",
    "report",
    "lattice",
    "rules",
    "append",
    "check",
]


def test_version(run):
    assert f"({fca_dynamic.KERNEL} kernel)" in run("--version")


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example_that_parses(run, command):
    example = run(f"{command} --help").split("example:")[1].split()
    assert _parser().parse_args(example[1:]).run.__name__ == (command or "basis")


def test_basis(run, drinks):
    assert run("basis drinks.csv").splitlines() == list(map(str, drinks.basis))
    restricted = drinks.attach_basis("d", targets=["hot", "sweet"], min_support=1, max_premise=2)
    flags = "--kind d --target hot --target sweet --min-support 1 --max-premise 2"
    assert run(f"basis drinks.csv {flags} --format csv --sort") == restricted.tostring(
        "csv", sort=True
    )
    drinks.add_property("warm", drinks.extension(["hot"]))
    drinks.tofile("warm.cxt")
    assert run("basis warm.cxt --system reduced -o rules.txt") == ""
    assert run("basis rules.txt --system reduced").splitlines()[-1] == "warm <-> hot"
    assert set(run("closure rules.txt milk").strip().split(", ")) == {"hot", "milk", "warm"}


def test_replay(run, drinks):
    out = run("replay drinks.csv --check")
    assert "add cocoa: " in out
    assert out.endswith(f"end: {len(drinks.basis)} implications, the same as a fresh build\n")
    out = run("replay drinks.csv --window 3 --kind d --system standard --check --show 0")
    drinks.remove_objects(drinks.objects[:-3])
    assert out.count("\nremove ") == 4
    assert f"end: {len(drinks.attach_basis('d', system='standard'))} impl" in out


def test_the_check_can_fail(run, monkeypatch):
    monkeypatch.setattr(
        "fca_dynamic.algorithms.routes.follow", lambda kind, specification, earlier, delta: earlier
    )
    run("replay drinks.csv --check", status=1)
    assert "check failed" in run.err


@needs_compiled
def test_replaying_bob_ross(run, data):
    out = run(f"replay '{data}/contexts/bob-ross.cxt' --check")
    assert out.endswith("end: 240,712 implications, the same as a fresh build\n")


def test_editing_a_saved_file(run, drinks):
    run("basis drinks.csv --kind d -o saved.fcad")
    drinks.attach_basis("d")
    assert (
        run("add saved.fcad shake milk sweet")
        == f"{drinks.add_object('shake', ['milk', 'sweet'])}\n"
    )
    assert run("closure saved.fcad milk") == "milk\n"
    assert run("remove saved.fcad shake latte") == f"{drinks.remove_objects(['shake', 'latte'])}\n"
    assert run("basis saved.fcad") == drinks.basis.tostring()
    run("add saved.fcad tonic fizzy bitter --create-properties")
    assert fca_dynamic.load("saved.fcad").extension(["bitter"]) == ("tonic",)
    Basis.fromstring("a -> b").save("rules.fcad")
    assert run("add rules.fcad a") == "1 implication removed, 0 added\n- a -> b\n"
    assert run("remove rules.fcad a") == "0 implications removed, 1 added\n+ a -> b\n"


def test_commands_at_once_lose_no_edit(tmp_path):
    context, path = random_context(60, 16), tmp_path / "saved.fcad"
    context.attach_basis()
    context.save(path)
    # Each waits between reading and writing, so that without a lock they would overlap.
    code = """if True:
        import os, sys, time, fca_dynamic.cli
        os.fsync = lambda descriptor: time.sleep(0.1)
        sys.exit(fca_dynamic.cli.main(sys.argv[1:]))
    """
    processes = [python("-c", code, "add", path, f"new{i}", f"m{i}") for i in range(5)]
    assert [process.communicate()[1] for process in processes] == [""] * 5
    assert sorted(fca_dynamic.load(path).objects[60:]) == [f"new{i}" for i in range(5)]


def test_convert(run, drinks):
    for old, new in ("drinks.csv", "a.cex"), ("a.cex", "b.fcad --kind d"), ("b.fcad", "c --to slf"):
        run(f"convert {old} {new}")
    assert fca_dynamic.load("c") == drinks
    assert_exact(fca_dynamic.load("b.fcad").bases[0], oracle_of(drinks))
    with open("rules.txt", "w") as file:
        file.write("a -> b\nb -> c, d\n")
    run("convert rules.txt rules.json")
    run("convert rules.json again.txt")
    with open("again.txt") as file:
        assert file.read() == "a -> b\nb -> c, d\n"


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("basis nothing.csv", 1, "nothing.csv: No such file"),
        ("basis drinks.csv --target hott", 1, "did you mean 'hot'"),
        ("basis drinks.csv --max-implications 2", 1, "--max-implications 2 .* --min-support"),
        ("basis drinks.csv --kind e", 2, "is one of"),
        ("basis drinks.csv --min-support -1", 1, "at least 0"),
        ("basis legs.csv", 1, "line 2, column 'legs'.* --scale nominal"),
        ("basis drinks.csv --from nonsense", 1, "unknown format"),
        ("replay drinks.csv --window 0", 1, "at least 1"),
        ("add drinks.csv tea", 1, "only a saved file"),
        ("add saved.fcad tea bitter", 1, "--create-properties"),
        ("add saved.fcad", 1, "name an object"),
        ("remove saved.fcad tea", 1, "unknown object 'tea'"),
        ("convert drinks.csv out.pdf", 1, "cannot be written as .pdf.* .cxt"),
        ("convert drinks.csv no/out.cxt", 1, "no/out.cxt: No such file"),
        ("", 2, "required"),
    ],
)
def test_errors_are_one_line(run, drinks, line, status, message):
    drinks.save("saved.fcad")
    with open("legs.csv", "w") as file:
        file.write(",legs,fur\ncat,4,1\n")
    assert run(line, status) == ""
    assert run.err.count("\n") == 1
    assert re.search(message, run.err)
    assert fca_dynamic.load("saved.fcad") == drinks


def test_a_closed_pipe_ends_quietly(tmp_path):
    random_context(60, 20).tofile(tmp_path / "table.cxt")
    with python("-m", "fca_dynamic", "basis", tmp_path / "table.cxt") as process:
        assert "->" in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_redirected_errors_are_utf_8_in_any_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "süß→.csv" in python("-m", "fca_dynamic", "basis", "süß→.csv").communicate()[1]


def test_a_mistake_at_the_prompt_loses_nothing(run):
    context_of("abcd", ["abcd"]).tofile("table.cxt")
    typed = "u\np\nh\ny\nu\nn\ng0\nnew\n?\nb, cc\nc\nq\n"
    assert run("explore table.cxt -o more.cxt", typed=typed) == ""
    for said in "no answer to undo", "a, b, c, d", "Take back", "No longer accepted", "Kept: b.":
        assert said in run.err
    assert fca_dynamic.load("more.cxt").intension(["new"]) == ("b", "c")
    run("explore table.cxt -o more.cxt", typed="u\nq\n")
    assert fca_dynamic.load("more.cxt").objects == ("g0",)


def test_exploration_resumes(run):
    context_of("abc", ["abc"]).tofile("table.cxt")
    assert run("explore table.cxt", typed="y\nno\nbad\nc\n-\nn\nplain\na\nq\n") == "-> a\n"
    assert run.err.startswith("Does everything have “a”?")
    assert "Refused: 'bad' contradicts -> a" in run.err
    assert run("explore table.cxt", typed="y\nn\nunfinished\n") == "-> a\nb -> c\n"
    assert run.err.startswith("Does everything that has “b” also have “c”?")
    assert run("explore table.cxt -o more.cxt", typed="n\nlast\na\n") == "-> a\nb -> c\n"
    assert fca_dynamic.load("more.cxt") == context_of(
        "abc", {"g0": "abc", "plain": "a", "last": "ac"}
    )
    assert run("explore table.cxt") == "-> a\nb -> c\n"
    assert run.err == "Done: 2 implications accepted.\n"
    assert os.path.exists("table.cxt.answers.json")
