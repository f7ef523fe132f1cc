"""A later file is checked against the first one, and loses only lines that are no records."""

# ruff: noqa: E501

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError

from .reading import AUTO, BASKETS, appended, outcome, rows, saved_and_opened, written

RECORDS = "k,n\nh,5\ng,7\nh,7\n"
ORDERS = {"pairs": ("o", "i")}
LATER = {
    "totals": [(RECORDS + "All of them,19\n", AUTO | {"total_row": True}), ("k,n\nh,5\ng,7\n", "k=h n=5; k=g n=7"), ("k,n\nh,5\nAll of them,5\n", "k=h n=5"), ("k,n\nh,5\ng,7\nSum,12\n", "k=h n=5; k=g n=7")],
    "title": [("Export of 3 May\n" + RECORDS, AUTO | {"title_lines": 1}), ("k,n\nh,5\n", "k=h n=5"), ("Another one\nn;k\n5;h\n", "k=h n=5")],
    "title without header": [("Export 1\nh,5\ng,7\nh,7\n", AUTO | {"title_lines": 1, "names": ["k", "n"]}), ("h,5\ng,7\n", "k=h n=5; k=g n=7"), ("Export 2\nh,5\n", "k=h n=5"), ("n,k\n5,h\n", "k=h n=5")],
    "replaced header": [("A,B\nh,5\ng,7\nh,7\n", AUTO | {"header": True, "names": ["k", "n"]}), ("A,B\nh,5\n", "k=h n=5"), ("h,5\ng,7\n", "k=h n=5; k=g n=7"), ("n,k\n5,h\n", "k=h n=5")],
    "reordered header": [("Q1,Q2\nh,5\ng,7\nh,7\n", AUTO | {"header": True, "names": ["k", "n"]}), ("Q2,Q1\n5,h\n", "k=h n=5")],
    "header of numbers": [("2022,2023\n3,4\n3,6\n", AUTO | {"header": True, "names": ["k", "n"]}), ("3,4\n", "k=3 n=4"), ("2022,2023\n3,4\n", "k=3 n=4")],
    "short first row": [("Report\nu,X,X\nv,,X\n", {"title_lines": 1, "header": False, "short_rows": True}), ("w,X\nz,X,X\n", "c1; c1 c2")],
    "bare totals": [(RECORDS + ",19\n", AUTO | {"total_row": True}), ("k,n\nh,5\n,7\n", "k=h n=5; n=7"), ("k,n\nh,5\nh,7\n,12\n", "k=h n=5; k=h n=7")],
    "titles with a colon": [(RECORDS + "Source: us\n", AUTO | {"footer_lines": 1}), ("k,n\nh,5\nAlien: Covenant,7\n", "k=h n=5; k=Alien: Covenant n=7")],
    "given decimal mark": [(RECORDS, AUTO | {"decimal": "."}), ('k,n\nh,"3,5"\nh,"1,234"\n', "k=h n=3.5; k=h n=1234")],
    "pairs for baskets": [("a,b\nb\n", BASKETS), ("order,item\n1,a\n1,b\n2,a\n", "a b; a")],
    "header that pairs lacked": [("u,a\nu,b\n", {"pairs": True, "header": False}), ("object,attribute\nv,b\n", "b")],
    "notes": [("k,n\nWhich?,How many?\nh,5\nh,7\n", AUTO | {"note_lines": 1}), ("k,n\nWhich?,How many?\nh,5\n", "k=h n=5"), ("k,n\nh,5\ng,7\n", "k=h n=5; k=g n=7")],
    "a record taken for a note": [(RECORDS + "h,5\n", AUTO | {"note_lines": 1}), ("k,n\nh,5\ng,7\n", "k=h n=5; k=g n=7")],
    "footer": [(RECORDS + "\nPrinted on 3 May\n", AUTO | {"footer_lines": 1}), ("k,n\nh,5\n\nPrinted on 4 May\n", "k=h n=5"), ("k,n\nh,5\ng,7\n", "k=h n=5; k=g n=7")],
    "title of crosses": [("May\n,p,q\nu,X,\n", {"title_lines": 1}), (",q,p\nv,X,\n", "q"), ("Spring\n,p,q\nv,X,\n", "p")],
    "crosses without header": [("May\nu,X,\nw,,X\n", {"title_lines": 1, "header": False}), ("v,X,\nz,,X\n", "c1; c2"), ("June\nv,X,\nz,,X\n", "c1; c2")],
    "title of baskets": [("# 3 May\na,b\nb\nEnd of list\n", BASKETS | {"title_lines": 1, "footer_lines": 1}), ("a,c\nc\n", "a c; c"), ("# 4 May\nc,d\na\nEnd of list\n", "c d; a")],
    "header of baskets": [("Item 1,Item 2\na,b\nb\n", BASKETS | {"header": True}), ("Item 1,Item 2,Item 3\na,b,c\n", "a b c"), ("a,c\n", "a c")],
    "quoted baskets": [('"a,b"\nb\n', BASKETS), ('"a,c"\n', "a c"), ("a,c\n", "a c"), ("[a, c]\n", "a c"), ((".json", '[["a","c"]]'), "a c")],
    "named baskets": [("T1: a, b\nT2: b\n", BASKETS), ("T3: c, a\n", "a c"), ("a,c\n", "a c")],
    "pairs": [("May\nwho,what\nu,a\nu,b\n", {"pairs": True, "title_lines": 1, "header": True}), ("v,a\nw,c\n", "a; c"), ("May\nwho,what\nv,c\n", "c"), ("who,what\nv,a\n", "a")],
    "order lines": [("May\no,i\n1,a;b\n2,b\n", ORDERS | {"separator": ";"}), ("i,o\nb;c,3\n", "b c"), ((".json", '[{"o": 3, "i": "a"}]'), "a")],
    "order lines without header": [("1,a\n1,b\n", ORDERS | {"names": ["o", "i"], "header": False}), ("2,a\n2,c\n", "a c"), ("i,o\na,2\n", "a")],
}  # fmt: skip


