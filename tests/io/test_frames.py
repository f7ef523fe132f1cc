import sys

import pytest

from fca_dynamic import Basis, Context, FormatError

from ..samples import context_of

pandas = pytest.importorskip("pandas")


def test_a_context_there_and_back(drinks):
    frame = drinks.todataframe()
    assert frame.loc["latte", "milk"]
    assert set(map(str, frame.dtypes)) == {"bool"}
    for same in frame, frame.astype(int), frame.astype(float), frame.astype("boolean"):
        assert Context.fromdataframe(same) == drinks
    assert Context.fromdataframe(frame.reset_index(), objects="index") == drinks
    assert Context.fromdataframe(frame[:0]).todataframe().shape == (0, 5)


@pytest.mark.parametrize("missing", [None, float("nan"), pandas.NA, pandas.NaT])
def test_a_missing_value_is_no_cross(missing):
    context = Context.fromdataframe(pandas.DataFrame({"a": [True, missing]}))
    assert context.bools == [(True,), (False,)]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_many_valued_columns(library):
    columns = {
        "name": ["cat", "hen", "eel"],
        "fur": [1, 0, 0],
        "legs": [4, 2, None],
        "coat": ["fur", None, "no"],
    }
    frame = pytest.importorskip(library).DataFrame(columns)
    with pytest.raises(FormatError, match=r"column 'legs': '4'.*scale='nominal'"):
        Context.fromdataframe(frame)
    rows = {
        "cat": ["fur=1", "legs=4", "coat=fur"],
        "hen": ["fur=0", "legs=2"],
        "eel": ["fur=0", "coat=no"],
    }
    expected = context_of(["fur=0", "fur=1", "legs=2", "legs=4", "coat=fur", "coat=no"], rows)
    assert Context.fromdataframe(frame, scale="nominal", objects="name") == expected


def test_a_basis_there_and_back(drinks):
    frame, basis = drinks.basis.todataframe(), drinks.basis
    assert list(frame.itertuples(index=False)) == [(*i, basis.support(i)) for i in basis]
    assert Basis.fromdataframe(frame) == basis
    assert list(basis.copy().todataframe().columns) == ["premise", "conclusion"]
    drinks.add_property("warm", drinks.extension(["hot"]))
    assert Basis.fromdataframe(drinks.attach_basis(system="reduced").todataframe()) == basis


def test_a_missing_extra_is_named(drinks, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="'pandas' extra"):
        drinks.todataframe()


def test_totals_under_order_lines_are_left_out():
    pandas = pytest.importorskip("pandas")
    lines = [("A1", "tea", 2), ("A1", "jam", 3), ("A2", "tea", 4), ("Total", None, 9)]
    frame = pandas.DataFrame(lines, columns=["receipt", "item", "price"])
    context = Context.fromdataframe(frame, pairs=("receipt", "item"))
    assert context.objects == ("A1", "A2")
