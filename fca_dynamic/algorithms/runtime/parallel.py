"""Sectors are independent, so a build is a list of tasks for threads or an executor."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import NamedTuple

from ...kernel import KERNEL, Family
from ...kernel.bits import Monitor, members, set_of
from .options import BuildOptions, LimitGuard, silent

_SECONDS_BEFORE_THREADS = 0.001  # seconds of work before other threads are worth starting
_POLL_SECONDS = 0.1  # seconds between looks at Ctrl-C and the progress bar while waiting


class Task(NamedTuple):
    """One share of the sectors of some targets."""

    targets: int
    share: int
    shares: int


def cores() -> int:
    """How many cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def divide(targets: int, options: BuildOptions, *, split: bool) -> list[Task]:
    """Enough tasks to even out the load. With `split`, few targets are cut into shares."""
    wanted = max(16 * (options.workers or cores()), 0 if options.progress is silent else 64)
    positions = members(targets)
    groups = [set_of(positions[i::wanted]) for i in range(min(wanted, len(positions)))]
    shares = wanted // len(groups) if split and groups else 1
    return [Task(group, share, shares) for share in range(shares) for group in groups]


def on_threads(
    width: int,
    run: Callable[[Task, Monitor], Family],
    tasks: Sequence[Task],
    options: BuildOptions,
    guard: LimitGuard,
) -> Family:
    """The union of the tasks' results. The caller starts alone, so a small job meets no thread."""
    spare = min(options.workers or cores(), len(tasks)) - 1 if KERNEL == "compiled" else 0
    todo, lock = iter(tasks), threading.Lock()
    parts: list[Family] = []
    helpers: list[Future[None]] = []
    start = time.perf_counter()

    def work(monitor: Monitor) -> None:
        while True:
            with lock:
                task = next(todo, None)
            if task is None:
                return
            parts.append(run(task, monitor))

    with ThreadPoolExecutor(max(spare, 1)) as pool, options.progress(len(tasks)) as advance:

        def lead(made: int) -> None:
            nonlocal spare
            guard(made)
            advance(len(parts))
            for helper in helpers:
                if helper.done():
                    helper.result()
            if spare and time.perf_counter() > start + _SECONDS_BEFORE_THREADS:
                helpers.extend(_start(pool, lambda: work(guard), spare))
                spare = 0

        try:
            work(lead)
            while wait(helpers, _POLL_SECONDS).not_done:
                lead(0)
            for helper in helpers:
                helper.result()
        finally:
            guard.cancel()
    return _unite(width, parts)


def _start(pool: ThreadPoolExecutor, work: Callable[[], None], n: int) -> Iterator[Future[None]]:
    with suppress(RuntimeError):  # where no more threads can be had, fewer do the work
        for _ in range(n):
            yield pool.submit(work)


def on_executor(
    width: int, run: Callable[[Task], list[bytes]], tasks: Sequence[Task], options: BuildOptions
) -> Family:
    """The same on `options.executor`. `run` can be pickled, and returns each sector as bytes."""
    assert options.executor
    guard = options.guard()
    parts: list[Family] = []
    pending: set[Future[list[bytes]]] = set()
    try:
        pending.update(options.executor.submit(run, task) for task in tasks)
        with options.progress(len(tasks)) as advance:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    parts.append(Family.frombytes(width, future.result()))
                    guard(len(parts[-1]))
                advance(len(parts))
    finally:
        for future in pending:
            future.cancel()
    return _unite(width, parts)


def _unite(width: int, parts: list[Family]) -> Family:
    while len(parts) > 1:  # in pairs, so that no premise is copied often
        parts.append(parts.pop(0) | parts.pop(0))
    return parts[0] if parts else Family(width)
