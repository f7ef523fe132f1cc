"""The state of a set of rules, and its members with their figures."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.live_basis import DirectBasis
from ...algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ...algorithms.rules import RULES, ConfidentRules
from ...algorithms.runtime.specification import Specification
from ...algorithms.significance import CountedRule, SignificantRules, top_rules
from ...caching import cached
from ...display.excerpt import SHOWN, Excerpt
from ...kernel import Family
from ...kernel.bits import full_mask, members
from ...live.packed import Packed
from ...model.implication import Rule
from ...model.names import Names
from ...model.notation import WrittenRule, counted
from ...model.table import Table
from ..differences import ImplicationDifference
from ..implications import NamedFamily, NamedImplications
from ..options import check_confidence, check_level
from ..state import State
from .columns import RuleColumns
from .matching import Predictor

if TYPE_CHECKING:
    from typing_extensions import Self


class NamedRules(NamedFamily):
    """Rules, listed by conclusion and then by size of premise."""

    noun = "rule"

    def __iter__(self) -> Iterator[Rule]:
        return self._rules(sort=False)

    def columns(self) -> RuleColumns:
        """Return all of them as columns."""
        return RuleColumns(self)

    def written(self, *, sort: bool = False) -> Iterator[WrittenRule]:
        """Yield them as plain data, with their figures."""
        return map(Rule._written, self._rules(sort))

    def _rules(self, sort: bool) -> Iterator[Rule]:
        for columns, order in self.in_order(sort=sort):
            assert isinstance(columns, RuleColumns)
            yield from columns.rules(order)

    def supported(self) -> Self:
        """Return them all, since every rule has a support."""
        return self

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the most confident ones, and of those the best supported."""
        columns = self.columns()
        best = columns.rules(columns.best_first()[:limit])
        return Excerpt.first(list(map(Rule._written, best)), len(self))

    def counted_sets(self) -> Iterable[int]:
        """Yield each premise, each conclusion, and the two together."""
        for d in members(self.members.conclusions):
            for premise in self.members.premises(d):
                yield from (premise, 1 << d, premise | 1 << d)


class RulesState(State[Any, NamedImplications[Any]]):
    """The minimal confident rules of a table, or its significant ones."""

    type_name = RULES
    limit_name = "max_rules"
    named_type = NamedRules
    table: Table

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm. At confidence 1 the rules are a basis, which is searched sooner."""
        if specification.significance is not None:
            return SignificantRules
        return DirectBasis if specification.confidence == 1 else ConfidentRules

    @property
    def confidence(self) -> Fraction:
        """The confidence that its rules reach."""
        return self.specification.confidence or Fraction(0)

    @cached
    def columns(self) -> RuleColumns:
        """All its rules as columns, which keep their counts."""
        return RuleColumns(self.named)

    @cached
    def predictor(self) -> Predictor:
        """What answers `predict`, and keeps for the next record what it has found out."""
        return Predictor(self.named, self.table, self.negation_of)

    def is_true_by_scale(self, premise: int, conclusion: int) -> bool:
        """Return whether a rule holds by its scale alone, as one over 65 is over 18."""
        return bool(premise & self.implying(conclusion))

    def implying(self, conclusion: int) -> int:
        """Return the attributes that imply another by their scale."""
        return self._implying.get(conclusion, 0)

    @cached
    def _implying(self) -> dict[int, int]:
        """Map attributes to those that imply them by their scale."""
        scaling = self.table.scaling
        if not scaling:
            return {}
        implying = scaling._implying(self.names)
        for a, negation in self.negation_of.items():
            implying[negation] = scaling._excluding(self.names, a)
        return implying

    def top(self, count: int, by: str = "leverage") -> list[Rule]:
        """Return the best rules by a figure that are not about the same objects."""
        columns = self.columns
        best_first = (
            CountedRule(columns.bit_sets([i])[0], columns.conclusions[i], columns.supports[i], i)
            for i in columns.ordered_by([by, "leverage"])
        )
        top = top_rules(best_first, self.members, self.table.rows, self.is_true_by_scale)
        positions = [rule.position for rule in islice(top, min(count, len(columns)))]
        return list(columns.rules(array("I", positions)))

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
        if cls.algorithm_type(common) is DirectBasis:
            roles = AttributeRoles(DIRECT, ORIGINAL, width, None, full_mask(width))
        return common, Result(Family.frombytes(width, packed.blocks[0]), roles)
