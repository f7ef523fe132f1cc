import json
from html.parser import HTMLParser

import pytest

from fca_dynamic.model.notation import join_names

from ..samples import AWKWARD, context_of, needs_dot, random_context

OUR_TAGS = {"div", "style", "p", "b", "table", "thead", "tbody", "tr", "th", "td"}


class Parsed(HTMLParser):
    def __init__(self, thing):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(thing._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data + "\n"


@pytest.mark.parametrize("rows", [0, 3, 12, 60])
def test_the_best_supported_come_first(rows):
    basis = random_context(rows, 12).basis
    headline, *shown, rest = str(basis).splitlines()
    merits = {
        f"{i}  (support {basis.support(i)})": (-basis.support(i), len(i.premise)) for i in basis
    }
    assert [merits[line] for line in shown] == sorted(merits.values())[:10]
    assert rest == f"... and {len(basis) - 10:,} more"
    assert repr(basis) == f"<Basis: {headline}>"
    assert f"and {len(basis) - 10:,} more" in Parsed(basis).text


def test_a_change_shows_its_equivalences():
    context = context_of("abc", ["ab", "c"])
    basis = context.attach_basis("d", system="reduced", min_support=1)
    assert str(basis).splitlines() == [
        "0 implications, D-basis of the reduced system, min_support=1, live",
        "b <-> a",
    ]
    assert str(context.add_object("new", ["a"])).splitlines() == [
        "0 implications removed, 1 added; 1 equivalence removed, 0 added",
        "- b <-> a",
        "- a -> b  (support 1)  broken by new",
        "+ b -> a  (support 1)",
    ]
    assert str(context.add_object("again", ["a"])) == "no change"


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text_in_html(name):
    context = context_of([name, "b"], {f"{name}!": [name, "b"], "empty": []})
    basis = context.attach_basis(targets=[name, "b"])
    for thing in context, basis, basis.sector("b"), context.add_object("new", [name]):
        parsed = Parsed(thing)
        assert parsed.tags <= OUR_TAGS
        assert (name if thing is context else join_names([name])) in parsed.text.splitlines()


def test_a_large_table_shows_a_corner():
    assert "the first 20 and 30 are shown" in Parsed(random_context(50, 40)).text


def drawn(dot):
    graph = json.loads(dot.pipe("json"))
    labels = [
        tuple(op["text"] for op in node.get("_ldraw_", []) if "text" in op)
        for node in graph["objects"]
    ]
    return labels, {(labels[edge["tail"]], labels[edge["head"]]) for edge in graph.get("edges", [])}


@needs_dot
def test_the_order_and_the_rules_of_a_conclusion():
    context = context_of("abcdeft", ["abcft", "aft", "t", "dt", "abcdeft", "ct"])
    context.set_property("b", ["g0", "g4"])
    basis = context.attach_basis("d")
    a, b, c, d, e = ("a", "f"), ("b",), ("c",), ("d",), ("e",)
    labels, order = drawn(basis.graphviz())
    assert (set(labels), order) == ({a, b, c, d, e, ("t",)}, {(b, a), (b, c), (e, b), (e, d)})
    assert drawn(basis.graphviz("b", limit=1))[1] - order == {(a, ("2",)), (c, ("2",)), (("2",), b)}
    assert drawn(context.attach_basis().copy().graphviz())[1] == order


@needs_dot
def test_names_stay_text_in_pictures():
    names = [*AWKWARD, "ends in \\", "<x>", "a:b", "node"]
    labels, _ = drawn(context_of(names, [[name] for name in names]).basis.graphviz())
    assert labels == [(name,) for name in names]


def test_progress(monkeypatch, capsys):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.progress.DELAY", 0)
    random_context(20, 8).attach_basis()
    assert capsys.readouterr().err == ""
    random_context(20, 8).attach_basis(progress=True)
    assert "left" in capsys.readouterr().err
