"""From raw records to the rules that explain one of their columns, in one call."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ..errors import FormatError
from ..io import frames
from ..io.source import Source
from ..io.tables.detection import holds_columns
from ..scaling.column_scale import MARKS_ONLY, UNDECIDED
from ..scaling.request import ScaleRequest
from ..scaling.scaling import Scaling
from ..scaling.target_column import names_in
from ..views.options import USUAL_PREMISE
from ..views.rules import Rules
from ..views.targets import resolve_targets
from .context import Context

_Reader = Callable[[dict[str, Any]], Context]

_OPTIONS_OF_SCALING = "scale", "missing", "decimal", "day_first"
_OPTIONS_OF_RULES = inspect.signature(Context.attach_rules).parameters.keys() - {"self", "targets"}


def rules_for(records: Any, target: str, **options: Any) -> Rules:
    """Find the significant rules that explain one column of raw records, and keep them live.

    Records with a gap in that column are left out, now and later. The other columns are scaled as
    by `scale="auto"` and `missing="value"`, but numbers and dates get ranges, and the no of a
    yes/no column is a property too. With `min_confidence` alone, the rules are the minimal ones.
    Since so many properties combine in countless ways, `max_premise` is 3 by default for those too.

    Args:
        records: A path or a data frame. A file of crosses or baskets, or a saved table, is taken as
            it is, and the target is then one of its properties.
        target: A yes/no column, `column=value`, or a column with `>`, `>=`, `<` or `<=` and a
            number or a date. It may have `not ` before it.
        **options: Those of `load`, or for a frame of `Context.fromdataframe`, and those of
            `Context.attach_rules`. `scale` maps some columns to other scales, or to `None`,
            and changes only those.

    Returns:
        Live rules, whose table is their `context`. Begin with their `summary()`.

    Raises:
        KeyError: The target names no column. The message suggests one that works.
        FormatError: The records cannot be read, or the target does not fit its column.
        TypeError: The records are neither a path nor a frame, or there is no such option.

    Examples:
        >>> rules = rules_for("customers.csv", "not churned", object_names=True)
        >>> print(rules.top(1)[0])
        calls<3 -> not churned
    """
    if not isinstance(target, str):
        example = str(target) if isinstance(target, int) else "cost>=300"
        raise TypeError(f"the target is one string, such as {example!r}, not {target!r}")
    of_rules = {name: options.pop(name) for name in _OPTIONS_OF_RULES & options.keys()}
    if isinstance(records, str | bytes | os.PathLike):
        source = Source.of_file(records, options.pop("encoding", None))
        context, targets = read_for_targets(source, options.pop("frmat", None), options, [target])
    elif frames.is_frame(records):
        context, targets = _read(partial(_of_frame, records), options, [target])
    else:
        raise TypeError(f"expected a path or a data frame, not {type(records).__name__}")
    if of_rules.get("max_premise") is None:
        of_rules["max_premise"] = longest_premise(context)
    return context.attach_rules(targets=targets, **of_rules)


def longest_premise(context: Context) -> int | None:
    """Return the default of `max_premise` for a table that has been read for some targets."""
    return USUAL_PREMISE if context.scaling else None


def read_for_targets(
    source: Source, frmat: str | None, options: dict[str, Any], targets: Sequence[str]
) -> tuple[Context, list[str]]:
    """Return the table of a file, scaled for some targets, and the names that those then have.

    A file is read as records if it can hold them, and as baskets if only those have the targets.
    """
    read = partial(Context._fromsource, source, frmat)
    if not holds_columns(source, frmat):
        return read(options), list(targets)
    try:
        return _read(read, options, targets)
    except (KeyError, FormatError):
        baskets = _unscaled(read, options, targets)
        if baskets is None or not baskets._table().is_of_baskets:
            raise
        return baskets, list(targets)


def _unscaled(read: _Reader, options: dict[str, Any], targets: Sequence[str]) -> Context | None:
    """Return the table as it is, if no option asks for a scale and it has the targets."""
    if all(options.get(name) is None for name in _OPTIONS_OF_SCALING):
        with suppress(KeyError, FormatError):
            context = read(options)
            resolve_targets(context._table(), targets)
            return context
    return None


def _of_frame(frame: Any, options: dict[str, Any]) -> Context:
    return Context.fromdataframe(frame, **options)


def _read(
    read: _Reader, options: dict[str, Any], targets: Sequence[str]
) -> tuple[Context, list[str]]:
    """Read records with the scales for some targets, unless the options leave nothing to choose."""
    given = options.get("scale")
    if options.get("pairs") or isinstance(given, Scaling):
        return read(options), list(targets)
    missing = options.get("missing") or "value"
    context = read(options | {"scale": _scales(given, targets), "missing": missing})
    assert context.scaling
    is_a_cross_table = all(
        s.cuts == MARKS_ONLY or s.kind == UNDECIDED for s in context.scaling._scales
    )
    if is_a_cross_table and (crosses := _unscaled(read, options, targets)) is not None:
        return crosses, list(targets)
    return context, names_in(context.scaling, targets)


def _scales(given: Any, targets: Sequence[str]) -> ScaleRequest:
    if not isinstance(given, Mapping) and given not in (None, "auto", "nominal"):
        raise TypeError(f"scale is 'auto', 'nominal', a mapping or a scaling, not {given!r}")
    return ScaleRequest.of(given).explaining(targets)
