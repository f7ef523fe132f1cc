"""Implications as other tools print them, and as we do."""

import pytest

from fca_dynamic import Basis, FormatError

from ...oracle import pairs
from ...samples import rules


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "Implication set with 2 implications.\nRule 1: {p} -> {q}\nRule 2: {r, "
            "s} -> {t,\n  u}\n",
            {},
        ),
        ("1 < 3 > p ==> q;\n2 < 0 > r s ==> t u;\n", {}),
        (
            "{p} -> {q} (conf: 1.000, supp: 0.250, lift: 2.000)\n{r, s} -> {t, u} (conf: 1.000, "
            "supp: 0.1)",
            {},
        ),
        ("p q r s t u\np -> q\nr s -> t u\n", {"separator": " "}),
        ("p -> q  (support 1,200)\nr, s -> t, u  (support 1)\n", {}),
        (
            "premise,conclusion,support\n\"('p',)\",q,2\n\"('r', 's')\",t,1\n\"('r', 's')\",u,1\n",
            {},
        ),
        ('premise,conclusion,confidence\np,q,1.00\n"r, s","t, u",1\n', {}),
    ],
)
def test_numbering_and_measures_are_no_part_of_a_name(text, options):
    assert pairs(Basis.fromstring(text, **options)) == rules("p>q, r s>t, r s>u")


@pytest.mark.parametrize(
    "text",
    [
        "premise,conclusion,confidence\np,q,0.99\n",
        '{"implications": [{"premise": ["p"], "conclusion": ["q"], "confidence": 0.99}]}',
        "{p} -> {q} (conf: 0.990, supp: 0.250)",
        "1 < 100 > p =[99%]=> < 99 > q;",
    ],
)
def test_a_rule_with_exceptions_is_refused_in_every_format(text):
    with pytest.raises(FormatError, match="confidence"):
        Basis.fromstring(text)


def test_a_frame_of_rules_with_exceptions_is_refused(drinks):
    pytest.importorskip("pandas")
    for style in None, "mlxtend":
        with pytest.raises(ValueError, match="confidence"):
            Basis.fromdataframe(drinks.attach_rules(0.6).todataframe(style))


def test_what_is_printed_reads_back(drinks):
    basis = drinks.attach_basis("duquenne-guigues")
    assert Basis.fromstring(str(basis), properties=drinks.properties, kind=basis.kind) == basis
