"""What an edit did to the bases."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..display import html, text
from ..display.excerpt import SHOWN, Excerpt
from ..kernel import Family
from ..model.names import Names
from ..model.notation import WrittenRule
from ..views.named_family import Implications, NamedFamily
from .revision import Revision


class _Side(NamedTuple):
    """What one revision of a basis has and another lacks."""

    named: NamedFamily
    equivalences: Mapping[str, tuple[str, ...]]

    def __bool__(self) -> bool:
        return bool(self.named.family or self.equivalences)

    def excerpt(self, limit: int) -> Excerpt:
        return self.named.excerpt(limit).after(equivalence_rules(self.equivalences), limit)


_NOTHING = _Side(NamedFamily(Names([""]), Family(1), None), {})


class Change:
    """The exact difference that an edit made, which later edits do not alter.

    `added` and `removed` describe the first attached basis, and `change[basis]` any other. A change
    is false when no attached basis differs.

    >>> from fca_dynamic import Context
    >>> context = Context(["tea"], ["hot", "sweet"], [(True, False)])
    >>> basis = context.attach_basis()
    >>> print(context.add_object("cola", ["sweet"]))
    1 implication removed, 0 added
    - -> hot  (support 1)
    """

    __iter__ = None  # or Python would iterate through __getitem__

    def __init__(self) -> None:
        self._sides: dict[object, tuple[_Side, _Side]] = {}

    def _record(self, before: Revision, after: Revision) -> None:
        self._sides = {
            key: (_difference(before, after, key), _difference(after, before, key))
            for key in after.bases
        }

    def _of(self, key: object) -> Change:
        change = Change()
        change._sides = {key: self._sides[key]}
        return change

    def _first(self) -> tuple[_Side, _Side]:
        return next(iter(self._sides.values()), (_NOTHING, _NOTHING))

    @property
    def removed(self) -> Implications:
        """The implications that left the basis."""
        return Implications(self._first()[0].named)

    @property
    def added(self) -> Implications:
        """The implications that entered it."""
        return Implications(self._first()[1].named)

    @property
    def removed_equivalences(self) -> dict[str, tuple[str, ...]]:
        """The entries that left `basis.equivalences`."""
        return dict(self._first()[0].equivalences)

    @property
    def added_equivalences(self) -> dict[str, tuple[str, ...]]:
        """The entries that entered it."""
        return dict(self._first()[1].equivalences)

    def __getitem__(self, basis: Implications) -> Change:
        key = getattr(basis, "_key", None)
        if key is None:
            raise TypeError(f"a change is indexed by a Basis, not by {type(basis).__name__}")
        if key not in self._sides:
            raise KeyError("that basis was not attached to the context when the edit was made")
        return self._of(key)

    def __bool__(self) -> bool:
        return any(map(any, self._sides.values()))

    def _headline(self) -> str:
        removed, added = self._first()
        return text.change_headline(
            (len(removed.named.family), len(added.named.family)),
            (len(removed.equivalences), len(added.equivalences)),
        )

    def __repr__(self) -> str:
        return f"<Change: {self._headline()}>"

    def _lines(self, limit: int) -> list[str]:
        removed, added = (side.excerpt(limit) for side in self._first())
        return [*text.excerpt(removed, "- "), *text.excerpt(added, "+ ")]

    def __str__(self) -> str:
        return "\n".join([self._headline(), *self._lines(SHOWN)])

    def _repr_html_(self) -> str:
        removed, added = (side.excerpt(SHOWN) for side in self._first())
        return html.panel(self._headline(), [("removed", removed), ("added", added)])


def equivalence_rules(equivalences: Mapping[str, tuple[str, ...]]) -> list[WrittenRule]:
    """Equivalences as plain data."""
    return [WrittenRule((name,), others, both_ways=True) for name, others in equivalences.items()]


def _difference(mine: Revision, other: Revision, key: object) -> _Side:
    """Costs in proportion to the change, since versions of a family share what they can."""
    basis, theirs = mine.bases[key], other.bases[key]
    family, equivalences = theirs.family, {}
    if mine.names is not other.names:
        family = family.renumber(other.names.moves_to(mine.names), len(mine.names))
    if basis.roles is not theirs.roles or mine.names is not other.names:
        known = {name: set(others) for name, others in other.equivalences(key).items()}
        equivalences = {a: b for a, b in mine.equivalences(key).items() if known.get(a) != set(b)}
    table = None if mine.table is None else mine.table.bare()
    return _Side(NamedFamily(mine.names, basis.family - family, table), equivalences)
