"""A written table is in the format of its suffix, reads back, and runs nothing in a spreadsheet."""

import csv
import io
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, example
from fca_dynamic.cli import main
from fca_dynamic.io.source import Source
from fca_dynamic.workbench.writing_back import written_back

from ...samples import context_of

FORMULAS = ["=1+1", "@SUM(A1)", "+1+1", "-cmd|x!A0", " =1", "\t=1", "\uff1d1"]
SIGNED = ["+sg", "-1", "-2.5", "-"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def header(text, delimiter=","):
    return next(csv.reader(io.StringIO(text), delimiter=delimiter))[1:]


def live_cells(text):
    cells = (cell for row in csv.reader(io.StringIO(text)) for cell in row)
    return [cell for cell in cells if cell.lstrip().startswith(tuple("=@+-\uff1d"))]


@pytest.mark.parametrize(
    ("name", "frmat"),
    [("t.CSV", "csv"), ("t.tsv", "tsv"), ("t.json", "json"), ("t", "cxt"), ("t.what", "cxt")],
)
def test_the_suffix_chooses_the_format(name, frmat):
    example().tofile(name)
    assert Path(name).read_text().splitlines() == example().tostring(frmat).splitlines()


@pytest.mark.parametrize(
    ("name", "frmat"),
    [
        *((f"t.{suffix}", None) for suffix in ("pdf", "xls", "parquet", "md", "basket", "csv.gz")),
        ("t.fcad", "csv"),
        ("t.fcad", "cxt"),
        ("t.xlsx", "cxt"),
        ("t.pdf", "xlsx"),
    ],
)
def test_a_suffix_never_misleads(tmp_path, name, frmat):
    with pytest.raises(ValueError, match=Path(name).suffix):
        example().tofile(name, frmat)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("frmat", "name"),
    [("cxt", "a\nb"), ("slf", "a\nb"), ("table", "a|b"), ("wikitable", "a\nb"), ("csv", " ")],
)
def test_a_name_that_a_format_cannot_hold_leaves_the_old_file(frmat, name):
    Path("out").write_text("old")
    with pytest.raises(ValueError, match=f"{frmat} cannot hold the name"):
        context_of([name], [[]]).tofile("out", frmat)
    assert Path("out").read_text() == "old"


@pytest.mark.parametrize(("frmat", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_which_names_are_marked(frmat, delimiter):
    context = context_of([*FORMULAS, *SIGNED, "'tis"], [[]])
    names = list(context.properties)
    by_default = [f"'{name}" if name in FORMULAS else name for name in names]
    assert header(context.tostring(frmat), delimiter) == by_default
    assert header(context.tostring(frmat, spreadsheet=True), delimiter) == [f"'{n}" for n in names]
    assert header(context.tostring(frmat, spreadsheet=False), delimiter) == names


@pytest.mark.parametrize("frmat", ["csv", "tsv"])
@given(
    names=st.lists(st.text("'=+-@ a1", min_size=1).filter(str.strip), min_size=2, unique=True),
    spreadsheet=st.sampled_from([None, True, False]),
)
def test_every_name_reads_back(frmat, names, spreadsheet):
    context = context_of(names[1:], {names[0]: names[1:]})
    text = context.tostring(frmat, spreadsheet=spreadsheet)
    options = {"spreadsheet": False} if spreadsheet is False else {}
    assert Context.fromstring(text, frmat, **options) == context


def test_records_and_baskets_keep_their_apostrophes():
    assert Context.fromstring("'=a,b\nu,v\nu,w\n", scale="nominal").properties[0] == "'=a=u"
    assert "'=a" in Context.fromstring("'=a,b\nb,c,d\nb\n", "baskets").properties


@pytest.mark.parametrize("options", [{}, {"spreadsheet": False}])
def test_a_later_file_is_read_as_the_first(options):
    Path("first.csv").write_text("Title\nname,'=a,'=b\ng,X,\nh,,X\n")
    Path("later.csv").write_text("Title\nname,'=b,'=a\n'@i,X,\n")
    fca_dynamic.load("first.csv", title_lines=1, **options).save("s.fcad")
    context = fca_dynamic.load("s.fcad")
    context.add_records("later.csv")
    mark = "'" if options else ""
    assert context.intension([f"{mark}@i"]) == (f"{mark}=b",)


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        ([], ["'=x", "+sg"]),
        (["--spreadsheet"], ["'=x", "'+sg"]),
        (["--no-spreadsheet"], ["=x", "+sg"]),
    ],
)
def test_convert(flags, names):
    context_of(["=x", "+sg"], [["=x"]]).tofile("t.cxt")
    assert main(["convert", "t.cxt", "t.csv", *flags]) == 0
    assert header(Path("t.csv").read_text()) == names


def test_no_result_has_a_formula():
    context = context_of(FORMULAS, {f"={i}": FORMULAS[: i + 1] for i in range(len(FORMULAS))})
    rules = context.attach_rules(0.5)
    lattice = context.attach_lattice().tostring("csv", columns=["intent", "extent"])
    for text in lattice, *(one.tostring("csv") for one in (context.basis, rules, rules.top())):
        assert "=1+1" in text
        assert not [cell for cell in live_cells(text) if not re.fullmatch("-[0-9.]+", cell)]


def test_the_workbench_marks_the_names_that_it_adds():
    Path("t.csv").write_text("name,'=a,b\ng,X,\nh,,X\n")
    context = fca_dynamic.load("t.csv")
    opened = context._table()
    context.add_property("=c", ["g"])
    context.add_object("@i", ["=a"])
    content = written_back(Source.of_file("t.csv"), opened, context._table().data()).decode()
    assert live_cells(content) == []
    assert Context.fromstring(content) == context
