"""Line diagrams: their geometry, their labels and their formats."""

import base64
import json
import math
import pickle
import re
import shutil
import subprocess
from itertools import combinations, product
from xml.etree import ElementTree

import pytest

import fca_dynamic

from ...samples import AWKWARD, context_of, needs_compiled, needs_dot, random_context, run_python

CUBE = context_of("abcd", [set("abcd") - {p} for p in "abcd"])
GRID = context_of(
    "aAbBcC",
    [a + b + c for a, b, c in product(*(("", p, p + p.upper()) for p in "abc"))],
)


def texts_of(svg):
    return [t.text for t in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def image_in(page):
    return base64.b64decode(
        re.search(r'<img src="data:image/svg\+xml;base64,(.*?)"', page)[1]
    ).decode()


def in_unit_square(diagram):
    xs, ys = zip(*diagram.positions.values(), strict=True)
    width, height = max(xs) - min(xs) or 1, max(ys) - min(ys) or 1
    return {
        intent: complex((x - min(xs)) / width, (y - min(ys)) / height)
        for intent, (x, y) in diagram.positions.items()
    }


def checked_crossings(lattice, diagram):
    """Assert that edges rise and touch no foreign concept and that labels are free."""
    places = in_unit_square(diagram)
    edges = [(places[lower.intent], places[upper.intent]) for lower, upper in lattice.edges]
    assert len(set(places.values())) == len(lattice)
    for a, b in edges:
        assert a.imag < b.imag
        for c in set(places.values()) - {a, b}:
            nearest = a + (b - a) * min(1, max(0, ((c - a) / (b - a)).real))
            assert abs(c - nearest) >= 0.1 / math.sqrt(len(places))
    boxes = [label.box for label in diagram._picture.labels]
    boxes += [(n.x - 7, n.y - 7, n.x + 7, n.y + 7) for n in diagram._picture.nodes]
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]

    def parts(a, b, c, d):
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < -1e-12

    return sum(parts(*e, *f) and parts(*f, *e) for e, f in combinations(edges, 2))


@pytest.mark.parametrize(("context", "vectors"), [(CUBE, 4), (GRID, 3)])
def test_equal_steps_are_parallel(context, vectors):
    diagram = context.lattice.diagram()
    places = {intent: complex(*place) for intent, place in diagram.positions.items()}
    assert len({places[a.intent] - places[b.intent] for a, b in context.lattice.edges}) == vectors
    assert checked_crossings(context.lattice, diagram) <= 28


@pytest.mark.parametrize(
    ("name", "by_dot"),
    [("contexts/planets_en", 0), ("contexts/livingbeings_en", 8), ("formats/digits", 208)],
)
def test_public_tables_have_no_more_crossings_than_dot_gives(data, name, by_dot):
    lattice = fca_dynamic.load(data / f"{name}.cxt").lattice
    assert checked_crossings(lattice, lattice.diagram()) <= by_dot


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (5, 4), (8, 6)])
def test_any_small_table(shape):
    lattice = random_context(*shape, 0.5).lattice
    checked_crossings(lattice, lattice.diagram())


@needs_compiled
def test_a_last_touch_among_crowded_edges_is_cleared():
    lattice = random_context(14, 10, 0.4, seed=20).lattice
    checked_crossings(lattice, lattice.diagram())


@needs_compiled
def test_both_kernels_draw_the_same(drinks, monkeypatch):
    monkeypatch.setenv("FCA_DYNAMIC_KERNEL", "python")
    code = "from tests.samples import drinks; print(drinks().lattice.diagram().tostring(), end='')"
    assert run_python(code) == drinks.lattice.diagram().tostring()


def test_old_concepts_stay_when_rows_come():
    context = random_context(8, 6, 0.45, seed=3)
    lattice = context.attach_lattice()
    diagram, moves = lattice.diagram(), []
    for i, row in enumerate(random_context(5, 6, 0.45, seed=4).bools):
        context.add_object(f"n{i}", [p for p, x in zip(context.properties, row, strict=True) if x])
        old = in_unit_square(diagram)
        diagram = lattice.diagram(like=diagram)
        checked_crossings(lattice, diagram)
        new = in_unit_square(diagram)
        moves += [abs(new[intent] - place) for intent, place in old.items()]
    assert sum(moves) / len(moves) <= 0.09


