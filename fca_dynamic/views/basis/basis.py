"""Making a basis without a table, and changing one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ... import io
from ...algorithms.derivation import from_rules
from ...algorithms.paper import closed_sets, conversion
from ...algorithms.paper.bit_basis import BitBasis
from ...algorithms.paper.roles import DIRECT, ORIGINAL
from ...algorithms.runtime.options import MAX_IMPLICATIONS
from ...io import frames
from ...io.files import Path
from ...io.source import Source
from ...live import serialization
from ...live.change import Change
from ...live.revision import Revision
from ...live.store import RevisionStore, Subscriber
from ...model.implication import Implication
from ...model.names import Names, listed
from ...model.notation import WrittenRule, join_names
from ..options import check_build_options, require_kind_and_system
from .output import WritableBasis

Pair = tuple[Iterable[str], Iterable[str]]


class Basis(WritableBasis):
    """The canonical direct basis or the D-basis of a closure system, as a set of implications.

    `Context.attach_basis` makes a live one, which follows its table. `fromimplications`, `convert`
    and `copy` make a table-free one, which `add_closed_set` and `remove_closed_set` change.

    >>> basis = Basis.fromimplications([(["a"], ["b"]), (["b", "c"], ["d"])], ["a", "b", "c", "d"])
    >>> print(basis.tostring(), end="")
    a -> b
    a, c -> d
    b, c -> d
    >>> basis.closure(["a", "c"])
    ('a', 'b', 'c', 'd')
    """

    @classmethod
    def _alone(cls, names: Names, basis: BitBasis) -> Basis:
        key = object()
        return cls(RevisionStore(Revision(names, None, {key: basis})), key)

    @classmethod
    def fromimplications(
        cls,
        implications: Iterable[Implication | Pair],
        properties: Iterable[str],
        kind: str = DIRECT,
        system: str = ORIGINAL,
        *,
        max_implications: int = MAX_IMPLICATIONS,
        workers: int | None = None,
        progress: bool = False,
    ) -> Basis:
        """The table-free basis of implications or (premise, conclusions) pairs, direct or not."""
        require_kind_and_system(kind, system)
        build_options = check_build_options(max_implications, workers, None, progress)
        names = Names(listed(properties, "properties"))
        rules: dict[int, int] = {}
        for premise, conclusions in map(_as_pair, implications):
            body = names.set_of(premise)
            rules[body] = rules.get(body, 0) | names.set_of(conclusions)
        return cls._alone(names, from_rules(kind, system, len(names), rules, build_options))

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
            properties = dict.fromkeys(name for pair in pairs for side in pair for name in side)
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
        """The basis of written implications. `options` are those of `fromimplications`.

        Without `properties`, they are the names in the order in which they first occur.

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
        """The same from a file. A `.fcad` file gives its first basis as it was saved."""
        source = Source.of_file(filename, encoding)
        if not io.is_saved(source, frmat):
            return cls._fromrules(
                source, io.read_rules(source, frmat, separator), properties, options
            )
        if options or properties is not None:
            raise TypeError("a saved basis has its own options; load it and then convert it")
        names, _, bases = serialization.load(source)
        if not bases:
            raise source.error("it holds a table without a basis. Open it with load().")
        return cls._alone(names, next(iter(bases.values())))

    @classmethod
    def fromdataframe(
        cls, df: Any, *, properties: Iterable[str] | None = None, **options: Any
    ) -> Basis:
        """The same from a data frame with the columns `premise` and `conclusion`."""
        return cls._fromrules(frames.SOURCE, frames.read_rules(df), properties, options)

    def copy(self) -> Basis:
        """A table-free basis with the implications that this one has now. Costs nothing."""
        revision, basis = self._state()
        return self._alone(revision.names, basis)

    __copy__ = copy

    def convert(self, kind: str | None = None, system: str | None = None) -> Basis:
        """A table-free basis of the same closure system, in another kind or system."""
        revision, basis = self._whole("converted")
        kind = basis.roles.kind if kind is None else kind
        system = basis.roles.system if system is None else system
        require_kind_and_system(kind, system)
        return self._alone(revision.names, conversion.convert(basis, kind, system))

    def subscribe(self, callback: Subscriber) -> Callable[[], None]:
        """Call `callback` with each `Change` to this basis, once it stands and in order.

        An exception in it is logged, and the edit stands. Returns a function that unsubscribes.
        """
        if not callable(callback):
            raise TypeError(f"a subscriber is called with each change, and {callback!r} cannot be")
        with self._store.lock:
            subscribers = self._store.subscribers.setdefault(self._key, [])
            subscribers.append(callback)

        def unsubscribe() -> None:
            if callback in subscribers:
                subscribers.remove(callback)

        return unsubscribe

    def add_closed_set(self, names: Iterable[str]) -> Change:
        """Admit one more model: `names`, and so its intersections with the others, become closed.

        >>> print(Basis.fromstring("a -> c", properties=["a", "b", "c"]).add_closed_set(["a"]))
        1 implication removed, 1 added
        - a -> c
        + a, b -> c
        """
        given = listed(names, "properties")
        return self._edit(
            "add_object",
            lambda known, basis: closed_sets.add_closed_set(basis, known.set_of(given)),
        )

    def remove_closed_set(self, names: Iterable[str]) -> Change:
        """Retire exactly one model, which must be closed and meet-irreducible."""
        given = listed(names, "properties")
        return self._edit(
            "remove_object", lambda known, basis: _without(known, basis, known.set_of(given))
        )

    def _edit(self, instead: str, update: Callable[[Names, BitBasis], BitBasis]) -> Change:
        def revise(revision: Revision) -> Revision:
            if revision.table is not None:
                raise ValueError(
                    f"a live basis follows its table: use context.{instead}, "
                    "or basis.copy() for a table-free basis"
                )
            basis = update(revision.names, self._whole("edited")[1])
            return revision._replace(bases={self._key: basis})

        return self._store.edit(revise)


def _as_pair(item: Implication | Pair) -> Pair:
    if isinstance(item, Implication):
        return item.premise, (item.conclusion,)
    if not isinstance(item, tuple | list) or len(item) != 2:
        raise TypeError(f"expected an Implication or a (premise, conclusions) pair, not {item!r}")
    return item


def _without(names: Names, basis: BitBasis, old_set: int) -> BitBasis:
    def shown(attributes: int) -> str:
        return f"{{{join_names(names.of(attributes))}}}"

    if (closure := basis.close(old_set)) != old_set:
        raise ValueError(f"{shown(old_set)} is not closed: its closure is {shown(closure)}")
    covers = closed_sets.covers(basis, old_set)
    if not covers:
        raise ValueError("the set of all properties is not meet-irreducible: it is always closed")
    if len(covers) > 1:
        raise ValueError(
            f"{shown(old_set)} is not meet-irreducible: it is the intersection of the closed sets "
            + " and ".join(map(shown, covers))
        )
    return closed_sets.remove_closed_set(basis, old_set, covers[0])
