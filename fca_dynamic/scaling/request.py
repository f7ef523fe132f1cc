"""All that a caller has said about the scales of some records, as one value of `scale=`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .column_scale import ColumnScale
from .scales import nominal
from .target_column import parsed, scale_of_target, unknown_column
from .values import Values


class ScaleRequest(dict[str, Any]):
    """The scales that were given by column, that of the `others`, and any `targets` to explain."""

    def __init__(self, given: Mapping[Any, Any], others: str = "auto") -> None:
        super().__init__({str(c): nominal() if s == "nominal" else s for c, s in given.items()})
        self.others = others
        self.targets: Sequence[str] = ()

    @classmethod
    def of(cls, scale: Any) -> ScaleRequest:
        """Return what a mapping, `"auto"` or `"nominal"` asks for."""
        if isinstance(scale, ScaleRequest):
            return scale
        if isinstance(scale, Mapping):
            return cls(scale)
        return cls({}, "nominal" if scale == "nominal" else "auto")

    def explaining(self, targets: Sequence[str]) -> ScaleRequest:
        """Return the same request for records that are to explain some targets."""
        request = ScaleRequest(self, self.others)
        request.targets = targets
        return request

    def speaks_of(self, column: str) -> bool:
        """Return whether the caller has named a column, with a scale or in a target."""
        return column in self or any(parsed(target, [column]) for target in self.targets)

    def scales_of_targets(
        self, columns: Mapping[str, Values], unchosen: Callable[[str], ColumnScale]
    ) -> dict[str, ColumnScale]:
        """Return the scale of each target's column."""
        scales: dict[str, ColumnScale] = {}
        for text in self.targets:
            target = parsed(text, columns)
            if target is None:
                raise unknown_column(text, columns)
            name = target.column
            given = None if self.get(name) == "auto" else self.get(name)
            scale = scale_of_target(target, unchosen(name), columns[name], given)
            if scales.setdefault(name, scale) != scale:
                raise ValueError(
                    f"two targets are in the column {name!r}. Give just {name!r} as the target, "
                    "to explain each of its categories, or each range of a scale that you give it."
                )
        return scales
