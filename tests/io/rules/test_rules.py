"""Implications in and out."""

import csv
import io
import json
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fca_dynamic import Basis, FormatError

from ...oracle import COMBINATIONS, pairs
from ...samples import context_of, drinks, rules, tangled_tables
from ..tables.test_tables import mutated

NAMES = st.text(max_size=3) | st.text(" ,;\"'\\#-=><[]{}()∅→\nab1.", max_size=4)


@pytest.mark.parametrize("frmat", ["text", "csv", "json"])
@given(table=tangled_tables(most=5), combination=st.sampled_from(COMBINATIONS), data=st.data())
def test_any_names_read_back(frmat, table, combination, data):
    context, (kind, system) = context_of(*table), combination
    names = data.draw(
        st.lists(
            NAMES.filter(lambda n: n[:1] not in "gm" or not n), min_size=5, max_size=5, unique=True
        )
    )
    for old, new in zip(table[0], names, strict=False):
        context.rename_property(old, new)
    basis = context.attach_basis(kind, system=system)
    text = basis.tostring(frmat, group=data.draw(st.booleans()), sort=data.draw(st.booleans()))
    read = Basis.fromstring(text, properties=context.properties, kind=kind, system=system)
    assert (list(read), read.equivalences) == (list(basis), basis.equivalences)


@pytest.mark.parametrize(
    "text",
    [
        "a, b => c, d  # why not\n\n# a comment\n-> e",
        "a,b→c\r\n{a, b} ⇒ {d}\r\n∅ ==> e",
        "[a b -> c, a b -> d,\n -> e]",
        'support,conclusion,premise\n3,"c, d","a, b"\n5,e,',
        'Premise;Conclusion;note\n"a, b";c, d;x\n;e;',
        '{"implications": [{"premise": ["a", "b"], "conclusion": ["c", "d"], "confidence": 1},'
        ' {"premise": [], "conclusion": ["e"]}]}',
    ],
)
def test_ways_to_write_rules(text):
    assert pairs(Basis.fromstring(text)) == rules("a b>c, a b>d, >e")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> b\nc d", "line 2: expected one arrow"),
        ("a -> b -> c", "one arrow"),
        ("a ->", "nothing follows"),
        ("a,, b -> c", "between commas"),
        ("a, -> c", "missing after a comma"),
        ('"a -> c', "between commas"),
        ('"\\q" -> c', "backslash"),
        ("[1 -> 2, 3 -> 4", "cut short"),
        ("premise,conclusion\na,b,c\n", "line 2: .*longer"),
        ('{"implications": [{"premise": ["a"]}]}', "'conclusion'"),
        (
            '{"implications": [{"premise": [], "conclusion": ["a"], "confidence": 0.9}]}',
            "confidence",
        ),
    ],
)
def test_refusals(text, message):
    with pytest.raises(FormatError, match=message):
        Basis.fromstring(text)


def test_grouped_and_sorted():
    basis = context_of("abcd", ["abc", "abc", "b", "cd", "c"]).attach_basis(max_premise=1)
    assert basis.tostring() == "a -> b\na -> c\nd -> c\n"
    assert basis.tostring(group=True, sort=True) == "a -> b, c  # support 2\nd -> c  # support 1\n"
    assert (
        basis.tostring("csv", group=True) == 'premise,conclusion,support\r\na,"b, c",2\r\nd,c,1\r\n'
    )
    assert json.loads(basis.tostring("json"))["implications"][0] == {
        "premise": ["a"],
        "conclusion": ["b"],
    }


def test_sorting_keeps_the_unsupported(drinks):
    rows = list(csv.reader(io.StringIO(drinks.basis.tostring("csv", sort=True))))[1:]
    assert [int(row[2]) for row in rows] == sorted(
        map(drinks.basis.support, drinks.basis), reverse=True
    )


@pytest.mark.parametrize("name", ["=1+1", "+1", "-sg", "@x", " =1", "\t1", "a;=1"])
@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_is_a_formula(name, delimiter):
    text = context_of([name, "b"], [[], [name, "b"]]).basis.tostring("csv")
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t "))]
    assert name in Basis.fromstring(text).properties


def test_latex_keeps_names_text():
    basis = Basis.fromimplications(
        [(["\\input{x}"], ["5%_$"]), ([], ["a--b"])], ["\\input{x}", "5%_$", "a--b"]
    )
    assert basis.tostring("latex").splitlines()[1:3] == [
        r"\texttt{\char34}\textbackslash{}\textbackslash{}input\{x\}"
        r"\texttt{\char34} $\rightarrow$ 5\%\_\$\par",
        r"$\emptyset$ $\rightarrow$ a-{}-{}b\par",
    ]


@pytest.mark.parametrize("suffix", ["txt", "csv", "json", "fcad"])
def test_files_by_suffix(tmp_path, drinks, suffix):
    drinks.basis.tofile(tmp_path / f"rules.{suffix}")
    assert Basis.fromfile(tmp_path / f"rules.{suffix}") == drinks.basis


@pytest.mark.parametrize("frmat", ["text", "csv", "json"])
@given(data=st.data())
def test_mutated_input_gives_a_basis_or_a_format_error(tmp_path, frmat, data):
    (path := tmp_path / "rules").write_bytes(
        data.draw(mutated(drinks().basis.tostring(frmat).encode()))
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            assert isinstance(Basis.fromfile(path), Basis)
        except FormatError as error:
            assert "rules" in str(error)
