"""What users ask of a basis, live or table-free."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from . import formats, packing
from .algorithms import closed_sets, conversion
from .algorithms.cover import minimum_cover
from .algorithms.derivation import from_rules
from .algorithms.effort import MAX_IMPLICATIONS
from .algorithms.frame import DIRECT, ORIGINAL
from .algorithms.order import Order
from .algorithms.state import WHOLE, BitBasis
from .change import Change, equivalence_rules
from .display import html, pictures, text
from .display.excerpt import SHOWN, Excerpt
from .explanation import Explanation, explain
from .formats import frames
from .formats.files import Path
from .formats.source import Source
from .implication import Implication
from .kernel.bits import members
from .ledger import Ledger, Subscriber
from .listing import Implications, Listing
from .names import Names, listed
from .notation import Rule, spell
from .options import effort_of, require_kind_and_system, whole_number
from .revision import Revision

Pair = tuple[Iterable[str], Iterable[str]]


class Basis(Implications):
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

    def __init__(self, ledger: Ledger, key: object, /) -> None:
        if not isinstance(ledger, Ledger):
            raise TypeError("use Context.attach_basis or Basis.fromimplications to make a basis")
        self._ledger, self._key = ledger, key

    @classmethod
    def _alone(cls, names: Names, basis: BitBasis) -> Basis:
        key = object()
        return cls(Ledger(Revision(names, None, {key: basis})), key)

    def _state(self) -> tuple[Revision, BitBasis]:
        revision = self._ledger.current
        if self._key not in revision.bases:  # another thread has just detached it
            revision = self._ledger.current
        return revision, revision.bases[self._key]

    def _listing(self) -> Listing:
        revision, basis = self._state()
        return Listing(revision.names, basis.family, revision.table)

    def __iter__(self) -> Iterator[Implication]:
        return self._until_edited(self._listing())

    def _until_edited(self, listing: Listing) -> Iterator[Implication]:
        for implication in chain(listing.implications(), [None]):
            revision, basis = self._state()
            if basis.family is not listing.family or revision.names is not listing.names:
                raise RuntimeError("the basis changed during iteration; iterate over basis.copy()")
            if implication:
                yield implication

    # Making one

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
        effort = effort_of(max_implications, workers, None, progress)
        names = Names(listed(properties, "properties"))
        rules: dict[int, int] = {}
        for premise, conclusions in map(_as_pair, implications):
            body = names.set_of(premise)
            rules[body] = rules.get(body, 0) | names.set_of(conclusions)
        return cls._alone(names, from_rules(kind, system, len(names), rules, effort))

    @classmethod
    def _fromrules(
        cls,
        source: Source,
        rules: list[Rule],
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
        return cls._fromrules(
            given, formats.read_rules(given, frmat, separator), properties, options
        )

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
        if not formats.is_saved(source, frmat):
            return cls._fromrules(
                source, formats.read_rules(source, frmat, separator), properties, options
            )
        if options or properties is not None:
            raise TypeError("a saved basis has its own options; load it and then convert it")
        names, _, bases = packing.load(source)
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
        kind = basis.frame.kind if kind is None else kind
        system = basis.frame.system if system is None else system
        require_kind_and_system(kind, system)
        return self._alone(revision.names, conversion.convert(basis, kind, system))

    def _whole(self, action: str) -> tuple[Revision, BitBasis]:
        revision, basis = self._state()
        if basis.restriction != WHOLE:
            raise ValueError(
                f"a restricted basis cannot be {action}: it is only a part of its closure system. "
                "Attach one without targets, min_support and max_premise."
            )
        return revision, basis

    # Asking

    @property
    def kind(self) -> str:
        """`"canonical-direct"` or `"d"`."""
        return self._state()[1].frame.kind

    @property
    def system(self) -> str:
        """`"original"`, `"reduced"` or `"standard"`."""
        return self._state()[1].frame.system

    @property
    def properties(self) -> tuple[str, ...]:
        """The properties that the system keeps."""
        revision, basis = self._state()
        return revision.names.of(basis.frame.kept)

    @property
    def equivalences(self) -> dict[str, tuple[str, ...]]:
        """Each property that the system drops, with the kept ones that it is equivalent to."""
        return self._state()[0].equivalences(self._key)

    @property
    def targets(self) -> tuple[str, ...] | None:
        """The conclusions that it is restricted to, if it is."""
        revision, basis = self._state()
        targets = basis.restriction.targets
        return None if targets is None else revision.names.of(targets)

    @property
    def min_support(self) -> int:
        """The support that it is restricted to."""
        return self._state()[1].restriction.min_support

    @property
    def max_premise(self) -> int | None:
        """The size of premise that it is restricted to, if it is."""
        return self._state()[1].restriction.max_premise

    def closure(self, names: Iterable[str]) -> tuple[str, ...]:
        """All that follows from `names`, over all the original properties. Costs one pass."""
        revision, basis = self._state()
        return revision.names.of(basis.close(revision.names.set_of(names)))

    def implies(self, premise: Iterable[str], conclusion: str) -> bool:
        """Whether `conclusion` is in the closure of `premise`."""
        revision, basis = self._state()
        closure = basis.close(revision.names.set_of(premise))
        return bool(closure >> revision.names.position(conclusion) & 1)

    def explain(self, premise: Iterable[str], conclusion: str) -> Explanation:
        """Like `implies`, with a derivation or a counterexample.

        >>> print(Basis.fromstring("a -> b\\nb, c -> d", kind="d").explain(["a", "c"], "d"))
        a, c -> d holds by:
          a -> b
          b, c -> d
        """
        revision, basis = self._state()
        names = revision.names
        return explain(revision, basis, names.set_of(premise), names.position(conclusion))

    def sector(self, name: str) -> Implications:
        """The implications that conclude a property."""
        listing = self._listing()
        d = listing.names.position(name)
        return Implications(listing.part(listing.family.redirect({d: d})))

    def violated_by(self, names: Iterable[str]) -> Implications:
        """The implications, and directions of equivalences, that a row of `names` would break."""
        (known, table, _), basis = self._state()
        row = known.set_of(names)
        lacked = basis.frame.everything ^ row
        broken = basis.family.select(lacked, row) | basis.frame.links.select(lacked, row)
        return Implications(Listing(known, broken, table))

    def support(self, implication: Implication) -> int:
        """The number of objects that have the whole premise."""
        names, _, table = self._listing()
        if not isinstance(implication, Implication):
            raise TypeError(f"expected an Implication, not {implication!r}")
        if table is None:
            raise ValueError("support counts objects, and a table-free basis has none")
        names.position(implication.conclusion)
        return table.rows.supports([names.set_of(implication.premise)])[0]

    def minimum_cover(self) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
        """The Duquenne-Guigues basis over all the original properties, shortest premise first.

        >>> Basis.fromstring("a -> b\\nb, c -> d").minimum_cover()
        [(('a',), ('b',)), (('b', 'c'), ('d',))]
        """
        (names, _, _), basis = self._whole("given a minimum cover")
        cover = minimum_cover(len(names), conversion.rules_of(basis))
        premises = sorted(cover, key=lambda premise: (premise.bit_count(), members(premise)))
        return [(names.of(premise), names.of(cover[premise] ^ premise)) for premise in premises]

    # Changing

    def subscribe(self, callback: Subscriber) -> Callable[[], None]:
        """Call `callback` with each `Change` to this basis, once it stands and in order.

        An exception in it is logged, and the edit stands. Returns a function that unsubscribes.
        """
        if not callable(callback):
            raise TypeError(f"a subscriber is called with each change, and {callback!r} cannot be")
        with self._ledger.lock:
            subscribers = self._ledger.subscribers.setdefault(self._key, [])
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

        return self._ledger.edit(revise)

    # Writing and showing

    def _rules(self, group: bool, sort: bool, support: bool) -> Iterator[Rule]:
        revision, basis = self._state()
        names, table, _ = revision
        rules = Listing(names, basis.family, table).rules(group=group, sort=sort, support=support)
        links = equivalence_rules(revision.equivalences(self._key))
        if support and table is not None:
            counts = table.rows.supports([names.set_of(link.premise) for link in links])
            links = [link._replace(support=n) for link, n in zip(links, counts, strict=True)]
        return chain(rules, links)

    def _written(self, frmat: str, group: bool, sort: bool) -> Iterator[str]:
        return formats.write_rules(self._rules(group, sort, frmat.lower() == "csv"), frmat)

    def tostring(self, frmat: str = "text", *, group: bool = False, sort: bool = False) -> str:
        """The implications, then any equivalences, as `text`, `csv`, `json` or `latex`.

        `group` joins the implications of one premise; `sort` puts the best supported first.
        """
        return "".join(self._written(frmat, group, sort))

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        group: bool = False,
        sort: bool = False,
    ) -> None:
        """The same, streamed to a file, by default in the format of its suffix."""
        frmat = frmat or formats.rule_format_for(filename)
        if frmat == "fcad":
            self.save(filename)
        else:
            formats.write_text(filename, self._written(frmat, group, sort), encoding)

    def save(self, path: Path) -> None:
        """Store it, table-free, as `.fcad`. `Context.save` stores bases with their table."""
        packing.save(self.copy()._ledger.current, path)

    def todataframe(self) -> Any:
        """A pandas frame of `premise`, `conclusion` and, with a table, `support`.

        Equivalences follow the implications, in both directions.
        """
        return frames.write_rules(
            self._rules(False, False, True), self._listing().table is not None
        )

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
        """The order among the properties, and the `limit` best-supported rules for `conclusion`.

        Returns a `graphviz.Digraph`; the other arguments are those of `lattice.graphviz`.
        """
        (names, table, _), basis = self._state()
        rules = Excerpt([], 0)
        if conclusion is not None:
            d = names.position(conclusion)
            sector = basis.family.redirect({d: d}) | basis.frame.links.redirect({d: d})
            rules = Listing(names, sector, table).excerpt(whole_number("limit", limit))
        order = basis.frame.order or Order.of(len(names), basis.close)
        dot = pictures.order_diagram(
            order, names, conclusion, rules, filename=filename, directory=directory, **kwargs
        )
        if render or view:
            dot.render(view=view)
        return dot

    def _headline(self) -> str:
        (names, table, _), (frame, family, restriction, _, _) = self._state()
        targets = None if restriction.targets is None else names.of(restriction.targets)
        return text.basis_headline(
            len(family), frame.kind, frame.system, table is not None, targets, *restriction[1:]
        )

    def _excerpts(self) -> list[tuple[str, Excerpt]]:
        equivalences = Excerpt([], 0).after(equivalence_rules(self.equivalences), SHOWN)
        return [("", self._listing().excerpt()), ("equivalences", equivalences)]

    def __repr__(self) -> str:
        return f"<Basis: {self._headline()}>"

    def __str__(self) -> str:
        lines = (line for _, excerpt in self._excerpts() for line in text.excerpt(excerpt))
        return "\n".join([self._headline(), *lines])

    def _repr_html_(self) -> str:
        return html.panel(self._headline(), self._excerpts())


def _as_pair(item: Implication | Pair) -> Pair:
    if isinstance(item, Implication):
        return item.premise, (item.conclusion,)
    if not isinstance(item, tuple | list) or len(item) != 2:
        raise TypeError(f"expected an Implication or a (premise, conclusions) pair, not {item!r}")
    return item


def _without(names: Names, basis: BitBasis, old_set: int) -> BitBasis:
    def shown(attributes: int) -> str:
        return f"{{{spell(names.of(attributes))}}}"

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
