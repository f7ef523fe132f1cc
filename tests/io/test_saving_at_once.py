"""No save undoes an edit of its file, and a lock lasts exactly as long as its block."""

import asyncio
import contextvars
import copy
import gzip
import itertools
import os
import pickle
import signal
import struct
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import fca_dynamic as fca
from fca_dynamic.cli import main
from fca_dynamic.io.source import Source
from fca_dynamic.workbench import files
from fca_dynamic.workbench.bench import Workbench

from ..samples import needs_linux, python, run_python
from ..workbench.page import act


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


OTHERS = {
    "part": lambda context: context.take(["tea"]),
    "transposed": lambda context: context.transposed(),
    "reduced": lambda context: context.reduced(),
    "basis": lambda context: context.basis,
    "copied basis": lambda context: context.basis.copy().convert("d"),
    "pickled basis": lambda context: pickle.loads(pickle.dumps(detached(context))),
    "table of its basis": lambda context: context.basis.tocontext(),
    "basis from the file": lambda context: fca.Basis.fromfile("s.fcad"),
    "another table": lambda context: fca.example(),
}


@pytest.mark.parametrize("other", OTHERS.values(), ids=OTHERS)
def test_nothing_but_the_table_itself_replaces_its_file(other):
    content = Path("s.fcad").read_bytes()
    made = other(fca.load("s.fcad"))
    for save in made.save, made.tofile:
        with pytest.raises(FileExistsError, match="overwrite=True"):
            save("s.fcad")
    assert Path("s.fcad").read_bytes() == content
    made.save("s.fcad", overwrite=True)
    made.save("s.fcad")
    assert fca.load("s.fcad") == made
    assert os.listdir() == ["s.fcad"]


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
            with open(".s.fcad.lock", "a") as file:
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
    context.save("state.txt")
    for export in context.tofile, context.basis.tofile, context.lattice.tofile:
        with pytest.raises(FileExistsError, match="no export replaces"):
            export("state.txt")
    assert fca.load("state.txt").views
    with pytest.raises(ValueError, match="cannot hold csv"):
        context.tofile("s.fcad", "csv")
    for path in "s.fcad", "new.fcad":
        context.tofile(path)
        assert fca.load(path).views


