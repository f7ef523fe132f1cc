"""Plain data to and from bytes: tables, rules, data frames and the `.fcad` container."""

from .files import write_text
from .rules.registry import read_rules
from .tables.detection import holds_rules, is_saved
from .tables.reading import read_table
from .tables.registry import (
    table_format_for,
    table_text,
    write_table,
)

__all__ = [
    "holds_rules",
    "is_saved",
    "read_rules",
    "read_table",
    "table_format_for",
    "table_text",
    "write_table",
    "write_text",
]
