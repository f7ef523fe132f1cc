"""The list of implications or rules, page by page, and what the last edit did to it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ..io.listings.writing import texts_of
from ..io.rules.notations import listing_of_rules
from ..model.implication import FullImplication
from ..model.notation import WrittenRule, counted
from ..views.browsing import best_first, changes_between, size_in_words
from ..views.rules import Rules
from .document import Document
from .figures import MOST_LISTED, Figures
from .settings import ACCEPTED

PAGE = 100
_MOST_CULPRITS = 3

Search = Mapping[str, Sequence[Sequence[str]]]
"""The terms to find in the `premise`, in the `conclusions`, or in `either` side of a rule.

A term is the list of names that a typed word may mean. A rule needs one name of every term.
"""


def list_of(figures: Figures, length: int = PAGE) -> dict[str, Any]:
    """Return the beginning of the list, after what the last edit took from it and brought."""
    document, view, before = figures.document, figures.listed, figures.before
    if document.settings.kind == ACCEPTED:
        title = counted(len(document.standing), "implication")
        title += f", and {len(document.refuted):,} set aside" if document.refuted else ""
    elif view is None:
        title = f"more than {MOST_LISTED:,}; choose a higher support"
    else:
        title = size_in_words(view)
        title += "; a shorter premise hides a longer one" if isinstance(view, Rules) else ""
    changes = []
    if view is not None and before and before.listed is not None:
        changes = [
            {"mark": how, "count": total, "members": _described(document, best, how)}
            for how, total, best in changes_between(before.listed, view, PAGE)
        ]
    return {"title": title, "changes": changes, **page_of(figures, {}, 0, length)}


def page_of(figures: Figures, search: Search, start: int, length: int = PAGE) -> dict[str, Any]:
    """Return some of the members that a search finds, the best first."""
    found = (rule for rule in _best_first(figures) if _is_found(rule, search))
    rules = list(islice(found, start, start + length + 1))
    return {"members": _described(figures.document, rules[:length]), "hasMore": len(rules) > length}


def text_of_list(figures: Figures, frmat: str) -> str:
    """Return the whole list as text, CSV or LaTeX. Refuted answers are left out."""
    document = figures.document
    if document.settings.kind == ACCEPTED:
        rules = _with_supports(document, document.standing)
        return "".join(texts_of(listing_of_rules(rules, frmat), frmat))
    if figures.listed is None:
        raise ValueError("The list is too long. Choose a higher support.")
    return str(figures.listed.tostring(frmat))


def _best_first(figures: Figures) -> Iterator[WrittenRule]:
    if figures.document.settings.kind == ACCEPTED:
        return _with_supports(figures.document, figures.document.accepted)
    return iter(()) if figures.listed is None else best_first(figures.listed)


def _with_supports(document: Document, some: Iterable[FullImplication]) -> Iterator[WrittenRule]:
    return (WrittenRule(*one, len(document.context.extension(one.premise))) for one in some)


def _is_found(rule: WrittenRule, search: Search) -> bool:
    sides = {"premise": rule.premise, "conclusions": rule.conclusions}
    sides["either"] = (*rule.premise, *rule.conclusions)
    return all(
        any(str(name) in names for name in sides[side])
        for side, terms in search.items()
        for names in terms
    )


def _described(document: Document, rules: Iterable[WrittenRule], mark: str = "") -> list[Any]:
    """Return rules as data for the page. An accepted one is marked as such, or as refuted."""
    standing = {(frozenset(premise), frozenset(rest)) for premise, rest in document.standing}
    described = []
    for rule in rules:
        own_mark = mark
        if not mark and (frozenset(rule.premise), frozenset(rule.conclusions)) in standing:
            own_mark = "accepted"
        elif not mark and document.settings.kind == ACCEPTED:
            own_mark = "refuted"
        described.append(
            {
                "premise": list(map(str, rule.premise)),
                "conclusions": list(map(str, rule.conclusions)),
                "support": rule.support,
                "confidence": rule.confidence,
                "mark": own_mark,
                "against": _objects_against(document, rule) if own_mark == "refuted" else [],
            }
        )
    return described


def _objects_against(document: Document, rule: WrittenRule) -> list[str]:
    table = document.table
    premise, conclusions = map(table.properties.set_of, rule[:2])
    return list(map(str, table.having(premise, conclusions)[:_MOST_CULPRITS]))
