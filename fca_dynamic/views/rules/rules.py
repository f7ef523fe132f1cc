"""The public class of a set of association rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

from ... import io
from ...io import frames
from ...io.files import Path
from ...model.implication import AnyImplication, Rule, as_full
from ..options import require_choice
from ..set_view import SetView
from .state import RulesState

FIGURES = ("confidence", "support", "lift")


class Rules(SetView[RulesState], state=RulesState):
    """The minimal confident rules of a table, as a `collections.abc.Set` of `Rule` objects.

    `Context.attach_rules` makes one. A rule is a member if it reaches the support and the
    confidence, and no part of its premise reaches the confidence for its conclusion. The rules come
    by conclusion in table order, and then by size of premise; printing shows the best first.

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
        """The confidence that every rule reaches.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).min_confidence
            0.9
        """
        return float(self._state().confidence)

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
            by: `"confidence"`, `"support"` or `"lift"`.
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
        return sorted(shortest_first, key=attrgetter(by, *FIGURES), reverse=not reverse)

    def predict(self, names: Iterable[str]) -> dict[str, Rule]:
        """Suggest the properties that a row lacks.

        Args:
            names: The properties that the row has.

        Returns:
            Each suggested property with the most confident rule for it, the most confident first.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_rules(0.9).predict(["milk"])
            {'hot': <Rule: milk -> hot  (support 1, confidence 1.000, lift 1.50)>}
        """
        named = self._named()
        row = named.names.set_of(names)
        applying = named.part(named.members.select((1 << len(named.names)) - 1 ^ row, row))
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
        state, (premise, conclusions) = self._state(), as_full(rule, exact=False)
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
            return frames.write_rules(
                self._named().written(), ["support", "confidence", "lift"], False
            )
        require_choice("style", style, ["mlxtend"])
        return frames.write_mlxtend(
            [(rule.premise, rule.conclusion, *rule._counts) for rule in self._named()]
        )
