"""From raw records to the rules that explain one of their columns, in one call."""

from __future__ import annotations

import inspect
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..errors import FormatError
from ..io import frames
from ..io.source import Source
from ..io.tables.detection import holds_columns
from ..scaling.target_column import ScalesForTargets, names_in
from ..views.options import USUAL_SIGNIFICANCE
from ..views.rules import Rules
from ..views.targets import resolve_targets
from .context import Context

_OPTIONS_OF_SCALING = "scale", "missing", "decimal", "day_first"
_OPTIONS_OF_RULES = inspect.signature(Context.attach_rules).parameters.keys() - {"self", "targets"}


def rules_for(records: Any, target: str, **options: Any) -> Rules:
    """Find the significant rules that explain one column of raw records, and keep them live.

    Records with a gap in that column are left out, now and later, with a warning that counts them.
    The other numbers get `scales.ranges`, and the rest is scaled as by `scale="auto"`.

    Args:
        records: A path or a data frame. A file of crosses or baskets, or a saved table, is taken as
            it is, and the target is then one of its properties.
        target: A yes/no column, `column=value`, `column>=number` or `column<number`, with or
            without `not ` before it.
        **options: Those of `load`, or for a frame of `Context.fromdataframe`, and those of
            `Context.attach_rules`. `scale` maps some columns to other scales, or to `None`.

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
    if of_rules.get("significance") is None:
        of_rules["significance"] = USUAL_SIGNIFICANCE
    if isinstance(records, str | bytes | os.PathLike):
        source = Source.of_file(records, options.pop("encoding", None))
        context, targets = _read_file(source, options.pop("frmat", None), options, [target])
    elif not frames.is_frame(records):
        raise TypeError(f"expected a path or a data frame, not {type(records).__name__}")
    elif options.get("pairs"):
        context = Context.fromdataframe(records, **options)
        targets = [target]
    else:
        options["scale"] = _scales(options, [target])
        context, targets = _with_names(Context.fromdataframe(records, **options), [target])
    return context.attach_rules(targets=targets, **of_rules)


def _read_file(
    source: Source, frmat: str | None, options: dict[str, Any], targets: list[str]
) -> tuple[Context, list[str]]:
    """Read a file as records if it can hold them, and as baskets if only those have the targets."""
    if options.get("pairs") or not holds_columns(source, frmat):
        return Context._fromsource(source, frmat, options), targets
    try:
        return read_for_targets(source, frmat, options, targets)
    except (KeyError, FormatError):
        baskets = read_unscaled(source, frmat, options, targets, only_baskets=True)
        if baskets is None:
            raise
        return baskets, targets


def read_for_targets(
    source: Source, frmat: str | None, options: dict[str, Any], targets: Sequence[str]
) -> tuple[Context, list[str]]:
    """Return the records of a file, scaled for some targets, and the names that those then have."""
    scaled = options | {"scale": _scales(options, targets)}
    return _with_names(Context._fromsource(source, frmat, scaled), targets)


def read_unscaled(
    source: Source,
    frmat: str | None,
    options: dict[str, Any],
    targets: Sequence[str],
    *,
    only_baskets: bool = False,
) -> Context | None:
    """Return the table of a file if it needs no scale and has the targets. Else say nothing."""
    if any(options.get(name) is not None for name in _OPTIONS_OF_SCALING):
        return None
    with suppress(KeyError, FormatError):
        context = Context._fromsource(source, frmat, options)
        resolve_targets(context._table(), targets)
        if only_baskets and not context._table().is_of_baskets:
            raise source.error("it has no baskets")
        return context
    return None


def _with_names(context: Context, targets: Sequence[str]) -> tuple[Context, list[str]]:
    assert context.scaling
    return context, names_in(context.scaling, targets)


def _scales(options: Mapping[str, Any], targets: Sequence[str]) -> ScalesForTargets:
    given = options.get("scale")
    if given is None or given == "auto":
        given = {}
    if not isinstance(given, Mapping):
        raise TypeError(
            "rules_for chooses the scales, so scale only maps some columns to others. "
            "To scale all in another way, use load and attach_rules."
        )
    return ScalesForTargets({str(column): scale for column, scale in given.items()}, targets)
