"""Columns, baskets and rules as other programs write them, each with its right reading."""

# ruff: noqa: E501

import gzip
import io

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError, scales

AUTO = {"scale": "auto"}
BASKETS = {"frmat": "baskets"}


def rows(context):
    return "; ".join(" ".join(sorted(context.intension([name]))) for name in context.objects)


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return write


ARFF = """% a comment
@RELATION 'my trees'
@attribute 'leaf kind' {needle, 'flat one'}
@ATTRIBUTE rings integer
@data
needle, 3
'flat one', ?
% another
"flat one",3
"""
FILES = [
    ("a.csv", '"ant;bee"\n"bee;cow;ant"\ncow\n"ant;cow"\n', BASKETS, "ant bee; ant bee cow; cow; ant cow"),
    ("a.csv", "bill,n,what\n7,1,ant\n8,2,bee\n7,1,cow\n7,5,ant\n", {"pairs": ("bill", "what")}, "ant cow; bee"),
    ("a.csv", "who;day;what\nx;1;ant\nx;2;bee\nx;1;cow\n", {"pairs": (["who", "day"], "what")}, "ant cow; bee"),
    ("a.tab", "leg\tfur\nd\tthick thin\n\tclass\nlong\tthick\nshort\tthin\n", AUTO, "fur=thick leg=long; fur=thin leg=short"),
    ("a.csv", "leg,fur\ndiscrete,discrete\n,class\nlong,thick\nshort,thin\n", AUTO, "fur=thick leg=long; fur=thin leg=short"),
    ("a.arff", ARFF, AUTO, "leaf kind=needle rings=3; leaf kind=flat one; leaf kind=flat one rings=3"),
    ("a.arff", "@relation r\n@attribute a {0,1}\n@attribute b {p,q}\n@data\n{0 1}\n{1 q}\n", AUTO, "a b=p; b=q"),
    ("a.csv", "item1,item2,item3\nant,bee,\nbee,,\ncow,ant,bee\n", {}, "ant bee; bee; ant bee cow"),
    ("a.csv", "2,ant,bee\n1,cow\n3,cow,ant,bee\n1,ant\n", BASKETS, "ant bee; cow; ant bee cow; ant"),
    ("a.txt", "@CONVERTED_FROM_TEXT\n@ITEM=1=a=b\n@ITEM=2=cow\n1 2\n# note\n2\n", {}, "a=b cow; cow"),
    ("a.basket", "ant=2, bee\nant=0.5, cow=0\nbee=1\n", {}, "ant bee; ant; bee"),
    ("a.csv", "sep=;\nant;bee\ncow\n", BASKETS, "ant bee; cow"),
    ("a.csv", "k,zip\nx,01067\ny,01069\nx,01067\n", AUTO, "k=x zip=01067; k=y zip=01069; k=x zip=01067"),
    ("a.csv", "k,n\nx,1\ny,#N/A\nx,#DIV/0!\ny,3\n", AUTO, "k=x n=1; k=y; k=x; k=y n=3"),
    ("a.csv", "k;fee\nx;1.250,50 €\ny;3,00 €\nx;12,00 €\n", {"scale": {"fee": scales.bins([10])}}, "fee>=10 k=x; fee<10 k=y; fee>=10 k=x"),
    ("a.csv", "k,tip\nx,5%\ny,15.5%\nx,20%\n", {"scale": {"tip": scales.bins([10])}}, "k=x tip<10; k=y tip>=10; k=x tip>=10"),
    ("a.csv", "k,at\nx,2025-06-02 05:59\nx,2025-06-07 18:00\n", {"scale": {"k": None, "at": scales.calendar("weekday", "daytime")}}, "at.daytime=night at.weekday=Mon; at.daytime=evening at.weekday=Sat"),
    ("a.csv", "k,on\nx,31/01/2025\nx,02/03/2025\n", {"scale": {"k": None, "on": scales.bins(["2025-02-15"])}}, "on<2025-02-15; on>=2025-02-15"),
    ("a.csv", "# exported today\nant,bee\nbee\n", BASKETS, "ant bee; bee"),
    ("a.csv", "shop,sold,lost\na,1,2\nb,2,2\nc,4,1\nTotal,7,5\n", AUTO, "lost=2 sold=1; lost=2 sold=2; lost=1 sold=4"),
    ("a.csv", "town,k\nOslo,p\nOSLO,q\nOslo,q\n", AUTO, "k=p town=Oslo; k=q town=Oslo; k=q town=Oslo"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "options", "right"), FILES)
