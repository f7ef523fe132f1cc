"""The public class of an editable table. Its methods check their arguments and hand over."""

from __future__ import annotations

import ast
import importlib
import zlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from concepts import Context as PlainContext
from concepts import Definition

from .. import io
from ..algorithms import reduction
from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..algorithms.lattice import LATTICE
from ..algorithms.paper.roles import DIRECT, ORIGINAL
from ..algorithms.rules import RULES
from ..algorithms.runtime.options import DEFAULT_LIMIT, BuildOptions
from ..algorithms.runtime.specification import Specification
from ..collector import collector_paused
from ..display import html
from ..errors import import_extra
from ..io import fcad, frames, saved
from ..io.files import Path
from ..io.records import BASKETS, data_of_baskets
from ..io.source import Source
from ..io.tables.checks import with_unique_names
from ..io.tables.grid_options import GridOptions
from ..kernel.bits import full_mask, members, transpose
from ..live import edit
from ..live.change import Change
from ..live.revision import Revision
from ..live.store import Batch, RevisionStore
from ..live.view import View, new_key, view_of
from ..model import matrices
from ..model.data import TableData, row_of
from ..model.names import Names, is_cross, listed, require_distinct
from ..model.reading import Reading
from ..model.scaling import Scaling
from ..model.table import Table
from ..views.basis import Basis
from ..views.basis.state import check_kind, require_system, state_type
from ..views.lattice import Lattice, LiveLattice
from ..views.lattice.lattice import concept_list, lattice_of
from ..views.lattice.state import LatticeState
from ..views.options import (
    check_build_options,
    check_confidence,
    check_max_premise,
    check_min_support,
    usual_test,
    whole_number,
)
from ..views.rules import Rules
from ..views.rules.state import RulesState
from . import compatibility, records
from .arrows import Arrows, part_of, reducible
from .records import append_records

if TYPE_CHECKING:
    from collections.abc import Callable

    from typing_extensions import Self

    from ..live.state import ViewState

_NARROW = 64  # properties, so that a concept takes one word
_MOST_NARROW_CONCEPTS = 3 * DEFAULT_LIMIT

_View = TypeVar("_View", bound=View[Any])


