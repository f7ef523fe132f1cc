"""The one check, for every format, that a rule read as an implication has no exceptions."""

from __future__ import annotations

from fractions import Fraction

from ...model.cells import MISSING, text_of
from ..source import Source, brief


def require_exact(
    source: Source, rule: object, confidence: object, line: int | None = None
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
    if value != 100 and (value != 1 or text.endswith("%")):
        raise source.error(f"{rule} has a confidence below 1, so it is no implication", line)
