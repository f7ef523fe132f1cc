"""One call explains a column: its targets, ranges, the summary, and relevance."""

import gc
import json
import pickle
import random
import re
import warnings
from datetime import date, timedelta
from math import comb, log
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic.cli import main

from ...oracle import COMBINATIONS
from ...samples import (
    context_of,
    insurance,
    members_of,
    needs_compiled,
    oracle_of,
    random_context,
    tangled_tables,
)


@pytest.fixture(autouse=True)
def records(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("insurance.csv").write_text(insurance(600))


def rules_for(target, **options):
    return fca.rules_for("insurance.csv", target, object_names=True, **{"max_premise": 2} | options)


def test_the_jump_is_found_at_its_round_number():
    rules = rules_for("charges>=30000")
    assert rules.summary()[0].rule.premise == ("bmi>=30", "smoker")
    assert rules.context.scaling.columns["charges"] == rules.targets == ("charges>=30000",)
    assert "children>=4" in rules.context.properties
    oracle = oracle_of(rules.context)
    assert members_of(rules) == oracle.significant_rules(0.05, targets=rules.targets, longest=2)


@pytest.mark.parametrize(
    ("target", "name", "holds"),
    [
        ("smoker", "smoker", lambda r: r["smoker"] == "yes"),
        ("not smoker", "not smoker", lambda r: r["smoker"] == "no"),
        ("smoker=no", "smoker=no", lambda r: r["smoker"] == "no"),
        ("not region = east", "not region=east", lambda r: r["region"] != "east"),
        ("children=2.0", "children=2", lambda r: r["children"] == "2"),
        ("charges < 1e4", "charges<10000", lambda r: float(r["charges"]) < 10_000),
        ("children>2", "children>2", lambda r: int(r["children"]) > 2),
        ("not children <= 2.0", "not children<=2", lambda r: int(r["children"]) > 2),
        ("not bmi>=30.5", "not bmi>=30.5", lambda r: float(r["bmi"]) < 30.5),
    ],
)
def test_each_form_of_target_now_and_later(target, name, holds):
    rules = rules_for(target, max_premise=1)
    assert rules.targets == (name,)
    rules.context.save("s.fcad")
    context = fca.load("s.fcad")
    Path("later.csv").write_text(
        insurance(50, 1).replace("north", "west").replace("\nc", "\nnew c")
    )
    context.add_records("later.csv")
    header, *lines = (
        insurance(600) + Path("later.csv").read_text().partition("\n")[2]
    ).splitlines()
    count = sum(holds(dict(zip(header.split(","), line.split(","), strict=True))) for line in lines)
    assert f"({count} of 650 objects)" in str(context.views[0].summary())
    column = re.split("[<>= ]", name.removeprefix("not "))[0]
    assert len(context.scaling.columns[column]) == 1


def test_a_frame_gives_the_same_and_gaps_are_left_out():
    pandas = pytest.importorskip("pandas")
    frame = pandas.read_csv("insurance.csv", index_col="client")
    assert fca.rules_for(frame, "charges>=30000", max_premise=2) == rules_for("charges>=30000")
    frame.loc[frame.region == "east", "charges"] = None
    gaps = frame.charges.isna().sum()
    rules = fca.rules_for(frame, "charges<30000", max_premise=1)
    assert f"left out {gaps} records with no value for 'charges'" in str(rules.context.reading)
    assert rules.context.objects == tuple(frame.dropna().index)
    assert not any("region" in name for rule in rules for name in rule.premise)
    rules.context.add_records(frame.rename(index=str.upper))
    assert len(rules.matches(frame.drop(columns="charges"))) == len(frame)


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("charge>=30000", "names no column"),
        ("xyz", "names no column"),
        ("charges>=1e7", "no record has charges>=10000000"),
        ("not charges<0", "no record has charges<0"),
        ("charges", "needs a cut"),
        ("children", "needs a cut"),
        ("region!=east", "compares with"),
        ("charges>=30,000", "no plain number"),
        ("region=East", "no record has 'East'"),
        ("children=7", "no record has '7'"),
        ("charges>=3min", "unit of time"),
        ("region>=3", "cannot be compared"),
        ("not region", "not yes or no"),
    ],
)
def test_an_unfit_target_suggests_one_that_works(target, cause):
    with pytest.raises((KeyError, ValueError), match=cause) as error:
        rules_for(target)
    suggested = re.findall("'([^']*)'", error.value.args[0])[-1]
    assert rules_for(suggested, max_premise=1).targets == (suggested,)


