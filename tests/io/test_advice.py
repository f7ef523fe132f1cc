"""A file is read right, or refused with options of which each gives the table that it promises."""

# ruff: noqa: E501

import ast
import re
from pathlib import Path
from typing import Any, NamedTuple

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, scales

from .reading import AUTO, BASKETS, NOMINAL, appended, outcome, rows, saved_and_opened, written


class Doubt(NamedTuple):
    """Some content, the options that it is read with, and the table that each advice leads to."""

    content: Any
    options: dict
    advice: list
    first: tuple | None = None  # the content and the options of an earlier file
    read: Any = None
    likeliest: int = 0  # the advice that it is read by, if it is not refused


def lines(header, pattern, values):
    return "\n".join([header, *map(pattern.format, values), ""])


def each(pattern, values):
    return "; ".join(map(pattern.format, values))


def closure_of_a(path, **options):
    return " ".join(sorted(Basis.fromfile(path, **options).closure(["a"])))


def frame_of(path, **options):
    return Context.fromdataframe(pytest.importorskip("pandas").read_csv(path), **options)


NINE = range(11, 20)
TOTALS = "k,n\nh,1\nh,2\nTotal,3\n"
CEX = "<Context><Attributes><Attribute Identifier='0'><Name>{}</Name></Attribute></Attributes><Objects><Object><Name>g</Name><Intent><HasAttribute AttributeIdentifier='0'/></Intent></Object></Objects></Context>"
DOUBTS = {
    # The format and the text
    "no delimiter": Doubt((".txt", "a b\nb\n"), {}, [(BASKETS, "a b; b")]),
    "no format": Doubt(("", "a b\nb\n"), {}, [(BASKETS, "a b; b")]),
    "matrix or transactions": Doubt((".txt", "1\n2\n0 1\n"), {}, [({"frmat": "fimi"}, "1; 2; 0 1"), ({"frmat": "dbasis"}, "c2")]),
    "no matrix": Doubt("3\n2\n1\n", {"frmat": "dbasis"}, [({"frmat": "fimi"}, "3; 2; 1")]),
    "no transactions": Doubt((".dat", "1 0 0\n0 1 1\n"), {}, [({"frmat": "csv", "delimiter": " ", "header": False, "object_names": False}, "c1; c2 c3")]),
    "even lists": Doubt((".json", '[["a","b"],["c","d"]]'), {}, [(BASKETS, "a b; c d")]),
    "code page": Doubt(",łąka\nu,X\n".encode("cp1250"), {}, [({"encoding": "cp1250"}, "łąka")]),
    "no code page": Doubt(",丂\nu,X\n".encode("gbk"), {}, [({"encoding": "gbk"}, "丂")]),
    "NUL": Doubt(",p\nu,X\n".encode("utf-32-le"), {"encoding": "utf-8"}, [({"encoding": "utf-32-le"}, "p")]),
    "contexts": Doubt((".cex", f"<ConceptualSystem><Contexts>{CEX.format('p')}{CEX.format('q')}</Contexts></ConceptualSystem>"), {}, [({"sheet": 2}, "q")]),
    # Lines that are no records
    "title": Doubt("Stock\nk,n\nh,1\nh,2\n", AUTO, [({"title_lines": 1}, "k=h n=1; k=h n=2")]),
    "title or column": Doubt("k\nu,h\nv,g\nw,h\n", AUTO, [({"title_lines": 0}, "k=h; k=g; k=h"), ({"title_lines": 1, "header": False}, "c1=h; c1=g; c1=h")]),
    "footer or record": Doubt("k,n,m\nh,1,p\nh,2,p\nSecret,,\n", AUTO, [({"footer_lines": 1}, "k=h m=p n=1; k=h m=p n=2"), ({"footer_lines": 0}, "k=h m=p n=1; k=h m=p n=2; k=Secret")]),
    "wrong totals": Doubt("k,n\nh,1\nh,2\nTotal,4\n", AUTO, [({"total_row": True}, "k=h n=1; k=h n=2"), ({"total_row": False}, "k=h n=1; k=h n=2; k=Total n=4")]),
    "open quote": Doubt('k,m\nh,"p\nh,q"\nh,q\n', AUTO, [({"dialect": "excel"}, "k=h m=p\nh,q; k=h m=q")]),
    "header or row": Doubt("h,up\ny,down\nh,down\nz,up\n", NOMINAL | {"object_names": False}, [({"header": False}, "c1=h c2=up; c1=y c2=down; c1=h c2=down; c1=z c2=up"), ({"header": True}, "h=y up=down; h=h up=down; h=z up=up")]),
    "one line": Doubt("X,X\n", {}, [({"header": False}, "c1 c2")]),
    "header under names": Doubt("k,n\nh,1\nh,2\n", AUTO | {"names": ["a", "b"]}, [({"header": True}, "a=h b=1; a=h b=2"), ({"header": False}, "a=k b=n; a=h b=1; a=h b=2")]),
    "short header": Doubt("k,n\nu,h,1\nv,h,2\n", AUTO | {"header": True}, [({"object_names": True}, "k=h n=1; k=h n=2"), ({"title_lines": 1, "header": False}, "c1=h c2=1; c1=h c2=2")]),
    "units": Doubt("k,n\n,kg\nh,1\nh,2\n", AUTO | {"header": True}, [({"note_lines": 1}, "k=h n=1; k=h n=2"), ({"note_lines": 0}, "n=kg; k=h n=1; k=h n=2")]),
    "footer": Doubt("k,n\nh,1\nh,2\nSource: us,\n", AUTO, [({"footer_lines": 1}, "k=h n=1; k=h n=2"), ({"footer_lines": 0}, "k=h n=1; k=h n=2; k=Source: us")]),
    "totals": Doubt(TOTALS, AUTO, [({"total_row": True}, "k=h n=1; k=h n=2"), ({"total_row": False}, "k=h n=1; k=h n=2; k=Total n=3")]),
    "perhaps totals": Doubt("k,n\nh,1\nh,2\nMean,1.5\n", AUTO, [({"total_row": True}, "k=h n=1; k=h n=2"), ({"total_row": False}, "k=h n=1; k=h n=2; k=Mean n=1.5")]),
    "totals with a name": Doubt("k,n\nh,1\nh,2\nh,4\nTexas,7\n", AUTO, [({"total_row": True}, each("k=h n={}", "124")), ({"total_row": False}, each("k=h n={}", "124") + "; k=Texas n=7")]),
    "years above names": Doubt(",2023,2024\nshop,sold,sold\nN,1,2\nS,3,4\n", AUTO, [({"note_lines": 1}, "2023=1 2024=2; 2023=3 2024=4")]),
    "header of two lines": Doubt("k,n,n\nk,a,b\nh,2,3\nh,2,4\nh,2,4\n", AUTO | {"header": True}, [({"title_lines": 1}, each("a=2 b={} k=h", "344")), ({"title_lines": 0, "note_lines": 1}, each("k=h n (2)={} n=2", "344"))]),
    "groups above names": Doubt(",2023,2023,2024,2024\nshop,a,b,a,b\nN,2,3,4,5\nS,6,7,8,9\nE,2,3,4,5\n", AUTO, [({"title_lines": 1, "names": [*"kpqrs"], "header": True}, "p=2 q=3 r=4 s=5; p=6 q=7 r=8 s=9; p=2 q=3 r=4 s=5")]),
    "header without names": Doubt("Stock,,\nh,p,u\nh,p,v\nh,q,u\n", AUTO | {"header": True}, [({"title_lines": 1, "header": False}, "c1=h c2=p c3=u; c1=h c2=p c3=v; c1=h c2=q c3=u"), ({"title_lines": 0}, "Stock=h c2=p c3=u; Stock=h c2=p c3=v; Stock=h c2=q c3=u")]),
    "words at the foot": Doubt("k,a,b,c\nh,2,3,4\nh,2,3,4\nby,us,you,all\n", AUTO, [({"footer_lines": 1}, each("a=2 b=3 c=4 k=h", "12"))]),
    "figures in the margin": Doubt("k,n,,\nh,2,,5\nh,3,,6\n", AUTO, [({"notes": True}, "k=h n=2; k=h n=3"), ({"header": True, "names": [*"knab"]}, "b=5 k=h n=2; b=6 k=h n=3")]),
    "cells beyond the header": Doubt("k,n\nh,2,5,5\nh,3,6,6\n", AUTO | {"header": True}, [({"notes": True}, "k=h n=2; k=h n=3")]),
    "totals in a frame": Doubt(TOTALS, AUTO, [({"total_row": True}, "k=h n=1; k=h n=2"), ({"total_row": False}, "k=h n=1; k=h n=2; k=Total n=3")], read=frame_of),
    "empty row": Doubt("p,q\nX,\n,\nX,X\n", {}, [({"empty_rows": True}, "p; ; p q"), ({"empty_rows": False}, "p; p q")]),
    # Columns
    "short row": Doubt(",p,q\nu,X,X\nv,X\n", {}, [({"short_rows": True}, "p q; p"), ({"footer_lines": 1}, "p q")]),
    "short baskets": Doubt("a,b,c\nd,e\nf,g,h\n", {"header": True}, [(BASKETS | {"header": None}, "a b c; d e; f g h")]),
    "short title": Doubt("May\nu,X,X\nv,X,\n", {"header": False}, [({"title_lines": 1}, "c1 c2; c1")]),
    "long row": Doubt(",p,q\nu,X,\nv,,X,see\nw,X,X\n", {}, [({"notes": True}, "p; q; p q")]),
    "broken header": Doubt("k,m,a\nge,n,o\nh,p,1,2,3\nh,p,1,2,4\n", AUTO, [({"title_lines": 2, "header": False}, each("c1=h c2=p c3 c4=2 c5={}", "34")), ({"title_lines": 2, "names": [*"kmano"]}, each("a k=h m=p n=2 o={}", "34"))]),
    "margin": Doubt(",p,q,,\nu,X,,,\nv,,X,,see\nw,X,X,,\n", {}, [({"notes": True}, "p; q; p q")]),
    "gap or no": Doubt(",p\nu,Y\nv,\nw,N\n", {}, [(AUTO, "p; p=?; ")]),
    "source or object": Doubt(",p,q\nu,x,\nv,,x\nŹródło: GUS,,\n", {}, [({"footer_lines": 1}, "p; q"), ({"footer_lines": 0}, "p; q; ")]),
    "values": Doubt("k,n,m\nu,2,h\nv,3,h\n", {}, [(NOMINAL, "m=h n=2; m=h n=3"), (AUTO, "m=h n=2; m=h n=3")]),
    "values in a frame": Doubt("k,p\nu,1\nu,0\n", {"object_names": False}, [({"objects": "k"}, "p; "), (NOMINAL, "k=u p=1; k=u p=0"), (AUTO, "k=u p; k=u")], read=frame_of),
    "even baskets": Doubt("ant,bee,cow\ndog,elk,fox\n", {}, [(BASKETS, "ant bee cow; dog elk fox")]),
    "one column": Doubt("k\nh\ny\nz\n", {}, [(BASKETS, "k; h; y; z")]),
    "names or data": Doubt("k,p\nu,1\nu,0\nv,1\nv,1\n", {}, [({"object_names": True}, "p; ; p; p"), ({"object_names": False, **NOMINAL}, "k=u p=1; k=u p=0; k=v p=1; k=v p=1")]),
    "measurements": Doubt("kg,ok\n61,y\n74,n\n", AUTO, [({"object_names": False}, "kg=61 ok; kg=74"), ({"object_names": True}, "ok; ")]),
    "identifier": Doubt("no,ok\n1,y\n2,n\n".replace("no,", "pos,"), AUTO, [({"object_names": False}, "ok pos=1; pos=2"), ({"object_names": True}, "ok; ")], likeliest=1),
    "second identifier": Doubt(lines("k,id", "h,C{}", NINE), AUTO, [({"scale": {"id": None}}, each("k=h", NINE)), ({"scale": {"id": "nominal"}}, each("id=C{} k=h", NINE))]),
    # Cells
    "several": Doubt("k,by\nh,Bus;Bike\nh,Bus\n", AUTO, [({"scale": {"by": scales.several(";")}}, "by=Bike by=Bus k=h; by=Bus k=h"), ({"scale": {"by": scales.nominal()}}, "by=Bus;Bike k=h; by=Bus k=h")]),
    "number or answers": Doubt('k,n\nh,2\nh,"2,4"\nh,3\n', AUTO, [({"decimal": ","}, "k=h n=2; k=h n=2.4; k=h n=3"), ({"scale": {"n": scales.several(",")}}, "k=h n=2; k=h n=2 n=4; k=h n=3")]),
    "exponent": Doubt("k,n\nh,2E1\nh,20\n", AUTO, [(NOMINAL, "k=h n=2E1; k=h n=20")]),
    "thousands": Doubt('k,n\nh,"1,234"\nh,5\n', AUTO, [({"decimal": ","}, "k=h n=1.234; k=h n=5"), ({"decimal": "."}, "k=h n=1234; k=h n=5")]),
    "day or month": Doubt("k,d\nh,01/02/2024\nh,01/02/2024\n", {"scale": {"d": scales.calendar("month")}}, [({"day_first": True}, each("d.month=Feb k=h", "12")), ({"day_first": False}, each("d.month=Jan k=h", "12"))]),
    # Pairs and order lines
    "three columns": Doubt("order,n,item\n1,2,a\n1,1,b\n", {"pairs": True}, [({"pairs": ("order", "item")}, "a b")]),
    "two columns": Doubt("k,m1\nu,a\nv,b\n", {}, [(NOMINAL, "m1=a; m1=b"), ({"pairs": True, "header": True}, "a; b"), (BASKETS, "k m1; a u; b v")]),
    "repeated pair": Doubt("u,a\nu,a\nv,a\n", {}, [({"pairs": True}, "a; a"), (BASKETS, "a u; a u; a v")]),
    "header or pair": Doubt("w,c\nu,a\nu,b\n", {}, [({"header": True}, "a b"), ({"header": False}, "c; a b")]),
    "several items": Doubt('o,i\n1,"a,b"\n2,b\n', {"pairs": ("o", "i")}, [({"separator": ","}, "a b; b"), ({"separator": ""}, "a,b; b")]),
    "one item or several": Doubt("o,i\n1,a;b\n2,c\n", {"pairs": ("o", "i")}, [({"separator": ";"}, "a b; c"), ({"separator": ""}, "a;b; c")]),
    "several items in a frame": Doubt("o,i\n1,a;b\n2,b\n", {"pairs": ("o", "i")}, [({"separator": ";"}, "a b; b"), ({"separator": ""}, "a;b; b")], read=frame_of),
    "spaces after a name": Doubt((".txt", "T1: a b\nT2: b\nT3: b a\n"), {}, [({"separator": " "}, "a b; b; a b"), ({"separator": ""}, "a b; b; b a")]),
    # Baskets
    "baskets": Doubt("a,b\nb,a\nc\n", {}, [(BASKETS, "a b; a b; c"), ({"pairs": True, "header": False}, "b; a; ")]),
    "counts": Doubt("2,a,b\n1,b\n", BASKETS, [({"item_counts": True}, "a b; b"), ({"item_counts": False}, "2 a b; 1 b")]),
    "labels": Doubt("Item 1,Item 2\na,b\nb\n", BASKETS, [({"header": True}, "a b; b"), ({"header": False}, "Item 1 Item 2; a b; b")]),
    "named": Doubt("T1: a, b\nT2: b\n", BASKETS, [({"object_names": True}, "a b; b"), ({"object_names": False}, "T1: a b; T2: b")]),
    "quantities": Doubt("a=2,b\na\n", BASKETS, [({"quantities": True}, "a b; a"), ({"quantities": False}, "a=2 b; a")]),
    "quantity or value": Doubt("a=2,b\nb\n", BASKETS, [({"quantities": True}, "a b; b"), ({"quantities": False}, "a=2 b; b")]),
    "comment": Doubt("# May\na,b\nb\n", BASKETS, [({"title_lines": 1}, "a b; b"), ({"title_lines": 0}, "# May; a b; b")]),
    "short title of baskets": Doubt("Groceries\na,b\nb\n", BASKETS, [({"title_lines": 1}, "a b; b"), ({"title_lines": 0}, "Groceries; a b; b")]),
    "title like an item": Doubt("Food\n" + "Tea,Jam\nJam\n" * 11, BASKETS, [({"title_lines": 1}, each("Jam Tea; Jam", range(11))), ({"title_lines": 0}, "Food; " + each("Jam Tea; Jam", range(11)))]),
    "fence": Doubt("a,b\nb\n```\n", BASKETS, [({"footer_lines": 1}, "a b; b"), ({"footer_lines": 0}, "a b; b; ```")]),
    "totals of baskets": Doubt("a,b\nb\nTotal,,3\n", BASKETS, [({"footer_lines": 1}, "a b; b"), ({"footer_lines": 0}, "a b; b; 3 Total")]),
    "totals in one cell": Doubt("a,b\nb\nTOTAL 3.50\n", BASKETS, [({"footer_lines": 1}, "a b; b"), ({"footer_lines": 0}, "a b; b; TOTAL 3.50")]),
    "totals of items": Doubt("a,b\nb\nTotal items,3\n", BASKETS, [({"footer_lines": 1}, "a b; b"), ({"footer_lines": 0}, "a b; b; 3 Total items")]),
    "totals among spaces": Doubt("a b\nb a\nTotal 3\n", BASKETS, [({"footer_lines": 1}, "a b; a b"), ({"footer_lines": 0}, "a b; a b; 3 Total")]),
    "inner totals": Doubt("a,b\nTotal,3\nb\n", BASKETS, [({"footer_lines": None}, "a b; b"), ({"footer_lines": 0}, "a b; 3 Total; b")]),
    "number of baskets": Doubt("a,b\nb\n2 rows\n", BASKETS, [({"footer_lines": 1}, "a b; b"), ({"footer_lines": 0}, "a b; b; 2 rows")]),
    "quoted": Doubt('"a,b"\nb\n', BASKETS, [({"separator": ","}, "a b; b"), ({"separator": ""}, "a,b; b")]),
    "spaces": Doubt("ice cream\nrye bread\n", BASKETS, [({"delimiter": " "}, "cream ice; bread rye"), ({"delimiter": ","}, "ice cream; rye bread")]),
    "blank line": Doubt("a,b\n\nb\n", BASKETS, [({"empty_rows": True}, "a b; ; b"), ({"empty_rows": False}, "a b; b")], likeliest=1),
    "brackets": Doubt("h,[a,b]\nb\n", BASKETS, [({"separator": ""}, "[a b] h; b")]),
    # Later files
    "later records": Doubt("k,n\nh,1\ny,2\n", {}, [(BASKETS, "k n; 1 h; 2 y")], ("a,b\nb\n", BASKETS)),
    "later quantities": Doubt("a=2,b\n", {}, [({"quantities": True}, "a b"), ({"quantities": False}, "a=2 b")], ("a,b\nb\n", BASKETS)),
    "later totals of baskets": Doubt("b,a\na\nTotal,3\n", {}, [({"footer_lines": 1}, "a b; a"), ({"footer_lines": 0}, "a b; a; 3 Total")], ("a,b\nb\n", BASKETS)),
    "later receipts": Doubt("".join(f"T{n},a\n" for n in NINE), {}, [({"object_names": True}, each("a", NINE)), ({"object_names": False}, each("T{} a", NINE))], ("a,b\nb\n", BASKETS)),
    "later title": Doubt("c\na,b\n", {}, [({"title_lines": 1}, "a b"), ({"title_lines": 0}, "c; a b")], ("May\na,b\nb\n", BASKETS | {"title_lines": 1})),
    "later footer": Doubt("k,n\nh,2\nKey: none,\n", {}, [({"footer_lines": 1}, "k=h n=2"), ({"footer_lines": 0}, "k=h n=2; k=Key: none")], ("k,n\nh,1\nh,2\nSource: us,\n", AUTO | {"footer_lines": 1})),
    "later names": Doubt("9,10,20\n10,20\n11,30\n", {}, [({"object_names": True}, "10 20; 20; 30"), ({"object_names": False}, "10 20 9; 10 20; 11 30")], ("1,10,20\n2,30\n", BASKETS | {"object_names": True})),
    "later header": Doubt("A,B\nh,p\n", {}, [({"header": True}, "k=h m=p"), ({"header": False}, "k=A m=B; k=h m=p")], ("a,b\nh,p\nh,q\n", AUTO | {"names": ["k", "m"], "header": True})),
    "later without header": Doubt("h,2\n", {}, [({"names": ["k", "n"]}, "k=h n=2")], ("k,n\nh,1\nh,2\n", AUTO)),
    # Rules
    "spaces in rules": Doubt((".txt", "a -> b c\n"), {}, [({"separator": " "}, "a b c"), ({"separator": ","}, "a b c")], read=closure_of_a),
    "semicolons in rules": Doubt((".txt", "a -> b; c\n"), {}, [({"separator": ";"}, "a b c"), ({"separator": ","}, "a b; c")], read=closure_of_a),
    "letters in rules": Doubt((".txt", "a -> cb\nb -> c\n"), {}, [({"separator": ""}, "a b c"), ({"separator": ","}, "a cb")], read=closure_of_a),
}  # fmt: skip
TRIED_ELSEWHERE = (
    "overwrite=True",  # test_saving_at_once.py
    "may be a header or a basket",  # test_later_files.py
    "to fill such rows with blanks",  # test_margins.py
    "among its tables",  # test_formats.py
    "among the sheets",  # test_xlsx.py
    "or read the raw file with scale={",  # views/rules
    "Load the first records with scale={",  # views/test_dependencies.py
    "If these are codes, read the first records",  # below
    "Pass scale='auto' too",  # below
    "no scale to give with pairs=",  # which advises nothing
)


