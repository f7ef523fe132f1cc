"""What a column holds, and what becomes of the cells that are something else."""

from pathlib import Path

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError, scales
from fca_dynamic.io.source import Source
from fca_dynamic.io.tables.grid_options import GridOptions
from fca_dynamic.io.tables.records import Records, scale_records
from fca_dynamic.model.column import NUMBERS, Column

from ..cli.conftest import run  # noqa: F401

TWENTY = [str(n) for n in range(10, 30)]
DAYS = [f"{day:02}/01/2024" for day in range(5, 25)]  # from a Friday on


def scaled(cells, scale="auto", *, declared=None, delimiter=None, beside=None, **options):
    """Scale the column `v`, with each cell twice, so that it is not taken for a key."""
    columns = {"v": Column.of([*cells, *cells], declared)}
    if beside:
        columns["w"] = Column.of([beside] * 2 * len(cells))
    records = Records(Source("t", b""), columns, range(2, 2 * len(cells) + 2), delimiter=delimiter)
    return scale_records(records, GridOptions(scale, **options))


def rows(data):
    own = [" ".join(name for name in row if name[0] != "w") for row in data.intents()]
    return own[: len(own) // 2]


def table(cells, scale="auto", **options):
    text = "k,v\n" + "".join(f'h,"{cell}"\n' for cell in cells)
    return Context.fromstring(text, scale=scale, header=True, object_names=False, **options)


def added(context, *cells, **options):
    context.add_records([{"k": "h", "v": cell} for cell in cells], **options)
    return [" ".join(context.intension([name])[1:]) for name in context.objects[-len(cells) :]]


@pytest.mark.parametrize("scale", ["auto", {"v": scales.bins()}, {"v": scales.ranges()}])
@pytest.mark.parametrize(
    "cells",
    [
        TWENTY,
        [f"${n}.50" for n in TWENTY],
        [f"{n},5" for n in TWENTY],
        [f"\uff11{n}" for n in TWENTY],
        [f"{n} min" for n in TWENTY],
        [f"0:{n}:00" for n in TWENTY],
        [f"3:{n}" for n in TWENTY],
        DAYS,
    ],
)
def test_odd_cells_change_nothing_for_the_others(cells, scale):
    clean = rows(scaled(cells, scale))
    assert 3 < len(set(clean)) < 12
    odd = ["-", ".", "--", "None", "Unknown", "UNKNOWN", "1;2"]
    right = [*clean, "", "", "", "", "v=Unknown", "v=Unknown", "v=1;2"]
    assert rows(scaled([*cells, *odd], scale)) == right
    assert rows(scaled([*cells, *odd], scaled(cells, scale).scaling)) == right


@pytest.mark.parametrize(
    ("cells", "right"),
    [
        (["1.1", "1.10", "2.0", "2"], ["1.1", "1.10", "2", "2"]),
        (["2E1", "20", "007", "7"], ["2E1", "20", "007", "7"]),
        (["2024-03-04", "2024-03-04T00:00:00.000"], ["2024-03-04"] * 2),
        (["basic", "Basic", "Basic", "Aa", "AA"], ["Basic", "Basic", "Basic", "Aa", "AA"]),
        (["DE", "NA", "N/A"], ["DE", "NA", None]),
        (["north", "NA", "None", "-"], ["north", None, "None", "-"]),
        (["1", "2", "3", "-"], ["1", "2", "3", None]),
        (["Paris, France", "France"], ["Paris, France", "France"]),
        (["a;b", "c;d"], ["a;b", "c;d"]),
    ],
)
def test_a_category_is_its_text(cells, right):
    assert rows(scaled(cells)) == [f"v={text}" if text else "" for text in right]


@pytest.mark.parametrize("scale", ["nominal", {"v": "nominal"}, {"v": scales.nominal()}])
def test_there_is_one_nominal_scale(scale):
    cells = ["Bus", "bus", "Bus;Car", "Car", "1.10", "1.1", " 2.0", "?"]
    right = ["v=Bus", "v=bus", "v=Bus;Car", "v=Car", "v=1.10", "v=1.1", "v=2", ""]
    assert rows(scaled(cells, scale)) == right


@pytest.mark.parametrize("scale", ["auto", "nominal"])
def test_a_float_is_its_text_in_a_file(scale):
    of_a_file = scaled(["2.50", "3.0"], scale).scaling
    assert rows(scaled(["2.5", "3"], of_a_file, declared=NUMBERS)) == ["v=2.50", "v=3"]
    assert rows(scaled(["2.5"], of_a_file)) == ["v=2.5"]
    of_a_frame = scaled(["2.5", "3"], scale, declared=NUMBERS).scaling
    assert rows(scaled(["2.50", "3.0"], of_a_frame)) == ["v=2.5", "v=3"]


@pytest.mark.parametrize("separator", [";", "|", ", "])
def test_answers_are_split_in_the_first_file_and_later(separator):
    both = f"Bike{separator}Bus"
    assert rows(scaled(["Bus", "Bus", "Bike", both]))[-1] == "v=Bike v=Bus"
    assert added(table(["Bus", "Bike"]), both) == ["v=Bike v=Bus"]


def test_answers_that_are_numbers():
    assert rows(scaled(["1", "2", "3", "1,2", "1,2,3"]))[3] == "v=1 v=2"
    with pytest.raises(FormatError, match=r"line 4.*decimal=','.*several"):
        scaled(["1", "2", "1,2"])
    assert rows(scaled(["1", "2", "1,2"], decimal=","))[-1] == "v=1.2"


@pytest.mark.parametrize(
    ("cells", "options", "right"),
    [
        (["1.200", "950"], {}, None),
        (["1.200", "3.400"], {"delimiter": ";"}, None),
        (["1,200", "950"], {}, None),
        (["1.200", "950"], {"decimal": ","}, "v>=100"),
        (["1.200", "950"], {"decimal": "."}, "v<100"),
        (["1.200", "950"], {"delimiter": ";", "beside": "2,5"}, "v>=100"),
        (["1,200", "950"], {"beside": "2.5"}, "v>=100"),
        (["1.200", "1.000.000"], {}, "v>=100"),
        (["1.200", "3.400"], {}, "v<100"),
        (["1.234", "950"], {"declared": NUMBERS, "decimal": ","}, "v<100"),
    ],
)
def test_a_mark_for_thousands(cells, options, right):
    scale = {"v": scales.bins([100])}
    if right:
        assert rows(scaled(cells, scale, **options))[0] == right
    else:
        with pytest.raises(FormatError, match=r"line 2, column 'v'.*decimal="):
            scaled(cells, scale, **options)


@pytest.mark.parametrize(
    "pattern", ["{} kg", "{}kg", "{} years", "{} km/h", "{}°C", "{} m2", "{} m"]
)
def test_numbers_with_one_unit_are_numbers(pattern):
    assert rows(scaled(list(map(pattern.format, TWENTY)))) == rows(scaled(TWENTY))


@pytest.mark.parametrize(
    "cells",
    [
        ["$950", "$800K", "$56.7M", "$1.2B"],
        ["950", "800k", "56.7 million", "1.2bn"],
        ["950 €", "800k €", "56,7m €", "1,2bn €"],
    ],
)
def test_a_magnitude_multiplies(cells):
    cuts = [800_000, 56_700_000, 1_200_000_000]
    ranks = [len(row.split()) for row in rows(scaled(cells, {"v": scales.ordinal(cuts)}))]
    above = {"v": scales.ordinal([cut + 1 for cut in cuts])}
    assert ranks == [0, 1, 2, 3]
    assert [len(row.split()) for row in rows(scaled(cells, above))] == [0, 0, 1, 2]


def test_what_only_looks_like_an_amount():
    assert rows(scaled(["4 GB", "8 GB"])) == ["v=4 GB", "v=8 GB"]
    assert rows(scaled([*TWENTY, "12B", "500 g"]))[-2:] == ["v=12B", "v=500 g"]
    assert rows(scaled([*map("{} kg".format, TWENTY), "12 lb"]))[-1] == "v=12 lb"
    assert rows(scaled([*map("{}m".format, TWENTY), "1h 5m", "2h"]))[-1].endswith("min")
    assert Context.fromstring("100 m,400 m\n11,48\n12,50\n", scale="auto").shape == (2, 4)


@pytest.mark.parametrize(
    "text",
    [
        "Aug 10 2018 - 7:00pm",
        "10 August 2018 at 19:00",
        "Fri Aug 10 19:00:00 UTC 2018",
        "7:00 PM, 10 Aug 2018",
        "10/Aug/2018:19:00:00 +0200",
    ],
)
def test_a_time_stands_anywhere_beside_its_date(text):
    scale = {"v": scales.calendar("weekday", "daytime")}
    assert rows(scaled([text], scale)) == ["v.weekday=Fri v.daytime=evening"]


def test_another_column_shows_that_a_comma_is_decimal():
    assert rows(scaled(["2", "3", "2,4"], beside="0,25"))[-1] == "v=2.4"


def test_times_of_day_are_no_durations():
    assert rows(scaled([f"{hour}:10:00" for hour in range(24)]))[13] == "v.daytime=afternoon"


@pytest.mark.parametrize(
    ("first", "other", "usual"),
    [
        (DAYS, ("02/25/2024", "v.weekday=Sun"), ("05/03/2024", "v.weekday=Tue")),
        ([f"{n}.5" for n in range(20)], ("2,5", "v<5.5"), ("1.250", "v<5.5")),
    ],
)
def test_a_later_file_has_its_notation_to_itself(first, other, usual):
    context = table(first)
    before = context.scaling
    for cell, right in other, usual:
        assert added(context, cell) == [right]
        assert context.scaling == before


def test_dates_against_the_given_order():
    context = table(DAYS, day_first=True)
    with pytest.raises(FormatError, match="day_first=False"):
        added(context, "02/25/2024", "02/03/2024", day_first=True)
    assert added(context, "02/03/2024", day_first=False) == ["v.weekday=Sat"]


@pytest.mark.parametrize("first", [TWENTY, DAYS, ["yes", "no"], ["2", "3"]])
def test_a_later_word_comes_and_goes_but_a_column_of_words_is_refused(first):
    context = table(first)
    before = context.scaling
    with pytest.raises(FormatError, match=r"record 2, column 'v': 'red' is not .*most of its"):
        added(context, first[0], "red", "blue")
    assert added(context, "Unknown") == ["v=Unknown"]
    assert added(context, "Unknown", "unknown") == ["v=Unknown"] * 2
    context.remove_objects(context.extension(["v=Unknown"]))
    assert context.scaling == before and "v=Unknown" not in context.properties


def test_a_removed_word_beside_bins_stays_away():
    context = table([*TWENTY, "Unknown"])
    context.remove_property("v=Unknown")
    assert "Unknown" not in repr(context.scaling._pack())
    assert added(context, "UNKNOWN", "12") == ["", "v<15"]


def test_later_columns_in_any_case():
    first = scaled(["red", "blue"]).scaling
    later = Records(Source("t", b""), {"V": Column.of(["red"])}, [2])
    assert list(scale_records(later, GridOptions(first)).intents()) == [["v=red"]]
    twice = later._replace(columns={"V": Column.of(["red"]), "v": Column.of(["blue"])})
    with pytest.raises(FormatError, match="'V': this column is unknown"):
        scale_records(twice, GridOptions(first))


@pytest.mark.parametrize(("pattern", "cut"), [("{}", "20"), ("45:{}", "45:20")])
def test_a_word_is_on_no_side_of_a_target(tmp_path, pattern, cut):
    lines = [f"{'ab'[int(n) >= 20]},{pattern.format(n)}\n" for n in TWENTY] * 3
    (tmp_path / "t.csv").write_text("".join(["k,v\n", *lines, "b,Unknown\n", "b,-\n"]))
    rules = fca_dynamic.rules_for(tmp_path / "t.csv", f"v>={cut}")
    assert len(rules.context.objects) == 60
    assert rules.predict({"K": "b"})[f"v>={cut}"].confidence == 1
    assert rules.predict({"k": "b", "v": "Unknown"}) == rules.predict({"k": "b"})


def test_what_is_left_out_is_noted():
    columns = {"who": Column.of([f"p{n}" for n in TWENTY]), "n": Column.of([*TWENTY[1:], ""])}
    records = Records(Source("t", b""), columns, range(2, 22))
    data = scale_records(records, GridOptions("auto", missing="skip"))
    assert (len(data.rows), data.scaling.columns["who"]) == (19, ())
    assert records.source.notes == [
        "left out the column 'who', which only identifies its row",
        "left out 1 record with no value for 'n', from line 21 on",
    ]


def test_only_the_properties_count_against_the_limit():
    many = range(100_001)
    with pytest.raises(FormatError, match="the column 'v' has 100,001 values"):
        scaled([f"a{n}" for n in many])
    pairs = [f"a{n % 400};b{n // 400}" for n in many]
    assert len(scaled(pairs, {"v": scales.several()}).properties) == 400 + 251


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("rule", "violating"),
    [("a -> b", 1), ("a -> b, n>=5", 2), ("not b -> n>=5", 0), ("a -> c=u", 1), ("a -> not b", 1)],
)
def test_a_gap_is_no_counterexample(run, rule, violating):  # noqa: F811
    lines = ["a,b,c,n", "yes,?,,1", "yes,yes,u,Unknown", "yes,no,w,7", "no,no,u,8", "no,yes,u,9"]
    Path("t.csv").write_text("\n".join(lines))
    Path("r.txt").write_text(rule)
    said = run(
        "check r.txt t.csv --scale n=ordinal:5,9 --no-object-names", status=3 if violating else 0
    )
    assert f"{violating} of 5 records" in said
