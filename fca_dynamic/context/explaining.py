"""From raw records to the rules that explain one of their columns, in one call."""

from __future__ import annotations

import inspect
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..io import frames
from ..io.source import Source
from ..io.tables.detection import holds_columns
from ..model.target_column import ScalesForTargets
from ..views.options import USUAL_SIGNIFICANCE
from ..views.rules import Rules
from .context import Context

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
        raise TypeError(f"the target is one string, such as 'cost>=300', not {target!r}")
    of_rules = {name: options.pop(name) for name in _OPTIONS_OF_RULES & options.keys()}
    if of_rules.get("significance") is None:
        of_rules["significance"] = USUAL_SIGNIFICANCE
    if isinstance(records, str | bytes | os.PathLike):
        source = Source.of_file(records, options.pop("encoding", None))
        context, targets = read_for_targets(source, options.pop("frmat", None), options, [target])
    elif frames.is_frame(records):
        wanted = _scales(options, [target])
        options["scale"] = wanted
        context = Context.fromdataframe(records, **options)
        targets = wanted.names
    else:
        raise TypeError(f"expected a path or a data frame, not {type(records).__name__}")
    return context.attach_rules(targets=targets, **of_rules)


def read_for_targets(
    source: Source, frmat: str | None, options: dict[str, Any], targets: Sequence[str]
) -> tuple[Context, list[str]]:
    """Return the table of a file, scaled for some targets, and their names in it."""
    if options.get("pairs") or not holds_columns(source, frmat):
        return Context._fromsource(source, frmat, options), list(targets)
    wanted = _scales(options, targets)
    return Context._fromsource(source, frmat, options | {"scale": wanted}), wanted.names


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