def test_files_plain_with_crlf_and_gzipped(file, name, text, options, right):
    windows = "\ufeff" + text.replace("\n", "\r\n")
    for suffix, content in ("", text), ("", windows), (".gz", gzip.compress(text.encode())):
        assert rows(fca_dynamic.load(file(name + suffix, content), **options)) == right


DOUBTS = [
    ("k\twords\nd\tbasket\n\tmeta\nx\ta b=2\n", AUTO, "basket"),
    ('ant,bee\ncow,"ant\nbee\ncow\n', BASKETS, "line 2"),
    ("name,a\ng,1\nh,\0\n", {}, "line 3"),
    ("ant bee cow\nbee cow\nant\ncow ant bee dog\n", {}, "baskets"),
]


@pytest.mark.parametrize(("text", "options", "said"), DOUBTS)
def test_doubts_are_named(file, text, options, said):
    with pytest.raises(FormatError, match=said):
        fca_dynamic.load(file("a.csv", text), **options)


@pytest.mark.parametrize(
    ("first", "options", "later", "right"),
    [
        ("a,b,c\nb\n", BASKETS, "a,b\na,c\nb,c\n", "a b c; b; a b; a c; b c"),
        ("m1,m2\nm3\n", {**BASKETS, "header": False}, "m1,m2\nm3\n\n", "m1 m2; m3; m1 m2; m3"),
        ("cap,k\nx,p\nf,q\nx,q\n", AUTO, "cap,k\nb,p\n", "cap=x k=p; cap=f k=q; cap=x k=q; cap=b k=p"),
        ("bill,what\n1,a\n1,b\n", {"pairs": ("bill", "what")}, "bill,what\n2,a\n2,c\n", "a b; a c"),
    ],
)  # fmt: skip
def test_a_later_file_is_read_as_the_first_was(file, first, options, later, right):
    first = fca_dynamic.load(file("1.csv", first), **options)
    first.save(saved := file("state.fcad", ""))
    context = fca_dynamic.load(saved)
    assert str(context.reading) == str(first.reading)
    context.add_records(file("2.csv", later), again=True)
    assert rows(context) == right


def test_timestamps_become_few_properties(file):
    lines = [f"2025-01-{1 + i % 27:02}T{i % 24:02}:{i % 53:02}:00,k{i % 2}" for i in range(200)]
    context = fca_dynamic.load(file("a.csv", "\n".join(["at,k", *lines, *lines[:60]])), **AUTO)
    assert len(context.properties) == 7 + 4 + 2


@pytest.mark.parametrize(
    ("name", "text", "right"),
    [
        ("r.txt", " 1. a=x b=y 12 ==> c=z 12    <conf:(1)> lift:(1.5) lev:(0.1) [4] conv:(4)\n", "a=x, b=y -> c=z"),
        ("r.txt", "{n=(-Inf,3],m=[1.5,2)} => {k=v}\n", "n=(-Inf,3], m=[1.5,2) -> k=v"),
        ("r.csv", '"rules","support"\n"{a,b} => {c}",0.5\n', "a, b -> c"),
        ("r.csv", '"","LHS","RHS","support"\n"1","{a,b}","{c}",0.5\n', "a, b -> c"),
    ],
)  # fmt: skip
def test_rules_of_weka_and_arules(file, name, text, right):
    (implication,) = Basis.fromfile(file(name, text))
    assert f"{', '.join(implication.premise)} -> {implication.conclusion}" == right


