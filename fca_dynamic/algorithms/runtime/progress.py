"""A progress bar for long work, in a terminal or a notebook."""

from __future__ import annotations

import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

DELAY = 0.5  # seconds of work before a bar appears
_LARGE = 1_000_000

Progress = Callable[[int], AbstractContextManager[Callable[[int], None]]]
"""Takes a number of steps, and gives a function to call with the number done so far."""


def silent(steps: int) -> AbstractContextManager[Callable[[int], None]]:
    """Show no progress."""
    return nullcontext(lambda done: None)


@contextmanager
def progress_bar(
    steps: int, is_wanted: Callable[[], bool] = lambda: True
) -> Iterator[Callable[[int], None]]:
    """Show a bar once the work has taken a while. Until then it costs next to nothing."""
    due = time.monotonic() + DELAY
    bar = None

    def advance(done: int) -> None:
        nonlocal bar
        if bar is None and time.monotonic() >= due and is_wanted():
            bar = _new_bar(steps, done)
        if bar is not None:
            bar.update(done - bar.n)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()


def on_a_terminal(steps: int) -> AbstractContextManager[Callable[[int], None]]:
    """Show a bar if someone at a terminal waits for the work."""
    return progress_bar(steps, _someone_waits)


@contextmanager
def time_shown(size: int) -> Iterator[None]:
    """Show on a terminal how long some work has taken, which cannot say how far it has come.

    That needs a thread, so it is done only where the `size`, in cells or bytes, is large.
    """
    if size < _LARGE or not _someone_waits():
        yield
        return
    done = threading.Event()

    def tick() -> None:
        with progress_bar(1) as advance:
            while not done.wait(DELAY / 2):
                advance(0)

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()


def chosen_progress(progress: bool | None) -> Progress:
    """Return what a user's option `progress` asks for."""
    if progress is None:
        return on_a_terminal
    return progress_bar if progress else silent


def _someone_waits() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    try:
        return is_main and sys.stderr.isatty()
    except (AttributeError, ValueError):  # a program has closed it, or put a log in its place
        return False


def _new_bar(steps: int, done: int) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # without widgets, a notebook gets a bar of text
        from tqdm.auto import tqdm

    layout = "{percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left"
    if steps == 1:  # nothing tells how far it has come
        layout = "{elapsed} spent"
    return tqdm(total=steps, initial=done, leave=False, miniters=0, bar_format=layout)
