"""Each route from rules to a direct basis is exact alone, whichever of them would end first."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis
from fca_dynamic.algorithms import derivation
from fca_dynamic.algorithms.runtime.budget import Abandoned

from ..oracle import COMBINATIONS
from ..samples import assert_exact, context_of, needs_compiled, oracle_of, tangled_tables


def give_up(*arguments):
    raise Abandoned


@pytest.mark.parametrize(
    ("closed", "combinations"),
    [
        (["by_keys"], COMBINATIONS),
        (["table_of"], COMBINATIONS),
        (["table_of", "by_keys"], COMBINATIONS[:3]),
    ],
    ids=["closed sets", "keys", "counterexamples"],
)
@given(tangled_tables(), st.data())
def test_one_route(closed, combinations, table, data):
    context, (kind, system) = context_of(*table), data.draw(st.sampled_from(combinations))
    oracle = oracle_of(context)
    with pytest.MonkeyPatch.context() as patch:
        for name in closed:
            patch.setattr(derivation, name, give_up)
        rules = sorted((sorted(p), sorted(c)) for p, c in oracle.cover())
        assert_exact(Basis.fromimplications(rules, context.properties, kind, system), oracle)


@needs_compiled
def test_a_wide_theory_with_few_closed_sets_is_derived_from_its_table(monkeypatch):
    names = [f"m{i}" for i in range(1_030)]
    context = context_of(names, [["m0", "m1"], ["m1", "m2"], ["m3"]])
    cover = context.attach_basis("stem").copy()
    monkeypatch.setattr("fca_dynamic.algorithms.derivation.by_keys", None)
    assert cover.convert("d", "reduced") == context.attach_basis("d", system="reduced")
