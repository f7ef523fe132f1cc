"""The public class of a set of association rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ...io.files import Path
from ...io.listings.listing import Kind, Listing, chosen_columns
from ...io.listings.writing import TEXT_FORMATS
from ...io.rules import rule_frames
from ...io.rules.notations import NOTATIONS
from ...kernel import Codes
from ...model.implication import AnyImplication, Rule, as_full
from ..options import check_level, require_choice, whole_number
from ..set_view import SetView
from ..short_list import ShortList
from .columns import COLUMNS, RuleColumns
from .matching import matches
from .shifts import Shift, shifts_of
from .state import RulesState
from .summary import SummaryLine, beyond_the_members, summary_of
from .top import advice_for, top_of

FIGURES = ("confidence", "support", "lift", "leverage", "p_value")
_TOP_FIGURES = ("leverage", "lift", "confidence")
_TIE_BREAKERS = ["confidence", "support", "lift"]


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
        For hot, the confidence that was asked for is reached without any premise, ...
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

    @property
    def context(self) -> Any:
        """The `Context` that the rules follow. A copy, or detached rules, raise `ValueError`.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).context.objects
            ('tea', 'latte', 'cola')
        """
        if not self._store.is_shared or not self._store.follows(self._key):
            raise ValueError("these rules follow no context: they are a copy, or were detached")
        from ...context import Context  # from a higher layer, and so not at the top

        return Context._around(self)

    def _lines(self, state: RulesState) -> list[str]:
        return [*super()._lines(state), *advice_for(state)]

    def top(self, count: int = 10, by: str = "leverage") -> ShortList[Rule]:
        """Return the few rules that are worth reading first.

        Of the rules on the same properties, such as a -> b and b -> a, only the most confident
        counts. A rule is skipped if it is true by its scale alone, or if it is mostly about the
        same objects as one before it with the same conclusion.

        Args:
            count: How many rules to return, at most.
            by: `"leverage"`, `"lift"` or `"confidence"`. Ties go to the greater leverage, and then
                to the shorter premise.

        Returns:
            A list that prints as a table, and that becomes a frame or a file as a view does.

        Raises:
            ValueError: `count` is negative, or there is no such figure.

        Examples:
            >>> from fca_dynamic import Context
            >>> baskets = [["jam", "bread"]] * 20 + [["tea"]] * 20 + [["bread"]] * 10
            >>> Context.frombaskets(baskets).attach_rules(targets=["bread"]).top()
            base rate of bread: 60.0% (30 of 50 objects)
            objects  confidence  base rate  lift  leverage  p-value  rule
                 20      100.0%      60.0%  1.67    0.1600     6e-7  jam -> bread
        """
        require_choice("by", by, _TOP_FIGURES)
        return top_of(self._state(), whole_number("count", count), by)

    def summary(self, count: int = 10, *, target: str | None = None) -> ShortList[SummaryLine]:
        """Return a few rules that together explain a target, each for the objects that are left.

        Each object counts in the first line whose premise it has. Rules are put in one by one, each
        at the place where it tells the objects apart best, until the gain could be chance.
        Beside significant rules, a single property may get a line for what it tells among the rest.

        Args:
            count: How many rules to return, at most.
            target: The conclusion, if the rules have more than one target.

        Returns:
            A list like that of `top`. Each item has the `rule`, the number of `objects` that have
            its premise and no earlier one, and its `confidence` among those. It prints with the
            rate of all other objects.

        Raises:
            KeyError: The target is unknown.
            ValueError: `count` is negative, or the target is missing or none of theirs. Or the
                rules have no `targets`, and some records have no value for this one.

        Examples:
            >>> from fca_dynamic import Context
            >>> baskets = [["jam", "bread"]] * 20 + [["tea"]] * 28 + [["tea", "bread"]] * 2
            >>> Context.frombaskets(baskets).attach_rules(targets=["bread"]).summary()
            base rate of bread: 44.0% (22 of 50 objects)
            objects  confidence  premise
                 20      100.0%  jam
                 30        6.7%  all others
        """
        return summary_of(self._state(), whole_number("count", count), target)

    def shifts(self, recent: int, *, level: float = 0.01) -> ShortList[Shift]:
        """Find the rules whose confidence among the last objects differs from that before.

        Args:
            recent: How many of the last objects to compare with the others.
            level: The chance, at most, that any shift is found where nothing has changed.

        Returns:
            A list like that of `top`, most significant first. Each item has the `rule`, its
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
        columns = self._state().columns
        return list(columns.rules(_sorted(columns, by, reverse)))

    def predict(self, names: Iterable[str] | Mapping[str, Any]) -> dict[str, Rule]:
        """Suggest the properties that a row lacks.

        Args:
            names: The properties that the row has. For a scaled table it may be a raw record, as a
                mapping from columns to values; a column that it lacks is a gap. For a table of
                baskets, an unknown item is ignored with a warning.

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
        return self._state().predictor.predict(names)

    def matches(self, records: Any, **options: Any) -> Any:
        """Say for each of some records which rules have a premise that it meets.

        Args:
            records: A path, a frame, mappings or baskets, as for `Context.add_records`. They need
                not have the columns of the targets. Raw columns in no premise are ignored.
            **options: The options of `load` for the layout of a file.

        Returns:
            A pandas frame of booleans. It has a line for each record, also for one with a gap, and
            a column for each rule in the order of iteration, named as the rule prints. After them
            come those of each target's `summary()` that are no members. Its index is that of a
            pandas frame, or else has the names of the records.

        Raises:
            ImportError: pandas is not installed.
            FormatError: A column of a premise is missing, or a value does not fit its column.

        Examples:
            >>> from fca_dynamic import example
            >>> rules = example().attach_rules(0.9, targets=["hot", "sweet"])
            >>> rules.matches({"cocoa": ["milk"], "soda": ["fizzy"]})  # a pandas frame
                   milk -> hot  fizzy -> sweet
            cocoa         True           False
            soda         False            True
        """
        state = self._state()
        more = beyond_the_members(state)
        columns = RuleColumns(state.named.part(state.members | more)) if more else state.columns
        frame = matches(columns, state.table, state.specification.targets, records, options)
        if not more:
            return frame
        last = RuleColumns(state.named.part(more))
        is_last = frame.columns.isin(map(str, last.rules(last.listed.shortest_first())))
        return frame.iloc[:, is_last.argsort(kind="stable")]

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

    def _listing(
        self, frmat: str, columns: Iterable[str] | None, sort: bool | str = False
    ) -> Listing:
        state = self._state()
        usual = ["premise", "conclusion", "support", "confidence", "lift"]
        if state.specification.significance is not None and frmat not in TEXT_FORMATS:
            usual += ["leverage", "p_value", "log_p"]
        kinds = chosen_columns(COLUMNS, columns, usual)
        chunks = state.named.chunks(kinds)
        if sort:
            everything = RuleColumns(state.named)
            order = _sorted(everything, "confidence" if sort is True else sort)
            chunks = everything.chunks(kinds, order)
        return Listing("rules", len(state.members), kinds, chunks, NOTATIONS)

    def tostring(
        self, frmat: str = "text", *, sort: bool | str = True, columns: Iterable[str] | None = None
    ) -> str:
        """Write the rules with their figures.

        Args:
            frmat: `"text"`, `"csv"`, `"json"` or `"latex"`.
            sort: A figure to put the best first by; `True` is the confidence. With `False` they
                come by conclusion.
            columns: As for `todataframe`, in CSV and JSON.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.
            ValueError: There is no such figure or column.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_rules(0.9, targets=["hot"]).tostring(), end="")
            milk -> hot  # support 1, confidence 1.000, lift 1.50
        """
        return self._text(frmat, columns, sort=sort)

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        sort: bool | str = True,
        columns: Iterable[str] | None = None,
        progress: bool | None = None,
    ) -> None:
        """Stream the rules into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: As for `tostring`, or `"parquet"` or `"xlsx"`; by default, the file's suffix.
            encoding: The text encoding.
            sort: As for `tostring`.
            columns: As for `todataframe`.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Raises:
            KeyError: The format is unknown. To keep rules live, use `Context.save`.
            ValueError: The suffix is that of another format, or a sheet has too little room.
            ImportError: The format needs the extra `parquet` or `xlsx`.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).tofile("rules.csv")
        """
        self._write(filename, frmat, encoding, columns, progress, sort=sort)

    def todataframe(self, style: Any = None, columns: Iterable[str] | None = None) -> Any:  # type: ignore[override]
        """Return a pandas frame with a line for each rule.

        Args:
            style: `"mlxtend"` gives the columns of its `association_rules`, with frozensets of
                `antecedents` and `consequents`, and `support` as a share. A list in this place
                is taken for `columns`, as other views have it.
            columns: The columns to compute. Besides the usual ones there are `base_rate`, and
                `objects`, which counts those that have the premise.

        Returns:
            By default the columns `premise`, `conclusion`, `support`, `confidence` and `lift`.
            Significant rules have `leverage` and `p_value` too, and its natural logarithm `log_p`,
            since a p-value below 1e-308 is 0 as a float.

        Raises:
            ImportError: pandas is not installed.
            ValueError: The style or a column is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).todataframe()
                premise conclusion  support  confidence  lift
            0   (milk,)        hot        1         1.0   1.5
            1  (fizzy,)      sweet        1         1.0   3.0
            2  (sweet,)      fizzy        1         1.0   3.0
        """
        if style is None:
            return super().todataframe(columns)
        if columns is None and not isinstance(style, str):
            return super().todataframe(style)
        require_choice("style", style, ["mlxtend"])
        frame = rule_frames.write_mlxtend(
            [(rule.premise, rule.conclusion, *rule._counts) for rule in self._named()]
        )
        return frame[list(chosen_columns(dict.fromkeys(frame, Kind.REAL), columns, frame))]


def _sorted(columns: RuleColumns, by: str, reverse: bool = False) -> Codes:
    require_choice("by", by, FIGURES)
    return columns.ordered_by([by, *_TIE_BREAKERS], reverse=reverse)
