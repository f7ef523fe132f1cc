"""Check the options of a view, and turn them into what the algorithms take."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from concurrent.futures import Executor
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from ..algorithms.runtime.options import BuildOptions
from ..algorithms.runtime.progress import chosen_progress
from ..algorithms.runtime.specification import MinSupport

_LARGEST_DENOMINATOR = 2**31
USUAL_SIGNIFICANCE = 0.05
USUAL_PREMISE = 3


def require_choice(option: str, value: object, choices: Sequence[str | None]) -> None:
    """Refuse a value that is not among the choices."""
    if value not in choices:
        raise ValueError(f"{option} is one of {', '.join(map(repr, choices))}, not {value!r}")


def check_build_options(
    limit_name: str,
    limit: int,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> BuildOptions:
    """Check the size limit, workers, executor and progress options."""
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor()  # type: ignore[union-attr]
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor is a concurrent.futures.Executor, not {executor!r}")
    return BuildOptions(
        whole_number(limit_name, limit),
        limit_name,
        None if workers is None else whole_number("workers", workers, least=1),
        executor,
        chosen_progress(progress),
    )


def whole_number(option: str, value: int, least: int = 0) -> int:
    """Return `value` as an `int`, or say why it is no count of at least `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{option} is a count, so a whole number, not {value!r}")
    if value < least:
        raise ValueError(f"{option} is at least {least}, not {value}")
    return operator.index(value)


def check_min_support(value: Any, least: int = 0) -> MinSupport:
    """Return a count of objects as an `int`, and a share of them as a `Fraction`."""
    if isinstance(value, Integral) or not isinstance(value, Real):
        if isinstance(value, str):
            raise TypeError(
                f"min_support is a count such as 50 or a share such as 0.02, not {value!r}"
            )
        return whole_number("min_support", value, least)  # type: ignore[arg-type]
    if not 0 < float(value) <= 1:
        whole = float(value).is_integer() and float(value) >= least
        advice = f" For a count, write {int(float(value))}." if whole else ""
        raise ValueError(
            f"as a share of the objects, min_support is in (0, 1], not {value}.{advice}"
        )
    return _fraction(value)


def check_confidence(value: Any) -> Fraction:
    """Return a confidence as the fraction that it stands for."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"min_confidence is a number in (0, 1], such as 0.9, not {value!r}")
    if not 0 < float(value) <= 1:
        advice = f"; did you mean {float(value) / 100:g}?" if 1 < float(value) <= 100 else ""
        raise ValueError(f"min_confidence is in (0, 1], not {value}{advice}")
    return _fraction(value)


def check_level(option: str, value: Any) -> float:
    """Return a level of significance."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{option} is a number between 0 and 1, such as 0.05, not {value!r}")
    if not 0 < float(value) < 1:
        raise ValueError(f"{option} is between 0 and 1, such as 0.05, not {value}")
    return float(value)


def check_share(option: str, value: Any) -> float:
    """Return a share, which may be 0."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{option} is a share, such as 0.02, not {value!r}")
    if not 0 <= float(value) <= 1:
        raise ValueError(f"{option} is a share from 0 to 1, such as 0.02, not {value}")
    return float(value)


def usual_test(
    min_confidence: float | None, significance: float | None, max_premise: int | None
) -> tuple[float | None, int | None]:
    """Return the significance and the longest premise of rules, with their defaults."""
    if significance is None and min_confidence is not None:
        return None, max_premise
    level = (
        USUAL_SIGNIFICANCE if significance is None else check_level("significance", significance)
    )
    return level, USUAL_PREMISE if max_premise is None else max_premise


def check_max_premise(value: int | None) -> int | None:
    """Return the size of the longest premise, if there is one."""
    return None if value is None else whole_number("max_premise", value)


def _fraction(value: Any) -> Fraction:
    """Return the simple fraction that a number stands for, so that 9 of 10 reaches 0.9.

    If no fraction of 32-bit numbers rounds to it, this is the next one above it.
    """
    exact = Fraction(value) if isinstance(value, Rational) else Fraction(str(value))
    for largest in 10**6, _LARGEST_DENOMINATOR:
        simple = exact.limit_denominator(largest)
        if simple == exact or (not isinstance(value, Rational) and float(simple) == float(exact)):
            return simple
    return Fraction(math.ceil(exact * _LARGEST_DENOMINATOR), _LARGEST_DENOMINATOR)
