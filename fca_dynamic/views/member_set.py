"""Sets of implications, rules or intents that stay packed in the kernel until someone looks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Set
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

from ..algorithms.runtime.members import Members
from ..algorithms.supports import Counting
from ..display import html, text
from ..display.excerpt import SHOWN, Excerpt
from ..live.packed import Block
from ..model.names import Names
from ..model.notation import counted

if TYPE_CHECKING:
    from typing_extensions import Self

_T = TypeVar("_T")


class Counts(Protocol):
    """The size of a table, and the supports of sets in it."""

    def __len__(self) -> int: ...

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return the support of each set."""


class RecordedCounts:
    """The few counts that some members need of a table, kept in place of the table."""

    def __init__(self, rows: int, counts: dict[int, int]) -> None:
        self._rows = rows
        self._counts = counts

    def __len__(self) -> int:
        return self._rows

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each recorded set, how many rows contained it."""
        return [self._counts[premise] for premise in premises]


class NamedMembers(ABC, Generic[Members]):
    """Packed members, with the names to read them by and, if there is a table, their counts."""

    noun: ClassVar[str]

    def __init__(
        self,
        names: Names,
        members: Members,
        counts: Counts | None,
        counting: Counting | None = None,
    ) -> None:
        self.names = names
        self.counts = counts
        self.members: Members = members
        self.counting = counting or Counting()

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_members, (
            type(self),
            self.names,
            self.members.tobytes(),
            self.recorded().counts,
        )

    def __len__(self) -> int:
        return len(self.members)

    def part(self, members: Members) -> Self:
        """Return other members on the same names and table."""
        return type(self)(self.names, members, self.counts, self.counting)

    def recorded(self) -> Self:
        """Return the members with just the counts that they need, and without the table."""
        if self.counts is None or isinstance(self.counts, RecordedCounts):
            return self
        sets = list(dict.fromkeys(self.counted_sets())) if self.members else []
        counts = RecordedCounts(
            len(self.counts),
            dict(zip(sets, self.counts.supports(sets) if sets else [], strict=True)),
        )
        return type(self)(self.names, self.members, counts)

    def same_names_in(self, names: Names) -> Members:
        """Return the members as sets of other `names`, less those that mention a missing one."""
        if names is self.names:
            return self.members
        if names.begins_like(self.names):
            is_as_wide = len(names) == len(self.names)
            return self.members if is_as_wide else self.members.resized(len(names))
        return self.members.renumber(self.names.same_names_in(names), len(names))

    @abstractmethod
    def __iter__(self) -> Iterator[Any]:
        """Yield the members by name, in an order that depends only on the content."""

    @abstractmethod
    def __contains__(self, item: object) -> bool:
        """Return whether something is a member, without unpacking the others."""

    @abstractmethod
    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the best few members, for a display."""

    @abstractmethod
    def counted_sets(self) -> Iterable[int]:
        """Yield the sets of attributes whose supports the figures of the members need."""

    @staticmethod
    @abstractmethod
    def frombytes(width: int, data: Block) -> Members:
        """Read members on so many properties, as their `tobytes` wrote them."""


def restore_members(
    cls: type[NamedMembers[Any]],
    names: Names,
    data: bytes,
    counts: RecordedCounts | None,
) -> NamedMembers[Any]:
    """Make named members from what their pickle holds."""
    return cls(names, cls.frombytes(len(names), data), counts)


def _on_one_revision(operation: Callable[[Any, Any], _T]) -> Callable[[MemberSet, Any], _T]:
    """Make a set operation, which reads its operands several times, read each only once."""

    def method(self: MemberSet, other: Any) -> _T:
        if not isinstance(other, MemberSet):
            return operation(_Operand(self._named()), other)
        mine, theirs = self._named_beside(other)
        return operation(_Operand(mine), _Operand(theirs))

    return method


class _Operand(Set[Any]):
    """Members that hold still during a set operation."""

    def __init__(self, named: NamedMembers[Any]) -> None:
        self.named = named

    def __len__(self) -> int:
        return len(self.named)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.named)

    def __contains__(self, item: object) -> bool:
        return item in self.named

    def __le__(self, other: Set[Any]) -> bool:
        if isinstance(other, _Operand) and type(self.named) is type(other.named):
            if len(self) > len(other):
                return False
            mine = self.named.same_names_in(other.named.names)
            return len(mine) == len(self) and not mine - other.named.members
        return super().__le__(other)

    def __ge__(self, other: Set[Any]) -> bool:
        return other <= self if isinstance(other, _Operand) else super().__ge__(other)

    def __or__(self, other: Any) -> Any:
        """Add only what is no member, since a tuple may be one with its names in another order."""
        if not isinstance(other, Iterable):
            return NotImplemented
        mine = frozenset(self)
        new = (item for item in other if item not in mine)
        return mine.union(item for item in new if not isinstance(item, tuple) or item not in self)

    @classmethod
    def _from_iterable(cls, it: Iterable[_T]) -> frozenset[_T]:
        return frozenset(it)


class MemberSet(Set[Any]):
    """A set whose length and membership tests unpack nothing. Its operations give frozensets."""

    def __init__(self, named: NamedMembers[Any]) -> None:
        self._fixed = named

    def _named(self) -> NamedMembers[Any]:
        return self._fixed

    def _named_beside(self, other: MemberSet) -> tuple[NamedMembers[Any], NamedMembers[Any]]:
        """Return the members of this set and of another, as they were at one moment."""
        return self._named(), other._named()

    def __len__(self) -> int:
        return len(self._named())

    def __iter__(self) -> Iterator[Any]:
        return iter(self._named())

    def __contains__(self, item: object) -> bool:
        return item in self._named()

    __eq__ = _on_one_revision(_Operand.__eq__)
    __le__ = _on_one_revision(_Operand.__le__)
    __lt__ = _on_one_revision(_Operand.__lt__)
    __ge__ = _on_one_revision(_Operand.__ge__)
    __gt__ = _on_one_revision(_Operand.__gt__)
    __rand__ = __and__ = _on_one_revision(_Operand.__and__)
    __ror__ = __or__ = _on_one_revision(_Operand.__or__)
    __rxor__ = __xor__ = _on_one_revision(_Operand.__xor__)
    __sub__ = _on_one_revision(_Operand.__sub__)
    __rsub__ = _on_one_revision(_Operand.__rsub__)  # type: ignore[attr-defined]

    def isdisjoint(self, other: Iterable[Any]) -> bool:
        """Return whether no member is in another collection.

        Args:
            other: Any iterable.

        Returns:
            `True` if they have nothing in common.

        Examples:
            >>> from fca_dynamic import Basis
            >>> Basis.fromstring("a -> b").isdisjoint(Basis.fromstring("b -> a"))
            True
        """
        return _on_one_revision(_Operand.isdisjoint)(self, other)

    def __repr__(self) -> str:
        named = self._named()
        return f"<{counted(len(named), named.noun)}>"

    def __str__(self) -> str:
        named = self._named()
        return "\n".join(text.excerpt(named.excerpt())) or f"no {named.noun}s"

    def _repr_html_(self) -> str:
        named = self._named()
        return html.panel(counted(len(named), named.noun), [("", named.excerpt())])