def test_other_inputs_and_options():
    Path("shop.basket").write_text("jam,bread\n" * 30 + "tea\n" * 30)
    assert list(map(str, fca.rules_for("shop.basket", "not bread"))) == ["tea -> not bread"]
    rules = rules_for("smoker", scale={"age": None, "children": "nominal"}, min_confidence=0.9)
    assert (rules.significance, rules.min_confidence) == (None, 0.9)
    assert rules.context.scaling.columns["age"] == ()
    assert "children=3" in rules.context.properties
    assert rules_for("region", max_premise=1).targets == (
        "region=east",
        "region=north",
        "region=south",
    )
    assert "children=3" in rules_for("charges>9000", scale="nominal").context.properties
    middle = rules_for("30<=age<50", scale={"age": fca.scales.bins([30, 50])})
    assert middle.targets == middle.context.scaling.columns["age"] == ("30<=age<50",)
    with pytest.raises(TypeError):
        rules_for("smoker", colour=1)


def test_a_first_column_that_is_the_target_names_nothing():
    Path("t.csv").write_text(
        "cost,kind\n" + "".join(f"{i + 1},{'ab'[i > 19]}\n" for i in range(40))
    )
    assert str(fca.rules_for("t.csv", "cost>=21").top()[0]) == "kind=b -> cost>=21"


def test_rules_lead_to_their_context(drinks):
    rules = drinks.attach_rules(0.9)
    assert rules.context is drinks
    assert drinks.copy().views[0].context is not drinks
    assert rules.context is drinks
    alone = pickle.loads(pickle.dumps(rules))
    gc.collect()
    alone.context.add_object("cold milk", ["milk"])
    assert alone.context.views == (alone,)
    assert alone != rules
    drinks.detach(rules)
    for other in rules, alone.copy():
        with pytest.raises(ValueError, match="follow no context"):
            _ = other.context


@pytest.mark.parametrize("usual", [None, 0, 40, 999])
def test_ranges(usual):
    chance = random.Random(0)
    numbers = [round(chance.uniform(1, 99), 2) for _ in range(500)]
    numbers += [] if usual is None else [usual] * 4000
    text = "\n".join(["x,y", *(f"{x},a" for x in numbers)])
    context = fca.make_context(text, scale={"x": fca.scales.ranges()})
    cuts = [float(name[3:]) for name in context.properties if name.startswith("x>=")]
    assert 8 <= len(cuts) <= 10
    for cut in cuts:
        assert len(context.extension([f"x<{cut:g}"])) == sum(x < cut for x in numbers) > 0
    assert sum(cut % 1 > 0 for cut in cuts) <= 2 * (usual == 40)
    bins = [sum(x >= cut for cut in cuts) for x in numbers]
    if usual is not None:
        assert bins.count(bins[-1]) == numbers.count(usual)
    assert max(map(bins[:500].count, range(11))) < 125


