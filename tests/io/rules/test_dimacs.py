"""Horn clauses in DIMACS, against PySAT."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic import Basis, FormatError

from ...oracle import models

OPTIONS = "c 1 sport\nc 2 towbar\nc 3 big cooler\np cnf 4 3\n-1 -2 3 0\n-3 -4 0\n1 0\n"
RULES = [
    (("sport", "towbar"), ("big cooler",)),
    (("big cooler", "4"), ("false",)),
    ((), ("sport",)),
]


def read(text, **options):
    return Basis.fromstring(text, kind="as-given", **options)


def models_by_pysat(text):
    """The sets of names that satisfy a formula."""
    formula = pytest.importorskip("pysat.formula").CNF(from_string=text)
    count = int(next(line for line in text.splitlines() if line[0] == "p").split()[2])
    names = dict(comment.split(" ", 2)[1:] for comment in formula.comments)
    with pytest.importorskip("pysat.solvers").Glucose4() as solver:
        for clause in formula.clauses + [[v, -v] for v in range(1, count + 1)]:
            solver.add_clause(clause)
        found = [[str(v) for v in model if v > 0] for model in solver.enum_models()]
    return {frozenset(names.get(v, v) for v in model) for model in found}


def possible(basis):
    every = [*basis.properties, *basis.equivalences]
    return {s for s in models(every, list(basis.convert("as-given"))) if "false" not in s}


@given(
    st.lists(st.tuples(st.sets(st.integers(1, 5), max_size=3), st.integers(0, 5)), max_size=8),
    st.sets(st.sampled_from("12345")),
    st.sampled_from([("as-given",), ("stem",), ("d", "standard"), ("canonical-direct",)]),
)
def test_the_models_are_those_that_pysat_finds(clauses, built, combination):
    formula = pytest.importorskip("pysat.formula").CNF()
    for premise, conclusion in clauses:
        formula.append([-v for v in premise] + [conclusion] * bool(conclusion))
    formula.nv = 5
    text = formula.to_dimacs()
    basis, expected = read(text).convert(*combination), models_by_pysat(text)
    assert possible(basis) == models_by_pysat(basis.tostring("dimacs")) == expected
    basis.add_implications([(["false"], [*"12345"])], create_properties=True)
    basis.add_closed_set(built)
    expected |= {frozenset(built), *(s & built for s in expected)}
    assert models_by_pysat(basis.tostring("dimacs")) == expected
    assert read(basis.tostring("dimacs")).entails(basis)


def test_a_file_is_written_back_as_it_was(tmp_path):
    basis = read(OPTIONS)
    assert (list(basis), basis.properties[3:]) == (RULES, ("4", "false"))
    basis.tofile(tmp_path / "options.cnf")
    assert (tmp_path / "options.cnf").read_text() == OPTIONS
    with pytest.raises(FormatError, match=r"Basis\.fromfile"):
        fca.load(tmp_path / "options.cnf")
    with pytest.raises(ValueError, match="cnf"):
        fca.example().tofile(tmp_path / "table.cnf")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        (" 0\n-3 ", "\n\n0\t-3\nc a remark\n"),
        ("\n1 0\n", "\n1 1 0\n%\n0\n"),
        ("c 2 ", "c 4 variables, 3 clauses\nc 2024 was a year\nc\nc 2$ "),
        ("c 1 sport\n", "c a -> b, c\n" * 20_000 + "c 1 sport\n"),
        ("p cnf 4 3\n", "  p  cnf  4  3 \n"),
    ],
    ids=range(6),
)
def test_other_layouts(old, new):
    assert list(read(OPTIONS.replace(old, new))) == RULES


def test_no_header_is_needed_if_the_format_is_known():
    assert list(read(OPTIONS.replace("p cnf 4 3\n", ""), frmat="dimacs")) == RULES


@given(
    st.lists(
        st.text(max_size=4) | st.sampled_from(["1", "2", "clauses", '"a"', "a b", "a bool"]),
        unique=True,
        min_size=2,
    )
)
def test_any_names_come_back(names):
    if len({*map(fca.model.names.normalized, names)}) == len(names):
        basis = Basis.fromimplications([(names[1:], names[:1])], names, "as-given")
        again = read(basis.tostring("dimacs"))
        assert list(again) == list(basis)
        assert again.properties == basis.properties or all(map(str.isdigit, names))


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 2 pigeons, 1 hole", "1|2|3"),
        ("c 2 pigeons, 1 hole\nc 1 a\nc 2 big b", "a|big b|3"),
        ("c 1 CONFIG_KILL bool\nc 2 CONFIG_HZ int\nc 3 USB tristate", "CONFIG_KILL|CONFIG_HZ|USB"),
        ('c 1 towbar\nc 3 "big c"', "towbar|2|big c"),
    ],
)
def test_names_and_remarks(comments, names):
    basis = read(f"{comments}\np cnf 3 1\n-1 2 0\n")
    assert "|".join(basis.properties) == names
    assert read(basis.tostring("dimacs")).properties == basis.properties


@pytest.mark.parametrize("kind", ["as-given", "stem", "d"])
def test_a_forbidden_premise_is_no_counterexample(kind):
    basis = Basis.fromstring("p cnf 4 2\n-1 2 0\n-2 -3 0\n", kind=kind)
    for conclusion in "4", ["2", "4"]:
        first, *steps = str(basis.explain(["1", "3"], conclusion)).split("\n  ")
        assert ("premise is forbidden" in first, steps) == (True, ["1 -> 2", "2, 3 -> false"])
    assert "closed set {1, 2} lacks 4" in str(basis.explain(["1"], "4"))
    other = Basis.fromstring("p cnf 4 3\n-1 2 0\n-2 -3 0\n-1 -3 4 0\n", kind=kind)
    assert not basis.is_equivalent(other)
    for one in basis, other:
        one.add_implications([(["false"], one.properties)])
    assert basis.is_equivalent(other)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("-3 -4 0", "3\n4 0", "line 6: this is no Horn clause, since 'big cooler' and '4'"),
        ("\n1 0\n", "\n1", "line 7: .* cut short"),
        ("\n1 0\n", "\n", "announces 3 clauses, and the file has 2"),
        ("-4 0", "-5 0", "line 6: there is no variable 5"),
        ("-4 0", "-4.0 0", "line 6: expected a clause"),
        ("towbar", "sport", "line 2: the variables 1 and 2 are both named"),
        ("towbar", "4", "line 2: the variables 2 and 4 are both named"),
        ("c 2", "c 1", "line 2: variable 1 has another name in line 1"),
        ("sport", "false", "line 1: .* Give variable 1 another name"),
        ("towbar", "false", "line 2: .* Give variable 2 another name"),
        ("cnf 4", "cnf 4000000000", "line 4: .* limit"),
        ("p cnf", "p wcnf", "line 4: expected one header"),
    ],
)
def test_refusals(old, new, words):
    with pytest.raises(FormatError, match=words):
        read(OPTIONS.replace(old, new), frmat="dimacs")
