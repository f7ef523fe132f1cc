"""XML without a document type, and so without entities that could expand or fetch."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree import ElementTree
from xml.parsers import expat

from .source import Source


class _Past(Exception):
    """The parser has passed the place where a document type can stand."""


def refuse_doctype(source: Source, pieces: Iterable[bytes | str]) -> None:
    """Read up to the first element. What is not XML at all is let through."""

    def refuse(*_: object) -> None:
        cause = "a DOCTYPE is refused, since its entities could expand without end"
        raise source.error(cause, parser.CurrentLineNumber)

    def stop(*_: object) -> None:
        raise _Past

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = stop
    try:
        for piece in pieces:
            parser.Parse(piece)
        parser.Parse(b"", True)
    except (_Past, expat.ExpatError):
        pass


def parse(source: Source) -> ElementTree.Element:
    """Return the root element of the document."""
    text = source.text.lstrip()
    try:
        refuse_doctype(source, [text])
        return ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise source.error(f"this is not well-formed XML ({error})", error.position[0]) from None
    except UnicodeError:
        raise source.error("this is not Unicode text") from None
