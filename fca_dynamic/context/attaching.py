"""The methods of `Context` that attach views, list them and detach them."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, TypeVar

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..algorithms.lattice import LATTICE
from ..algorithms.paper.roles import DIRECT, ORIGINAL
from ..algorithms.rules import RULES
from ..algorithms.runtime.options import DEFAULT_LIMIT
from ..algorithms.runtime.specification import Specification
from ..live.view import View, new_key
from ..model.table import Table
from ..views.basis import Basis
from ..views.basis.state import check_kind, require_system, state_type
from ..views.dependencies import Dependencies
from ..views.dependencies.state import DEPENDENCIES, DependencyState
from ..views.lattice import LiveLattice
from ..views.lattice.state import LatticeState
from ..views.options import (
    check_build_options,
    check_confidence,
    check_max_premise,
    check_min_support,
    usual_test,
)
from ..views.rules import Rules
from ..views.rules.state import RulesState
from .base import ContextBase

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..live.state import ViewState


_View = TypeVar("_View", bound=View[Any])


class ViewMethods(ContextBase):
    """The views that follow a table."""

    def _attach(self, view_type: type[_View], build: Callable[[Table], ViewState]) -> _View:
        """Attach a view whose first state `build` gives for the current table."""
        view = view_type(self._store, new_key())
        self._attached[view._key] = view
        try:
            self._store.attach(view, build)
        except BaseException:
            if not self._store.follows(view._key):
                del self._attached[view._key]
            raise
        return view

    def attach_basis(
        self,
        kind: str = DIRECT,
        *,
        system: str = ORIGINAL,
        targets: Iterable[str] | None = None,
        min_support: float = 0,
        max_premise: int | None = None,
        max_implications: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> Basis:
        """Build a basis of the table's implications that follows every later edit.

        Args:
            kind: `"canonical-direct"`, `"d"`, or `"duquenne-guigues"`, which is also called
                `"stem"` and takes no `targets` and no other `system`.
            system: `"original"`, or `"reduced"` or `"standard"` to drop properties that are
                equivalent to others.
            targets: Keep only the implications that conclude one of these properties. A scaled
                column stands for all its properties, later ones too, and `"not x"` for the lack
                of the property x.
            min_support: Keep only those whose premise enough objects have. An `int` counts them; a
                `float` in (0, 1] is a share of the objects that the table has at the time.
            max_premise: Keep only those with at most this many properties in the premise.
            max_implications: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: A `concurrent.futures.Executor`, or a Dask `Client`, for this first build.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Returns:
            A live basis.

        Raises:
            KeyError: A target is unknown.
            ValueError: An option is wrong.
            LimitError: The basis would pass `max_implications`. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_basis("duquenne-guigues", min_support=1))
            3 implications, Duquenne-Guigues basis, min_support=1, live
            milk -> hot  (support 1)
            sweet -> fizzy  (support 1)
            fizzy -> sweet  (support 1)
        """
        kind = check_kind(kind)
        require_system(kind, system)
        if kind == DUQUENNE_GUIGUES and targets is not None:
            raise ValueError(
                "the Duquenne-Guigues basis has no part for some targets. "
                "Use the canonical direct basis."
            )
        specification = Specification(
            kind,
            check_build_options("max_implications", max_implications, workers, executor, progress),
            system,
            min_support=check_min_support(min_support),
            max_premise=check_max_premise(max_premise),
        )
        first = state_type(kind).first
        return self._attach(Basis, lambda table: first(table, specification, targets))

    def attach_lattice(
        self,
        *,
        min_support: float = 0,
        max_concepts: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> LiveLattice:
        """Build a concept lattice that follows every later edit.

        Args:
            min_support: Keep only the concepts with this count, or share, of the objects, and the
                infimum. That is the iceberg lattice.
            max_concepts: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: As for `attach_basis`.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Returns:
            A live lattice, with the interface of `context.lattice`.

        Raises:
            ValueError: An option is wrong.
            LimitError: The lattice would pass `max_concepts`. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_lattice(min_support=2))
            3 concepts, min_support=2
            {}  (support 3)
            {hot}  (support 2)
            {hot, milk, sweet, fizzy}  (support 0)
        """
        options = check_build_options("max_concepts", max_concepts, workers, executor, progress)
        specification = Specification(LATTICE, options, min_support=check_min_support(min_support))
        return self._attach(LiveLattice, lambda table: LatticeState.first(table, specification))

    def attach_rules(
        self,
        min_confidence: float | None = None,
        *,
        significance: float | None = None,
        min_support: float = 1,
        targets: Iterable[str] | None = None,
        max_premise: int | None = None,
        max_rules: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> Rules:
        """Find the rules of the table, which follow every later edit.

        By default they are the *significant* rules, for which there is no threshold to guess: each
        does better than the empty premise, and than its own premise less any one property, by more
        than chance explains. With `min_confidence` alone they are the *minimal* rules: each reaches
        that confidence, and no part of its premise does.

        Args:
            min_confidence: The share, in (0, 1], of the objects with the premise that must have the
                conclusion. It is compared exactly: 9 of 10 reaches 0.9.
            significance: The chance, at most, that a table of pure noise has any rule. It is 0.05
                if there is no `min_confidence`.
            min_support: The count, or share, of the objects that must have both.
            targets: The conclusions wanted, as for `attach_basis`.
            max_premise: The most properties in a premise; for significant rules, 3 by default.
            max_rules: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: A `concurrent.futures.Executor`, or a Dask `Client`, for this first build.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Returns:
            Live rules.

        Raises:
            KeyError: A target is unknown.
            ValueError: An option is wrong.
            LimitError: There would be more than `max_rules` rules, or the search would visit more
                than twice that many premises and at least twenty million. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_rules(0.6, targets=["hot"]))
            1 rule, min_confidence=0.6, for hot, min_support=1
            -> hot  (support 2, confidence 0.667, lift 1.00)
            For hot, the confidence that was asked for is reached without any premise, ...
        """
        significance, max_premise = usual_test(min_confidence, significance, max_premise)
        specification = Specification(
            RULES,
            check_build_options("max_rules", max_rules, workers, executor, progress),
            min_support=check_min_support(min_support, least=1),
            max_premise=check_max_premise(max_premise),
            confidence=None if min_confidence is None else check_confidence(min_confidence),
            significance=significance,
        )
        return self._attach(Rules, lambda table: RulesState.first(table, specification, targets))

    def attach_dependencies(
        self,
        *,
        targets: Iterable[str] | None = None,
        max_premise: int | None = None,
        max_implications: int = DEFAULT_LIMIT,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> Dependencies:
        """Find the keys of a scaled table, and the minimal dependencies between its columns.

        Two records agree on a column if they have the same crosses among its properties, so two
        gaps agree. With `scale="nominal"`, that is if they have the same text. The column that
        names the objects is compared like the others, by the names as they came.

        Args:
            targets: Keep only the dependencies that determine one of these columns.
            max_premise: Keep only the dependencies and keys of at most this many columns.
            max_implications: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads to use; by default, one for each core.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Returns:
            Dependencies that follow every later edit.

        Raises:
            KeyError: A target is no column.
            ValueError: The table has no scaling, or an option is wrong.
            LimitError: There would be more than `max_implications`. Nothing is attached.

        Examples:
            >>> from fca_dynamic import load
            >>> list(load("staff.csv", scale="nominal").attach_dependencies(targets=["city"]))
            [Implication(('name',), 'city'), Implication(('zip',), 'city')]
        """
        options = check_build_options("max_implications", max_implications, workers, None, progress)
        wanted = Specification(DEPENDENCIES, options, max_premise=check_max_premise(max_premise))
        first = DependencyState.first
        return self._attach(Dependencies, lambda table: first(table, wanted, targets))

    def detach(self, view: Any) -> None:
        """Stop a view following the table. It stays as it is now; a basis becomes table-free.

        Args:
            view: A basis, lattice or rules of this context.

        Raises:
            ValueError: It is not attached to this context.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> context.detach(context.attach_lattice())
            >>> context.views
            ()
        """
        if not isinstance(view, View) or view._store is not self._store:
            raise ValueError("that view is not attached to this context")
        self._store.detach(view)
        self._attached.pop(view._key, None)

    @property
    def views(self) -> tuple[Any, ...]:
        """The attached bases, lattices and rules, oldest first.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.attach_lattice(), context.attach_rules(0.9)
            >>> context.views
            (<LiveLattice: 5 concepts>, <Rules: 3 rules, min_confidence=0.9, min_support=1>)
        """
        return tuple(
            [view for key, view in self._attached.copy().items() if self._store.follows(key)]
        )

    @property
    def bases(self) -> tuple[Basis, ...]:
        """The attached bases, oldest first.

        Examples:
            >>> from fca_dynamic import example
            >>> example().bases
            ()
        """
        return tuple([view for view in self.views if isinstance(view, Basis)])

    @property
    def basis(self) -> Basis:
        """The first attached basis. If there is none, the default one is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> example().basis
            <Basis: 5 implications, canonical direct basis of the original system, live>
        """
        if bases := self.bases:
            return bases[0]
        with self.batch():
            return self.bases[0] if self.bases else self.attach_basis()
