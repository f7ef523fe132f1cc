"""No record is taken for a title, a note, a footer or a row of totals, and the reverse."""

# ruff: noqa: E501

import pyarrow.parquet
import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError

from .reading import AUTO, appended, rows, saved_and_opened, written

SCORES = "name,a,b\nA,1,2\nB,,3\nC,5,6\n"
FILMS = "title,year,stars\nAlien,1979,8\nHeat,,7\nUp,2009,8\n"
SHOPS = "shop,sold,lost\nN,1,5\nS,2,6\nE,3,9\n"
CITIES = "".join(f"c{i},{100 + 7 * i},{300 + i * i}\n" for i in range(12))
RECORDS = [
    ("sample,lead,zinc\nS1,<0.1,<0.5\nS2,0.4,0.9\nS3,0.7,1.2\nS4,0.2,3.1\n", AUTO, 4),
    ("name,a,b\nAnn,absent,absent\nBo,1,2\nCy,3,4\n", AUTO, 3),
    ("name,w,h\n,kg,cm\nBo,1,2\nCy,3,4\n", AUTO, 2),
    ("Name,Area,Isco,Voco\nUnits,,A,V\n[0],s_area,s_isco,s_voco\nP,1.3,5.5,42\nQ,1.2,5,40\n", AUTO, 2),
    ("id,Seen it?,Which?,,Sex\n,Response,A,B,Response\n101,Yes,A,B,M\n102,No,,,F\n103,Yes,A,,M\n", AUTO, 3),
    ("state,who,n\nDraft,Ann,1\nSent,Bob,2\nDraft,Cid,3\nExported,Dan,4\n", AUTO, 4),
    (SCORES + "D,,\n", AUTO, 4),
    (SCORES + "\nAll figures are provisional,,\n", AUTO, 3),
    (",funny,long\nAlien,X,\nHeat,,X\nMission: Impossible,,\n", {}, 3),
    (",p,q\nu,X,\nSource: x,,X\n", {}, 2),
    ("order,item,n\n1,Tide,1\n1,Omo,1\n2,Tide,1\n3,All,1\n", {"pairs": ("order", "item")}, 3),
    ("grade,n,m\nPoor,1,10\nGood,3,25\nAverage,2,70\n", AUTO, 3),
    (SHOPS + "Total sales,6,20\n", AUTO, 3),
    (SHOPS + "Total (3 shops),6,20\n", AUTO, 3),
    (SHOPS + "Total sales,7,21\n", AUTO, 4),
    ("shop;n\nN;1.200\nS;3.400\nE;500\nTotal;5.100\n", AUTO | {"decimal": ","}, 3),
    ("sample,pb,zn,fe\nS1,<0.1,<0.5,<0.2\nS2,0.4,0.9,1.1\nS3,0.7,1.2,2.2\n", AUTO, 3),
    ("name,w,h\nunit,inches,pounds\nBo,1,2\nCy,3,4\n", AUTO, 2),
    ("film,year,stars,won\nAlien,1979,8,1\nHeat,1995,7,0\nTotal Recall,1990,7.5,1\n", AUTO, 3),
    ("order,item\n1,Colgate\n2,Crest\n3,Total\n", {"pairs": ("order", "item")}, 3),
    (SHOPS + "Total Wine,6,44\n", AUTO, 4),
    (SHOPS + "Sum,6,20\nAverage,2,6.7\n", AUTO, 3),
    (SHOPS + "All shops,6,20\n", AUTO, 3),
    (",p,q\nu,X,\nv,,X\n\nLast updated: May 2024,,\n", {}, 2),
    ("shop,n\nN,-1\nS,1\nTotal,0\n", AUTO, 2),
    ("Country,2019,2020\nDE,1900,2000\nFR,1500,1700\n", AUTO, 2),
    ("5.1,3.5,a\n4.9,3.0,b\n4.7,3.2,b\n", AUTO, 3),
    ("\n" * 300 + SCORES, AUTO, 3),
    ("Name, first;Price, EUR\nA, b;1,5\nC, d;2,5\n", AUTO, 2),
    ('k\ttext\tn\nh\t"so\t1\nh\tno"\t2\nh\tso\t1\n', AUTO, 3),
    ("Lots,,,\nof notes,,,here\nat,the,,top\nname,job,age,kids\nA,x,3,1\nB,y,4,2\nC,x,5,1\n", AUTO, 3),
    ("area,shop,n\nN,a,1\nN,b,2\nTotal N,,3\nS,c,4\nS,d,7\nTotal S,,11\nGrand total,,14\n", AUTO, 4),
    ("area,n,rate\nNorth,1,5%\nNorth,2,7%\nNorth total,3,6.3%\nSouth,4,1%\nSouth,7,2%\nSouth total,11,1.6%\n", AUTO, 4),
    ("area,shop,n\nN,a,1\nN,b,2\nN,Total,3\nS,a,4\nS,b,7\nS,Total,11\n", AUTO, 4),
    ("year,sex,n\n2023,Total,3\n2023,Men,1\n2023,Women,2\n2024,Total,9\n2024,Men,4\n2024,Women,5\n", AUTO, 4),
    ("car,loss,n\nVW,Total,3\nVW,Partial,1\nKia,Partial,2\nKia,Total,3\nBMW,Total,4\n", AUTO, 5),
    ("shop,n\na,1\nb,2\n,3\nc,4\nd,7\n,11\n", AUTO, 4),
    ("shop,n\na,1\nb,2\n,3\nc,4\nd,7\n,12\n", AUTO, 6),
    ("paste,n\nCrest,1\nElmex,2\nColgate Total,4\nOral,9\n", AUTO, 4),
    ("film,stars\nAlien,8\nTotal Recall,8\nHeat,7\nUp,9\n", AUTO, 4),
    ("shop,n\na,1\nTotal East,1\nb,4\nc,9\nTotal West,13\n", AUTO, 3),
    ("task,time\na,0:45:00\nb,0:30:30\nc,1:00:00\nTotal,2:15:30\n", AUTO, 3),
    ("song,time\na,3:45\nb,2:30\nTotal,6:15\n", AUTO, 2),
    ("task,time,load\na,45 min,2 kg\nb,1h 30m,3 kg\nTotal,2h 15m,5 kg\n", AUTO, 2),
    ("k,a,b\nu,1,10\nv,2,20\nw,3,30\n", AUTO, 3),
    ("id,id,a\np,k,x\nq,k,y\n", AUTO, 2),
    ("Who,Who,What,What\nname,city,amount,n\nA,Rome,3,1\nB,Oslo,4,2\nC,Rome,5,1\n", AUTO, 3),
    ("id,id,a\np,k,x\nq,m,1\nr,n,2\n", AUTO | {"header": True}, 3),
    ("cereal,rating\nCheerios,4\nTrix,5\nKix,3\nAll-Bran,4\n", AUTO, 4),
    ("film,oscars\nHeat,0\nSeven,0\nTotal Recall,0\nUp,2\n", AUTO, 4),
    ("film,oscars\nHeat,1\nTotal Recall,1\nUp,2\nTotal Eclipse,2\n", AUTO, 4),
    (SHOPS + "Total Wine,1,44\nTotal,7,64\n", AUTO, 4),
    (SCORES + "Average,3,3.7\n", AUTO, 3),
    ("k,n\nh,1\ng,2\nTotal,3\nMean,1.5\n", AUTO, 2),
    ("name,age,kids\nAnn,34,1\nBob,51,0\nCy,29,1\nDi,40,1\nEd,45,3\n", AUTO, 5),
    ("grade,n,age\nGood,2,10\nAverage,5,30\nPoor,3,20\nAverage,2,\n", AUTO, 4),
    ("loss,paid,age\nPartial,500,3\nTotal,9000,\nPartial,300,4\nTotal,7000,5\n", AUTO, 4),
    ("note,from,to\n,2001,2005\nlate,2002,2007\n,1999,2010\n,2003,2004\n", AUTO, 4),
    (SCORES + "D,absent,ill\n", AUTO, 4),
    (SCORES + "Data extracted on 05 May 2020 from OECD.Stat,,\n", AUTO, 3),
    ("As of,As of,May,\nname,job,n,n\nA,x,3,1\nB,y,4,2\nC,x,5,1\n", AUTO, 3),
    ((".tab", "Pets\n\nlegs\tcoat\nc\td\n\tclass\n4\tfur\n2\tdown\n"), AUTO, 2),
    ("k;p;q\nu;x;\nv;;x\nQuelle: Frau Meier;;\n", {}, 2),
]  # fmt: skip


