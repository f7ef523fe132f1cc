"""The options of a basis: checked once, and turned into what the algorithms take."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from concurrent.futures import Executor

from ..algorithms.paper.bit_basis import Restriction
from ..algorithms.paper.roles import KINDS, SYSTEMS
from ..algorithms.runtime.options import BuildOptions, silent
from ..display.progress import progress_bar
from ..model.names import Names


def require_kind_and_system(kind: str, system: str) -> None:
    """Refuse a kind or system that does not exist."""
    for option, value, choices in ("kind", kind, KINDS), ("system", system, SYSTEMS):
        if value not in choices:
            raise ValueError(f"{option} is one of {', '.join(map(repr, choices))}, not {value!r}")


def check_restriction(
    names: Names, targets: Iterable[str] | None, min_support: int, max_premise: int | None
) -> Restriction:
    """The part of a basis that is wanted."""
    return Restriction(
        None if targets is None else names.set_of(targets),
        whole_number("min_support", min_support),
        None if max_premise is None else whole_number("max_premise", max_premise),
    )


def check_build_options(
    max_implications: int,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> BuildOptions:
    """What its computation may spend."""
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor is a concurrent.futures.Executor, not {executor!r}")
    return BuildOptions(
        whole_number("max_implications", max_implications),
        None if workers is None else whole_number("workers", workers, least=1),
        executor,
        progress_bar if progress else silent,
    )


def whole_number(option: str, value: int, least: int = 0) -> int:
    """`value` as an `int`. A share such as 0.1 is refused, so that it is not taken for a count."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{option} is a count, so a whole number, not {value!r}")
    if value < least:
        raise ValueError(f"{option} is at least {least}, not {value}")
    return operator.index(value)
