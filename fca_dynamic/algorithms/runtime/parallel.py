"""Run the independent parts of a build as tasks, on threads or on an executor."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from typing import NamedTuple, TypeVar

from ..._version import VERSION
from ...kernel import KERNEL, Family, Rows, Sets
from ...kernel.bits import Monitor, members, set_of
from .options import BuildOptions, LimitGuard, silent

_SECONDS_BEFORE_THREADS = 0.001  # of work, before other threads are worth starting
_POLL_SECONDS = 0.1  # between looks at Ctrl-C and the progress bar while waiting
_ENGINE = f"fca-dynamic {VERSION} with the {KERNEL} kernel"

_T = TypeVar("_T")
Members = TypeVar("Members", Family, Sets)


class Task(NamedTuple):
    """One share of the work for some attributes."""

    attributes: int
    share: int
    shares: int


Worker = Callable[[Task, Monitor], Family]


def cores() -> int:
    """Return how many cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _tasks_wanted(options: BuildOptions, per_worker: int) -> int:
    return max(per_worker * (options.workers or cores()), 0 if options.progress is silent else 64)


def divide(attributes: int, options: BuildOptions, *, split: bool) -> list[Task]:
    """Deal attributes to enough tasks to even out the load. `split` cuts a few into shares."""
    wanted, positions = _tasks_wanted(options, 16), members(attributes)
    groups = [set_of(positions[i::wanted]) for i in range(min(wanted, len(positions)))]
    shares = wanted // len(groups) if split and groups else 1
    return [Task(group, share, shares) for share in range(shares) for group in groups]


def in_shares(attributes: int, options: BuildOptions) -> list[Task]:
    """Cut work that serves all the attributes at once into shares."""
    shares = _tasks_wanted(options, 4)
    return [Task(attributes, share, shares) for share in range(shares)]


def on_threads(
    run: Callable[[Task, Monitor], _T],
    tasks: Sequence[Task],
    options: BuildOptions,
    guard: LimitGuard,
) -> list[_T]:
    """Return the tasks' results, in any order.

    The caller starts alone, so a small job starts no thread. The first error stops all threads.
    """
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
        except BaseException as error:
            errors.append(error)

    with options.progress(len(tasks)) as advance:

        def lead(made: int) -> None:
            nonlocal spare
            guard(made)
            advance(len(results))
            if errors:
                raise errors[0]
            if spare and time.perf_counter() > start + _SECONDS_BEFORE_THREADS:
                with suppress(RuntimeError):  # where no more threads can be had, fewer do the work
                    for _ in range(spare):
                        (helper := threading.Thread(target=help_out, daemon=True)).start()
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
    prepare: Callable[[Rows, int], Worker], rows: Rows, tasks: Sequence[Task], guard: LimitGuard
) -> Family:
    """Return the union of the tasks' results, computed on the executor or else on threads.

    `prepare(rows, attributes)` returns the function that runs tasks for those attributes. It is
    called once for all threads, and for an executor it is pickled and called once a task.
    """
    options = guard.options
    if not options.executor:
        worker = prepare(
            rows, set_of(a for task in tasks for a in members(task.attributes) if not task.share)
        )
        return unite(on_threads(worker, tasks, options, guard), Family(rows.width))
    job = (
        _ENGINE,
        prepare,
        rows.width,
        rows.tobytes(),
        options.limit,
        options.limit_name,
        guard.allowance,
        guard.attempt,
    )
    parts: list[Family] = []
    pending: set[Future[list[bytes]]] = set()
    try:
        for task in tasks:
            pending.add(options.executor.submit(_run_in_worker, *job, task))
        with options.progress(len(tasks)) as advance:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    parts.append(Family.frombytes(rows.width, future.result()))
                    guard(len(parts[-1]))
                advance(len(parts))
    finally:
        for future in pending:
            future.cancel()
    return unite(parts, Family(rows.width))


def _run_in_worker(
    engine: str,
    prepare: Callable[[Rows, int], Worker],
    width: int,
    rows: bytes,
    limit: int,
    limit_name: str,
    allowance: int,
    attempt: bool,
    task: Task,
) -> list[bytes]:
    """Run one task in another process, and return each sector as bytes."""
    if engine != _ENGINE:  # they might cut the work into shares differently
        raise RuntimeError(f"a worker has {_ENGINE}, but the caller has {engine}")
    guard = LimitGuard(BuildOptions(limit, limit_name), allowance, attempt=attempt)
    family = prepare(Rows.frombytes(width, rows), task.attributes)(task, guard)
    return [family.tobytes(d) for d in range(width)]


def unite(parts: list[Members], first: Members) -> Members:
    """Return the union of `first` and the `parts`, which are used up to free their memory."""
    parts.append(first)
    while len(parts) > 1:  # the smallest two at a time, so that no set is copied often
        parts.sort(key=len, reverse=True)
        parts.append(parts.pop() | parts.pop())
    return parts.pop()
