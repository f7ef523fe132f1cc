"""Bulk operations on bit sets, with one interface in Python and again in C++.

A set of attributes is an `int`. Every object here is immutable, and so safe to share among threads
and among versions of a view. The modules in `python/` define the interface and document it.
"""

from typing import TYPE_CHECKING

from .choice import KERNEL
from .python.cells import Codes, code_values

if TYPE_CHECKING or KERNEL == "python":
    from .python.cells import code_columns, code_items
    from .python.chaining import ForwardChainer, cover_of_direct, grouped, minimum_cover, saturate
    from .python.count_tree import CountTree
    from .python.derive import derive
    from .python.family import Family
    from .python.geometry import count_flaws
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
    from .python.significance import log_fisher, significant
    from .python.work import take_work
else:
    from ._compiled import (
        CountTree,
        Family,
        ForwardChainer,
        IntentSearch,
        Rows,
        Search,
        Sets,
        code_columns,
        code_items,
        count_edges,
        count_flaws,
        cover_of_direct,
        derive,
        grouped,
        intents_needing,
        intents_within,
        irreducible_models,
        log_fisher,
        lower_neighbours,
        mine,
        minimum_cover,
        pseudo_intents,
        saturate,
        significant,
        sort_by_extent,
        take_work,
        upper_neighbours,
    )

__all__ = [
    "KERNEL",
    "Codes",
    "CountTree",
    "Family",
    "ForwardChainer",
    "IntentSearch",
    "Rows",
    "Search",
    "Sets",
    "code_columns",
    "code_items",
    "code_values",
    "count_edges",
    "count_flaws",
    "cover_of_direct",
    "derive",
    "grouped",
    "intents_needing",
    "intents_within",
    "irreducible_models",
    "log_fisher",
    "lower_neighbours",
    "mine",
    "minimum_cover",
    "pseudo_intents",
    "saturate",
    "significant",
    "sort_by_extent",
    "take_work",
    "upper_neighbours",
]
