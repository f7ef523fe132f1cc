"""In a real browser: what the page shows is true, and can be seen."""

import re
import shutil
from itertools import combinations

import pytest

import fca_dynamic

from ..samples import context_of, needs_compiled
from .page import editing, in_both_browsers, read, wait_for

Keys = pytest.importorskip("selenium.webdriver").Keys


@pytest.fixture
def public(data, tmp_path):
    """Takes the name of a public table, and copies it to t.cxt."""
    return lambda name: fca_dynamic.load(shutil.copy(data / f"{name}.cxt", tmp_path / "t.cxt"))


def chosen(page):
    return [one.get_attribute("aria-label") for one in page.all(".concept.chosen")]


def meet(a, b, gap=0):
    return a[0] - gap < b[2] and b[0] - gap < a[2] and a[1] < b[3] and b[1] < a[3]


@in_both_browsers
def test_an_implication_lights_its_own_concept_or_none(browser, tmp_path, public):
    zoo = public("contexts/zoo")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        outcomes = set()
        for _ in "iceberg", "introducers":
            drawn = {one.get_attribute("aria-label") for one in page.all(".concept")}
            for position, sides in list(enumerate(page.texts(".members .sides")))[:12:3]:
                page.click(".members .rule", position)
                extent = zoo.extension(sides.partition(" → ")[0].split(", "))
                own = {f"Concept: {', '.join(zoo.intension(extent))}"} & drawn
                assert set(chosen(page)) == own
                assert ("is not drawn" in page.texts(".details")[0]) == (not own)
                assert f"premise ({len(extent)})" in page.texts(".details")[0]
                outcomes.add(bool(own))
            page.click(".diagram [type=checkbox]")
        assert outcomes == {True, False}

        found = []
        page.type("Find an object or a property", "leg")
        for _ in (legs := [name for name in zoo.properties if "leg" in name]):
            found += page.texts(".cursor")
            page.keys(Keys.ENTER)
        assert found + page.texts(".cursor") == [*legs, legs[0]]


def test_a_selection_follows_an_edit(browser, tmp_path, public):
    planets = public("contexts/planets_en")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.hands().click(page.concept("Small, Moon")).perform()
        page.toggle(planets.objects.index("Pluto"), planets.properties.index("Small"))
        planets.set_cell("Pluto", "Small", False)
        extent, intent = map(", ".join, planets["Small", "Moon"])
        assert page.texts(".details p") == [f"Extent (2) {extent}", f"Intent {intent}"]
        assert chosen(page) == [f"Concept: {intent}"] != ["Concept: Small, Moon"]


def test_what_came_and_went_can_be_seen_and_exported(browser, tmp_path, public):
    beings = public("contexts/livingbeings_en")
    lattice = beings.attach_lattice()
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.drag(page.all(".concept")[3], 40, 0)
        for name, column in ("Leech", "one seed leaf"), ("Frog", "needs water to live"):
            page.toggle(beings.objects.index(name), beings.properties.index(column))
            change = beings.set_cell(name, column, column not in beings.intension([name]))
            page.shoot(f"toggled {name}")
            (pane,) = page.boxes(".diagram svg")
            marks = page.boxes(".concept.new, circle.gone")
            assert len(marks) == len(change[lattice].added) + len(change[lattice].removed)
            assert all(meet(mark, pane) for mark in marks)
            things = page.boxes(".label rect, .concept .rim, circle.gone")
            assert not any(meet(*pair) for pair in combinations(things, 2))
            assert not any(meet(*two, gap=4) for two in combinations(page.boxes(".label rect"), 2))
            (details,) = page.all(".details")
            assert details.get_property("scrollHeight") <= details.get_property("clientHeight")
        page.press("SVG")
        svg = wait_for(lambda: read(tmp_path / "lattice.svg"))
        assert svg.count('class="gone"') == len(change[lattice].removed) > 0
        assert "Gone: {" in svg


@needs_compiled
def test_a_crowded_diagram_has_concepts_in_sight(browser, tmp_path, public):
    public("formats/seasoningplanner_de")
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.shoot("seasoning")
        assert max(len(label.find_elements("tag name", "text")) for label in page.all(".label")) < 4
        page.click(".diagram [type=checkbox]")
        page.shoot("introducers")
        (pane,) = page.boxes(".diagram svg")
        concepts = page.boxes(".concept .rim")
        in_sight = [box for box in concepts if meet(box, pane) and box[2] - box[0] > 3]
        assert len(in_sight) > len(concepts) / 4


