"""Plain text."""

from __future__ import annotations

from collections.abc import Sequence

from ..algorithms.paper.roles import D
from ..model.notation import counted, join_names
from .excerpt import Excerpt


def excerpt(shown: Excerpt, prefix: str = "") -> list[str]:
    """A line for each rule, and one for the rest."""
    lines = [
        f"{prefix}{rule}" + ("" if rule.support is None else f"  (support {rule.support:,})")
        for rule in shown.rules
    ]
    return [*lines, f"{prefix}... and {shown.more:,} more"] if lines and shown.more else lines


def basis_headline(
    size: int,
    kind: str,
    system: str,
    live: bool,
    targets: Sequence[str] | None,
    min_support: int,
    max_premise: int | None,
) -> str:
    """What a basis is, in a line."""
    name = "D-basis" if kind == D else "canonical direct basis"
    parts = [counted(size, "implication"), f"{name} of the {system} system"]
    if targets is not None:
        few = 0 < len(targets) < 4
        parts.append(f"for {join_names(targets) if few else counted(len(targets), 'target')}")
    if min_support:
        parts.append(f"min_support={min_support}")
    if max_premise is not None:
        parts.append(f"max_premise={max_premise}")
    return ", ".join([*parts, "live" if live else "table-free"])


def change_headline(implications: tuple[int, int], equivalences: tuple[int, int]) -> str:
    """What a change is, in a line, from (removed, added) counts."""
    parts = [
        f"{counted(removed, noun)} removed, {added:,} added"
        for noun, (removed, added) in (("implication", implications), ("equivalence", equivalences))
        if removed or added
    ]
    return "; ".join(parts) or "no change"
