"""Bulk operations on bit sets, with one interface in Python and again in C++.

A set of attributes is an `int`. Every object here is immutable, and so safe to share among threads
and among versions of a view. The modules in `python/` define the interface and document it.
"""

from typing import TYPE_CHECKING

from .choice import KERNEL

if TYPE_CHECKING or KERNEL == "python":
    from .python.cells import split_cells
    from .python.chaining import ForwardChainer, grouped, minimum_cover, saturate
    from .python.derive import derive
    from .python.family import Family
    from .python.intents import IntentSearch
    from .python.mining import mine
    from .python.neighbours import (
        count_edges,
        intents_needing,
        intents_within,
        lower_neighbours,
        sort_by_extent,
        upper_neighbours,
    )
    from .python.pseudo_intents import irreducible_models, pseudo_intents
    from .python.rows import Rows
    from .python.search import Search
    from .python.sets import Sets
else:
    from ._compiled import (
        Family,
        ForwardChainer,
        IntentSearch,
        Rows,
        Search,
        Sets,
        count_edges,
        derive,
        grouped,
        intents_needing,
        intents_within,
        irreducible_models,
        lower_neighbours,
        mine,
        minimum_cover,
        pseudo_intents,
        saturate,
        sort_by_extent,
        split_cells,
        upper_neighbours,
    )

__all__ = [
    "KERNEL",
    "Family",
    "ForwardChainer",
    "IntentSearch",
    "Rows",
    "Search",
    "Sets",
    "count_edges",
    "derive",
    "grouped",
    "intents_needing",
    "intents_within",
    "irreducible_models",
    "lower_neighbours",
    "mine",
    "minimum_cover",
    "pseudo_intents",
    "saturate",
    "sort_by_extent",
    "split_cells",
    "upper_neighbours",
]
