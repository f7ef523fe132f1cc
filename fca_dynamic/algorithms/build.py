"""A basis, or a region of one, from a table: minimal-transversal search, sector by sector."""

from __future__ import annotations

import time
from functools import partial
from typing import NamedTuple

from .._version import VERSION
from ..kernel import KERNEL, Family, Rows, Search
from .paper.bit_basis import BitBasis, exchange
from .paper.roles import D
from .runtime.options import BuildOptions
from .runtime.parallel import Task, divide, on_executor, on_threads

_ENGINE = f"fca-dynamic {VERSION} with the {KERNEL} kernel"


class Region(NamedTuple):
    """A part of a basis, as `Family.select` takes it."""

    targets: int
    within: int
    seeds: int | None = None


class _Query(NamedTuple):
    targets: int
    within: int
    seeds: int | None
    below: tuple[int, ...] | None
    min_support: int
    max_premise: int


def build(plan: BitBasis, rows: Rows) -> BitBasis:
    """The basis with the roles and options of `plan`, from scratch and on all cores."""
    start, options = time.perf_counter(), plan.options
    region = Region(plan.targets, plan.roles.everything)
    query = _query(plan, rows, region)
    tasks = divide(query.targets, options, split=True)
    if options.executor:
        job = _ENGINE, rows.width, rows.tolist(), query, options.max_implications
        remote = partial(_search_in_worker, *job)
        family = on_executor(rows.width, remote, tasks, options)
    else:
        search = Search(rows, *query)
        family = on_threads(
            rows.width,
            lambda task, monitor: search.run(*task, monitor),
            tasks,
            options,
            options.guard(),
        )
    basis = plan.revised(plan.roles, _with_short(family, plan, rows, region))
    return basis._replace(build_seconds=time.perf_counter() - start)


def find(plan: BitBasis, rows: Rows, region: Region) -> Family:
    """The implications in one region of the basis of `rows`. Nothing outside it is searched."""
    query = _query(plan, rows, region)
    family = Family(rows.width)
    if query.targets and query.seeds != 0:
        family = Search(rows, *query).run(query.targets, 0, 1, plan.options.guard())
    return _with_short(family, plan, rows, region)


def search_again(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """`family` with one region made exact for `rows`."""
    if not region.targets or region.seeds == 0:
        return family
    return exchange(family, family.select(*region), find(plan, rows, region))


def _query(plan: BitBasis, rows: Rows, region: Region) -> _Query:
    roles, (_, min_support, max_premise) = plan.roles, plan.restriction
    return _Query(
        region.targets & plan.targets,
        region.within & roles.sources,
        None if region.seeds is None else region.seeds & roles.sources,
        roles.below,
        min(min_support, len(rows) + 1),
        roles.width if max_premise is None else min(max_premise, roles.width),
    )


def _with_short(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """The D-basis has all binary implications, while its search finds only unrefined ones."""
    if plan.roles.kind != D:
        return family
    targets, within, seeds = region
    short = plan.roles.short_implications(within if seeds is None else seeds)
    return family | plan.restriction.apply(
        short.select(targets & plan.targets, within, seeds), rows
    )


def _search_in_worker(
    engine: str, width: int, rows: list[int], query: _Query, limit: int, task: Task
) -> list[bytes]:
    """One task in another process."""
    if engine != _ENGINE:  # they might cut a sector into shares differently
        raise RuntimeError(f"a worker has {_ENGINE}, but the caller has {engine}")
    search = Search(Rows(width, rows), task.targets, *query[1:])
    family = search.run(*task, BuildOptions(limit).guard())
    return [family.tobytes(d) for d in range(width)]
