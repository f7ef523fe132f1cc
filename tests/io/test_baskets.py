"""A file of baskets is read right, or refused with an option that settles it."""

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError

from .reading import appended, rows, saved_and_opened, written

BASKETS = "tea,jam\nrye,jam\ntea\n"
RIGHT = "jam tea; jam rye; tea"


def load(folder, text, **options):
    return fca_dynamic.load(written(folder, (".basket", text)), **options)


@pytest.mark.parametrize(
    "text",
    [
        "# till 4, May\n" + BASKETS,
        "```\n" + BASKETS + "```\n",
        BASKETS + "Total,5\n",
        BASKETS + "\n(3 rows affected)\n",
        "tea,jam\nSubtotal: 2\n// later\nrye,jam\n\n,,\ntea\n",
        "Sales\nItem 1,Item 2\n" + BASKETS,
        "V1,V2\ntea,jam\nV1,V2\nrye,jam\ntea,NA\n",
        "tea,jam,NA\nrye,NA,jam\ntea,None,NULL\n",
        "2,tea,jam\n2,rye,jam\n1,tea\n",
        "T1: tea, jam\nT2: rye, jam\nT3: tea\n",
        "tea=2,jam\nrye,jam=1\ntea,rye=0\n",
        '"tea;jam"\n"rye;jam"\ntea\n',
        "# a, b\ntea jam\njam rye\ntea\nTotal 5\n",
        "# lists\n[tea, jam]\n[rye, jam]\n[tea]\n",
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_only_baskets_and_items_are_read(tmp_path, text, ending):
    context = load(tmp_path, text.replace("\n", ending))
    assert (rows(context), sorted(context.properties)) == (RIGHT, ["jam", "rye", "tea"])
    again = fca_dynamic.load(tmp_path / "table.basket", **context.reading.options)
    assert again == context


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("Tea,tea\nTEA\n", "Tea tea; TEA"),
        ("DE,NA\nFR,DE\n", "DE NA; DE FR"),
        ("null,value\nvalue\n", "null value; value"),
        ("Total,jam\njam\nTotal\n", "Total jam; jam; Total"),
        ("#fun,#sun\n#rain\n", "#fun #sun; #rain"),
        ("[a, b]\n[]\n[b]\n", "a b; ; b"),
    ],
)
def test_items_that_look_like_something_else(tmp_path, text, right):
    assert rows(load(tmp_path, text)) == right


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        (BASKETS + "TOTAL\n", "footer_lines", {1: RIGHT, 0: RIGHT + "; TOTAL"}),
        (BASKETS + "Source: us\n", "footer_lines", {1: RIGHT, 0: RIGHT + "; Source: us"}),
        ("May\n\n" + BASKETS, "title_lines", {1: RIGHT, 0: "May; " + RIGHT}),
        ("# a\nAll we sold today\n" + BASKETS, "title_lines", {2: RIGHT}),
        ("i1,i2\ni3,i4\n", "header", {True: "i3 i4", False: "i1 i2; i3 i4"}),
        ("ice cream\nrye\n", "delimiter", {" ": "cream ice; rye", ",": "ice cream; rye"}),
        ("a=4,b=2\na=2\n", "quantities", {True: "a b; a", False: "a=4 b=2; a=2"}),
        ("a,b\nb,c|d\n", "separator", {"|": "a b; b c d", "": "a b; b c|d"}),
        ("h,[a,b]\nb\n", "separator", {"": "[a b] h; b"}),
    ],
)
def test_an_option_settles_two_readings(tmp_path, text, option, readings):
    with pytest.raises(FormatError, match=f"{option}={next(iter(readings))!r}"):
        load(tmp_path, text)
    assert {value: rows(load(tmp_path, text, **{option: value})) for value in readings} == readings


def test_a_repeated_item_number_is_refused_only_in_what_could_be_a_matrix():
    assert rows(Context.fromstring("3 4 3\n5\n", "fimi")) == "3 4; 5"
    with pytest.raises(FormatError, match=r"line 2.*matrix"):
        Context.fromstring("3 4\n5 5\n", "fimi")


def test_an_option_keeps_what_would_be_left_out(tmp_path):
    assert rows(load(tmp_path, "# 2\na\n", title_lines=0, delimiter=",")) == "# 2; a"
    assert rows(load(tmp_path, "a\nSum,4\na,b\n", footer_lines=0)) == "a; 4 Sum; a b"
    assert rows(load(tmp_path, "a,b\n\n,\nb\n\n", empty_rows=True)) == "a b; ; ; b"


def test_lines_that_are_left_out_keep_the_numbers_of_the_others(tmp_path):
    with pytest.raises(FormatError, match="line 4: a quotation mark"):
        load(tmp_path, '# May\n\na,b\nb,"a\n')


@pytest.mark.parametrize("first", [(".basket", BASKETS), (".dat", "1 2\n2\n")])
@pytest.mark.parametrize("empty", ["", "\n\n", "# closed today\n"])
def test_an_empty_later_file_adds_nothing(tmp_path, first, empty):
    context = saved_and_opened(tmp_path, first)
    before = context.definition()
    for _ in range(2):
        context.add_records(written(tmp_path, (first[0], empty)))
    assert context.definition() == before


@pytest.mark.parametrize("title", ["", "Export\n"])
def test_raw_records_are_refused(tmp_path, title):
    context = saved_and_opened(tmp_path, (".basket", BASKETS))
    records = title + "desk;sum;paid\n" + "".join(f"D{i};{7 * i},20;no\n" for i in range(30))
    with pytest.raises(FormatError, match="raw records"):
        context.add_records(written(tmp_path, records))


def test_a_later_file_goes_by_the_items_of_the_table(tmp_path):
    context = saved_and_opened(tmp_path, (".basket", 'tea,jam\n"salt; fine",tea\n'))
    later = written(tmp_path, 'tea=2,"tea;jam"\njam,"salt; fine"\nTotal,4\n')
    assert rows(appended(context, later)) == "jam tea; jam salt; fine"


@pytest.mark.parametrize("pairs", [True, ("o", "i")])
def test_a_cell_is_split_where_its_parts_occur_alone(pairs):
    def read(text):
        return rows(Context.fromstring("o,i\n" + text, pairs=pairs, header=True))

    assert read('1,"tea,jam"\n2,jam\n') == "jam tea; jam"
    assert read('1,"Salem, OR"\n2,"Bend, OR"\n') == "Salem, OR; Bend, OR"


def test_frombaskets_takes_items_as_they_are():
    items = ("a,b", " b", "b", "B", "NA", "# c", "['d']")
    assert Context.frombaskets([items, ["b"]]).properties == items


@pytest.mark.parametrize("frmat", ["baskets", "fimi"])
def test_too_many_baskets_are_refused_before_they_are_split(monkeypatch, frmat):
    monkeypatch.setattr("fca_dynamic.io.tables.checks.MAX_OBJECTS", 3)
    monkeypatch.setattr(f"fca_dynamic.io.tables.{frmat}.code_items", None)
    with pytest.raises(FormatError, match="4 objects are more than the limit"):
        Context.fromstring("1\n2\n3\n4\n", frmat)
