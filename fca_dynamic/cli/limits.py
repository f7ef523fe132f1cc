"""What to do about a result that is too large, in the flags of the command that met it."""

from __future__ import annotations

import re
import shlex

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..algorithms.paper.roles import D
from ..algorithms.theory.rule_list import AS_GIVEN
from ..context import Context
from ..errors import LimitError
from ..views.basis import Basis
from ..views.basis.table_free import AFTERWARDS
from ..views.dependencies import Dependencies
from . import output
from .arguments import Options
from .flags import in_flags, with_bare_flags

_COMMAND_OF_LIMIT = {"max_implications": "basis", "max_concepts": "lattice", "max_rules": "rules"}


def explained(error: LimitError, options: Options) -> str:
    """Return the message of an error, with advice that the command has the flags for."""
    limit = _limit_of(error)
    if limit and not hasattr(options, limit):
        cause = re.sub(f"{limit}=", "", error._cause)
        if hasattr(options, "min_support"):
            return f"{cause} Restrict it with --min-support."
        return f"{cause} Try it with fewer properties."
    if error._advice == AFTERWARDS:
        return without_a_table(error, options)
    if limit == "max_implications" and getattr(options, "kind", None) in (D, DUQUENNE_GUIGUES):
        return _advising(error, f"Restrict it with min_support or max_premise, or raise {limit}.")
    message = str(error).replace("Call attach_lattice with", "Try again with")
    return in_flags(with_bare_flags(message))


def of_a_saved_file(error: LimitError, path: str, content: Context | Basis) -> str:
    """Return the message of an error, with the commands that change the view which met it."""
    limit = _limit_of(error)
    if not limit:
        return str(error)
    state = shlex.quote(path)
    command = f"fca-dynamic {_COMMAND_OF_LIMIT[limit]} {state}"

    def with_a_higher_limit(command: str) -> str:
        flags = f"{with_bare_flags(limit)} LIMIT -o {state}"
        return f"{_advising(error, 'Raise the limit:')} {command} {flags}"

    if isinstance(content, Basis):
        return f"{with_a_higher_limit(command)}."
    for number, view in enumerate(content.views, 1):
        if view._key == error._view_key:
            detaching = f"fca-dynamic views {state} --detach {number}"
            named = f"view {number} ({output.headline(view)})"
            if isinstance(view, Dependencies):
                command = f"fca-dynamic dependencies {state}"
            return f"{named}: {with_a_higher_limit(command)}; or detach the view: {detaching}."
    advice = "A file without a view gains the whole basis. Give it a smaller one first:"
    return f"{_advising(error, advice)} {command} --max-premise 2 -o {state}."


def without_a_table(error: LimitError, options: Options) -> str:
    """Return the message of an error for a basis that has no table to restrict it by."""
    if not _limit_of(error) or not hasattr(options, "max_implications"):
        return explained(error, options)
    if getattr(options, "kind", None) in (DUQUENNE_GUIGUES, AS_GIVEN):
        return _advising(error, "Raise max_implications.")
    advice = "Try kind=stem, or raise max_implications. With kind=as-given, rules stay as they are."
    return _advising(error, advice)


def _limit_of(error: LimitError) -> str | None:
    return next((limit for limit in _COMMAND_OF_LIMIT if limit in str(error)), None)


def _advising(error: LimitError, advice: str) -> str:
    """Put other advice in place of the library's."""
    return with_bare_flags(f"{error._cause} {advice}")
