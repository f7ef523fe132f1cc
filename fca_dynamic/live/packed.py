"""What a revision or a view is stored as."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

Block = bytes | memoryview


class Packed(NamedTuple):
    """A header for JSON, and blocks of bytes."""

    header: dict[str, Any]
    blocks: Sequence[Block]
