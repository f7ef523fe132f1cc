"""What an editor needs beyond the methods of `Context`: its revisions, and a way back to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from ..live.revision import Revision
from ..model.table import Table
from .context import Context

_T = TypeVar("_T")


def revision_of(context: Context) -> Revision:
    """Return the table and the attached views as they are now. Later edits do not alter it."""
    return context._store.snapshot()


def table_of(context: Context) -> Table:
    """Return the table as it is now. Every edit that changes it gives another."""
    return context._table()


def context_of(table: Table) -> Context:
    """Return a context without views, at a cost that does not depend on the size of its table."""
    return Context._of(Revision(table, {}))


def return_to(context: Context, earlier: Revision) -> None:
    """Give a context the table of an earlier revision. Its views follow."""
    context._store.return_to(earlier)


def watch(context: Context, callback: Callable[[], object]) -> None:
    """Call a function after each edit of a context."""
    context._store.watch(callback)


def companion_of(context: Context, make: Callable[[Context], _T]) -> _T:
    """Return what `make` gave when it was first asked for a context.

    It lives as long as the context, and is neither copied nor pickled with it.
    """
    companions: dict[object, _T] = vars(context._store).setdefault("companions", {})
    if make not in companions:
        companions[make] = make(context)
    return companions[make]
