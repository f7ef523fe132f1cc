"""The public class of a set of association rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any

from ... import io
from ...io import frames
from ...io.files import Path
from ...io.records import scaled_record
from ...kernel.bits import full_mask
from ...model.implication import AnyImplication, Rule, as_full
from ..options import check_level, require_choice, whole_number
from ..set_view import SetView
from .listings import Shift, advice_for, shifts_of, top_of
from .state import RulesState

FIGURES = ("confidence", "support", "lift", "leverage", "p_value")
_TIE_BREAKERS = attrgetter("confidence", "support", "lift")


class Rules(SetView[RulesState], state=RulesState):
    """The significant or the minimal rules of a table, as a `collections.abc.Set` of `Rule`.

    `Context.attach_rules` makes one, and says which rules are members. They come by conclusion in
    table order, and then by size of premise; printing shows the best first.

    Examples:
        >>> from fca_dynamic import example
        >>> print(example().attach_rules(0.6))
        3 rules, min_confidence=0.6, min_support=1
        fizzy -> sweet  (support 1, confidence 1.000, lift 3.00)
        sweet -> fizzy  (support 1, confidence 1.000, lift 3.00)
        -> hot  (support 2, confidence 0.667, lift 1.00)
    """

    @property
    def min_confidence(self) -> float:
        """The confidence that every rule reaches, which is 0 if none was asked for.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).min_confidence
            0.9
        """
        return float(self._state().confidence)

    @property
    def significance(self) -> float | None:
        """The level at which the rules are significant, or `None` for the minimal rules.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules().significance
            0.05
        """
        return self._state().specification.significance

    def _lines(self, state: RulesState) -> list[str]:
        return [*super()._lines(state), *advice_for(state)]

    def top(self, count: int = 10) -> Sequence[Rule]:
        """Return the few rules that are worth reading first.

        They come by leverage, and ties go to the shorter premise. A rule is skipped if it is true
        by its scale alone, or if it is mostly about the same objects as one before it with the same
        conclusion.

        Args:
            count: How many rules to return, at most.

        Returns:
            A sequence that prints as a table, in a terminal and in a notebook.

        Raises:
            ValueError: `count` is negative.

        Examples:
            >>> from fca_dynamic import Context
            >>> baskets = [["jam", "bread"]] * 20 + [["tea"]] * 20 + [["bread"]] * 10
            >>> Context.frombaskets(baskets).attach_rules(targets=["bread"]).top()
            base rate of bread: 60.0% (30 of 50 objects)
            objects  confidence  base rate  lift  leverage  p-value  rule
                 20      100.0%      60.0%  1.67    0.1600     6e-7  jam -> bread
        """
        return top_of(self._state(), whole_number("count", count))

    def shifts(self, recent: int, *, level: float = 0.01) -> Sequence[Shift]:
        """Find the rules whose confidence among the last objects differs from that before.

        Args:
            recent: How many of the last objects to compare with the others.
            level: The chance, at most, that any shift is found where nothing has changed.

        Returns:
            A sequence that prints as a table, most significant first. Each item has the `rule`, its
            confidences `earlier` and `recent`, their `earlier_counts` and `recent_counts`, and a
            `p_value`.

        Raises:
            ValueError: `recent` is negative, or `level` is not between 0 and 1.

        Examples:
            >>> from fca_dynamic import Context
            >>> baskets = [["jam", "bread"], ["tea"]] * 50 + [["jam"]] * 10
            >>> Context.frombaskets(baskets).attach_rules(targets=["bread"]).shifts(10)
            1 shift in the last 10 objects, among 1 rule
                 earlier      recent  p-value  rule
            100.0% of 50  0.0% of 10    3e-11  jam -> bread
        """
        return shifts_of(self._state(), whole_number("recent", recent), check_level("level", level))

    def copy(self) -> Rules:
        """Return the rules as they are now, at no cost.

        Returns:
            Rules that keep describing the table of this moment.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).copy()
            <Rules: 3 rules, min_confidence=0.9, min_support=1>
        """
        return self._alone(self._state())

    __copy__ = copy

    def sorted(self, by: str = "confidence", *, reverse: bool = False) -> list[Rule]:
        """List the rules by one of their figures, best first. The other figures break ties.

        Args:
            by: `"confidence"`, `"support"`, `"lift"`, `"leverage"` or `"p_value"`.
            reverse: Whether to put the best last.

        Returns:
            All the rules.

        Raises:
            ValueError: There is no such figure.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.6).sorted("lift")[0]
            <Rule: fizzy -> sweet  (support 1, confidence 1.000, lift 3.00)>
        """
        require_choice("by", by, FIGURES)
        shortest_first = sorted(self._named(), key=lambda rule: len(rule.premise))

        def merit(rule: Rule) -> tuple[float, ...]:
            figure = -rule.log_p if by == "p_value" else getattr(rule, by)
            return figure, *_TIE_BREAKERS(rule)

        return sorted(shortest_first, key=merit, reverse=not reverse)

    def predict(self, names: Iterable[str] | Mapping[str, Any]) -> dict[str, Rule]:
        """Suggest the properties that a row lacks.

        Args:
            names: The properties that the row has. For a scaled table it may be a raw record, as a
                mapping from columns to values; a column that it lacks is a gap.

        Returns:
            Each suggested property with the most confident rule for it, the most confident first.

        Raises:
            KeyError: A name is unknown.
            FormatError: A value does not fit its column.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).predict(["milk"])
            {'hot': <Rule: milk -> hot  (support 1, confidence 1.000, lift 1.50)>}
        """
        state = self._state()
        named = state.named
        row, answered = scaled_record(state.table, names)
        lacked = full_mask(len(named.names)) & ~row & ~answered
        applying = named.part(named.members.select(lacked, row))
        best: dict[str, Rule] = {}
        for rule in sorted(applying, key=attrgetter("confidence", "support"), reverse=True):
            best.setdefault(rule.conclusion, rule)
        return best

    def exceptions(self, rule: AnyImplication) -> tuple[str, ...]:
        """Return the objects that have the premise of a rule but not its conclusion.

        Args:
            rule: A `Rule` or any implication; it need not be a member.

        Returns:
            Their names, in table order.

        Raises:
            KeyError: A property is unknown.

        Examples:
            >>> from fca_dynamic import Implication, example
            >>> example().attach_rules(0.6).exceptions(Implication([], "hot"))
            ('cola',)
        """
        state = self._state()
        premise, conclusions = as_full(rule, exact=False)
        assert state.table is not None
        return state.table.having(state.names.set_of(premise), state.names.set_of(conclusions))

    def _written(self, frmat: str, sort: bool | str) -> Iterator[str]:
        rules = self.sorted("confidence" if sort is True else str(sort)) if sort else self._named()
        return io.write_rules(map(Rule._written, rules), frmat, figures=True)

    def tostring(self, frmat: str = "text", *, sort: bool | str = True) -> str:
        """Write the rules with their figures.

        Args:
            frmat: `"text"`, `"csv"`, `"json"` or `"latex"`.
            sort: A figure to put the best first by; `True` is the confidence. With `False` they
                come by conclusion.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.
            ValueError: There is no such figure.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_rules(0.9, targets=["hot"]).tostring(), end="")
            milk -> hot  # support 1, confidence 1.000, lift 1.50
        """
        return "".join(self._written(frmat, sort))

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        sort: bool | str = True,
    ) -> None:
        """Write what `tostring` gives into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: As for `tostring`; by default, the one of the file's suffix.
            encoding: The text encoding.
            sort: As for `tostring`.

        Raises:
            KeyError: The format is unknown. To keep rules live, use `Context.save`.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).tofile("rules.csv")
        """
        io.write_text(
            filename, self._written(frmat or io.rule_format_for(filename), sort), encoding
        )

    def todataframe(self, style: str | None = None) -> Any:
        """Return a pandas frame with a line for each rule.

        Args:
            style: `"mlxtend"` gives the columns of its `association_rules`, with frozensets of
                `antecedents` and `consequents`, and `support` as a share.

        Returns:
            By default the columns `premise`, `conclusion`, `support`, `confidence` and `lift`.
            Significant rules have `leverage` and `p_value` too.

        Raises:
            ImportError: pandas is not installed.
            ValueError: The style is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).todataframe()
                premise conclusion  support  confidence  lift
            0   (milk,)        hot        1         1.0   1.5
            1  (fizzy,)      sweet        1         1.0   3.0
            2  (sweet,)      fizzy        1         1.0   3.0
        """
        if style is None:
            state = self._state()
            rules = list(state.named)
            figures = ["support", "confidence", "lift"]
            frame = frames.write_rules(map(Rule._written, rules), figures, False)
            if state.specification.significance is None:
                return frame
            leverages = [rule.leverage for rule in rules]
            return frame.assign(leverage=leverages, p_value=[rule.p_value for rule in rules])
        require_choice("style", style, ["mlxtend"])
        return frames.write_mlxtend(
            [(rule.premise, rule.conclusion, *rule._counts) for rule in self._named()]
        )
