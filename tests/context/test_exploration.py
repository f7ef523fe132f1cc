import pytest
from hypothesis import given

from fca_dynamic import Context, Implication, explore

from ..oracle import Oracle, models
from ..samples import context_of, tangled_tables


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