@pytest.mark.parametrize("seed", range(5))
def test_the_summary_is_the_oracles(seed):
    chance = random.Random(seed)
    table = random_context(500, 6, seed=seed)
    rows = [set(table.intension([name])) for name in table.objects]
    for row in rows:
        rate = 0.03 + 0.6 * ({"m0", "m1"} <= row) + 0.3 * ("m2" in row) + 0.1 * ("m3" in row)
        row |= {"d"} if chance.random() < rate else set()
    context = context_of([*table.properties, "d"], rows)
    context.remove_object("g3")
    rules = context.attach_rules(targets=["d", "m4"], significance=0.3)
    premises = [frozenset(rule.premise) for rule in rules if rule.conclusion == "d"]
    expected = oracle_of(context).summary(premises, "d", 0.3)
    summary = rules.summary(target="d")
    assert [(frozenset(s.rule.premise), s.objects, s.confidence) for s in summary] == expected
    assert len(expected) > 1
    assert all(line.rule._counts == r._counts for line in summary for r in rules if r == line.rule)
    assert len(rules.summary(1, target="d")) == 1
    assert str(summary[-1]).startswith("of the rest: ")
    del rows[3]
    others = [row for row in rows if not any(premise <= row for premise, _, _ in expected)]
    rate = sum("d" in row for row in others) / len(others)
    assert re.search(rf"{len(others)} +{rate:.1%}  all others", str(summary))
    assert summary.tostring().splitlines() == list(map(str, summary))
    assert json.loads(summary.tostring("json"))["summary"][1]["objects"] == expected[1][1]
    for target in None, "m0":
        with pytest.raises(ValueError, match="target='d'"):
            rules.summary(target=target)


def test_a_threshold_below_a_base_rate_is_explained():
    baskets = [["milk"]] * 5 + [["jam", "bread"]] * 2 + [["tea"]] * 3
    rules = fca.Context.frombaskets(baskets).attach_rules(0.4)
    for shown in rules, rules.top():
        assert re.search("For milk, .*any premise.*above the base rate of 50.0%", str(shown))
    assert "any premise" not in str(rules.context.attach_rules(0.51))


@given(tangled_tables(), st.sampled_from(["d", "canonical-direct"]), st.integers(0, 2))
def test_relevance_is_the_oracles(table, kind, support):
    context = context_of(*table)
    basis = context.attach_basis(kind, targets=["m0", "not m0"], min_support=support)
    oracle = oracle_of(context)
    relevance = basis.relevance("m0")
    assert relevance == oracle.relevance(kind, "m0", support)
    assert list(relevance.values()) == sorted(relevance.values(), reverse=True)
    assert basis.relevance("not m0") == oracle.inverted("m0").relevance(kind, "m0", support)


def relevance_or_refusal(table, kind, system, **bounds):
    context = context_of(*table)
    basis = context.attach_basis(kind, system=system, targets=["m0", "not m0"], **bounds)
    try:
        return basis.relevance("m0"), basis.relevance("not m0")
    except ValueError as error:
        return re.search(f"the {system} system drops it", str(error))[0]


@given(tangled_tables(), st.sampled_from(COMBINATIONS), st.integers(0, 2), st.data())
def test_relevance_does_not_depend_on_the_order_of_columns(table, combination, support, data):
    properties, rows = table
    rows = [row if "m0" in row else row | {"opposite"} for row in rows]
    properties = [*properties, "opposite"]
    bounds = {"min_support": support, "max_premise": data.draw(st.sampled_from([None, 0, 2]))}
    found = relevance_or_refusal((properties, rows), *combination, **bounds)
    permuted = data.draw(st.permutations(properties))
    assert relevance_or_refusal((permuted, rows), *combination, **bounds) == found
    for relevance in () if isinstance(found, str) else found:
        by_column = {}
        for name, value in relevance.items():
            assert by_column.setdefault(tuple(name in row for row in rows), value) == value


@pytest.mark.parametrize("properties", ["tuvab", "bautv", "vuatb"])
@pytest.mark.parametrize(("kind", "system"), COMBINATIONS[:2] + COMBINATIONS[3:5])
def test_relevance_counts_the_equivalences_of_a_target(properties, kind, system):
    # t equals u, v is their opposite, and t follows from a and b together.
    context = context_of(properties, ["tuab", "tuab", "tu", "va", "vb"])
    basis = context.attach_basis(kind, system=system, targets=["t", "not t"])
    assert basis.relevance("t") == {"u": 3, "a": 1, "b": 1, "v": 0}
    assert basis.relevance("not t") == {"v": 2, "u": 0, "a": 0, "b": 0}


