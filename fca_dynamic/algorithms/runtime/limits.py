"""Refuse work that can be exponential, and advise what the call at hand accepts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import LimitError
from ...kernel import KERNEL
from .budget import Abandoned
from .options import BuildOptions

STEPS_PER_IMPLICATION = 60
"""By the default limit, that gives the search for a basis about ten seconds."""
_ATTRIBUTES_PER_STEP = 128  # a step of a search takes longer on a wider set
_SHARE = 16 if KERNEL == "python" else 1  # that kernel counts more steps for the same result


@contextmanager
def advising(advice: str) -> Iterator[None]:
    """Give other advice where `max_implications` is passed."""
    try:
        yield
    except LimitError as error:
        if "max_implications" not in error._cause:
            raise
        raise error._advising(advice) from None


def too_much_work(task: str, options: BuildOptions) -> LimitError:
    """Return the error for a search that has had its share of work."""
    return LimitError(
        f"{task} takes more work than any max_implications up to {options.most_candidates:,} "
        "allows, so nothing was changed."
    )


@contextmanager
def limited_work(
    task: str, steps_per_result: int, width: int, options: BuildOptions
) -> Iterator[BuildOptions]:
    """Give options that allow so many steps for each result that the limit allows."""
    steps = _SHARE * steps_per_result * options.most_candidates / (1 + width / _ATTRIBUTES_PER_STEP)
    try:
        yield options.within(steps)
    except Abandoned:
        raise too_much_work(task, options) from None
