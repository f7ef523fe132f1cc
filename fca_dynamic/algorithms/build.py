"""A basis, or a region of one, from a table: minimal-transversal search, sector by sector."""

from __future__ import annotations

import time
from functools import partial
from typing import NamedTuple

from .._version import VERSION
from ..kernel import KERNEL, Family, Rows, Search
from .paper.bit_basis import BitBasis, exchange
from .paper.roles import D
from .runtime.options import Effort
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
    """The basis with the frame and options of `plan`, from scratch and on all cores."""
    start, effort = time.perf_counter(), plan.effort
    region = Region(plan.targets, plan.frame.everything)
    query = _query(plan, rows, region)
    tasks = divide(query.targets, effort, split=True)
    if effort.executor:
        job = _ENGINE, rows.width, rows.tolist(), query, effort.max_implications
        remote = partial(_search_apart, *job)
        family = on_executor(rows.width, remote, tasks, effort)
    else:
        search = Search(rows, *query)
        family = on_threads(
            rows.width, lambda task, watch: search.run(*task, watch), tasks, effort, effort.guard()
        )
    basis = plan.revised(plan.frame, _with_short(family, plan, rows, region))
    return basis._replace(build_seconds=time.perf_counter() - start)


def find(plan: BitBasis, rows: Rows, region: Region) -> Family:
    """The implications in one region of the basis of `rows`. Nothing outside it is searched."""
    query = _query(plan, rows, region)
    family = Family(rows.width)
    if query.targets and query.seeds != 0:
        family = Search(rows, *query).run(query.targets, 0, 1, plan.effort.guard())
    return _with_short(family, plan, rows, region)


def search_again(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """`family` with one region made exact for `rows`."""
    if not region.targets or region.seeds == 0:
        return family
    return exchange(family, family.select(*region), find(plan, rows, region))


def _query(plan: BitBasis, rows: Rows, region: Region) -> _Query:
    frame, (_, min_support, max_premise) = plan.frame, plan.restriction
    return _Query(
        region.targets & plan.targets,
        region.within & frame.sources,
        None if region.seeds is None else region.seeds & frame.sources,
        frame.below,
        min(min_support, len(rows) + 1),
        frame.width if max_premise is None else min(max_premise, frame.width),
    )


def _with_short(family: Family, plan: BitBasis, rows: Rows, region: Region) -> Family:
    """The D-basis has all binary implications, while its search finds only unrefined ones."""
    if plan.frame.kind != D:
        return family
    targets, within, seeds = region
    short = plan.frame.short_implications(within if seeds is None else seeds)
    return family | plan.restriction.apply(
        short.select(targets & plan.targets, within, seeds), rows
    )


def _search_apart(
    engine: str, width: int, rows: list[int], query: _Query, limit: int, task: Task
) -> list[bytes]:
    """One task in another process."""
    if engine != _ENGINE:  # they might cut a sector into shares differently
        raise RuntimeError(f"a worker has {_ENGINE}, but the caller has {engine}")
    search = Search(Rows(width, rows), task.targets, *query[1:])
    family = search.run(*task, Effort(limit).guard())
    return [family.tobytes(d) for d in range(width)]
