"""Line diagrams, as Graphviz lays them out."""

import json
from itertools import combinations
from xml.etree import ElementTree

import pytest

import fca_dynamic

from ...samples import AWKWARD, context_of, needs_dot, random_context

pytestmark = needs_dot


def boxes(diagram):
    """Return the box of each circle and of each line of text, with the text."""
    found = []
    for node in json.loads(diagram.pipe("json", quiet=True))["objects"]:
        x, y, rx, ry = next(step["rect"] for step in node["_draw_"] if "rect" in step)
        found.append((x - rx, x + rx, y - ry, y + ry, "o"))
        for step in node.get("_ldraw_", []):
            if step["op"] == "T":
                x, y = step["pt"]
                found.append((x, x + step["width"], y - 2, y + 9, step["text"]))
    return found


def assert_no_overlap(diagram):
    found = boxes(diagram)
    for a, b in combinations(found, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2], (a, b)
    return [box[4] for box in found]


def test_each_name_stands_once_and_nothing_overlaps(drinks):
    drinks.rename_property("hot", "is served hot more often than not")
    texts = assert_no_overlap(drinks.lattice.draw())
    assert texts.count("o") == len(drinks.lattice)
    assert max(map(len, texts)) <= 17
    words = " ".join(text for text in texts if text != "o").replace(",", "").split()
    assert sorted(words) == sorted(" ".join(drinks.objects + drinks.properties).split())


@pytest.mark.parametrize("name", ["livingbeings_en", "planets_en"])
def test_public_tables(data, name):
    assert_no_overlap(fca_dynamic.load(data / "contexts" / f"{name}.cxt").lattice.draw())


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text(name):
    svg = context_of([name, "b"], [[name], ["b"]]).lattice.draw().pipe("svg", quiet=True)
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    assert name in "".join(text.text for text in texts)


def test_a_change_is_highlighted(drinks):
    lattice = drinks.attach_lattice()
    change = drinks.add_object("milk soda", ["milk", "fizzy"])
    nodes = json.loads(lattice.draw(highlight=change).pipe("json", quiet=True))["objects"]
    marked = {int(node["name"][1:]) for node in nodes if node["fillcolor"] == "#e8710a"}
    assert {lattice[i].intent for i in marked} == set(change.added) != set()


def test_a_large_lattice_names_the_support_that_makes_it_drawable():
    context = random_context(40, 14)
    page = context.lattice._repr_html_()
    support = int(page.partition("min_support=")[2].split()[0])
    assert "<svg" not in page + context.attach_lattice(min_support=support - 1)._repr_html_()
    assert "<svg" in context.attach_lattice(min_support=support)._repr_html_()
