"""What doctest does not reach: shell examples, the notebook, links and names."""

import importlib
import re
import shlex
import shutil
from functools import reduce

import concepts
import pytest

import fca_dynamic
from fca_dynamic.cli import main

from .samples import DRINKS, ROOT

DOCS = ROOT / "docs"


def text(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_shell_examples(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DRINKS, tmp_path)
    examples = re.findall(r"^\$ fca-dynamic (.*)\n((?:[^$`].*\n)*)", text("command-line.md"), re.M)
    assert len(examples) == text("command-line.md").count("\n$ ") > 0
    for line, expected in examples:
        assert (main(shlex.split(line)), capsys.readouterr().out) == (0, expected)


def test_the_readme_replays_the_shipped_table(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main(re.search("bin/fca-dynamic (.*)", text("../README.md"))[1].split()) == 0
    assert "    - sweet -> fizzy  (support 2)\n" in capsys.readouterr().out


def test_the_notebook_runs():
    nbclient, nbformat, *_ = map(
        pytest.importorskip, ["nbclient", "nbformat", "ipykernel", "pandas"]
    )
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    notebook = nbformat.read(DOCS / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(DOCS))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("text/html"), kinds.count("image/svg+xml")) == (5, 1)


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", text(target).lower().replace("'", ""), re.M)
            assert anchor.replace("-", " ") in headings


def test_the_functions_of_the_paper_exist():
    names = re.findall(r"`([a-z_]+)\.([\w.]+)`", text("how-it-works.md"))
    assert len(names) > 20
    for module, path in names:
        start = importlib.import_module(f"fca_dynamic.algorithms.{module}")
        assert reduce(getattr, path.split("."), start).__doc__


def test_the_reference_has_every_public_name():
    names = set(fca_dynamic.__all__)
    for cls in fca_dynamic.Context, fca_dynamic.Basis, fca_dynamic.Change, fca_dynamic.Implication:
        inherited = dir(concepts.Context) if cls is fca_dynamic.Context else ["isdisjoint"]
        names |= {name for name in dir(cls) if name[0] != "_" and name not in inherited}
    assert names - set(re.findall(r"\w+", text("reference.md"))) == set()