def test_a_live_lattice_in_a_notebook_stays_close_to_its_last_picture(drinks):
    lattice = drinks.attach_lattice()
    first = lattice.diagram()
    lattice._repr_html_()
    drinks.add_object("milk soda", ["milk", "fizzy"])
    assert lattice.diagram(like=first).tostring() == image_in(lattice._repr_html_())
    assert lattice.diagram().positions == drinks.take().lattice.diagram().positions
    assert len(pickle.loads(pickle.dumps(lattice))) == len(lattice)


def test_every_property_is_named_and_only_objects_are_cut():
    properties = [f"p{i}" for i in range(40)]
    words = " ".join(
        texts_of(context_of(properties, [properties] * 50).lattice.diagram().tostring())
    )
    assert words.replace(",", "").split() == [
        *properties,
        "g0",
        "g1",
        "g2",
        "...",
        "50",
        "in",
        "all",
    ]


def test_the_kinds_of_labels():
    lattice = fca_dynamic.example().lattice

    def words(labels):
        return (
            " ".join(texts_of(lattice.diagram(labels=labels).tostring())).replace(",", "").split()
        )

    assert (words("reduced").count("hot"), words("full").count("hot")) == (1, 3)
    assert sorted(filter(str.isdigit, words("counts"))) == ["0", "1", "1", "2", "3"]
    assert words(None) == []
    with pytest.raises(ValueError, match="labels is one of"):
        words("all")


@pytest.mark.parametrize("name", [*AWKWARD, "<none>", "end\\"])
def test_names_stay_text(name):
    lattice = context_of([name, "b"], [[name], ["b"]]).lattice
    assert name in " ".join(texts_of(lattice.diagram().tostring()))
    for graph in (lattice.draw(), lattice.graphviz()) if shutil.which("dot") else ():
        assert name in " ".join(texts_of(graph.pipe("svg", quiet=True)))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_tikz_compiles(tmp_path):
    names = [*AWKWARD[:2], *AWKWARD[3:], "100% #1 ~^", "\\end{tikzpicture};"]
    context = context_of(names, [names[:i] for i in range(len(names))] + [names[-2:]])
    context.lattice.diagram(highlight=context.lattice.atoms).tofile(tmp_path / "picture.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{picture}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=batchmode", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    assert (tmp_path / "paper.pdf").stat().st_size > 1000


def test_a_change_shows_what_came_and_what_went(drinks):
    lattice = drinks.attach_lattice()
    before = lattice.diagram()
    with drinks.batch() as change:
        drinks.add_object("milk soda", ["milk", "fizzy"])
        drinks.remove_object("cola")
    svg = lattice.diagram(highlight=change, like=before).tostring()
    assert svg.count('class="concept new"') == len(change.added) > 0
    assert 'class="gone"' in svg
    assert all(f"{{{', '.join(intent)}}}" in " ".join(texts_of(svg)) for intent in change.removed)


@needs_dot
def test_graphviz_keeps_the_positions_and_the_callers_attributes(drinks, tmp_path):
    lattice = drinks.lattice
    drawn = json.loads(lattice.draw(graph_attr={"outputorder": "nodesfirst"}).pipe("json"))
    assert drawn["outputorder"] == "nodesfirst"
    places = {o["name"]: complex(*map(float, o["pos"].split(","))) for o in drawn["objects"]}
    ours = {intent: complex(*place) for intent, place in lattice.diagram().positions.items()}
    scales = [
        (places[f"c{a.index}"] - places[f"c{b.index}"]) / (ours[a.intent] - ours[b.intent])
        for a, b in lattice.edges
    ]
    assert scales == pytest.approx([scales[0]] * len(scales), abs=0.3)
    lattice.diagram().tofile(tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_a_large_lattice_shows_an_iceberg_or_a_neighbourhood():
    context = random_context(60, 14)
    lattice = context.lattice
    page = lattice._repr_html_()
    support = int(page.partition("min_support=")[2].partition("<")[0])
    assert image_in(page).count('class="concept') == len(
        context.attach_lattice(min_support=support)
    )
    concept = lattice(["m1", "m2", "m3"])
    near = {concept, *concept.upper_neighbors, *concept.lower_neighbors}
    assert set(concept.diagram().positions) == {one.intent for one in near}
    assert len(set(lattice.diagram().positions.values())) == len(lattice) > 300
