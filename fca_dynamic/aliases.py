"""Modules that can be imported from this package without being files of it.

They are `scales`, the submodules of concepts, so that `import fca_dynamic as concepts` finds them,
and the modules that the pickles of earlier releases name.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from types import ModuleType
from typing import Any, NamedTuple

import concepts

from .display import html, text
from .kernel import Rows
from .live.change import Change
from .live.migrations import family_of_bit_sets
from .live.state import Difference
from .live.store import RevisionStore, restore_store
from .model import scales
from .model.implication import Implication
from .model.names import Names
from .views.basis import Basis
from .views.basis.explanation import Explanation
from .views.differences import ImplicationDifference
from .views.implications import NamedFamily
from .views.member_set import MemberSet
from .views.rules.shifts import Shift


def register_aliases() -> None:
    """Make the modules importable."""
    package = sys.modules[__package__]
    public = {
        name: module
        for name, module in vars(concepts).items()
        if isinstance(module, ModuleType) and name[0] != "_"
    }
    for name, module in {**public, "scales": scales}.items():
        if not hasattr(package, name) or name == "scales":
            sys.modules[f"{__package__}.{name}"] = vars(package)[name] = module
    for name, members in _PICKLED.items():
        sys.modules[f"{__package__}.{name}"] = module = ModuleType(f"{__package__}.{name}")
        vars(module).update(members)


def _restore_store(
    header: dict[str, Any], blocks: list[bytes], keys: list[object]
) -> RevisionStore:
    return restore_store(header, list(blocks), keys, version=1)


def _restore_family(names: tuple[str, ...], sectors: list[bytes], rows: Rows | None) -> NamedFamily:
    return NamedFamily(Names(names), family_of_bit_sets(len(names), sectors), rows)


class _Table:
    """A pickled set of implications held its table, of which only the rows are needed."""

    @staticmethod
    def of(width: int, items: Iterable[tuple[str, int]]) -> Rows:
        return Rows(width, [row for _, row in items])


class _Side(NamedTuple):
    family: NamedFamily
    equivalences: dict[str, tuple[str, ...]]


class _Change(Change):
    """Becomes a `Change` as it is unpickled."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        differences: dict[object, Difference] = {}
        for key, (removed, added) in state["_sides"].items():
            differences[key] = difference = ImplicationDifference(
                removed.family, added.family, None
            )
            difference.removed_equivalences = removed.equivalences
            difference.added_equivalences = added.equivalences
        vars(self).update(vars(Change._of(differences)))
        self.__class__ = Change  # type: ignore[assignment]


class _Listing(tuple[Any, ...]):
    """The top rules or the shifts of release 0.3.0, which were a tuple with its printed table."""

    table: text.Table

    def __repr__(self) -> str:
        return "\n".join(text.table_lines(self.table))

    def _repr_html_(self) -> str:
        return html.table(self.table)


_PICKLED: dict[str, dict[str, Any]] = {
    "ledger": {"_restored": _restore_store},
    "basis": {"Basis": Basis},
    "implication": {"Implication": Implication},
    "explanation": {"Explanation": Explanation},
    "listing": {"Implications": MemberSet, "_from_bytes": _restore_family},
    "table": {"Table": _Table},
    "change": {"Change": _Change, "_Side": _Side},
    "views.rules.listings": {"Listing": _Listing, "Shift": Shift},
}
