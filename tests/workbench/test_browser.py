"""The workbench in a real browser: against the real server, and in a real JupyterLab."""

import json
import os
import secrets
import signal
import time
from contextlib import contextmanager

import pytest

import fca_dynamic

from ..samples import AWKWARD, context_of, needs_linux, python, random_context
from .page import Page, wait_for, written

selenium = pytest.importorskip("selenium.webdriver")
Keys = selenium.Keys


@contextmanager
def editing(browser, folder, *arguments):
    with python("-m", "fca_dynamic", "edit", "--no-browser", *arguments, cwd=folder) as server:
        try:
            browser.get(server.stdout.readline())
            yield Page(browser), server
            assert browser.get_log("browser") == []
        finally:
            server.kill()


def test_a_student_enters_a_table_explores_it_and_exports_it(browser, tmp_path, data):
    wanted = fca_dynamic.load(data / "contexts" / "livingbeings_en.cxt")
    with editing(browser, tmp_path) as (page, _):
        page.shoot("empty")
        assert page.all("td, .concept") == []
        page.type("New property", "".join(f"{name}\n" for name in wanted.properties))
        page.type("New object", "".join(f"{name}\n" for name in wanted.objects))
        for row, crosses in enumerate(wanted.bools):
            for column in (column for column, cross in enumerate(crosses) if cross):
                page.toggle(row, column)
        page.shoot("entered")
        assert len(page.all(".concept")) == 19
        assert page.implications == written(wanted.attach_basis("stem"))
        page.press("Tidy")
        page.press("Save")
        assert fca_dynamic.load(tmp_path / "untitled.cxt") == wanted

        page.press("Explore")
        assert page.texts(".exploration b") == ["Does everything have “needs water to live”?"]
        page.press("Yes")
        asked = page.texts(".exploration b")
        page.press("No, there is a counterexample")
        page.shoot("exploring")
        page.keys("Platypus\n")
        assert page.texts("tbody th")[-1] == "Platypus"
        page.press("Undo")
        assert page.texts(".exploration b") == asked
        page.press("Explore")

        page.press("SVG")
        wait_for((tmp_path / "lattice.svg").exists)
        assert (tmp_path / "lattice.svg").read_text() == wanted.lattice.diagram().tostring()


def test_clicks_drags_and_keys(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "drinks.cxt")
    basis = drinks.attach_basis("stem")
    lattice = drinks.attach_lattice()
    with editing(browser, tmp_path, "drinks.cxt") as (page, _):
        before = page.implications
        change = drinks.set_cell("latte", "hot", False)
        page.toggle(drinks.objects.index("latte"), drinks.properties.index("hot"))
        page.shoot("workbench")
        assert page.implications == written(basis)
        assert set(page.texts(".went .sides")) == written(change.removed) != set()
        assert set(page.texts(".came .sides")) == written(change.added)
        assert " broken by latte" in page.texts(".went i")
        assert len(page.all(".concept.new")) == len(change[lattice].added) > 0
        page.keys(Keys.CONTROL, "z")
        assert page.implications == before
        page.keys(Keys.CONTROL, "y")
        page.keys(Keys.ARROW_DOWN, " ", " ")
        assert page.implications == written(basis)

        time.sleep(0.5)
        sweet = lattice(["sweet"])
        page.click('[aria-label="Concept: sweet"]')
        assert ", ".join(sweet.extent) in page.texts(".details")[0]
        assert len(page.all("td.lit")) == len(sweet.extent)
        related = {*sweet.upset(), *sweet.downset()}
        assert len(page.all(".concept:not(.dim)")) == len(related)
        browser.execute_cdp_cmd(
            "Emulation.setEmulatedMedia",
            {"features": [{"name": "prefers-color-scheme", "value": "dark"}]},
        )
        page.shoot("dark")

        node, top = page.all('[aria-label="Concept: sweet"]')[0], page.all(".concept")[0]
        start = node.rect["y"]
        upward = top.rect["y"] - start - 20
        selenium.ActionChains(browser).drag_and_drop_by_offset(node, -40, upward).perform()
        page.settle()
        time.sleep(0.5)
        moved = page.all('[aria-label="Concept: sweet"]')[0].rect["y"]
        assert page.all(".concept")[0].rect["y"] < moved < start

        page.type("Kind of basis", "D-")
        page.click(".controls input")
        assert page.implications == written(drinks.attach_basis("d", min_support=1))
        page.click("button.rule")
        assert page.texts(".details")[0].startswith("Objects with the premise")

        page.toggle(0, -1)
        page.keys("sweet\n")
        assert page.message == "there is already a property named 'sweet'"
        page.press("Remove")
        assert page.texts("tbody th") == list(drinks.objects[1:])


