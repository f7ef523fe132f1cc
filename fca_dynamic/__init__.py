"""Implication bases for `concepts` that stay exact while the table changes.

The names in `__all__` are the public interface. The modules under this one are not.
"""

from concepts import EXAMPLE, Definition

from ._version import VERSION
from .basis import Basis
from .change import Change
from .context import Context
from .errors import FormatError, LimitError
from .exploration import explore
from .implication import Implication
from .kernel import KERNEL
from .loading import load, load_csv, load_cxt, make_context

__all__ = [
    "EXAMPLE",
    "KERNEL",
    "Basis",
    "Change",
    "Context",
    "Definition",
    "FormatError",
    "Implication",
    "LimitError",
    "explore",
    "load",
    "load_csv",
    "load_cxt",
    "make_context",
]

__version__ = VERSION
