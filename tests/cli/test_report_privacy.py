"""A report without its records has nothing that fewer than five of them have."""

import json
import re
from pathlib import Path

import pytest

import fca_dynamic

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def _patients(run):
    """Write records in which just the values that begin with `rare` have four or fewer."""
    lines = [
        *["north,flu,tea,yes"] * 30,
        *["south,cold,jam,no"] * 30,
        *["east,cold,rye,yes"] * 5,
        *["rareward,rareill,rarefood,yes"] * 4,
        *["south,flu,tea,no"] * 9,
        "north,rareone,jam,no",
    ]
    Path("p.csv").write_text("ward,illness,food,smoker\n" + "\n".join(lines))
    Path("p.basket").write_text("\n".join([*lines, "tea"]))
    crosses = fca_dynamic.load("p.csv", scale="auto")
    crosses.tofile("p.cxt")


def assert_only_common(page):
    assert not re.search("rare(ward|ill|food|one)", page)
    assert re.search(r"</h1>\s*<p>[^<]*no rule or value that fewer than 5 ", page)
    data = json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page)[1])
    supports = [member[2] for section in data["sections"] for member in section["members"]]
    assert min(supports, default=5) >= 5
    return supports


VIEWS = [
    "",
    "--lattice",
    "--lattice --min-support 2",
    "--min-confidence 0.5",
    "--min-confidence 1 --min-support 1%",
    "--significance 0.5",
    "--kind d --system reduced",
    "--kind canonical-direct --system standard",
    "--kind duquenne-guigues",
]


@pytest.mark.parametrize("flags", VIEWS)
@pytest.mark.parametrize("file", ["p.csv --scale auto", "p.basket"])
def test_every_kind_of_view(run, file, flags):
    assert assert_only_common(run(f"report {file} {flags}"))
    assert "rareward" in run(f"report {file} {flags} --with-records")


@pytest.mark.parametrize("flags", ["", "--kind d", "--min-confidence 0.5"])
@pytest.mark.parametrize(
    "file",
    [
        "p.csv --scale auto --target illness",
        "p.csv --scale auto --target ward --target 'not illness=rareill'",
        "p.cxt --target smoker --target illness=rareill",
        "p.basket --target tea --target rarefood",
    ],
)
def test_rare_targets(run, file, flags):
    assert assert_only_common(run(f"report {file} {flags}"))


def test_records_that_are_scaled_for_their_target(run):
    assert assert_only_common(run("report p.csv --target illness"))


@pytest.mark.parametrize("target", ["illness=rareill", "'not illness=rareill'"])
def test_only_a_rare_target(run, target):
    page = run(f"report p.csv --scale auto --target {target}")
    assert not assert_only_common(page)
    assert "Nothing is shown" in page


@pytest.mark.parametrize("flags", ["", "--lattice", "--kind d", "--min-support 1"])
def test_saved_views(run, flags):
    context = fca_dynamic.load("p.csv", scale="auto")
    context.attach_basis(system="reduced")
    context.attach_basis("d", targets=["illness", "not food=rarefood"])
    context.attach_lattice()
    context.attach_rules(0.5, min_support=0.01)
    context.attach_rules(targets=["illness"])
    context.attach_dependencies()
    context.save("s.fcad")
    before = Path("s.fcad").read_bytes()
    assert assert_only_common(run(f"report s.fcad {flags}"))
    assert Path("s.fcad").read_bytes() == before


def test_five_records_are_enough_and_a_higher_support_stays(run):
    assert "ward=east" in run("report p.csv --scale auto --kind d")
    assert min(assert_only_common(run("report p.csv --scale auto --kind d --min-support 10%"))) > 5
    run("lattice p.csv --scale auto --min-support 6 -o s.fcad")
    assert "ward=east" not in run("report s.fcad --lattice")


def test_fewer_than_five_records_in_all(run):
    Path("few.csv").write_text("ward,illness\n" + "rareward,rareill\n" * 4)
    for flags in VIEWS:
        assert not assert_only_common(run(f"report few.csv --scale auto {flags}"))


def test_a_summary_has_no_small_group(run):
    Path("t.csv").write_text("a,late\n" + "yes,yes\n" * 30 + "no,no\n" * 28 + "no,yes\n" * 2)
    assert "(2 of 30)" in run("report t.csv --target late --with-records")
    assert "(2 of 30)" not in run("report t.csv --target late")


def test_a_surprise_of_a_few_records_is_only_counted(run):
    usual = "a,u\nb,u\n" * 25
    Path("t.csv").write_text("plan,k\n" + usual * 8 + "a,u\n" * 48 + "b,u\n" * 2)
    command = "report t.csv --scale auto --recent 50"
    assert "plan=b: 2 objects" in run(f"{command} --with-records")
    page = run(command)
    assert "plan=a: 48 objects" in page
    assert "plan=b: 2 objects" not in page


def test_a_page_says_at_the_top_that_it_holds_the_table(run):
    for file in "p.cxt", "p.basket --with-records":
        assert re.search(r"</h1>\s*<p>[^<]*holds the whole table", run(f"report {file}"))
