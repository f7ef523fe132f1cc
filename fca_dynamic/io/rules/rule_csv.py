"""Implications as CSV, with the columns premise, conclusion and support."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...model.notation import WrittenRule, quoted, quoted_if_needed
from ..source import Source
from ..tables.delimited import FORMULA, lines_of
from .rule_text import read_names


def fits(source: Source) -> bool:
    """Whether that header is near the top. A table's would begin with a blank or other corner."""
    lines = re.sub(r'[" ]|s\b', "", source.head[:1000].lower()).splitlines()
    return any(
        cells[0] in ("premise", "conclusion", "support") and {"premise", "conclusion"} <= set(cells)
        for cells in (re.split("[,;\t]", line) for line in lines)
    )


def read(source: Source) -> list[WrittenRule]:
    """Further columns are passed over."""
    lines = [line for line in lines_of(source) if "".join(line.cells).strip()]
    for i, (_, cells) in enumerate(lines[:20]):
        header = [cell.strip().lower().removesuffix("s") for cell in cells]
        if "premise" in header and "conclusion" in header:
            body = lines[i + 1 :]
            break
    else:
        raise source.error("expected a header with 'premise' and 'conclusion'", 1)
    left, right = header.index("premise"), header.index("conclusion")
    rules = []
    for number, cells in body:
        if len(cells) <= max(left, right) or not cells[right].strip():
            raise source.error("this row has no conclusion", number)
        if "".join(cells[len(header) :]).strip():
            raise source.error("this row is longer than the header; is a premise unquoted?", number)
        premise, conclusions = (read_names(source, number, cells[at]) for at in (left, right))
        rules.append(WrittenRule(premise, conclusions))
    return rules


def write(rules: Iterable[WrittenRule]) -> Iterator[str]:
    """A name that begins like a formula is put in quotation marks, which keeps its cell text."""
    yield "premise,conclusion,support\r\n"
    for rule in rules:
        for premise, conclusions, support, _ in rule.one_way():
            yield f"{_cell(premise)},{_cell(conclusions)},{'' if support is None else support}\r\n"


def _cell(names: tuple[str, ...]) -> str:
    text = ", ".join(map(_inert, names))
    return '"' + text.replace('"', '""') + '"' if len(names) > 1 or '"' in text else text


@lru_cache(maxsize=1 << 14, typed=True)
def _inert(name: str) -> str:
    """Where the list separator is the semicolon, a spreadsheet starts a new cell after one."""
    name = str(name)
    if FORMULA.match(name) or ";" in name:
        return quoted(name).replace(";", "\\u003b")
    return quoted_if_needed(name)
