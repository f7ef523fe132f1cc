"""Saved files."""

import errno
import hashlib
import os
import signal
import stat
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import given

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError, LimitError, scales

from ..oracle import COMBINATIONS, Oracle, pairs
from ..samples import (
    assert_exact,
    attach_every_view,
    context_of,
    members_of,
    needs_linux,
    oracle_of,
    python,
    random_context,
    rules,
    run_python,
    state_of,
    tangled_tables,
)

VERSION_1 = Path(__file__).with_name("version1.fcad")
VERSION_2 = Path(__file__).with_name("version2.fcad")
VERSION_3 = Path(__file__).with_name("version3.fcad")
VERSION_4 = Path(__file__).with_name("version4.fcad")
VERSION_5 = Path(__file__).with_name("version5.fcad")
VERSION_1_BASIS = Path(__file__).with_name("version1-basis.fcad")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "saved.fcad"


def as_in_version_1():
    properties = ["a", "b", "c", "twin of a", "süß", "always", "a and b", "never", "i"]
    rows = {
        "g": ["a", "twin of a", "always", "i"],
        "h": ["b", "süß", "always"],
        "両方": ["a", "b", "twin of a", "a and b", "always"],
        "k": ["c", "süß", "always", "i"],
    }
    context = context_of(properties, rows)
    context.attach_basis()
    context.attach_basis("d", system="standard", max_implications=500)
    context.attach_basis("d", system="reduced", targets=["a", "süß"], min_support=1, max_premise=2)
    return context


def test_version_1_opens_for_good():
    context = fca_dynamic.load(VERSION_1)
    assert state_of(context) == state_of(as_in_version_1())
    context.remove_object("g")
    for basis in context.bases:
        assert_exact(basis, oracle_of(context))
    basis = fca_dynamic.load(VERSION_1_BASIS)
    assert_exact(basis, oracle_of(as_in_version_1()))
    assert (basis.kind, basis.system) == ("d", "standard")


def as_in_version_2():
    records = "name;age;coat\ncat;3;fur\nhen;1,5;?\ndog;9;fur\n両方;4;down\n"
    context = Context.fromstring(records, scale={"age": scales.ordinal([2, 4])}, missing="value")
    context.detach(attach_every_view(context)[-1])  # version 2 had no significant rules
    context.attach_rules(0.5, targets=["coat"], max_premise=2, max_rules=99)
    context.rename_property("age>=2", "grown")
    context.remove_object("hen")
    return context


@pytest.mark.parametrize("saved", [VERSION_2, VERSION_3, VERSION_4, VERSION_5], ids=[*"2345"])
def test_the_later_versions_open_for_good(saved):
    context = fca_dynamic.load(saved)
    fresh = as_in_version_2()
    assert (context, context.scaling.columns) == (fresh, fresh.scaling.columns)
    assert list(map(members_of, context.views)) == list(map(members_of, fresh.views))
    context.add_records([{"name": "eel", "coat": "slime", "age": 2}])
    assert context.intension(["eel"]) == ("grown", "coat=slime")
    assert context.views[-1].targets == ("coat=down", "coat=fur", "coat=?", "coat=slime")
    for view in context.views:
        assert_exact(view, oracle_of(context))


def test_both_kernels_write_a_stored_file_again_byte_for_byte(path):
    fca_dynamic.load(VERSION_3).save(path)
    assert path.read_bytes() == VERSION_5.read_bytes()


def test_an_unknown_view_is_named(path):
    whole = VERSION_2.read_bytes()[:-32].replace(b'"type":"lattice"', b'"type":"lettuce"')
    path.write_bytes(whole + hashlib.sha256(whole).digest())
    with pytest.raises(FormatError, match=r"unknown type 'lettuce'\. Upgrade"):
        fca_dynamic.load(path)


def test_the_size_follows_the_crosses(path):
    Context.frombaskets([[f"item{i % 3000}"] for i in range(6000)]).save(path)
    assert path.stat().st_size < 100_000 < 6000 * 3000 // 8
    assert fca_dynamic.load(path).extension(["item2999"]) == ("r3000", "r6000")


@pytest.mark.parametrize(
    "attach",
    [
        lambda context: context.attach_basis(max_implications=10),
        lambda context: context.attach_basis("duquenne-guigues", max_implications=10),
        lambda context: context.attach_lattice(max_concepts=10),
        lambda context: context.attach_rules(0.9, max_rules=10),
    ],
)
def test_the_limit_of_every_view_is_saved(path, attach):
    attach(context := context_of([f"m{i}" for i in range(9)], []))
    context.save(path)
    rows = random_context(30, 9)
    with pytest.raises(LimitError, match="=10 "):
        fca_dynamic.load(path).add_records(rows)


def test_a_save_syncs_the_whole_file_then_renames_then_syncs_the_folder(path, drinks, monkeypatch):
    steps, replace = [], os.replace

    def sync(descriptor):
        status = os.fstat(descriptor)
        steps.append("folder" if stat.S_ISDIR(status.st_mode) else status.st_size)

    monkeypatch.setattr("fca_dynamic.io.files._sync", sync)
    monkeypatch.setattr(os, "replace", lambda *paths: (steps.append("rename"), replace(*paths)))
    drinks.save(path)
    assert steps == [path.stat().st_size, "rename", "folder"][: 3 if os.name == "posix" else 2]


