"""In a real browser: no work is lost, and the page says which of it is safe."""

import json
import os
import re
import shutil
import signal
import threading

import pytest

import fca_dynamic
from fca_dynamic.io.source import Source
from fca_dynamic.workbench import files
from fca_dynamic.workbench.bench import Workbench
from fca_dynamic.workbench.figures import Figures
from fca_dynamic.workbench.server import Server

from ..samples import context_of, needs_linux
from .page import Page, editing, in_both_browsers, wait_for

Keys = pytest.importorskip("selenium.webdriver").Keys


def asks_before_leaving(browser):
    script = "return !window.dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    return browser.execute_script(script)


@needs_linux
@in_both_browsers
def test_a_click_waits_until_it_is_on_disk(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, server):
        server.send_signal(signal.SIGSTOP)
        for row in range(3):
            page.cell(row, 1).click()
            name, column = drinks.objects[row], drinks.properties[1]
            drinks.set_cell(name, column, column not in drinks.intension([name]))
        page.hands().key_down(Keys.CONTROL).send_keys("s").key_up(Keys.CONTROL).perform()
        wait_for(lambda: page.file == "t.cxt (4 changes waiting)")
        page.shoot("waiting")
        assert (len(page.all("td.waiting")), asks_before_leaving(browser)) == (3, True)
        server.send_signal(signal.SIGCONT)
        page.settle()
        assert (page.file, page.all(".waiting"), asks_before_leaving(browser)) == ("t.cxt", [], 0)
        assert fca_dynamic.load(tmp_path / "t.cxt") == drinks


