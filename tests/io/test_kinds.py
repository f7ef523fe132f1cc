"""Exports of surveys, shops, Spark, Weka, Orange and others, each with its right reading."""

# ruff: noqa: E501

import bz2
import io
import re
import zipfile
from datetime import timedelta

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError, scales

from .reading import AUTO, BASKETS, notes, outcome, rows, written


def zipped(*files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files:
            archive.writestr(name, text)
    return ".zip", content.getvalue()


def arff(kind, *values):
    return ".arff", "\n".join(["@relation r", f"@attribute v {kind}", "@data", *values])


ORDERS = {"pairs": ("o", "i")}
MONTH = {"scale": {"v": scales.calendar("month")}}
SURVEY = "Yes,North\nNo,North\nYes,South\nNo,South\n"
CLEAN = [
    ('Q1,Q2\nDo you keep bees?,Which plot?\n{"Id":1},{"Id":2}\n' + SURVEY, AUTO, "Q1 Q2=North; Q2=North; Q1 Q2=South; Q2=South"),
    ("Bees?,Plot?\nResponse,Open-Ended Response\n" + SURVEY, AUTO, "Bees? Plot?=North; Plot?=North; Bees? Plot?=South; Plot?=South"),
    ("a,b\n" + SURVEY + ",\nAll figures provisional,\n", AUTO, "a b=North; b=North; a b=South; b=South"),
    (",p,q\nu,X,\nKey: X is yes,,\n", {}, "p"),
    ("o,i\n1,a\n(1 row affected),\n", ORDERS, "a"),
    ("```\na,b\nb\n```\n", BASKETS, "a b; b"),
    ("k,m,n\nh,p,1\nSubtotal,,1\nh,p,2\n", AUTO, "k=h m=p n=1; k=h m=p n=2"),
    ("Ann: a, b\nBob: c\nAnn: a\n", BASKETS, "a b; c; a"),
    ("a,b\n# later\nb\n", BASKETS, "a b; b"),
    ('A1,"a,b"\nA2,b\n', BASKETS | {"object_names": True}, "a b; b"),
    ((".txt", "['a', 'b']\n['b']\n"), {}, "a b; b"),
    ((".txt", '["a, c", "b"],\n["b"]\n'), {}, "a, c b; b"),
    ("{a,b}\n{b}\n", {}, "a b; b"),
    ("('a', 'b')\n('b',)\n", BASKETS, "a b; b"),
    ("0,\"['a' 'b']\"\n1,['b']\n", BASKETS | {"object_names": True}, "a b; b"),
    ("['a' 'b']\n['b']\n", {}, "a b; b"),
    ("['a', ' ', 'b']\n['b']\n", {}, "a b; b"),
    ("[1] {a,b}\n[2] {b}\n", BASKETS, "a b; b"),
    ("Ann: a, b\nBob: b\nCy: b\n", BASKETS | {"object_names": True}, "a b; b; b"),
    ("T1 - a, b\nT2 - b\n", BASKETS | {"object_names": True}, "a b; b"),
    ("t,g\nUp,sf\nUp,sf\nMission: Impossible,sf\n", AUTO, "g=sf t=Up; g=sf t=Up; g=sf t=Mission: Impossible"),
    ("#fun,#sun\n#sun\n", BASKETS, "#fun #sun; #sun"),
    ("size:big,hue:red\nsize:big\n", BASKETS, "hue:red size:big; size:big"),
    ((".txt", "T1: a, b\nT2: b\n"), {}, "a b; b"),
    ("1. a,b\n2. b\n", BASKETS | {"object_names": True}, "a b; b"),
    ((".json", '[["a", "b"], [], ["b"]]'), {}, "a b; ; b"),
    ((".json", '[{"k": "h", "n": 1}, {"k": "h", "tags": ["a", "b"]}]'), AUTO, "k=h n; k=h tags=a tags=b"),
    ((".jsonl", '{"name": "u", "p": true}\n{"name": "v", "p": false}\n'), {"objects": "name"}, "p; "),
    ((".json", '{"count": 2, "rows": [{"k": "h"}, {"k": "z"}]}'), AUTO, "k=h; k=z"),
    (zipped(("in/", ""), ("in/t.basket", "a,b\nb\n"), ("__MACOSX/._t", "")), {}, "a b; b"),
    ((".txt", "2\n3\n1 0\n1 0 1 1\n"), {}, "c1 c3; c2 c3"),
    ("2 3\n1 0 1\n0 1 1\n", {"frmat": "dbasis"}, "c1 c3; c2 c3"),
    ("k,by\nh,\"['a', 'b']\"\nh,[]\n", AUTO, "by=a by=b k=h; k=h"),
    ('k,by\nh,"{a, b}"\nh,{b}\n', {"scale": {"by": scales.several()}}, "by=a by=b k=h; by=b k=h"),
    ('k,at\nh,"Salem, OR"\nh,"Bend, OR"\nh,"Yes, often"\nh,Yes\n', AUTO, "at=Salem, OR k=h; at=Bend, OR k=h; at=Yes, often k=h; at=Yes k=h"),
    ("k;c\nh;2E1\nh;20\nh;1,2\nh;B\n", AUTO, "c=2E1 k=h; c=20 k=h; c=1,2 k=h; c=B k=h"),
    ('k,v\nh,(3.50)\nh,2.00-\nh,"(1,250.00)"\nh,4\n', {"scale": {"v": scales.bins([-3])}}, "k=h v<-3; k=h v>=-3; k=h v<-3; k=h v>=-3"),
    ("k,v\nh,2:10:00 PM GMT+2\nh,2024-01-05 07:00 CET\n", {"scale": {"v": scales.calendar("daytime")}}, "k=h v.daytime=afternoon; k=h v.daytime=morning"),
    ("k,v\nh,90 min\nh,20 min\n", {"scale": {"v": scales.bins([60])}}, "k=h v>=60min; k=h v<60min"),
    ("o,i\n1,a&amp;\n1,b\n2,b\n", ORDERS, "a&amp; b; b"),
    ("o,i\nNA,a\nDE,a\nNA,b\n", ORDERS, "a b; a"),
    (arff("date MM.dd.yyyy", "02.03.2024"), MONTH, "v.month=Feb"),
    (arff("date \"d MMM ''yy 'at' h a\"", "\"3 Feb '24 at 2 PM\""), MONTH, "v.month=Feb"),
    (arff("date 'EEE MMM dd HH:mm:ss zzz yyyy'", "'Thu Feb 01 00:10:00 CET 2024'"), MONTH, "v.month=Feb"),
    (arff("date \"yyyy-MM-dd'T'HH:mm:ss.SSSZ\"", "2024-02-01T00:10:00.250+0430"), MONTH, "v.month=Feb"),
    (arff("date yyyyMMdd", "20240203", "?"), MONTH, "v.month=Feb; "),
    (arff("numeric", "007", "7", "8"), AUTO, "v=7; v=7; v=8"),
    (arff("string", *map(str, [*range(10), 0])), AUTO, "; ".join(f"v={n}" for n in [*range(10), 0])),
    ((".tab", "k\tn\tm\nd\tn\td\nclass\nh\t02\t.\nNA\t~\tp\n"), AUTO, "k=h n=2; m=p"),
    ("k,n\nd,c\n\nh,2\nh,3\n", AUTO, "k=h n=2; k=h n=3"),
    ("mS#who,cD#k,i#skip,n\nu,h,1,2\nv,h,5,3\n", AUTO, "k=h n=2; k=h n=3"),
    ("C#m,D#m\nX,\nX,X\n", {}, "C#m; C#m D#m"),
]  # fmt: skip


@pytest.mark.parametrize(("content", "options", "right"), CLEAN)
def test_what_is_plain_is_read_without_a_word(tmp_path, content, options, right):
    context, said = outcome(fca_dynamic.load, written(tmp_path, content), **options)
    assert (context and rows(context), said) == (right, "")


NAMED = [
    ("k,m,n\nh,p,1\nh,p,2\nConfidential,,\n", AUTO, "line 4.*footer_lines=1"),
    ('k,q\nh,"1,2"\nh,1\nh,2\n', AUTO, r"several\(','\)"),
    ("o,i\n1,a\n#N/A,b\n", ORDERS, "line 3.*no key, only '#N/A'"),
    ("o,d,i\n1,2,a\n1,None,b\n", {"pairs": (["o", "d"], "i")}, "line 3, column 'd'.*no key"),
    ("u,a\nNULL,a\nNULL,b\n", {"pairs": True, "header": False}, "line 2: this pair has no object"),
    ("k,n\nh,1\nn,k\n2,y\n", AUTO | {"header": True}, "line 3.*another order"),
    (arff("date dd-MM-yyyy", "2024-01-02"), AUTO, "line 4.*declared form"),
    (arff("numeric", "many"), AUTO, "line 4.*not a number"),
    ((".tab", "k\tw\nd\tc\n\tweight\nh\t2\n"), AUTO, "'w'.*weight '2'"),
    ((".json", '{"T1": ["a", "b"], "T2": ["b"]}'), {}, "frombaskets"),
    ((".json", '[{"k": {"deep": 1}}]'), AUTO, "'k'.*nested"),
    (zipped(("a.csv", ""), ("b.csv", "")), {}, "zip archive of 2 files"),
    (zipped(("mimetype", ""), ("content.xml", "")), {}, "OpenDocument"),
    (bz2.compress(b",p\nu,X\n"), {}, "Unpack"),
    ((".xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0"), {}, r"Save it as \.xlsx"),
    ((".csx", "<?xml version='1.0'?><conceptualSchema/>"), {}, "ToscanaJ"),
    ("2 3\n1 X\n1 0 1 1\n", {"frmat": "dbasis"}, "line 2: 'X'"),
    ("<!DOCTYPE html><html><table></table></html>", {}, "web page"),
]  # fmt: skip


@pytest.mark.parametrize(("content", "options", "cause"), NAMED)
def test_the_cause_of_a_doubt_is_named(tmp_path, content, options, cause):
    _, said = outcome(fca_dynamic.load, written(tmp_path, content), **options)
    assert re.search(cause, said), said


@pytest.mark.parametrize("copies", [2, 30_000])
@pytest.mark.parametrize(
    ("top", "body", "options", "row"),
    [
        ("k,n,m\n", "h,2,p\n", AUTO, "k=h m=p n=2"),
        ("May\nk,n,m\nWhich?,kg,\n", "h,2,p\n", AUTO | {"title_lines": 1, "note_lines": 1}, "k=h m=p n=2"),
        ("k, n, m\n", "h,2,p\n", AUTO, "k=h m=p n=2"),
        ("Shop,2024,EUR\nA,B,C\n", "h,2,p\n", AUTO | {"title_lines": 1, "header": True, "names": [*"knm"]}, "k=h m=p n=2"),
        ("p,q,r\n", "1,0,1\n", {"empty_rows": True}, "p r"),
        ("Item 1,Item 2\n", "a,b\n", BASKETS | {"header": True}, "a b"),
    ],
)  # fmt: skip
def test_files_joined_end_to_end(tmp_path, copies, top, body, options, row):
    joined = ("\ufeff" + top + body * copies) * 3
    context, said = outcome(fca_dynamic.load, written(tmp_path, joined), **options)
    assert (said, "left out" in notes(context)) == ("", True)
    assert (len(context.objects), " ".join(sorted(context.intension(context.objects)))) == (
        3 * copies,
        row,
    )
    assert not any(context.extension([p]) for p in set(context.properties) - set(row.split()))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_long_file_has_its_ends_checked_and_its_lines_counted(tmp_path, ending):
    body = [f"é{i},{i % 3},{'yn'[i % 2]}" for i in range(40_000)]
    options = AUTO | {"object_names": True}
    path = written(tmp_path, ending.join(["id,n,ok", *body, "", "Source: us", ""]))
    context = fca_dynamic.load(path, **options)
    assert notes(context) == "left out 1 line under the table"
    assert context.objects == tuple(f"é{i}" for i in range(40_000))
    assert context.extension(["n=1", "ok"]) == context.objects[4::6]
    body[30_000] = "odd,1"
    later = written(tmp_path, ending.join(["id,n,ok", *body]), "later")
    with pytest.raises(FormatError, match="line 30002: found 2 cells"):
        fca_dynamic.load(later, scale=context.scaling)


@pytest.mark.parametrize(
    "spelled", [lambda wait: wait, str, lambda wait: f"PT{wait.total_seconds():.0f}S"]
)
def test_durations_are_numbers_with_a_unit(spelled):
    pandas = pytest.importorskip("pandas")
    waits = [timedelta(hours=hours) for hours in range(1, 41)]
    context = Context.fromdataframe(pandas.DataFrame({"wait": map(spelled, waits)}), **AUTO)
    assert [len(context.extension([name])) for name in context.properties] == [10] * 4
    assert context.properties[0] in ("wait<11h", "wait<39600s", "wait<39000s")
    context.add_records([{"wait": timedelta(minutes=5)}, {"wait": "2 days"}])
    assert [context.intension([name]) for name in context.objects[-2:]] == [
        context.properties[:1],
        context.properties[3:],
    ]


@pytest.mark.parametrize("scale", ["auto", "nominal"])
def test_lists_and_bytes_in_a_frame(scale):
    pandas = pytest.importorskip("pandas")
    array = pytest.importorskip("numpy").array
    frame = pandas.DataFrame(
        {b"sky": [b"wet", b"wet"], "i": [["a", "b, c"], array([b"a"])]}, [b"u", b"v"]
    )
    context = Context.fromdataframe(frame, scale=scale)
    assert (context.objects, rows(context)) == (("u", "v"), "i=a i=b, c sky=wet; i=a sky=wet")
    assert rows(Context.fromdataframe(frame, pairs=("sky", "i"))) == "a b, c"


@pytest.mark.parametrize("objects", [None, "name"])
@pytest.mark.parametrize("index", [[], ["n"], ["n", "m"]])
def test_parquet_is_read_as_the_frame_itself(tmp_path, index, objects):
    pandas = pytest.importorskip("pandas")
    pytest.importorskip("pyarrow")
    frame = pandas.DataFrame({"name": [*"uvwx"], "n": [5, 6, 7, 8], "m": [*"aabb"], "k": [*"xxxy"]})
    frame = (frame.set_index(index) if index else frame).iloc[[0, 1, 3]]
    frame.to_parquet(tmp_path / "t.parquet")
    stored = fca_dynamic.load(tmp_path / "t.parquet", objects=objects, **AUTO)
    assert stored == Context.fromdataframe(frame, objects=objects, **AUTO)
    assert not any("index" in name or name.split("=")[0] in index for name in stored.properties)


def test_what_frombaskets_doubts():
    for matrix in [[True, False], [False, True]], [[0, 1, 1], [1, 0, 0]]:
        with pytest.raises(TypeError, match="rows of a matrix"):
            Context.frombaskets(matrix)
    assert Context.frombaskets([["a,b"], ["b"]]).properties == ("a,b", "b")
    assert rows(Context.frombaskets([[0, 1], [1]])) == "0 1; 1"


@pytest.mark.parametrize(
    "cells", [[["a", "b", "c"], ["c", "a"], ["b"]], [["a;b;c"], ["c;a"], ["b"]]]
)
def test_baskets_in_a_workbook(tmp_path, cells):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in cells:
        book.active.append(row)
    book.save(path := tmp_path / "t.xlsx")
    context = fca_dynamic.load(path, **BASKETS)
    outcome(context.add_records, path, again=True)
    assert rows(context) == "a b c; a c; b; a b c; a c; b"


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_rules_come_back_from_a_workbook_and_from_parquet(tmp_path, drinks, suffix):
    pytest.importorskip({"xlsx": "openpyxl", "parquet": "pyarrow"}[suffix])
    drinks.basis.tofile(path := tmp_path / f"r.{suffix}")
    assert set(Basis.fromfile(path, properties=drinks.properties)) == set(drinks.basis)
    drinks.attach_rules(0.5).tofile(path)
    with pytest.raises(FormatError, match="confidence below 1"):
        Basis.fromfile(path)


WRITTEN = [
    "a b ==> c #SUP: 4 #CONF: {}\n",
    "[a, b] => [c]: conf={}\n",
    "{{a,b}} => {{c}}: (confidence: {}; lift: 1.5)\n",
    "conf: {}\tsup: 0.3\t{{a, b}} -> {{c}}\n",
    "[support=0.3, confidence={}] a, b -> c\n",
    "a, b -> c ({})\n",
    "a, b -> c\t{}\n",
    "a, b -> c, {}\n",
    "a, b -> c (s=10%, c={})\n",
    "a, b -[{}]-> c\n",
    'premise,conclusion,probability\n"a, b",c,{}\n',
    "a, b -> c  Conf. {}\n",
    'antecedent,consequent,confidence\n"[a, b]",[c],{}\n',
    'premise,conclusion,rule_conf\n"a, b",c,{}\n',
    "lhs;rhs;Konfidenz\n\"['a' 'b']\";['c'];{}\n",
]


@pytest.mark.parametrize("text", WRITTEN)
def test_the_names_and_the_confidence_of_written_rules(text):
    assert Basis.fromstring(text.format("1.0")).tostring() == "a, b -> c\n"
    for confidence in "0.6", "60%":
        with pytest.raises(FormatError, match="confidence below 1"):
            Basis.fromstring(text.format(confidence))


def test_a_confidence_in_percent():
    text = "premise,conclusion,Confidence (%)\na,b,{}\n"
    assert Basis.fromstring(text.format(100)).tostring() == "a -> b\n"
    with pytest.raises(FormatError, match="confidence below 1"):
        Basis.fromstring(text.format(1))


@pytest.mark.parametrize("name", ["risk level 1", "room count=3", "milk 1.0", "fat 5%", "c=3"])
def test_names_that_end_in_a_figure_stay_whole(name):
    assert Basis.fromstring(f"a -> {name}", separator=",").properties == ("a", name)


def test_many_numbers_after_a_rule_take_no_time():
    text = "a -> b\t0.5" + "\t1234" * 40 + "\tnote"
    assert len(Basis.fromstring(text, separator=",")) == 1


def test_totals_and_titles_at_the_joint_of_two_files(tmp_path):
    month = "Sales of {},,\nk,m,n\n" + "h,p,2\n" * 9 + "Total,,18\n"
    path = written(tmp_path, month.format("spring") + month.format("summer"))
    context, _ = outcome(fca_dynamic.load, path, title_lines=1, total_row=True, **AUTO)
    assert rows(context) == "; ".join(["k=h m=p n=2"] * 18)
