"""Batches, subscribers, threads, asyncio tasks and forks."""

import asyncio
import copy
import gc
import pickle
import random
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, repeat

import pytest

from fca_dynamic import Context
from fca_dynamic.live.store import RevisionStore

from ..oracle import pairs
from ..samples import (
    assert_exact,
    attach_every_view,
    exponential,
    needs_linux,
    oracle_of,
    random_context,
    run_python,
    state_of,
)

SODA = "hot soda", ["hot", "fizzy"]
SHAKE = "milk shake", ["milk", "sweet"]


def test_a_batch_is_one_net_change(drinks):
    heard, before = [], pairs(drinks.basis)
    drinks.basis.subscribe(heard.append)
    with drinks.batch() as change:
        drinks.add_object(*SODA)
        drinks.add_object(*SHAKE)
        drinks.remove_object("hot soda")
        assert_exact(drinks.basis, oracle_of(drinks))
        assert not heard
    after = pairs(drinks.basis)
    assert (pairs(change.added), pairs(change.removed)) == (after - before, before - after)
    assert [(c.added, c.removed) for c in heard] == [(change.added, change.removed)]


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_rollback(drinks, error):
    heard = []
    drinks.basis.subscribe(heard.append)
    before, size = state_of(drinks), len(drinks.lattice)
    with pytest.raises(error), drinks.batch() as change:
        drinks.remove_object("latte")
        with drinks.batch():
            drinks.remove_property("milk")
        assert len(drinks.lattice) < size
        raise error
    assert (state_of(drinks), len(drinks.lattice), heard, bool(change)) == (before, size, [], False)


def test_an_inner_batch_rolls_back_alone(drinks):
    with drinks.batch():
        drinks.add_object(*SODA)
        with pytest.raises(KeyError), drinks.batch():
            drinks.add_object(*SHAKE)
            drinks.remove_object("tea")
    assert drinks.objects[-2:] == ("soda water", "hot soda")


def test_a_basis_attached_in_a_batch_survives_its_rollback(drinks):
    with pytest.raises(ZeroDivisionError), drinks.batch():
        drinks.add_property("brown", ["cola", "cocoa"])
        bases = drinks.basis, drinks.attach_basis("d", targets=["brown", "hot"])
        raise ZeroDivisionError
    assert bases[1].targets == ("hot",)
    for basis in bases:
        assert_exact(basis, oracle_of(drinks))


def test_a_subscriber_hears_its_own_basis(drinks):
    heard = []
    drinks.attach_basis()
    basis = drinks.attach_basis(targets=["hot"])
    unsubscribe = basis.subscribe(heard.append)
    assert drinks.add_object("hot cola", ["hot", "sweet", "caffeine"])
    assert not heard
    change = drinks.add_object("milk soda", ["milk", "fizzy"])
    assert heard.pop().removed == change[basis].removed != change.removed
    unsubscribe()
    drinks.remove_object("milk soda")
    assert not heard
    basis = drinks.basis
    basis.subscribe(heard.append)
    drinks.detach(basis)
    assert basis.add_closed_set(SHAKE[1]).added == heard.pop().added


def test_a_subscriber_that_raises_or_edits(drinks, caplog):
    basis = drinks.basis
    mirror = set(basis)

    def edit(change):
        if "milk shake" not in drinks.objects:
            drinks.add_object(*SHAKE)

    def follow(change):
        assert change.removed <= mirror
        mirror.symmetric_difference_update(change.removed | change.added)

    for subscriber in (lambda change: 1 / 0), edit, follow:
        basis.subscribe(subscriber)
    drinks.add_object(*SODA)
    assert mirror == basis
    assert_exact(basis, oracle_of(drinks))
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError] * 2


def test_other_threads_do_not_see_an_open_batch(drinks):
    before = state_of(drinks)
    with ThreadPoolExecutor(1) as pool, drinks.batch():
        drinks.add_object(*SODA)
        assert pool.submit(state_of, drinks).result(timeout=60) == before


def test_threads_edit_and_read_at_once():
    context = random_context(40, 12)
    bases = context.attach_basis(), context.attach_basis("d", system="standard")

    def edit(seed):
        chance = random.Random(seed)
        for i in range(25):
            context.add_object(f"t{seed}.{i}", chance.sample(context.properties, 5))
            if i % 5:
                context.remove_object(f"t{seed}.{i}")

    def read():
        for _ in range(15):
            seen = context.copy()
            assert seen.basis == Context(*seen.definition()).basis
            assert "m1" in bases[1].closure(["m1"])
            assert Context.fromstring(context.tostring("cxt")).properties == seen.properties

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(5) as pool:
            for job in [
                *(pool.submit(edit, i) for i in range(3)),
                pool.submit(read),
                pool.submit(read),
            ]:
                job.result()
    finally:
        sys.setswitchinterval(interval)
    assert len(context.objects) == 55
    fresh = Context(*context.definition())
    assert bases == (fresh.attach_basis(), fresh.attach_basis("d", system="standard"))


def test_a_subscriber_that_joins_in_a_batch_hears_only_what_follows(drinks):
    heard = []
    with drinks.batch():
        drinks.add_object(*SODA)
        basis = drinks.attach_basis()
        seen = set(basis)
        basis.subscribe(heard.append)
        drinks.add_object(*SHAKE)
    (change,) = heard
    assert (set(change.removed), set(change.added)) == (seen - set(basis), set(basis) - seen)


