"""The public class of the dependencies between columns."""

from __future__ import annotations

from collections.abc import Iterable

from ...display import html, text
from ...io.listings.listing import Kind, Listing, chosen_columns
from ...io.rules.notations import NOTATIONS
from ...kernel.bits import full_mask
from ...model.implication import AnyImplication, Implication, as_full
from ...model.notation import SHOWN, counted, join_names, quoted_if_needed
from ..options import check_confidence
from ..set_view import SetView
from ..short_list import ShortList
from .columns import FEW, first_few
from .nearly import NearDependency, near_dependencies
from .state import DependencyState

NO_SHORT_KEY = "no key within max_premise"
_COLUMNS = {"premise": Kind.SET, "conclusion": Kind.NAME, "support": Kind.COUNT}


class Dependencies(SetView[DependencyState], state=DependencyState):
    """The minimal dependencies between columns, as a `collections.abc.Set` of `Implication`.

    `Context.attach_dependencies` makes one. Columns *determine* another if any two records that
    agree on them agree on that one too. Printing shows the keys and the best supported.
    It also names the records that keep a column from being a key, if they are few.

    Examples:
        >>> from fca_dynamic import load
        >>> print(load("staff.csv", scale="nominal").attach_dependencies(targets=["city"]))
        2 dependencies between 5 columns, for city
        2 keys: {name}, {zip, grade}
        zip -> city  (support 3)
        name -> city  (support 0)
    """

    @property
    def keys(self) -> tuple[tuple[str, ...], ...]:
        """The minimal sets of columns on which no two records agree, the shortest first.

        With `max_premise`, longer keys are left out.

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
        known = state.columns.set_of(columns)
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

    def nearly(self, min_confidence: float = 0.95) -> ShortList[NearDependency]:
        """List the single columns that would determine another but for a few records.

        Those are the records that lack the commonest value among the records with their premise.
        A gap is never that value, and a record with a gap as its premise is left out.
        A column that is nearly constant anyway does not count: the premise must at least halve
        the records that would have to change. With `targets`, only those are concluded.

        Args:
            min_confidence: The least share of the records that need no change, among those that
                share their premise with another.

        Returns:
            The dependencies that nearly hold, the most confident first. Each has `premise`,
            `conclusion`, `confidence` and `exceptions`. An exception is an `object` with its
            `value`, and the `usual` value that more than half of the records with its premise have.

        Raises:
            ValueError: The confidence is not above 0 and at most 1.

        Examples:
            >>> from fca_dynamic import make_context
            >>> text = "zip,city\\n" + "101,Ely\\n102,Rye\\n" * 20 + "101,Eyl"
            >>> (near,) = make_context(text, scale="nominal").attach_dependencies().nearly()
            >>> near.premise, near.conclusion, near.exceptions
            (('zip',), 'city', (Stray(object='r41', value='Eyl', usual='Ely'),))
        """
        return near_dependencies(self._state(), check_confidence(min_confidence))

    def copy(self) -> Dependencies:
        """Return the dependencies as they are now, at no cost.

        Returns:
            A view that keeps describing the table of this moment.

        Examples:
            >>> from fca_dynamic import load
            >>> load("staff.csv", scale="nominal").attach_dependencies(targets=["city"]).copy()
            <Dependencies: 2 dependencies between 5 columns, for city>
        """
        return self._alone(self._state())

    __copy__ = copy

    def _lines(self, state: DependencyState, shown: int = SHOWN, few: int = FEW) -> list[str]:
        return [state.headline(), *_notes(state, few), *text.excerpt(state.named.excerpt(shown))]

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


def _notes(state: DependencyState, few: int = FEW) -> list[str]:
    """Name the first keys, the records that spoil one, and the columns with doubtful values."""
    columns = state.columns
    if keys := [f"{{{join_names(key)}}}" for key in state.keys]:
        notes = [f"{counted(len(keys), 'key')}: {first_few(keys, ', ')}"]
    elif equal := columns.repeats(full_mask(len(state.names))):
        notes = [f"no key, since records agree on all columns: {_pairs(state, equal, few)}"]
    else:
        notes = [NO_SHORT_KEY]
    for c in columns.near_keys[:few]:
        pairs = _pairs(state, columns.repeats(1 << c), few)
        notes.append(f"{{{join_names(state.names.of(1 << c))}}} is a key but for repeats: {pairs}")
    return [*notes, *columns.doubts]


def _pairs(state: DependencyState, pairs: list[tuple[int, int]], few: int) -> str:
    """Name the records of the first pairs of slots, and count the other pairs."""
    named = (map(quoted_if_needed, state.table.objects.at(pair)) for pair in pairs[:few])
    more = f"; and {len(pairs) - few:,} more" if len(pairs) > few else ""
    return "; ".join(map(" and ".join, named)) + more