def read(folder, doubt, advice):
    path = written(folder, doubt.content)
    options = doubt.options | advice
    if doubt.first:
        first = saved_and_opened(folder, doubt.first[0], **doubt.first[1])
        result, said = outcome(appended, first, path, **options)
    else:
        result, said = outcome(doubt.read or fca_dynamic.load, path, **options)
    return rows(result) if isinstance(result, Context) else result, said


@pytest.mark.parametrize("doubt", DOUBTS.values(), ids=DOUBTS)
def test_a_file_is_read_as_is_likeliest_or_its_advice_settles_it(tmp_path, doubt):
    unaided, said = read(tmp_path, doubt, {})
    assert (unaided, said) == (doubt.advice[doubt.likeliest][1], "") or unaided is None
    for advice, right in doubt.advice:
        name, value = next(iter(advice.items()))
        assert f"{name}=" in said or unaided is not None
        if name.endswith("_lines") and re.search(rf"{name}=\d", said):
            assert f"{name}={value}" in said
        assert read(tmp_path, doubt, advice) == (right, "")


def advice_in_the_source():
    package = Path(fca_dynamic.__file__).parent
    for path in [*(package / "io").rglob("*.py"), *(package / "model").rglob("*.py")]:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
        for node in nodes:
            text = node.value if isinstance(node, ast.Constant) and node not in docstrings else ""
            if re.search(r"([Pp]ass|with|, or|as in) [a-z_]{5,}=", str(text)):
                yield text


