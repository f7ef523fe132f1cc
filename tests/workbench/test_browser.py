"""The workbench in a real browser: against the real server, and in a real JupyterLab."""

import json
import os
import secrets
import shutil
import time

import pytest

import fca_dynamic

from ..samples import AWKWARD, context_of, needs_linux, python, random_context
from .page import Page, editing, in_both_browsers, read, wait_for, written

selenium = pytest.importorskip("selenium.webdriver")
CROSS = "\N{MULTIPLICATION SIGN}"
Keys = selenium.Keys
ScrollOrigin = pytest.importorskip("selenium.webdriver.common.actions.wheel_input").ScrollOrigin


@in_both_browsers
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
        page.keys(Keys.ENTER)
        assert fca_dynamic.load(tmp_path / "untitled.cxt") == wanted

        page.press("Explore")
        assert page.texts(".exploration b") == ["Does everything have “needs water to live”?"]
        page.press("Yes")
        asked = page.texts(".exploration b")
        page.press("No, there is a counterexample")
        page.shoot("exploring")
        page.hands().send_keys("Platypus", Keys.ENTER, Keys.ENTER).perform()
        page.settle()
        assert page.texts(".exploration .quiet") == ["1 implication accepted"]
        assert page.texts("tbody th")[-1] == "Platypus"
        page.press("Undo")
        assert page.texts(".exploration b") == asked
        page.hands().double_click(page.button("Yes")).perform()
        page.settle()
        page.press("List the accepted")
        assert len(page.implications) == 2
        page.press("Text")
        wait_for(lambda: "-> needs water to live" in read(tmp_path / "implications.txt"))

        page.press("Tidy")
        page.press("SVG")
        wait_for(lambda: read(tmp_path / "lattice.svg") == wanted.lattice.diagram().tostring())


@in_both_browsers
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
        went = page.texts(".refuted .sides, .replaced .sides")
        assert set(went) == written(change[basis].removed) != set()
        assert set(page.texts(".new .sides")) == written(change[basis].added)
        assert " refuted by latte" in page.texts(".refuted i")
        assert len(page.all(".concept.new")) == len(change[lattice].added) > 0
        assert len(page.all("circle.gone")) == len(change[lattice].removed)
        page.keys(Keys.CONTROL, "z")
        assert page.implications == before
        page.keys(Keys.CONTROL, "y")
        page.keys(Keys.CONTROL, "x")
        page.keys(Keys.ARROW_DOWN, " ", " ")
        assert page.implications == written(basis)

        time.sleep(0.5)
        sweet = lattice(["sweet"])
        page.hands().click(page.concept("sweet")).perform()
        page.settle()
        assert ", ".join(sweet.extent) in page.texts(".details")[0]
        assert len(page.all("td.lit")) == len(sweet.extent)
        assert len(page.all(".concept:not(.dim)")) == len({*sweet.upset(), *sweet.downset()})

        page.type("Kind of list", "D-")
        page.type("Support of the list", Keys.ARROW_UP + Keys.TAB)
        assert page.implications == written(drinks.attach_basis("d", min_support=1))
        page.type("Search the list", "-> swe")
        wait_for(lambda: page.implications == written(drinks.views[-1].sector("sweet")))
        page.click(".members .rule")
        assert page.texts(".details")[0].startswith("Objects with the premise")

        page.toggle(0, -1)
        page.keys("sweet", Keys.ENTER)
        assert page.message == "there is already a property named 'sweet'"
        page.hands().double_click(page.button("Remove")).perform()
        page.settle()
        assert page.texts("tbody th") == list(drinks.objects[1:])


@needs_linux
@in_both_browsers
def test_her_view_and_her_work_outlast_replies_a_kill_and_a_restart(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "drinks.cxt")
    with editing(browser, tmp_path, "drinks.cxt") as (page, server):
        top, zoom = page.place(page.all(".concept")[0]), page.zoom
        x, y = page.place(page.concept("sweet"))
        page.drag(page.concept("sweet"), -40, 0)
        assert page.place(page.concept("sweet")) == pytest.approx([x - 40, y], abs=2)
        assert (page.place(page.all(".concept")[0]), page.zoom) == (pytest.approx(top), zoom)
        assert "(unsaved)" in page.texts(".file")[0]
        page.drag(page.all(".label.object")[0], 130, 120)
        assert page.all(".label.tied")

        page.press("+")
        page.click(".diagram svg")
        page.hands().send_keys(Keys.ARROW_DOWN).scroll_from_origin(
            ScrollOrigin.from_element(page.all(".diagram svg")[0]), 30, 0
        ).perform()
        placed = page.place(page.concept("sweet"))
        assert page.zoom == pytest.approx(1.25 * zoom, rel=0.01)
        page.type("New object", "half typed")
        page.toggle(0, 3)
        page.type("Kind of list", "D-")
        assert page.place(page.concept("sweet")) == pytest.approx(placed, abs=1)
        assert page.all('[aria-label="New object"]')[0].get_property("value") == "half typed"
        page.press("Fit")
        picture = [page.place(page.concept("sweet")), page.texts("td"), page.implications]
        server.kill()
        wait_for(lambda: "server does not answer" in page.message)
    for answer in "Restore", None:
        with editing(browser, tmp_path, "drinks.cxt") as (page, _):
            if answer:
                page.press(answer)
                page.keys(Keys.CONTROL, "s")
            assert page.all(".offers p") == []
            page.press("Fit")
            assert page.place(page.concept("sweet")) == pytest.approx(picture[0], abs=1)
            assert [page.texts("td"), page.implications] == picture[1:]