def test_names_stay_text(browser, tmp_path):
    context_of(AWKWARD, {f"{name}!": [name] for name in AWKWARD}).tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.press("Explore")
        assert page.texts("thead span") == AWKWARD
        assert (len(page.all("script")), page.all("text *, tbody th *, thead span *")) == (1, [])


def test_a_large_table_scrolls_under_an_iceberg(browser, tmp_path):
    random_context(3000, 60, 0.2).tofile(tmp_path / "large.cxt")
    with editing(browser, tmp_path, "large.cxt") as (page, _):
        assert "with at least" in page.texts(".diagram header")[0]
        browser.execute_script("document.querySelector('.scroller').scrollTo(1e6, 1e6)")
        wait_for(lambda: page.texts("tbody th")[-1] == "g2999")
        assert page.texts("thead span")[-1] == "m59"
        assert len(page.all("td")) < 1000
        page.shoot("large")
        whole, zoomed = browser.execute_script(  # at once, since a glide sets the view too
            """const svg = document.querySelector('.diagram svg');
            const whole = svg.viewBox.baseVal.width;
            svg.dispatchEvent(new WheelEvent('wheel', {ctrlKey: true, deltaY: -1}));
            return [whole, svg.viewBox.baseVal.width];"""
        )
        assert zoomed < whole
        support = page.all(".diagram input")[0]
        before = support.get_attribute("value")
        support.send_keys(Keys.CONTROL, "a", Keys.NULL, "1\n")
        page.settle()
        assert "more than 100 concepts" in page.message
        assert support.get_attribute("value") == before


@needs_linux
def test_unsaved_work_outlives_the_server(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "drinks.cxt")
    leave = "return dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    with editing(browser, tmp_path, "drinks.cxt") as (page, server):
        assert browser.execute_script(leave)
        page.type("New object", "water\n")
        assert not browser.execute_script(leave)
        server.send_signal(signal.SIGTERM)
        assert "drinks.unsaved.fcad" in server.communicate(timeout=60)[1]
    assert fca_dynamic.load(tmp_path / "drinks.unsaved.fcad").objects[-1] == "water"
    assert fca_dynamic.load(tmp_path / "drinks.cxt") == drinks


def test_the_widget_goes_both_ways(browser, tmp_path, monkeypatch):
    pytest.importorskip("jupyterlab")
    pytest.importorskip("anywidget")
    nbformat = pytest.importorskip("nbformat")
    cells = [
        "import fca_dynamic\ncontext = fca_dynamic.example()\ncontext.widget()",
        "context.add_object('soda', ['fizzy'])\nprint('tea:', context.intension(['tea']))",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python"}
    nbformat.write(notebook, tmp_path / "try.ipynb")
    for name in "RUNTIME", "CONFIG", "DATA":
        monkeypatch.setenv(f"JUPYTER_{name}_DIR", str(tmp_path / name))
    token = secrets.token_hex(16)
    flags = (
        f"--no-browser --allow-root --ip=127.0.0.1 --port=0 --IdentityProvider.token={token} "
        "--expose-app-in-browser --LabApp.news_url= --LabApp.extension_manager=readonly "
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    )
    with open(os.devnull, "w") as nowhere:
        lab = python(
            "-m", "jupyterlab", *flags.split(), cwd=tmp_path, stdout=nowhere, stderr=nowhere
        )
    try:
        (found,) = wait_for(
            lambda: [f for f in tmp_path.glob("RUNTIME/jpserver-*.json") if f.stat().st_size]
        )
        browser.get(f"{json.loads(found.read_text())['url']}lab/tree/try.ipynb?token={token}")
        idle = "return window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus"
        wait_for(lambda: browser.execute_script(idle) == "idle")
        run = "jupyterapp.commands.execute('notebook:run-cell-and-select-next')"
        browser.execute_script(run)
        page = Page(browser)
        page.toggle(0, 2)
        page.shoot("notebook")
        browser.execute_script("jupyterapp.shell.currentWidget.content.activeCellIndex = 1")
        browser.execute_script(run)
        wait_for(lambda: "tea: ('hot', 'sweet')\n" in page.texts(".jp-OutputArea-output"))
        wait_for(lambda: page.texts(".fca-bench tbody th") == ["tea", "latte", "cola", "soda"])
    finally:
        lab.terminate()
        lab.wait(60)
