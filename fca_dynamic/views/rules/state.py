"""The state of a set of rules, and its members with their figures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...algorithms.live_basis import LiveBasis
from ...algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ...algorithms.rules import ConfidentRules
from ...algorithms.runtime.options import BuildOptions
from ...display.excerpt import SHOWN, Excerpt
from ...io.fcad import Block, Packed
from ...kernel import Family, Rows
from ...model.implication import Rule
from ...model.notation import WrittenRule, counted
from ..differences import ImplicationDifference
from ..implications import NamedFamily, best_first
from ..options import check_confidence
from ..set_view import ImplicationState

if TYPE_CHECKING:
    from typing_extensions import Self


class NamedRules(NamedFamily):
    """Rules, listed by conclusion and then by size of premise."""

    noun = "rule"

    def __iter__(self) -> Iterator[Rule]:
        counts = self.counts
        assert counts is not None
        for d, premises in self._sectors():
            conclusion, (alone,) = self.names.listed[d], counts.supports([1 << d])
            both = counts.supports([premise | 1 << d for premise in premises])
            for premise, with_it, in_all in zip(
                premises, both, counts.supports(premises), strict=True
            ):
                yield Rule(
                    self.names.of(premise), conclusion, (with_it, in_all, alone, len(counts))
                )

    def written(
        self, *, group: bool = False, sort: bool = False, support: bool = False
    ) -> Iterator[WrittenRule]:
        """Yield them as plain data, always with their figures and one conclusion each."""
        rules = map(Rule._written, self)
        return iter(sorted(rules, key=best_first)) if sort else rules

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the most confident ones, and of those the best supported."""
        best = self
        if isinstance(self.counts, Rows) and len(self) > limit:
            best = self.part(self.counts.best_rules(self.members, limit))
        return Excerpt.first(list(best.written(sort=True))[:limit], len(self))

    def counted_sets(self) -> Iterable[int]:
        """Yield each premise, each conclusion, and the two together."""
        return (
            s for d, premises in self._sectors() for p in premises for s in (p, 1 << d, p | 1 << d)
        )


class RulesState(ImplicationState):
    """The minimal confident rules of a table."""

    type_name, limit_name, named_type = "rules", "max_rules", NamedRules

    @property
    def confidence(self) -> Fraction:
        """The confidence that its rules reach."""
        kept = self.result.kept
        return kept.confidence if isinstance(kept, ConfidentRules) else Fraction(1)

    def _difference(self, earlier: Self) -> ImplicationDifference:
        """Return the rules that were lost and gained."""
        return ImplicationDifference(earlier.named, self.named, self.table, self.confidence)

    def headline(self) -> str:
        """Say in a line what the rules are."""
        confidence = f"min_confidence={float(self.confidence):g}"
        return ", ".join(
            [counted(len(self.members), "rule"), confidence, *self.describe_restriction()]
        )

    def _pack_members(self) -> tuple[dict[str, Any], list[Block]]:
        confidence = [self.confidence.numerator, self.confidence.denominator]
        return {"min_confidence": confidence}, [
            *self.named.part(self.result.kept.members).toblocks()
        ]

    @classmethod
    def _unpack_members(cls, packed: Packed, width: int) -> ConfidentRules | LiveBasis:
        if "properties" in packed.header or packed.header["floor"] < 1:
            raise ValueError("rules need a table and a support")
        empty = empty_rules(
            check_confidence(Fraction(*packed.header["min_confidence"])), width, BuildOptions()
        )
        return empty.changed(members=Family.frombytes(width, packed.blocks))


def empty_rules(
    confidence: Fraction, width: int, options: BuildOptions
) -> ConfidentRules | LiveBasis:
    """Return a result without members that says what to build.

    At confidence 1 the rules are the canonical direct basis, whose searches prune far more.
    """
    if confidence < 1:
        return ConfidentRules(members=Family(width), confidence=confidence, options=options)
    roles = AttributeRoles(DIRECT, ORIGINAL, width, None, (1 << width) - 1)
    return LiveBasis(members=Family(width), roles=roles, options=options)