@in_both_browsers
def test_new_open_paste_and_save_as(browser, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (upload := tmp_path / "elsewhere" / "Tiere.csv").write_bytes("Tier;säugt\r\nBär;x\r\n".encode())
    with editing(browser, tmp_path) as (page, _):
        page.paste("\tbig\twet\nwhale\tX\tX\nant\t\t\n")
        wait_for(lambda: page.texts("tbody th, td") == ["whale", CROSS, CROSS, "ant", "", ""])
        page.all("input[type=file]")[0].send_keys(str(upload))
        wait_for(lambda: page.texts("tbody th") == ["Bär"])
        assert "untitled.unsaved.fcad" in page.texts(".offers")[0]
        page.type("New object", "Hai\n")
        page.press("Save")
        page.keys(Keys.ENTER)
        assert (tmp_path / "Tiere.csv").read_bytes() == "Tier;säugt\r\nBär;x\r\nHai;\r\n".encode()
        page.press("New")
        assert page.all("td") == []


def test_a_second_tab_follows_and_removes_only_what_it_names(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "drinks.cxt")
    with editing(browser, tmp_path, "drinks.cxt") as (page, _):
        first, address = browser.current_window_handle, browser.current_url
        page.toggle(2, -1)
        browser.switch_to.new_window("tab")
        browser.get(address.replace("127.0.0.1", "localhost"))
        Page(browser).toggle(0, -1)
        page.press("Remove")
        browser.switch_to.window(first)
        wait_for(lambda: page.texts("tbody th") == list(drinks.objects[1:]))
        page.press("Remove")
        assert page.texts("tbody th") == [drinks.objects[1], *drinks.objects[3:]]


def test_names_stay_text(browser, tmp_path):
    context_of(AWKWARD, {f"{name}!": [name] for name in AWKWARD}).tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.press("Explore")
        page.press("Lattice")
        page.press("Implications")
        wait_for(lambda: page.texts("thead span")[1:] == AWKWARD)
        assert (len(page.all("script")), page.all("text *, tbody th *, thead span *")) == (1, [])


def test_a_rule_names_its_exceptions_and_quotes_a_comma(browser, tmp_path):
    rows = {f"g{i}": ["big, heavy", "slow"] for i in range(4)} | {"odd": ["big, heavy"], "z": []}
    context_of(["big, heavy", "slow"], rows).tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.type("Kind of list", "Rules")
        page.click(".members .rule", page.texts(".members .sides").index("“big, heavy” → slow"))
        assert page.texts(".details p")[0] == "Exceptions odd"


def test_every_click_counts_while_replies_are_on_their_way(browser, tmp_path, data):
    votes = fca_dynamic.load(shutil.copy(data / "contexts" / "votes.cxt", tmp_path))
    with editing(browser, tmp_path, "votes.cxt") as (page, _):
        page.shoot("votes")
        assert 12 * page.zoom >= 11 and "of 247,955 concepts" in page.texts(".diagram header")[0]
        page.type("Find an object or a property", "member200")
        wait_for(lambda: page.texts(".cursor") == ["member200"])
        row = votes.objects.index("member200")
        hands = page.hands()
        for column in range(10):
            hands.click_and_hold(page.all(f'[data-row="{row}"][data-column="{column}"]')[0])
            hands.pause(0.06).release().pause(0.04)
        hands.send_keys(Keys.END, " ").perform()
        page.settle()
        page.press("Save")
        flipped = {*votes.properties[:10], votes.properties[-1]}
        saved = fca_dynamic.load(tmp_path / "votes.cxt")
        assert set(saved.intension(["member200"])) == set(votes.intension(["member200"])) ^ flipped


def test_a_large_table_scrolls_under_an_iceberg(browser, tmp_path):
    random_context(3000, 60, 0.1).tofile(tmp_path / "large.cxt")
    with editing(browser, tmp_path, "large.cxt") as (page, _):
        assert "have at least" in page.texts(".diagram header")[0]
        browser.execute_script("document.querySelector('.scroller').scrollTo(1e6, 1e6)")
        wait_for(lambda: page.texts("tbody th")[-1] == "g2999")
        assert page.texts("thead span")[-1] == "m59"
        assert len(page.all("td")) < 1000
        page.shoot("large")
        browser.execute_script("document.querySelector('.list').scrollTo(0, 1e6)")
        wait_for(lambda: len(page.implications) > 100)
        support = page.all(".diagram input")[0]
        before = support.get_attribute("value")
        support.send_keys(Keys.CONTROL, "a", Keys.NULL, "1\n")
        page.settle()
        assert "The least that works" in page.message
        assert support.get_attribute("value") == before
        width = page.all("section.table")[0].rect["width"]
        page.drag(page.all(".handle")[0], -100, 0)
        assert page.all("section.table")[0].rect["width"] == pytest.approx(width - 100, abs=1)
        page.type("New property", "newest\n")
        page.type("New object", "last\n")
        browser.execute_script("document.querySelector('.scroller').scrollTo(0, 0)")
        page.press("Undo")
        page.press("Redo")
        wait_for(
            lambda: (page.texts("tbody th")[-1], page.texts("thead span")[-1]) == ("last", "newest")
        )


def test_the_widget_goes_both_ways_and_keeps_its_keys(browser, tmp_path, monkeypatch):
    pytest.importorskip("jupyterlab")
    pytest.importorskip("anywidget")
    nbformat = pytest.importorskip("nbformat")
    cells = [
        "import fca_dynamic\ncontext = fca_dynamic.example()\ncontext.widget()",
        "context.add_object('soda', ['fizzy'])\nprint('tea:', context.intension(['tea']))",
        "import os, time\nwhile not os.path.exists('go'): time.sleep(0.02)",
        "context.lattice",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    stored = {"text/html": fca_dynamic.example().lattice._repr_html_()}
    notebook.cells[-1].outputs = [nbformat.v4.new_output("display_data", stored)]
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
        width = "return document.querySelector('.jp-RenderedHTML img')?.naturalWidth"
        wait_for(lambda: browser.execute_script(width))  # though the notebook is not trusted
        run = "jupyterapp.commands.execute('notebook:run-cell-and-select-next')"
        browser.execute_script(run)
        page = Page(browser)
        page.toggle(0, 2)
        page.hands().send_keys("abmdd").perform()
        page.type("New object", "ale")
        page.click('[aria-label="Add the object"]')
        page.hands().send_keys("toddy\n").perform()
        wait_for(lambda: page.texts(".fca-bench tbody th")[-2:] == ["ale", "toddy"])
        assert (
            len(page.all(".jp-Notebook .jp-CodeCell"))
            == len(page.all(".jp-Notebook .jp-Cell"))
            == len(cells)
        )
        page.shoot("notebook")
        page.toggle(0, 3)
        browser.execute_script(
            "jupyterapp.commands.commandExecuted.connect("
            "(_, {id}) => { window.ran ||= id.includes('run-cell') })"
        )
        page.hands().key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
        wait_for(lambda: browser.execute_script("return window.ran"))
        wait_for(lambda: page.texts(".fca-bench tbody th") == ["tea", "latte", "cola"])  # run anew
        page.toggle(0, 2)
        browser.execute_script("jupyterapp.shell.currentWidget.content.activeCellIndex = 1")
        browser.execute_script(run)
        wait_for(lambda: "tea: ('hot', 'sweet')\n" in page.texts(".jp-OutputArea-output"))
        wait_for(lambda: page.texts(".fca-bench tbody th") == ["tea", "latte", "cola", "soda"])

        browser.execute_script(run)  # which keeps the kernel busy
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", page.cell(0, 1))
        page.cell(0, 1).click()
        wait_for(lambda: "Waiting for the kernel" in page.message)
        assert (len(page.all("td.waiting")), page.all(".toast.error")) == (1, [])
        (tmp_path / "go").touch()
        page.settle()
        assert (page.message, page.cell(0, 1).text, page.all("td.waiting")) == ("", CROSS, [])
        synced = (
            "return jupyterapp.shell.currentWidget.sessionContext.session.kernel"
            ".requestExecute({code: arguments[0]}).done.then((reply) => reply.content.status)"
        )
        check = (
            "import ipywidgets\nstates = ipywidgets.Widget.get_manager_state()['state'].values()\n"
            "scene = [one['state']['scene'] for one in states if 'scene' in one['state']][-1]\n"
            "assert (scene['rows'][0]['crosses'], scene['height']) == ([0, 1, 2], 4)"
        )
        assert browser.execute_script(synced, check) == "ok"
        page.keys(Keys.CONTROL, "z")
        assert page.message == "Undone: toggling “tea” / “milk”."
        page.keys(Keys.CONTROL, "z")
        assert page.message == "Undone: adding “soda”."

        browser.execute_script("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        time.sleep(1)
        page.cell(0, 0).click()
        wait_for(lambda: "run this cell again" in page.message)
    finally:
        lab.terminate()
        lab.wait(60)
