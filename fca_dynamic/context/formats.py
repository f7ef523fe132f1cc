"""The methods of `Context` that read a table, write it and show it."""

from __future__ import annotations

import ast
import importlib
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext

from .. import io
from ..algorithms.runtime.progress import time_shown
from ..collector import collector_paused
from ..display import html
from ..errors import import_extra
from ..io import frames, saved
from ..io.files import Path
from ..io.records import data_of_baskets, source_of_baskets
from ..io.source import Source
from ..io.tables.checks import require_options, with_unique_names
from ..io.tables.grid_options import GridOptions
from ..kernel.bits import members
from ..live.revision import Revision
from ..model.table import Table
from ..views.lattice import Lattice
from ..views.lattice.lattice import concept_list
from . import compatibility, records
from .base import ContextBase, shows_time, whole_lattice
from .repeats import Repeats

if TYPE_CHECKING:
    from typing_extensions import Self


class FormatMethods(ContextBase):
    """The ways into a context, and out of it."""

    # Reading a table

    @classmethod
    def _fromsource(cls, source: Source, frmat: str | None, options: dict[str, Any]) -> Self:
        if compatibility.is_python_literal(frmat, source.suffix):
            require_options(source, "python-literal", options)
            return cls.fromdict(ast.literal_eval(source.text))
        if not io.is_saved(source, frmat):
            with collector_paused(), time_shown(len(source.data)):
                data = io.read_table(source, frmat, options)
                table = Table.of(data)
            return cls._of(Revision(Repeats(source, data).remembered_by(table), {}))
        revision = saved.load(source, options)
        if revision.table is None:
            raise source.error("it holds a basis without a table. Open it with Basis.fromfile.")
        return cls._of(revision, saved.origins_of(source))

    @classmethod
    def fromstring(cls, source: str, frmat: str | None = None, **kwargs: Any) -> Self:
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
            >>> from fca_dynamic import Context
            >>> Context.fromstring("name,hot,sweet\\ntea,1,0\\ncola,0,1").properties
            ('hot', 'sweet')
        """
        return cls._fromsource(Source.of_text(source), frmat, kwargs)

    @classmethod
    def fromfile(
        cls, filename: Path, frmat: str | None = None, encoding: str | None = None, **kwargs: Any
    ) -> Self:
        """Read a table from a file, as `load` does.

        Args:
            filename: The file.
            frmat: Its format; by default, the one that its content and name show.
            encoding: Its text encoding; by default, the one that it shows.
            **kwargs: The options of `load`.

        Returns:
            A new context.

        Raises:
            OSError: The file cannot be opened.
            FormatError: It cannot be read. The message names any option that settles it.

        Examples:
            >>> from fca_dynamic import Context, example
            >>> example().tofile("example.cxt")
            >>> Context.fromfile("example.cxt") == example()
            True
        """
        return cls._fromsource(Source.of_file(filename, encoding), frmat, kwargs)

    @classmethod
    def fromcontext(cls, context: PlainContext) -> Self:
        """Copy the table of any `concepts.Context`.

        Args:
            context: The context to copy.

        Returns:
            A new context that can be edited, without views.

        Raises:
            TypeError: It is no context.

        Examples:
            >>> from fca_dynamic import Context
            >>> import concepts
            >>> Context.fromcontext(concepts.Context(["tea"], ["hot"], [(True,)])).objects
            ('tea',)
        """
        if not isinstance(context, PlainContext):
            raise TypeError(f"expected a concepts.Context, not {type(context).__name__}")
        return cls._fromdata(records.data_of_context(context))

    @classmethod
    def fromdataframe(
        cls,
        df: Any,
        *,
        scale: Any = None,
        objects: Any = None,
        missing: str | None = None,
        names: Sequence[str] | None = None,
        decimal: str | None = None,
        object_names: bool | None = None,
        pairs: Any = None,
        day_first: bool | None = None,
        total_row: bool | None = None,
        empty_rows: bool | None = None,
        separator: str | None = None,
    ) -> Self:
        """Read a data frame of pandas, polars, Arrow, DuckDB or any other with Arrow's interface.

        Args:
            df: The frame. Without `scale`, its cells are booleans, 0 and 1, X, or yes and no.
            scale: How to scale many-valued columns, as for `load`.
            objects: The column that names the objects; by default, the index does.
            missing: What a gap becomes, as for `load`.
            names: New names for the columns.
            decimal: The decimal mark of numbers that are text, as for `load`.
            object_names: With a scale and no index, whether the first column names the objects.
            pairs: For order lines, the column or columns of the key, and that of the item.
            day_first: For dates that are text, whether 01/02/2024 is in February.
            total_row: Whether the last row has totals, and is left out.
            empty_rows: Whether a row without a name and with only gaps is an object. By default it
                is left out, as in a file.
            separator: For order lines, what parts several items in one cell; `""` if nothing does.

        Returns:
            A new context.

        Raises:
            KeyError: A column in `objects` or `scale` does not exist.
            FormatError: A cell does not fit its column.

        Examples:
            >>> from fca_dynamic import Context
            >>> import pandas
            >>> frame = pandas.DataFrame({"legs": [4, 2], "fur": [True, False]}, ["cat", "hen"])
            >>> Context.fromdataframe(frame, scale="auto").intension(["cat"])
            ('legs=4', 'fur')
        """
        with collector_paused():
            options = GridOptions(
                scale,
                missing,
                decimal,
                names,
                object_names=object_names,
                pairs=pairs,
                day_first=day_first,
                total_row=total_row,
                empty_rows=empty_rows,
                separator=separator,
                objects=objects,
            )
            source = frames.source_of_frame()
            data = frames.read_frame(source, df, options)
            table = Repeats(source, data).remembered_by(Table.of(data))
        return cls._of(Revision(table, {}))

    @classmethod
    def frombaskets(cls, baskets: Iterable[Iterable[str]] | Mapping[str, Iterable[str]]) -> Self:
        """Make a table with an object for each basket, and a property for each item.

        Args:
            baskets: Lists of items, which are named `r1`, `r2` and so on; or a mapping, a pandas
                Series or a grouped column, whose keys name them. `None`, NaN and `""` are padding.

        Returns:
            A new context, with the items in the order of their first use.

        Raises:
            TypeError: A basket is one string.
            FormatError: There is no item at all.

        Examples:
            >>> from fca_dynamic import Context
            >>> Context.frombaskets([["tea", "jam"], ["rye", "jam"]]).extension(["jam"])
            ('r1', 'r2')
        """
        with collector_paused():
            return cls._fromdata(with_unique_names(source_of_baskets(), data_of_baskets(baskets)))

    @classmethod
    def fromdict(
        cls, d: Any, ignore_lattice: bool = False, require_lattice: bool = False, raw: bool = False
    ) -> Self:
        """Read what `todict` gave.

        Args:
            d: A mapping with `objects`, `properties`, `context` and perhaps `lattice`.
            ignore_lattice: Whether to pass over a stored lattice.
            require_lattice: Whether it is an error if there is none.
            raw: Whether the stored lattice may be in any order.

        Returns:
            A new context.

        Raises:
            ValueError: A key is missing, or its value is ill-formed.

        Examples:
            >>> from fca_dynamic import Context
            >>> plain = {"objects": ["tea"], "properties": ["hot"], "context": [[0]]}
            >>> Context.fromdict(plain).bools
            [(True,)]
        """
        context: Self = super().fromdict(d, ignore_lattice=True, require_lattice=require_lattice)
        stored = None if ignore_lattice else d.get("lattice")
        if stored and [tuple(map(tuple, c)) for c in stored] != concept_list(context.lattice):
            context.lattice = PlainContext.fromdict(d, raw=raw).lattice  # as it was stored
        return context

    # Writing it

    @shows_time
    def todict(self, ignore_lattice: bool | None = False) -> Any:
        """Return the table, and by default its lattice, as concepts does.

        Args:
            ignore_lattice: Whether to leave out the lattice. `None` does so unless it is built.

        Returns:
            A dictionary of `objects`, `properties`, `context` and perhaps `lattice`.

        Examples:
            >>> from fca_dynamic import example
            >>> example().todict(ignore_lattice=True)["context"]
            [(0,), (0, 1), (2, 3)]
        """
        table = self._table()
        built = self._lattice_of
        result = {
            "objects": table.object_names,
            "properties": table.properties.listed,
            "context": [tuple(members(row)) for row in table.rows.tolist()],
        }
        if ignore_lattice is None:
            ignore_lattice = built is None or built[0] is not table
        if not ignore_lattice and len(table):
            lattice = self._lattice_for(table)
            result["lattice"] = concept_list(
                lattice if isinstance(lattice, Lattice) else whole_lattice(table)
            )
        return result

    @shows_time
    def todataframe(self) -> Any:
        """Return the table as a pandas frame.

        Returns:
            Boolean columns, indexed by the objects.

        Raises:
            ImportError: pandas is not installed.

        Examples:
            >>> from fca_dynamic import example
            >>> example().todataframe()
                     hot   milk  sweet  fizzy
            tea     True  False  False  False
            latte   True   True  False  False
            cola   False  False   True   True
        """
        return frames.write_table(self._table().data())

    @shows_time
    def tostring(self, frmat: str = "table", **kwargs: Any) -> str:
        """Write the table as text.

        Args:
            frmat: A text format of docs/formats.md.
            **kwargs: The options of that format. In CSV and TSV, a name that a spreadsheet would
                run gets an apostrophe, which reading takes off. `spreadsheet=True` marks names
                such as `+sg` and `-1` too, and `spreadsheet=False` none.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.
            ValueError: It cannot hold this table.

        Examples:
            >>> from fca_dynamic import example
            >>> example().tostring("csv").splitlines()[:2]
            [',hot,milk,sweet,fizzy', 'tea,X,,,']
        """
        if compatibility.is_python_literal(frmat):  # it holds the lattice too, if that was built
            return str(PlainContext.fromdict(self.todict(None)).tostring(frmat, **kwargs))
        return io.table_text(self._table().data(), frmat, kwargs)

    @shows_time
    def tofile(
        self, filename: Path, frmat: str | None = None, encoding: str = "utf-8", **kwargs: Any
    ) -> None:
        """Write the table into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: By default, the one that the suffix names, and CXT if that names none. A `.fcad`
                file is saved as by `save`.
            encoding: The text encoding.
            **kwargs: The options of that format, as for `tostring`.

        Raises:
            KeyError: The format is unknown.
            ValueError: It cannot hold this table or one of its names; or the suffix is that of a
                format that cannot be written, or of another binary one.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().tofile("example.csv")
        """
        frmat = io.table_format_for(filename, frmat)
        if frmat == "fcad":
            self.save(filename)
        elif compatibility.is_python_literal(frmat):
            io.write_text(filename, [self.tostring(frmat, **kwargs), "\n"], encoding)
        else:
            io.write_table(filename, self._table().data(), frmat, encoding, kwargs)

    def save(self, path: Path, *, overwrite: bool = False) -> None:
        """Store the table with its scaling and its views, which `load` opens without rebuilding.

        Args:
            path: A `.fcad` file, which is replaced atomically and durably.
            overwrite: Whether to replace whatever the file holds.

        Raises:
            TypeError: A name is no string.
            OSError: The file cannot be written, or it holds something else than this context came
                from or last saved there. It is left as it is. See `editing`.

        Examples:
            >>> from fca_dynamic import example, load
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> context.save("example.fcad")
            >>> load("example.fcad").views
            (<LiveLattice: 5 concepts>,)
        """
        saved.save(self._store.snapshot, path, self._store.origins, overwrite)

    def widget(self) -> Any:
        """Return the workbench for a notebook: the table beside its diagram and its implications.

        A click edits this context, and an edit of this context shows in the widget.

        Returns:
            A widget, which a notebook shows. Its `close` ends it.

        Raises:
            ImportError: anywidget is not installed.

        Examples:
            >>> from fca_dynamic import example
            >>> example().widget().close()
        """
        import_extra("anywidget", "widget")
        return importlib.import_module("..workbench.widget", __package__).Widget(self)

    def __repr__(self) -> str:
        return self._described(self._table())

    def _described(self, table: Table) -> str:
        small = compatibility.is_small(table)
        checksum = (
            f" [{zlib.crc32(io.table_text(table.data(), 'table', {}).encode(errors='replace')):x}]"
            if small
            else ""
        )
        size = f"{len(table)} objects to {len(table.properties)} properties"
        return f"<{type(self).__name__} object mapping {size}{checksum} at {id(self):#x}>"

    def __str__(self) -> str:
        table = self._table()
        if compatibility.is_small(table):
            return (
                f"{self._described(table)}\n{io.table_text(table.data(), 'table', {'indent': 4})}"
            )
        return "\n".join([self._described(table), *compatibility.printed_corner(table)])

    def _repr_html_(self) -> str:
        table = self._table()
        return html.cross_table(*compatibility.corner(table), (len(table), len(table.properties)))
