"""A canonical direct basis or D-basis, or a region of one, by searching a table.

The search for minimal transversals works on the complements of the rows, and suits dense tables.
Where a support threshold leaves few frequent sets, it is far cheaper to count through those. Both
give the same result, and `by_cheapest` sees to it that a wrong estimate costs little.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

from ..kernel import Family, Rows, Search, mine
from ..kernel.bits import full_mask, members
from .counting import estimated_steps
from .paper.bit_basis import BitBasis
from .paper.roles import AttributeRoles, D
from .runtime import costs
from .runtime.members import exchange, unite
from .runtime.options import BY_COUNTS, BuildOptions, by_cheapest
from .runtime.parallel import Worker, divide, search_in_parallel
from .runtime.specification import Restriction

_T = TypeVar("_T")


class Region(NamedTuple):
    """A part of a basis, as `Family.select` takes it."""

    targets: int
    within: int
    seeds: int | None = None

    def mining_tasks(self) -> list[tuple[int, int, int]]:
        """Return the tasks for `kernel.mine` that cover the region: one for each seed, if any."""
        if self.seeds is None:
            return [(0, self.within, self.targets)]
        tasks = []
        for x in members(self.seeds):
            seeds_up_to_x = self.seeds & full_mask(x + 1)
            tasks.append((1 << x, self.within & ~seeds_up_to_x, self.targets))
        return tasks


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
    region = Region(plan.targets, plan.roles.everything)
    query = query_of(plan, rows, region)
    tasks = divide(query.targets, plan.options, split=True)
    prepare = partial(_prepare_search, query)
    parts = search_in_parallel(prepare, Family, rows, tasks, plan.options.guard())
    return _with_binary_part(unite(parts, Family(rows.width)), plan, rows, region)


def find(plan: BitBasis, rows: Rows, region: Region) -> Family:
    """Return the implications in one region of the basis. Nothing outside it is searched."""
    found = run_query(query_of(plan, rows, region), rows, plan.options)
    return _with_binary_part(found, plan, rows, region)


def search_again(family: Family, plan: BitBasis, rows: Rows, regions: Iterable[Region]) -> Family:
    """Return `family` with some regions made exact for `rows`."""
    for region in regions:
        if region.targets and region.seeds != 0:
            family = exchange(family, family.select(*region), find(plan, rows, region))
    return family


def regions_of_roles(roles: AttributeRoles, in_premises: int, as_conclusions: int) -> list[Region]:
    """Return the regions that have the implications with attributes whose role has changed."""
    if not in_premises:
        return []
    return [
        Region(as_conclusions, roles.everything),
        Region(roles.everything ^ as_conclusions, roles.everything, in_premises),
    ]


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

    def search(attempt: BuildOptions) -> Family:
        return Search(rows, *query).run(query.targets, 0, 1, attempt.guard())

    def count(attempt: BuildOptions) -> Family:
        tasks = Region(query.targets, query.within, query.seeds).mining_tasks()
        bounds = query.min_support, Fraction(1), query.max_premise
        mined = mine(rows, tasks, *bounds, 0, 1, attempt.attempt_guard())
        mined -= mined.refined(mined)
        if mined and (query.below or query.seeds):
            return rows.witnessed(mined, query.below)
        return mined

    usable = query.within | (query.seeds or 0)
    return count_or_search(count, search, rows, query.targets, usable, query.min_support, options)


def count_or_search(
    count: Callable[[BuildOptions], _T],
    search: Callable[[BuildOptions], _T],
    rows: Rows,
    targets: int,
    usable: int,
    min_support: int,
    options: BuildOptions,
) -> _T:
    """Return the result of the cheaper way to the premises of `usable` attributes."""
    if not min_support:
        return search(options)
    if options.route:
        return count(options) if options.route == BY_COUNTS else search(options)
    counts = [count for count in rows.counts(usable) if count >= min_support]
    # The search compares the rows, and for each target tries about a quarter of the pairs.
    pairs = targets.bit_count() * len(counts) ** 2 / 4
    search_steps = 1 + rows.crosses + pairs * (1 + len(rows) / costs.ROWS_PER_SEARCH_STEP)
    count_steps = estimated_steps(counts, len(rows), min_support)
    return by_cheapest([(count_steps, count), (search_steps, search)], options)


def restricted(family: Family, restriction: Restriction, rows: Rows) -> Family:
    """Return the implications of `family` that meet the bounds on size and support."""
    if family and restriction.max_premise is not None:
        family = family.sized(0, restriction.premise_among(family.width))
    if family and restriction.min_support:
        family = rows.supported(family, restriction.support_among(len(rows)))
    return family


def _prepare_search(query: Query, rows: Rows, targets: int) -> Worker[Family]:
    search = Search(rows, *query._replace(targets=targets))
    return lambda task, monitor: search.run(*task, monitor)


def _with_binary_part(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """Add a D-basis's binary implications, of which the searches find only the unrefined ones."""
    if plan.roles.kind != D:
        return family
    targets, within, seeds = region
    # A column without rows implies all others, so the rare ones must not be listed at all.
    frequent = rows.attributes(plan.restriction.support_among(len(rows)))
    among = frequent & (within if seeds is None else seeds)
    short = plan.roles.short_implications(among, targets & plan.targets)
    return family | restricted(
        short.select(targets & plan.targets, within, seeds), plan.restriction, rows
    )