def test_relevance_refuses_a_target_that_the_system_takes_apart():
    context = context_of("abt", ["abt", "a", "b"])
    basis = context.attach_basis(system="standard", targets=["t", "not t"])
    with pytest.raises(ValueError, match=r"'t', which is equivalent to \{a, b\}"):
        basis.relevance("t")


def test_relevance_needs_both_targets(drinks):
    for targets in None, ["hot"], ["not hot"], ["milk", "not milk"]:
        with pytest.raises(ValueError, match=r"targets=\['hot', 'not hot'\]"):
            drinks.attach_basis(targets=targets).relevance("hot")
    with pytest.raises(KeyError, match="did you mean 'hot'"):
        drinks.basis.relevance("hott")


@needs_compiled
def test_known_answers(data, capsys):
    votes = str(data / "contexts" / "votes.cxt")
    flags = "--kind d --target democrat --min-support 10 --relevance --top 2"
    assert main(["basis", votes, *flags.split()]) == 0
    assert capsys.readouterr().out.split() == ["1,313.67", "vote14=n", "1,191.00", "vote4=n"]
    adult = data / "formats" / "adult.data"
    summary = fca.rules_for(adult, "c15=>50K", header=False).summary()
    assert any(name.startswith("c11>=") for name in summary[0].rule.premise)


def test_the_command_does_the_same(capsys):
    def run(*flags):
        assert main(["rules", "insurance.csv", "--object-names", "--max-premise=2", *flags]) == 0
        return capsys.readouterr().out

    rules = rules_for("not charges>=30000")
    assert run("--target", "not charges>=30000", "--summary") == f"{rules.summary()}\n"
    run("--target", "not charges>=30000", "-o", "s.fcad")
    assert fca.load("s.fcad").views == (rules,)
    Path("two.csv").write_text("cohort,y\n" + "old,low\nnew,high\n" * 20)
    assert main(["rules", "two.csv", "--target", "y=high"]) == 0
    assert "cohort=new -> y=high" in capsys.readouterr().out


def test_a_blank_is_a_gap_only_beside_a_no(capsys):
    Path("gaps.csv").write_text("smoker,sick\n" + "yes,yes\nno,no\nyes,\nno,\n" * 50)
    Path("marks.csv").write_text("smoker,sick\n" + "1,1\n0,\n" * 50)
    rules = fca.rules_for("gaps.csv", "sick")
    assert rules.context.objects[:4] == ("r1", "r2", "r5", "r6")
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        for name in "gaps.csv", "marks.csv":
            assert main(["rules", name, "--target", "sick"]) == 0
            assert "50.0% (50 of 100 objects)" in capsys.readouterr().out
        assert main(["report", "gaps.csv", "--target", "sick"]) == 0
        assert "without a value for sick are left out" in capsys.readouterr().out
        assert main(["report", "marks.csv", "--target", "sick"]) == 0
        assert '"rows":[]' in capsys.readouterr().out
    assert fca.rules_for("marks.csv", "sick") == rules


def test_a_cut_of_durations_has_its_unit():
    lines = [f"{n // 60}:{n % 60:02}:00,{'ab'[n >= 100]}" for n in range(200)]
    Path("t.csv").write_text("\n".join(["wait,kind", *lines]))
    (rule,) = fca.rules_for("t.csv", "wait>=100min")
    assert (str(rule), rule.support) == ("kind=b -> wait>=100min", 100)
    with pytest.raises(ValueError, match=r"Write it like 'wait>=\d+(min|h)'"):
        fca.rules_for("t.csv", "wait>=100")


def test_baskets_in_a_csv_file():
    Path("b.csv").write_text("jam,bread\ntea,milk,salt\nbread,jam,tea\nmilk\nsalt,tea\n" * 20)
    assert "jam -> bread" in map(str, fca.rules_for("b.csv", "bread"))


def write(header, lines):
    Path("t.csv").write_text("\n".join([header, *lines, ""]))
    return "t.csv"


