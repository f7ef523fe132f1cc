"""The table that users edit, and the functions that load and explore one."""

from .context import Context

__all__ = ["Context"]
