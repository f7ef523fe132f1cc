"""Stability against its definition, and against published figures."""

from fractions import Fraction

from hypothesis import given

import fca_dynamic

from ...oracle import subsets
from ...samples import context_of, tangled_tables


@given(tangled_tables(most=6))
def test_against_the_definitions(table):
    properties, rows = table
    lattice = context_of(properties, rows).attach_lattice().copy()
    for concept in lattice:
        intent = set(concept.intent)
        having = [set(row) for row in rows if intent <= set(row)]
        parts = subsets(range(len(having)))
        exact = [
            p for p in parts if set(properties).intersection(*(having[i] for i in p)) == intent
        ]
        assert concept.stability == Fraction(len(exact), len(parts))
        losses = [sum(p not in row for row in having) for p in set(properties) - intent]
        assert concept.delta_stability == min(losses, default=len(having))
    ranked = sorted((c.delta_stability for c in lattice if c is not lattice.infimum), reverse=True)
    for count in 0, 2, 100:
        assert [c.delta_stability for c in lattice.most_stable(count)] == ranked[:count]


def test_published_figures(data):
    def lattice(name):
        return fca_dynamic.load(data / "contexts" / f"{name}.cxt").lattice

    assert lattice("livingbeings_en").supremum.stability == Fraction(23, 32)
    assert lattice("planets_en").supremum.stability == Fraction(45, 64)
    assert sum(concept.delta_stability for concept in lattice("zoo")) == 6893
    paintings = lattice("bob-ross")
    assert sum(concept.delta_stability for concept in paintings) == 7933
    (best,) = paintings.most_stable(1)
    assert (best.intent, best.delta_stability) == (("TREE", "TREES"), 129)
