"""Check a later file against the reading of a table's first file, and settle its options by that.

What the first file had at its top or its foot is never assumed: a line of a later file is left out
only if it has the outline of such a line, or else with a warning. The options that come of this go
to the readers as if the caller had given them, and the caller's own always win. Whatever stays
unsettled is judged by the content, as in a first file.
"""

from .first_file import FirstFile
from .grids import delimiter_of_grid, options_of_frame, options_of_grid

__all__ = [
    "FirstFile",
    "delimiter_of_grid",
    "options_of_frame",
    "options_of_grid",
]
