"""Open FILE as the flags say, and find or attach the views that they ask for."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .. import io
from ..algorithms.paper.roles import DIRECT, ORIGINAL
from ..algorithms.runtime.limits import advising
from ..context import Context
from ..context.loading import from_source
from ..errors import LimitError
from ..io import saved
from ..io.source import Source
from ..io.tables.checks import require_options
from ..model.notation import WrittenRule
from ..model.table import Table
from ..scaling.request import ScaleRequest
from ..views.basis import Basis
from ..views.dependencies import Dependencies
from ..views.lattice import LiveLattice
from ..views.options import usual_test
from ..views.rules import Rules
from . import limits
from .arguments import Options, given, shows_progress

LAYOUT = (
    "delimiter",
    "header",
    "names",
    "object_names",
    "objects",
    "pairs",
    "title_lines",
    "note_lines",
    "footer_lines",
    "empty_rows",
    "short_rows",
    "notes",
    "decimal",
    "sheet",
    "day_first",
    "total_row",
    "item_counts",
    "quantities",
    "separator",
)

_BOUNDS = {"targets": None, "max_premise": None}
_DEFAULTS: dict[type, dict[str, Any]] = {
    Basis: {"kind": DIRECT, "system": ORIGINAL, "min_support": 0, **_BOUNDS},
    Dependencies: _BOUNDS,
    LiveLattice: {"min_support": 0},
    Rules: {"min_confidence": None, "significance": None, "min_support": 1, **_BOUNDS},
}
_ATTACH: dict[type, tuple[str, str]] = {
    Basis: ("attach_basis", "max_implications"),
    Dependencies: ("attach_dependencies", "max_implications"),
    LiveLattice: ("attach_lattice", "max_concepts"),
    Rules: ("attach_rules", "max_rules"),
}


def source_of(options: Options) -> Source:
    """Return the content of FILE, and keep it in the options, for its notes to be printed."""
    options.source = source = Source.of_file(options.file, options.encoding)
    return source


def scaled_table(path: str) -> Table:
    """Return the table in a saved file, which must have a scaling."""
    source = Source.of_file(path)
    table = saved.load(source).table
    if table is None or table.scaling is None:
        raise source.error("it has no scaling. Make it from raw records, with --scale auto.")
    return table


def reading_options(options: Options) -> dict[str, Any]:
    """Return the options of `load` that the flags give."""
    found = given(options, *LAYOUT, "missing")
    if given(options, "rules", "background"):  # it is for those rules
        found.pop("separator", None)
    scales = getattr(options, "scale", None) or []
    by_column = dict(scale for scale in scales if not isinstance(scale, str))
    if getattr(options, "scaling", None):
        if scales or "missing" in found:
            raise ValueError(
                "--scaling says how to scale, so there is no --scale or --missing to give"
            )
        found["scale"] = scaled_table(options.scaling).scaling
    elif by_column and "nominal" in scales:
        found["scale"] = ScaleRequest(by_column, "nominal")
    elif scales:
        found["scale"] = by_column or scales[-1]
    return found


def holds_rules(source: Source, options: Options) -> bool:
    """Return whether FILE is a list of implications."""
    if options.frmat in (None, "csv", "json", "xlsx"):
        return not given(options, "scale", "scaling", "sheet") and io.holds_rules(source)
    return options.frmat in ("text", "dimacs")


def rules_in(source: Source, options: Options) -> list[WrittenRule]:
    """Return the implications in FILE as they are written."""
    require_options(source, "implications", given(options, *LAYOUT, "missing"), ["separator"])
    return io.read_rules(source, options.frmat, options.separator)


def opened(source: Source, options: Options) -> Context | Basis:
    """Return a table or, from implications or a saved basis, a table-free basis."""
    if not holds_rules(source, options):
        return from_source(source, options.frmat, reading_options(options))
    _require_no_bounds(options)
    rules = rules_in(source, options)
    try:
        return Basis._fromrules(
            source, rules, None, given(options, "kind", "system") | _costs(Basis, options)
        )
    except LimitError as error:
        raise ValueError(limits.without_a_table(error, options)) from None


def _require_no_bounds(options: Options) -> None:
    if given(options, "min_support", *_BOUNDS):
        raise ValueError("--target, --min-support and --max-premise need a table")


def table_of(options: Options) -> Context:
    """Return the table in FILE."""
    return table_in(source_of(options), options)


def table_in(source: Source, options: Options) -> Context:
    """Return the table in content that has been read already, as the flags describe it."""
    if holds_rules(source, options) or isinstance(context := opened(source, options), Basis):
        raise source.error("this command needs a table, and the file has only implications")
    return context


def asked(view_type: type, options: Options) -> dict[str, Any]:
    """Return the flags that were given to say which view of a type is meant."""
    return given(options, *_DEFAULTS[view_type])


def described(view: Any) -> dict[str, Any]:
    """Return the same for a view that exists."""
    description = {name: getattr(view, name) for name in _DEFAULTS[type(view)]}
    if isinstance(view, Rules) and not view.min_confidence:
        description["min_confidence"] = None
    return description


def attach(context: Context, view_type: type, description: dict[str, Any], options: Options) -> Any:
    """Attach a view, with the limit, workers and progress that the flags give."""
    return getattr(context, _ATTACH[view_type][0])(**description, **_costs(view_type, options))


def view_of(context: Context, view_type: type, options: Options) -> Any:
    """Return the view that the flags ask for, and with `--replace` detach the others of its type.

    A saved view that they describe is not built again, unless it is to have another limit.
    """
    wanted = asked(view_type, options)
    meant = [v for v in context.views if type(v) is view_type and _is_meant(v, wanted, context)]
    limit = getattr(options, _ATTACH[view_type][1], None)
    if limit is not None and len(meant) > 1:  # among several, it only raises the lower limits
        meant = [_with_limit(v, max(limit, _limit_of(v)), context, options) for v in meant]
    elif limit is not None:
        meant = [_with_limit(view, limit, context, options) for view in meant]
    view = meant[0] if meant else attach(context, view_type, wanted, options)
    if getattr(options, "replace", False):
        for other in context.views:
            if type(other) is view_type and other is not view:
                context.detach(other)
    return view


def _limit_of(view: Any) -> int:
    return int(view._state().options.limit)


def _with_limit(view: Any, limit: int, context: Context, options: Options) -> Any:
    """Return a view if it has a limit, or else the same one attached anew as the flags say."""
    if limit == _limit_of(view):
        return view
    description = described(view)
    context.detach(view)
    return attach(context, type(view), description, options)


def _is_meant(view: Any, wanted: dict[str, Any], context: Context) -> bool:
    complete = _DEFAULTS[type(view)] | wanted
    return not wanted or _comparable(described(view), context) == _comparable(complete, context)


def basis_of(content: Context | Basis, options: Options) -> Basis:
    """Return the basis that the flags ask for, of a table or of implications."""
    if isinstance(content, Context):
        return view_of(content, Basis, options)  # type: ignore[no-any-return]
    _require_no_bounds(options)
    wanted = asked(Basis, options)
    state = content._state()
    limit = getattr(options, "max_implications", None)
    if limit is not None:
        specification = state.specification._replace(options=state.options._replace(limit=limit))
        with advising("Raise max_implications."):
            specification.options.check(len(state.members))
        content = content._with_origins(
            replace(state, specification=specification), content._origins
        )
    return content.convert(**wanted) if wanted else content


def chosen_views(
    context: Context, options: Options, usual: type = Basis
) -> list[tuple[type, dict[str, Any]]]:
    """Describe the views that the flags choose, or else those saved, or else a `usual` one."""
    types: list[type] = [Basis] if given(options, "kind", "system") else []
    if options.lattice:
        types.append(LiveLattice)
    if given(options, "min_confidence", "significance"):
        types.append(Rules)
    if not types and not asked(Basis, options) and context.views:
        return [(type(view), described(view)) for view in context.views]
    if types == [LiveLattice] and given(options, *_BOUNDS):
        raise ValueError("--target and --max-premise are not for a lattice")
    return [(view_type, asked(view_type, options)) for view_type in types or [usual]]


def _costs(view_type: type, options: Options) -> dict[str, Any]:
    return {"progress": shows_progress(options), **given(options, _ATTACH[view_type][1], "workers")}


def _comparable(description: dict[str, Any], context: Context) -> dict[str, Any]:
    """Spell out the targets that are columns, and tell a count of 1 from a share of 1."""
    answers_in = context.scaling._answers_in if context.scaling else lambda name: []
    targets = description.get("targets")
    support = description.get("min_support")
    if "significance" in description:
        significance, longest = usual_test(
            description["min_confidence"], description["significance"], description["max_premise"]
        )
        description = description | {"significance": significance, "max_premise": longest}
    return description | {
        "targets": targets and {p for name in targets for p in answers_in(name) or [name]},
        "min_support": (support, type(support)),
    }