def test_targets_follow_a_rename_that_is_rolled_back(drinks):
    with pytest.raises(ZeroDivisionError), drinks.batch():
        drinks.rename_property("hot", "warm")
        basis = drinks.attach_basis(targets=["warm"])
        raise ZeroDivisionError
    assert basis.targets == ("hot",)
    assert_exact(basis, oracle_of(drinks))


@pytest.mark.parametrize("fails", [True, False])
def test_a_view_detached_in_a_batch_keeps_the_edits_that_stand(drinks, fails):
    basis, heard = drinks.attach_basis(), []
    basis.subscribe(heard.append)
    before = set(basis)
    with suppress(ZeroDivisionError), ThreadPoolExecutor(1) as pool, drinks.batch():
        drinks.add_object(*SHAKE)
        drinks.detach(basis)
        assert pool.submit(set, basis).result() == before
        if fails:
            raise ZeroDivisionError
    assert (drinks.views, len(heard), set(basis) == before) == ((), 0 if fails else 1, fails)
    assert_exact(basis, oracle_of(drinks))


def test_the_limit_applies_to_the_table_of_the_batch(caplog):
    context = exponential(8)
    with pytest.raises(ZeroDivisionError), context.batch():
        context.remove_property("m16")
        basis = context.attach_basis(max_implications=100)
        raise ZeroDivisionError
    assert (context.views, len(basis)) == ((), 16)
    assert "is detached" in caplog.text


def test_unsubscribing_twice_ends_one_subscription(drinks):
    heard = []
    stop = drinks.basis.subscribe(heard.append)
    drinks.basis.subscribe(heard.append)
    stop()
    stop()
    drinks.add_object(*SHAKE)
    assert len(heard) == 1


def test_a_deep_copy_keeps_the_options(drinks):
    drinks.attach_basis(workers=3)
    assert copy.deepcopy(drinks).basis._state().basis.options.workers == 3


@pytest.mark.parametrize(
    "read",
    [str, repr, lambda view: view == view, lambda view: view._repr_html_()],
    ids=["str", "repr", "equal", "html"],
)
def test_one_call_reads_one_revision(drinks, read, monkeypatch):
    """The table is edited at every look at the store, so a second look would see another."""
    for thing in [drinks, *attach_every_view(drinks)]:
        expected = read(thing)
        other = drinks.copy()
        other._store = copy.deepcopy(drinks._store)
        other.add_objects(dict([SODA, SHAKE]))
        revisions = chain([drinks._store.current], repeat(other._store.current))
        with monkeypatch.context() as patch:
            patch.setattr(RevisionStore, "current", property(lambda _, r=revisions: next(r)))
            assert read(thing) == expected


def test_a_change_weighs_what_it_changed():
    context = Context.frombaskets([["a", "b"], ["b", "c"]] * 20_000)
    attach_every_view(context)
    change = context.add_object("odd", ["a", "c"])
    assert len(pickle.dumps(change)) < 10_000
    assert str(pickle.loads(pickle.dumps(change))) == str(change) != "no change"
    table = weakref.ref(context._table())
    context.remove_object("odd")
    gc.collect()
    assert table() is None


def test_a_task_that_meets_the_batch_of_another_is_refused(drinks):
    async def slow():
        with drinks.batch():
            drinks.add_object(*SODA)
            await asyncio.sleep(0)

    async def quick():
        assert SODA[0] not in drinks.objects
        with pytest.raises(RuntimeError, match="another asyncio task"):
            drinks.add_object(*SHAKE)

    async def both():
        await asyncio.gather(slow(), quick())

    asyncio.run(both())
    assert drinks.objects[-2:] == ("soda water", "hot soda")


@needs_linux
def test_a_forked_child_edits_the_last_committed_table():
    code = """
import os, signal, threading
import fca_dynamic
context, opened = fca_dynamic.example(), threading.Event()
def hold():
    with context.batch():
        context.add_object("draft")
        opened.set()
        threading.Event().wait()
threading.Thread(target=hold, daemon=True).start()
opened.wait()
if not os.fork():
    signal.alarm(60)
    context.add_object("child")
    print("draft" in context.objects, context.objects[-1], flush=True)
    os._exit(0)
os.wait()
"""
    assert run_python(code) == "False child\n"


def test_the_process_ends_well_while_a_daemon_thread_edits():
    code = """
import threading, time
from tests.samples import random_context
context = random_context(60, 16)
context.attach_basis()
def edit():
    while True:
        context.add_object("x", context.properties[:9])
        context.remove_object("x")
for _ in range(3):
    threading.Thread(target=edit, daemon=True).start()
time.sleep(0.1)
print("done")
"""
    assert {run_python(code) for _ in range(3)} == {"done\n"}


def test_a_batch_that_fails_to_open_by_hand_takes_no_later_edit(drinks, monkeypatch):
    def interrupt(store, revision):
        raise KeyboardInterrupt

    batch = drinks.batch()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(RevisionStore, "_with_arrivals", interrupt)
        batch.__enter__()
    heard = []
    drinks.attach_basis().subscribe(heard.append)
    drinks.add_object("everything", drinks.properties[::2])
    assert len(heard) == 1


def test_an_edit_from_within_the_records_of_another_is_refused():
    context = Context.frombaskets([["a", "b"], ["b"]])
    basis = context.attach_basis()
    before = context.objects, set(basis)

    def baskets():
        context.add_object("inner", ["a"])
        yield ["a", "b"]

    with pytest.raises(RuntimeError, match="Collect them in a list"):
        context.add_records(baskets())
    assert (context.objects, set(basis)) == before
