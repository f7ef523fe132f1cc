"""No save undoes an edit of its file, and a lock lasts exactly as long as its block."""

import asyncio
import copy
import gzip
import os
import pickle
import signal
import subprocess
import threading
import warnings
from pathlib import Path

import pytest

import fca_dynamic as fca
from fca_dynamic.cli import main

from ..samples import needs_linux, python, run_python


@pytest.fixture(autouse=True)
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    context = fca.example()
    context.attach_basis()
    context.save("s.fcad")


def add_elsewhere(name):
    with fca.editing("s.fcad") as context:
        context.add_object(name, ["hot"])


def objects():
    return fca.load("s.fcad").objects[3:]


def detached(context):
    basis = context.basis
    context.detach(basis)
    return basis


DESCENDANTS = {
    "itself": lambda context: context,
    "copy": copy.copy,
    "deep copy": copy.deepcopy,
    "pickle": lambda context: pickle.loads(pickle.dumps(context)),
    "part": lambda context: context.take(["tea"]),
    "reduced": lambda context: context.reduced(),
    "basis": lambda context: context.basis,
    "copied basis": lambda context: context.basis.copy().convert("d"),
    "pickled basis": lambda context: pickle.loads(pickle.dumps(detached(context))),
    "basis from the file": lambda context: fca.Basis.fromfile("s.fcad"),
}


@pytest.mark.parametrize("descendant", DESCENDANTS.values(), ids=DESCENDANTS)
def test_what_came_from_a_file_replaces_no_other_content(descendant):
    stale = descendant(fca.load("s.fcad"))
    add_elsewhere("monday")
    edited = Path("s.fcad").read_bytes()
    for save in stale.save, lambda path: stale.tofile(os.path.abspath(path), "fcad"):
        with pytest.raises(OSError, match="overwrite=True"):
            save("s.fcad")
    assert Path("s.fcad").read_bytes() == edited
    stale.save("s.fcad", overwrite=True)
    stale.save("s.fcad")
    assert Path("s.fcad").read_bytes() != edited


def test_a_copy_does_not_learn_of_the_originals_save():
    context = fca.load("s.fcad")
    stale = context.copy()
    context.add_object("monday", ["hot"])
    context.save("s.fcad")
    with pytest.raises(OSError, match="changed the file"):
        stale.save("s.fcad")


def test_a_table_free_basis_keeps_the_edit_of_a_command():
    fca.Basis.fromstring("a -> b").save("b.fcad")
    stale = fca.load("b.fcad")
    assert main(["add", "b.fcad", "a"]) == 0
    with pytest.raises(OSError, match="changed the file"):
        stale.save("b.fcad")


def test_a_second_task_is_refused_and_a_lock_of_asyncio_helps():
    async def job(name):
        with fca.editing("s.fcad") as context:
            await asyncio.sleep(0)
            context.add_object(name, ["hot"])
            await asyncio.to_thread(context.save, "s.fcad")

    async def in_turn(name, lock):
        async with lock:
            await job(name)

    async def jobs():
        outcomes = await asyncio.gather(job("A"), job("B"), return_exceptions=True)
        lock = asyncio.Lock()
        await asyncio.gather(in_turn("C", lock), in_turn("D", lock))
        return outcomes

    done, refused = asyncio.run(jobs())
    assert (done, "asyncio.Lock" in str(refused), objects()) == (None, True, ("A", "C", "D"))


def test_a_block_inside_a_block_is_not_undone():
    with pytest.raises(OSError, match="changed the file"), fca.editing("s.fcad"):
        add_elsewhere("inner")
    assert objects() == ("inner",)


def test_a_save_does_not_end_the_lock():
    other = threading.Thread(target=add_elsewhere, args=["other"])
    with fca.editing("s.fcad") as context:
        context.add_object("first", ["hot"])
        context.save("s.fcad")
        other.start()
        other.join(0.3)
        context.add_object("second", ["hot"])
    other.join()
    assert objects() == ("first", "second", "other")


@needs_linux
def test_a_fork_neither_keeps_the_lock_nor_ends_it():
    code = """if True:
        import fcntl, os, fca_dynamic

        def is_locked():
            with open("s.fcad") as file:
                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    return True
            return False

        (started, has_started), (ending, may_end) = os.pipe(), os.pipe()
        try:
            with fca_dynamic.editing("s.fcad"):
                if not os.fork():
                    os.close(may_end)
                    os.write(has_started, b".")
                    os.read(ending, 1)
                    os._exit(0)
                os.read(started, 1)
                assert is_locked()
                raise KeyError
        except KeyError:
            assert not is_locked()
    """
    run_python(code)


@needs_linux
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_after_the_save_does_not_fail_the_command(stop):
    code = f"""if True:
        import atexit, os, sys
        from fca_dynamic.cli import main
        status = main()
        os.kill(os.getpid(), {int(stop)})
        sys.exit(status)
    """
    with python("-c", code, "add", "s.fcad", "x", "hot", stdout=subprocess.DEVNULL) as process:
        assert (process.wait(), objects()) == (0, ("x",))


