"""The report, in a real browser."""

import base64
import io
import re

import pytest

import fca_dynamic
from fca_dynamic.cli import main
from fca_dynamic.model.notation import join_names

from ..samples import AWKWARD, context_of, insurance, random_context
from ..workbench.page import wait_for


def test_the_page(browser, tmp_path):
    context = random_context(25, 11)
    for i, name in enumerate(AWKWARD):
        context.rename_property(f"m{i}", name)
        context.rename_object(f"g{i}", f"{name} '")
    context.add_property("<i>twin", context.extension([AWKWARD[0]]))
    context.tofile(table := tmp_path / "a&b.cxt")
    assert main(["report", str(table), "-o", str(tmp_path / "report.html")]) == 0
    browser.get((tmp_path / "report.html").as_uri())
    basis = context.basis

    def texts(selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return browser.execute_script(script, selector)

    def supports():
        return list(map(int, texts("#sections td:nth-child(4)")))

    assert texts("h1") == ["a&b.cxt"]
    assert texts("#equivalences li") == ["<i>twin ↔ <b>x</b>"]
    assert (len(texts("script")), texts("#equivalences li *, td *")) == (4, [])
    columns = set(texts("#bench thead th"))
    browser.execute_script("document.querySelector('#bench .scroller').scrollTo(3 * 28, 0)")
    wait_for(lambda: columns | set(texts("#bench thead th")) >= set(AWKWARD))
    assert [title.rpartition(":")[0] for title in texts("#replay svg title")] == [
        join_names([g]) for g in context.objects
    ]
    everything = sorted(map(basis.support, basis))
    assert supports() == everything[::-1][:100]
    browser.find_element("css selector", "#sections th:nth-child(4) button").click()
    assert supports() == everything[:100]
    browser.find_element("id", "further").click()
    assert supports() == everything[:600]
    browser.find_element("id", "search").send_keys("</script> -> m9")
    expected = [join_names(i.premise) for i in basis.sector("m9") if AWKWARD[2] in i.premise]
    assert sorted(texts("#sections td:nth-child(1)")) == sorted(expected) != []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []


def test_every_attached_view_and_the_objects_behind_a_rule(browser, tmp_path, drinks):
    lattice, rules = drinks.attach_lattice(), drinks.attach_rules(0.6)
    drinks.attach_basis("duquenne-guigues")
    drinks.save(tmp_path / "state.fcad")
    assert main(["report", str(tmp_path / "state.fcad"), "-o", str(tmp_path / "report.html")]) == 0
    browser.get((tmp_path / "report.html").as_uri())

    def found(selector):
        return browser.find_elements("css selector", selector)

    sizes = [len(found(f".{noun} tbody tr")) for noun in ("concepts", "rules", "implications")]
    assert sizes == list(map(len, drinks.views))
    assert len(found("#bench .concept")) == len(lattice)
    assert len(found(".chart .bar")) == len([rule for rule in rules.top() if rule.premise])
    assert found("h2")[0].text == "Top rules"
    assert found("#bench input, #bench select") == []
    found("#bench .concept")[0].click()
    assert f"Extent ({len(drinks.objects)})" in found("#bench .details")[0].text
    found(".rules th:nth-child(6) button")[0].click()
    found(".rules tbody tr")[0].click()
    premise, conclusion = (cell.text for cell in found(".rules tbody tr:first-child td")[:2])
    exceptions = rules.exceptions((premise.replace("∅", "").replace(",", "").split(), conclusion))
    assert found("tr.objects")[0].text.endswith(f"({len(exceptions)}): {', '.join(exceptions)}")
    assert browser.get_log("browser") == []


@pytest.fixture
def insured(run, tmp_path):
    (tmp_path / "insurance.csv").write_text(insurance(1200), encoding="utf-8")
    return lambda flags: run(f"report insurance.csv --object-names {flags}")


def opened(browser, tmp_path, page):
    (tmp_path / "page.html").write_text(page, encoding="utf-8")
    browser.get((tmp_path / "page.html").as_uri())
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText)"
    return lambda selector: browser.execute_script(script, selector)