@pytest.mark.parametrize(("text", "options", "records"), RECORDS)
def test_the_number_of_records(tmp_path, text, options, records):
    assert len(fca_dynamic.load(written(tmp_path, text), **options).objects) == records


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (FILMS + "The Lord of the Rings,,\n", "footer_lines=1"),
        (FILMS + "Dune: Two,,\nJaws,,\n", "footer_lines=2"),
        ("a,b\nabsent,absent\n1,2\n1,4\n", "note_lines=1"),
        ("id,topic,text\nT1,Refund?,Where is it?\nT2,Login,Broken\nT3,Bug,Fails\n", "note_lines=1"),
        ("shop,Sales,,Costs,\n,2023,2024,2023,2024\nN,1,2,3,4\nS,5,6,7,8\n", "note_lines=1"),
        (SCORES + "\nConfidential,,\n", "footer_lines=1"),
        (SHOPS + "Source: ONS,2024,\n", "footer_lines=1"),
        ("firm,rank,n\nShell,1,30\nBP,2,40\nTotal,3,55\nEni,7,12\n", "total_row=False"),
        ("area,n\nNorth,1\nNorth,2\nNorth total,4\nSouth,4\n", "line 4.*total_row=False"),
        ("task,time\na,0:45:00\nb,0:30:30\nTotal,2:15:30\n", "line 4.*total_row=True"),
        ("land,n,rate\nWorld,60,2.1\nA,10,2\nB,20,3\nC,30,1.5\n", "line 2.*total_row=False"),
        ("k,n,,\nh,1,,5\nh,2,,6\nh,3,,7\n", "line 2.*notes=True"),
        ("rating,n\nPoor,10\nGood,30\nAverage,20\n", "line 4.*total_row=False"),
        ("film,n\nAlien,1\nJaws,3\nTotal Recall,4\nUp,2\n", "line 4.*total_row=False"),
        ("name,n\nA,1\nB,2\nC,4\n,7\n", "line 5.*total_row=False"),
        (SHOPS + "Sum,7,21\n", "line 5.*total_row=True"),
        ("area,code,n\nA,11,100\nB,12,200\nC,13,400\nTexas,10,700\n", "line 5.*total_row=True"),
        ("Variable,GDP,GDP\nUnit,Dollar,Dollar\nYear,2001,2002\n" + CITIES, "title_lines=2"),
        (
            "Who,All,Age,\n,,Young,Old\nu,3,1,2\nv,9,4,5\nw,8,2,6\n",
            "title_lines=0 with note_lines=1",
        ),
        ("k,A,B,C\n,Rome,Oslo,Bern\nu,1,2,3\nv,4,5,7\n", "title_lines=1"),
        ("k,a,b\n" + CITIES + ",All these figures are provisional,\n", "footer_lines=1"),
        ("a,b,c\n" + "1,2,3\n" * 300 + "1\n" * 60_000, "short_rows=True"),
    ],
    ids=lambda text: text[:20],
)
def test_a_line_with_two_readings_is_refused(text, option):
    with pytest.raises(FormatError, match=option):
        Context.fromstring(text, header=True, **AUTO)


