# The compiled kernel has the types of its Python twin.
from .python.derive import derive as derive
from .python.family import Family as Family
from .python.rows import Rows as Rows
from .python.search import Search as Search

def use_instructions(level: int, /) -> int: ...
