"""What every result has: its members, the bounds that they meet, and the options of its build."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from .options import BuildOptions
from .parallel import Members

if TYPE_CHECKING:
    from typing_extensions import Self


class Restriction(NamedTuple):
    """The part of a result that is wanted."""

    targets: int | None = None
    min_support: int = 0
    max_premise: int | None = None

    def support_among(self, rows: int) -> int:
        """Return `min_support`, or a smaller number that so many rows cannot reach either."""
        return min(self.min_support, rows + 1)

    def premise_among(self, width: int) -> int:
        """Return the size of the longest premise that so many attributes allow."""
        return width if self.max_premise is None else min(self.max_premise, width)


WHOLE = Restriction()


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounded(Generic[Members]):
    """One version of a basis, a lattice or a set of rules. Versions share most of their memory."""

    members: Members
    restriction: Restriction = WHOLE
    options: BuildOptions = field(default_factory=BuildOptions)

    def changed(self, **fields: Any) -> Self:
        """Return a copy with some other fields, much faster than `dataclasses.replace` does."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **fields)
        return copy

    def revised(self, members: Members, **fields: Any) -> Self:
        """Return the next version, or raise `LimitError` if it is too large."""
        self.options.check(len(members))
        return self.changed(members=members, **fields)


def exchange(members: Members, old: Members, new: Members) -> Members:
    """Put `new` in place of `old`, which is a part of `members`. The two may overlap."""
    removed, added = old - new, new - old
    return members.replace(removed, added) if removed or added else members
