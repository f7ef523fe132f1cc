"""A progress bar, in a terminal or a notebook."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 0.5  # seconds of work before a bar appears


@contextmanager
def progress_bar(steps: int) -> Iterator[Callable[[int], None]]:
    """Show a bar, and give a function to call with the number of steps done so far."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # without widgets, a notebook gets a bar of text
        from tqdm.auto import tqdm

    layout = "{percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left"
    with tqdm(total=steps, delay=DELAY, leave=False, miniters=0, bar_format=layout) as bar:

        def advance(done: int) -> None:
            bar.update(done - bar.n)

        yield advance
