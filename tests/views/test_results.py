"""Every result comes out the same in every form, and as the definitions have it."""

import csv
import io
import json
import pickle
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Basis, Context
from fca_dynamic.views import columns, implications

from ..samples import context_of, exponential, oracle_of, random_context, tangled_tables

ODD_NAMES = ["=1+1", "#N/A", "a, b", 'say "hi"', "-1", "tab\there", "_x0041_", "süß", "007"]


def shop():
    baskets = [["jam", "bread"], ["tea"], ["tea", "milk"]] * 40 + [["jam", "milk"]] * 12
    return Context.frombaskets(baskets)


LISTINGS = {
    "lattice": lambda: shop().attach_lattice(),
    "fixed lattice": lambda: shop().lattice,
    "basis": lambda: shop().attach_basis(),
    "standard basis": lambda: fca_dynamic.example().attach_basis("d", system="standard"),
    "cover": lambda: shop().attach_basis("stem"),
    "table-free": lambda: shop().basis.copy(),
    "rules": lambda: shop().attach_rules(0.5),
    "significant": lambda: shop().attach_rules(),
    "top": lambda: shop().attach_rules().top(),
    "shifts": lambda: shop().attach_rules().shifts(12),
    "no rules": lambda: shop().attach_rules(0.5, min_support=1000),
    "no top": lambda: shop().attach_rules().top(0),
}


@pytest.fixture(params=LISTINGS)
def listing(request):
    pytest.importorskip("pandas")
    return LISTINGS[request.param]()


def lines_of(records):
    """Records in any order, with their sets as tuples."""
    plain = [
        [(name, tuple(v) if isinstance(v, list) else v) for name, v in record.items()]
        for record in records
    ]
    return sorted(plain)


def in_frame(listing, names):
    return lines_of(listing.todataframe(columns=list(names)).to_dict("records"))


def in_json(listing, *names, **options):
    (records,) = json.loads(listing.tostring("json", columns=names, **options)).values()
    return [tuple(tuple(v) if isinstance(v, list) else v for v in r.values()) for r in records]


@given(tangled_tables(most=6), st.integers(0, 4))
def test_the_columns_of_a_lattice_are_as_defined(table, support):
    context = context_of(*table)
    lattice = context.attach_lattice(min_support=support)
    context.add_object("late", context.properties[::2])
    oracle = oracle_of(context)
    rows = dict(zip(context.objects, oracle.rows, strict=True))
    expected = []
    for intent in oracle.intents(support):
        extent = tuple(g for g, row in rows.items() if intent <= row)
        properties = tuple(m for m in context.properties if m in intent)
        own_objects = tuple(g for g in extent if rows[g] == intent)
        own_properties = tuple(m for m in properties if oracle.closure([m]) == intent)
        expected.append((extent, properties, len(extent), own_objects, own_properties))
    expected.sort(key=lambda line: (line[2], [g not in line[0] for g in rows]))
    assert in_json(lattice, "extent", "intent", "support", "objects", "properties") == expected
    assert [(c.extent, c.intent, c.support, c.objects, c.properties) for c in lattice] == expected
    everything = frozenset(context.properties)
    atoms = {upper for lower, upper in oracle.edges(support) if lower == everything}
    found = {frozenset(c.intent) for c in lattice if type(c).__name__ == "Atom"}
    assert found == atoms - {oracle.closure([])}


@given(tangled_tables(most=6), st.sampled_from(["canonical-direct", "d", "stem"]), st.booleans())
def test_the_columns_of_a_basis_are_as_defined(table, kind, sort):
    context = context_of(*table)
    oracle = oracle_of(context)
    lines = in_json(context.attach_basis(kind), "premise", "conclusion", "support", sort=sort)
    if kind == "stem":
        expected = oracle.cover()
    else:
        expected = {(p, frozenset([d])) for p, d in oracle.basis(kind, "original")}
    assert len(lines) == len(expected)
    found = {(frozenset(p), frozenset(c)): n for p, c, n in lines}
    assert found == {(p, c): oracle.support(p) for p, c in expected}
    assert not sort or [n for *_, n in lines] == sorted(found.values(), reverse=True)


@given(tangled_tables(most=6), st.sampled_from([0.4, 1]))
def test_the_columns_of_rules_are_as_defined(table, confidence):
    context = context_of(*table)
    rules = context.attach_rules(confidence)
    lines = in_json(rules, "premise", "conclusion", "support", "confidence", "lift")
    found = {(frozenset(p), d): tuple(figures) for p, (d,), *figures in lines}
    assert found == oracle_of(context).confident_rules(confidence)
    further = in_json(rules, "leverage", "p_value", "base_rate", "objects", sort=False)
    support = oracle_of(context).support
    assert further == [(r.leverage, r.p_value, r.base_rate, support(r.premise)) for r in rules]


