"""Batches, subscribers, threads, and interruption at any line."""

import inspect
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from fca_dynamic import Context

from ..oracle import pairs
from ..samples import assert_exact, oracle_of, random_context, state_of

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
    drinks.detach_basis(basis)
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


@pytest.mark.parametrize(
    "edit",
    [
        lambda context: context.add_object(*SHAKE),
        lambda context: context.remove_objects(["latte", "cola"]),
        lambda context: context.add_property("brown", ["cola"]),
    ],
)
def test_an_interruption_in_any_call_leaves_all_as_it_was(drinks, edit):
    drinks.attach_basis()
    drinks.attach_basis("d", system="standard")
    before, tracing = state_of(drinks), sys.gettrace()
    for moment in count(0, 3):
        calls = count()

        def interrupt(frame, event, argument, moment=moment, calls=calls):
            plain_call = (
                "fca_dynamic" in frame.f_code.co_filename
                and not frame.f_code.co_flags & inspect.CO_GENERATOR
            )
            if plain_call and next(calls) == moment:
                raise KeyboardInterrupt

        sys.settrace(interrupt)
        try:
            edit(drinks)
            break
        except KeyboardInterrupt:
            assert state_of(drinks) == before
        finally:
            sys.settrace(tracing)
    assert moment > 30
    assert_exact(drinks.bases[1], oracle_of(drinks))
