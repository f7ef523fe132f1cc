"""Run the independent parts of a build as tasks, on threads or on an executor."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import suppress
from functools import reduce
from operator import or_
from typing import Any, NamedTuple, TypeVar

from ..._version import VERSION
from ...kernel import KERNEL, CountTree, Family, Rows, Sets
from ...kernel.bits import Monitor, members, set_of
from . import costs
from .budget import Budget
from .options import BuildOptions, LimitGuard

_POLL_SECONDS = 0.1  # between looks at Ctrl-C and the progress bar while waiting
_ENGINE = f"fca-dynamic {VERSION} with the {KERNEL} kernel"

_T = TypeVar("_T")
_Part = TypeVar("_Part", Family, Sets, CountTree)


class Task(NamedTuple):
    """One share of the work for some attributes."""

    attributes: int
    share: int
    shares: int


Worker = Callable[[Task, Monitor], _T]


def cores() -> int:
    """Return how many cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _tasks_wanted(options: BuildOptions, per_worker: int) -> int:
    return per_worker * (options.workers or cores())


def deal(attributes: int, most: int) -> list[int]:
    """Deal attributes in turn to at most so many groups, none of which is empty."""
    positions = members(attributes)
    return [set_of(positions[i::most]) for i in range(min(most, len(positions)))]


def divide(
    attributes: int, options: BuildOptions, *, split: bool, per_worker: int = costs.MOST_TASKS
) -> list[Task]:
    """Deal attributes to enough tasks to even out the load. `split` cuts a few into shares."""
    wanted = _tasks_wanted(options, per_worker)
    groups = deal(attributes, wanted)
    shares = wanted // len(groups) if split and groups else 1
    return [Task(group, share, shares) for share in range(shares) for group in groups]


def in_shares(attributes: int, options: BuildOptions, per_worker: int = 4) -> list[Task]:
    """Cut work that serves all the attributes at once into shares."""
    shares = _tasks_wanted(options, per_worker)
    return [Task(attributes, share, shares) for share in range(shares)]


def on_threads(
    run: Callable[[Task, Monitor], _T],
    tasks: Sequence[Task],
    guard: LimitGuard,
) -> list[_T]:
    """Return the tasks' results, in any order.

    The caller starts alone, so a small job starts no thread. The first error stops all threads.
    """
    options = guard.options
    spare = min(options.workers or cores(), len(tasks)) - 1 if KERNEL == "compiled" else 0
    todo = iter(tasks)  # taking the next item of a list is atomic
    results: list[_T] = []
    errors: list[BaseException] = []
    helpers: list[threading.Thread] = []
    start = time.perf_counter()

    def work(monitor: Monitor) -> None:
        for task in todo:
            results.append(run(task, monitor))

    def help_out() -> None:
        try:
            work(guard)
            guard(0)
        except BaseException as error:
            errors.append(error)

    with options.progress(len(tasks)) as advance:

        def lead(made: int) -> None:
            nonlocal spare
            guard(made)
            advance(len(results))
            if errors:
                raise errors[0]
            if (
                spare
                and len(results) < len(tasks)
                and time.perf_counter() > start + costs.SECONDS_BEFORE_THREADS
            ):
                with suppress(RuntimeError):  # where no more threads can be had, fewer do the work
                    for _ in range(spare):
                        helper = threading.Thread(target=help_out, daemon=True)
                        helper.start()
                        helpers.append(helper)
                spare = 0

        try:
            work(lead)
            spare = 0
            for helper in helpers:
                while helper.is_alive():
                    helper.join(_POLL_SECONDS)
                    lead(0)
            lead(0)
        finally:
            guard.cancel()
            for helper in helpers:
                helper.join()
    return results


def search_in_parallel(
    prepare: Callable[[Rows, int], Worker[_Part]],
    kind: type[_Part],
    rows: Rows,
    tasks: Sequence[Task],
    guard: LimitGuard,
) -> list[_Part]:
    """Return the tasks' results, computed on the executor or else on threads.

    `prepare(rows, attributes)` returns the function that runs tasks for those attributes. It is
    called once for all threads, and for an executor it is pickled and called once a task.
    """
    if guard.options.executor:
        return on_executor(prepare, kind, rows, tasks, guard)
    attributes = reduce(or_, [task.attributes for task in tasks], 0)
    return on_threads(prepare(rows, attributes), tasks, guard)


class _Job(NamedTuple):
    """All that another process needs to run the tasks of one search."""

    engine: str
    prepare: Callable[[Rows, int], Worker[Any]]
    width: int
    rows: bytes
    options: BuildOptions
    steps: float
    most: int
    attempt: bool


def on_executor(
    prepare: Callable[[Rows, int], Worker[_Part]],
    kind: type[_Part],
    rows: Rows,
    tasks: Sequence[Task],
    guard: LimitGuard,
) -> list[_Part]:
    """Return the tasks' results, which travel as bytes and are of the type `kind`."""
    options = guard.options
    assert options.executor
    budget = options.budget or Budget()
    limits = BuildOptions(options.limit, options.limit_name)
    table = rows.tobytes()
    job = _Job(
        _ENGINE, prepare, rows.width, table, limits, budget.left(), guard.most, guard.attempt
    )
    parts: list[_Part] = []
    pending: set[Future[tuple[bytes, int]]] = set()
    try:
        for task in tasks:
            pending.add(options.executor.submit(_run_in_worker, job, task))
        with options.progress(len(tasks)) as advance:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                # `wait` never hears of a future that was cancelled as its executor shut down.
                if any(future.cancelled() for future in pending):
                    raise CancelledError("the executor cancelled a task, so nothing was built")
                for future in done:
                    data, steps = future.result()
                    parts.append(kind.frombytes(rows.width, data))
                    budget.count(steps)
                    guard(0 if kind is CountTree else len(parts[-1]))
                advance(len(parts))
    finally:
        for future in pending:
            future.cancel()
    return parts


def _run_in_worker(job: _Job, task: Task) -> tuple[bytes, int]:
    """Run one task in another process, and return its result as bytes, and its steps."""
    if job.engine != _ENGINE:  # they might cut the work into shares differently
        raise RuntimeError(f"a worker has {_ENGINE}, but the caller has {job.engine}")
    rows = Rows.frombytes(job.width, job.rows)
    worker = job.prepare(rows, task.attributes)
    budget = Budget(job.steps)
    guard = LimitGuard(job.options._replace(budget=budget), job.most, attempt=job.attempt)
    return worker(task, guard).tobytes(), budget.spent