def test_on_a_projector(browser, tmp_path, public):
    public("contexts/livingbeings_en")
    metrics = {"width": 853, "height": 420, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        page.toggle(0, 1)
        page.shoot("projector")
        (safety,) = page.all(".safety")
        assert (safety.text.strip(), len(page.all("tbody tr")) >= 4) == ("(unsaved)", True)
        assert safety.get_property("scrollWidth") <= safety.get_property("clientWidth")
        assert browser.execute_script("return document.documentElement.scrollHeight") == 420


def test_long_names_on_a_projector(browser, tmp_path):
    grades = ["unbeladen sehr gut", "unbeladen gut", "beladen sehr gut", "beladen gut", "gering"]
    names = [f"Antriebswirkung {grade}" for grade in grades]
    rows = {f"Aufbau und Installation {i}": names[:i] + names[i + 1 :] for i in range(5)}
    context_of(names, rows).tofile(tmp_path / "t.cxt")
    metrics = {"width": 853, "height": 420, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    with editing(browser, tmp_path, "t.cxt") as (page, _):
        (before,) = page.boxes(".diagram svg")
        page.toggle(0, 0)
        assert "went" in page.texts(".details")[0]
        assert page.boxes(".diagram svg") == [pytest.approx(before, abs=2)]
        assert len(set(page.texts("thead th[title] span"))) == 5
        for heading in page.all("thead th[title] span"):
            assert heading.get_property("scrollHeight") <= heading.get_property("clientHeight")


@in_both_browsers
def test_a_file_with_several_readings_starts_with_its_dialogue(browser, tmp_path):
    (table := tmp_path / "t.csv").write_bytes("Tier;groß\r\nBär;x\r\n".encode("cp1252"))
    with editing(browser, tmp_path, "t.csv") as (page, _):
        wait_for(lambda: page.all("dialog[open]"))
        page.choose("encoding", "Western European (Windows)")
        page.press("Open this table")
        page.type("New object", "Löwe\n")
        page.press("Save")
        assert page.all(".offers p") == []
    assert table.read_bytes() == "Tier;groß\r\nBär;x\r\nLöwe;\r\n".encode("cp1252")


@in_both_browsers
def test_open_asks_about_a_file_with_several_readings(browser, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    workbook = openpyxl.Workbook()
    for sheet, name in (workbook.active, "Hai"), (workbook.create_sheet("R&D"), "Emu"):
        sheet.append(["", "a", "b"])
        sheet.append([name, "x", None])
    workbook.save(tmp_path / "sheets.xlsx")
    (tmp_path / "old.csv").write_bytes("Tier;groß\r\nBär;x\r\n".encode("cp1252"))
    (tmp_path / "words.csv").write_text("name;a;b\nHai;ano;ne\nEmu;ne;ne\n")
    (tmp_path / "raw.csv").write_text("name;legs;coat\ncat;4;fur\nhen;2;down\n")
    (tmp_path / "title.csv").write_text("Drinks\nname,hot,brown\ntea,x,x\ncola,,x\nSmith\n")
    with editing(browser, tmp_path) as (page, _):
        for name, key, words, names in [
            ("sheets.xlsx", "sheet", "R&D", "a b Emu"),
            ("words.csv", "scale", "Crosses where it says ano", "a b Hai Emu"),
            ("raw.csv", "scale", "Values; each is a property", "legs=2 legs=4 coat=down coat=fur"),
            ("title.csv", "footer_lines", "1", "hot brown tea cola"),
            ("old.csv", "encoding", "Western European (Windows)", "groß Bär"),
        ]:
            page.upload(tmp_path / name)
            page.shoot(f"asking about {name}")
            assert not re.search(r"\w=|\w_\w|--|Python", page.all("dialog")[0].text)
            assert not page.button("Open this table").is_enabled()
            page.choose(key, words)
            page.shoot(f"previewing {name}")
            previewed = page.texts(".preview th")
            assert set(previewed) >= set(names.split())
            page.press("Open this table")
            assert (page.file, page.texts(".table th")) == (name, previewed)
        page.type("New object", "Löwe\n")
        page.press("Save")
    assert (tmp_path / "old.csv").read_bytes() == "Tier;groß\r\nBär;x\r\nLöwe;\r\n".encode("cp1252")
