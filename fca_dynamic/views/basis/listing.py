"""A basis on its way out: its implications in some order, and then its equivalences."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

from ...io.listings.listing import Kind, Listing, chosen_columns
from ...io.rules.dimacs import require_no_false
from ...io.rules.notations import NOTATIONS, chunks_of_rules, notations_on
from ...kernel import MemberList
from ..implications import NamedImplications
from .state import BasisState, DirectState, whole


def listing_of(
    state: BasisState,
    frmat: str,
    columns: Iterable[str] | None,
    *,
    group: bool = False,
    sort: bool = False,
    ordered: bool = False,
) -> Listing:
    """Return a basis with some columns, or else with those that are usual in a format."""
    if sort and ordered:
        raise ValueError("sort and ordered ask for two different orders. Give one of them.")
    if frmat == "dimacs" and state.table is not None:
        require_no_false(state.table)
    if ordered:
        parts = by_size_of_premise(state)
    else:
        parts = [state.named] if sort else state.listed_parts()
    if group:
        parts = [part.grouped() for part in parts]
    offered = state.named.kinds()
    if not group and not state.named.full:
        offered["conclusion"] = Kind.NAME
    # JSON leaves the support to be asked for, and a notation shows it only to explain its order.
    without_support = frmat in ("json", "dimacs") or (frmat in NOTATIONS and not sort)
    usual = ["premise", "conclusion"] if without_support else offered
    kinds = chosen_columns(offered, columns, usual)
    rules = state.written_equivalences(support=frmat not in NOTATIONS)
    equivalences = list(chunks_of_rules(rules, offered, frmat))
    chunks = chain(*(part.chunks(kinds, sort=sort) for part in parts), equivalences)
    size = sum(map(len, parts)) + sum(chunk.size for chunk in equivalences)
    if frmat == "csv" and columns is None:  # it always has this column, if only a blank one
        kinds = kinds | {"support": Kind.COUNT}
    return Listing("implications", size, kinds, chunks, notations_on(state.names.listed))


def by_size_of_premise(state: BasisState) -> list[NamedImplications[Any]]:
    """Return the implications in parts, through which one pass gives any closure."""
    if not isinstance(whole(state, "ordered"), DirectState):
        raise ValueError(
            "no order makes one pass through a Duquenne-Guigues basis, or through any rules as "
            "given, enough. Use basis.convert('d').ordered()."
        )
    sizes = sorted(set(MemberList(state.members).sizes()))
    return [state.named.part(state.members.sized(size, size)) for size in sizes]
