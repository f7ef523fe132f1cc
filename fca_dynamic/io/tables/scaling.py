"""A table put together column by column, from yes-or-no and many-valued ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..source import Source
from .data import require_size


def require_scale(scale: str | None) -> None:
    """Refuse a scale that does not exist."""
    if scale not in (None, "nominal"):
        raise ValueError(f"scale is None or 'nominal', not {scale!r}")


class Scaling:
    """The properties so far, and the rows over them."""

    def __init__(self, source: Source, objects: int) -> None:
        self._source = source
        self.properties: list[str] = []
        self.rows = [0] * objects

    def add_nominal(self, column: str, values: Sequence[str | None]) -> None:
        """One property `column=value` for each value, in sorted order. `None` gives no cross."""
        distinct = sorted({value for value in values if value is not None})
        self._add({value: f"{column}={value}" for value in distinct}, values)

    def add_boolean(self, column: str, values: Iterable[object]) -> None:
        """One property, for the values that equal `True`."""
        self._add({True: column}, values)

    def _add(self, names: dict[object, str], values: Iterable[object]) -> None:
        require_size(self._source, len(self.rows), len(self.properties) + len(names))
        places = {value: a for a, value in enumerate(names, len(self.properties))}
        self.properties += names.values()
        self.rows = [
            row | 1 << places[value] if value in places else row
            for row, value in zip(self.rows, values, strict=True)
        ]
