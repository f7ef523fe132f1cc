"""What is punctuation in a list of rules, and what is a name."""

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError

from ...oracle import pairs
from ...samples import rules


@pytest.mark.parametrize(
    "text",
    [
        "(oar, sail) -> boat\n(dock) -> (mast)",
        "[oar, sail] -> boat\n[dock] -> mast",
        "('oar', 'sail') -> ('boat',)\nfrozenset({'dock'}) -> frozenset({'mast'})",
        "'oar', 'sail' -> 'boat'\n“dock” -> `mast`",
        "'oar, sail' -> boat\ndock -> mast",
        '"oar, sail" -> "boat"\n"dock" -> "mast"',
        "oar, sail -> boat; dock -> mast;  # a; b -> c",
        "oar, sail -> boat (conf: 1; lift: 2); dock -> mast (conf: 1; lift: 3)",
        "Harbour rules, May\nSeen: oar, boat\n\n1. oar, sail -> boat\n2. dock -> mast",
        "## Rules\n```\n- oar, sail → boat\n- dock → mast\n```",
        'Harbour\n\npremise;conclusion\n"(oar, sail)";boat\n[dock];mast',
    ],
)
def test_punctuation_is_no_part_of_a_name(text):
    assert pairs(Basis.fromstring(text)) == rules("oar sail>boat, dock>mast")
    with pytest.raises(FormatError, match="implications, not a table"):
        Context.fromstring(text)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("[legs 4], [eggs no] -> [fur]", ("[legs 4]", "[eggs no]", "[fur]")),
        ("(weight (kg), age) -> (0.5,1]", ("weight (kg)", "age", "(0.5,1]")),
        ('"Salem, OR" -> west', ("Salem, OR", "west")),
        ("[1] -> [2]\n[2, 3] -> [4]", ("1", "2", "3", "4")),
        ("has legs -> can walk", ("has legs", "can walk")),
        ("eggs -> eggs or pet\nnot eggs -> fur", ("eggs", "eggs or pet", "not eggs", "fur")),
        ("cow -> fox", ("cow", "fox")),
        ("1 -> 12\n2 -> 1", ("1", "12", "2")),
        ("a b -> c\nc -> a", ("a", "b", "c")),
        ("tea jam -> rye\njam -> tea", ("tea", "jam", "rye")),
        ("P -> QR\nQ -> S\nRS -> T", ("P", "Q", "R", "S", "T")),
    ],
)
def test_names_that_have_one_sensible_reading(text, names):
    assert Basis.fromstring(text).properties == names


@pytest.mark.parametrize(
    ("text", "separator", "apart", "whole"),
    [
        ("[whole milk] -> milk", " ", ("whole", "milk"), ("whole milk", "milk")),
        ("premise,conclusion\nred tea,tea", " ", ("red", "tea"), ("red tea", "tea")),
        ("a -> cb", "", ("a", "c", "b"), ("a", "cb")),
        ("AB -> CD", "", ("A", "B", "C", "D"), ("AB", "CD")),
        ("a; b -> c", ";", ("a", "b", "c"), ("a; b", "c")),
    ],
)
def test_the_separator_settles_two_readings(text, separator, apart, whole):
    with pytest.raises(FormatError, match=f"separator={separator!r}"):
        Basis.fromstring(text)
    assert Basis.fromstring(text, separator=separator).properties == apart
    assert Basis.fromstring(text, separator=",").properties == whole


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a > b\nb -> c", "line 1: expected one arrow"),
        ("a - b\nb -> c", "line 1: expected one arrow"),
        ("Rules\na -> b\nNever together", "line 3: expected one arrow"),
        ("(a, b -> c", "bracket"),
        ("10: high -> a\nb -> c", "numbered"),
        ("a -> b (conf: 0.5); b -> c", "confidence below 1"),
    ],
)
def test_no_rule_is_lost_or_changed(text, cause):
    with pytest.raises(FormatError, match=cause):
        Basis.fromstring(text)


def test_arrows_in_cells_make_no_rules(tmp_path):
    table = Context.fromstring("k,way\nh,A -> B\nh,B -> C\n", scale="nominal")
    assert table.properties == ("k=h", "way=A -> B", "way=B -> C")
    (path := tmp_path / "t.basket").write_text("pay=>50K,old\npay=>50K\n")
    assert fca_dynamic.load(path).properties == ("pay=>50K", "old")


@pytest.mark.parametrize("suffix", ["txt", "csv", "json", "xlsx", "parquet"])
@pytest.mark.parametrize(
    "names",
    [
        ("p", "{b}"),
        ("[a]", "(b)"),
        ("'a'", "set()"),
        ("('a',)", "['b']"),
        ("a;b", "=1"),
        ("whole milk", "milk"),
        ("a b", "c"),
        ("ab", "bc"),
        ("007", "1.50"),
    ],
)
def test_what_we_write_reads_back_with_its_names(tmp_path, suffix, names):
    pytest.importorskip("openpyxl")
    basis = Basis.fromimplications([(names[:1], names[1:])], names)
    basis.tofile(path := tmp_path / f"rules.{suffix}")
    assert [(*one.premise, one.conclusion) for one in Basis.fromfile(path)] == [names]
    assert Basis.fromstring(str(basis)).properties == names
