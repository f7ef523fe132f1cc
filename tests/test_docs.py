"""Every example in the docstrings, the manual and the README runs, and the links lead somewhere."""

import doctest
import importlib
import inspect
import os
import pkgutil
import re
import shlex
import shutil
import warnings

import pytest

import fca_dynamic
from fca_dynamic.cli import main

from .samples import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
MODULES = [
    module.name
    for module in pkgutil.walk_packages(fca_dynamic.__path__, "fca_dynamic.")
    if not module.name.endswith(("__main__", "_compiled"))
]
NEEDS = {
    "pandas": "pandas|dataframe",
    "networkx": "networkx",
    "numpy": "numpy",
    "sklearn": "sklearn",
    "anywidget": r"widget\(",
}


def text(page):
    return (DOCS / page).read_text(encoding="utf-8")


def pages_with(mark):
    chosen = [page for page in PAGES if mark in text(page)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def docstrings():
    for name in MODULES:
        if name.endswith("widget"):  # it needs an extra, and has no example
            continue
        found = doctest.DocTestFinder().find(importlib.import_module(name))
        yield from (pytest.param(test, id=test.name) for test in found if test.examples)


@pytest.fixture(autouse=True)
def beside_the_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for table in DOCS.glob("*.csv"):
        shutil.copy(table, tmp_path)


def run(test):
    """Run some examples, none of which may warn, and return their variables."""
    source, report = "".join(example.source for example in test.examples), []
    for package, words in NEEDS.items():
        if re.search(words, source):
            pytest.importorskip(package)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    return test.globs


def run_page(page):
    return run(doctest.DocTestParser().get_doctest(text(page), {}, page.name, str(page), 0))


@pytest.mark.parametrize("test", list(docstrings()))
def test_docstrings(test):
    run(test)


@pages_with(">>> ")
def test_python_examples(page):
    run_page(page)


@pages_with("\n$ ")
def test_shell_examples(page, capsys):
    examples = re.findall(r"^\$ fca-dynamic (.*)\n((?:[^$`].*\n)*)", text(page), re.M)
    assert len(examples) == text(page).count("\n$ ")
    for line, expected in examples:
        status = 3 if line.startswith("check") else 0
        assert (main(shlex.split(line)), *capsys.readouterr()) == (status, expected, "")


def test_the_readme_replays_the_shipped_table(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main(re.search("bin/fca-dynamic (.*)", text("../README.md"))[1].split()) == 0
    out = capsys.readouterr().out
    assert "    - sweet -> fizzy  (support 2)  broken by cocoa\n" in out
    assert "support 0" not in out


def test_the_pictures_show_the_examples():
    drawn = run_page(DOCS / "workbench.md")
    drawn["drinks"] = fca_dynamic.load("drinks.csv").lattice.diagram()
    for name in "before", "after", "drinks":
        path = DOCS / "figures" / f"{name}.svg"
        if os.environ.get("FCA_REDRAW"):
            drawn[name].tofile(path)
        assert path.read_text(encoding="utf-8") == drawn[name].tostring()


def test_the_notebook_runs():
    nbclient, nbformat, *_ = map(
        pytest.importorskip, ["nbclient", "nbformat", "ipykernel", "pandas", "anywidget"]
    )
    notebook = nbformat.read(DOCS / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(DOCS))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("text/html"), kinds.count("image/svg+xml")) == (6, 2)
    assert "application/vnd.jupyter.widget-view+json" in kinds


@pages_with("](")
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", text(target).lower().replace("'", ""), re.M)
            assert anchor.replace("-", " ") in headings


def test_the_functions_of_the_algorithms_exist():
    names = re.findall(r"`([a-z_]+\.[\w.]+)`", text("how-it-works.md"))
    assert len(names) > 20
    for name in names:
        assert pkgutil.resolve_name(f"fca_dynamic.algorithms.{name}").__doc__


def test_the_reference_has_every_public_name():
    assert set(fca_dynamic.__all__) <= set(re.findall(r"\w+", text("reference.md")))


def test_every_public_function_explains_its_arguments_and_has_an_example():
    things = [getattr(fca_dynamic, name) for name in fca_dynamic.__all__]
    things += [getattr(fca_dynamic.scales, name) for name in fca_dynamic.scales.__all__]
    for cls in [*filter(inspect.isclass, things), type(fca_dynamic.example().attach_rules().top())]:
        things += [member for name, member in inspect.getmembers(cls) if name[0] != "_"]
    lacking = []
    for thing in things:
        function = thing.fget if isinstance(thing, property) else thing
        if getattr(function, "__module__", "").startswith("fca_dynamic"):
            said = inspect.getdoc(thing) or ""
            arguments = inspect.signature(thing).parameters if inspect.isroutine(thing) else ()
            words = [">>> ", *(f"{name}:" for name in arguments if name != "self")]
            lacking += [(function.__qualname__, word) for word in words if word not in said]
    assert lacking == []
