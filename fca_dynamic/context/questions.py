"""The methods of `Context` that tell what a table holds."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from concepts import Context as PlainContext
from concepts import Definition

from ..kernel.bits import transpose
from ..model.reading import Reading
from ..model.table import Table
from ..scaling.scaling import Scaling
from ..views.factors import Factor, factors_of
from ..views.short_list import ShortList
from ..views.surprises import USUAL_LEVEL, Surprise, surprises_of, targets_of
from . import compatibility, records
from .arrows import Arrows, reducible
from .base import ContextBase, shows_time, whole_lattice, with_objects


class QuestionMethods(ContextBase):
    """The questions that a table answers without a view."""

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
    @shows_time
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
            >>> from fca_dynamic import Context
            >>> Context.fromstring("name,coat\\ncat,fur\\nhen,down", scale="auto").scaling
            <Scaling: 1 column scaled to 2 properties; 'name' names the objects>
        """
        return self._table().scaling

    @property
    def reading(self) -> Reading | None:
        """How its first file or baskets were read, as later ones will be; or else `None`.

        Examples:
            >>> from fca_dynamic import Context
            >>> print(Context.fromstring("name;hot;sweet\\ntea;1;0\\ncola;0;1").reading)
            frmat='csv', delimiter=';', header=True, object_names=True
        """
        return self._table().reading

    @shows_time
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

    @shows_time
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
        return table.properties.of(compatibility.common(table, objects))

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
            built = self._lattice_of = table, whole_lattice(table)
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

    @shows_time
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
        return compatibility.relations(with_objects(self._table()), include_unary)

    def violations(self, rules: Any) -> dict[Any, tuple[str, ...]]:
        """Check the table against trusted implications, without building a basis.

        Args:
            rules: A basis, rules, a data frame of them, or any implications, on any of the
                properties. A raw record without a value for a conclusion is no counterexample.

        Returns:
            Each violated implication, mapped to the objects that violate it.

        Raises:
            KeyError: An implication mentions a property that the table does not have.

        Examples:
            >>> from fca_dynamic import Implication, example
            >>> example().violations([Implication(["hot"], "milk"), Implication(["milk"], "hot")])
            {Implication(('hot',), 'milk'): ('tea',)}
        """
        return records.violations(self._table(), rules, gaps_violate=False)

    def surprises(
        self,
        recent: int,
        *,
        targets: Iterable[str] | None = None,
        level: float = USUAL_LEVEL,
        min_effect: float | None = None,
    ) -> ShortList[Surprise]:
        """Find what is unusual in the last objects, against the usual variation before them.

        It asks about the share of each property, and about its link to each target beyond the
        target's overall rate. The usual variation is that of 5 to 30 earlier stretches of the same
        length. It asks about the gaps and the new values of each column too, but not about dates,
        nor links within a column. It is also a surprise if they lack what every earlier stretch
        had, and the latest had five times.

        Args:
            recent: How many of the last objects to judge.
            targets: As for `attach_basis`; by default, the `targets` that the attached views have.
            level: The chance of any surprise if the stretches varied as a bell curve does. Real
                days have more outliers, so expect a surprise on about one in twenty at 0.01.
            min_effect: The share of the recent objects by which a count must be off, at least:
                by default 0.02, or 0.15 of baskets. It must also be off by 10 objects. Up to 0.02,
                what has vanished is a surprise whatever its share.

        Returns:
            A list like that of `Rules.top`, the greatest first. Each item has a `premise`, which is
            empty or one property, a `conclusion`, the recent `objects` with the premise, how many
            of those were `observed` and `expected` to have the conclusion, and a `p_value`.

        Raises:
            KeyError: A target is unknown.
            ValueError: An option is wrong, or there are fewer than six times `recent` objects.

        Examples:
            >>> from fca_dynamic import Context
            >>> baskets = [["tea"], ["tea", "jam"]] * 500 + [["tea"]] * 100
            >>> Context.frombaskets(baskets).surprises(100)
            1 surprise in the last 100 objects
            jam: 0 objects, where 50 were expected
        """
        revision = self._store.snapshot()
        if targets is None:
            targets = targets_of(revision)
        return surprises_of(revision.live_table, recent, targets, level, min_effect)

    def factors(self) -> ShortList[Factor]:
        """Find a few concepts that cover every cross, by Bělohlávek and Vychodil's GreConD.

        Returns:
            A list like that of `Rules.top`, whose items have an `extent` and an `intent`. They are
            sorted by the column `gain`: the crosses that one covers, and those before it do not.

        Examples:
            >>> from fca_dynamic import example
            >>> example().factors()
            3 factors for 5 crosses
            objects  gain  covered  intent
                  2     2    40.0%  {hot}
                  1     2    80.0%  {sweet, fizzy}
                  1     1   100.0%  {hot, milk}
        """
        return factors_of(self._table())

    @shows_time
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

    @property
    def reducible_objects(self) -> tuple[str, ...]:
        """The objects that `reduced` drops.

        Examples:
            >>> from fca_dynamic import Context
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
