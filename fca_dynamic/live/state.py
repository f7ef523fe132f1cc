"""The view protocol: all that `live/` knows about a basis, a lattice or rules.

A new kind of view subclasses `ViewState` and `view.View`. Atomicity, batches, changes,
subscriptions, copying, pickling and saving then work for it as for the others.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Set
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar

from ..model.notation import counted
from ..model.table import Table
from .edit import Edit
from .packed import Packed

if TYPE_CHECKING:
    from typing_extensions import Self

STATE_TYPES: dict[str, type[ViewState]] = {}
"""Every kind of state, under the name that it has in a `.fcad` file."""


class Difference:
    """What one view lost and gained. A subclass can say more, and show it better."""

    def __init__(self, removed: Set[Any], added: Set[Any], noun: str = "member") -> None:
        self.removed = removed
        self.added = added
        self.noun = noun
        self.removed_equivalences: Mapping[str, tuple[str, ...]] = {}
        self.added_equivalences: Mapping[str, tuple[str, ...]] = {}

    def __bool__(self) -> bool:
        return bool(
            self.removed or self.added or self.removed_equivalences or self.added_equivalences
        )

    def broken(self) -> dict[Any, tuple[str, ...]]:
        """Map each removed member that the table now refutes to the objects that do."""
        return {}

    def headline(self) -> str:
        """Say in a line how much changed."""
        sides = (
            (self.noun, self.removed, self.added),
            ("equivalence", self.removed_equivalences, self.added_equivalences),
        )
        parts = [
            f"{counted(len(removed), noun)} removed, {len(added):,} added"
            for noun, removed, added in sides
            if removed or added
        ]
        return "; ".join(parts) or "no change"

    def lines(self, limit: int) -> list[str]:
        """Show up to `limit` members of each side."""
        return [
            f"{sign} {member}"
            for sign, side in (("-", self.removed), ("+", self.added))
            for member in list(side)[:limit]
        ]

    def html(self, limit: int) -> str:
        """Show the same for a notebook."""
        text = "\n".join([self.headline(), *self.lines(limit)])
        return f"<pre>{escape(text)}</pre>"

    def records(self) -> tuple[list[str], list[list[Any]]]:
        """Return the names of some columns, and a record for each member that went or came."""
        sides = ("dropped", self.removed), ("added", self.added)
        return ["change", self.noun], [[kind, member] for kind, side in sides for member in side]


class ViewState(ABC):
    """The content of a view at one moment. It is immutable, and each method returns a new one."""

    type_name: ClassVar[str]
    """Its name in a `.fcad` file. A subclass that sets one can be opened from a file."""

    primary: ClassVar[bool] = False
    """Whether `Change.added` describes it, even if it is not the first view."""

    table: Table | None
    """The table that it describes, if it needs one."""

    @property
    def followed_table(self) -> Table | None:
        """The table of its context. The one that it describes may have columns of its own."""
        return self.table

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "type_name" in vars(cls):
            STATE_TYPES[cls.type_name] = cls

    @abstractmethod
    def built(self, table: Table) -> Self:
        """Return the state with the same options for any table, from scratch."""

    @abstractmethod
    def advanced(self, edit: Edit) -> Self:
        """Return the state after an edit of its table."""

    @abstractmethod
    def difference(self, earlier: Self) -> Difference:
        """Return what was lost and gained since an earlier state."""

    @abstractmethod
    def packed(self) -> Packed:
        """Return the state, but not its table, as a header for JSON and blocks of bytes."""

    @classmethod
    @abstractmethod
    def unpacked(cls, packed: Packed, table: Table | None) -> Self:
        """Read what `packed` gave, or raise a `ValueError`, `KeyError` or `TypeError`."""

    def named_targets(self) -> int:
        """Return the properties that the user has named for it. They stay without any object."""
        return 0

    def detached(self) -> Self:
        """Return what remains of the state when its view stops following the table."""
        return self