def test_the_first_record_of_a_later_file_stays(tmp_path):
    context = saved_and_opened(tmp_path, SCORES, **AUTO)
    later = written(tmp_path, "name,a,b\nD,absent,absent\nE,1,2\nF,1,2\n")
    assert appended(context, later).objects == ("D", "E", "F")


def test_a_later_record_stays_if_only_a_small_count_adds_up(tmp_path):
    first = "name,age,kids\na,30,1\nb,40,0\nTotal,70,1\n"
    later = "name,age,kids\nA,34,1\nB,51,1\nC,29,1\n"
    for last, added in ("D,45,3\n", "ABCD"), ("Ohio,114,3\n", "ABC"):
        context = saved_and_opened(tmp_path, first, total_row=True, **AUTO)
        assert appended(context, written(tmp_path, later + last)).objects == tuple(added)


def test_an_empty_row_of_a_frame_of_crosses_is_an_object():
    frame = pyarrow.table({"a": ["X", "", "X", ""], "b": ["X", "", "", None]})
    assert rows(Context.fromdataframe(frame)) == "a b; ; a; "


def test_a_blank_beside_a_letter_for_no_is_refused(tmp_path):
    text = "name,a,b\nu,Y,N\nv,,Y\nw,N,Y\n"
    with pytest.raises(FormatError, match=r"line 3.*scale='auto'"):
        Context.fromstring(text)
    assert rows(Context.fromstring(text.replace("Y", "1").replace("N", "0"))) == "a; b; b"
    with pytest.raises(FormatError, match="Fill it in"):
        Context.fromstring(",a,b\nz,X,\n").add_records(written(tmp_path, text))


def test_lines_as_wide_as_a_header_are_not_taken_for_baskets():
    with pytest.raises(FormatError, match=r"scale='auto'.*frmat='baskets'"):
        Context.fromstring("Tier;fliegt;taucht\nEule;ja;nein\nWal;nein;ja\nBiene;ja;\n", "csv")


def test_billions_beside_millions():
    def column(*cells):
        return Context.fromstring("k,v\nh," + "\nh,".join(cells), **AUTO)

    billions = [f"{n}.5B" for n in range(1, 10)]
    in_digits = [f"{n}500000000" for n in range(1, 10)]
    assert column("870M", *billions) == column("870000000", *in_digits)
    assert "v=1.5B" in column(*billions, *billions).properties
    with pytest.raises(FormatError, match="bytes or billions"):
        column("512B", *(f"{n}K" for n in range(1, 10)))


