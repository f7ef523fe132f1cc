"""No record counts twice, and no new record is taken for an old one."""

import hashlib
from pathlib import Path

import pytest

import fca_dynamic as fca
from fca_dynamic.context.repeats import _latest
from fca_dynamic.io import fcad
from fca_dynamic.live.packed import Packed
from fca_dynamic.live.serialization import pack

from ..cli.conftest import run  # noqa: F401

pytestmark = pytest.mark.filterwarnings("ignore:.*renamed")

HISTORY = "plan,amount\n" + "".join(f"{'ab'[i % 2]},{10 + 3 * i}\n" for i in range(30))
DAY = "plan,amount\na,12\nb,70\n"


def file(text, name="day.csv", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def context():
    context = fca.load(file(HISTORY), scale="auto")
    context.add_records(file(DAY))
    return context


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HISTORY, "utf-8"),
        (DAY.replace("\n", "\r\n"), "utf-8-sig"),
        (DAY.replace(",", ";"), "utf-16"),
        ('amount,plan\n70,"b"\n\n12,a', "utf-8"),
    ],
)
def test_the_same_records_in_another_file_are_refused(context, text, encoding):
    with pytest.raises(fca.FormatError, match="again=True"):
        context.add_records(file(text, "copy.csv", encoding))
    assert len(context.objects) == 32
    context.add_records("copy.csv", again=True)
    assert len(context.objects) > 32


@pytest.mark.parametrize("text", [DAY.replace("12", "13"), "plan,amount\nb,12\na,70\n"])
def test_other_records_with_the_same_bins_or_values_are_added(context, text):
    context.add_records(file(text))
    assert len(context.objects) == 34


def test_named_records_of_a_file_that_overlaps(run):  # noqa: F811
    file("name,a,b\nx,X,\ny,X,X\n")
    run("basis day.csv -o s.fcad")
    file("name,a,b\ny,X,X\nz,,X\n")
    run("append s.fcad day.csv", status=1)
    assert "1 record of these, such as 'y'" in run.err
    assert "1 record added, 1 skipped" in run("append s.fcad day.csv --once")
    assert fca.load("s.fcad").objects == ("x", "y", "z")
    file("name,a,b\nx,X,\ny,,X\n")  # as if the names began afresh every day
    run("append s.fcad day.csv --once", status=1)
    assert "'y' has another row" in run.err


def test_a_file_that_version_4_knew_by_its_bytes(context):
    header, blocks = pack(context._store.current)
    header["table"]["appended"] = [hashlib.sha256(DAY.encode()).hexdigest()[:32]]
    Path("s.fcad").write_bytes(b"".join(fcad.encoded(Packed(header, blocks))))
    with pytest.raises(fca.FormatError, match="has had"):
        fca.load("s.fcad").add_records(file(DAY))


def test_a_file_is_remembered_while_its_records_are_there():
    files = tuple(f"2:{number}" for number in range(1500))
    assert len(_latest(files, 3000)) == 1500
    assert len(_latest(files, 10)) == 1000


def test_new_ids_in_a_row_and_swapped_cells_are_new_records(context):
    def day(number):
        return file("id,state\n" + "".join(f"ORD-{number:04}{i:03},ok\n" for i in range(1000)))

    orders = fca.load(day(0), scale="nominal")
    for number in range(1, 40):
        orders.add_records(day(number))
    machines = fca.load(file("id,state\nm1,ok\nm2,down\n"), scale="nominal")
    machines.add_records(file("id,state\nm1,down\nm2,ok\n"))
    assert (len(orders.objects), len(machines.objects)) == (40_000, 4)


def test_a_file_is_known_after_an_edit_of_its_columns(context):
    context.rename_property("plan=a", "basic")
    context.remove_property("plan=b")
    with pytest.raises(fca.FormatError, match="has had"):
        context.add_records(file(DAY))


def test_a_second_visit_in_the_same_bin_is_a_new_record(run):  # noqa: F811
    file("id,bp\n" + "".join(f"p{i},{100 + 5 * i}\n" for i in range(20)))
    run("basis day.csv --scale auto --object-names -o s.fcad")
    run("remove s.fcad p19")
    file("id,bp\np0,101\np1,105\np19,195\n")
    run("append s.fcad day.csv --once", status=1)  # p1 may have come again, as p0 has
    file("id,bp\np18,190\np19,195\np0,101\n")
    assert "1 record added, 2 skipped" in run("append s.fcad day.csv --once")


def tickets(numbers, header, changed=()):
    cells = [{"id": f"T{i:03}", "plan": "ab"[i in changed], "sum": 7 * i % 50} for i in numbers]
    file(
        header
        + "\n"
        + "".join(",".join(str(c[n]) for n in header.split(",")) + "\n" for c in cells)
    )


@pytest.mark.parametrize("header", ["plan,id,sum", "id,plan,sum"])
@pytest.mark.parametrize("changed", [range(1, 61, 2), [1], [60], range(1, 60), range(2, 61)])
def test_ids_that_begin_anew_lose_no_record(run, header, changed):  # noqa: F811
    tickets(range(1, 61), header)
    run("convert day.csv s.fcad --scale auto")
    tickets(range(1, 61), header, changed)
    run("append s.fcad day.csv --once", status=1)
    assert "--again" in run.err
    assert "60 records added" in run("append s.fcad day.csv --again")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("shared", [1, 30, 60])
def test_the_overlap_of_two_exports_is_skipped(run, order, shared):  # noqa: F811
    tickets(range(60)[::order], "plan,id,sum")
    run("convert day.csv s.fcad --scale auto")
    for end in 60, 80:
        tickets(range(end - shared, end + 20)[::order], "plan,id,sum")
        assert f"20 records added, {shared} skipped" in run("append s.fcad day.csv --once")


def test_the_numbers_of_a_filtered_frame_tell_no_record():
    frame = pytest.importorskip("pandas").DataFrame({"dx": [*"aba"], "ward": [*"xyx"]})
    context = fca.Context.fromdataframe(frame[frame.dx == "a"], scale="auto")
    context.add_records(frame[frame.ward == "x"])
    context.add_records(frame.iloc[[1, 1, 2]])
    assert len(context.objects) == 7
    context.add_records(frame.set_axis([*"uvw"]))
    with pytest.raises(fca.FormatError, match="3 records of these"):
        context.add_records(frame.set_axis([*"uvw"]))


def test_a_growing_export_under_a_window_brings_no_old_record_back(run):  # noqa: F811
    def export(days):
        file("id,plan\n" + "".join(f"p{i},x{i % 2}\n" for i in range(days)))

    export(4)
    run("convert day.csv s.fcad --scale auto --object-names")
    for days in range(6, 30, 2):
        export(days)
        run("append s.fcad day.csv --once --window 4")
        assert fca.load("s.fcad").objects == tuple(f"p{i}" for i in range(days - 4, days))


def test_a_record_is_known_as_a_float_and_in_a_part():
    context = fca.load(
        file("id,age\n" + "".join(f"p{i},{20 + 3 * i}\n" for i in range(20))), scale="auto"
    )
    with pytest.raises(fca.FormatError, match="1 record of these"):
        context.add_records(file("id,age\np0,20.0\nnew,\n"))
    part = context.take(context.objects)
    part.add_records(file("id,age\np0,21\n"))
    assert part.objects[-1] == "p0 (2)"
