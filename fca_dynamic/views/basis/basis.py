"""The public class of a basis of implications."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from functools import partial
from itertools import chain
from typing import Any

from ... import io
from ...algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ...algorithms.irreducibles import irreducible_rows, meet_irreducibles
from ...algorithms.paper.order import Order
from ...algorithms.paper.roles import DIRECT, ORIGINAL
from ...algorithms.paper.stages import Stages
from ...algorithms.runtime.limits import advising
from ...algorithms.runtime.options import DEFAULT_LIMIT
from ...algorithms.runtime.progress import time_shown
from ...algorithms.theory.rule_list import AS_GIVEN
from ...caching import cached
from ...display import pictures
from ...display.excerpt import SHOWN, Excerpt
from ...io import frames, saved
from ...io.files import Path
from ...io.listings.listing import Listing
from ...io.listings.writing import format_of_file
from ...io.rules import rule_frames
from ...io.source import Source
from ...live.change import Change
from ...live.revision import Revision
from ...live.store import Batch, Origins
from ...model.data import TableData
from ...model.implication import AnyImplication, as_full
from ...model.names import Names, listed
from ...model.notation import WrittenRule, join_names
from ..implications import NamedImplications
from ..member_set import MemberSet, NamedMembers
from ..options import check_build_options, require_choice, whole_number
from ..set_view import SetView
from . import table_free
from .explanation import Explanation, explain, explain_all
from .listing import by_size_of_premise, listing_of
from .relevance import relevance_of
from .state import BasisState, DirectState, check_kind, require_system, whole
from .trace import Trace


class Basis(SetView[BasisState], state=BasisState):
    """A basis of the implications of a closure system, as a `collections.abc.Set`.

    `Context.attach_basis` makes a live one, which follows its table. `fromimplications`, `convert`
    and `copy` make a table-free one, to which closed sets and implications can be added.

    A canonical direct basis has `Implication` members, by conclusion in table order and then by
    size of premise. So has a D-basis, but all its premises of at most one property come first, so
    that one pass is enough. A Duquenne-Guigues basis has `FullImplication` members, shortest
    premise first. An as-given basis has them as they were written, in their order, without
    repeats. An iterator raises `RuntimeError` once the basis has changed.

    Between two bases, `==`, `<=`, `-`, `|` and the like count both directions of their
    `equivalences` too. Against any other set they count only the members, as `len` and `in` do.

    Examples:
        >>> basis = Basis.fromstring("a -> b\\nb, c -> d")
        >>> print(basis.tostring(), end="")
        a -> b
        a, c -> d
        b, c -> d
    """

    @cached
    def _origins(self) -> Origins:
        """The files that it may replace. That of its context holds a table, so it may not."""
        return {}

    def _named_beside(self, other: MemberSet) -> tuple[NamedMembers[Any], NamedMembers[Any]]:
        if not isinstance(other, Basis):
            return super()._named_beside(other)
        mine, theirs = self._states_beside(other)
        return mine.stated, theirs.stated

    def _listed_parts(self, state: BasisState) -> list[NamedImplications[Any]]:
        return state.listed_parts()

    # Making one without a table

    @classmethod
    def _with_origins(cls, state: BasisState, origins: Origins | None) -> Basis:
        basis = cls._alone(state)
        basis._origins.update(origins or {})
        return basis

    @classmethod
    def fromimplications(
        cls,
        implications: Iterable[AnyImplication],
        properties: Iterable[str],
        kind: str = DIRECT,
        system: str = ORIGINAL,
        *,
        max_implications: int = DEFAULT_LIMIT,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> Basis:
        """Compute the table-free basis of the closure system that some implications define.

        Args:
            implications: `Implication` objects or (premise, conclusions) pairs, direct or not.
                A basis gives its equivalences too.
            properties: All the properties, in order.
            kind: `"canonical-direct"`, `"d"`, `"duquenne-guigues"` or `"as-given"`.
            system: `"original"`, `"reduced"` or `"standard"`.
            max_implications: The largest size that this basis, or one made from it, may have.
            workers: How many threads to use; by default, one for each core.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Returns:
            A table-free basis.

        Raises:
            KeyError: An implication mentions an unknown property.
            ValueError: An option is wrong, or a rule has a confidence below 1.
            LimitError: The basis would pass `max_implications`.

        Examples:
            >>> Basis.fromimplications([(["a"], ["b"]), (["b"], ["c"])], ["a", "b", "c"])
            <Basis: 3 implications, canonical direct basis of the original system, table-free>
        """
        kind = check_kind(kind)
        require_system(kind, system)
        options = check_build_options("max_implications", max_implications, workers, None, progress)
        names = Names(listed(properties, "properties"))
        return cls._alone(table_free.first_state(names, kind, system, implications, options))

    @classmethod
    def _fromrules(
        cls,
        source: Source,
        rules: list[WrittenRule],
        properties: Iterable[str] | None,
        options: dict[str, Any],
    ) -> Basis:
        pairs = [(one.premise, one.conclusions) for rule in rules for one in rule.one_way()]
        if properties is None:
            properties = table_free.names_used(pairs)
            if not properties:
                raise source.error("it has no implications, and so names no properties")
        return cls.fromimplications(pairs, properties, **options)

    @classmethod
    def fromstring(
        cls,
        source: str,
        frmat: str | None = None,
        *,
        properties: Iterable[str] | None = None,
        separator: str | None = None,
        **options: Any,
    ) -> Basis:
        """Compute the table-free basis of written implications.

        Args:
            source: The text, such as `a, b -> c` on each line.
            frmat: `"text"`, `"csv"`, `"json"` or `"dimacs"`; by default, the one that it shows.
            properties: All the properties; by default, the names in the order of their first use.
            separator: `" "` where spaces part the names, `","` where they do not, or `""` where
                each letter is a name, as in `ad -> e`.
            **options: Those of `fromimplications`.

        Returns:
            A table-free basis.

        Raises:
            FormatError: The text cannot be read, or a rule has a confidence below 1.
            LimitError: The basis would pass `max_implications`.

        Examples:
            >>> Basis.fromstring("a -> b, c", kind="d")
            <Basis: 2 implications, D-basis of the original system, table-free>
        """
        given = Source.of_text(source)
        return cls._fromrules(given, io.read_rules(given, frmat, separator), properties, options)

    @classmethod
    def fromfile(
        cls,
        filename: Path,
        frmat: str | None = None,
        encoding: str | None = None,
        *,
        properties: Iterable[str] | None = None,
        separator: str | None = None,
        **options: Any,
    ) -> Basis:
        """Compute the table-free basis of the implications in a file, or open a saved basis.

        Args:
            filename: The file. A `.fcad` file gives its first basis as it was saved.
            frmat: As for `fromstring`.
            encoding: The text encoding; by default, the one that the file shows.
            properties: As for `fromstring`.
            separator: As for `fromstring`.
            **options: Those of `fromimplications`.

        Returns:
            A table-free basis.

        Raises:
            OSError: The file cannot be opened.
            FormatError: It cannot be read, or a rule has a confidence below 1.
            LimitError: The basis would pass `max_implications`.

        Examples:
            >>> Basis.fromstring("a -> b").tofile("rules.txt")
            >>> list(Basis.fromfile("rules.txt"))
            [Implication(('a',), 'b')]
        """
        source = Source.of_file(filename, encoding)
        if not io.is_saved(source, frmat):
            return cls._fromrules(
                source, io.read_rules(source, frmat, separator), properties, options
            )
        if options or properties is not None:
            raise TypeError("a saved basis has its own options; load it and then convert it")
        revision = saved.load(source, {"separator": separator})
        origins = saved.origins_of(source) if revision.table is None else None
        for state in revision.states.values():
            if isinstance(state, BasisState):
                return cls._with_origins(state.detached(), origins)
        raise source.error("it holds a table without a basis. Open it with load().")

    @classmethod
    def fromdataframe(
        cls, df: Any, *, properties: Iterable[str] | None = None, **options: Any
    ) -> Basis:
        """Compute the table-free basis of the implications in a data frame.

        Args:
            df: A pandas or polars frame with the columns `premise` and `conclusion`, or mlxtend's
                `antecedents` and `consequents`. A cell is one name or a collection of names.
            properties: As for `fromstring`.
            **options: Those of `fromimplications`.

        Returns:
            A table-free basis.

        Raises:
            FormatError: A column is missing, or a rule has a confidence below 1.
            LimitError: The basis would pass `max_implications`.

        Examples:
            >>> frame = Basis.fromstring("a -> b").todataframe()
            >>> list(Basis.fromdataframe(frame))
            [Implication(('a',), 'b')]
        """
        source = frames.source_of_frame()
        return cls._fromrules(source, rule_frames.read_rules(df, source), properties, options)

    def copy(self) -> Basis:
        """Return the implications as they are now, at no cost.

        Returns:
            A table-free basis, which later edits of the table do not touch.

        Examples:
            >>> from fca_dynamic import example
            >>> example().basis.copy()
            <Basis: 5 implications, canonical direct basis of the original system, table-free>
        """
        return self._with_origins(self._state().detached(), self._origins)

    __copy__ = copy

    def convert(self, kind: str | None = None, system: str | None = None) -> Basis:
        """Compute the basis of the same closure system in another kind or system.

        Args:
            kind: As for `fromimplications`; by default, this basis's.
            system: Likewise. For a kind that is not direct the default is `"original"`.

        Returns:
            A table-free basis.

        Raises:
            ValueError: This basis is restricted, or an option is wrong.
            LimitError: The result would pass this basis's `max_implications`.

        Examples:
            >>> Basis.fromstring("a -> b\\nb, c -> d").convert("d")
            <Basis: 2 implications, D-basis of the original system, table-free>
        """
        state = whole(self._state(), "converted")
        kind = state.roles.kind if kind is None else check_kind(kind)
        if system is None:
            system = ORIGINAL if kind in (DUQUENNE_GUIGUES, AS_GIVEN) else state.roles.system
        require_system(kind, system)
        return self._with_origins(table_free.converted(state, kind, system), self._origins)

    # What it is

    @property
    def kind(self) -> str:
        """`"canonical-direct"`, `"d"`, `"duquenne-guigues"` or `"as-given"`.

        Examples:
            >>> Basis.fromstring("a -> b").kind
            'canonical-direct'
        """
        return self._state().roles.kind

    @property
    def system(self) -> str:
        """`"original"`, `"reduced"` or `"standard"`.

        Examples:
            >>> Basis.fromstring("a -> b").system
            'original'
        """
        return self._state().roles.system

    @property
    def properties(self) -> tuple[str, ...]:
        """The properties that the system keeps.

        Examples:
            >>> Basis.fromstring("a <-> b\\nb -> c", system="reduced").properties
            ('b', 'c')
        """
        state = self._state()
        return state.names.of(state.roles.kept)

    @property
    def equivalences(self) -> dict[str, tuple[str, ...]]:
        """Map each property that the system drops to the kept ones that it is equivalent to.

        Examples:
            >>> Basis.fromstring("a <-> b\\nb -> c", system="reduced").equivalences
            {'a': ('b',)}
        """
        return dict(self._state().equivalences)

    # Questions

    def closure(self, names: Iterable[str]) -> tuple[str, ...]:
        """Return all that follows from some properties. A direct basis needs one pass.

        A restricted basis answers with its own implications only.

        Args:
            names: Any of the original properties.

        Returns:
            Those and what they imply, in table order.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> Basis.fromstring("a -> b\\nb, c -> d").closure(["a", "c"])
            ('a', 'b', 'c', 'd')
        """
        return self._state().closure(names)

    def implies(self, premise: Iterable[str], conclusion: str | Iterable[str]) -> bool:
        """Return whether some properties are in the `closure` of some others.

        Args:
            premise: Any of the original properties.
            conclusion: One property, or several.

        Returns:
            `True` if it follows.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> Basis.fromstring("a -> b\\nb -> c").implies(["a"], "c")
            True
        """
        state = self._state()
        wanted = _conclusions(state.names, conclusion)
        close = state.close_by_table or state.close
        return close(state.names.set_of(premise)) & wanted == wanted

    def entails(self, rules: Iterable[AnyImplication]) -> bool:
        """Return whether all of some implications follow, as `implies` says of one.

        Args:
            rules: As for `fromimplications`.

        Returns:
            `True` if each of them follows.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> Basis.fromstring("a -> b\\nb -> c").entails([(["a"], ["b", "c"])])
            True
        """
        return table_free.entails(self._state(), table_free.full_implications(rules))

    def is_equivalent(self, other: Basis) -> bool:
        """Return whether two bases have the same closed sets, and so the same properties.

        `false` is a property like any other, so forbidden sets are compared too, which a SAT solver
        ignores. To get its answer, first add the rule `(["false"], basis.properties)` to both.

        Args:
            other: A basis of any kind and system, with its properties in any order.

        Returns:
            `True` if they mean the same.

        Raises:
            ValueError: One of them is restricted.

        Examples:
            >>> given = Basis.fromstring("a -> b\\nb -> c", kind="as-given")
            >>> given.is_equivalent(Basis.fromstring("b -> c\\na -> b, c"))
            True
        """
        if not isinstance(other, Basis):
            raise TypeError(f"expected a Basis, not {type(other).__name__}")
        return table_free.are_equivalent(*self._states_beside(other))

    def generators(self, properties: Iterable[str] | None = None) -> list[tuple[str, ...]]:
        """List the minimal sets whose closure has some properties.

        Args:
            properties: By default all of them, which gives the candidate keys.

        Returns:
            The sets, shortest first. They may have some of those properties themselves.

        Raises:
            KeyError: A name is unknown.
            ValueError: The basis is restricted.
            LimitError: There are more than its `max_implications`.

        Examples:
            >>> Basis.fromstring("a -> b\\nb, c -> d").generators(["d"])
            [('d',), ('a', 'c'), ('b', 'c')]
        """
        return table_free.generators_of(self._state(), properties)

    def explain(self, premise: Iterable[str], conclusion: str | Iterable[str]) -> Explanation:
        """Say why an implication holds, or why it does not.

        Where a restricted basis cannot derive it, the table decides.

        Args:
            premise: Any of the original properties.
            conclusion: One property, or several.

        Returns:
            An object that prints the reason, and is true if the implication holds. Then its
            `implications` derive its `question` in order. Otherwise its `counterexample` is an
            object's name or, without a table, a closed set; or it is `undecided`, if a restricted
            basis has no table to ask.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> print(Basis.fromstring("a -> b\\nb, c -> d", kind="d").explain(["a", "c"], "d"))
            a, c -> d holds by:
              a -> b
              b, c -> d
        """
        state = self._state()
        known = state.names.set_of(premise)
        wanted = _conclusions(state.names, conclusion)
        if _is_one_name(state.names, conclusion):
            return explain(state, known, wanted.bit_length() - 1)
        return explain_all(state, known, wanted)

    def sector(self, name: str) -> Set[Any]:
        """Return the implications that conclude a property.

        Args:
            name: The property.

        Returns:
            A set of members, which later edits do not touch.

        Raises:
            KeyError: The name is unknown.

        Examples:
            >>> print(Basis.fromstring("a -> b\\nb -> c").sector("c"))
            a -> c
            b -> c
        """
        state = self._state()
        return MemberSet(state.sector(state.names.position(name)))

    def violated_by(self, names: Iterable[str]) -> Set[Any]:
        """Return what a new row would break, without adding it.

        Args:
            names: The properties of the row.

        Returns:
            A set of members, and of directions of equivalences. It is empty if the row is closed.

        Raises:
            KeyError: A name is unknown.

        Examples:
            >>> print(Basis.fromstring("a -> b\\nb -> c").violated_by(["a", "c"]))
            a -> b
        """
        state = self._state()
        return MemberSet(state.violated_by(state.completed(state.names.set_of(names))))

    def support(self, implication: AnyImplication) -> int:
        """Count the objects that have the whole premise of an implication.

        Args:
            implication: An `Implication` or a (premise, conclusions) pair; it need not be a member.

        Returns:
            The number of objects.

        Raises:
            KeyError: A name is unknown.
            ValueError: The basis has no table.

        Examples:
            >>> from fca_dynamic import Implication, example
            >>> example().basis.support(Implication(["milk"], "hot"))
            1
        """
        state = self._state()
        premise, conclusions = as_full(implication, exact=False)
        if state.table is None:
            raise ValueError("support counts objects, and a table-free basis has none")
        state.names.set_of(conclusions)
        return state.table.rows.supports([state.names.set_of(premise)])[0]

    def relevance(self, target: str) -> dict[str, float]:
        """Rank the properties by how much they speak for a target, and not against it.

        The *total support* of a property is the sum of support / size of premise, over the
        implications for the target that have it in their premise. Its relevance is that sum, over
        one more than its total support for the target's negation. The directions of equivalences
        count as implications. Where the basis lets one of several equal columns stand for them
        all, each has the total support of that one, so the order of the columns does not matter.

        Args:
            target: A property. It and `not` with it must be among the basis's `targets`.

        Returns:
            The relevance of each other property, the highest first.

        Raises:
            KeyError: The target is unknown.
            ValueError: The basis lacks one of the two targets, or has no table; or its system drops
                one of them, other than for an equal column.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_basis("d", targets=["hot", "not hot"]).relevance("hot")
            {'milk': 1.0, 'sweet': 0.0, 'fizzy': 0.0}
        """
        return relevance_of(self._state(), target)

    def minimum_cover(self) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
        """Compute the Duquenne-Guigues basis over all the original properties.

        Returns:
            Its (premise, conclusions) pairs, shortest premise first.

        Raises:
            ValueError: This basis is restricted.

        Examples:
            >>> Basis.fromstring("a -> b\\nb, c -> d").minimum_cover()
            [(('a',), ('b',)), (('b', 'c'), ('d',))]
        """
        state = whole(self._state(), "given a minimum cover")
        cover = table_free.converted(state, DUQUENNE_GUIGUES, ORIGINAL)
        return [(premise, conclusions) for premise, conclusions in cover.named]

    def ordered(self) -> Sequence[Any]:
        """Return the implications in an order in which one pass gives any closure.

        Shorter premises come first, whatever they conclude. In a reduced or standard system
        the pass is over `properties`, and `equivalences` has the others.

        Returns:
            A tuple of all members.

        Raises:
            ValueError: It is not of a direct kind, or is restricted.

        Examples:
            >>> basis = Basis.fromstring("b, c -> a\\nd -> b", kind="d", properties=[*"abcd"])
            >>> print(*basis.ordered(), sep="; ")
            d -> b; b, c -> a
        """
        return tuple(chain.from_iterable(by_size_of_premise(self._state())))

    def sorted(self, by: str = "lectic") -> list[Any]:
        """List the implications in the order in which NextClosure meets their premises.

        Args:
            by: `"lectic"`: of two premises, the later has the first column in which they differ.

        Returns:
            All members. Those with one premise come by their conclusions, in table order.

        Raises:
            ValueError: There is no such order.

        Examples:
            >>> basis = Basis.fromstring("a -> b\\nc -> b", kind="stem", properties=[*"abc"])
            >>> print(*basis.sorted("lectic"), sep="; ")
            c -> b; a -> b
        """
        require_choice("by", by, ["lectic"])
        state = self._state()
        places = state.names.positions
        with time_shown(len(state.named) * len(places)):
            return sorted(
                state.named, key=lambda one: sorted(-places[p] for p in one.premise)[::-1]
            )

    @advising(table_free.AFTERWARDS)
    def tocontext(self) -> Any:
        """Return the smallest table that has these implications, and so their closed sets.

        Returns:
            A `Context` on all the original properties. Its objects are the meet-irreducible closed
            sets, each named by its members. The intents of its lattice are all closed sets.

        Raises:
            ValueError: The basis is restricted.
            LimitError: There are more such sets than its `max_implications`.

        Examples:
            >>> Basis.fromstring("a -> b\\nb -> c").tocontext().objects
            ('{b, c}', '{c}', '{}')
        """
        state = whole(self._state(), "made a table")
        names = state.names
        if state.table is None:
            direct = state.converted(DIRECT, ORIGINAL).members
            rows = meet_irreducibles(direct, len(names), state.options)
        else:
            rows = irreducible_rows(state.table.rows, state.options)
        objects = [f"{{{join_names(names.of(row))}}}" for row in rows]
        from ...context import Context  # from a higher layer, and so not at the top

        return Context._fromdata(TableData(objects, names.listed, rows))

    # The paper's updates

    def add_closed_set(self, names: Iterable[str], *, trace: bool = False) -> Change:
        """Admit one more model: a set, and so its intersections with the others, become closed.

        In an as-given basis, the rules that the set does not break stay as they are.

        `false` is a property like any other, so the intersections with forbidden sets are admitted
        too. To use only a SAT solver's models, first add the rule `(["false"], basis.properties)`.

        Args:
            names: The set.
            trace: Whether to record the stages of the update, as `change.trace`.

        Returns:
            What the basis lost and gained.

        Raises:
            KeyError: A name is unknown.
            ValueError: The basis is live or restricted.
            LimitError: The basis would pass `max_implications`. Nothing is changed.

        Examples:
            >>> print(Basis.fromstring("a -> c", properties=["a", "b", "c"]).add_closed_set(["a"]))
            1 implication removed, 1 added
            - a -> c
            + a, b -> c
        """
        update = partial(table_free.with_closed_set, listed(names, "properties"))
        return self._edit(update, trace, "context.add_object, or ")

    def remove_closed_set(self, names: Iterable[str], *, trace: bool = False) -> Change:
        """Retire exactly one model, which must be closed and no intersection of larger ones.

        Args:
            names: The set.
            trace: Whether to record the stages of the update, as `change.trace`.

        Returns:
            What the basis lost and gained.

        Raises:
            KeyError: A name is unknown.
            ValueError: The set is not closed and meet-irreducible, or the basis is live or
                restricted.
            LimitError: The basis would pass `max_implications`. Nothing is changed.

        Examples:
            >>> print(Basis.fromstring("a -> b").remove_closed_set(["b"]))
            0 implications removed, 1 added
            + b -> a
        """
        update = partial(table_free.without_closed_set, listed(names, "properties"))
        return self._edit(update, trace, "context.remove_object, or ")

    def add_implications(
        self, rules: Iterable[AnyImplication], *, create_properties: bool = False
    ) -> Change:
        """Make some more implications hold. An as-given basis appends those that it lacks.

        Args:
            rules: As for `fromimplications`.
            create_properties: Whether unknown names become new properties.

        Returns:
            What the basis lost and gained.

        Raises:
            KeyError: A name is unknown.
            ValueError: The basis is live or restricted, or a rule has a confidence below 1.
            LimitError: The basis would pass `max_implications`. Nothing is changed.

        Examples:
            >>> basis = Basis.fromstring("a -> b")
            >>> print(basis.add_implications([(["b"], ["c"])], create_properties=True).added)
            a -> c
            b -> c
        """
        given = table_free.full_implications(rules)
        return self._edit(partial(table_free.with_implications, given, create_properties))

    def remove_implications(self, rules: Iterable[AnyImplication]) -> Change:
        """Take members out of an as-given basis, or out of a Duquenne-Guigues basis.

        The latter becomes the Duquenne-Guigues basis of the members that remain.

        Args:
            rules: Members, with the names of each side in any order.

        Returns:
            What the basis lost and gained.

        Raises:
            KeyError: A name is unknown.
            ValueError: One is no member, or the basis is direct, live or restricted.

        Examples:
            >>> basis = Basis.fromstring("a -> b\\nb -> c", kind="as-given")
            >>> print(basis.remove_implications([(["a"], ["b"])]).removed)
            a -> b
        """
        given = table_free.full_implications(rules)
        return self._edit(partial(table_free.without_implications, given))

    def _edit(
        self,
        update: Callable[[BasisState, Stages], BasisState],
        trace: bool = False,
        instead: str = "",
    ) -> Change:
        stages: Stages = [] if trace else None

        def updated(draft: Revision) -> Revision:
            state = self._state(draft)
            if state.table is not None:
                raise ValueError(
                    f"a live basis follows its table: use {instead}basis.copy() for a "
                    "table-free basis"
                )
            with advising(table_free.AFTERWARDS):
                return draft.with_state(self._key, update(whole(state, "edited"), stages))

        batch = Batch(self._store)
        with batch as change:
            batch.revise(updated)
        if stages is not None:
            change._trace = Trace.of(self._state().names, stages)
        return change

    # Writing and drawing

    def _listing(self, frmat: str, columns: Iterable[str] | None, **order: bool) -> Listing:
        return listing_of(self._state(), frmat, columns, **order)

    def tostring(
        self,
        frmat: str = "text",
        *,
        group: bool = False,
        sort: bool = False,
        ordered: bool = False,
        columns: Iterable[str] | None = None,
    ) -> str:
        """Write the implications, and then any equivalences.

        Args:
            frmat: `"text"`, `"csv"`, `"json"`, `"latex"` or `"dimacs"`.
            group: Whether to join the implications that have one premise.
            sort: Whether to put the best supported first, and show the supports.
            ordered: Whether to write them as `ordered` gives them.
            columns: In CSV and JSON, some of `premise`, `conclusion` and `support`.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.

        Examples:
            >>> Basis.fromstring("a -> b, c").tostring(group=True)
            'a -> b, c\\n'
        """
        return self._text(frmat, columns, group=group, sort=sort, ordered=ordered)

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        group: bool = False,
        sort: bool = False,
        ordered: bool = False,
        columns: Iterable[str] | None = None,
        progress: bool | None = None,
    ) -> None:
        """Stream what `tostring` gives into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: As for `tostring`, or `"parquet"`, `"xlsx"` or `"fcad"`; by default, the one of
                the file's suffix.
            encoding: The text encoding.
            group: As for `tostring`.
            sort: As for `tostring`.
            ordered: As for `tostring`.
            columns: As for `tostring`.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Raises:
            KeyError: The format is unknown.
            ValueError: The suffix is that of another format, or a sheet has too little room.
            ImportError: The format needs the extra `parquet` or `xlsx`.
            OSError: The file cannot be written.

        Examples:
            >>> Basis.fromstring("a -> b").tofile("rules.json")
        """
        if format_of_file(filename, frmat) == "fcad":
            self.save(filename)
        else:
            order = {"group": group, "sort": sort, "ordered": ordered}
            self._write(filename, frmat, encoding, columns, progress, **order)

    def save(self, path: Path, *, overwrite: bool = False) -> None:
        """Store the basis, table-free, as a `.fcad` file. `Context.save` stores the table too.

        Args:
            path: The file, which is replaced atomically.
            overwrite: Whether to replace whatever the file holds.

        Raises:
            OSError: The file cannot be written, or it holds something else than this basis came
                from or last saved there.

        Examples:
            >>> Basis.fromstring("a -> b").save("rules.fcad")
            >>> len(Basis.fromfile("rules.fcad"))
            1
        """

        def current() -> Revision:
            return Revision(None, {self._key: self._state().detached()})

        saved.save(current, path, self._origins, overwrite)

    def graphviz(
        self,
        conclusion: str | None = None,
        *,
        limit: int = SHOWN,
        filename: str | None = None,
        directory: str | None = None,
        render: bool = False,
        view: bool = False,
        **kwargs: Any,
    ) -> Any:
        """Draw the order among the properties, and the best implications for one of them.

        Equivalent properties share a box, and the constants have a dashed one.

        Args:
            conclusion: The property whose implications are drawn, as circles with their support.
            limit: How many of those to draw.
            filename: Where `render` writes the source.
            directory: The folder of that file.
            render: Whether to run Graphviz at once.
            view: Whether to open the result as well.
            **kwargs: Passed to `graphviz.Digraph`.

        Returns:
            A `graphviz.Digraph`.

        Raises:
            KeyError: The conclusion is unknown.

        Examples:
            >>> "p0 -> p1" in Basis.fromstring("a -> b").graphviz().source
            True
        """
        state = self._state()
        rules = Excerpt([], 0)
        names = state.names
        if conclusion is not None:
            d = names.position(conclusion)
            conclusion = names.listed[d]
            sector = state.sector(d)
            if isinstance(state, DirectState):
                sector = sector.part(
                    sector.members | state.roles.equivalence_implications.redirect({d: d})
                )
            rules = sector.excerpt(whole_number("limit", limit))
        order = state.roles.order or Order.of(len(names), state.close_by_table or state.close)
        dot = pictures.order_diagram(
            order, names, conclusion, rules, filename=filename, directory=directory, **kwargs
        )
        if render or view:
            dot.render(view=view)
        return dot


def _is_one_name(names: Names, given: Any) -> bool:
    is_hashable = isinstance(given, Hashable)
    return (
        isinstance(given, str)
        or not isinstance(given, Iterable)
        or (is_hashable and given in names.positions)
    )


def _conclusions(names: Names, given: Any) -> int:
    if type(given) is str:
        return 1 << names.position(given)
    return names.set_of([given] if _is_one_name(names, given) else given)