def test_padding_is_no_item():
    assert rows(Context.frombaskets([["a", "", "NaN"], ["b", float("nan"), None]])) == "a; b"


def test_absurd_sizes_are_refused(file):
    with pytest.raises(FormatError, match="100,001"):
        fca_dynamic.load(file("a.basket", ",".join(f"i{n}x" for n in range(100_001))))
    with pytest.raises(FormatError, match="line 1"):
        fca_dynamic.load(file("a.csv", "ab," * 6_000_000))


CSV = "coat,day,dose\nfur,2025-01-01,0.1\nskin,2025-01-02,0.7\nfur,2025-01-01,\n"
NOMINAL = {"day": scales.nominal(), "dose": scales.nominal()}


@pytest.mark.parametrize("library", ["pandas", "polars", "lazy", "pyarrow", "duckdb", "parquet"])
def test_a_value_is_one_property_however_it_arrives(file, library):
    pandas = pytest.importorskip("pandas")
    frame = pandas.read_csv(io.StringIO(CSV), parse_dates=["day"], dtype={"dose": "float32"})
    if library in ("polars", "lazy"):
        frame = pytest.importorskip("polars").read_csv(CSV.encode(), try_parse_dates=True)
        frame = frame.lazy() if library == "lazy" else frame
    elif library != "pandas":
        frame = pytest.importorskip("pyarrow").table(frame)
    if library == "duckdb":
        frame = pytest.importorskip("duckdb").from_arrow(frame)
    if library == "parquet":
        pytest.importorskip("pyarrow.parquet").write_table(frame, path := file("a.parquet", ""))
        context = fca_dynamic.load(path, scale=NOMINAL)
    else:
        context = Context.fromdataframe(frame, scale=NOMINAL)
    once = "coat=fur day=2025-01-01 dose=0.1; coat=skin day=2025-01-02 dose=0.7; coat=fur day=2025-01-01"
    context.add_records(file("a.csv", CSV), again=True)
    assert rows(context) == f"{once}; {once}"


def test_what_only_pandas_has():
    pandas = pytest.importorskip("pandas")
    lines = pandas.DataFrame({"bill": [7, 7, 9], "what": ["a", "b", "a"]})
    grouped = lines.groupby("bill")["what"]
    for context in (
        Context.frombaskets(grouped),
        Context.frombaskets(grouped.apply(list)),
        Context.fromdataframe(lines, pairs=("bill", "what")),
    ):
        assert (context.objects, rows(context)) == (("7", "9"), "a b; a")
    spaced = pandas.DataFrame({"k": ["x", "y"]}, index=pandas.RangeIndex(10, 30, 10))
    assert Context.fromdataframe(spaced, **AUTO).objects == ("10", "20")
    codes = pandas.DataFrame({"zip": pandas.Categorical([1000 + i % 20 for i in range(60)])})
    assert len(Context.fromdataframe(codes, **AUTO).properties) == 20
    regions = pandas.DataFrame({"region": ["NA", None, "EU", "NA"]}, [*"ghij"])
    assert rows(Context.fromdataframe(regions, **AUTO)) == "region=NA; ; region=EU; region=NA"
    declared = Context.fromdataframe(regions.astype("category"), **AUTO)
    assert rows(declared) == "region=NA; ; region=EU; region=NA"
    assert rows(Context("gh", "pq", pandas.DataFrame({"p": [0, 1], "q": [0, 0]}))) == "; p"
    found = pandas.DataFrame({"antecedents": [frozenset([1])], "consequents": [frozenset([2])]})
    assert list(Context.frombaskets([[1, 2], [1]]).violations(found).values()) == [("r2",)]


def test_merged_cells_all_have_the_value(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in ["name", "p", "q"], ["g", "X", None], ["h", None, "X"]:
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "a.xlsx")
    assert rows(fca_dynamic.load(tmp_path / "a.xlsx")) == "p; p q"
