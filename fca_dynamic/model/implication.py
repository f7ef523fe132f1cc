"""One implication, by name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any

from .names import listed
from .notation import WrittenRule


@total_ordering
class Implication:
    """Whatever has all of `premise` also has `conclusion`. Immutable and hashable.

    >>> rule = Implication(["hot", "milk"], "sweet")
    >>> print(rule)
    hot, milk -> sweet
    >>> rule == Implication(["milk", "hot"], "sweet")
    True
    """

    __slots__ = ("_conclusion", "_premise")

    def __init__(self, premise: Iterable[str], conclusion: str) -> None:
        if isinstance(conclusion, list | tuple | set | frozenset | dict):
            raise TypeError(f"an implication concludes one name, not {conclusion!r}")
        self._premise = tuple(dict.fromkeys(listed(premise, "properties")))
        self._conclusion = conclusion

    @property
    def premise(self) -> tuple[str, ...]:
        """The names on the left. Their order does not count for equality."""
        return self._premise

    @property
    def conclusion(self) -> str:
        """The name on the right."""
        return self._conclusion

    def __iter__(self) -> Iterator[Any]:
        return iter((self._premise, self._conclusion))

    def __reduce__(self) -> tuple[Any, ...]:
        return Implication, tuple(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Implication):
            return NotImplemented
        return self._conclusion == other._conclusion and {*self._premise} == {*other._premise}

    def __hash__(self) -> int:
        return hash((frozenset(self._premise), self._conclusion))

    def __lt__(self, other: Implication) -> bool:
        return self._rank() < other._rank() if isinstance(other, Implication) else NotImplemented

    def _rank(self) -> tuple[int, list[str], str]:
        return len(self._premise), sorted(self._premise), self._conclusion

    def __str__(self) -> str:
        return str(WrittenRule(self._premise, (self._conclusion,)))

    def __repr__(self) -> str:
        return f"Implication({self._premise!r}, {self._conclusion!r})"


def trusted_implication(premise: tuple[str, ...], conclusion: str) -> Implication:
    """An implication from names that are known to be in order, at a third of the cost."""
    implication = object.__new__(Implication)
    implication._premise, implication._conclusion = premise, conclusion
    return implication
