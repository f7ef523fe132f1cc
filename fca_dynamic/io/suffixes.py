"""The format in which a file is written, so that its suffix never misleads."""

from __future__ import annotations

import os
from collections.abc import Mapping

from .files import Path

_BINARY_FORMATS = {
    ".fcad": "fcad",
    ".parquet": "parquet",
    ".pq": "parquet",
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
}
_OTHER_BINARY_SUFFIXES = (
    ".xls .xlsb .ods .numbers .doc .docx .odt .ppt .pptx .pdf .png .jpg .jpeg .gif",
    ".arrow .arrows .ipc .feather .orc .avro .h5 .hdf5 .npy .npz .pkl .pickle",
    ".db .sqlite .sqlite3 .duckdb .rds .rdata .sav .dta .mat",
    ".gz .bz2 .xz .zst .zip .7z .tar",
)
_TEXT_SUFFIXES = (
    ".tsv .tab .jsonl .ndjson .xml .yaml .yml .toml .sql .htm .html .md .rtf .ipynb",
    ".cxt .ctx .cex .slf .oal .arff .fimi .basket .baskets .cnf .dimacs",
    ".svg .eps .ps .dot .gv .graphml .gml",
)


def format_to_write(
    path: Path, frmat: str | None, by_suffix: Mapping[str, str], refusal: str
) -> str | None:
    """Return the format that is given, or else the one that a writer has for the suffix.

    That is `None` if the suffix names no format at all. If it names one that the writer lacks, the
    error is the `refusal`, with the suffix in its braces. The suffix of a binary format takes no
    other format, even a given one.
    """
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    is_binary = suffix in _BINARY_FORMATS or _is_among(suffix, _OTHER_BINARY_SUFFIXES)
    if frmat:
        frmat = frmat.lower()
        if is_binary and frmat != _BINARY_FORMATS.get(suffix):
            raise ValueError(f"a {suffix} file cannot hold {frmat}. Change the one or the other.")
        return frmat
    if suffix in by_suffix:
        return by_suffix[suffix]
    if is_binary:
        raise ValueError(f"{refusal.format(suffix)}.")
    if _is_among(suffix, _TEXT_SUFFIXES):
        raise ValueError(f"{refusal.format(suffix)}, or name the format.")
    return None


def _is_among(suffix: str, lines: tuple[str, ...]) -> bool:
    return any(suffix in line.split() for line in lines)
