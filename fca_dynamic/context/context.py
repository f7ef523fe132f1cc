"""The public class of an editable table, put together from a part for each of its jobs."""

from __future__ import annotations

from .attaching import ViewMethods
from .constructions import ConstructionMethods
from .edits import EditMethods
from .formats import FormatMethods
from .questions import QuestionMethods


class Context(FormatMethods, ConstructionMethods, QuestionMethods, ViewMethods, EditMethods):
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
