# The compiled kernel has the types of its Python twin.
from .python_derive import derive as derive
from .python_family import Family as Family
from .python_rows import Rows as Rows
from .python_search import Search as Search

def use_instructions(level: int, /) -> int: ...
