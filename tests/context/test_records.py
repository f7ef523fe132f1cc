"""Later records are scaled as the first were, and every view follows."""

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError, Implication, scales

from ..samples import assert_exact, attach_every_view, oracle_of, state_of

MONDAY = "age,plan,left\n20,free,yes\n25,free,yes\n40,paid,no\n55,paid,no\n25,paid,no\n"
TUESDAY = "left;plan;age\nno;free;90\nyes;trial;3\n"


@pytest.fixture
def context():
    return Context.fromstring(MONDAY, scale={"age": scales.bins([30])})


@pytest.fixture
def day(tmp_path):
    def write(text=TUESDAY):
        (tmp_path / "day.csv").write_text(text)
        return tmp_path / "day.csv"

    return write


@pytest.mark.parametrize("form", ["path", "frame", "mappings"])
def test_any_form_any_order_and_a_window(context, day, form, tmp_path):
    attach_every_view(context)
    context.save(tmp_path / "state.fcad")
    context, records = fca_dynamic.load(tmp_path / "state.fcad"), day()
    if form == "frame":
        records = pytest.importorskip("pandas").read_csv(records, sep=";")
    elif form == "mappings":
        records = [
            {"age": 90, "plan": "free", "left": False},
            {"left": True, "plan": "trial", "age": 3.0},
        ]
    context.add_records(records, window=4)
    assert context.objects == ("r4", "r5", "r6", "r7")
    assert context.intension(["r6"]) == ("age>=30", "plan=free")
    assert context.intension(["r7"]) == ("age<30", "left", "plan=trial")
    for view in context.views:
        assert_exact(view, oracle_of(context))


def test_a_target_column_gains_its_new_categories(context, day):
    rules = context.attach_rules(1, targets=["plan"])
    context.add_records(day())
    assert rules.targets == ("plan=free", "plan=paid", "plan=trial")
    assert_exact(rules, oracle_of(context))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,plan\n1,free\n2,free\n", "line 1, column 'left': .*missing"),
        ("age,plan,left,pet\n1,free,no,cat\n", "line 1, column 'pet': .*unknown"),
        (
            "age,plan,left\nold,new,no\nyoung,free,no\n",
            "line 2, column 'age': 'old' is not a number",
        ),
    ],
)
def test_a_bad_file_adds_nothing(context, day, text, message):
    attach_every_view(context)
    before = state_of(context)
    with pytest.raises(FormatError, match=message):
        context.add_records(day(text))
    assert state_of(context) == before


def test_broken_is_told_from_dropped(context, day):
    context.attach_basis(min_support=2)
    change = context.add_records(day(), window=4)
    broken = {
        rule: objects
        for rule in change.removed
        if (objects := context.violations([rule]).get(rule))
    }
    assert change.broken == broken
    assert broken[Implication(["plan=free"], "left")] == ("r6",)
    lines = [line for line in str(change).splitlines() if line.startswith("-")]
    assert ["broken by" in line for line in lines] == [i < len(broken) for i in range(len(lines))]
    assert len(lines) > len(broken)


def test_a_scaling_scales_another_table(context):
    other = Context.fromstring(TUESDAY, scale=context.scaling)
    assert other.properties[:2] == context.properties[:2] == ("age<30", "age>=30")


def test_a_window_keeps_the_store_small():
    context = Context.frombaskets([["a", "b"]])
    for _ in range(200):
        context.add_records([["a"], ["b", "c"]] * 20, window=100)
    assert (context.shape, context.objects[-1]) == ((100, 3), "r8001")
    assert context._table().rows.slots < 300


def test_a_named_index_is_the_column_of_names_in_later_files(day):
    frame = pytest.importorskip("pandas").read_csv(day("key,plan\nk1,free\nk2,paid\n"), index_col=0)
    context = Context.fromdataframe(frame, scale="auto")
    context.add_records(day("plan,key\npaid,k3\n"))
    assert context.extension(["plan=paid"]) == ("k2", "k3")


@pytest.mark.parametrize("item", ["plain", '"in, quotes"'])
def test_many_baskets(item):
    baskets = [[f"item {i % 97:40}", f"other{i % 1009}", item] for i in range(30_000)]
    context = Context.fromstring("\n".join(map(",".join, baskets)), "baskets")
    assert context == Context.frombaskets([[n.strip('"') for n in basket] for basket in baskets])