class Context(PlainContext):  # type: ignore[misc]
    """A `concepts.Context` that can be edited, and keeps its attached views exact.

    Every edit returns a `Change`. After any error, the table and its views are as before.

    Args:
        objects: The names of the rows. There may be none.
        properties: The names of the columns. There is at least one.
        bools: A row of true and false values for each object, a data frame, a NumPy array, or a
            SciPy sparse matrix, which is never made dense.

    Raises:
        ValueError: A name is repeated, or `bools` has the wrong shape.

    Examples:
        >>> context = Context(["tea", "cola"], ["hot", "sweet", "fizzy"], [(1, 0, 0), (0, 1, 1)])
        >>> basis = context.attach_basis(min_support=1)
        >>> print(context.add_object("cocoa", ["hot", "sweet"]).removed)
        sweet -> fizzy  (support 1)
    """

    _store: RevisionStore
    _attached: dict[object, View[Any]]
    _lattice_of: tuple[Table, Any] | None
    _origins: dict[str, int]  # the generation of each file that it came from or was saved to

    def __init__(
        self, objects: Iterable[str], properties: Iterable[str], bools: Sequence[Sequence[object]]
    ) -> None:
        objects = _plain_names(objects)
        properties = _plain_names(properties)
        if frames.is_frame(bools):
            bools = frames.rows_of_frame(bools, properties)
        matrix: Any = bools if matrices.is_matrix(bools) else None
        height = len(bools) if matrix is None else matrix.shape[0]
        if not objects and height:
            raise ValueError("empty objects")
        require_distinct(objects, "objects")
        width = len(Names(properties))
        if shared := set(objects) & set(properties):
            raise ValueError(f"objects and properties overlap: {shared!r}")
        if height != len(objects) or (
            any(len(row) != width for row in bools) if matrix is None else matrix.shape[1] != width
        ):
            raise ValueError(f"bools is not {len(objects)} items of length {width}")
        dense = matrix is None or matrix.dtype.kind == "O"
        rows = list(map(row_of, bools)) if dense else matrices.rows_of_matrix(matrix, width)
        self._adopt(Revision(Table.of(TableData(objects, properties, rows)), {}))

    def _adopt(self, revision: Revision) -> None:
        states: dict[object, ViewState] = {new_key(): state for state in revision.states.values()}
        self._store = RevisionStore(Revision(revision.table, states))
        self._lattice_of = None
        self._origins = dict(vars(self).get("_origins", {}))
        self._attached = {key: view_of(state, self._store, key) for key, state in states.items()}

    @classmethod
    def _of(cls, revision: Revision) -> Self:
        context = object.__new__(cls)
        if cls.__init__ is not Context.__init__:  # a subclass may have attributes of its own
            context = cls([], revision.live_table.properties.listed, [])
        context._adopt(revision)
        return context

    @classmethod
    def _fromdata(cls, data: TableData) -> Self:
        return cls._of(Revision(Table.of(data), {}))

    def _table(self) -> Table:
        """Return the current table. A method asks once, so that it sees a single revision."""
        return self._store.current.live_table

    def __getattr__(self, name: str) -> Any:
        """Lend the private bit sets of concepts to its `Lattice`, and to packages built on it."""
        if name in compatibility.plain_attributes():
            return getattr(self._table().plain, name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in self.__dict__.items() if name != "lattice"}
        attached = {view._key: view for view in self.views}
        return state | {"_lattice_of": None, "_attached": attached, "_origins": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        renamed = {"_ledger": "_store", "_snapshot": "_lattice_of"}  # in pickles of release 0.1.0
        self._origins = {}
        self.__dict__.update({renamed.get(name, name): value for name, value in state.items()})

    def copy(self, include_lattice: bool | None = False) -> Self:
        """Return an independent context, at a cost that does not depend on its size.

        Args:
            include_lattice: Accepted for later versions of concepts. It makes no difference.

        Returns:
            A context with the same table, scaling and views, and no subscribers.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.copy().remove_object("tea")
            >>> context.objects
            ('tea', 'latte', 'cola')
        """
        context = object.__new__(type(self))
        context.__setstate__(self.__getstate__())
        context._origins = self._origins
        context._adopt(self._store.snapshot())
        return context

    __copy__ = copy

    # Reading a table

    @classmethod
    def _fromsource(cls, source: Source, frmat: str | None, options: dict[str, Any]) -> Self:
        if compatibility.is_python_literal(frmat, source.suffix):
            return cls.fromdict(ast.literal_eval(source.text))
        if not io.is_saved(source, frmat):
            with collector_paused():
                return cls._fromdata(io.read_table(source, frmat, options))
        revision = saved.load(source)
        if revision.table is None:
            raise source.error("it holds a basis without a table. Open it with Basis.fromfile.")
        return cls._opened(revision, source)

    @classmethod
    def _opened(cls, revision: Revision, source: Source) -> Self:
        context = cls._of(revision)
        context._origins.update([saved.origin_of(source.name, fcad.checksum_of(source))])
        return context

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
            >>> from fca_dynamic import example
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
    ) -> Self:
        """Read a data frame of pandas, polars, Arrow, DuckDB or any other that Narwhals knows.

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

        Returns:
            A new context.

        Raises:
            KeyError: A column in `objects` or `scale` does not exist.
            FormatError: A cell does not fit its column.

        Examples:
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
            )
            return cls._fromdata(frames.read_table(df, objects, options))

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
            >>> Context.frombaskets([["tea", "jam"], ["rye", "jam"]]).extension(["jam"])
            ('r1', 'r2')
        """
        with collector_paused():
            return cls._fromdata(with_unique_names(BASKETS, data_of_baskets(baskets)))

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
                lattice if isinstance(lattice, Lattice) else _whole_lattice(table)
            )
        return result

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

    def tostring(self, frmat: str = "table", **kwargs: Any) -> str:
        """Write the table as text.

        Args:
            frmat: A text format of docs/formats.md.
            **kwargs: The options of that format.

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

    def tofile(
        self, filename: Path, frmat: str | None = "cxt", encoding: str = "utf-8", **kwargs: Any
    ) -> None:
        """Write the table into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: As in concepts, the default is CXT. `None` goes by the suffix.
            encoding: The text encoding.
            **kwargs: The options of that format.

        Raises:
            KeyError: The format is unknown.
            ValueError: It cannot hold this table.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().tofile("example.csv", frmat=None)
        """
        frmat = frmat or io.table_format_for(filename)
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
            overwrite: Whether to save even if that undoes the edit of another process.

        Raises:
            TypeError: A name is no string.
            OSError: The file cannot be written; or this context came from it, and another process
                has changed it since. An earlier file is left whole. See `editing`.

        Examples:
            >>> from fca_dynamic import example, load
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> context.save("example.fcad")
            >>> load("example.fcad").views
            (<LiveLattice: 5 concepts>,)
        """
        origin = saved.save(self._store.snapshot(), path, None if overwrite else self._origins)
        self._origins.update([origin])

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

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PlainContext):
            return NotImplemented
        if other is self:
            return True
        mine = self._table().data()
        theirs = records.data_of_context(other)
        return (tuple(mine.objects), mine.properties, mine.rows) == (
            tuple(theirs.objects),
            tuple(theirs.properties),
            theirs.rows,
        )

    def __ne__(self, other: object) -> bool:
        return not self == other if isinstance(other, PlainContext) else NotImplemented

    # What it holds

    @property
    def objects(self) -> tuple[str, ...]:
        """The names of the objects, in table order.

        Examples:
            >>> from fca_dynamic import example
            >>> example().objects
            ('tea', 'latte', 'cola')
        """
        return self._table().object_names

    @property
    def properties(self) -> tuple[str, ...]:
        """The names of the properties, in table order.

        Examples:
            >>> from fca_dynamic import example
            >>> example().properties
            ('hot', 'milk', 'sweet', 'fizzy')
        """
        return self._table().properties.listed

    @property
    def bools(self) -> list[tuple[bool, ...]]:
        """The crosses, row by row.

        Examples:
            >>> from fca_dynamic import example
            >>> example().bools[0]
            (True, False, False, False)
        """
        return self._table().data().bools()

    @property
    def shape(self) -> Any:
        """The numbers of objects and of properties, as a named pair. It takes constant time.

        Examples:
            >>> from fca_dynamic import example
            >>> example().shape
            Shape(objects=3, properties=4)
        """
        table = self._table()
        return compatibility.Shape(len(table), len(table.properties))

    @property
    def fill_ratio(self) -> Fraction:
        """The share of the cells that have a cross.

        Examples:
            >>> from fca_dynamic import example
            >>> example().fill_ratio
            Fraction(5, 12)
        """
        rows = self._table().rows
        return Fraction(rows.crosses, max(1, len(rows) * rows.width))

    @property
    def scaling(self) -> Scaling | None:
        """How raw records become rows, cuts included; or `None` if the table was not scaled.

        Examples:
            >>> Context.fromstring("name,coat\\ncat,fur\\nhen,down", scale="auto").scaling
            <Scaling: 1 column scaled to 2 properties; 'name' names the objects>
        """
        return self._table().scaling

    @property
    def reading(self) -> Reading | None:
        """How its first file was read, as later ones will be; or `None` if there was no file.

        Examples:
            >>> print(Context.fromstring("name;hot;sweet\\ntea;1;0\\ncola;0;1").reading)
            frmat='csv', delimiter=';', header=True, object_names=True
        """
        return self._table().reading

    def definition(self) -> Definition:
        """Return the table as concepts edits it.

        Returns:
            A `concepts.Definition`, which is a copy.

        Examples:
            >>> from fca_dynamic import example
            >>> example().definition()["tea", "hot"]
            True
        """
        data = self._table().data()
        return Definition(data.objects, data.properties, data.bools())

    def snapshot(self) -> PlainContext:
        """Return the table as a plain `concepts.Context`. That takes memory quadratic in the rows.

        Returns:
            A context that later edits do not touch.

        Raises:
            ValueError: There is no object.

        Examples:
            >>> from fca_dynamic import example
            >>> type(example().snapshot())
            <class 'concepts.contexts.Context'>
        """
        return self._table().plain

    # Questions

    def intension(self, objects: Iterable[str], raw: bool = False) -> Any:
        """Return the properties that all of some objects have.

        Args:
            objects: Their names.
            raw: Whether to return a bit set of concepts, which needs a `snapshot`.

        Returns:
            The names, in table order.

        Raises:
            KeyError: An object is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().intension(["tea", "latte"])
            ('hot',)
        """
        table = self._table()
        if raw:
            return table.plain.intension(objects, raw=True)
        return table.properties.of(table.common(compatibility.checked(objects, table, "object")))

    def extension(self, properties: Iterable[str], raw: bool = False) -> Any:
        """Return the objects that have all of some properties.

        Args:
            properties: Their names.
            raw: Whether to return a bit set of concepts, which needs a `snapshot`.

        Returns:
            The names, in table order.

        Raises:
            KeyError: A property is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().extension(["hot"])
            ('tea', 'latte')
        """
        table = self._table()
        if raw:
            return table.plain.extension(properties, raw=True)
        return table.having(
            table.properties.set_of(compatibility.checked(properties, table, "property"))
        )

    def __getitem__(self, items: Iterable[str], raw: bool = False) -> Any:
        """Return the (extent, intent) pair that some objects, or some properties, generate."""
        table = self._table()
        return (
            table.plain.__getitem__(items, raw=True)
            if raw
            else compatibility.generated_concept(table, items)
        )

    @property
    def lattice(self) -> Any:
        """The `Lattice` of the table as it is now, built at first use. Later edits do not touch it.

        Raises:
            ValueError: There is no object.
            LimitError: There are over thirty million concepts, or ten million if the table has more
                than 64 properties. `attach_lattice` takes any limit.

        Examples:
            >>> from fca_dynamic import example
            >>> len(example().lattice)
            5
        """
        return self._lattice_for(self._table())

    @lattice.setter
    def lattice(self, lattice: Any) -> None:
        self._lattice_of = (self._table(), lattice)
        self.__dict__["lattice"] = lattice

    @lattice.deleter
    def lattice(self) -> None:
        self.__dict__.pop("lattice", None)
        self._lattice_of = None

    def _lattice_for(self, table: Table) -> Any:
        built = self._lattice_of
        if built is None or built[0] is not table:
            built = self._lattice_of = table, _whole_lattice(table)
        self.__dict__["lattice"] = built[1]  # concepts tells by this entry whether one was built
        return built[1]

    def neighbors(self, objects: Iterable[str], raw: bool = False) -> Any:
        """Return the upper neighbours of the concept that some objects generate.

        Args:
            objects: Their names.
            raw: Whether to return bit sets of concepts, which needs a `snapshot`.

        Returns:
            A list of (extent, intent) pairs.

        Raises:
            KeyError: An object is unknown.

        Examples:
            >>> from fca_dynamic import example
            >>> example().neighbors(["latte"])
            [(('tea', 'latte'), ('hot',))]
        """
        table = self._table()
        return (
            table.plain.neighbors(objects, raw=True)
            if raw
            else compatibility.neighbors(table, objects)
        )

    def relations(self, include_unary: bool = False) -> Any:
        """Return the logical relations between pairs of properties.

        Args:
            include_unary: Whether to say too which properties all, some or no objects have.

        Returns:
            A `concepts.junctors.Relations` list.

        Raises:
            ValueError: There is no object.

        Examples:
            >>> from fca_dynamic import example
            >>> example().relations()[0]
            <Equivalent('sweet', 'fizzy')>
        """
        return compatibility.relations(_with_objects(self._table()), include_unary)

    def violations(self, rules: Any) -> dict[Any, tuple[str, ...]]:
        """Check the table against trusted implications, without building a basis.

        Args:
            rules: A basis, rules, a data frame of them, or any implications, on any of the
                properties.

        Returns:
            Each violated implication, mapped to the objects that violate it.

        Raises:
            KeyError: An implication mentions a property that the table does not have.

        Examples:
            >>> from fca_dynamic import Implication, example
            >>> example().violations([Implication(["hot"], "milk"), Implication(["milk"], "hot")])
            {Implication(('hot',), 'milk'): ('tea',)}
        """
        return records.violations(self._table(), rules)

    def arrows(self) -> Arrows:
        """Return the arrow relations, which show why an object or a property is reducible.

        An empty cell has a down arrow if every object with a larger row has the property, and an up
        arrow if the object has every property with a larger column. Of equal rows or columns, all
        have the same arrows.

        Returns:
            A dictionary from (object, property) to `"down"`, `"up"` or `"both"`. It prints as a
            cross table, and its `tostring` writes that as `"text"`, `"html"` or `"latex"`.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().arrows())
                 |hot|milk|sweet|fizzy|
            tea  |X  |↙↗  |↗    |↗    |
            latte|X  |X   |↙↗   |↙↗   |
            cola |↙↗ |↙   |X    |X    |
        """
        return Arrows(self._table().data())

    def transposed(self) -> Self:
        """Swap the objects and the properties, which turns the lattice upside down.

        Returns:
            A new context, without views.

        Raises:
            ValueError: There is no object, so there would be no property.

        Examples:
            >>> from fca_dynamic import example
            >>> example().transposed().objects
            ('hot', 'milk', 'sweet', 'fizzy')
        """
        data = _with_objects(self._table()).data()
        columns = transpose(data.rows, len(data.properties))
        return self._fromdata(TableData(data.properties, data.objects, columns))

    def inverted(self) -> Self:
        """Swap the crosses and the empty cells.

        Returns:
            A new context with the same names, without views.

        Examples:
            >>> from fca_dynamic import example
            >>> example().inverted().intension(["cola"])
            ('hot', 'milk')
        """
        data = self._table().data()
        everything = full_mask(len(data.properties))
        rows = [everything & ~row for row in data.rows]
        return self._fromdata(TableData(data.objects, data.properties, rows))

    def take(
        self, objects: Iterable[str] | None = None, properties: Iterable[str] | None = None
    ) -> Self:
        """Return a part of the table, in table order.

        Args:
            objects: The objects to keep; by default, all.
            properties: The properties to keep; by default, all.

        Returns:
            A new context, without views.

        Raises:
            KeyError: A name is unknown.
            ValueError: No property would be left.

        Examples:
            >>> from fca_dynamic import example
            >>> example().take(["cola", "tea"], ["hot"]).bools
            [(True,), (False,)]
        """
        return self._of(Revision(self._table().part(objects, properties), {}))

    def clarified(self, objects: bool = True, properties: bool = True) -> Self:
        """Keep only the first of equal rows, and of equal columns.

        Args:
            objects: Whether to drop rows.
            properties: Whether to drop columns.

        Returns:
            A new context, without views.

        Examples:
            >>> from fca_dynamic import example
            >>> example().clarified().properties
            ('hot', 'milk', 'sweet')
        """
        return self._fromdata(
            part_of(self._table().data(), reduction.clarified, objects, properties)
        )

    def reduced(self, objects: bool = True, properties: bool = True) -> Self:
        """Also drop the rows and columns that are intersections of others, keeping the lattice.

        Args:
            objects: Whether to drop rows.
            properties: Whether to drop columns.

        Returns:
            A new context, without views.

        Raises:
            ValueError: No property would be left.

        Examples:
            >>> from fca_dynamic import example
            >>> example().reduced().properties
            ('hot', 'milk', 'sweet')
        """
        return self._fromdata(
            part_of(self._table().data(), reduction.irreducible, objects, properties)
        )

    @property
    def reducible_objects(self) -> tuple[str, ...]:
        """The objects that `reduced` drops.

        Examples:
            >>> Context(["tea", "mate"], ["hot", "sweet"], [(1, 0), (1, 0)]).reducible_objects
            ('mate',)
        """
        data = self._table().data()
        return reducible(data.objects, data.rows, len(data.properties))

    @property
    def reducible_properties(self) -> tuple[str, ...]:
        """The properties that `reduced` drops, which are those that the standard system drops.

        Examples:
            >>> from fca_dynamic import example
            >>> example().reducible_properties
            ('fizzy',)
        """
        data = self._table().data()
        return reducible(
            data.properties, transpose(data.rows, len(data.properties)), len(data.rows)
        )

    # Views

    def _attach(self, view_type: type[_View], build: Callable[[Table], ViewState]) -> _View:
        """Attach a view whose first state `build` gives for the current table."""
        view = view_type(self._store, new_key())
        self._attached[view._key] = view
        try:
            self._store.attach(view, build)
        except BaseException:
            if not self._store.follows(view._key):
                del self._attached[view._key]
            raise
        return view

    def attach_basis(
        self,
        kind: str = DIRECT,
        *,
        system: str = ORIGINAL,
        targets: Iterable[str] | None = None,
        min_support: float = 0,
        max_premise: int | None = None,
        max_implications: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
    ) -> Basis:
        """Build a basis of the table's implications that follows every later edit.

        Args:
            kind: `"canonical-direct"`, `"d"`, or `"duquenne-guigues"`, which is also called
                `"stem"` and takes no `targets` and no other `system`.
            system: `"original"`, or `"reduced"` or `"standard"` to drop properties that are
                equivalent to others.
            targets: Keep only the implications that conclude one of these properties. A scaled
                column stands for all its properties, later ones too.
            min_support: Keep only those whose premise enough objects have. An `int` counts them; a
                `float` in (0, 1] is a share of the objects that the table has at the time.
            max_premise: Keep only those with at most this many properties in the premise.
            max_implications: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: A `concurrent.futures.Executor`, or a Dask `Client`, for this first build.
            progress: Whether to show a progress bar for long work.

        Returns:
            A live basis.

        Raises:
            KeyError: A target is unknown.
            ValueError: An option is wrong.
            LimitError: The basis would pass `max_implications`. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_basis("duquenne-guigues", min_support=1))
            3 implications, Duquenne-Guigues basis, min_support=1, live
            milk -> hot  (support 1)
            sweet -> fizzy  (support 1)
            fizzy -> sweet  (support 1)
        """
        kind = check_kind(kind)
        require_system(kind, system)
        if kind == DUQUENNE_GUIGUES and targets is not None:
            raise ValueError(
                "the Duquenne-Guigues basis has no part for some targets. "
                "Use the canonical direct basis."
            )
        specification = Specification(
            kind,
            check_build_options("max_implications", max_implications, workers, executor, progress),
            system,
            min_support=check_min_support(min_support),
            max_premise=check_max_premise(max_premise),
        )
        first = state_type(kind).first
        return self._attach(Basis, lambda table: first(table, specification, targets))

    def attach_lattice(
        self,
        *,
        min_support: float = 0,
        max_concepts: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
    ) -> LiveLattice:
        """Build a concept lattice that follows every later edit.

        Args:
            min_support: Keep only the concepts with this count, or share, of the objects, and the
                infimum. That is the iceberg lattice.
            max_concepts: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: As for `attach_basis`.
            progress: Whether to show a progress bar for long work.

        Returns:
            A live lattice, with the interface of `context.lattice`.

        Raises:
            ValueError: An option is wrong.
            LimitError: The lattice would pass `max_concepts`. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_lattice(min_support=2))
            3 concepts, min_support=2
            {}  (support 3)
            {hot}  (support 2)
            {hot, milk, sweet, fizzy}  (support 0)
        """
        options = check_build_options("max_concepts", max_concepts, workers, executor, progress)
        specification = Specification(LATTICE, options, min_support=check_min_support(min_support))
        return self._attach(LiveLattice, lambda table: LatticeState.first(table, specification))

    def attach_rules(
        self,
        min_confidence: float | None = None,
        *,
        significance: float | None = None,
        min_support: float = 1,
        targets: Iterable[str] | None = None,
        max_premise: int | None = None,
        max_rules: int = DEFAULT_LIMIT,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
    ) -> Rules:
        """Find the rules of the table, which follow every later edit.

        By default they are the *significant* rules, for which there is no threshold to guess: each
        does better than the empty premise, and than its own premise less any one property, by more
        than chance explains. With `min_confidence` alone they are the *minimal* rules: each reaches
        that confidence, and no part of its premise does.

        Args:
            min_confidence: The share, in (0, 1], of the objects with the premise that must have the
                conclusion. It is compared exactly: 9 of 10 reaches 0.9.
            significance: The chance, at most, that a table of pure noise has any rule. It is 0.05
                if there is no `min_confidence`.
            min_support: The count, or share, of the objects that must have both.
            targets: The conclusions wanted, as for `attach_basis`.
            max_premise: The most properties in a premise; for significant rules, 3 by default.
            max_rules: Past this size, the build or a later edit raises `LimitError`.
            workers: How many threads a build uses; by default, one for each core.
            executor: A `concurrent.futures.Executor`, or a Dask `Client`, for this first build.
            progress: Whether to show a progress bar for long work.

        Returns:
            Live rules.

        Raises:
            KeyError: A target is unknown.
            ValueError: An option is wrong.
            LimitError: There would be more than `max_rules` rules, or the search would visit more
                than twice that many premises and at least twenty million. Nothing is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_rules(0.6, targets=["hot"]))
            1 rule, min_confidence=0.6, for hot, min_support=1
            -> hot  (support 2, confidence 0.667, lift 1.00)
            The empty premise reaches min_confidence, and so hides every longer one. ...
        """
        significance, max_premise = usual_test(min_confidence, significance, max_premise)
        specification = Specification(
            RULES,
            check_build_options("max_rules", max_rules, workers, executor, progress),
            min_support=check_min_support(min_support, least=1),
            max_premise=check_max_premise(max_premise),
            confidence=None if min_confidence is None else check_confidence(min_confidence),
            significance=significance,
        )
        return self._attach(Rules, lambda table: RulesState.first(table, specification, targets))

    def detach(self, view: Any) -> None:
        """Stop a view following the table. It stays as it is now; a basis becomes table-free.

        Args:
            view: A basis, lattice or rules of this context.

        Raises:
            ValueError: It is not attached to this context.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> context.detach(context.attach_lattice())
            >>> context.views
            ()
        """
        if not isinstance(view, View) or view._store is not self._store:
            raise ValueError("that view is not attached to this context")
        self._store.detach(view)
        self._attached.pop(view._key, None)

    def detach_basis(self, basis: Basis) -> None:
        """Stop a basis following the table, as `detach` does.

        Args:
            basis: A basis of this context.

        Raises:
            ValueError: It is not attached to this context.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> context.detach_basis(basis := context.basis)
            >>> basis
            <Basis: 5 implications, canonical direct basis of the original system, table-free>
        """
        self.detach(basis)

    @property
    def views(self) -> tuple[Any, ...]:
        """The attached bases, lattices and rules, oldest first.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.attach_lattice(), context.attach_rules(0.9)
            >>> context.views
            (<LiveLattice: 5 concepts>, <Rules: 3 rules, min_confidence=0.9, min_support=1>)
        """
        return tuple(
            [view for key, view in self._attached.copy().items() if self._store.follows(key)]
        )

    @property
    def bases(self) -> tuple[Basis, ...]:
        """The attached bases, oldest first.

        Examples:
            >>> from fca_dynamic import example
            >>> example().bases
            ()
        """
        return tuple([view for view in self.views if isinstance(view, Basis)])

    @property
    def basis(self) -> Basis:
        """The first attached basis. If there is none, the default one is attached.

        Examples:
            >>> from fca_dynamic import example
            >>> example().basis
            <Basis: 5 implications, canonical direct basis of the original system, live>
        """
        if bases := self.bases:
            return bases[0]
        with self.batch():
            return self.bases[0] if self.bases else self.attach_basis()

    # Edits

    def batch(self) -> AbstractContextManager[Change]:
        """Open a block whose edits stand together or, on an exception, not at all.

        Until it ends, other threads see none of its edits and wait with their own, and subscribers
        hear nothing. Batches nest. Attaching and detaching are not edits, and are not rolled back.

        Returns:
            A context manager. The `Change` that it gives is filled in at the end.

        Raises:
            RuntimeError: Another asyncio task of this thread has a batch open.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> lattice = context.attach_lattice()
            >>> with context.batch() as change:
            ...     _ = context.remove_object("cola")
            ...     _ = context.add_object("lemonade", ["sweet", "fizzy"])
            >>> change
            <Change: no change>
        """
        return Batch(self._store)

    def add_object(
        self, name: str, properties: Iterable[str] = (), *, create_properties: bool = False
    ) -> Change:
        """Add a row, and update every attached view.

        Args:
            name: The new object.
            properties: What it has: names, or a mapping or Series from names to yes and no.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: The name is taken.
            KeyError: A property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> context.add_object("soda", {"fizzy": True, "sweet": False})
            <Change: 1 implication removed, 0 added>
        """
        row = listed(properties, "properties")
        return self._store.edit(
            lambda table: edit.add_objects(table, [name], [row], create_properties)
        )

    def add_objects(
        self, objects: Any, matrix: Any = None, *, create_properties: bool = False
    ) -> Change:
        """Add many rows, all or none, as one update of each view.

        Args:
            objects: A mapping from names to properties, or such pairs. With `matrix`, just names.
            matrix: A NumPy array or SciPy sparse matrix, with a column for each property. Given
                alone, its rows are numbered on.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: A name is taken or repeated, or the matrix has the wrong shape.
            KeyError: A property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.add_objects({"soda": ["fizzy"], "cocoa": ["hot", "sweet", "milk"]})
            >>> context.shape
            Shape(objects=5, properties=4)
        """
        if matrix is not None or (matrices.is_matrix(objects) and objects.dtype.kind != "O"):
            names = None if matrix is None else _plain_names(listed(objects, "objects"))
            return self._store.edit(
                lambda table: records.append_matrix(
                    table, names, objects if matrix is None else matrix
                )
            )
        new, rows = records.named_rows(objects)
        return self._store.edit(lambda table: edit.add_objects(table, new, rows, create_properties))

    def add_records(self, records: Any, *, window: int | None = None, **options: Any) -> Change:
        """Append raw records, read and scaled as the first ones were, all or none.

        A new category becomes a new property. Records without names are numbered on. A file whose
        content has been appended before gives a warning.

        Args:
            records: A path, a data frame, or mappings from columns to values, with the columns in
                any order. Without a scaling: a cross table, baskets or a `Context`.
            window: Drop the oldest objects past this many, in the same edit.
            **options: Those of `load` or `fromdataframe` that say how the records are laid out.

        Returns:
            What each view gained and lost.

        Raises:
            FormatError: A column is missing or unknown, or a cell does not fit its column.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> context = Context.fromstring("coat,legs\\nfur,4\\nfur,4\\ndown,2", scale="auto")
            >>> _ = context.add_records([{"legs": 0, "coat": "scales"}], window=3)
            >>> context.objects, context.intension(["r4"])
            (('r2', 'r3', 'r4'), ('coat=scales', 'legs=0'))
        """
        size = None if window is None else whole_number("window", window, least=1)
        return self._store.edit(lambda table: append_records(table, records, size, options))

    def set_object(
        self, name: str, properties: Iterable[str], *, create_properties: bool = False
    ) -> Change:
        """Replace the row of an object, which keeps its place.

        Args:
            name: The object.
            properties: What it has from now on, as for `add_object`.
            create_properties: Whether unknown properties become new columns.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The object or a property is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_object("tea", ["hot", "milk"])
            >>> context.extension(["milk"])
            ('tea', 'latte')
        """
        row = listed(properties, "properties")
        return self._store.edit(lambda table: edit.set_object(table, name, row, create_properties))

    def set_cell(self, object: str, property: str, value: Any) -> Change:
        """Give an object a property, or take it away.

        Args:
            object: The object.
            property: The property.
            value: Whether there is a cross from now on.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The object or the property is unknown.
            ValueError: The value is not yes or no.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_cell("tea", "sweet", True)
            >>> context.intension(["tea"])
            ('hot', 'sweet')
        """
        cross = is_cross(value, property)
        return self._store.edit(lambda table: edit.set_cell(table, object, property, cross))

    def remove_object(self, name: str) -> Change:
        """Remove an object's row, and update every attached view.

        This costs a search within that row, not a rebuild.

        Args:
            name: The object to remove.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: There is no such object.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> print(context.remove_object("tea"))
            0 implications removed, 1 added
            + hot -> milk  (support 1)
        """
        return self.remove_objects([name])

    def remove_objects(self, names: Iterable[str]) -> Change:
        """Remove many rows, all or none, as one update of each view.

        Args:
            names: The objects to remove.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: An object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.remove_objects(["tea", "cola"])
            >>> context.objects
            ('latte',)
        """
        given = listed(names, "objects")
        return self._store.edit(lambda table: edit.remove_objects(table, given))

    def add_property(self, name: str, objects: Iterable[str] = ()) -> Change:
        """Add a last column.

        Args:
            name: The new property.
            objects: The objects that have it: names, or a mapping or Series to yes and no.

        Returns:
            What each view gained and lost.

        Raises:
            ValueError: The name is taken.
            KeyError: An object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.add_property("brown", ["tea", "cola"])
            >>> context.intension(["tea"])
            ('hot', 'brown')
        """
        given = listed(objects, "objects")
        return self._store.edit(lambda table: edit.set_column(table, name, given, new=True))

    def set_property(self, name: str, objects: Iterable[str]) -> Change:
        """Replace the column of a property.

        Args:
            name: The property.
            objects: The objects that have it from now on.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: The property or an object is unknown.
            LimitError: A view would pass its size limit. Nothing is changed.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.set_property("sweet", ["tea"])
            >>> context.extension(["sweet"])
            ('tea',)
        """
        given = listed(objects, "objects")
        return self._store.edit(lambda table: edit.set_column(table, name, given, new=False))

    def remove_property(self, name: str) -> Change:
        """Remove a column. If a scaling made it, later records do not bring it back.

        Args:
            name: The property.

        Returns:
            What each view gained and lost.

        Raises:
            KeyError: There is no such property.
            ValueError: It is the last one.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> _ = context.remove_property("milk")
            >>> context.properties
            ('hot', 'sweet', 'fizzy')
        """
        return self._store.edit(lambda table: edit.remove_column(table, name))

    def rename_object(self, old: str, new: str) -> Change:
        """Give an object another name, in the same place.

        Args:
            old: Its name.
            new: Its new name.

        Returns:
            An empty change.

        Raises:
            KeyError: There is no such object.
            ValueError: The new name is taken.

        Examples:
            >>> from fca_dynamic import example
            >>> example().rename_object("tea", "chai")
            <Change: no change>
        """
        return self._store.edit(lambda table: edit.rename_row(table, old, new))

    def rename_property(self, old: str, new: str) -> Change:
        """Give a property another name. Targets and the scaling follow.

        Args:
            old: Its name.
            new: Its new name.

        Returns:
            A change in which whatever mentions the property is removed and added.

        Raises:
            KeyError: There is no such property.
            ValueError: The new name is taken.

        Examples:
            >>> from fca_dynamic import example
            >>> context = example()
            >>> basis = context.attach_basis(min_support=1)
            >>> print(context.rename_property("hot", "warm"))
            1 implication removed, 1 added
            - milk -> hot  (support 1)
            + milk -> warm  (support 1)
        """
        return self._store.edit(lambda table: edit.rename_column(table, old, new))


Basis._make_context = Context._fromdata


def _plain_names(names: Any) -> tuple[str, ...]:
    """Return names as a tuple, with Python's own strings in place of NumPy's."""
    return tuple(names.tolist() if hasattr(names, "tolist") else names)


def _with_objects(table: Table) -> Table:
    if not len(table):
        raise ValueError("empty objects: concepts needs at least one object for this")
    return table


def _whole_lattice(table: Table) -> Lattice:
    limit = _MOST_NARROW_CONCEPTS if len(table.properties) <= _NARROW else DEFAULT_LIMIT
    specification = Specification(LATTICE, BuildOptions(limit, "max_concepts"))
    return lattice_of(LatticeState.first(_with_objects(table), specification))