def test_chunks_of_any_size_give_the_same(monkeypatch):
    def everything():
        context = random_context(30, 9)
        views = context.attach_basis(), context.attach_lattice(), context.attach_rules(0.6)
        return [(list(map(tuple, v)), v.tostring("json"), v.tostring("csv")) for v in views]

    expected = everything()
    monkeypatch.setattr(columns, "_MOST_LINES", 7)
    monkeypatch.setattr(columns, "_MOST_NAMES", 5)
    monkeypatch.setattr(implications, "_MEMBERS_PER_PART", 30)
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.FEW_MEMBERS", 0)
    monkeypatch.setattr("fca_dynamic.views.lattice.concept._FIRST_BATCH", 2)
    assert everything() == expected


def test_a_concept_is_one_object_however_it_is_reached():
    lattice = random_context(12, 6).lattice
    early = lattice[["g3"]]
    listed = list(lattice)
    assert listed[early.index] is early
    assert all(lattice(c.intent) is c is lattice[c.index] for c in listed)
    assert lattice[2:5] == listed[2:5]


def test_arrow_polars_duckdb_and_parquet(listing, tmp_path):
    pyarrow, parquet, polars, duckdb = map(
        pytest.importorskip, ["pyarrow", "pyarrow.parquet", "polars", "duckdb"]
    )
    table = pyarrow.table(listing)
    table.validate(full=True)
    assert table.schema[0].type == pyarrow.list_(pyarrow.string())
    expected = in_frame(listing, table.column_names)
    assert len(expected) >= len(listing)
    listing.tofile(tmp_path / "x.parquet")
    for found in (
        table.to_pylist(),
        polars.DataFrame(listing).to_dicts(),
        pyarrow.table(duckdb.sql("select * from listing")).to_pylist(),
        parquet.read_table(tmp_path / "x.parquet").to_pylist(),
    ):
        assert lines_of(found) == expected


