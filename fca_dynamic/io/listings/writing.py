"""Choose the format of a listing, and write it as a string or into a file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...algorithms.runtime.progress import chosen_progress
from ..files import Path, replacing, write_text
from ..suffixes import format_to_write
from .arrow import write_parquet
from .listing import Chunk, Listing
from .text import text_blocks
from .workbook import require_room, write_workbook

TEXT_FORMATS = ("text", "csv", "json", "latex")
BINARY_FORMATS = ("parquet", "xlsx")
FORMATS = (*TEXT_FORMATS, *BINARY_FORMATS)

_BY_SUFFIX = {
    ".csv": "csv",
    ".json": "json",
    ".tex": "latex",
    ".cnf": "dimacs",
    ".dimacs": "dimacs",
    ".parquet": "parquet",
    ".xlsx": "xlsx",
    ".fcad": "fcad",
}


def format_of_file(path: Path, frmat: str | None) -> str:
    """Return the format that is given, or else the one that a suffix asks for.

    A suffix that stands for no format, such as `.rules`, gets text. Text is never written under
    the suffix of a binary format.
    """
    refusal = "results cannot be written as {}. Use .txt, .csv, .json, .parquet or .xlsx"
    return format_to_write(path, frmat, _BY_SUFFIX, refusal) or "text"


def texts_of(listing: Listing, frmat: str) -> Iterator[str]:
    """Return the text of a listing, a chunk at a time."""
    _require_format(listing, frmat)
    if frmat in BINARY_FORMATS:
        raise ValueError(f"{frmat} is not text; write it to a file")
    return map(bytes.decode, text_blocks(listing, frmat))


def write_file(
    listing: Listing, path: Path, frmat: str, encoding: str = "utf-8", progress: bool | None = None
) -> None:
    """Stream a listing into a file, whole or not at all."""
    _require_format(listing, frmat)
    if frmat == "xlsx":
        require_room(listing)
    with watched(listing, progress) as listing:
        if frmat not in BINARY_FORMATS and encoding != "utf-8":
            write_text(path, texts_of(listing, frmat), encoding)
            return
        with replacing(path) as file:
            if frmat == "xlsx":
                write_workbook(listing, file)
            elif frmat == "parquet":
                write_parquet(listing, file)
            else:
                file.writelines(text_blocks(listing, frmat))


@contextmanager
def watched(listing: Listing, progress: bool | None) -> Iterator[Listing]:
    """Give the listing with a bar that follows its chunks: if asked for, or else on a terminal."""
    with chosen_progress(progress)(listing.size) as advance:

        def chunks() -> Iterator[Chunk]:
            done = 0
            for chunk in listing.chunks:
                yield chunk
                done += chunk.size
                advance(done)

        yield listing._replace(chunks=chunks())


def _require_format(listing: Listing, frmat: str) -> None:
    known = [*listing.notations, "csv", "json", *BINARY_FORMATS]
    if frmat not in known:
        advice = ". To keep a view live, use Context.save." if frmat == "fcad" else ""
        raise KeyError(
            f"unknown format {frmat!r}: {listing.title} are written as {', '.join(known)}{advice}"
        )
