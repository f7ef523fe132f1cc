"""Bases that are too large, Ctrl-C, and running out of memory."""

import pytest

from fca_dynamic import Basis, LimitError

from ...samples import (
    exponential,
    needs_linux,
    random_context,
    run_python,
    state_of,
)

PRELUDE = """
import os, resource, signal, threading, time
import pytest
from fca_dynamic import Basis, LimitError, KERNEL
from tests.samples import exponential, state_of

def cap(megabytes):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    wanted = used + (megabytes << 20)
    resource.setrlimit(resource.RLIMIT_AS, (wanted if soft < 0 else min(soft, wanted), hard))

context = exponential(40)
context.attach_basis(max_premise=1)
before = state_of(context)
pairs = [([f"m{2 * i + j}"], [f"x{i}"]) for i in range(40) for j in (0, 1)]
pairs.append(([f"x{i}" for i in range(40)], ["goal"]))
names = sorted({name for pair in pairs for side in pair for name in side})
ENDLESS = {"max_implications": 10**30}
small = Basis.fromimplications(pairs, names, "d", **ENDLESS)
"""


def test_the_limit_is_exact():
    size = len(random_context(20, 9).basis)
    assert len(random_context(20, 9).attach_basis(max_implications=size)) == size
    with pytest.raises(LimitError, match=r"max_implications=.*targets, min_support or max_premise"):
        random_context(20, 9).attach_basis(max_implications=size - 1)


def test_an_edit_past_the_limit_changes_no_basis():
    context = exponential(7)
    context.add_object("blocker", context.properties[:-1])
    context.attach_basis(max_premise=2)
    context.attach_basis(targets=["m14"], max_implications=20)
    before = state_of(context)
    with pytest.raises(LimitError):
        context.remove_object("blocker")
    with pytest.raises(LimitError):
        context.set_property("m14", ["blocker"])
    with pytest.raises(LimitError):
        context.remove_objects(["g0", "blocker"])
    assert state_of(context) == before


def test_table_free_work_past_the_limit():
    basis = Basis.fromstring("a -> x\nb -> y\nx, y -> d", kind="d", max_implications=3)
    before = list(basis)
    for call in lambda: basis.convert("canonical-direct"), lambda: basis.add_closed_set(["a", "b"]):
        with pytest.raises(LimitError):
            call()
    assert list(basis) == before


def test_deriving_an_exponential_basis_is_refused():
    with pytest.raises(LimitError):
        exponential(40).attach_basis("d").convert("canonical-direct")
    rules = [([f"a{i}", f"b{i}"], [f"x{i}"]) for i in range(30)]
    rules.append(([f"x{i}" for i in range(30)], ["goal"]))
    properties = sorted({name for rule in rules for side in rule for name in side})
    for kind in "canonical-direct", "d":
        with pytest.raises(LimitError):
            Basis.fromimplications(rules, properties, kind)


@needs_linux
def test_two_to_the_forty_premises_under_a_memory_cap():
    code = """
cap(1500)
limit = {} if KERNEL == "compiled" else {"max_implications": 100_000}
with pytest.raises(LimitError):
    context.attach_basis(workers=2, **limit)
assert state_of(context) == before
context.add_object("blocker", context.properties[:-1])
basis = context.attach_basis(targets=["m80"], **limit)
with pytest.raises(LimitError):
    context.remove_object("blocker")
print(len(basis), context.objects[-1])
"""
    assert run_python(PRELUDE + code) == "0 blocker\n"


@needs_linux
def test_ctrl_c_stops_endless_work():
    code = """
cap(3000)
signal.signal(signal.SIGINT, signal.default_int_handler)
for call in (
    lambda: context.attach_basis(workers=2, **ENDLESS),
    lambda: small.convert("canonical-direct"),
    lambda: small.add_closed_set([name for name in names if name[0] == "m"]),
):
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()
print(state_of(context) == before, len(small))
"""
    assert run_python(PRELUDE + code) == "True 81\n"


@needs_linux
def test_running_out_of_memory():
    code = """
cap(150 if KERNEL == "compiled" else 20)
for workers in 1, 2:
    with pytest.raises(MemoryError):
        context.attach_basis(workers=workers, **ENDLESS)
print(state_of(context) == before, len(context.add_object("empty").added))
"""
    assert run_python(PRELUDE + code) == "True 0\n"


@needs_linux
def test_two_to_the_forty_concepts_and_rules_under_a_memory_cap():
    code = """
cap(1500)
from tests.samples import context_of
limit = 10_000_000 if KERNEL == "compiled" else 20_000
properties = [f"m{i}" for i in range(40)]
lacking_one = context_of(properties, [set(properties) - {p} for p in properties])
with pytest.raises(LimitError, match="max_concepts"):
    lacking_one.attach_lattice(max_concepts=limit, workers=2)
if KERNEL == "compiled":
    with pytest.raises(LimitError, match="max_rules"):
        lacking_one.attach_rules(0.99, workers=2)
signal.signal(signal.SIGINT, signal.default_int_handler)
for call in (
    lambda: lacking_one.attach_lattice(max_concepts=10**30, workers=2),
    lambda: lacking_one.attach_rules(0.99, max_rules=10**30, workers=2),
):
    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()
print(lacking_one.views)
"""
    assert run_python(PRELUDE + code) == "()\n"


def test_a_batch_of_rows_may_pass_the_limit_on_its_way():
    context = exponential(7)
    context.add_object("blocker0", context.properties[:-1])
    context.add_objects({f"empty{i}": [] for i in range(10)})
    basis = context.attach_basis(targets=["m14"], max_implications=100)
    context.remove_objects(["blocker0", "g0"])
    assert len(basis) == 2**6


def test_the_reserve_of_a_share_does_not_count_against_the_limit():
    context = random_context(100, 8)
    size = len(context.copy().attach_lattice(min_support=0.2))
    assert len(context.copy().attach_lattice(min_support=18)) > size
    assert len(context.attach_lattice(min_support=0.2, max_concepts=size)) == size