def test_a_spaced_minus_and_a_column_of_dots(tmp_path):
    context = Context.fromstring("k,n,m\nh,- 1,.\nh,-1,\nh,2,.\n", **AUTO)
    assert len(context.extension(context.intension(["r1"]))) == 2
    assert not context.scaling.columns["m"]
    assert rows(appended(context, written(tmp_path, "k,n,m\nh,2,7\n"))) == "k=h m=7 n=2"


def test_a_code_page_that_failed_is_not_advised_again(tmp_path):
    with pytest.raises(FormatError, match=r"such as latin1(?!.*cp1252)"):
        fca_dynamic.load(written(tmp_path, b",p\x81\nu,X\n"), encoding="windows-1252")


@pytest.mark.parametrize(("baskets", "last"), [("a,b\na,c\n", "caviar"), ("1 2\n1 3\n", "7")])
def test_a_last_basket_with_one_new_item_stays(baskets, last):
    assert rows(Context.fromstring(baskets * 15 + last, "baskets")).endswith(f"; {last}")


def test_a_filtered_frame_with_a_column_of_names_is_appended():
    frame = pytest.importorskip("pandas").DataFrame({"name": [*"ABCDE"], "k": [*"ppqpq"]})
    context = Context.fromdataframe(frame[:2], **AUTO)
    added = appended(context, frame.iloc[[4, 3]])
    assert (added.objects, rows(added)) == (("E", "D"), "k=q; k=p")


def test_types_of_polars_that_arrow_lacks():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame(
        {
            "n": polars.Series([7, 7], dtype=polars.Int128),
            "k": polars.Series([1, "b"], dtype=polars.Object),
        }
    )
    assert rows(Context.fromdataframe(frame, **AUTO)) == "k=1 n=7; k=b n=7"


def test_midnight_prose_and_lists_of_python_2():
    times = {"scale": {"t": fca_dynamic.scales.calendar("daytime")}}
    assert rows(Context.fromstring("k,t\nh,24:00\nh,01:00\n", **times)).count("night") == 2
    assert rows(Context.fromstring("k,v\nh,\"[u'a', u'b']\"\nh,[]\n", **AUTO)) == "k=h v=a v=b; k=h"
    prose = ["Ok", "Ok; at noon", *(f"text {n}" for n in range(150))] * 2
    assert "v=Ok; at noon" in Context.fromstring("k,v\nh," + "\nh,".join(prose), **AUTO).properties


def test_many_records_are_joined_from_their_stretches():
    text = "k,m\n" + "".join(f"k{i % 3},m{i % 7}\n" for i in range(140_000))
    context = Context.fromstring(text, **AUTO)
    assert context.extension(["k=k0", "m=m0"]) == tuple(f"r{i + 1}" for i in range(0, 140_000, 21))


def test_parquet_with_delta_encoded_text(tmp_path):
    table = pyarrow.table({"k": ["p", "q", "p"]})
    encoding = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
    pyarrow.parquet.write_table(table, tmp_path / "t.parquet", **encoding)
    assert rows(fca_dynamic.load(tmp_path / "t.parquet", **AUTO)) == "k=p; k=q; k=p"


@pytest.mark.parametrize(
    "text",
    [
        "grade,points,bonus\nBad,1,0\nPoor,2,25\nAverage,3,50\nGood,4,75\nGreat,5,100\n",
        "outcome\nHealed\nFilled\nHealed\nExtracted by dentist\n",
        "hours\n3\n5\n7\n18\n",
    ],
)
def test_a_clean_file_keeps_every_record(tmp_path, text):
    (path := tmp_path / "clean.csv").write_text(text)
    assert len(Context.fromfile(path, scale="auto").objects) == text.count("\n") - 1


@pytest.mark.parametrize(
    "text",
    [
        "shop,sales,staff,per head\nA,100,1,100\nB,200,4,50\nTotal North,300,5,60\nC,50,5,10\n",
        "shop,sales,price\nA,10,1.5\nB,20,2.5\nTotal North,30,2.2\nC,5,4\nD,7,1\nTotal South,12,2\n",
    ],
)
def test_subtotals_beside_a_rate_are_no_records(text):
    with pytest.raises(ValueError, match="'Total North' may be a row of totals"):
        Context.fromstring(text, scale="auto")


def test_codes_with_b_and_m_are_no_amounts():
    flats = [f"{floor}{side}" for floor in range(1, 9) for side in "BM"] * 2
    text = "wing,flat\n" + "".join(f"east,{flat}\n" for flat in flats)
    assert "flat=8B" in Context.fromstring(text, scale="auto").properties
