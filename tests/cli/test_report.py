"""The report, in a real browser."""

from fca_dynamic.cli import main
from fca_dynamic.model.notation import join_names

from ..samples import AWKWARD, random_context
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
    assert [title.rpartition(":")[0] for title in texts("svg title")] == [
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
    assert len(found(".chart .bar")) == len(rules.top())
    assert found("h2")[0].text == "Top rules"
    assert found("#bench input, #bench select") == []
    found("#bench .concept")[0].click()
    assert f"Extent ({len(drinks.objects)})" in found("#bench .details")[0].text
    found(".rules th:nth-child(5) button")[0].click()
    found(".rules tbody tr")[0].click()
    premise, conclusion = (cell.text for cell in found(".rules tbody tr:first-child td")[:2])
    exceptions = rules.exceptions((premise.replace("∅", "").replace(",", "").split(), conclusion))
    assert found("tr.objects")[0].text.endswith(f"({len(exceptions)}): {', '.join(exceptions)}")
    assert browser.get_log("browser") == []