@pytest.mark.parametrize("files", LATER.values(), ids=LATER)
def test_a_line_is_left_out_only_if_it_is_such_a_line(tmp_path, files):
    (first, options), *later_files = files
    for later, right in later_files:
        context = saved_and_opened(tmp_path, first, **options)
        added, said = outcome(appended, context, written(tmp_path, later))
        assert (added and rows(added), said) == (right, ""), later


def test_a_record_that_happens_to_be_the_sum_stays(tmp_path):
    context = saved_and_opened(tmp_path, RECORDS + "Total,19\n", total_row=True, **AUTO)
    added, said = outcome(appended, context, written(tmp_path, "k,n\nh,2\nh,5\ng,7\n"))
    assert (len(added.objects), said) == (3, "")


def test_a_table_without_the_outlines_of_its_lines_goes_by_its_items(tmp_path):
    context = saved_and_opened(tmp_path, "what\na,b\nb\n", header=True, **BASKETS)
    table = context._table()
    object.__setattr__(table, "skipped_lines", None)  # as from release 0.3.0
    assert rows(appended(context, written(tmp_path, "what\na,c\n"))) == "a c"
    assert rows(appended(context, written(tmp_path, "a,d\n"))) == "a d"


@pytest.mark.parametrize("first", [("a,b\nb\n"), (".dat", "1 2\n2\n")])
@pytest.mark.parametrize(
    "later",
    [
        "customer;town\n" + "".join(f"C{i};T{i % 3}\n" for i in range(5)),
        "".join(f"C{i},T{i % 3},basic\n" for i in range(20)),
        "order,product\n7,a\n7,b\n8,a\n",
        "shop,region\nu,N\nv,S\n",
        "name,town,plan\nAnn,Rome,basic\nBob,Rome,plus\n",
    ],
)
def test_raw_records_are_no_baskets(tmp_path, first, later):
    context = saved_and_opened(tmp_path, first, **BASKETS if isinstance(first, str) else {})
    with pytest.raises(FormatError, match="raw records"):
        context.add_records(written(tmp_path, later), window=3)
    assert len(context.objects) == 2


def test_a_cross_table_is_no_file_of_records(tmp_path, drinks):
    context = saved_and_opened(tmp_path, RECORDS, **AUTO)
    with pytest.raises(FormatError, match="takes raw records"):
        context.add_records(written(tmp_path, (".cxt", drinks.tostring("cxt"))))