def test_a_workbook_has_text_and_numbers(listing, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    listing.tofile(tmp_path / "x.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "x.xlsx").active.values
    frame = listing.todataframe(columns=list(header))

    def rounded(cells):
        return [f"{float(v):.12g}" if isinstance(v, int | float) else v or "" for v in cells]

    expected = (
        [", ".join(v) if isinstance(v, tuple) else v for v in record.values()]
        for record in frame.to_dict("records")
    )
    assert sorted(map(rounded, rows)) == sorted(map(rounded, expected))
    for position, name in enumerate(header):
        if frame[name].dtype.kind in "if":
            assert not any(isinstance(row[position], str) for row in rows)


@pytest.mark.parametrize(("frmat", "suffix"), [("text", "txt"), ("csv", "csv"), ("json", "json")])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_has_what_the_string_has(listing, tmp_path, frmat, suffix, encoding):
    listing.tofile(tmp_path / f"x.{suffix}", encoding=encoding)
    text = listing.tostring(frmat)
    assert (tmp_path / f"x.{suffix}").read_bytes().decode(encoding) == text
    lines = {
        "text": text.splitlines,
        "csv": lambda: list(csv.DictReader(io.StringIO(text))),
        "json": lambda: next(iter(json.loads(text).values())),
    }[frmat]()
    assert len(lines) == len(listing) or listing.equivalences


def test_names_in_a_workbook_are_never_formulas(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    context = Context.frombaskets([[name] for name in ODD_NAMES])
    context.lattice.tofile(tmp_path / "x.xlsx", columns=["intent"])
    cells = [cell for (cell,) in openpyxl.load_workbook(tmp_path / "x.xlsx").active["A3:A11"]]
    assert {cell.data_type for cell in cells} == {"s"}
    texts = [cell.value for cell in cells]
    assert [json.loads(text) if text[0] == '"' else text for text in texts] == ODD_NAMES
    assert texts[:2] == ["=1+1", '"#N/A"']


def test_too_many_rows_for_a_sheet_are_refused_before_any_is_made(tmp_path, monkeypatch):
    basis = exponential(5).attach_basis(targets=["m10"])
    monkeypatch.setattr("fca_dynamic.io.listings.workbook.MAX_ROWS", 32)
    monkeypatch.delattr(implications.ImplicationColumns, "column")
    with pytest.raises(ValueError, match="room for 31 implications, and there are 32"):
        basis.tofile(tmp_path / "x.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_too_long_a_cell_leaves_the_old_file(tmp_path):
    pytest.importorskip("openpyxl")
    (tmp_path / "x.xlsx").write_text("old")
    lattice = Context.frombaskets([[f"m{i % 300}"] for i in range(9000)]).lattice
    with pytest.raises(ValueError, match="one extent has"):
        lattice.tofile(tmp_path / "x.xlsx", columns=["extent"])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["x.xls", "x.PDF", "x.html", "x.csv.gz", "x.feather", "x.cxt"])
def test_the_suffix_of_another_format_is_refused(listing, tmp_path, name):
    with pytest.raises(ValueError, match="cannot be written as"):
        listing.tofile(tmp_path / name)
    with pytest.raises(ValueError, match="cannot hold csv"):
        listing.tofile(tmp_path / "x.xlsx", "csv")
    assert list(tmp_path.iterdir()) == []


def test_a_suffix_of_no_format_gets_text(tmp_path):
    shop().basis.tofile(tmp_path / "x.rules")
    assert (tmp_path / "x.rules").read_text() == shop().basis.tostring()


def test_wrong_columns_and_formats(listing):
    with pytest.raises(ValueError, match="no column 'lhs'; choose among"):
        listing.todataframe(columns=["lhs"])
    with pytest.raises(ValueError, match="one or more"):
        listing.todataframe([])
    with pytest.raises(TypeError, match="not one string"):
        listing.todataframe(columns="support")
    with pytest.raises(ValueError, match="no columns to choose"):
        listing.tostring(columns=["support"])
    with pytest.raises(ValueError, match="not text"):
        listing.tostring("parquet")
    with pytest.raises(KeyError, match="are written as text"):
        listing.tostring("yaml")


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="'xlsx' extra"):
        shop().basis.tofile(tmp_path / "x.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_only_the_columns_that_are_asked_for_are_computed(monkeypatch):
    monkeypatch.delattr("fca_dynamic.algorithms.supports.Counting.supports")
    assert shop().basis.tostring("csv", columns=["conclusion"]).startswith("conclusion\r\njam\r\n")
    with pytest.raises(AttributeError):
        shop().basis.tostring("csv")


def test_a_stream_keeps_to_the_table_of_its_start():
    pyarrow = pytest.importorskip("pyarrow")
    context = shop()
    lattice = context.attach_lattice()
    before = pyarrow.table(lattice)
    stream = pyarrow.RecordBatchReader.from_stream(lattice)
    context.add_object("new", ["tea", "bread"])
    assert stream.read_all() == before != pyarrow.table(lattice)


@pytest.mark.parametrize(("terminal", "progress"), [(True, None), (False, None), (True, False)])
def test_a_bar_shows_on_a_terminal(tmp_path, monkeypatch, terminal, progress):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.progress.DELAY", 0)
    shop().attach_basis(progress=progress).tofile(tmp_path / "x.txt", progress=progress)
    assert ("spent" in stream.getvalue()) == (terminal and progress is None)


def test_a_short_list_is_indexed_and_compared():
    top = shop().attach_rules(0.5).top()
    rules = tuple(top)
    assert len(rules) == len(top) > 1
    assert top == pickle.loads(pickle.dumps(top)) != shop().attach_rules(0.5).top(1)
    assert top != rules
    assert (top[1:], top[-1], rules[1] in top) == (rules[1:], rules[-1], True)
    assert not shop().attach_rules().top(0)


def test_the_top_reads_back_as_rules():
    top = shop().attach_rules(1).top()
    for frmat in "text", "csv", "json":
        assert set(top) <= set(Basis.fromstring(top.tostring(frmat)))


def test_baskets_of_integers_are_those_of_their_digits():
    baskets = [[1, "2", 30], [2, -4], [2**40, 1]]
    for some in baskets, baskets[:2]:
        assert Context.frombaskets(some) == Context.frombaskets([list(map(str, b)) for b in some])


def test_a_concept_is_one_object_across_batches(monkeypatch):
    monkeypatch.setattr("fca_dynamic.views.lattice.concept._FIRST_BATCH", 3)
    lattice = random_context(12, 8).attach_lattice()
    early = [lattice[5], *lattice[7:9]]
    walk = iter(lattice)
    first = [next(walk), next(walk)]
    assert lattice[1] is first[1]
    listed = [*first, *walk]
    assert len(listed) == len(lattice) > 12
    for again in list(lattice), lattice[:], [lattice(concept.intent) for concept in listed]:
        assert list(map(id, again)) == list(map(id, listed))
    assert list(map(id, early)) == [id(listed[i]) for i in (5, 7, 8)]