@pytest.mark.parametrize(
    "flags",
    [
        "--target 'charges>=30000'",
        "--scale auto --target smoker",
        "--scale auto",
        "--scale auto --lattice",
        "--scale auto --kind d --min-support 5",
    ],
)
def test_records_are_in_the_page_only_if_asked_for(run, tmp_path, flags):
    (tmp_path / "insurance.csv").write_text(insurance(120), encoding="utf-8")
    command = f"report insurance.csv --object-names {flags}"
    assert not re.search("client[0-9]", page := run(command))
    assert '"rows":[]' in page
    assert "client119" in run(f"{command} --with-records")


def test_a_table_of_crosses_with_a_target_is_records_too(run):
    assert "espresso" in run("report drinks.csv")
    for flags in "", "--kind d":
        assert "espresso" not in run(f"report drinks.csv --target hot {flags}")


def test_a_target_leads_with_its_summary_in_words(browser, tmp_path, insured):
    texts = opened(browser, tmp_path, insured("--target 'charges>=30000'"))
    rules = fca_dynamic.rules_for("insurance.csv", "charges>=30000", object_names=True)
    first = rules.summary()[0]
    assert texts("h2")[0] == "What goes with “charges is at least 30000”"
    assert f"{first.rule.base_rate:.1%}" in texts(".lead")[0]
    assert texts(".label")[0] == "bmi is at least 30 and smoker"
    assert f"({first.rule.support} of {first.objects})" in texts(".line .figure")[0]
    assert len(texts(".line")) == len(rules.summary()) + 1 + len(rules.top())
    assert [str(first.rule.support), str(first.objects)] in [
        line.split("\t")[3:5] for line in texts("#sections tbody tr")
    ]
    browser.find_element("css selector", "#sections th:last-child button").click()
    lifts = list(map(float, texts("#sections td:last-child")))
    assert lifts == sorted(lifts, reverse=True) != sorted(lifts)
    assert browser.get_log("browser") == []


def test_the_objects_behind_a_negated_rule(browser, tmp_path, run):
    page = run("report drinks.csv --target 'not hot' --min-confidence 0.7 --with-records")
    texts = opened(browser, tmp_path, page)
    browser.find_element("id", "search").send_keys("fizzy")
    browser.find_element("css selector", "#sections tbody tr").click()
    cold = ", ".join(fca_dynamic.load("drinks.csv").extension(["fizzy"]))
    assert texts("tr.objects")[0].endswith(f"): {cold}")


def test_baskets_lead_with_cross_sells(run, tmp_path):
    (tmp_path / "shop.basket").write_text("jam,<bread>\n" * 30 + "<bread>\n" * 10 + "tea\n" * 60)
    page = run("report shop.basket")
    assert "The best cross-sells" in page
    assert "Baskets with jam also have &lt;bread&gt;" in page
    assert '"rows":[]' in page
    run("report shop.basket -o shop.pdf", status=1)
    assert "print" in run.err
    assert not (tmp_path / "shop.pdf").exists()


def test_a_search_takes_a_name_whole(browser, tmp_path, run):
    names = ["[milk 0]", "[milk 1]", "[legs 1]", "age=1", "age=10"]
    table = random_context(12, 5)
    context = context_of(
        names, [[names[int(m[1])] for m in table.intension([g])] for g in table.objects]
    )
    context.tofile("t.cxt")
    texts = opened(browser, tmp_path, run("report t.cxt"))
    sides = [{*one.premise, one.conclusion} for one in context.basis]
    for query, wanted in [
        ("[milk 1]", [{"[milk 1]"}]),
        ("AGE=1", [{"age=1"}]),
        ("milk", [{"[milk 0]", "[milk 1]"}]),
        ("[milk 1], age=10", [{"[milk 1]"}, {"age=10"}]),
    ]:
        browser.find_element("id", "search").clear()
        browser.find_element("id", "search").send_keys(query)
        count = sum(all(side & some for some in wanted) for side in sides)
        assert 0 < count == len(texts("#sections tbody tr")) < len(sides)


