import pytest
from hypothesis import given

from fca_dynamic import Context, Implication, explore

from ..oracle import Oracle, models
from ..samples import context_of, members_of, oracle_of, tangled_tables


def expert(world, asked):
    def ask(question):
        asked.append(question)
        for i, row in enumerate(world):
            if row.issuperset(question.premise) and question.conclusion not in row:
                return f"w{i}", row
        return None

    return ask


@given(tangled_tables(most=6))
def test_it_finds_the_world_by_the_simplest_open_questions(table):
    (properties, world), asked, accepted = table, [], []
    context, answer = context_of(properties, world[:1]), expert(world, asked)
    d_basis = context.attach_basis("d")

    def ask(question):
        known = Oracle(properties, models(properties, [(p, [c]) for p, c in accepted]))
        rows = [context.intension([g]) for g in context.objects]
        pending = [
            (p, d) for p, d in Oracle(properties, rows).direct() if d not in known.closure(p)
        ]
        assert (frozenset(question.premise), question.conclusion) in pending
        assert len(question.premise) == min(len(premise) for premise, _ in pending)
        if (counterexample := answer(question)) is None:
            accepted.append(question)
        return counterexample

    assert explore(context, ask) == accepted
    assert set(models(properties, [(p, [c]) for p, c in accepted])) == Oracle(*table).closed_sets()
    assert [basis is d_basis for basis in context.bases] == [True]
    asked.clear()
    assert (explore(context, answer, accepted=accepted), asked) == (accepted, [])


@pytest.mark.parametrize(
    ("answer", "error", "message"),
    [
        (("x", ["a"]), ValueError, "lacks 'b', which is in the premise"),
        (("x", ["a", "b", "c"]), ValueError, "has the conclusion 'c'"),
        (("x", ["b"]), ValueError, "contradicts -> a"),
        (("g0", ["a", "b"]), ValueError, "already an object"),
        (("x", ["a", "b", "z"]), KeyError, "'z'"),
        (True, TypeError, "None or"),
    ],
)
def test_a_bad_answer_is_refused(answer, error, message):
    context = context_of("abc", ["abc", "a"])
    with pytest.raises(error, match=message):
        explore(context, lambda question: answer if question.premise else None)
    assert context.objects == ("g0", "g1")


def test_what_was_accepted_must_hold():
    with pytest.raises(ValueError, match="'g' refutes it"):
        explore(Context(["g"], ["a"], [[0]]), print, accepted=[Implication([], "a")])


@given(tangled_tables(most=6))
def test_ganters_exploration_asks_in_lectic_order_and_ends_with_the_basis(table):
    properties, world = table
    context, oracle = context_of(properties, []), Oracle(properties, world)

    def ask(question):
        premise, conclusions = map(set, question)
        assert oracle_of(context).closure(premise) == premise | conclusions
        found = (row for row in world if premise <= row and not conclusions <= row)
        return next(((f"g{len(context.objects)}", row) for row in found), None)

    accepted = explore(context, ask, kind="duquenne-guigues")
    assert members_of(accepted) == oracle.cover()
    order = [[p in question.premise for p in properties] for question in accepted]
    assert order == sorted(order)


@pytest.mark.parametrize("kind", ["canonical-direct", "duquenne-guigues"])
def test_whatever_one_call_returns_is_known_to_the_next(drinks, kind):
    for known in drinks.basis.minimum_cover(), drinks.attach_basis("d", system="standard"):
        assert explore(drinks, pytest.fail, background=known, kind=kind) == []
        explore(drinks, pytest.fail, accepted=known, kind=kind)


@pytest.mark.parametrize("kind", ["canonical-direct", "duquenne-guigues"])
def test_an_error_loses_no_answer(drinks, kind):
    answers = iter([None, None, ("bad", drinks.properties)])
    with pytest.raises(ValueError, match="no counterexample") as caught:
        explore(drinks, lambda question: next(answers), kind=kind)
    asked = []
    accepted = explore(drinks, asked.append, accepted=caught.value.accepted, kind=kind)
    assert accepted == explore(drinks, lambda question: None, kind=kind)
    assert accepted[2:] == asked