def test_mappings_are_not_guessed_at_and_take_the_options_of_cells():
    context = Context.fromstring("name,n\na,1\nb,2\n", **AUTO)
    context.add_records([{"name": "d", "n": 2}, {"name": "Total", "n": 2}], total_row=False)
    context.add_records([{"name": "e", "n": 2}, {"name": "Sum", "n": 2}])
    context.add_records([{"name": "f", "n": "1,000"}], decimal=",")
    assert context.objects[2:] == ("d", "Total", "e", "Sum", "f")
    assert context.intension(["f"]) == ("n=1",)
    orders = Context.fromstring("o,i\n1,a\n", **ORDERS)
    assert rows(appended(orders, [{"o": 2, "i": "a"}, {"o": 2, "i": "b"}])) == "a b"


@pytest.mark.parametrize(
    ("values", "properties"),
    [(range(100, 140), 4), ([f"2024-05-{day:02}" for day in range(1, 20)], 7), (["y", "n"], 1)],
)
def test_an_empty_column_gets_its_scale_when_values_come(tmp_path, values, properties):
    context = saved_and_opened(tmp_path, "k,late\nh,\nh,\n", **AUTO)
    assert context.attach_rules(0.5).predict({"late": 5}).keys() == {"k=h"}
    context.add_records([{"k": "h", "late": value} for value in values])
    assert len(context.scaling.columns["late"]) == properties


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (",p\nu,X\n", {"separator": ","}),
        ("u,a\nu,b\n", {"pairs": True, "header": False, "short_rows": True}),
        ("o,i\n1,a\n", ORDERS | {"object_names": True}),
        ("a,b\nb\n", BASKETS | {"notes": True}),
        ((".arff", "@relation r\n@attribute a {0,1}\n@data\n1\n"), {"title_lines": 1}),
        ((".json", '[{"p": true}]'), {"header": True}),
        ((".json", '[["a"], ["a", "b"]]'), AUTO),
    ],
)
def test_an_option_that_does_not_apply_is_an_error(tmp_path, content, options):
    with pytest.raises(TypeError, match=f"no option '{[*options][-1]}'"):
        fca_dynamic.load(written(tmp_path, content), **options)


def test_a_saved_file_takes_no_option(tmp_path, drinks):
    drinks.attach_basis()
    drinks.save(path := tmp_path / "s.fcad")
    for read in fca_dynamic.load, Context.fromfile, drinks.add_records, fca_dynamic.Basis.fromfile:
        with pytest.raises(TypeError, match="no option 'separator'"):
            read(path, separator=" ")


@pytest.mark.parametrize(
    ("first", "options", "later", "said"),
    [
        ("2024\n11,12\n12,13\n", BASKETS | {"title_lines": 1}, "14,15\n11,12\n", "may be a header or a basket"),
    ],
)  # fmt: skip
def test_what_only_a_later_file_shows_is_named(tmp_path, first, options, later, said):
    context = saved_and_opened(tmp_path, first, **options)
    assert said in outcome(context.add_records, written(tmp_path, later))[1]


def test_new_items_are_not_taken_for_receipts(tmp_path):
    first = saved_and_opened(tmp_path, "a,b\nb\n", **BASKETS)
    day = "\n".join(["tea", "jam", "ham", "rye", "oil", "egg", "cod", "fig", "nut"])
    table, said = outcome(appended, first, written(tmp_path, day))
    assert (rows(table), said) == (day.replace("\n", "; "), "")


def test_later_receipts_become_names(tmp_path):
    context = Context.frombaskets([["a", "b"], ["b"]])
    day = written(tmp_path, "".join(f"T{n},a,b\n" for n in range(12)))
    context.add_records(day)
    assert (context.properties, context.objects[-1]) == (("a", "b"), "T11")


def test_the_totals_of_joined_files_are_left_out(tmp_path):
    first = saved_and_opened(tmp_path, "a,b\nb\nTotal,3\n", **BASKETS, footer_lines=1)
    day = "a,b\nb\n" * 30_000 + "Total,90000\n"
    first.add_records(written(tmp_path, day + day))
    assert first.shape == (120_002, 2)
