"""Records without a value for a target, against the same view of the other records alone."""

import pickle
import random
from pathlib import Path

import pytest

import fca_dynamic as fca
from fca_dynamic.algorithms.routes import asking_for
from fca_dynamic.cli import main

from ..oracle import Oracle
from ..samples import figures_of, members_of

TRIAL = "smoker,old,ill\n" + "yes,no,yes\nno,yes,no\nyes,yes,yes\nno,no,no\n" * 15
GAPS = "", "?", "NA"


def some_records(chance, number, values, kinds="ab"):
    return [
        {"kind": chance.choice(kinds), "shop": chance.choice("pq"), "y": chance.choice(values)}
        for _ in range(number)
    ]


@pytest.mark.parametrize("route", ["formulas", "one search", "counts"])
@pytest.mark.parametrize("missing", [None, "value"])
@pytest.mark.parametrize(
    ("values", "scale", "target"),
    [
        (["yes", "no"], "auto", "y"),
        (["yes", "no"], "auto", "not y"),
        (["low", "high"], "nominal", "y=high"),
        (["5", "500"], fca.scales.bins([100]), "not y>=100"),
        (["5", "500"], fca.scales.ordinal([100]), "y>=100"),
    ],
)
def test_they_are_left_out_now_and_later(route, missing, values, scale, target):
    chance = random.Random(0)
    records = some_records(chance, 12, values + list(GAPS[:1]) * (route != "counts"))
    text = "\n".join(["kind,shop,y", *(",".join(record.values()) for record in records)])
    with asking_for(route):
        context = fca.make_context(text, scale={"y": scale}, missing=missing)
        context.attach_rules(0.6, targets=[target])
        context.attach_basis(targets=[target], min_support=1)
        value_of = dict(zip(context.objects, (record["y"] for record in records), strict=True))
        for day in range(14):
            kinds = "ab" if day % 6 else "abc"  # a category comes, and goes with its last record
            later = some_records(chance, chance.choice([1, 1, 30]), [*values, *GAPS], kinds)
            context.add_records(later, window=40)
            value_of |= zip(context.objects[-len(later) :], (r["y"] for r in later), strict=True)
            if day % 5 == 1:
                first, second = chance.sample(context.objects, 2)
                context.set_object(first, context.intension([second]))
                value_of[first] = value_of[second]
            if day == 7:
                context = pickle.loads(pickle.dumps(context))
            known = [name for name in context.objects if value_of[name] not in GAPS]
            oracle = Oracle(context.properties, [set(context.intension([n])) for n in known])
            d = target.removeprefix("not ")
            oracle = oracle if d == target else oracle.inverted(d)
            rules, basis = context.views
            expected = oracle.confident_rules(0.6, targets=[d])
            assert figures_of(rules) == {(p, target): v for (p, _), v in expected.items()}
            implications = oracle.basis("canonical-direct", "original", [d], 1)
            assert members_of(basis) == {(premise, target) for premise, _ in implications}
            assert all(set(rules.exceptions(rule)) <= set(known) for rule in rules)
            assert not context.violations(basis)
        assert len(known) < len(context.objects) == 40


def test_a_word_is_no_answer_and_a_column_concludes_no_gap():
    context = fca.make_context(TRIAL + "yes,no,?\n" * 9, scale="auto")
    context.add_records([{"smoker": "yes", "old": "no", "ill": "pending"}])
    assert "(30 of 60 objects)" in str(context.attach_rules(targets=["ill"]).summary())
    assert "(9 of 69 objects)" in str(context.attach_rules(targets=["ill=?"]).summary())
    context = fca.make_context(TRIAL + "yes,no,?\n", scale="nominal", missing="value")
    assert set(context.attach_rules(targets=["ill"]).targets) == {"ill=no", "ill=yes"}


@pytest.mark.parametrize("target", ["ill", "not ill"])
def test_they_violate_no_rule_however_it_is_given(target):
    context = fca.make_context(TRIAL + "yes,no,?\nyes,no,no\nno,no,yes\n", scale="auto")
    rules = context.attach_rules(0.4, targets=[target])
    expected = {rule: rules.exceptions(rule) for rule in rules if rules.exceptions(rule)}
    assert expected
    assert context.violations(rules) == context.violations(list(rules)) == expected


def test_recent_objects_count_with_those_that_are_left_out():
    context = fca.make_context(TRIAL + "yes,no,no\nyes,no,?\n" * 10, scale="auto")
    (shift,) = context.attach_rules(0.7, targets=["ill"]).shifts(20)
    assert (shift.earlier_counts, shift.recent_counts) == ((30, 30), (0, 10))


def test_a_stored_view_that_counted_gaps_as_no_is_checked_and_reported(tmp_path):
    stored = Path(__file__).parents[1] / "io" / "version4-gaps.fcad"
    context = fca.load(stored)
    (rules,) = context.views
    assert context.violations(rules) == {rule: rules.exceptions(rule) for rule in rules} != {}
    assert main(["report", str(stored), "-o", str(tmp_path / "report.html")]) == 0


def test_rules_without_targets_give_no_summary_that_takes_a_gap_for_no():
    rules = fca.make_context(TRIAL + "yes,no,?\n", scale="auto").attach_rules()
    with pytest.raises(ValueError, match=r"targets=\['ill'\]"):
        rules.summary(target="ill")
    assert "base rate of smoker" in str(rules.summary(target="smoker"))


def test_what_cannot_be_left_out_is_refused():
    context = fca.make_context(TRIAL, scale="auto")
    context.attach_rules(targets=["ill", "old"])
    context.add_records([{"smoker": "yes", "old": None, "ill": None}])
    with pytest.raises(ValueError, match="lack a value in different records"):
        context.add_records([{"smoker": "yes", "old": "no", "ill": None}])
    assert len(context.objects) == 61
    with pytest.raises(ValueError, match="'ill' has had gaps"):
        context.remove_property("ill=?")


@pytest.mark.parametrize("first", [["rules"], ["basis", "--scale", "auto", "--min-support", "1"]])
def test_a_saved_file_leaves_them_out(first, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("h.csv").write_text(TRIAL)
    Path("d.csv").write_text("smoker,old,ill\n" + "yes,no,\n" * 20 + "yes,no,yes\n")
    assert main([*first, "h.csv", "--target", "ill", "-o", "s.fcad"]) == 0
    assert main(["append", "s.fcad", "d.csv"]) == 0
    (view,) = fca.load("s.fcad").views
    assert "smoker -> ill  (support 31" in str(view)


@pytest.mark.parametrize(("yes", "no"), [("yes", "No"), ("TRUE", "FALSE")])
def test_a_table_of_crosses_does_not_take_a_gap_for_a_written_no(yes, no):
    text = f"name,paid,left\nann,{yes},{yes}\nbob,{yes},{no}\ncat,{no},\n"
    with pytest.raises(ValueError, match=r"line 4.*left.*blank may mean.*scale='auto'"):
        fca.Context.fromstring(text, "csv")
    assert "left=?" in fca.Context.fromstring(text, "csv", scale="auto").intension(["cat"])
