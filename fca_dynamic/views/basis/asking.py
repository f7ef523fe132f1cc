"""What users ask of a basis, live or table-free."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ...algorithms.cover import minimum_cover
from ...algorithms.paper import conversion
from ...algorithms.paper.bit_basis import WHOLE, BitBasis
from ...kernel.bits import members
from ...live.revision import Revision
from ...live.store import RevisionStore
from ...model.implication import Implication
from ..named_family import Implications, NamedFamily
from .explanation import Explanation, explain


class AskableBasis(Implications):
    """The part of `Basis` that reads the revision that stands, and changes nothing."""

    def __init__(self, store: RevisionStore, key: object, /) -> None:
        if not isinstance(store, RevisionStore):
            raise TypeError("use Context.attach_basis or Basis.fromimplications to make a basis")
        self._store, self._key = store, key

    def _state(self) -> tuple[Revision, BitBasis]:
        revision = self._store.current
        if self._key not in revision.bases:  # another thread has just detached it
            revision = self._store.current
        return revision, revision.bases[self._key]

    def _named_family(self) -> NamedFamily:
        revision, basis = self._state()
        return NamedFamily(revision.names, basis.family, revision.table)

    def __iter__(self) -> Iterator[Implication]:
        return self._until_edited(self._named_family())

    def _until_edited(self, named: NamedFamily) -> Iterator[Implication]:
        for implication in chain(named.implications(), [None]):
            revision, basis = self._state()
            if basis.family is not named.family or revision.names is not named.names:
                raise RuntimeError("the basis changed during iteration; iterate over basis.copy()")
            if implication:
                yield implication

    def _whole(self, action: str) -> tuple[Revision, BitBasis]:
        revision, basis = self._state()
        if basis.restriction != WHOLE:
            raise ValueError(
                f"a restricted basis cannot be {action}: it is only a part of its closure system. "
                "Attach one without targets, min_support and max_premise."
            )
        return revision, basis

    @property
    def kind(self) -> str:
        """`"canonical-direct"` or `"d"`."""
        return self._state()[1].roles.kind

    @property
    def system(self) -> str:
        """`"original"`, `"reduced"` or `"standard"`."""
        return self._state()[1].roles.system

    @property
    def properties(self) -> tuple[str, ...]:
        """The properties that the system keeps."""
        revision, basis = self._state()
        return revision.names.of(basis.roles.kept)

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

        >>> from fca_dynamic import Basis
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
        named = self._named_family()
        d = named.names.position(name)
        return Implications(named.part(named.family.redirect({d: d})))

    def violated_by(self, names: Iterable[str]) -> Implications:
        """The implications, and directions of equivalences, that a row of `names` would break."""
        (known, table, _), basis = self._state()
        row = known.set_of(names)
        lacked = basis.roles.everything ^ row
        broken = basis.family.select(lacked, row) | basis.roles.equivalence_implications.select(
            lacked, row
        )
        return Implications(NamedFamily(known, broken, table))

    def support(self, implication: Implication) -> int:
        """The number of objects that have the whole premise."""
        names, _, table = self._named_family()
        if not isinstance(implication, Implication):
            raise TypeError(f"expected an Implication, not {implication!r}")
        if table is None:
            raise ValueError("support counts objects, and a table-free basis has none")
        names.position(implication.conclusion)
        return table.rows.supports([names.set_of(implication.premise)])[0]

    def minimum_cover(self) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
        """The Duquenne-Guigues basis over all the original properties, shortest premise first.

        >>> from fca_dynamic import Basis
        >>> Basis.fromstring("a -> b\\nb, c -> d").minimum_cover()
        [(('a',), ('b',)), (('b', 'c'), ('d',))]
        """
        (names, _, _), basis = self._whole("given a minimum cover")
        cover = minimum_cover(len(names), conversion.rules_of(basis))
        premises = sorted(cover, key=lambda premise: (premise.bit_count(), members(premise)))
        return [(names.of(premise), names.of(cover[premise] ^ premise)) for premise in premises]
