"""Builds on threads and executors."""

import threading
import time
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from multiprocessing import get_context

import pytest

from fca_dynamic import LimitError
from fca_dynamic.algorithms.runtime import parallel
from fca_dynamic.algorithms.runtime.options import BuildOptions
from fca_dynamic.kernel import Family

from ...samples import IS_WINE, members_of, needs_compiled, random_context

SHAPES = [{}, {"kind": "d", "system": "standard", "min_support": 1}, {"targets": ["m3"]}]


@pytest.fixture
def context():
    return random_context(60, 18)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("workers", [2, 5])
def test_threads_give_the_same(context, shape, workers, monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 0)
    monkeypatch.setattr(parallel, "KERNEL", "compiled")  # or the Python kernel would start none
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: [started.append(t), start(t)])
    assert context.attach_basis(**shape, workers=workers) == context.attach_basis(
        **shape, workers=1
    )
    assert len(started) >= workers - 1


def test_a_small_job_starts_no_thread(drinks, monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 60)
    monkeypatch.delattr(threading.Thread, "start")
    assert drinks.attach_basis(workers=8)


def test_a_build_goes_on_where_no_thread_can_be_had(context, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 0)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert context.attach_basis(workers=2) == context.attach_basis(workers=1)


def test_a_lone_target_is_split(context):
    sizes = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *arguments):
            future = super().submit(*arguments)
            sizes.append(len(future.result()[0]))
            return future

    with Recording() as executor:
        basis = context.attach_basis(targets=["m3"], executor=executor)
    assert basis == context.attach_basis(targets=["m3"])
    assert max(sizes) < sum(sizes) / 2


def check(context, executor):
    for shape in SHAPES:
        assert context.attach_basis(**shape, executor=executor) == context.attach_basis(**shape)
    assert context.attach_rules(0.8, min_support=3, executor=executor) == context.attach_rules(
        0.8, min_support=3
    )
    assert context.attach_rules(significance=0.9, executor=executor) == context.attach_rules(
        significance=0.9
    )
    for table, support in (context, 0), (random_context(300, 40, 0.08), 2):
        remote = table.copy().attach_lattice(min_support=support, executor=executor)
        assert members_of(remote) == members_of(table.copy().attach_lattice(min_support=support))
    with pytest.raises(LimitError):
        context.attach_basis(executor=executor, max_implications=3)


@pytest.mark.skipif(IS_WINE, reason="Wine's pipes lose the empty messages that wake a process pool")
def test_processes(context):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        check(context, executor)
    context.remove_objects(context.objects[:50])  # a rebuild, after the executor has gone
    assert context.bases[0] == context.bases[1]


def test_a_dask_cluster(context):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        check(context, client)


def test_a_failure_cancels_the_tasks_that_wait(context):
    futures = []

    class Stalling(Executor):
        def submit(self, *arguments):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(OSError("the worker went away"))
            return futures[-1]

    with pytest.raises(OSError, match="went away"):
        context.attach_basis(executor=Stalling())
    assert {future.cancelled() for future in futures[1:]} == {True}


def test_the_limit_counts_the_results_of_all_tasks_together(context):
    limit, futures, sizes = len(context.attach_basis()) // 2, [], []

    class StallingPastTheLimit(Executor):
        def submit(self, function, *arguments):
            futures.append(future := Future())
            if sum(sizes) <= limit:
                future.set_result(result := function(*arguments))
                sizes.append(len(Family.frombytes(len(context.properties), result[0])))
            return future

    give_up = threading.Timer(30, lambda: futures[-1].set_exception(TimeoutError()))
    give_up.start()
    try:
        with pytest.raises(LimitError):
            context.attach_basis(executor=StallingPastTheLimit(), max_implications=limit)
    finally:
        give_up.cancel()
    assert max(sizes) <= limit and futures[-1].cancelled()


def test_a_worker_with_another_release_is_refused(context, monkeypatch):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, function, job, task):
            return super().submit(function, job._replace(engine="fca-dynamic 0.0"), task)

    with Elsewhere() as executor, pytest.raises(RuntimeError, match="a worker has"):
        context.attach_basis(executor=executor)


@needs_compiled
@pytest.mark.parametrize("failing", ["caller", "helper"])
def test_an_error_in_one_thread_stops_the_other(failing, monkeypatch):
    monkeypatch.setattr("fca_dynamic.algorithms.runtime.costs.SECONDS_BEFORE_THREADS", 0)
    options, both, stopped = BuildOptions(workers=2), threading.Barrier(2), []

    def run(task, monitor):
        monitor(0)
        both.wait(60)
        if (threading.current_thread() is threading.main_thread()) == (failing == "caller"):
            raise ZeroDivisionError
        try:
            for _ in range(2000):
                monitor(0)
                time.sleep(0.005)
        except Exception:
            stopped.append(task)
            raise

    with pytest.raises(ZeroDivisionError):
        parallel.on_threads(run, [1, 2], options.guard())
    assert len(stopped) == 1


def test_a_build_ends_when_its_futures_are_cancelled():
    class Cancelling(Executor):
        def submit(self, *_):
            future = Future()
            future.cancel()
            return future

    context = random_context(20, 8)
    with pytest.raises(CancelledError, match="nothing was built"):
        context.attach_basis(executor=Cancelling())
    assert context.views == ()