@needs_linux
@pytest.mark.parametrize("supported", [True, False])
def test_macos_gets_a_full_sync(path, drinks, monkeypatch, supported):
    calls = []

    def control(descriptor, command):
        calls.append(command)
        if not supported:
            raise OSError(errno.ENOTSUP, "not on this file system")

    monkeypatch.setattr("fcntl.F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr("fcntl.fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda descriptor: calls.append("fsync"))
    drinks.save(path)
    assert calls == 2 * ([51] if supported else [51, "fsync"])


@pytest.mark.parametrize("refusals", [2, 99])
def test_windows_refuses_to_rename_while_a_reader_has_the_file(path, drinks, monkeypatch, refusals):
    context_of("a", ["a"]).save(path)
    left, replace = iter(range(refusals)), os.replace

    def refusing(*paths):
        if next(left, None) is None:
            return replace(*paths)
        error = PermissionError(errno.EACCES, "Access is denied")
        error.winerror = 5
        raise error

    monkeypatch.setattr(os, "replace", refusing)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(OSError, match="another program") if refusals > 2 else nullcontext():
        drinks.save(path, overwrite=True)
    assert (fca_dynamic.load(path) == drinks, os.listdir(path.parent)) == (
        refusals == 2,
        [path.name],
    )


@given(tangled_tables(most=5))
def test_what_is_saved_is_live_again(path, table):
    context, new = context_of(*table), table[0][::2]
    for kind, system in COMBINATIONS:
        context.attach_basis(kind, system=system)
    context.save(path, overwrite=True)
    loaded = fca_dynamic.load(path)
    assert state_of(loaded) == state_of(context)
    loaded.add_object("new", new)
    oracle = Oracle(table[0], [*table[1], new])
    for live, old in zip(loaded.bases, context.bases, strict=True):
        old.save(path, overwrite=True)
        free = fca_dynamic.load(path)
        free.add_closed_set(new)
        assert_exact(live, oracle)
        assert_exact(free, oracle)


def test_the_limit_is_saved(path):
    Basis.fromstring("a -> x\nb -> y\nx, y -> d", kind="d", max_implications=3).save(path)
    with pytest.raises(LimitError):
        fca_dynamic.load(path).convert("canonical-direct")
    with pytest.raises(FormatError, match="without a table"):
        Context.fromfile(path)


def test_every_truncation_and_every_altered_byte(path):
    whole = VERSION_1.read_bytes()
    for i in range(len(whole)):
        for damaged in whole[:i], whole[:i] + bytes([whole[i] ^ 1 << i % 8]) + whole[i + 1 :]:
            path.write_bytes(damaged)
            with pytest.raises(FormatError):
                fca_dynamic.load(path)


def test_a_newer_version(path):
    path.write_bytes(VERSION_1.read_bytes().replace(b"\x1a\1", b"\x1a\6", 1))
    with pytest.raises(FormatError, match=r"version 6.*Upgrade"):
        fca_dynamic.load(path)


@pytest.mark.parametrize("saved", [VERSION_1, VERSION_2, VERSION_4], ids=["1", "2", "4"])
def test_a_fresh_checksum_over_nonsense_cannot_crash_the_kernel(path, saved):
    whole, refused = saved.read_bytes()[:-32], 0
    for i in range(12, len(whole)):
        forged = whole[:i] + bytes([whole[i] ^ 1 << i % 7]) + whole[i + 1 :]
        path.write_bytes(forged + hashlib.sha256(forged).digest())
        try:
            context = fca_dynamic.load(path)
        except FormatError:
            refused += 1
        else:
            context.remove_object(context.objects[0])
            assert all(i in basis for basis in context.bases for i in basis)
    assert refused > len(whole) // 2


def test_names_that_are_not_strings_are_refused(path):
    with pytest.raises(TypeError, match="strings"):
        Context([1], ["a"], [[1]]).save(path)


@needs_linux
def test_a_full_disk_leaves_the_old_file(path):
    context_of("ab", ["ab", "b", ""]).save(path)
    code = """if True:
        import resource, sys, pytest, fca_dynamic
        resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))
        with pytest.raises(OSError, match="saved.fcad"):
            fca_dynamic.load(sys.argv[1]).save(sys.argv[2])
    """
    run_python(code, VERSION_1, path)
    assert pairs(fca_dynamic.load(path).basis) == rules("a>b")
    assert os.listdir(path.parent) == [path.name]


@needs_linux
@pytest.mark.parametrize(("syncs", "objects"), [(0, 1), (1, 4)])
def test_a_kill_leaves_one_whole_file(path, syncs, objects):
    context_of("ab", ["a"]).save(path)
    code = f"""if True:
        import os, sys, fca_dynamic
        signals = iter([0] * {syncs} + [9])
        os.fsync = lambda descriptor: os.kill(os.getpid(), next(signals))
        fca_dynamic.load(sys.argv[1]).save(sys.argv[2], overwrite=True)
    """
    with python("-c", code, VERSION_1, path) as process:
        assert process.wait() == -signal.SIGKILL
    assert len(fca_dynamic.load(path).objects) == objects


@needs_linux
def test_a_save_keeps_links_and_permissions(path, drinks):
    path.touch(0o600)
    (link := path.with_name("link.fcad")).symlink_to(path)
    drinks.save(link)
    assert (link.is_symlink(), stat.S_IMODE(path.stat().st_mode)) == (True, 0o600)
    assert fca_dynamic.load(path) == drinks