@pytest.mark.parametrize(
    ("usual", "telling", "premise"),
    [
        ("yes", "no", "x=no"),
        ("X", "", "x=no"),
        ("1", "0", "x=no"),
        ("7", "", "x=?"),
        ("a", "NA", "x=?"),
    ],
)
@pytest.mark.parametrize("scale", [None, {"other": None}])
def test_a_no_and_a_gap_are_premises(usual, telling, premise, scale):
    path = write("other,x,y", [f"p,{usual},no", f"q,{telling},yes", f"q,{usual},no"] * 50)
    rules = fca.rules_for(path, "y", scale=scale)
    assert [str(line) for line in rules.summary()] == [f"{premise} -> y: 100.0% of 50"]
    assert rules.predict({"x": telling})["y"].premise == (premise,)


@pytest.mark.parametrize(
    ("days", "jump"),
    [(6, "2024-01-04"), (60, "2024-02-05"), (364, "2024-07-01"), (1500, "2025-10-01")],
)
@pytest.mark.parametrize("clock", ["", " 09:30"])
def test_a_jump_in_time_is_found_at_its_date(days, jump, clock):
    dates = [str(date(2024, 1, 1) + timedelta(n)) for n in range(days)] * (2 + 300 // days)
    path = write("day,late", [f"{day}{clock},{day >= jump}" for day in dates])
    rules = fca.rules_for(path, "late")
    assert [line.rule.premise for line in rules.summary()] == [(f"day>={jump}",)]
    rules.context.add_records([{"day": "2031-01-01", "late": True}])
    assert {"day.weekday=Wed", f"day>={jump}"} <= set(
        rules.context.intension(rules.context.objects[-1:])
    )
    later = sum(day > jump for day in dates)
    assert f"({later:,} of" in str(fca.rules_for(path, f"day>{jump}{clock}").summary())


@pytest.mark.parametrize(
    "values",
    [
        ["08:00", "09:00", "10:00", "11:00"],
        ["2019-05-06", "2024-03-04", "2024-03-11", "2024-03-18"],
        ["2024-03-04 08:00", "2024-03-04 09:00", "2024-03-04 10:00", "2024-03-04 11:00"],
    ],
)
def test_one_of_a_few_times_or_dates_is_singled_out(values):
    path = write("slot,y", [f"{value},{value == values[2]}" for value in values] * 50)
    assert [(line.objects, line.confidence) for line in fca.rules_for(path, "y").summary()] == [
        (50, 1)
    ]


def test_minimal_rules_of_wide_records_have_short_premises(capsys):
    chance = random.Random(0)
    rows = [[int(chance.random() < 0.1) for _ in range(30)] for _ in range(300)]
    header = ",".join(f"item{i}" for i in range(30))
    path = write(f"{header},y", [",".join(map(str, [*row, row[0]])) for row in rows])
    rules = fca.rules_for(path, "y", min_confidence=0.7, min_support=15, max_rules=50)
    assert (list(map(str, rules)), rules.max_premise) == (["item0 -> y"], 3)
    assert main(["rules", path, "--target=y", "--min-confidence=0.7", "-o", "s.fcad"]) == 0
    assert fca.load("s.fcad").views[0].max_premise == 3


def test_two_targets_in_one_column_are_told_the_way(capsys):
    assert main(["rules", "insurance.csv", "--target=age<30", "--target=age>=50"]) == 1
    assert "Give just 'age' as the target" in capsys.readouterr().err
    rules = rules_for("age", scale={"age": fca.scales.interordinal([30, 50])})
    assert {"age<30", "age>=50"} <= set(rules.targets)


def test_each_line_of_a_summary_has_its_column_of_matches():
    pandas = pytest.importorskip("pandas")
    # In the whole table b tells nothing, since a outweighs it.
    counts = {"p,q,yes": 90, "p,r,yes": 130, "s,q,yes": 60, "s,q,no": 150, "s,r,no": 130}
    frame = pandas.read_csv(write("a,b,y", [line for line, n in counts.items() for _ in range(n)]))
    rules = fca.rules_for(frame, "y", max_premise=1)
    last = rules.summary()[-1].rule
    assert last not in rules
    assert list(rules.matches(frame)[str(last)]) == list(frame.b == "q")
    rules = fca.rules_for(
        frame.assign(c=["t", "u"] * 280)[["b", "c", "a", "y"]], "y", max_premise=1
    )
    assert list(rules.matches(frame)) == [*map(str, rules), str(last)]


def test_records_without_a_target_have_no_say_in_the_scales():
    answered = [f"{score},{score < 820}" for score in range(800, 850)] * 4
    others = [f"{score}," for score in [*range(300, 800), *"abcdefgh" * 40]]
    rules = fca.rules_for(write("score,y", others + answered), "y")
    assert [(str(line.rule), line.objects) for line in rules.summary()] == [("score<820 -> y", 80)]
    rules.context.add_records(write("score,y", [*others, "801,True"]))
    assert len(rules.context.objects) == 201
    assert rules.context.scaling.columns["y"] == ("y",)


def test_a_table_without_the_no_says_how_to_get_it():
    context = fca.load(write("autopay,churn", ["yes,no", "no,yes"] * 50), scale="auto")
    assert "rules_for" in str(context.attach_rules(targets=["churn"]).summary())


def test_a_later_rule_splits_a_broad_one():
    chance = random.Random(0)
    xs = [round(chance.uniform(0, 100), 1) for _ in range(3000)]
    lines = [
        f"{x},{chance.random() < (0.98 if x >= 80 else 0.55 if x >= 50 else 0.01)}" for x in xs
    ]
    summary = fca.rules_for(write("x,y", lines), "y").summary()
    assert [line.rule.premise for line in summary] == [("x>=80",), ("x>=50",)]
    assert "  of the rest: x>=50" in str(summary)


@pytest.mark.parametrize("seed", range(8))
def test_ranges_have_the_round_figure_in_the_thick_of_a_column(seed):
    chance = random.Random(seed)
    path = write("x,y", [f"{chance.gauss(28 + seed / 2, 6):.2f},a" for _ in range(999)])
    assert {"x>=25", "x>=30", "x>=35"} <= set(
        fca.load(path, scale={"x": fca.scales.ranges()}).properties
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_bins_set_apart_a_number_that_most_records_have(sign):
    path = write("x,y", [f"{sign * 3**n},a" for n in range(12)] + ["0,a"] * 2000)
    context = fca.load(path, scale="auto")
    assert max(len(context.extension([name])) for name in context.scaling.columns["x"]) == 2000


def test_flags_for_one_column_or_a_confidence_change_nothing_else(capsys):
    def run(*flags):
        assert main(["rules", "t.csv", "--target", "y", *flags]) == 0
        return capsys.readouterr().out

    write("k,x,y", [f"a,{n},{'' if n % 7 == 0 else n >= 50}" for n in range(100)] * 2)
    assert (
        run("--summary")
        == run("--summary", "--scale", "k=none")
        == run("--summary", "--scale=auto")
    )
    minimal = fca.rules_for("t.csv", "y").context.attach_rules(0.4, targets=["y"])
    assert run("--min-confidence", "0.4") == minimal.tostring()
    assert "x>=50 -> y" in run("--min-confidence", "0.4", "--significance", "0.05")


def test_a_p_value_that_underflows_has_its_logarithm():
    rules = fca.rules_for(write("k,y", ["a,yes", "b,no"] * 1500), "y")
    (rule,) = json.loads(rules.tostring("json", columns=["log_p"]))["rules"]
    assert rule["log_p"] == pytest.approx(-log(comb(3000, 1500)))
    pytest.importorskip("pandas")
    assert rules.todataframe().log_p.tolist() == [rule["log_p"]]


def test_two_targets_with_different_gaps_are_refused(capsys):
    write("k,x,y", ["a,yes,no", "b,no,yes", "a,,yes"] * 9)
    assert main(["rules", "t.csv", "--target", "x", "--target", "y"]) == 1
    assert "lack a value in different records" in capsys.readouterr().err
