"""The public class of the dependencies between columns."""

from __future__ import annotations

from collections.abc import Iterable

from ...display import html, text
from ...io.listings.listing import Kind, Listing, chosen_columns
from ...io.rules.notations import NOTATIONS
from ...model.implication import AnyImplication, Implication, as_full
from ...model.names import listed
from ...model.notation import SHOWN, counted, join_names
from ...scaling.column_scale import CALENDAR, CUT_KINDS, YES_OR_NO
from ..set_view import SetView
from .columns import scaling_of
from .state import DependencyState

_COLUMNS = {"premise": Kind.SET, "conclusion": Kind.NAME, "support": Kind.COUNT}
_SHOWN_KEYS = 5


class Dependencies(SetView[DependencyState], state=DependencyState):
    """The minimal dependencies between columns, as a `collections.abc.Set` of `Implication`.

    `Context.attach_dependencies` makes one. Columns *determine* another if any two records that
    agree on them agree on that one too. Printing shows the keys and the best supported.

    Examples:
        >>> from fca_dynamic import load
        >>> print(load("staff.csv", scale="nominal").attach_dependencies(max_premise=1))
        2 dependencies between 4 columns, max_premise=1
        1 key: {name}
        zip -> city  (support 3)
        grade -> pay  (support 3)
    """

    @property
    def keys(self) -> tuple[tuple[str, ...], ...]:
        """The minimal sets of columns on which no two records agree, the shortest first.

        A column that names the objects is one. With `max_premise`, longer keys are left out.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies().keys
            (('name',), ('zip', 'grade'))
        """
        return self._state().keys

    def closure(self, columns: Iterable[str]) -> tuple[str, ...]:
        """Return what some columns determine, by the members of this view.

        Args:
            columns: The columns.

        Returns:
            Those and what they determine, in the order of the records.

        Raises:
            KeyError: A column is unknown.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies().closure(["zip"])
            ('zip', 'city')
        """
        state = self._state()
        given = listed(columns, "columns")
        naming = state.columns.naming_key
        known = state.columns.set_of([column for column in given if column != naming])
        if naming is not None and naming in given:
            return (naming, *state.names.listed)
        while (more := state.members.consequences(known)) != known:
            known = more
        return state.names.of(known)

    def support(self, dependency: AnyImplication) -> int:
        """Count the records whose values in a premise an earlier record has too.

        Those could have broken the dependency. One that holds by accident has next to none.

        Args:
            dependency: An `Implication` or a (premise, conclusions) pair; it need not be a member.

        Returns:
            The number of records.

        Raises:
            KeyError: A column is unknown.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies().support((["zip"], "city"))
            3
        """
        state = self._state()
        premise, conclusions = as_full(dependency)
        state.columns.set_of(conclusions)
        return state.columns.supports([state.columns.set_of(premise)])[0]

    def sorted(self) -> list[Implication]:
        """List the dependencies by their support.

        Returns:
            All of them, the best supported first, and of those the shortest.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies().sorted()[0]
            Implication(('zip',), 'city')
        """
        return self._state().named.by_support()

    def copy(self) -> Dependencies:
        """Return the dependencies as they are now, at no cost.

        Returns:
            A view that keeps describing the table of this moment.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies(targets=["city"]).copy()
            <Dependencies: 1 dependency between 4 columns, for city>
        """
        return self._alone(self._state())

    __copy__ = copy

    def _lines(self, state: DependencyState, shown: int = SHOWN) -> list[str]:
        return [state.headline(), *_notes(state), *text.excerpt(state.named.excerpt(shown))]

    def _repr_html_(self) -> str:
        state = self._state()
        return html.panel(state.headline(), state.excerpts(), "; ".join(_notes(state)))

    def _listing(self, frmat: str, columns: Iterable[str] | None) -> Listing:
        return listing_of(self._state(), columns, sort=False)


def listing_of(state: DependencyState, columns: Iterable[str] | None, *, sort: bool) -> Listing:
    """Return the dependencies on their way out, perhaps with the best supported first."""
    kinds = chosen_columns(_COLUMNS, columns, _COLUMNS)
    chunks = state.named.chunks(kinds, sort=sort)
    return Listing("dependencies", len(state.members), kinds, chunks, NOTATIONS)


def _notes(state: DependencyState) -> list[str]:
    """Name the first keys, and the columns whose values are not compared as they are."""
    keys = [f"{{{join_names(key)}}}" for key in state.keys[:_SHOWN_KEYS]]
    more = len(state.keys) - len(keys)
    notes = [
        f"{counted(len(state.keys), 'key')}: {', '.join(keys)}" + f" and {more:,} more" * bool(more)
    ]
    if not keys:
        is_cut = state.specification.max_premise is not None
        notes = ["no key within max_premise" if is_cut else "no key: some records agree on all"]
    scales = scaling_of(state.table)._scales
    coarse = [
        scale.column
        for scale in scales
        if scale.kind in (*CUT_KINDS, CALENDAR) or (scale.kind == YES_OR_NO and scale.had_gaps)
    ]
    if coarse:
        notes.append(f"compared as they are scaled, and not by value: {join_names(coarse)}")
    return notes
