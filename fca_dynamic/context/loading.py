"""The module-level functions of concepts, which here give contexts that can be edited."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

from .. import io
from ..io import saved
from ..io.files import Path
from ..io.locks import WriteLock
from ..io.source import Source
from ..live.turns import ObservedExit
from ..views.basis import Basis
from ..views.basis.state import BasisState
from .context import Context


def load(
    filename: Path, encoding: str | None = None, frmat: str | None = None, **kwargs: Any
) -> Any:
    """Read a table from a file in any format, or open a saved context or basis.

    A file with two readings is refused. `context.reading` says what was decided or left out.

    Args:
        filename: The file.
        encoding: Its text encoding; by default, the one that it shows.
        frmat: Its format, such as `"baskets"`; by default, the one that its content and name show.
        **kwargs: For raw records, `scale` is `"auto"`, `"nominal"`, a mapping from columns to
            `fca_dynamic.scales`, or the `scaling` of a context; `missing` is `"empty"`, `"value"`
            or `"skip"`; and `names` names the columns of a file without a header. docs/formats.md
            has these and the options of the layout.

    Returns:
        A `Context`. A `.fcad` file gives what was saved: a context with its views live, or a
        table-free `Basis`.

    Raises:
        OSError: The file cannot be opened.
        FormatError: It cannot be read. The message names any option that settles it.
        TypeError: Its format has no such option.

    Examples:
        >>> from pathlib import Path
        >>> _ = Path("pets.csv").write_text("name,legs,coat\\ncat,4,fur\\nhen,2,down\\n")
        >>> load("pets.csv", scale="auto").intension(["hen"])
        ('legs=2', 'coat=down')
    """
    return from_source(Source.of_file(filename, encoding), frmat, kwargs)


def from_source(source: Source, frmat: str | None, options: dict[str, Any]) -> Context | Basis:
    """Do what `load` does, for content that has been read already."""
    if not io.is_saved(source, frmat):
        return Context._fromsource(source, frmat, options)
    revision = saved.load(source, options)
    if revision.table is not None:
        return Context._of(revision, saved.origins_of(source))
    (state,) = revision.states.values()
    if not isinstance(state, BasisState):
        raise source.error("it holds a view that needs a table, and no table")
    return Basis._with_origins(state, saved.origins_of(source))


def editing(path: Path) -> AbstractContextManager[Context]:
    """Open a saved context for a `with` block, and save it if the block ends without an error.

    Meanwhile, every other writer of the file waits: commands, `save` and `editing`.

    Args:
        path: A `.fcad` file.

    Returns:
        A context manager that gives the context, with its views live.

    Raises:
        OSError: The file cannot be opened or written, or another asyncio task is editing it.
        FormatError: It is no saved context.

    Examples:
        >>> example().save("drinks.fcad")
        >>> with editing("drinks.fcad") as context:
        ...     _ = context.add_object("cocoa", ["hot", "milk"])
        >>> load("drinks.fcad").shape
        Shape(objects=4, properties=4)
    """
    return _Editing(path)


class _Editing(WriteLock):
    """The lock of a file, with a load after it is taken and a save before it is released."""

    def __enter__(self) -> Context:
        super().__enter__()
        try:
            self._context: Context | None = Context.fromfile(self.name, "fcad")
        except BaseException as error:
            self._finish(type(error))
            raise
        self.held_for = self._context._store.origins
        return self._context

    def _save(self, error: type[BaseException] | None, *_: object) -> None:
        context, self._context = self._context, None
        try:
            if context is not None and error is None:
                context.save(self.path)  # the block may have changed the working folder
        finally:
            self._finish(error)

    __exit__ = ObservedExit(_save)


def load_cxt(filename: Path, encoding: str | None = None) -> Context:
    """Read a CXT file.

    Args:
        filename: The file.
        encoding: Its text encoding; by default, the one that it shows.

    Returns:
        A new context.

    Raises:
        OSError: The file cannot be opened.
        FormatError: It is no CXT.

    Examples:
        >>> example().tofile("example.cxt")
        >>> load_cxt("example.cxt").objects
        ('tea', 'latte', 'cola')
    """
    return Context.fromfile(filename, "cxt", encoding)


def load_csv(
    filename: Path, dialect: Any = None, encoding: str | None = None, **kwargs: Any
) -> Context:
    """Read a CSV file.

    Args:
        filename: The file.
        dialect: A dialect of the `csv` module; by default, the delimiter that the file shows.
        encoding: Its text encoding; by default, the one that it shows.
        **kwargs: The options of `load`.

    Returns:
        A new context.

    Raises:
        OSError: The file cannot be opened.
        FormatError: It cannot be read. The message names any option that settles it.

    Examples:
        >>> example().tofile("example.csv", "csv")
        >>> load_csv("example.csv").objects
        ('tea', 'latte', 'cola')
    """
    return Context.fromfile(filename, "csv", encoding, dialect=dialect, **kwargs)


def make_context(source: str, frmat: str | None = None, **kwargs: Any) -> Context:
    """Read a table from text.

    Args:
        source: The text.
        frmat: Its format; by default, the one that the text shows.
        **kwargs: The options of `load`.

    Returns:
        A new context.

    Raises:
        FormatError: The text cannot be read. The message names any option that settles it.

    Examples:
        >>> make_context('''
        ...      |hot|sweet|
        ... tea  | X |     |
        ... cocoa| X |  X  |
        ... ''').intension(["tea", "cocoa"])
        ('hot',)
    """
    return Context.fromstring(source, frmat, **kwargs)


def example() -> Context:
    """Make the small table of drinks that the examples use.

    Returns:
        A new context.

    Examples:
        >>> print(example().tostring())
             |hot|milk|sweet|fizzy|
        tea  |X  |    |     |     |
        latte|X  |X   |     |     |
        cola |   |    |X    |X    |
    """
    return Context.frombaskets(
        {"tea": ["hot"], "latte": ["hot", "milk"], "cola": ["sweet", "fizzy"]}
    )
