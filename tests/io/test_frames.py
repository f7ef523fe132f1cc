import sys

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError

from ..samples import context_of
from .reading import appended, rows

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
    context = Context.fromdataframe(pandas.DataFrame({"a": [True, missing], "b": True}))
    assert context.bools == [(True, True), (False, True)]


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


def through_parquet(frame, folder, **options):
    frame.to_parquet(folder / "t.parquet")
    return fca_dynamic.load(folder / "t.parquet", **options)


@pytest.mark.parametrize(
    ("empty_rows", "right"), [(None, "k=u n=2; k=v n=3"), (True, "k=u n=2; ; k=v n=3")]
)
def test_a_row_of_only_gaps_is_the_same_everywhere(tmp_path, empty_rows, right):
    frame = pandas.DataFrame({"k": ["u", None, "v"], "n": [2, None, 3]})
    options = {"scale": "auto", "object_names": False, "empty_rows": empty_rows}
    for context in (
        Context.fromdataframe(frame, **options),
        Context.fromstring(frame.to_csv(index=False), **options),
        Context.fromstring(frame.to_json(orient="records"), **options),
        through_parquet(frame, tmp_path, **options),
    ):
        assert rows(context) == right
        assert rows(appended(context, frame)) == right


def test_rules_are_matched_with_every_row_of_a_frame():
    frame = pandas.DataFrame({"k": ["u", None, "v", "u"], "m": ["p", None, "q", "p"]})
    rules = Context.fromdataframe(frame, scale="auto").attach_rules(0.9)
    assert list(rules.matches(frame).any(axis=1)) == [True, False, True, True]


def test_parquet_keeps_categories_of_numbers(tmp_path):
    frame = pandas.DataFrame({"zip": pandas.Categorical([1000 + i % 20 for i in range(60)])})
    context = through_parquet(frame, tmp_path, scale="auto")
    assert context.properties == tuple(f"zip={n}" for n in range(1000, 1020))


@pytest.mark.parametrize("names", [None, ["shop", "day"]])
def test_parquet_keeps_a_range_within_an_index(tmp_path, names):
    index = pandas.MultiIndex.from_arrays([["u", "v"], pandas.RangeIndex(2)], names=names)
    frame = pandas.DataFrame({"p": [1, 0]}, index=index)
    assert through_parquet(frame, tmp_path).objects == ("('u', 0)", "('v', 1)")
    assert Context.fromdataframe(frame).objects == ("('u', 0)", "('v', 1)")


def test_dates_beyond_those_of_python_and_intervals():
    duckdb = pytest.importorskip("duckdb")
    dates = duckdb.sql("from (values (date '12000-01-02'), (date '2024-03-04')) t(day)")
    assert rows(Context.fromdataframe(dates, scale="auto")) == "day=12000-01-02; day=2024-03-04"
    waits = duckdb.sql("select to_minutes(n * 7) + to_months(n::int % 2) as t from range(20) r(n)")
    context = Context.fromdataframe(waits, scale="auto")
    assert len(context.properties) == 4
    assert context == Context.fromdataframe(waits.df(), scale="auto")