def test_no_advice_goes_untried(tmp_path):
    pytest.importorskip("pandas")
    said = " ".join(read(tmp_path, doubt, {})[1] for doubt in DOUBTS.values())
    untried = [text for text in advice_in_the_source() if text not in said]
    untried = [text for text in untried if not any(part in text for part in TRIED_ELSEWHERE)]
    assert untried == []


def test_the_advice_for_codes_that_were_taken_for_yes_and_no(tmp_path):
    first, later = "k,grade\nh,y\nh,n\n", written(tmp_path, "k,grade\nh,b\nh,c\n")
    _, said = outcome(saved_and_opened(tmp_path, first, **AUTO).add_records, later)
    assert "scale={'grade': 'nominal'}" in said
    context = saved_and_opened(tmp_path, first, scale={"grade": "nominal"})
    assert rows(appended(context, later)) == "grade=b k=h; grade=c k=h"


def test_the_advice_for_an_option_of_the_scaling():
    with pytest.raises(ValueError, match="Pass scale='auto' too"):
        Context.fromstring("k;n\nh;1,5\nh;2\n", decimal=",")
    assert (
        rows(Context.fromstring("k;n\nh;1,5\nh;2\n", decimal=",", **AUTO)) == "k=h n=1.5; k=h n=2"
    )


def test_later_records_are_never_told_to_pass_a_scale(tmp_path, drinks):
    _, said = outcome(drinks.add_records, written(tmp_path, "name,hot,milk\nmate,very,no\n"))
    assert "takes only crosses" in said and "scale=" not in said
