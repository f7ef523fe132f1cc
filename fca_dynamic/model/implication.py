"""Implications and rules, by name."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any, NamedTuple

from ..kernel import log_fisher
from .names import listed
from .notation import WrittenRule


@total_ordering
class Implication:
    """Whatever has all of `premise` also has `conclusion`.

    It is immutable and hashable, and unpacks as (premise, conclusion).

    Args:
        premise: The names on the left. Their order does not count for equality.
        conclusion: The one name on the right.

    Raises:
        TypeError: The premise is one string, or the conclusion is several names.

    Examples:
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
        """The names on the left, as a tuple.

        Examples:
            >>> Implication(["hot", "milk"], "sweet").premise
            ('hot', 'milk')
        """
        return self._premise

    @property
    def conclusion(self) -> str:
        """The name on the right.

        Examples:
            >>> Implication(["hot", "milk"], "sweet").conclusion
            'sweet'
        """
        return self._conclusion

    @property
    def conclusions(self) -> tuple[str, ...]:
        """The name on the right in a tuple, as a `FullImplication` has its names.

        Examples:
            >>> Implication(["hot", "milk"], "sweet").conclusions
            ('sweet',)
        """
        return (self._conclusion,)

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
    """Make an implication from names that need no check, at a third of the cost."""
    implication = object.__new__(Implication)
    implication._premise = premise
    implication._conclusion = conclusion
    return implication


class FullImplication(NamedTuple):
    """A premise with several conclusions, as the Duquenne-Guigues basis has them.

    It is a (premise, conclusions) pair of tuples, and equals the plain pair.

    Attributes:
        premise: The names on the left.
        conclusions: The names on the right.

    Examples:
        >>> print(FullImplication(("fizzy",), ("sweet", "cold")))
        fizzy -> sweet, cold
    """

    premise: tuple[str, ...]
    conclusions: tuple[str, ...]

    def __str__(self) -> str:
        return str(WrittenRule(self.premise, self.conclusions))


class Rule(Implication):
    """An implication that may have exceptions, with its figures in the table that it came from.

    It unpacks as (premise, conclusion), and only those two decide equality.

    Args:
        premise: The names on the left.
        conclusion: The one name on the right.
        counts: How many objects have the premise and the conclusion, the premise, and the
            conclusion; and how many objects there are.

    Raises:
        TypeError: The premise is one string, or the conclusion is several names.

    Examples:
        >>> Rule(["jam"], "bread", (9, 10, 45, 100))
        <Rule: jam -> bread  (support 9, confidence 0.900, lift 2.00)>
    """

    __slots__ = ("_counts",)

    def __init__(
        self, premise: Iterable[str], conclusion: str, counts: tuple[int, int, int, int]
    ) -> None:
        super().__init__(premise, conclusion)
        self._counts: tuple[int, int, int, int] = counts

    @property
    def support(self) -> int:
        """The number of objects that have both the premise and the conclusion.

        Examples:
            >>> Rule(["jam"], "bread", (9, 10, 45, 100)).support
            9
        """
        return self._counts[0]

    @property
    def confidence(self) -> float:
        """The share of the objects with the premise that also have the conclusion.

        Examples:
            >>> Rule(["jam"], "bread", (9, 10, 45, 100)).confidence
            0.9
        """
        return self._counts[0] / self._counts[1]

    @property
    def lift(self) -> float:
        """The confidence over the conclusion's share of all objects.

        Examples:
            >>> Rule(["jam"], "bread", (9, 10, 45, 100)).lift
            2.0
        """
        both, premise, conclusion, objects = self._counts
        return both * objects / (premise * conclusion)

    @property
    def base_rate(self) -> float:
        """The share of all objects that have the conclusion.

        Examples:
            >>> Rule(["jam"], "bread", (9, 10, 45, 100)).base_rate
            0.45
        """
        return self._counts[2] / self._counts[3]

    @property
    def leverage(self) -> float:
        """The share of all objects that the rule gets right beyond what chance would.

        Examples:
            >>> Rule(["jam"], "bread", (9, 10, 45, 100)).leverage
            0.045
        """
        both, premise, conclusion, objects = self._counts
        return (both * objects - premise * conclusion) / objects**2

    @property
    def log_p(self) -> float:
        """The natural logarithm of `p_value`. It is exact also where that underflows to 0.

        Examples:
            >>> round(Rule(["jam"], "bread", (9, 10, 45, 100)).log_p, 2)
            -5.81
        """
        return log_fisher(*self._counts)

    @property
    def p_value(self) -> float:
        """The p-value of Fisher's exact test, one-sided, against the empty premise.

        Examples:
            >>> round(Rule(["jam"], "bread", (9, 10, 45, 100)).p_value, 3)
            0.003
        """
        return math.exp(self.log_p)

    def _written(self) -> WrittenRule:
        return WrittenRule(
            self._premise, (self._conclusion,), self.support, False, self.confidence, self.lift
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Rule, (*self, self._counts)

    def __repr__(self) -> str:
        figures = ", ".join(map(" ".join, self._written().figures().items()))
        return f"<Rule: {self}  ({figures})>"


def trusted_rule(premise: tuple[str, ...], conclusion: str, counts: Any) -> Rule:
    """Make a rule from names that need no check."""
    rule = object.__new__(Rule)
    rule._premise = premise
    rule._conclusion = conclusion
    rule._counts = counts
    return rule


AnyImplication = Implication | tuple[Iterable[str], Iterable[str]]
"""What every call takes where it takes an implication."""


def as_full(item: AnyImplication, *, exact: bool = True) -> FullImplication:
    """Return any implication as a full one. With `exact`, refuse a rule that has exceptions."""
    if exact and isinstance(item, Rule) and item.confidence < 1:
        raise ValueError(f"{item} has a confidence below 1, so it is no implication")
    if isinstance(item, Implication):
        return FullImplication(item.premise, (item.conclusion,))
    if not isinstance(item, tuple | list) or len(item) != 2:
        raise TypeError(f"expected an Implication or a (premise, conclusions) pair, not {item!r}")
    conclusions = [item[1]] if isinstance(item[1], str) else item[1]  # as an implication unpacks
    return FullImplication(listed(item[0], "properties"), listed(conclusions, "properties"))