def test_on_a_phone(browser, tmp_path, insured):
    metrics = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    opened(browser, tmp_path, insured("--target 'charges>=30000' --with-records"))
    assert browser.execute_script("return document.documentElement.scrollWidth") == 390
    panes = [pane.rect for pane in browser.find_elements("css selector", "#bench section")]
    assert len(panes) == 3
    assert all(pane["width"] > 340 for pane in panes)
    figures = browser.find_elements("css selector", "#sections td.figure")[:20]
    assert {round(figure.rect["height"]) for figure in figures} == {20}


def test_on_paper(browser, tmp_path, insured, run):
    pypdf = pytest.importorskip("pypdf")

    def printed(page):
        opened(browser, tmp_path, page)
        return pypdf.PdfReader(io.BytesIO(base64.b64decode(browser.print_page()))).pages

    first = printed(insured("--target 'charges>=30000'"))[0]
    assert "bmi is at least 30 and smoker" in " ".join(first.extract_text().split())
    assert re.search(rb"\.1686\d* \.482\d* \.729\d* rg", first.get_contents().get_data())  # a bar
    context = random_context(25, 10)
    context.tofile("t.cxt")
    pages = [page.extract_text() for page in printed(run("report t.cxt"))]
    with_rules = [page for page in pages if re.search(r"^m\d.* m\d \d+ \d+$", page, re.M)]
    assert ["Conclusion" in page for page in with_rules] == [True] * max(len(with_rules), 2)
    listed = "\n".join(pages).partition("Premise")[2]
    assert len(re.findall(r"^m\d.* m\d \d+ \d+$", listed, re.M)) == len(context.basis) > 100


def test_the_panes_list_the_same_basis_and_know_the_concept_of_a_rule(browser, tmp_path, run):
    (context := random_context(60, 14)).tofile("t.cxt")
    texts = opened(browser, tmp_path, run("report t.cxt --min-support 3"))
    size = f"{len(context.attach_basis(min_support=3)):,} implications"
    assert [size in text for text in texts("#bench .basis header, .headline")] == [True, True]
    assert "=" not in texts(".headline")[0]
    browser.find_element("css selector", "#bench .rule").click()
    assert texts("#bench .details p")[0].strip() == "Its concept is not drawn."
    assert texts(".concept.chosen") == []


def test_a_search_takes_the_words_of_the_findings(browser, tmp_path, insured):
    texts = opened(browser, tmp_path, insured("--target 'charges>=30000'"))

    def found(query):
        browser.find_element("id", "search").clear()
        browser.find_element("id", "search").send_keys(query)
        return texts("#sections tbody tr")

    assert found(texts(".label")[0]) == found("bmi>=30, smoker") != []
    assert found("Of the rest: bmi is at least 30") == found("bmi>=30")
    assert found("bmi is smoker") == []


def test_a_report_that_finds_nothing_says_so(browser, tmp_path, run):
    (tmp_path / "s.csv").write_text("a,c\n" + "yes,yes\nno,yes\nyes,no\nno,no\n" * 20)
    for arguments in "s.csv --target c", "s.csv --scale auto":
        (text,) = opened(browser, tmp_path, run(f"report {arguments} --no-object-names"))("body")
        assert not re.search(r"[a-z]_[a-z]|scale=|significance=|--", text)
        assert "No pattern was found within the bounds" in text


@pytest.mark.parametrize(
    ("bound", "cause"),
    [
        ("--min-confidence 0.6", "is reached without any premise"),
        ("--min-confidence 0.9", "reaches a confidence of 90%"),
        ("--min-support 150", "support of 150 objects"),
    ],
)
def test_a_report_without_findings_gives_the_cause(tmp_path, run, bound, cause):
    rows = (f"p{i},{int(i < 100)},{int(15 <= i < 145)}\n" for i in range(200))
    (tmp_path / "s.csv").write_text("name,smoker,cough\n" + "".join(rows))
    page = run(f"report s.csv --target cough {bound}")
    assert cause in re.findall(r'<div class="findings">.*</div>', page)[0]
