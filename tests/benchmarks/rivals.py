"""Whole bases beside other FCA packages, once their results agree with ours."""

import fca_dynamic

from .measure import best, path_of, ratio, table, timed


def whole_bases():
    import caspailleur
    import odis

    lines = []
    for name in "zoo", "bob-ross":
        context = fca_dynamic.load(path_of(name))

        def supported(context=context):
            return {(frozenset(p), d) for p, d in context.copy().attach_basis(min_support=1)}

        def stem(context=context):
            return {(frozenset(p), frozenset(c)) for p, c in context.copy().attach_basis("stem")}

        arguments = context.todataframe(), "Canonical Direct", True, ["premise", "conclusion"]
        first, found = timed(caspailleur.mine_implications, *arguments)
        premises = map(frozenset, found["premise"])
        assert set(zip(premises, found["conclusion"], strict=True)) == supported()
        other = odis.FormalContext.from_file(str(path_of(name)))
        second, found = timed(other.canonical_basis_optimised)
        theirs = {(frozenset(i.premise), frozenset(i.conclusion) - set(i.premise)) for i in found}
        assert theirs == stem()
        lines.append([name, ratio(first, best(supported)), ratio(second, best(stem))])
    return table(["table", "supported direct basis, caspailleur", "Duquenne-Guigues, odis"], lines)
