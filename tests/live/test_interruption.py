"""Ctrl-C at every line of an edit, with the traceback kept alive as a notebook keeps it."""

import inspect
import re
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import pytest

from ..samples import assert_exact, context_of, oracle_of

SEARCHES = re.compile(r"fca_dynamic\.(kernel|algorithms)")


def in_batch(context):
    with context.batch():
        context.add_object("x", ["b"])
        with suppress(KeyError), context.batch():
            context.remove_object("g0")
            context.remove_object("nobody")


def attaching(context):
    with context.batch():
        context.add_object("x", ["b"])
        context.detach(context.attach_lattice())


def interrupted(call, line):
    """Raise `KeyboardInterrupt` before that line of the package or of the caller, and return it.

    A line of a search counts only twice, since its loops grow with the number of cores.
    """
    lines, tracing = count(), sys.gettrace()
    visits = Counter()

    def trace(frame, event, argument):
        code = frame.f_code
        if "fca_dynamic" not in code.co_filename and code.co_filename != __file__:
            return None
        if code.co_flags & inspect.CO_GENERATOR:  # Python would swallow it as one is closed
            return None
        if event != "line":
            return trace
        visits[code, frame.f_lineno] += 1
        if visits[code, frame.f_lineno] > 2 and SEARCHES.match(frame.f_globals["__name__"]):
            return trace
        if next(lines) == line:
            raise KeyboardInterrupt
        return trace

    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt as error:
        return error
    finally:
        sys.settrace(tracing)
    return None


@pytest.mark.parametrize(
    "edit",
    [
        lambda context: context.add_object("x", ["b"]),
        lambda context: context.add_property("c", ["g0"]),
        in_batch,
        attaching,
    ],
    ids=["row", "column", "batch", "attaching"],
)
def test_no_later_edit_is_lost_and_no_subscriber_is_silenced(edit):
    # An exception from a trace function can stay the one being handled, so it gets its own thread.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(interrupt_every_line, edit).result()


def interrupt_every_line(edit):
    def table(context):
        return context.objects, context.properties, context.bools

    edit(whole := context_of(["a", "b"], ["a"]))
    outcomes = set()
    with ThreadPoolExecutor(1) as other_thread:
        for line in count():
            context, heard = context_of(["a", "b"], ["a"]), []
            before, mirror = table(context), set(context.basis)
            context.basis.subscribe(heard.append)
            error = interrupted(lambda context=context: edit(context), line)
            assert table(context) in (before, table(whole)), line
            outcomes.add(table(context) == before)

            context.add_object("later", ["a", "b"])
            other_thread.submit(context.add_object, "last").result(timeout=60)
            assert context.objects[-2:] == ("later", "last"), line
            for change in heard:
                assert change.removed <= mirror
                mirror ^= {*change.removed, *change.added}
            assert mirror == set(context.basis), line
            assert len(context._store._history) == 1
            for view in context.views:
                assert_exact(view, oracle_of(context))
            if error is None:
                break
    assert line > 100
    assert outcomes == {True, False}