def test_a_caller_of_main_gets_its_handler_back():
    handler = signal.getsignal(signal.SIGINT)
    assert main(["add", "s.fcad", "x", "hot"]) == 0
    assert signal.getsignal(signal.SIGINT) is handler


def test_once_knows_the_first_file_however_it_is_packed():
    content = b"a,b,c\nb,c\na\n"
    Path("day.basket").write_bytes(content)
    assert main(["lattice", "day.basket", "-o", "b.fcad"]) == 0
    for level in 1, 9:
        Path("day.basket.gz").write_bytes(gzip.compress(content, level, mtime=level))
        assert main(["append", "b.fcad", "day.basket.gz", "--once"]) == 0
    assert fca.load("b.fcad").shape.objects == 3


@needs_linux
def test_many_saves_in_a_block_hold_one_descriptor():
    with fca.editing("s.fcad") as context:
        before = len(os.listdir("/proc/self/fd"))
        for _ in range(3):
            context.save("s.fcad")
        assert len(os.listdir("/proc/self/fd")) == before


def test_no_export_replaces_the_saved_file():
    context = fca.load("s.fcad")
    with pytest.raises(ValueError, match="Use save"):
        context.tofile("s.fcad", "csv")
    for path in "s.fcad", "new.fcad":
        context.tofile(path)
        assert fca.load(path).views


def test_a_closed_standard_output_does_not_fail_a_saved_edit(monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    assert (main(["add", "s.fcad", "x", "hot"]), objects()) == (0, ("x",))


@pytest.mark.filterwarnings("always::UserWarning")
def test_a_strict_append_saves_no_doubtful_reading():
    Path("day.csv").write_text("hot,milk\nhot\n# the end\n")
    command = ["append", "s.fcad", "day.csv", "--strict", "--once"]
    assert (main(command), objects()) == (1, ())
    assert (main([*command, "--footer-lines", "1"]), len(objects())) == (0, 2)


@pytest.mark.parametrize("store", [fca.Basis.save, fca.Basis.tofile])
@pytest.mark.parametrize("make", [lambda: fca.load("s.fcad"), fca.example], ids=["its", "other"])
def test_a_basis_replaces_a_table_only_with_a_word(make, store):
    basis = make().basis
    with warnings.catch_warnings(), pytest.raises(UserWarning, match="holds a table"):
        warnings.simplefilter("error")
        store(basis, "s.fcad")
    assert len(fca.load("s.fcad").objects) == 3
    basis.save("s.fcad", overwrite=True)
    store(basis, "s.fcad")
    assert fca.Basis.fromfile("s.fcad") == basis


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize(
    "edit",
    [
        "append days.fcad 2.basket",
        "append days.fcad 2.basket --window 2",
        "add days.fcad mine tea",
        "remove days.fcad r1",
        "lattice days.fcad -o days.fcad",
    ],
)
def test_setting_up_again_keeps_the_edited_file(capsys, edit):
    for day in 1, 2:
        Path(f"{day}.basket").write_text(f"tea,milk\ntea,day{day}\n")
    setup = ["basis", "1.basket", "-o", "days.fcad"]
    assert (main(setup), main(setup), main(edit.split())) == (0, 0, 0)
    assert "replaced" not in capsys.readouterr().err
    edited = Path("days.fcad").read_bytes()
    assert (main(setup), main(setup)) == (0, 0)
    assert capsys.readouterr().err.count("copied to days.replaced.fcad") == 1
    assert Path("days.replaced.fcad").read_bytes() == edited
    assert fca.load("days.fcad").objects == ("r1", "r2")


def test_a_backup_is_renewed_without_a_word_and_restored_with_one():
    for name in "mate", "cocoa":
        add_elsewhere(name)
        fca.load("s.fcad").save("backup.fcad")
    add_elsewhere("chai")
    with pytest.warns(UserWarning, match="has been edited"):
        fca.load("backup.fcad").save("s.fcad")
    assert fca.load("s.replaced.fcad").objects[-1] == "chai"
    assert fca.load("s.fcad").objects[-1] == "cocoa"


def test_saving_the_same_content_is_no_edit():
    for _ in "as first saved", "as edited":
        content = Path("s.fcad").read_bytes()
        fca.load("s.fcad").save("s.fcad")
        assert Path("s.fcad").read_bytes() == content
        with fca.editing("s.fcad") as context:
            context.remove_object(context.objects[0])
    fca.example().save("s.fcad", overwrite=True)
    assert not Path("s.replaced.fcad").exists()


@pytest.mark.parametrize("content", [b"a,b\n", b"\x89FCAD\r\n\x1a" + b"\xff" * 50])
def test_a_file_of_another_kind_is_kept(content):
    Path("t.csv").write_bytes(content)
    with pytest.warns(UserWarning, match="is no .fcad file"):
        fca.example().save("t.csv")
    assert Path("t.replaced.csv").read_bytes() == content


def test_an_empty_file_is_replaced_without_a_word():
    Path("s.fcad").write_bytes(b"")
    fca.example().basis.save("s.fcad")
    assert fca.Basis.fromfile("s.fcad") == fca.example().basis
