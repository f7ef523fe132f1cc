"""The meet-irreducible closed sets of a closure system: the rows of its smallest table."""

from __future__ import annotations

from collections.abc import Iterable

from ..kernel import Family, Rows, Search
from ..kernel.bits import full_mask, members
from .reduction import irreducible
from .runtime.options import BuildOptions


def meet_irreducibles(direct_basis: Family, width: int, options: BuildOptions) -> list[int]:
    """Return them from the canonical direct basis of the original system, largest first.

    A closed set is meet-irreducible if it is maximal among those that lack some attribute d. What
    it lacks is then a minimal set that meets {d} and every premise of d. The search for minimal
    premises finds such sets, if it is given the complements of those as rows.
    """
    everything = full_mask(width)
    imaginary = 1 << width  # an attribute that no row has
    found: set[int] = set()
    with options.progress(width) as advance:
        for d in range(width):
            rows = Rows(width + 1, [everything ^ p for p in [1 << d, *direct_basis.premises(d)]])
            search = Search(rows, imaginary, everything, None, None, 0, width)
            lacked = search.run(imaginary, 0, 1, options.guard()).premises(width)
            found.update(everything ^ one for one in lacked)
            options.check(len(found))
            advance(d + 1)
    return _largest_first(found)


def irreducible_rows(rows: Rows, options: BuildOptions) -> list[int]:
    """Return them from any table of the closure system, among whose rows they are."""
    given = rows.tolist()
    found = [given[i] for i in irreducible(given, rows.width)]
    options.check(len(found))
    return _largest_first(found)


def _largest_first(sets: Iterable[int]) -> list[int]:
    return sorted(sets, key=lambda closed: (-closed.bit_count(), members(closed)))
