"""Pictures that say what is true: places, labels, introducers, and the formats that paint them."""

import math
import random
import re
import shutil
import subprocess
from itertools import combinations

import pytest

from fca_dynamic import Context

from ...samples import context_of, needs_compiled, random_context


def intents_of_introducers(context):
    of_objects = {context.intension([name]) for name in context.objects}
    return of_objects | {context.intension(context.extension([p])) for p in context.properties}


def assert_descends(places):
    assert len(set(places.values())) == len(places)
    assert all(places[a][1] > places[b][1] for a in places for b in places if set(a) < set(b))


@pytest.mark.parametrize("shape", [(5, 4, 0.5), (7, 5, 0.2), (6, 6, 0.7)])
def test_only_the_introducers(shape):
    context = random_context(*shape)
    places = context.lattice.diagram(only="introducers").positions
    assert set(places) == intents_of_introducers(context)
    assert_descends(places)
    iceberg = context.attach_lattice(min_support=2).diagram(only="introducers").positions
    assert set(iceberg) == {intent for intent in places if len(context.extension(intent)) >= 2}


@needs_compiled
@pytest.mark.parametrize("seed", range(12))
def test_given_positions_stay_also_after_an_edit(seed):
    chance, context = random.Random(seed), random_context(6, 5, 0.5)
    free = context.lattice.diagram().positions
    given = {i: (chance.randint(-9, 9), free[i][1] / 2) for i in chance.sample(sorted(free), 3)}
    diagram = context.lattice.diagram(positions=given)
    assert_descends(diagram.positions)
    assert all(diagram.positions[i] == pytest.approx(given[i], abs=0.01) for i in given)
    context.add_object("new", chance.sample(context.properties, 3))
    later = context.lattice.diagram(like=diagram).positions
    assert_descends(later)
    assert all(later[intent] == diagram.positions[intent] for intent in given)


def test_wrong_positions_are_named(drinks):
    lattice = drinks.lattice
    with pytest.raises(ValueError, match="must lie below"):
        lattice.diagram(positions={lattice.supremum: (0, 0), lattice.infimum: (0, 1)})
    with pytest.raises(KeyError, match="no concept"):
        lattice.diagram(positions={("tall",): (0, 0)})
    with pytest.raises(ValueError, match="too far"):
        lattice.diagram(positions={lattice.supremum: (math.nan, 0)})


def test_the_pentagon():
    places = context_of("pqr", ["pq", "p", "r"]).lattice.diagram().positions
    top, upper, lower, side, bottom = (places[tuple(i)] for i in ("", "p", "pq", "r", "pqr"))
    assert top[0] == bottom[0] == 0 and upper[0] == lower[0] == -side[0] != 0
    assert side[1] == (top[1] + bottom[1]) / 2


@needs_compiled
def test_the_free_distributive_lattice_is_symmetric_but_for_one_generator():
    sets = [set(s) for size in (1, 2) for s in combinations("xyz", size)]
    bools = [[not a >= b for b in sets] for a in sets]
    places = set(Context("abcdef", "ABCDEF", bools).lattice.diagram().positions.values())
    assert (len(places), sum((-x, y) not in places for x, y in places)) == (18, 1)


@needs_compiled
def test_a_wide_antichain_has_a_place_for_each_concept():
    assert_descends(Context.frombaskets([[i] for i in range(100)]).lattice.diagram().positions)


def test_full_labels_leave_no_name_out():
    context = Context.frombaskets({f"animal{i}": ["alive"] for i in range(8)} | {"stone": []})
    picture = context.lattice.diagram(labels="full").tostring()
    assert all(picture.count(f"animal{i}") == 2 for i in range(8))


@needs_compiled
def test_each_label_is_nearest_to_its_concept_or_tied_to_it():
    table = random_context(12, 6, 0.45)
    context = Context([f"The temple of {g}" for g in table.objects], table.properties, table.bools)
    picture = context.lattice.diagram()._picture
    for label in picture.labels:
        nearest = min(picture.nodes, key=lambda node: math.dist(node[:2], label.box.middle))
        assert label.is_tied or nearest is picture.nodes[label.node]


def test_svg_needs_nothing_newer_than_version_1_1(drinks):
    assert not re.search("paint-order| style=", drinks.lattice.diagram().tostring())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_tikz_fits_the_line_and_compiles_with_symbols(tmp_path):
    context = Context.frombaskets([[f"a long name with β ≤ {i}"] for i in range(7)])
    parts = (
        context.lattice.diagram().tostring("tikz"),
        context.take(["r1"], ["a long name with β ≤ 0"]).tostring("latex"),
    )
    body = "\n".join(parts)
    start = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "a.tex").write_text(f"{start}\n{body}\\end{{document}}", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"Overfull" not in done.stdout


def test_letters_that_pdflatex_refuses_are_named():
    context = context_of(["кот"], [["кот"]])
    for write in context.lattice.diagram().tostring, lambda _: context.tostring("latex"):
        with pytest.warns(UserWarning, match="Cyrillic.*LuaLaTeX"):
            write("tikz")
