"""The state of a set of rules, and its members with their figures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.live_basis import DirectBasis
from ...algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ...algorithms.rules import RULES, ConfidentRules
from ...algorithms.runtime.specification import Specification
from ...algorithms.significance import CountedRule, SignificantRules, counted_rules, top_rules
from ...display.excerpt import SHOWN, Excerpt
from ...kernel import CountTree, Family, Rows
from ...kernel.bits import full_mask
from ...live.packed import Packed
from ...model.implication import Rule
from ...model.names import Names
from ...model.notation import WrittenRule, counted
from ...model.table import Table
from ..differences import ImplicationDifference
from ..implications import NamedFamily, best_first
from ..options import check_confidence, check_level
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
            conclusion = self.names.listed[d]
            (alone,) = counts.supports([1 << d])
            both = counts.supports([premise | 1 << d for premise in premises])
            for premise, with_it, in_all in zip(
                premises, both, counts.supports(premises), strict=True
            ):
                figures = with_it, in_all, alone, len(counts)
                yield Rule(self.names.of(premise), conclusion, figures)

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
    """The minimal confident rules of a table, or its significant ones."""

    type_name = RULES
    limit_name = "max_rules"
    named_type = NamedRules
    table: Table

    @staticmethod
    def algorithm(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm. At confidence 1 the rules are a basis, which is searched sooner."""
        if specification.significance is not None:
            return SignificantRules
        return DirectBasis if specification.confidence == 1 else ConfidentRules

    @property
    def confidence(self) -> Fraction:
        """The confidence that its rules reach."""
        return self.specification.confidence or Fraction(0)

    @property
    def count_source(self) -> Rows | CountTree:
        """Where the counts of its rules are found soonest."""
        return self.table.rows if self.result.counts is None else self.result.counts.tree

    def rule_of(self, rule: CountedRule) -> Rule:
        """Return a rule by name."""
        (alone,) = self.table.rows.counts(1 << rule.conclusion)
        counts = rule.both, rule.rows, alone, len(self.table)
        return Rule(self.names.of(rule.premise), self.names.listed[rule.conclusion], counts)

    def top(self, count: int) -> list[Rule]:
        """Return the rules of highest leverage that are not about the same objects."""
        scaling = self.table.scaling
        is_true = scaling._makes_true(self.names) if scaling else lambda premise, d: False
        rules = top_rules(counted_rules(self.members, self.count_source), self.table.rows, is_true)
        return list(map(self.rule_of, islice(rules, min(count, len(self.members)))))

    def excerpts(self) -> list[tuple[str, Excerpt]]:
        """Return the most confident rules or, of significant ones, the top."""
        if self.specification.significance is None:
            return super().excerpts()
        return [("", Excerpt.first(list(map(Rule._written, self.top(SHOWN))), len(self.members)))]

    def _difference(self, earlier: Self) -> ImplicationDifference:
        """Return the rules that were lost and gained."""
        return ImplicationDifference(
            earlier.named, self.named, self.table, self.confidence, earlier.table
        )

    def headline(self) -> str:
        """Say in a line what the rules are."""
        parts = [counted(len(self.members), "rule")]
        if self.specification.significance is not None:
            parts.append(f"significance={self.specification.significance:g}")
        if self.confidence:
            parts.append(f"min_confidence={float(self.confidence):g}")
        return ", ".join([*parts, *self.describe_restriction()])

    def _pack_own(self) -> Packed:
        confidence = self.specification.confidence
        header = {
            "min_confidence": confidence and [*confidence.as_integer_ratio()],
            "significance": self.specification.significance,
        }
        return Packed(header, [])

    @classmethod
    def _unpack_own(
        cls, common: Specification, packed: Packed, names: Names
    ) -> tuple[Specification, Result]:
        confidence = packed.header["min_confidence"]
        significance = packed.header["significance"]
        if "properties" in packed.header or not common.min_support:
            raise ValueError("rules need a table and a support")
        if confidence is not None or significance is None:
            common = common._replace(confidence=check_confidence(Fraction(*confidence)))
        if significance is not None:
            if common.max_premise is None:
                raise ValueError("significant rules need a longest premise")
            common = common._replace(significance=check_level("significance", significance))
        width = len(names)
        roles = None
        if cls.algorithm(common) is DirectBasis:
            roles = AttributeRoles(DIRECT, ORIGINAL, width, None, full_mask(width))
        return common, Result(Family.frombytes(width, packed.blocks[0]), roles)
