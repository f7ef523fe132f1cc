"""Scales turn a column of numbers or categories into properties. This is `fca_dynamic.scales`.

Pass them to a reader as `scale={column: scale}`. Each takes `missing`, which says what a gap in
that column becomes: `"empty"` gives no cross, `"value"` gives the property `column=?`, and `"skip"`
leaves out the record. By default the reader's `missing` decides.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

from .names import normalized

__all__ = ["bins", "interordinal", "nominal", "ordinal"]


@dataclass(frozen=True)
class Scale:
    """A kind of scale, with its cuts or else the number of bins to cut a column into."""

    kind: str
    cuts: tuple[Any, ...] | int = ()
    missing: str | None = None

    def __post_init__(self) -> None:
        require_missing(self.missing)

    def __repr__(self) -> str:
        arguments = [repr(self.cuts if isinstance(self.cuts, int) else list(self.cuts))] * bool(
            self.cuts
        )
        arguments += [f"missing={self.missing!r}"] * bool(self.missing)
        return f"{self.kind}({', '.join(arguments)})"


def require_missing(missing: str | None) -> None:
    """Refuse a way to treat gaps that does not exist."""
    if missing not in (None, "empty", "value", "skip"):
        raise ValueError(f"missing is 'empty', 'value' or 'skip', not {missing!r}")


def nominal(*, missing: str | None = None) -> Scale:
    """Give each value a property of its own. The number 1, 1.0 and the text "1" are one value.

    Args:
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: `missing` is something else.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> make_context("name,legs\\ncat,4\\nhen,2.0", scale={"legs": scales.nominal()}).properties
        ('legs=2', 'legs=4')
    """
    return Scale("nominal", (), missing)


def bins(cuts: Iterable[float] | int = 4, *, missing: str | None = None) -> Scale:
    """Give each interval between two cuts a property, so that a number has exactly one.

    Args:
        cuts: Ascending numbers. Or a number of bins of about equal count, which are cut at short
            round figures when the first records are read.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are not ascending numbers, or there would be fewer than two bins.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> make_context("name,age\\nAnn,30", scale={"age": scales.bins([18, 65])}).properties
        ('age<18', '18<=age<65', 'age>=65')
    """
    return Scale("bins", _checked(cuts, texts=False), missing)


def ordinal(
    cuts: Iterable[float] | Iterable[str] | int = 4, *, missing: str | None = None
) -> Scale:
    """Give a value one property for each cut that it reaches.

    Args:
        cuts: Ascending numbers, or a number of bins as for `bins`. Or texts, which are then all the
            values of the column, lowest first.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are neither ascending numbers nor distinct texts.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> sizes = scales.ordinal(["small", "medium", "large"])
        >>> make_context("name,size\\ncat,medium", scale={"size": sizes}).intension(["cat"])
        ('size>=small', 'size>=medium')
    """
    return Scale("ordinal", _checked(cuts, texts=True), missing)


def interordinal(
    cuts: Iterable[float] | Iterable[str] | int = 4, *, missing: str | None = None
) -> Scale:
    """Give a value one property for each cut that it reaches, and one for each that it does not.

    Args:
        cuts: As for `ordinal`.
        missing: `"empty"`, `"value"` or `"skip"`.

    Returns:
        A scale for `scale={column: scale}`.

    Raises:
        ValueError: The cuts are neither ascending numbers nor distinct texts.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> ages = {"age": scales.interordinal([18, 65])}
        >>> make_context("name,age\\nAnn,30", scale=ages).intension(["Ann"])
        ('age>=18', 'age<65')
    """
    return Scale("interordinal", _checked(cuts, texts=True), missing)


def _checked(cuts: Any, *, texts: bool) -> tuple[Any, ...] | int:
    if isinstance(cuts, Integral):
        if cuts < 2:
            raise ValueError(f"there are at least 2 bins, not {cuts}. For one cut, write [{cuts}].")
        return int(cuts)
    if isinstance(cuts, str) or not isinstance(cuts, Iterable):
        raise TypeError(f"expected a list of cuts or a number of bins, not {cuts!r}")
    given = list(cuts)
    if texts and given and all(isinstance(cut, str) for cut in given):
        order = tuple(normalized(cut.strip()) for cut in given)
        if len(set(order)) == len(order):
            return order
    finite = all(isinstance(cut, Real) and math.isfinite(cut) for cut in given)
    if given and finite and all(low < high for low, high in pairwise(given)):
        return tuple(int(cut) if cut == int(cut) else float(cut) for cut in given)
    raise ValueError(
        f"the cuts are ascending finite numbers{' or distinct texts' * texts}, not {given!r}"
    )
