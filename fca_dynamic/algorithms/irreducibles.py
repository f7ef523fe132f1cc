"""The meet-irreducible closed sets of a closure system: the rows of its smallest table."""

from __future__ import annotations

from ..kernel import Family, Rows, Search
from ..kernel.bits import full_mask, members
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
    for d in range(width):
        rows = Rows(width + 1, [everything ^ p for p in [1 << d, *direct_basis.premises(d)]])
        search = Search(rows, imaginary, everything, None, None, 0, width)
        lacked = search.run(imaginary, 0, 1, options.guard()).premises(width)
        found.update(everything ^ one for one in lacked)
        options.check(len(found))
    return sorted(found, key=lambda closed: (-closed.bit_count(), members(closed)))
