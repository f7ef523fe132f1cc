"""The list of implications or rules, page by page, and what the last edit did to it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ..io.listings.writing import texts_of
from ..io.rules.notations import listing_of_rules
from ..model.implication import FullImplication
from ..model.notation import WrittenRule, counted
from ..views.rules import Rules
from .document import MOST_LISTED, Document
from .settings import ACCEPTED

PAGE = 100
_MOST_CULPRITS = 3

Search = Mapping[str, Sequence[Sequence[str]]]
"""The terms to find in the `premise`, in the `conclusions`, or in `either` side of a rule.

A term is the list of names that a typed word may mean. A rule needs one name of every term.
"""


def list_of(document: Document, before: Document | None, length: int = PAGE) -> dict[str, Any]:
    """Return the beginning of the list, after what has gone and come since an earlier document."""
    settings = document.settings
    view = document.listed
    if settings.kind == ACCEPTED:
        title = counted(len(document.accepted), "implication")
    elif view is None:
        title = f"more than {MOST_LISTED:,}; choose a higher support"
    else:
        title = counted(len(view), view._state().named.noun)
        title += f" of at least {counted(settings.support, 'object')}" if settings.support else ""
        title += "; a shorter premise hides a longer one" if isinstance(view, Rules) else ""
    result = {"title": title, "changes": [], **page_of(document, {}, 0, length)}
    if view is not None and before and before.listed is not None:
        result["changes"] = _changes(document, view._state().difference(before.listed._state()))
    return result


def page_of(document: Document, search: Search, start: int, length: int = PAGE) -> dict[str, Any]:
    """Return some of the members that a search finds, the best first."""
    found = (rule for rule in _best_first(document) if _is_found(rule, search))
    rules = list(islice(found, start, start + length + 1))
    return {"members": _described(document, rules[:length]), "hasMore": len(rules) > length}


def text_of_list(document: Document, frmat: str) -> str:
    """Return the whole list as text, CSV or LaTeX. Refuted answers are left out."""
    view = document.listed
    if document.settings.kind == ACCEPTED:
        rules = _with_supports(document, document.standing)
        return "".join(texts_of(listing_of_rules(rules, frmat), frmat))
    if view is None:
        raise ValueError("The list is too long. Choose a higher support.")
    return str(view.tostring(frmat))


def _best_first(document: Document) -> Iterator[WrittenRule]:
    view = document.listed
    if document.settings.kind == ACCEPTED:
        return _with_supports(document, document.accepted)
    if view is None:
        return iter(())
    named = view._state().named
    if isinstance(view, Rules):
        columns = named.columns()
        return (rule._written() for rule in columns.rules(columns.best_first()))
    rules: Iterator[WrittenRule] = named.written(sort=True)
    return rules


def _with_supports(document: Document, some: Iterable[FullImplication]) -> Iterator[WrittenRule]:
    return (WrittenRule(*one, _support(document, one.premise)) for one in some)


def _support(document: Document, premise: Sequence[str]) -> int:
    context = document.context
    return len(context.extension(premise)) if set(premise) <= set(context.properties) else 0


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
            own_mark = "refuted" if rule[:2] in document.refuted else "dropped"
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
    table = document.context._table()
    premise, conclusions = map(table.properties.set_of, rule[:2])
    return list(map(str, table.having(premise, conclusions)[:_MOST_CULPRITS]))


def _changes(document: Document, difference: Any) -> list[dict[str, Any]]:
    """Return the refuted members, those that went for another reason, and the new ones."""
    went = difference._went
    refuted = difference._refuted.members
    groups = {
        "refuted": went.part(refuted),
        "replaced": went.part(went.members - refuted),
        "new": difference._came,
    }
    return [
        {
            "mark": mark,
            "count": len(named),
            "members": _described(document, named.excerpt(PAGE).rules, mark),
        }
        for mark, named in groups.items()
        if len(named)
    ]