def test_a_closed_standard_output_does_not_fail_a_saved_edit(monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    assert (main(["add", "s.fcad", "x", "hot"]), objects()) == (0, ("x",))


@pytest.mark.filterwarnings("always::UserWarning")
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
    edited = Path("days.fcad").read_bytes()
    assert (main(setup), main(["convert", "1.basket", "days.fcad"])) == (1, 1)
    assert capsys.readouterr().err.count("pass --overwrite") == 2
    assert Path("days.fcad").read_bytes() == edited
    assert main([*setup, "--overwrite"]) == 0
    assert fca.load("days.fcad").objects == ("r1", "r2")


def test_a_script_runs_again_though_its_views_took_another_way():
    whole = fca.example()
    whole.attach_lattice(min_support=2)
    whole.save("t.fcad")
    grown = fca.Context.frombaskets({"tea": ["hot"], "latte": ["hot", "milk"]})
    grown.attach_lattice(min_support=2)
    grown.add_object("cola", ["sweet", "fizzy"], create_properties=True)
    grown.save("t.fcad")
    grown.remove_object("tea")
    grown.save("t.fcad")
    assert fca.load("t.fcad").objects == ("latte", "cola")


@pytest.mark.parametrize(
    "command",
    [
        "convert t.csv t.csv",
        "convert t.csv ./link.csv",
        "basis t.csv -o t.csv --overwrite",
        "explore t.csv -o t.csv.answers.json",
        "report t.csv -o t.csv",
        "basis s.fcad --scaling t.csv -o t.csv",
        "lattice b.fcad -o b.fcad --overwrite",
    ],
)
def test_no_command_writes_over_its_input(command, capsys):
    fca.example().tofile("t.csv", "csv")
    os.link("t.csv", "link.csv")
    fca.Basis.fromstring("a -> b").save("b.fcad")
    before = {name: Path(name).read_bytes() for name in os.listdir()}
    assert main(command.split()) == 1
    assert "another file" in capsys.readouterr().err
    assert {name: Path(name).read_bytes() for name in os.listdir()} == before


def test_saving_the_same_content_is_no_edit():
    for _ in "as first saved", "as edited":
        content = Path("s.fcad").read_bytes()
        fca.load("s.fcad").save("s.fcad")
        assert Path("s.fcad").read_bytes() == content
        with fca.editing("s.fcad") as context:
            context.remove_object(context.objects[0])


@pytest.mark.parametrize("content", [b"a,b\n", b"\x89FCAD\r\n\x1a" + b"\xff" * 50])
def test_a_file_of_another_kind_is_kept(content):
    Path("t.csv").write_bytes(content)
    with pytest.raises(FileExistsError):
        fca.example().save("t.csv")
    assert Path("t.csv").read_bytes() == content


def test_an_empty_file_is_replaced_without_a_word():
    Path("s.fcad").write_bytes(b"")
    fca.example().basis.save("s.fcad")
    assert fca.Basis.fromfile("s.fcad") == fca.example().basis


def test_threads_that_inherit_a_block_wait_for_it():
    with fca.editing("s.fcad") as context:
        threads = [
            threading.Thread(target=contextvars.copy_context().run, args=[add_elsewhere, name])
            for name in "wxyz"
        ]
        for thread in threads:
            thread.start()
        threads[0].join(0.1)
        context.add_object("first", ["hot"])
    for thread in threads:
        thread.join()
    assert (objects()[0], sorted(objects()[1:])) == ("first", [*"wxyz"])


def test_editing_saves_where_it_began(tmp_path):
    os.mkdir("inbox")
    with fca.editing("s.fcad") as context:
        os.chdir("inbox")
        context.add_object("cocoa", ["hot"])
    assert (os.listdir(), fca.load(tmp_path / "s.fcad").objects[-1]) == ([], "cocoa")


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("in_a_block", [False, True])
def test_ctrl_c_at_any_call_frees_the_lock_and_allows_the_next_save(in_a_block):
    context = fca.load("s.fcad")
    kept = []  # as a prompt keeps the last traceback, with all its frames
    for moment in itertools.count(1):
        calls = itertools.count(1)

        def interrupt(frame, event, argument, moment=moment, calls=calls):
            if "fca_dynamic" in frame.f_code.co_filename and next(calls) == moment:
                raise KeyboardInterrupt

        context.rename_object(context.objects[0], f"o{moment}")
        sys.settrace(interrupt)
        try:
            if in_a_block:
                with fca.editing("s.fcad"):
                    pass
            else:
                context.save("s.fcad")
        except KeyboardInterrupt as error:
            kept.append(error)
        finally:
            sys.settrace(None)
        with ThreadPoolExecutor(1) as other:
            other.submit(context.save, "s.fcad").result(10)
        if next(calls) <= moment:
            break
    assert len(kept) > 20 and fca.load("s.fcad") == context


def access_of(path):
    lists = {name: os.getxattr(path, name) for name in os.listxattr(path) if "acl" in name}
    return os.stat(path).st_mode & 0o777, lists


@needs_linux
def test_a_save_and_its_lock_keep_the_access_list():
    nobody = 0xFFFFFFFF
    entries = (1, 6, nobody), (2, 6, 12345), (4, 0, nobody), (16, 6, nobody), (32, 0, nobody)
    listed = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
    os.setxattr("s.fcad", "system.posix_acl_access", listed)
    before = access_of("s.fcad")
    with fca.editing("s.fcad") as context:
        context.remove_object("tea")
        assert access_of(".s.fcad.lock") == before
    assert access_of("s.fcad") == before


@needs_linux
def test_what_is_written_beside_a_private_file_is_private(monkeypatch):
    os.remove("s.fcad")
    fca.example().tofile("t.cxt")
    os.chmod("t.cxt", 0o600)
    monkeypatch.setattr("builtins.input", lambda: "q")
    assert main(["explore", "t.cxt"]) == 0
    bench = Workbench(*files.opened(".", Source.of_file("t.cxt"), "t.cxt"))
    for number, action in enumerate(["set cell", "save", "set cell"]):
        cell = {"object": "tea", "property": "milk", "cross": not number}
        assert "message" not in act(bench, action, **cell)
    assert [access_of(name) for name in os.listdir()] == [(0o600, {})] * 5


def test_threads_that_share_a_context_can_all_save_it():
    context = fca.load("s.fcad")

    def add_and_save(number):
        context.add_object(f"o{number}", ["hot"])
        context.save("s.fcad")

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(add_and_save, range(200)))
    assert len(objects()) == 200


def test_a_save_deletes_the_draft_of_a_killed_one():
    Path(".s.fcad.tmp").write_bytes(Path("s.fcad").read_bytes())
    add_elsewhere("x")
    assert os.listdir() == ["s.fcad"]