def test_clicks_are_safe_before_a_long_list_has_followed(browser, tmp_path, drinks, monkeypatch):
    drinks.tofile(path := str(tmp_path / "t.cxt"))
    may_follow, of = threading.Event(), Figures.of
    with Server(Workbench(*files.opened(str(tmp_path), Source.of_file(path), path))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            browser.get(server.url)
            page = Page(browser)
            monkeypatch.setattr(Figures, "of", lambda *given: may_follow.wait() and of(*given))
            for row, name in enumerate(drinks.objects):
                page.cell(row, 1).click()
                column = drinks.properties[1]
                drinks.set_cell(name, column, column not in drinks.intension([name]))
            wait_for(lambda: page.file == "t.cxt (unsaved)" and page.all(".out-of-date"))
            assert fca_dynamic.load(tmp_path / "t.unsaved.fcad") == drinks
            may_follow.set()
            wait_for(lambda: not page.all(".out-of-date"))
        finally:
            may_follow.set()
            server.shutdown()
            server.bench.close()


def test_the_page_recovers_from_a_broken_connection(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        browser.set_network_conditions(offline=True, latency=0, throughput=-1)
        wait_for(lambda: page.all(".cut-off"))
        page.cell(0, 1).click()
        assert page.file == "t.cxt (1 change waiting)"
        browser.delete_network_conditions()
        wait_for(lambda: page.file == "t.cxt (unsaved)")
        assert (page.all(".cut-off"), page.message) == ([], "")
        other_tab = "return fetch('action', {method: 'POST', body: JSON.stringify(arguments[0])})"
        changes = [{"action": "undo", "id": "1"}]
        browser.execute_script(other_tab, {"action": "change", "changes": changes})
        wait_for(lambda: page.file == "t.cxt")


@in_both_browsers
def test_restored_work_has_its_file_its_dialect_and_its_steps(browser, tmp_path):
    (table := tmp_path / "Tiere.csv").write_bytes(b"Tier;a;b\r\nHai;1;0\r\nEmu;0;0\r\n")
    with editing(browser, tmp_path) as (page, _):
        page.upload(table)
        page.toggle(0, 1)
        page.toggle(1, 0)
        page.type("New object", "Käfer\n")
        page.type("New property", "c\n")
    with editing(browser, tmp_path) as (page, _):
        page.press("Restore")
        assert page.file == "Tiere.csv (unsaved)"
        page.keys(Keys.CONTROL, "z")
        assert page.message == "Undone: adding “c”."
        assert page.texts("tbody th") == ["Hai", "Emu", "Käfer"]
        for _ in range(3):
            page.press("Undo")
        assert (page.file, page.button("Undo").is_enabled()) == ("Tiere.csv", False)
    with editing(browser, tmp_path, "Tiere.csv") as (page, _):
        page.press("Restore")
        for _ in range(3):
            page.press("Redo")
        page.press("Save")
    assert table.read_bytes() == "Tier;a;b\r\nHai;1;1\r\nEmu;1;0\r\nKäfer;0;0\r\n".encode(
        "utf-8-sig"
    )
    assert list(tmp_path.glob("*unsaved*")) == []


def test_discard_asks_and_is_only_for_work_that_is_not_in_use(browser, tmp_path, drinks):
    drinks.tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, first):
        page.toggle(0, 1)
        drinks.save(tmp_path / "kept.unsaved.fcad")
        with editing(browser, tmp_path, "t.unsaved.fcad") as (page, _):
            page.press("Save")
            page.keys(Keys.ENTER)
            assert (page.file, page.all(".offers p")) == ("t.fcad", [])
            first.kill()
            first.wait()
            page.press("New")
            (offer,) = (text for text in page.texts(".offers p") if "Discard" in text)
            assert "t.unsaved.fcad" in offer and "kept" not in offer
            page.press("Discard")
            page.shoot("discard")
            page.keys(Keys.ENTER)
            assert os.path.exists(tmp_path / "t.unsaved.fcad")
            page.press("Discard")
            page.press("Delete it")
    assert [path.name for path in tmp_path.glob("*unsaved*")] == ["kept.unsaved.fcad"]


@in_both_browsers
def test_saving_takes_what_is_typed_and_proposes_names_that_work(browser, tmp_path):
    example = fca_dynamic.example()
    example.tofile(tmp_path / "t.cxt")
    (tmp_path / "elsewhere").mkdir()
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.toggle(0, -1)
        page.keys("chai")
        page.press("Save as")
        page.keys("copy")
        page.keys(Keys.CONTROL, "s")
        wait_for(lambda: page.file == "copy.cxt")
        assert fca_dynamic.load(tmp_path / "t.cxt") == example
        assert fca_dynamic.load(tmp_path / "copy.cxt").objects[0] == "chai"

        example.tofile(tmp_path / "copy.cxt")
        page.press("Save")
        assert "has changed on disk" in page.message
        page.keys(Keys.ENTER)
        assert page.file == "copy-2.cxt"

        example.tofile(conexp := tmp_path / "elsewhere" / "c.cex")
        conexp.write_text(conexp.read_text() + "<!-- made by ConExp -->\n")
        example.tofile(workbook := tmp_path / "elsewhere" / "w.xlsx")
        for upload, name in (conexp, "c.cex"), (workbook, "w.fcad"):
            page.toggle(0, -1)
            page.press("Save as")
            page.upload(upload)
            assert not any(form.is_displayed() for form in page.all(".naming, footer div form"))
            page.press("Save")
            page.keys(Keys.ENTER)
            assert (page.file, fca_dynamic.load(tmp_path / name)) == (name, example)


def test_a_new_table_gets_a_name_and_is_offered_again(browser, tmp_path):
    with editing(browser, tmp_path) as (page, _):
        page.paste("\tbig\twet\nwhale\tX\tX\n", "New object")
        page.paste("ant\t\t\nfrog\t\tx\n", "New object")
        page.paste("name;wet;green\nfern;0;1\n", "New object")
        page.paste("cat\ndog\n", "New object")
        page.press("Save")
        page.keys("zoo", Keys.ENTER)
    rows = {"whale": ["big", "wet"], "ant": [], "frog": ["wet"], "fern": ["green"]}
    wanted = context_of(["big", "wet", "green"], rows | {"cat": [], "dog": []})
    assert fca_dynamic.load(tmp_path / "zoo.cxt") == wanted
    with editing(browser, tmp_path) as (page, _):
        page.press("Open it")
        assert (page.file, page.texts("tbody th")) == ("zoo.cxt", list(wanted.objects))


def test_accepted_implications_outlast_a_property_and_can_be_withdrawn(browser, tmp_path):
    context_of("abcd", ["abcd", "bcd", "cd", "d", ""]).tofile(tmp_path / "t.cxt")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.press("Explore")
        while page.button("Yes").is_displayed():
            page.press("Yes")
        page.press("List the accepted")
        page.toggle(-1, 2)
        page.press("Remove")
        assert "named what was removed" in page.message
        assert page.implications == {"b → d", "a → b, d"}
        assert page.texts(".basis header .quiet") == ["2 implications"]
        page.shoot("accepted")
        page.press("Save")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.click(".rule button", page.texts(".members .sides").index("b → d"))
        page.press("Explore")
        assert (page.implications, page.button("Yes").is_displayed()) == ({"a → b, d"}, True)


def test_the_lessons_of_an_earlier_release_open_as_they_were(browser, tmp_path, data):
    if not (stored := data.parent / "released" / "stored" / "af529e8").exists():
        pytest.skip("the files of earlier releases are not beside the public data")
    for path in stored.glob("lesson.*"):
        shutil.copyfile(path, tmp_path / path.name)
    notes = json.loads((tmp_path / "lesson.cxt.workbench.json").read_text())
    wanted = [notes["scale"] * one[key] for one in notes["concepts"] for key in "xy"]
    for name in "lesson.cxt", "lesson.fcad":
        with editing(browser, tmp_path, name) as (page, _):
            places = "".join(one.get_attribute("transform") for one in page.all(".concept"))
            assert list(map(float, re.findall(r"-?[\d.]+", places))) == pytest.approx(wanted)
            page.type("Kind of list", "Accepted")
            assert page.implications == {"feathers → wings, eggs"}
