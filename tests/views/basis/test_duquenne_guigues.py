"""What users ask of the Duquenne-Guigues basis, with its table and without."""

import pytest
from hypothesis import given

from fca_dynamic import Basis, LimitError

from ...oracle import subsets
from ...samples import context_of, members_of, oracle_of, random_context, tangled_tables

KIND = "duquenne-guigues"


@given(tangled_tables(most=5))
def test_every_question(table):
    context = context_of(*table)
    oracle, basis = oracle_of(context), context.attach_basis(KIND)
    for names in subsets(context.properties):
        closure = oracle.closure(names)
        assert set(basis.closure(names)) == closure
        assert members_of(basis.violated_by(names)) == {
            (p, c) for p, c in oracle.cover() if p <= names and not c <= names
        }
        for goal in context.properties:
            assert (
                basis.implies(names, goal) == bool(basis.explain(names, goal)) == (goal in closure)
            )
    assert all(basis.support(member) == oracle.support(member.premise) for member in basis)


@given(tangled_tables(most=6))
def test_every_way_to_it_and_back(table):
    context = context_of(*table)
    expected, direct = oracle_of(context).cover(), context.attach_basis()
    for basis in (
        direct.convert(KIND),
        context.attach_basis("d", system="standard").copy().convert(KIND, "original"),
        Basis.fromimplications(direct, context.properties, KIND),
    ):
        assert members_of(basis) == members_of(direct.minimum_cover()) == expected
        assert basis.convert("canonical-direct") == direct


@pytest.mark.parametrize("frmat", ["text", "csv", "json"])
def test_output_reads_back(drinks, frmat):
    basis = drinks.attach_basis(KIND)
    assert Basis.fromstring(basis.tostring(frmat), properties=drinks.properties, kind=KIND) == basis


@pytest.mark.parametrize("options", [{"targets": ["hot"]}, {"system": "reduced"}])
def test_what_it_has_no_part_for_is_refused(drinks, options):
    with pytest.raises(ValueError, match="Duquenne-Guigues"):
        drinks.attach_basis(KIND, **options)


def test_the_limit_is_exact():
    context = random_context(20, 9)
    size = len(context.attach_basis(KIND))
    assert len(context.attach_basis(KIND, max_implications=size)) == size
    with pytest.raises(LimitError):
        context.attach_basis(KIND, max_implications=size - 1)
