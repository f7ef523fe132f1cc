"""A canonical direct basis or D-basis, or a region of one, from a table.

There are two searches, which give the same result. The search for minimal transversals works on the
complements of the rows, and suits dense tables. Where a support threshold leaves few frequent sets,
it is far cheaper to count through those, as a miner of association rules does.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import log, log1p
from typing import NamedTuple

from ..kernel import Family, Rows, Search, mine
from ..kernel.bits import members
from .paper.bit_basis import BitBasis
from .paper.roles import D
from .runtime.bounded import Restriction, exchange
from .runtime.options import Abandoned, BuildOptions, LimitGuard
from .runtime.parallel import Worker, divide, in_shares, search_in_parallel

_CERTAIN = Fraction(1)


class Region(NamedTuple):
    """A part of a basis, as `Family.select` takes it."""

    targets: int
    within: int
    seeds: int | None = None

    def mining_tasks(self) -> list[tuple[int, int, int]]:
        """Return the tasks for `kernel.mine` that cover the region: one for each seed, if any."""
        if self.seeds is None:
            return [(0, self.within, self.targets)]
        return [
            (1 << x, self.within & ~(self.seeds % (2 << x)), self.targets)
            for x in members(self.seeds)
        ]


class Query(NamedTuple):
    """The arguments of `kernel.Search`."""

    targets: int
    within: int
    seeds: int | None
    below: tuple[int, ...] | None
    min_support: int
    max_premise: int


def build(plan: BitBasis, rows: Rows) -> Family:
    """Return the implications for the roles and restriction of `plan`, found on all cores."""
    options, region = plan.options, Region(plan.targets, plan.roles.everything)
    query = query_of(plan, rows, region)
    if _few_frequent_sets(rows, query):
        with suppress(Abandoned):
            tasks, guard = in_shares(query.targets, options), _mining_guard(rows, options)
            mined = search_in_parallel(partial(prepare_mining, query, _CERTAIN), rows, tasks, guard)
            return _with_binary_part(_minimal(mined, rows, query), plan, rows, region)
    tasks = divide(query.targets, options, split=True)
    found = search_in_parallel(partial(_prepare_search, query), rows, tasks, options.guard())
    return _with_binary_part(found, plan, rows, region)


def find(plan: BitBasis, rows: Rows, region: Region) -> Family:
    """Return the implications in one region of the basis. Nothing outside it is searched."""
    found = run_query(query_of(plan, rows, region), rows, plan.options)
    return _with_binary_part(found, plan, rows, region)


def search_again(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """Return `family` with one region made exact for `rows`."""
    if not region.targets or region.seeds == 0:
        return family
    return exchange(family, family.select(*region), find(plan, rows, region))


def query_of(plan: BitBasis, rows: Rows, region: Region) -> Query:
    """Return the search for a region, narrowed by the roles and the restriction."""
    roles = plan.roles
    return Query(
        region.targets & plan.targets,
        region.within & roles.sources,
        None if region.seeds is None else region.seeds & roles.sources,
        roles.below,
        plan.restriction.support_among(len(rows)),
        plan.restriction.premise_among(roles.width),
    )


def run_query(query: Query, rows: Rows, options: BuildOptions) -> Family:
    """Return the minimal premises that a query asks for, found on this thread."""
    if not query.targets or query.seeds == 0:
        return Family(rows.width)
    if _few_frequent_sets(rows, query):
        with suppress(Abandoned):
            tasks = Region(query.targets, query.within, query.seeds).mining_tasks()
            bounds = query.min_support, _CERTAIN, query.max_premise
            return _minimal(
                mine(rows, tasks, *bounds, 0, 1, _mining_guard(rows, options)), rows, query
            )
    return Search(rows, *query).run(query.targets, 0, 1, options.guard())


def restricted(family: Family, restriction: Restriction, rows: Rows) -> Family:
    """Return the implications of `family` that meet the bounds on size and support."""
    if family and restriction.max_premise is not None:
        family = family.sized(0, restriction.premise_among(family.width))
    if family and restriction.min_support:
        family = rows.supported(family, restriction.support_among(len(rows)))
    return family


def prepare_mining(query: Query, confidence: Fraction, rows: Rows, targets: int) -> Worker:
    """Return the function that mines one share of the rules for `targets`."""
    tasks, bounds = [(0, query.within, targets)], (query.min_support, confidence, query.max_premise)
    return lambda task, monitor: mine(rows, tasks, *bounds, task.share, task.shares, monitor)


def _prepare_search(query: Query, rows: Rows, targets: int) -> Worker:
    search = Search(rows, *query._replace(targets=targets))
    return lambda task, monitor: search.run(*task, monitor)


def _few_frequent_sets(rows: Rows, query: Query) -> bool:
    """Estimate whether there are fewer frequent sets than the table has cells.

    With independent attributes, a row has as many subsets as the product of 1 + p over their
    frequencies p. A frequent set is a subset of `min_support` rows.
    """
    if not query.min_support:
        return False
    n, counts = len(rows), rows.counts(query.within | (query.seeds or 0))
    log_subsets = sum([log1p(count / n) for count in counts if count >= query.min_support])
    return log_subsets <= log(query.min_support * rows.width)


def _mining_guard(rows: Rows, options: BuildOptions) -> LimitGuard:
    """Return a monitor that abandons the mining where the estimate was far too low."""
    return LimitGuard(options, min(100_000 + len(rows) * rows.width // 4, 20_000_000), attempt=True)


def _minimal(mined: Family, rows: Rows, query: Query) -> Family:
    if not mined:
        return mined
    mined -= mined.refined(mined)
    return rows.witnessed(mined, query.below) if query.below or query.seeds else mined


def _with_binary_part(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """Add a D-basis's binary implications, of which the searches find only the unrefined ones."""
    if plan.roles.kind != D:
        return family
    targets, within, seeds = region
    short = plan.roles.short_implications(within if seeds is None else seeds)
    return family | restricted(
        short.select(targets & plan.targets, within, seeds), plan.restriction, rows
    )
