"""The one check, for every format, that a rule read as an implication has no exceptions."""

from __future__ import annotations

import re
from fractions import Fraction

from ...model.marks import MISSING, text_of
from ..source import Source, brief

NAME_OF_CONFIDENCE = re.compile(
    r"(?<![a-z])(conf|[ck]onfid[a-z]*|confian[a-z]*)(?![a-z])", re.IGNORECASE
)
"""How a header or a key says that a figure is the confidence, in some languages."""


def require_exact(
    source: Source,
    rule: object,
    confidence: object,
    line: int | None = None,
    in_percent: bool = False,
) -> None:
    """Refuse a rule whose confidence, as a share, a fraction or a percentage, is below 1."""
    text = (text_of(confidence) or "").strip()
    if text in MISSING:
        return
    try:
        value = Fraction(text) if "/" in text else float(text.removesuffix("%").replace(",", "."))
    except (ValueError, ZeroDivisionError):
        raise source.error(
            f"the confidence of {rule} is {brief(text)}, which is no number", line
        ) from None
    if value != 100 and (value != 1 or in_percent or text.endswith("%")):
        raise source.error(f"{rule} has a confidence below 1, so it is no implication", line)
