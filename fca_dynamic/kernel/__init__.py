"""Bulk operations on bit sets, with one interface in Python and again in C++.

A set of attributes is an `int`. Every object here is immutable, and so safe to share among threads
and among versions of a view. The modules in `python/` define the interface and document it.
"""

# Every name that is imported here is offered to the other layers.
# mypy: implicit-reexport
# ruff: noqa: F401

from typing import TYPE_CHECKING

from .choice import KERNEL
from .python.cells import Codes, code_values

if TYPE_CHECKING or KERNEL == "python":
    from .python.agreements import Agreements
    from .python.cells import code_items, code_lists
    from .python.chaining import (
        ForwardChainer,
        grouped,
        minimum_cover,
        saturate,
        with_closures,
    )
    from .python.closures import SingleClosures
    from .python.columns import (
        compacted,
        gather,
        hash_records,
        join_lines,
        names_in_set,
        order_by,
        set_of_names,
        tuples_of,
    )
    from .python.count_tree import CountTree
    from .python.cover import closed_above, cover_of_direct, rules_below
    from .python.derive import derive
    from .python.extensions import extensions
    from .python.family import Family
    from .python.geometry import count_flaws
    from .python.intents import IntentSearch
    from .python.member_list import MemberList, PremiseIndex
    from .python.mining import mine
    from .python.neighbours import (
        count_edges,
        intents_needing,
        lower_neighbours,
        upper_neighbours,
    )
    from .python.pseudo_intents import irreducible_models, pseudo_intents
    from .python.rows import Rows
    from .python.search import Search
    from .python.sets import Sets
    from .python.significance import log_fisher, search_significant, significant
    from .python.sparse_chaining import SparseChainer
    from .python.supports import ExtentOrder, Supports, extents
    from .python.work import take_work
else:
    from ._compiled import *  # noqa: F403
