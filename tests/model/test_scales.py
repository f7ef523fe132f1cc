"""Each scale, on the cells that people write."""

import io

import pytest

import fca_dynamic
from fca_dynamic import Context, scales

PEOPLE = "name;age;size\nann; 17 ;small\nbob;18,0;large\ncy;64,5;?\ndee;65;medium\neve;NA;small\n"


def rows_of(context):
    return [" ".join(context.intension([name])) for name in context.objects]


@pytest.mark.parametrize(
    ("scale", "rows"),
    [
        (scales.bins([18, 65]), ["age<18", "18<=age<65", "18<=age<65", "age>=65", ""]),
        (scales.ordinal([18, 65]), ["", "age>=18", "age>=18", "age>=18 age>=65", "age=?"]),
        (scales.interordinal([18]), ["age<18", "age>=18", "age>=18", "age>=18", ""]),
        (scales.nominal(missing="value"), ["age=17", "age=18,0", "age=64,5", "age=65", "age=?"]),
    ],
)
def test_numbers(scale, rows):
    assert rows_of(Context.fromstring(PEOPLE, scale={"age": scale, "size": None})) == rows


def test_ordered_texts_and_skipped_gaps():
    scale = {"age": None, "size": scales.ordinal(["small", "medium", "large"])}
    context = Context.fromstring(PEOPLE, scale=scale, missing="skip")
    assert context.extension(["size>=medium"]) == ("bob", "dee")
    assert "cy" not in context.objects


def records(n=100):
    lines = [
        f"{i % 40},k{i * 7919},{'yes' if i % 3 else 'no'},{i % 4}.0,{'ab?'[i % 3]}"
        for i in range(n)
    ]
    return "\n".join(["hours,key,member,cars,kind", *lines])


def test_auto():
    context = Context.fromstring(records(120), scale="auto")
    columns = context.scaling.columns
    assert columns == {
        "hours": ("hours<10", "10<=hours<20", "20<=hours<30", "hours>=30"),
        "key": (),
        "member": ("member",),
        "cars": ("cars=0", "cars=1", "cars=2", "cars=3"),
        "kind": ("kind=a", "kind=b"),
    }
    assert [len(context.extension([name])) for name in columns["hours"]] == [30] * 4


@pytest.mark.parametrize("package", ["pandas", "polars"])
def test_a_file_and_its_frame_give_the_same(package):
    frame = pytest.importorskip(package).read_csv(io.StringIO(records()))
    scale = {"key": None, "hours": scales.bins(3)}
    assert Context.fromdataframe(frame, scale=scale) == Context.fromstring(records(), scale=scale)


@pytest.mark.parametrize("cuts", [[], [2, 1], [1, 1], [1, "a"], 0, [float("nan")]])
def test_bad_cuts(cuts):
    with pytest.raises((ValueError, TypeError)):
        fca_dynamic.scales.bins(cuts)
